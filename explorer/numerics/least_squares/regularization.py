"""Regularized least squares through the SVD. The penalty is λ‖x‖², so √λ is what compares with σ."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Floats

EPSILON = float(np.finfo(float).eps)
_SWEEP = 200
"""So many vectors are those of a curve over λ."""


def norm(vectors: ArrayLike) -> Floats:
    """The 2-norm along the last axis. `hypot` cannot overflow, but is too slow for a sweep whose squares are safe."""
    vectors = np.asarray(vectors, dtype=float)
    if vectors.ndim < 2 or len(vectors) < _SWEEP:
        return np.asarray(np.hypot.reduce(vectors, axis=-1, initial=0.0))
    norms = np.asarray(np.sqrt(np.einsum("...i,...i->...", vectors, vectors)))
    if (is_extreme := ~((norms > 1e-140) & (norms < 1e140))).any():
        norms[is_extreme] = np.hypot.reduce(vectors[is_extreme], axis=-1)
    return norms


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A = UΣVᵀ, cut off at the numerical rank."""

    U: Floats
    sigma: Floats
    V: Floats
    tolerance: float
    """Singular values up to this cannot be told from zero."""
    free: "Spectrum | None" = None
    """Under a penalty λ‖Lx‖², that of A on the null space of L. The rest is then generalized, as `penalties` says."""
    plain: "Spectrum | None" = None
    """Under such a penalty, that of A itself."""
    is_ambiguous: bool = False
    """Whether some x ≠ 0 has both Lx = 0 and, to within the tolerance, Ax = 0."""

    @property
    def of_A(self) -> "Spectrum":
        return self.plain or self

    @property
    def fitted(self) -> int:
        """The number of terms of the least-squares solution, whether they are penalized or not."""
        return self.rank + (self.free.rank if self.free else 0)

    @property
    def rank(self) -> int:
        return len(self.sigma)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.U), len(self.V)


def spectrum(A: Floats) -> Spectrum:
    U, sigma, Vt = np.linalg.svd(A, full_matrices=False)
    tolerance = max(A.shape) * EPSILON * float(sigma[0])
    r = np.count_nonzero(sigma > tolerance)
    return Spectrum(U[:, :r], sigma[:r], Vt[:r].T, tolerance)


@dataclass(frozen=True, eq=False)
class Expansion:
    """b in the left singular vectors. After this, each λ costs O(r) operations."""

    svd: Spectrum
    b: Floats

    @property
    def sigma(self) -> Floats:
        return self.svd.sigma

    @cached_property
    def beta(self) -> Floats:
        """The coefficients uᵢᵀb."""
        return self.svd.U.T @ self.rest

    @cached_property
    def free_x(self) -> Floats:
        """The best fit among the x that cost no penalty. Every solution starts from it."""
        free = self.svd.free
        return np.zeros(len(self.svd.V)) if free is None else free.V @ (free.U.T @ self.b / free.sigma)

    @cached_property
    def rest(self) -> Floats:
        """The residual of `free_x`."""
        free = self.svd.free
        return self.b if free is None else self.b - free.U @ (free.U.T @ self.b)

    @cached_property
    def most_residual(self) -> float:
        return float(norm(self.rest))

    @cached_property
    def least_residual(self) -> float:
        """The part of b outside the range of A."""
        return 0.0 if self.svd.fitted == len(self.b) else float(norm(self.rest - self.svd.U @ self.beta))

    @cached_property
    def b_norm(self) -> float:
        return float(norm(self.b))

    @property
    def rounding(self) -> float:
        """A residual below this cannot be told from zero."""
        return 4 * EPSILON * float(np.sqrt(max(self.svd.shape))) * self.b_norm


@dataclass(frozen=True, eq=False)
class Solution:
    """x = Vz for one λ, or with one row for each of many."""

    data: Expansion
    z: Floats
    passed: Floats
    """The filter factors φᵢ."""
    stopped: Floats
    """1 − φᵢ, free of cancellation."""

    @cached_property
    def x(self) -> Floats:
        return self.z @ self.data.svd.V.T + self.data.free_x

    @cached_property
    def size(self) -> Floats:
        """‖x‖."""
        return self.solution_norm if self.data.svd.free is None else norm(self.x)

    @cached_property
    def solution_norm(self) -> Floats:
        """The norm that is penalized: ‖x‖, or ‖Lx‖."""
        return norm(self.z)

    @cached_property
    def residual_norm(self) -> Floats:
        return np.hypot(norm(self.stopped * self.data.beta), self.data.least_residual)

    @cached_property
    def gcv(self) -> Floats:
        """‖Ax − b‖ / (m − Σφᵢ), the square root of the function of generalized cross-validation."""
        freedom = len(self.data.b) - self.data.svd.fitted + self.stopped.sum(axis=-1)
        with np.errstate(all="ignore"):
            return np.asarray(self.residual_norm / freedom)

    def error(self, exact: Floats) -> Floats:
        """‖x − exact‖, without forming x where V is orthonormal."""
        if self.data.svd.free is not None:
            return norm(self.x - exact)
        V = self.data.svd.V
        seen = V.T @ exact
        unseen = 0.0 if len(seen) == len(exact) else norm(exact - V @ seen)
        return np.asarray(np.hypot(norm(self.z - seen), unseen))


Method = Callable[[Expansion, ArrayLike], Solution]


def tikhonov_terms(sigma: Floats, beta: Floats, lam: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """With βᵢ = uᵢᵀb, x = Vz minimizes ‖Ax − b‖² + λ‖x‖². Gives z, the filter factors φ, and 1 − φ."""
    damping = np.asarray(lam)[..., None] / sigma  # σ² itself might overflow or vanish.
    z = beta / (sigma + damping)  # σ uᵀb / (σ² + λ)
    passed = 1 / (1 + damping / sigma)  # σ² / (σ² + λ)
    stopped = 1 / (1 + sigma / damping)  # λ / (σ² + λ)
    return z, passed, stopped


def truncated_terms(sigma: Floats, beta: Floats, lam: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """With βᵢ = uᵢᵀb, x = Vz has only the terms with σ ≥ √λ. Gives z, the filter factors φ, and 1 − φ."""
    kept = sigma >= np.sqrt(lam)[..., None]
    z = np.where(kept, beta / sigma, 0.0)
    return z, kept.astype(float), (~kept).astype(float)


@np.errstate(divide="ignore", over="ignore")
def tikhonov(data: Expansion, lam: ArrayLike) -> Solution:
    """With λ = 0 this is the least-squares solution of least norm."""
    return Solution(data, *tikhonov_terms(data.sigma, data.beta, lam))


@np.errstate(over="ignore")
def truncated_svd(data: Expansion, lam: ArrayLike) -> Solution:
    """Keeps the terms of which Tikhonov's filter passes half or more, and drops the rest."""
    return Solution(data, *truncated_terms(data.sigma, data.beta, lam))


FILTERS: dict[str, Method] = {"tikhonov": tikhonov, "tsvd": truncated_svd}


@np.errstate(all="ignore")
def rounding_error(solution: Solution, lam: float) -> float:
    """An estimate of the relative error that rounding leaves in one x, from first-order perturbation theory."""
    svd, size = solution.data.svd, solution.size
    if size == 0:
        return 0.0
    if svd.free is None:
        smallest = max(svd.sigma[-1], np.sqrt(lam))
    else:
        smallest = min([*(np.maximum(svd.sigma, np.sqrt(lam)) / norm(svd.V.T)), *svd.free.sigma])
    return float(EPSILON * svd.of_A.sigma[0] / smallest * (1 + solution.residual_norm / size / smallest))
