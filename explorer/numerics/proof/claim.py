"""A statement about the true function or matrix, and how sure it is."""

import math
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from explorer.numerics.arithmetic import exact, is_finite, to_float

SAMPLED = "It comes from samples, which can miss something narrow."
OUT_OF_REACH = "No proof was found within the budget, so it comes from samples."
NEARLY_ZERO = "It is 0 to dozens of digits, which is no proof that it is exactly 0."


@dataclass(frozen=True)
class Claim:
    value: Any
    """None where a hypothesis fails, so that there is no such value."""
    is_proven: bool = False
    reason: str = SAMPLED
    """Whole sentences: why it is only an estimate, how it was proven, or the hypothesis that fails."""
    enclosure: tuple[Fraction, Fraction] | None = None
    """Of a proven, finite number."""
    is_bound: bool = False
    """Then it is rounded upwards."""
    at: float = math.nan
    """Where a maximum is taken, or a hypothesis fails."""

    @staticmethod
    def exactly(value: Any, reason: str = "", at: float = math.nan) -> "Claim":
        """For what is known without error: a fraction, a rank, a word, inf, or None with the hypothesis that fails."""
        enclosure = (value, value) if isinstance(value, Fraction) else None
        return Claim(value, True, reason, enclosure, at=at)

    @staticmethod
    def between(low: Any, high: Any, at: float = math.nan) -> "Claim":
        low, high = exact(low), exact(high)
        return Claim(0.0 if low <= 0 <= high else to_float((low + high) / 2), True, "", (low, high), at=at)

    @property
    def certainty(self) -> str:
        """Of `value` itself, which as a double cannot hold 10⁴⁰⁰ or 10⁻⁴⁰⁰."""
        if isinstance(self.value, float) and self.enclosure and not self.enclosure[0] <= 0 <= self.enclosure[1]:
            least = 0 if self.is_bound else sys.float_info.min
            return "proven" if self.is_proven and least <= abs(self.value) < math.inf else "estimate"
        return "proven" if self.is_proven else "estimate"

    def times(self, factor: "Claim | Fraction | int") -> "Claim":
        """Of two sizes, which are not negative. It is as sure as the less sure one."""
        other = factor if isinstance(factor, Claim) else Claim.between(factor, factor)
        if self.value is None or other.value is None:
            return self if self.value is None else other
        ours, theirs = self._ends(), other._ends()
        weaker = other if self.is_proven and not other.is_proven else self
        if ours is None or theirs is None:
            # The ends tell whether a factor is positive, where its double has underflowed.
            first, second = (float(e[0] > 0) if e else to_float(c.value) for e, c in ((ours, self), (theirs, other)))
            is_proven = weaker.is_proven and not math.isnan(first * second)
            return replace(weaker, value=first * second, is_proven=is_proven, enclosure=None)
        corners = [p * q for p in ours for q in theirs]
        product = Claim.between(min(corners), max(corners), self.at)
        return product if weaker.is_proven else replace(weaker, value=product.value)

    def distance_to(self, x: Any) -> "Claim":
        """The error of x. It is proven only if the enclosure is narrow enough to give its digits."""
        ends = None if self.value is None else self._ends()
        if ends is None or not is_finite(x):
            return replace(self, value=None if ends is None else abs(to_float(x)), enclosure=None)
        x = exact(x)
        low, high = sorted(abs(end - x) for end in ends)
        if ends[0] != ends[1] and (ends[0] <= x <= ends[1] or (high - low) * 2**50 > low):
            return Claim(0.0 if ends[0] <= x <= ends[1] else to_float(high), reason=NEARLY_ZERO)
        return Claim.between(low, high) if self.is_proven else replace(self, value=to_float(high))

    def as_bound(self) -> "Claim":
        """With the upper end of the enclosure as its value, rounded upwards."""
        if not self.enclosure:
            return replace(self, is_bound=True)
        value = to_float(high := self.enclosure[1])
        is_short = math.isfinite(value) and Fraction(value) < high
        return replace(self, value=math.nextafter(value, math.inf) if is_short else value, is_bound=True)

    def doubted(self, reason: str) -> "Claim":
        return replace(self, is_proven=False, enclosure=None, reason=reason)

    def _ends(self) -> tuple[Fraction, Fraction] | None:
        return self.enclosure or ((exact(self.value),) * 2 if is_finite(self.value) else None)


def settled(proof: Claim | None, sampled: float, at: float = math.nan) -> Claim:
    """The proof of a maximum if there is one, and otherwise the most that the samples or the search have seen."""
    if proof is None:
        return Claim(sampled, at=at)
    if proof.is_proven or proof.value is None or proof.value > sampled or math.isnan(sampled):
        return proof
    return replace(proof, value=sampled, at=at)
