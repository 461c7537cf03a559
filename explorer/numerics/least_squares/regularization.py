"""Regularized least squares through the SVD. The penalty is λ‖x‖², so √λ is what compares with σ."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Floats

EPSILON = float(np.finfo(float).eps)


def norm(vectors: ArrayLike) -> Floats:
    """The 2-norm along the last axis, without squares that could overflow."""
    return np.asarray(np.hypot.reduce(np.asarray(vectors, dtype=float), axis=-1, initial=0.0))


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A = UΣVᵀ, cut off at the numerical rank."""

    U: Floats
    sigma: Floats
    V: Floats
    tolerance: float
    """Singular values up to this cannot be told from zero."""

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
        return self.svd.U.T @ self.b

    @cached_property
    def least_residual(self) -> float:
        """The part of b outside the range of A."""
        return 0.0 if self.svd.rank == len(self.b) else float(norm(self.b - self.svd.U @ self.beta))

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
        return self.z @ self.data.svd.V.T

    @cached_property
    def solution_norm(self) -> Floats:
        return norm(self.z)

    @cached_property
    def residual_norm(self) -> Floats:
        return np.hypot(norm(self.stopped * self.data.beta), self.data.least_residual)

    @cached_property
    def gcv(self) -> Floats:
        """‖Ax − b‖ / (m − Σφᵢ), the square root of the function of generalized cross-validation."""
        freedom = len(self.data.b) - self.data.svd.rank + self.stopped.sum(axis=-1)
        with np.errstate(all="ignore"):
            return np.asarray(self.residual_norm / freedom)

    def error(self, exact: Floats) -> Floats:
        """‖x − exact‖, without forming x."""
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
    sigma, size = solution.data.sigma, solution.solution_norm
    if size == 0:
        return 0.0
    smallest = max(sigma[-1], np.sqrt(lam))
    return float(EPSILON * sigma[0] / smallest * (1 + solution.residual_norm / size / smallest))
