"""Hermite interpolation (§2.8) in doubles, for drawing: one polynomial, cubic pieces, and the error formula."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.numerics.arrays import Array, Floats


@dataclass(frozen=True, eq=False)
class HermitePolynomial:
    """Takes the value y at every node, and the slope too where `counts` is 2.

    It is summed in Lagrange's manner, because Newton's form loses digits on many nodes in rising order.
    """

    x: Floats
    y: Floats
    slopes: Floats
    counts: Array

    def __call__(self, xs: Floats) -> Floats:
        places = np.asarray(xs)
        with np.errstate(all="ignore"):
            at_nodes, tilts = self._at_nodes
            distances = places.ravel() - self.x[:, None]
            shares = self._other_factors(distances) / at_nodes * (self.y[:, None] + tilts * distances)
            return np.asarray(shares.sum(axis=0).reshape(places.shape))

    def _other_factors(self, distances: Floats) -> Floats:
        """In row i, the product of (x − x_j) to its count over all j but i, in a unit that keeps it in range."""
        factors = distances / (np.ptp(self.x) / 2 or 1.0)
        factors[self.counts == 2] **= 2
        return all_but_one(factors.T).T

    @cached_property
    def _at_nodes(self) -> tuple[Floats, Floats]:
        """Each product at its own node, and the slope of the line that it multiplies."""
        gaps = self.x - self.x[:, None]
        own_slopes = np.where(gaps == 0, 0, self.counts[:, None] / gaps).sum(axis=0)
        tilts = np.where(self.counts == 2, self.slopes - self.y * own_slopes, 0)
        return self._other_factors(gaps).diagonal()[:, None], tilts[:, None]


@dataclass(frozen=True, eq=False)
class HermitePieces:
    """One cubic on each gap between the rising nodes. The end pieces carry on beyond them."""

    x: Floats
    y: Floats
    slopes: Floats

    def piece(self, xs: Floats | float) -> Array:
        return np.asarray(np.searchsorted(self.x[1:-1], np.asarray(xs).real, side="right"))

    def __call__(self, xs: Floats) -> Floats:
        i = self.piece(xs)
        with np.errstate(all="ignore"):
            h = self.x[i + 1] - self.x[i]
            t = (xs - self.x[i]) / h
            left = (1 + 2 * t) * self.y[i] + t * h * self.slopes[i]
            right = (3 - 2 * t) * self.y[i + 1] + (t - 1) * h * self.slopes[i + 1]
            return np.asarray((1 - t) ** 2 * left + t**2 * right)


Curve = HermitePolynomial | HermitePieces


def all_but_one(factors: Array) -> Array:
    """Along the last axis, the product of all the other factors. Nothing is divided, so a factor may be 0."""
    products = np.ones_like(factors)
    products[..., 1:] = factors[..., :-1].cumprod(axis=-1)
    products[..., :-1] *= factors[..., :0:-1].cumprod(axis=-1)[..., ::-1]
    return products


def slope_of(curve: Curve, xs: Floats) -> Floats:
    """H′ from a tiny imaginary step, which unlike a difference quotient cancels nothing."""
    step = 2.0**-40 * (np.diff(np.sort(curve.x)).min() if len(curve.x) > 1 else 1.0)
    stepped: Array = xs + 1j * step
    return np.asarray(np.imag(curve(stepped)) / step)


def error_factor(curve: Curve, xs: Floats) -> Floats:
    """Π (x − x_i)²/(2n)! over the n nodes that settle the curve at x. The error is this times f⁽²ⁿ⁾(ξ)."""
    places = np.asarray(xs, dtype=float)
    nodes = curve.x[curve.piece(places)[..., None] + [0, 1]] if isinstance(curve, HermitePieces) else curve.x
    with np.errstate(all="ignore"):
        k = np.arange(1, nodes.shape[-1] + 1)  # (2n)! alone overflows, so each node takes two of its factors.
        return np.asarray(((places[..., None] - nodes) ** 2 / (2 * k * (2 * k - 1))).prod(axis=-1))
