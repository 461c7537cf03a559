"""One sum, with all that is known of its error."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arithmetic import is_finite
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.floating_point.series import Series
from explorer.numerics.floating_point.summation import Total
from explorer.numerics.proof.claim import Claim


@dataclass(frozen=True)
class Sum:
    series: Series
    order: str

    @cached_property
    def totals(self) -> list[Total]:
        return self.series.totals(self.order)

    def at(self, step: int = -1) -> tuple[Scalar, Claim]:
        """A total and its true value."""
        i, j, total = self.totals[step]
        return self.series.arithmetic.number(total), self.series.true(i, j)

    @cached_property
    def error(self) -> Claim:
        total, true = self.at()
        return true.distance_to(total)

    @cached_property
    def lost(self) -> Array:
        """The steps at which a term leaves a plain running total as it was."""
        if self.order not in ("forward", "backward") or not is_finite(self.totals[-1][2]):
            return np.zeros(0, dtype=int)
        totals, terms = np.array([total for _, _, total in self.totals]), self.series.terms
        return 1 + np.flatnonzero(
            (totals[1:] == totals[:-1]) & (terms[:: 1 if self.order == "forward" else -1][1:] != 0)
        )

    @property
    def stall(self) -> int | None:
        """The index from which on every term is lost, going forwards."""
        tail = int((self.lost == np.arange(self.series.count - len(self.lost), self.series.count)).sum())
        return self.series.first + self.series.count - tail if tail and self.order == "forward" else None

    @property
    def condition(self) -> float | None:
        true = self.at()[1].value
        return float(np.abs(self.series.terms).sum() / abs(true)) if true else None


@lru_cache(maxsize=256)
def error_of(series: Series, order: str) -> float:
    return float(Sum(series, order).error.value)
