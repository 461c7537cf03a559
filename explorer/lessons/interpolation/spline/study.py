"""The spline through the points, its rivals, and their errors where a formula gave the points."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.function_checks import require_interval
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model.numerals import show
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import claims
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.spline import BOUNDARIES, Spline, largest_error
from explorer.numerics.number import Number
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim, settled
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

MOST_KNOTS_DRAWN = 1000
_ROUNDOFF = 2.0**-50


@dataclass(frozen=True, eq=False)
class Study:
    points: Grid
    boundary: str
    slopes: Grid | None
    compare: str
    f: Formula | None
    at: float
    interval: tuple[Number, Number]
    """Of the samples, as typed."""
    is_secret: bool = False
    """Whether the spline is hidden."""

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

    @cached_property
    def error(self) -> Claim | None:
        return self._error(self.spline, self.f) if self.f else None

    @property
    def rival_errors(self) -> dict[str, Claim]:
        """Only of a single rival."""
        f, rivals = self.f, self.rivals
        return {name: self._error(curve, f) for name, curve in rivals.items()} if f and len(rivals) == 1 else {}

    @property
    def gap(self) -> float | None:
        """A place between the nodes at which f is proven to have no value."""
        nodes = self._nodes if self.f else None
        found = questions.survey(self.f, nodes[0], nodes[-1]) if self.f and nodes else None
        return found.undefined if found else None

    @property
    def _nodes(self) -> claims.Nodes | None:
        return _exact_nodes(self.points, self.interval[0].exact, self.interval[1].exact)

    def _error(self, curve: Spline | Barycentric, f: Formula) -> Claim:
        """Rounding alone counts as no error."""
        sampled, nodes, noise = _sampled_error(curve, f), self._nodes, _ROUNDOFF * np.abs(curve.y).max()
        error, x, y = Claim(sampled), self.spline.x, self.spline.y
        if nodes and isinstance(curve, Spline):
            error = settled(claims.spline_error(curve, f, nodes), sampled)
        elif nodes and len(nodes) == len(x) and np.abs(f(curve.x) - curve.y).max() <= noise:
            error = claims.unless_rounding(questions.interpolation_error(f, nodes[0], nodes[-1], nodes), sampled)
        floor = noise + _ROUNDOFF * np.abs(np.diff(y) / np.diff(x)).max() * np.abs(x).max()
        if error.enclosure and error.value < 1000 * floor:
            error = error.doubted(claims.NEAR_ROUNDING)
        return Claim(0.0, reason=error.reason) if sampled < noise and error.value <= floor else error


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
def _sampled_error(curve: Spline | Barycentric, f: Formula) -> float:
    return largest_error(curve, f, np.sort(curve.x))


@proof
def _exact_nodes(points: Grid, a: Fraction, b: Fraction) -> claims.Nodes:
    """Rising; only the outer two of very many. Those that are the ends of the interval are as it was typed."""
    order = np.argsort(points.array[:, 0])
    first, *inner, last = points.take(order if len(order) <= claims.MOST_PIECES + 1 else order[[0, -1]]).exact[:, 0]
    return a if float(a) == float(first) else first, *inner, b if float(b) == float(last) else last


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
