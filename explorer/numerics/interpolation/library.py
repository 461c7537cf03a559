"""Interpolation for homework: lists and arrays in, a function out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics import given
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.curves import SPACINGS
from explorer.numerics.interpolation.divided_differences import divided_differences, doubled_differences
from explorer.numerics.interpolation.hermite import HermitePolynomial
from explorer.numerics.interpolation.node_families import FAMILIES
from explorer.numerics.interpolation.plane_curve import ControlledCurve, PlaneCurve, SplineCurve
from explorer.numerics.interpolation.spline import BOUNDARIES, Spline

_MOST_NODES = 1000


@dataclass(frozen=True, eq=False)
class Interpolant:
    """Call it at a number or an array."""

    nodes: Floats
    coefficients: Floats
    """Newton's on `nodes`, or for a spline one row a, b, c, d for each piece."""
    _curve: Callable[[Floats], Any] = field(repr=False)

    def __call__(self, x: ArrayLike) -> Any:
        try:
            places = to_floats(x)
        except (TypeError, ValueError):
            raise InputError("Give x as a real number or an array of them.", parameter="x") from None
        values = self._curve(places)
        return values if places.ndim else float(values)


@np.errstate(all="ignore")  # Newton's coefficients may overflow; the values do not come from them.
def interpolate(x: ArrayLike, y: ArrayLike) -> Interpolant:
    """The polynomial of least degree through the points."""
    x, y = _points(x, y, _MOST_NODES)
    return Interpolant(x, divided_differences(x, y).coefficients, Barycentric(x, y))


@np.errstate(all="ignore")
def hermite_interpolant(x: ArrayLike, y: ArrayLike, slopes: ArrayLike) -> Interpolant:
    """The polynomial of least degree with these values and slopes."""
    x, y = _points(x, y, _MOST_NODES // 4)
    slopes = given.numbers("slopes", slopes, 1, len(x))
    table = doubled_differences(x, y, slopes)
    return Interpolant(table.nodes, table.coefficients, HermitePolynomial(x, y, slopes, np.full(len(x), 2)))


def cubic_spline(x: ArrayLike, y: ArrayLike, boundary: str = "natural", slopes: ArrayLike | None = None) -> Interpolant:
    """Clamped ends take `slopes`, left and right. Periodic ends need the same y at both."""
    x, y = _points(x, y)
    if (given.choice("boundary", boundary, BOUNDARIES) == "clamped") == (slopes is None):
        raise InputError('Give boundary="clamped" and slopes=(left, right) together.', parameter="slopes")
    left, right = (0, 0) if slopes is None else given.numbers("slopes", slopes, 1, 2)
    spline = Spline(x, y, boundary, (left, right))
    if boundary == "periodic" and abs(y[x.argmax()] - y[x.argmin()]) > spline.noise(0):
        raise InputError("Give a periodic spline the same y at both ends.", parameter="y")
    return Interpolant(spline.x, spline.coefficients, spline)


def place_nodes(a: float, b: float, n: int, family: str = "chebyshev") -> Floats:
    """n rising nodes in [a, b], "chebyshev" or "equidistant"."""
    a, b = given.real("a", a), given.real("b", b)
    if not a < b:
        raise InputError("Give b greater than a.", parameter="b")
    return FAMILIES[given.choice("family", family, FAMILIES)](a, b, given.whole("n", n, 1, 10**7))


@dataclass(frozen=True, eq=False)
class ParametricCurve:
    """Call it at a t from 0 to 1 for (x, y), or at an array for a row each."""

    knots: Floats
    """For a spline through points, the t of each."""
    _curve: PlaneCurve = field(repr=False)

    def __call__(self, t: ArrayLike) -> Floats:
        try:
            places = to_floats(t)
        except (TypeError, ValueError):
            places = np.array(np.nan)
        if not ((places >= 0) & (places <= 1)).all():
            raise InputError("Give t as a number from 0 to 1, or an array of them.", parameter="t")
        return self._curve(places.ravel()).reshape(*places.shape, 2)


def spline_curve(points: ArrayLike, closed: bool = False, spacing: str = "chord") -> ParametricCurve:
    """Cubic splines x(t) and y(t) through rows (x, y). The steps in t are "uniform", "chord" or "centripetal"."""
    curve = SplineCurve(_rows(points), bool(closed), given.choice("spacing", spacing, SPACINGS))
    return ParametricCurve(curve.knots, curve)


def bezier_curve(points: ArrayLike, closed: bool = False) -> ParametricCurve:
    """A closed one takes its first control point again as its last."""
    curve = ControlledCurve(_rows(points), bool(closed))
    return ParametricCurve(curve.knots, curve)


def b_spline_curve(
    points: ArrayLike, closed: bool = False, degree: int = 3, knots: ArrayLike | None = None
) -> ParametricCurve:
    """An open curve with n control points may have n + degree + 1 `knots` of its own, on any scale."""
    rows = _rows(points)
    degree = given.whole("degree", degree, 1, 25 if closed else min(len(rows) - 1, 25))
    if closed and knots is not None:
        raise InputError("A closed curve has evenly spaced knots; leave knots out.", parameter="knots")
    own = None if knots is None else given.numbers("knots", knots, 1, len(rows) + degree + 1)
    curve = ControlledCurve(rows, bool(closed), degree, own)
    return ParametricCurve(curve.knots, curve)


def _rows(points: ArrayLike) -> Floats:
    rows = given.numbers("points", points, 2)
    if len(rows) < 2 or rows.shape[1] != 2:
        raise InputError("Give at least two points, each as a row (x, y).", parameter="points")
    return rows


def _points(x: ArrayLike, y: ArrayLike, most: float = np.inf) -> tuple[Floats, Floats]:
    x = given.numbers("x", x, 1)
    if len(x) > most:
        raise InputError(f"One polynomial takes at most {most:,} points; use cubic_spline for more.", parameter="x")
    if len(np.unique(x)) < len(x):
        raise InputError("Give each x only once.", parameter="x")
    return x, given.numbers("y", y, 1, len(x))
