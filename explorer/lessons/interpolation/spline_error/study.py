"""The errors of one spline, of all those with h halved again and again, and what theory expects."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import spline_error as errors
from explorer.numerics.interpolation.spline import Spline

_smoothness = lru_cache(maxsize=4)(errors.smoothness)


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    a: float
    b: float
    boundary: str
    n: int
    k: int
    """The derivative that is shown along x."""

    @cached_property
    def smooth(self) -> errors.Smoothness:
        return _smoothness(self.f, self.a, self.b)

    @cached_property
    def sweep(self) -> errors.Study:
        return _sweep(self.f, self.a, self.b, self.boundary)

    @cached_property
    def present(self) -> tuple[Spline, Floats]:
        """The spline on n nodes, and the largest errors of S to S‴."""
        spline, found = _present(self.f, self.a, self.b, self.boundary, self.n - 1)
        return spline, np.where(np.isfinite(self.smooth.sizes[:4]), found, self.smooth.sizes[:4])

    @property
    def h(self) -> float:
        return (self.b - self.a) / (self.n - 1)

    @cached_property
    def floors(self) -> Floats:
        return np.asarray(errors.rounding_floors(self.smooth, self.a, self.b, np.array([self.h]))[0])

    @cached_property
    def orders(self) -> list[float | None]:
        return [self.sweep.order(k) if np.isfinite(self.smooth.sizes[0]) else None for k in range(4)]

    @property
    def shown(self) -> range:
        """A linear spline has no higher derivatives to speak of."""
        return range(2 if self.boundary == "linear" and self.k < 2 else 4)

    @cached_property
    def expected(self) -> int | None:
        """An order needs only that many continuous derivatives, so ends that cost orders can hide a rough f."""
        order, rough = errors.expected_order(self.boundary, self.smooth), self.smooth.rough
        return order if rough is None or rough > order else None

    def theory(self, k: int) -> int | None:
        expected, rough = self.expected, self.smooth.rough
        is_beyond = (self.boundary == "linear" and k > 1) or (rough is not None and k >= rough)
        return None if expected is None or is_beyond else expected - k


@lru_cache(maxsize=8)
def _sweep(f: Formula, a: float, b: float, boundary: str) -> errors.Study:
    return errors.study(f, a, b, boundary, _smoothness(f, a, b))


@lru_cache(maxsize=64)
def _present(f: Formula, a: float, b: float, boundary: str, pieces: int) -> tuple[Spline, Floats]:
    spline = errors.sampled_spline(f, a, b, pieces, boundary)
    return spline, errors.largest_errors(spline, f)
