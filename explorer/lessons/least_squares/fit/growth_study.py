"""An exponential or a power: the textbook's line through the logarithms, and the true minimum."""

import math
import sys
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.lessons.least_squares.fit.study import Study
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.growth import Growth, abscissa, factor, least_growth, line_in_logarithms
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_QUICK_POINTS = 300


@dataclass(frozen=True)
class GrowthStudy:
    model: str
    data: Study

    @cached_property
    def u(self) -> Floats:
        return abscissa(self.model, self.data.x)

    @cached_property
    def v(self) -> Floats:
        return np.asarray(np.log(self.data.y) - np.log(factor(self.model, self.data.x)))

    @cached_property
    def w(self) -> Floats:
        weights = self.data.weights
        return np.ones(len(self.u)) if weights is None else np.asarray(weights.array / weights.array.max())

    @cached_property
    def without_logarithm(self) -> tuple[str, list[int]] | None:
        """A coordinate whose logarithm is needed, and the points at which it is not positive."""
        for name in "y" if self.model == "exponential" else "xy":
            if rows := np.flatnonzero(getattr(self.data, name) <= 0).tolist():
                return name, rows
        return None

    @property
    def is_determined(self) -> bool:
        return bool(np.isfinite(self.u).all() and self.u.min() < self.u.max())

    @cached_property
    def through_logarithms(self) -> Growth | None:
        if self.without_logarithm or not self.is_determined:
            return None
        u, v, b = line_in_logarithms(self.u, self.v, self.w)
        return Growth(self.model, float(np.exp(v)), b, u) if math.isfinite(b) else None

    @cached_property
    def straightened(self) -> Study | None:
        """The linear problem in the logarithms."""
        if self.without_logarithm:
            return None
        return Study(Grid(np.column_stack([self.u, self.v])), 1, None, True, False, self.data.weights)

    @property
    def search(self) -> tuple[Growth | None] | None:
        """What the search for the true minimum found. A drag of many points does without it."""
        return self._search if len(self.u) <= _QUICK_POINTS else _slow_search(self)

    @property
    def least(self) -> Growth | None:
        return self.search[0] if self.search else None

    @cached_property
    def _search(self) -> tuple[Growth | None]:
        return (least_growth(self.model, self.data.x, self.data.y, self.w) if self.is_determined else None,)

    def residuals(self, curve: Growth | None) -> Floats | None:
        return None if curve is None else curve(self.data.x) - self.data.y

    def residual_norm(self, curve: Growth | None) -> float | None:
        return None if curve is None else self.data.length(curve(self.data.x) - self.data.y)


@proof
def _slow_search(study: GrowthStudy) -> tuple[Growth | None]:
    return study._search


def coefficients(curve: Growth | None) -> list[float] | None:
    """a and b, if a double can hold them."""
    return [curve.a, curve.b] if curve and sys.float_info.min <= abs(curve.a) < math.inf else None
