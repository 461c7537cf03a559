"""Gauss rules from the three-term recurrence of the orthogonal polynomials (§4.3)."""

from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats


@lru_cache(maxsize=256)
def gauss_legendre(n: int) -> tuple[Floats, Floats]:
    """The n nodes and weights on [−1, 1]."""
    k = np.arange(1, n)
    nodes, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k**2 - 1), -1))
    weights = 2 * vectors[0] ** 2
    return (nodes - nodes[::-1]) / 2, (weights + weights[::-1]) / 2
