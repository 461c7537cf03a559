"""The spline through the points, its rivals, and their errors where a formula gave the points."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.function_checks import require_interval
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model.numerals import show
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.spline import BOUNDARIES, Spline, largest_error
from explorer.tabular.grid import Grid

MOST_KNOTS_DRAWN = 1000


@dataclass(frozen=True, eq=False)
class Study:
    points: Grid
    boundary: str
    slopes: Grid | None
    compare: str
    f: Formula | None
    at: float

    @cached_property
    def spline(self) -> Spline:
        return self.with_ends(self.boundary)

    def with_ends(self, boundary: str) -> Spline:
        return _spline(self.points, boundary, self.end_slopes() if boundary == "clamped" else (0.0, 0.0))

    def end_slopes(self) -> tuple[float, float]:
        left, right = np.nan_to_num(self.wanted_slopes(), posinf=0, neginf=0).tolist()
        return left, right

    def wanted_slopes(self) -> Floats:
        return self.slopes_of_f() if self.slopes is None else self.slopes.array

    def slopes_of_f(self) -> Floats:
        x = self.points.array[:, 0]
        return np.asarray(self.f.derivative()(np.array([x.min(), x.max()]))) if self.f else np.zeros(2)

    @cached_property
    def rivals(self) -> dict[str, Spline | Barycentric]:
        if self.compare == "polynomial":
            return {"polynomial": _polynomial(self.points)} if len(self.points) <= MOST_NODES else {}
        return {
            name: self.with_ends(name) for name in BOUNDARIES if self.compare in (name, "all") and name != self.boundary
        }

    @property
    def error(self) -> float | None:
        return _error(self.spline, self.f) if self.f else None

    @property
    def rival_errors(self) -> dict[str, float]:
        """Only of a single rival."""
        rivals = self.rivals
        return {name: _error(curve, self.f) for name, curve in rivals.items()} if self.f and len(rivals) == 1 else {}


def knots(spline: Spline) -> Floats:
    """The nodes that a drawn curve must pass through, while there are fewer than pixels."""
    return spline.x if len(spline.x) <= MOST_KNOTS_DRAWN else spline.x[[0, -1]]


@lru_cache(maxsize=8)
def _spline(points: Grid, boundary: str, slopes: tuple[float, float]) -> Spline:
    return Spline(points.array[:, 0], points.array[:, 1], boundary, slopes)


@lru_cache(maxsize=2)
def _polynomial(points: Grid) -> Barycentric:
    return Barycentric(*points.array.T)


@lru_cache(maxsize=4)
def _error(curve: Spline | Barycentric, f: Formula) -> float:
    """Rounding alone counts as no error."""
    error = largest_error(curve, f, np.sort(curve.x))
    return 0.0 if error < 2.0**-50 * np.abs(curve.y).max() else error


def sampled(f: Formula, a: float, b: float, n: int) -> Grid:
    require_interval(a, b)
    k = np.arange(n)
    with np.errstate(all="ignore"):
        x = (a * (n - 1 - k) + b * k) / (n - 1)
        x[[0, -1]] = a, b
        y = f(x)
    if not (np.diff(x) > 0).all():
        raise InputError(f"This interval has no room for {n:,} distinct samples; widen it.", parameter="b")
    if not np.isfinite(y).all():
        place = show(x[~np.isfinite(y)][0])
        raise InputError(f"The formula has no value at x = {place}; change the interval of the samples.", parameter="f")
    return Grid(np.column_stack([x, y]))
