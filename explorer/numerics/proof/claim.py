"""A statement about the true function or matrix, and how sure it is."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from explorer.numerics.arithmetic import exact, is_finite, to_float

SAMPLED = "It comes from samples, which can miss something narrow."
OUT_OF_REACH = "No proof was found within the budget, so it comes from samples."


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
        return "proven" if self.is_proven else "estimate"

    def times(self, factor: "Claim | Fraction | int") -> "Claim":
        """Of two sizes, which are not negative. It is as sure as the less sure one."""
        other = factor if isinstance(factor, Claim) else Claim.between(factor, factor)
        if self.value is None or other.value is None:
            return self if self.value is None else other
        ours, theirs = self._ends(), other._ends()
        weaker = other if self.is_proven and not other.is_proven else self
        if ours is None or theirs is None:
            return replace(weaker, value=to_float(self.value) * to_float(other.value), enclosure=None)
        product = Claim.between(ours[0] * theirs[0], ours[1] * theirs[1], self.at)
        return product if weaker.is_proven else replace(weaker, value=product.value)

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
