"""True values at a typed x, beyond the 50 digits to which an irrational one is read."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from explorer.numerics.arithmetic import is_finite
from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import MAX_BITS, bits
from explorer.numerics.number import Number
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof

UNSETTLED = "It comes from many digits, and no proof has settled it."
_STEP_BITS = 1100
"""Enough for the smallest relative error that a double can hold."""
_NUMBER_BITS, _SIMPLE = 3600, 10**400
_ERROR_WIDTH = Fraction(1, 10**18)


def claimed(value: Any, is_proven: bool) -> Claim:
    return Claim(value, is_proven, "" if is_proven else UNSETTLED)


def true_steps(f: Formula, x: Fraction | Formula) -> tuple[Claim, ...] | None:
    """A claim for each of `f.steps`, or None in a frame that has no time for a proof."""
    return _step_values(f, x, _STEP_BITS)


@proof
def _step_values(f: Formula, x: Fraction | Formula, accuracy: int) -> tuple[Claim, ...]:
    from explorer.numerics.proof.pointwise import step_values

    return step_values(f, x, accuracy)


@dataclass(frozen=True)
class Pinned:
    """A typed number, as exactly as it is known."""

    x: Number
    ends: tuple[Fraction, Fraction] | None
    """The truth lies between them. None without a proof, and for inf and nan."""

    def settles(self, outcome: Callable[[Fraction], Any]) -> bool:
        """Whether an outcome that changes only one way with x, such as its rounding, is the same at both ends."""
        return self.x.is_rational or (self.ends is not None and outcome(self.ends[0]) == outcome(self.ends[1]))

    def is_apart_from(self, other: Fraction) -> bool:
        """Whether the distance from the other number is known to more digits than are shown."""
        return self.ends is not None and is_apart(self.ends, other)


def is_apart(ends: tuple[Fraction, Fraction], other: Fraction) -> bool:
    return ends[1] - ends[0] <= _ERROR_WIDTH * abs(ends[0] - other)


def pinned(x: Number) -> Pinned:
    """To a thousand digits. Where those are a short fraction's, as for sqrt(2)^2, that stands in, but unproven."""
    if x.is_rational or not is_finite(x):
        return Pinned(x, (x.exact, x.exact) if x.is_rational else None)
    claims = _step_values(Formula(x.text), Fraction(0), _NUMBER_BITS)
    if claims is None or (ends := claims[-1].enclosure) is None or bits(ends[0]) > 2 * MAX_BITS:
        return Pinned(x, None)
    low, high = ends
    candidates = x.exact, claims[-1].value.limit_denominator(_SIMPLE), claims[-1].value
    return Pinned(x.refined(next(value for value in candidates if low <= value <= high), low == high), ends)
