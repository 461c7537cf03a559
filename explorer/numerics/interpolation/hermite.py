"""Hermite interpolation (§2.8) in doubles, for drawing: one polynomial, cubic pieces, and the error formula."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from explorer.numerics.arrays import Array, Floats


@dataclass(frozen=True, eq=False)
class HermitePolynomial:
    """Takes the value y at every node, the slope too where `counts` is 2, and further derivatives where it is more.

    It is summed in Lagrange's manner, because Newton's form loses digits on many nodes in rising order.
    """

    x: Floats
    y: Floats
    slopes: Floats
    counts: Array
    higher: Floats | None = None
    """y″, y‴, … in the row of each node."""

    def __call__(self, xs: Floats) -> Floats:
        places = np.asarray(xs)
        with np.errstate(all="ignore"):
            at_nodes, (*lower, local) = self._at_nodes
            distances = places.ravel() - self.x[:, None]
            for coefficient in reversed(lower):
                local = coefficient + local * distances
            shares = self._other_factors(distances) / at_nodes * local
            return np.asarray(shares.sum(axis=0).reshape(places.shape))

    def _other_factors(self, distances: Floats) -> Floats:
        """In row i, the product of (x − x_j) to its count over all j but i, in a unit that keeps it in range."""
        unit, repeats = self._shape
        factors = distances / unit
        for count, rows in repeats:
            factors[rows] **= count
        return all_but_one(factors.T).T

    @cached_property
    def _shape(self) -> tuple[float, list[tuple[int, Array | slice]]]:
        counts = set(self.counts.tolist())
        repeats = [(count, self.counts == count if len(counts) > 1 else np.s_[:]) for count in counts - {1}]
        return np.ptp(self.x) / 2 or 1.0, repeats

    @cached_property
    def _at_nodes(self) -> tuple[Floats, list[Floats]]:
        """Each product at its own node, and the Taylor coefficients there of the data divided by that product."""
        gaps, most = self.x - self.x[:, None], int(self.counts.max())
        given = [self.y, self.slopes, *(() if self.higher is None else self.higher.T)]
        sums = [np.where(gaps == 0, 0, self.counts[:, None] / (-gaps) ** k).sum(axis=0) for k in range(most)]
        reciprocal: list[Floats] = [np.ones(len(self.x))]
        for k in range(1, most):  # From its logarithmic derivative, whose coefficients are the sums.
            reciprocal.append(np.mean([sums[m] * reciprocal[k - m] for m in range(1, k + 1)], axis=0))
        local = [
            sum(given[m] / float(math.factorial(m)) * reciprocal[k - m] for m in range(k + 1)) for k in range(most)
        ]
        kept = [np.where(self.counts > k, local[k], 0)[:, None] for k in range(most)]
        return self._other_factors(gaps).diagonal()[:, None], kept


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
    """|Π (x − z_i)|/m! over the m repeated nodes that settle the curve at x. The error is this times |f⁽ᵐ⁾(ξ)|."""
    places = np.asarray(xs, dtype=float)
    if isinstance(curve, HermitePieces):
        nodes = curve.x[curve.piece(places)[..., None] + [0, 0, 1, 1]]
    else:
        nodes = np.repeat(curve.x, curve.counts)
    with np.errstate(all="ignore"):
        k = np.arange(1, nodes.shape[-1] + 1)  # m! alone overflows, so each node takes one of its factors.
        return np.asarray((np.abs(places[..., None] - nodes) / k).prod(axis=-1))


def with_data(curve: Curve, y: Floats, slopes: Floats) -> Curve:
    """On the same nodes, with zeros for any further derivatives."""
    if isinstance(curve, HermitePolynomial) and curve.higher is not None:
        curve = replace(curve, higher=np.zeros_like(curve.higher))
    return replace(curve, y=y, slopes=slopes)


def is_doubled(curve: Curve) -> bool:
    """Whether every node has a value and a slope, and nothing else."""
    return isinstance(curve, HermitePieces) or bool((curve.counts == 2).all())


def conditions(curve: Curve) -> int:
    """How many data settle the curve at any one place."""
    return 4 if isinstance(curve, HermitePieces) else int(curve.counts.sum())
