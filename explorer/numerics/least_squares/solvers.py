"""The course's three ways to minimise ‖Ax − b‖, in any arithmetic that rounds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, SINGLE, Arithmetic, all_finite, dot, to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.least_squares.householder import (
    QR,
    basic_solution,
    column_norms,
    effective_rank,
    householder_qr,
    length,
    rank_tolerance,
    shortest_solution,
)
from explorer.numerics.linear_systems.cholesky import cholesky
from explorer.numerics.linear_systems.substitution import backward_by_rows, forward_by_rows
from explorer.numerics.progress import checkpoint

_MOST_SWEEPS = 12


@dataclass(frozen=True, eq=False)
class Solved:
    x: Array | None
    status: str = "solved"
    """Or `breakdown`, or `overflow`."""
    rank: int = 0
    """How many columns or singular values were used; at a breakdown, how many pivots were positive."""


def solve_normal(A: Array, b: Array, arithmetic: Arithmetic = DOUBLE) -> Solved:
    """AᵀA = RᵀR, then Rᵀy = Aᵀb and Rx = y."""
    B, c = dot(A.T, A), dot(A.T, b)
    if not all_finite(B):
        return Solved(None, "overflow")
    factor = cholesky(B, arithmetic.sqrt)
    if factor.failed_step:
        return Solved(None, "breakdown", factor.steps)
    y = forward_by_rows(factor.R.T, c).x
    return _finished(None if y is None else backward_by_rows(factor.R, y).x, len(B))


def solve_qr(A: Array, b: Array, arithmetic: Arithmetic = DOUBLE) -> Solved:
    """AP = QR, Ry = c and x = Py; with dependent columns, the shortest solution."""
    rows, qr, r = ranked_qr(A, arithmetic)
    if not all_finite(qr.R):
        return Solved(None, "overflow")
    return _finished(shortest_solution(basic_solution(qr, b[rows], r, arithmetic), arithmetic), r)


def ranked_qr(A: Array, arithmetic: Arithmetic) -> tuple[Array, QR, int]:
    """The order of the rows, the factors and the rank."""
    rows = np.argsort(-abs(to_floats(A)).max(axis=1), kind="stable")  # Large rows first keeps small ones accurate.
    A = A[rows]
    qr, tol = householder_qr(A, arithmetic), rank_tolerance(A.shape, 1, arithmetic)
    r = effective_rank(qr.diagonal, tol * qr.diagonal[0])
    if r < min(A.shape):  # A column may only be small. Judge each against its own length.
        units = np.maximum(column_norms(A), np.finfo(float).tiny)
        qr = householder_qr(A, arithmetic, units=units)
        r = effective_rank(qr.diagonal / units[qr.columns[: min(A.shape)]], tol)
    return rows, qr, r


def solve_svd(A: Array, b: Array, arithmetic: Arithmetic = DOUBLE) -> Solved:
    """x = Σ (uᵢᵀb/σᵢ)·vᵢ over the singular values above the tolerance."""
    if not all_finite(A):
        return Solved(None, "overflow")
    U, sigma, Vt = thin_svd(A, arithmetic)
    if not all_finite(sigma):
        return Solved(None, "overflow")
    r = effective_rank(to_floats(sigma), rank_tolerance(A.shape, float(sigma[0]), arithmetic))
    z = dot(U[:, :r].T, b) / sigma[:r]
    return _finished(dot(Vt[:r].T, z) if r else arithmetic.zeros(A.shape[1]), r)


SOLVERS: dict[str, Callable[[Array, Array, Arithmetic], Solved]] = {
    "normal": solve_normal,
    "qr": solve_qr,
    "svd": solve_svd,
}


def gram_pivots(A: Array, arithmetic: Arithmetic) -> list[Scalar]:
    """The r_jj² that Cholesky finds for AᵀA, up to the first that is not positive."""
    B = dot(A.T, A)
    return list(cholesky(B, arithmetic.sqrt).pivots) if all_finite(B) else []


def thin_svd(A: Array, arithmetic: Arithmetic) -> tuple[Array, Array, Array]:
    """U, σ and Vᵀ, from LAPACK where it has this arithmetic."""
    if arithmetic == DOUBLE:
        return np.linalg.svd(A, full_matrices=False)
    if arithmetic == SINGLE:
        from scipy.linalg import svd  # NumPy's would work in double.

        U, sigma, Vt = svd(A, full_matrices=False, lapack_driver="gesvd")
        return U, sigma, Vt
    if len(A) >= A.shape[1]:
        return jacobi_svd(A, arithmetic)
    V, sigma, Ut = jacobi_svd(A.T, arithmetic)
    return Ut.T, sigma, V.T


def jacobi_svd(A: Array, arithmetic: Arithmetic) -> tuple[Array, Array, Array]:
    """Rotates pairs of columns until all of AV = UΣ are orthogonal."""
    (m, n), one = A.shape, arithmetic.number(1)
    W = np.vstack([A, arithmetic.identity(n)])
    for _ in range(_MOST_SWEEPS):
        is_settled = True
        for i, j in combinations(range(n), 2):
            checkpoint()
            size = abs(W[:m, [i, j]]).max() or one
            p, q = W[:m, i] / size, W[:m, j] / size
            pp, qq, pq = dot(p, p), dot(q, q), dot(p, q)
            if abs(float(pq)) > 2 * arithmetic.unit_roundoff * (float(pp) * float(qq)) ** 0.5:
                half_gap = (qq - pp) / 2
                t = pq / (abs(half_gap) + length(np.array([half_gap, pq]), arithmetic))
                cos = one / arithmetic.sqrt(one + t * t)
                sin = cos * t if half_gap >= 0 else -cos * t
                W[:, i], W[:, j] = W[:, i] * cos - W[:, j] * sin, W[:, i] * sin + W[:, j] * cos
                is_settled = False
        if is_settled:
            break
    sigma = np.array([length(column, arithmetic) for column in W[:m].T])
    order = np.argsort(-to_floats(sigma), kind="stable")
    return (W[:m] / np.where(sigma == 0, one, sigma))[:, order], sigma[order], W[m:, order].T


def graded_matrix(kappa: float) -> tuple[Floats, Floats]:
    """A 6×3 matrix with the singular values 1, 1/√κ and 1/κ, and a unit vector orthogonal to its range."""
    U, V = _singular_vectors()
    return U[:, :3] * kappa ** np.array([0, -0.5, -1]) @ V.T, U[:, 3]


@cache
def _singular_vectors() -> tuple[Floats, Floats]:
    generator = np.random.RandomState(5)
    U, V = (np.linalg.qr(generator.standard_normal(shape))[0] for shape in ((6, 4), (3, 3)))
    return U, V


def _finished(x: Array | None, rank: int) -> Solved:
    return Solved(x, rank=rank) if x is not None and all_finite(x) else Solved(None, "overflow")
