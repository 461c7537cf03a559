"""The part of the graph of f, round x, in which its rounding errors are large enough to see."""

import math
from bisect import bisect_left
from fractions import Fraction

import numpy as np

from explorer.model.marks import Range
from explorer.numerics.arithmetic import Arithmetic, to_float
from explorer.numerics.floating_point.digit_loss import follow_errors
from explorer.numerics.formula import Formula
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.effort import proof

_REACHES = 0.5 ** np.arange(1, 17, 0.5)
"""Relative to x. The ticks of an axis could not name a narrower range."""
_PROBES = np.array([0.13, 0.31, 0.47, 0.71, 0.97])
_VISIBLE = 12
"""An error shows where the graph rises by no more than so many times its size."""


@proof
def close_up(f: Formula, x: float, arithmetic: Arithmetic) -> Range:
    """Each side reaches as far as the errors show. If they never do, it reaches half the size of x."""
    size = min(abs(x), 1e300)
    if size < 1e-300:
        return -1.0, 1.0
    x = math.copysign(size, x)

    def shows(reach: float) -> bool:
        checkpoint()
        entries = [follow_errors(f, Fraction(repr(place)), arithmetic)[-1] for place in (x + reach * _PROBES).tolist()]
        computed, true = np.array([(to_float(entry.computed), to_float(entry.true)) for entry in entries]).T
        return bool(np.ptp(true) <= _VISIBLE * np.abs(computed - true).max())

    def side(sign: int) -> float:
        k = bisect_left(_REACHES.tolist(), True, key=lambda reach: shows(sign * size * reach))
        return float(size * _REACHES[k]) if k < len(_REACHES) else 0.0

    left, right = side(-1), side(1)
    least = max(left, right) / 8 or size / 2
    places = 1 - math.floor(math.log10(least))
    return round(x - max(left, least), places), round(x + max(right, least), places)
