"""Nodes where the typed interval puts them.

In doubles, −0.3 + 3·0.1 is 5.6e−17. There (eˣ − 1)/x gives 0 and 1/x is finite, so a node meant to be 0 must be 0.
"""

import math
from decimal import Context, Decimal
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Floats

_EXACT_POWERS_OF_TEN = 22
_SHORT_TEXT = 12
_DECIMALS = Context(prec=40)


def snapped(x: Floats, a: float, b: float, spacing: ArrayLike) -> Floats:
    """Nodes in [a, b], of which those that miss a short decimal by rounding alone are put on it."""
    places = min(max(4 - math.floor(math.log10(b - a)), 0), _EXACT_POWERS_OF_TEN) if 0 < b - a < math.inf else 0
    short = x.round(places) + 0.0
    reach = np.minimum(4 * math.ulp(max(abs(a), abs(b))), 1e-6 * np.asarray(spacing))
    return np.where(np.abs(short - x) <= reach, short, x)


def equal_ends(a: float, b: float, panels: int) -> Floats:
    ends = np.linspace(a, b, panels + 1)
    ends[1:-1] = snapped(ends[1:-1], a, b, (b - a) / panels)
    return ends


def middle(a: float, b: float) -> float:
    """Between two short decimals it is rounded only once."""
    if (left := _short(float(a))) is None or (right := _short(float(b))) is None:
        return a / 2 + b / 2
    return float(_DECIMALS.divide(_DECIMALS.add(left, right), 2))


@lru_cache(maxsize=64)
def _short(x: float) -> Decimal | None:
    """Kept, since a node is an end of several panels."""
    return Decimal(text) if len(text := repr(x + 0.0)) <= _SHORT_TEXT else None
