"""The methods for curves in the plane. Points are the rows of an array, and t runs from 0 to 1."""

from collections.abc import Iterator

import numpy as np

from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.interpolation.spline_pieces import Pieces, cubic_pieces

SPACINGS = {"uniform": 0.0, "chord": 1.0, "centripetal": 0.5}
"""The power of the distance between two points to which their step in t is proportional."""


def parameter_values(points: Array, power: float) -> Array:
    """The t of each point. The power 0 gives equal steps, 1 the lengths of the chords, and 1/2 their roots."""
    chords = np.hypot(*np.diff(points, axis=0).T)
    t = np.append(0, np.cumsum(chords**power))
    return np.asarray(t / t[-1])


def coordinate_splines(t: Array, points: Array, closed: bool) -> list[Pieces]:
    """x(t) and y(t) are two ordinary splines. The points of a closed curve end with the first one again."""
    return [cubic_pieces(t, values, "periodic" if closed else "natural") for values in points.T]


def de_casteljau(points: Array, t: Scalar) -> Iterator[Array]:
    """Each round cuts every edge in the ratio t : 1 − t. The last one leaves the point of the Bézier curve."""
    yield points
    while len(points) > 1:
        points = (1 - t) * points[:-1] + t * points[1:]
        yield points


def de_boor(points: Array, knots: Array, t: Scalar) -> Iterator[Array]:
    """The same for a B-spline: only degree + 1 points take part, and the knots set each edge's ratio."""
    degree = len(knots) - len(points) - 1
    k = span_of(knots, degree, t)
    points = points[k - degree : k + 1]
    yield points
    for edges in range(degree, 0, -1):
        left, right = knots[k - edges + 1 : k + 1], knots[k + 1 : k + edges + 1]
        share = ((t - left) / (right - left))[:, None]
        points = (1 - share) * points[:-1] + share * points[1:]
        yield points


def span_of(knots: Array, degree: int, t: Scalar) -> Scalar:
    """The k with knots[k] ≤ t < knots[k + 1]. The end of the curve belongs to the last span that is not empty."""
    last = np.searchsorted(knots, knots[-degree - 1]) - 1
    return np.minimum(np.searchsorted(knots, t, side="right") - 1, last)


def basis_values(knots: Array, degree: int, t: Array) -> tuple[Array, Array]:
    """Cox and de Boor's recurrence. For each t, a row of the B-splines that reach it, and a row of their numbers."""
    k = span_of(knots, degree, t)[:, None]
    values = np.ones((len(t), 1))
    for p in range(1, degree + 1):
        i = k + np.arange(1 - p, 1)
        rising = values * ((t[:, None] - knots[i]) / (knots[i + p] - knots[i]))
        values = np.column_stack([values - rising, 0 * t])
        values[:, 1:] += rising
    return values, k + np.arange(-degree, 1)


def even_knots(n: int, degree: int, closed: bool = False) -> Array:
    """Whole numbers, for n control points. Those of an open curve repeat at the ends, which pins it there."""
    knots = np.arange(-degree, n + 1)
    return knots if closed else knots.clip(0, n - degree)
