"""Hermite interpolation (§2.8) in doubles, for drawing: one polynomial, cubic pieces, and the error formula."""

import math
from dataclasses import dataclass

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
        places = np.asarray(xs, dtype=float)[..., None]
        total = np.zeros(places.shape[:-1])
        with np.errstate(all="ignore"):
            for i, (node, value, slope) in enumerate(zip(self.x, self.y, self.slopes, strict=True)):
                others, counts = np.delete(self.x, i), np.delete(self.counts, i)
                ratios = (places - others) / (node - others)
                weight = ratios.prod(axis=-1) * ratios[..., counts == 2].prod(axis=-1)
                tilt = slope - value * (counts / (node - others)).sum() if self.counts[i] == 2 else 0.0
                total += weight * (value + tilt * (places[..., 0] - node))
        return total


@dataclass(frozen=True, eq=False)
class HermitePieces:
    """One cubic on each gap between the rising nodes. The end pieces carry on beyond them."""

    x: Floats
    y: Floats
    slopes: Floats

    def piece(self, xs: Floats | float) -> Array:
        return np.asarray(np.searchsorted(self.x[1:-1], xs, side="right"))

    def __call__(self, xs: Floats) -> Floats:
        i = self.piece(xs)
        with np.errstate(all="ignore"):
            h = self.x[i + 1] - self.x[i]
            t = (xs - self.x[i]) / h
            left = (1 + 2 * t) * self.y[i] + t * h * self.slopes[i]
            right = (3 - 2 * t) * self.y[i + 1] + (t - 1) * h * self.slopes[i + 1]
            return np.asarray((1 - t) ** 2 * left + t**2 * right)


def error_factor(curve: HermitePolynomial | HermitePieces, xs: Floats) -> Floats:
    """Π (x − x_i)²/(2n)! over the n nodes that settle the curve at x. The error is this times f⁽²ⁿ⁾(ξ)."""
    places = np.asarray(xs, dtype=float)
    nodes = curve.x[curve.piece(places)[..., None] + [0, 1]] if isinstance(curve, HermitePieces) else curve.x
    with np.errstate(all="ignore"):
        return np.asarray((places[..., None] - nodes).prod(axis=-1) ** 2 / float(math.factorial(2 * nodes.shape[-1])))
