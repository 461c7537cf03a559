"""A composite rule on a table of values, where there is no f to evaluate."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Floats

SUBINTERVALS = {"midpoint": 2, "trapezoid": 1, "simpson": 2, "three-eighths": 3, "boole": 4}
"""Between the points of one panel. The midpoint rule reads only the middle one of its three."""


@dataclass(frozen=True, eq=False)
class TableSum:
    nodes: Array
    """The points that each panel uses, by their indices."""
    weights: Floats
    """One for each point."""
    value: float


def fits_count(name: str, points: int) -> bool:
    return name in SUBINTERVALS and (points - 1) % SUBINTERVALS[name] == 0


def first_uneven(x: Floats, name: str) -> int | None:
    """The point that starts the first panel whose own gaps differ by more than rounding."""
    gaps = np.diff(x).reshape(-1, SUBINTERVALS[name])
    uneven = np.flatnonzero(np.ptp(gaps, axis=1) > 1e-9 * gaps.max(axis=1) + 4 * math.ulp(np.abs(x).max()))
    return int(uneven[0]) * SUBINTERVALS[name] if uneven.size else None


def table_sum(x: Floats, y: Floats, k: int, only_middle: bool = False) -> TableSum:
    """Integrate the polynomial through the points of each panel of k subintervals. x rises."""
    nodes = np.arange(0, len(x) - 1, k)[:, None] + np.arange(k + 1)
    left, h = x[nodes[:, :1]], x[nodes[:, -1:]] - x[nodes[:, :1]]
    nodes = nodes[:, 1:-1] if only_middle else nodes
    z = (x[nodes] - left) / h
    # A weight is the integral of a Lagrange polynomial, which three Gauss nodes give exactly.
    t, w = np.polynomial.legendre.leggauss(3)
    shares = np.stack([lagrange(z, np.full(len(z), (place + 1) / 2)) for place in t], axis=-1) @ w / w.sum()
    weights = np.bincount(nodes.ravel(), (h * shares).ravel(), len(x)).astype(float)
    return TableSum(nodes, weights, float(weights @ y))


def lagrange(nodes: Floats, at: Floats) -> Floats:
    """Row j holds the Lagrange polynomials of nodes[j], at at[j]."""
    values = np.ones(nodes.shape)
    for i in range(nodes.shape[1]):
        others = np.delete(nodes, i, axis=1)
        values[:, i] = ((at[:, None] - others) / (nodes[:, i : i + 1] - others)).prod(axis=1)
    return values
