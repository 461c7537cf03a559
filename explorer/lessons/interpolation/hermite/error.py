"""How far Hermite's curve is from a formula, beside what the error formula allows."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from explorer.lessons.interpolation.hermite.study import has_slopes_only, repeated
from explorer.model.marks import Range
from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import claims
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, conditions, error_factor, with_data
from explorer.numerics.interpolation.peaks import between, highest
from explorer.numerics.interpolation.polynomial_bounds import derivative_size
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim, settled
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_MOST_PROVEN_ORDER = 130
_derivative_size = lru_cache(maxsize=8)(derivative_size)


@dataclass(frozen=True, eq=False)
class Miss:
    error: Function
    largest: Claim
    size: float
    """Of the derivative in the error formula."""
    bound: Claim
    floor: float
    """What the rounding of the values and slopes can cause."""
    sampled: tuple[float, float]
    """The largest error and its bound. They set the axis, which a proof must not move."""


def error_terms(
    curve: Curve, f: Formula | None, span: Range, at: float, points: Grid | None = None
) -> tuple[int, Claim, Miss | None]:
    """The order of the derivative in the error formula, the largest factor beside it, and the error if f is known.

    Without the points as they were typed, all are estimates.
    """
    in_pieces = isinstance(curve, HermitePieces)
    order, places = conditions(curve), between(curve.x, *span, 12, 100)
    sampled_factor = highest(partial(error_factor, curve), places).height
    typed = _typed(points, exact(at), in_pieces) if points is not None and order <= _MOST_PROVEN_ORDER else None
    factor = settled(typed.factor if typed else None, sampled_factor)
    if f is None:
        return order, factor, None

    def error(x: Floats) -> Floats:
        return np.asarray(np.abs(f(x) - curve(x)))

    worst, size, floor = highest(error, places), _derivative_size(f, *span, order), 2.0**-48 * _noise(curve, places)
    largest, derivative = Claim(worst.height, at=worst.x), Claim(size)
    if typed:
        largest = settled(typed.error(f), worst.height, worst.x)
        derivative = claims.derivative_claim(f, typed.a, typed.b, order, lambda: float(np.log(size)))
    elif not size < math.inf:
        derivative = claims.seemingly_rough(order)
    bound = claims.error_bound(derivative, factor, largest.value - (0 if largest.is_proven else floor))
    drawn = float(np.exp(claims.logarithm(derivative)))
    return order, factor, Miss(error, largest, drawn, bound, floor, (worst.height, size * sampled_factor))


@dataclass(frozen=True)
class _Typed:
    nodes: claims.Nodes
    a: Fraction
    b: Fraction
    in_pieces: bool
    z: claims.Nodes
    """Each node once for each of its data."""
    is_doubled: bool

    @property
    def factor(self) -> Claim | None:
        x = self.nodes
        if self.in_pieces:
            inside = max(right - left for left, right in pairwise(x)) ** 2 / 4
            most = max(inside, (x[0] - self.a) * (x[1] - self.a), (self.b - x[-1]) * (self.b - x[-2])) ** 2 / 24
            return Claim.between(most, most)
        omega = questions.largest_node_product(self.a, self.b, x if self.is_doubled else self.z)
        return omega and omega.times(omega if self.is_doubled else 1).times(Fraction(1, math.factorial(len(self.z))))

    def error(self, f: Formula) -> Claim | None:
        if self.in_pieces:
            return claims.hermite_pieces_error(f, self.a, self.b, self.nodes)
        return questions.interpolation_error(f, self.a, self.b, self.z)


@proof
def _typed(points: Grid, at: Fraction, in_pieces: bool) -> _Typed | None:
    """None where the only node is x̄, so that there is no interval."""
    nodes = tuple(sorted(points.exact[:, 0]))
    a, b = min(nodes[0], at), max(nodes[-1], at)
    return _Typed(nodes, a, b, in_pieces, tuple(repeated(points)[0]), has_slopes_only(points)) if a < b else None


def _noise(curve: Curve, places: Floats) -> float:
    """The size of the data, times how much the curve can magnify a change in them."""
    size = np.abs(curve.y).max() + np.abs(curve.slopes * curve.x).max()
    if isinstance(curve, HermitePieces):
        return float(size)
    signs = np.where(np.argsort(np.argsort(curve.x)) % 2, -1.0, 1.0)
    return float(size * max(np.abs(with_data(curve, signs, 0 * signs)(places)).max(), 1))
