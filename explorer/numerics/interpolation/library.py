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
from explorer.numerics.interpolation.divided_differences import divided_differences, doubled_differences
from explorer.numerics.interpolation.hermite import HermitePolynomial
from explorer.numerics.interpolation.node_families import FAMILIES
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


def _points(x: ArrayLike, y: ArrayLike, most: float = np.inf) -> tuple[Floats, Floats]:
    x = given.numbers("x", x, 1)
    if len(x) > most:
        raise InputError(f"One polynomial takes at most {most:,} points; use cubic_spline for more.", parameter="x")
    if len(np.unique(x)) < len(x):
        raise InputError("Give each x only once.", parameter="x")
    return x, given.numbers("y", y, 1, len(x))
