"""The singular value decomposition, the rank that it reveals, and the best approximation of a lower rank."""

from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import context
from explorer.numerics.least_squares.regularization import EPSILON, norm

_LARGEST_FULL = 500


@dataclass(frozen=True, eq=False)
class Decomposition:
    """A = UΣVᵀ. U and V are square, unless that would take more than 500 columns."""

    U: Floats
    sigma: Floats
    V: Floats
    tolerance: float
    """Singular values up to this cannot be told from zero."""
    rank: int

    @property
    def Sigma(self) -> Floats:
        diagonal = np.zeros((self.U.shape[1], self.V.shape[1]))
        np.fill_diagonal(diagonal, self.sigma)
        return diagonal


def decompose(A: Floats) -> Decomposition:
    """LAPACK does the work. The rank is a count, so full-rank, wide and zero matrices need no special care."""
    m, n = A.shape
    U, sigma, Vt = np.linalg.svd(A, full_matrices=max(m, n) <= _LARGEST_FULL)
    tolerance = max(m, n) * EPSILON * float(sigma[0])
    rank = int(np.count_nonzero(sigma > tolerance))
    U, V = _oriented(U, Vt.T)
    return Decomposition(U, np.abs(sigma), V, tolerance, rank)


def precise_singular_values(A: Array) -> Floats:
    """Of a small matrix of fractions. With 40 digits at work, even those near the tolerance are right to a double."""
    mp = context(40)
    sigma = mp.svd_r(mp.matrix([[mp.convert(entry) for entry in row] for row in A]), compute_uv=False)
    return np.array(sorted(map(float, sigma), reverse=True))[: min(A.shape)]


def approximation(U: Floats, sigma: Floats, V: Floats, k: int) -> Floats:
    """A_k, the sum of the first k terms σᵢuᵢvᵢᵀ."""
    return (U[:, :k] * sigma[:k]) @ V[:, :k].T


def approximation_errors(sigma: Floats, k: int) -> tuple[float, float]:
    """‖A − A_k‖ in the 2-norm and in the Frobenius norm (Theorem 5.2)."""
    left_out = sigma[k:]
    return float(left_out.max(initial=0)), float(norm(left_out))


def _oriented(U: Floats, V: Floats) -> tuple[Floats, Floats]:
    """Each pair uᵢ, vᵢ may change its sign. With no negative diagonal entry, V turns as little as it can."""
    signs = np.where(np.diagonal(V) < 0, -1.0, 1.0)
    if V.shape == (2, 2):
        signs[1] = signs[0] * np.sign(np.linalg.det(V))
    shared = min(U.shape[1], V.shape[1])
    U[:, :shared] *= signs[:shared]
    return U, V * signs
