"""A = RᵀR for a symmetric positive definite matrix (§3.9). Only the upper triangle of A is read."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.numerics.arithmetic import EXACT, Arithmetic, dot, is_finite
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.linear_systems.substitution import backward_by_rows
from explorer.numerics.progress import checkpoint

_Root = Callable[[Scalar], Scalar]
_ROUNDING = 1e-14


@dataclass(frozen=True, eq=False)
class Cholesky:
    """Step k writes only row k of each array, so they are also the history."""

    R: Array
    U: Array
    """The rows of R before their division by the root: the U of A = LU, with the pivots on its diagonal."""
    flops: list[int]
    """Of each step that succeeded. A square root counts as one."""

    @property
    def steps(self) -> int:
        return len(self.flops)

    @property
    def failed_step(self) -> int | None:
        """From 1."""
        return None if self.steps == len(self.R) else self.steps + 1

    @property
    def pivots(self) -> Array:
        """Up to the first that is not positive."""
        return self.U.diagonal()[: self.steps + 1]

    @cached_property
    def multipliers(self) -> Array:
        """The columns of L that are known, with zeros above their ones."""
        return np.asarray(self.U[: self.steps].T / self.pivots[: self.steps])


def cholesky_rows(A: Array, sqrt: _Root = np.sqrt) -> tuple[Array, Array]:
    """The R of A = RᵀR and the U of A = LU, row by row, up to the first pivot that is not positive."""
    R, U = A - A, A - A  # Zeros in the arithmetic of A.
    for k in range(len(A)):
        U[k, k:] = A[k, k:] - dot(R[:k, k], R[:k, k:]) if k else A[k]
        if not (U[k, k] > 0 and is_finite(U[k, k])):
            break
        R[k, k] = sqrt(U[k, k])
        R[k, k + 1 :] = U[k, k + 1 :] / R[k, k]
    return R, U


def exact_cholesky_rows(A: Array, sqrt: _Root) -> tuple[Array, Array]:
    """The same for fractions. No root enters a later row, so the pivots are exact."""
    R, U = A - A, A - A
    for k in range(len(A)):
        U[k, k:] = A[k, k:] - dot(U[:k, k] / U.diagonal()[:k], U[:k, k:]) if k else A[k]
        if not U[k, k] > 0:
            break
        R[k] = U[k] * (sqrt(U[k, k]) / U[k, k])
    return R, U


def cholesky(A: Array, sqrt: _Root = np.sqrt) -> Cholesky:
    """`cholesky_rows` with its cost."""
    return _counted(cholesky_rows, A, sqrt)


def exact_cholesky(A: Array) -> Cholesky:
    """For fractions; R is right to 50 digits. The flops are those that `cholesky` spends on the same rows."""
    return _counted(exact_cholesky_rows, A, EXACT.sqrt)


def _counted(method: Callable[[Array, _Root], tuple[Array, Array]], A: Array, sqrt: _Root) -> Cholesky:
    """Each step that succeeds takes one root."""
    flops: list[int] = []

    def root(pivot: Scalar) -> Scalar:
        k = len(flops)
        checkpoint(k / len(A))
        flops.append((2 * k + 1) * (len(A) - k))
        return sqrt(pivot)

    return Cholesky(*method(A, root), flops)


def factor(A: Array, arithmetic: Arithmetic) -> Cholesky:
    return exact_cholesky(A) if arithmetic.is_exact else cholesky(A, arithmetic.sqrt)


def asymmetry(A: Floats) -> tuple[int, int] | None:
    """A place where A differs from its transpose by more than the rounding of a double."""
    scale = np.sqrt(abs(A.diagonal()))
    places = np.argwhere(abs(A - A.T) > _ROUNDING * np.outer(scale, scale))
    return (int(places[0, 0]), int(places[0, 1])) if len(places) else None


def lower(factors: Cholesky, k: int, arithmetic: Arithmetic) -> Array:
    """L after k steps of elimination."""
    L = arithmetic.identity(len(factors.R))
    L[:, :k] = factors.multipliers[:, :k]
    return L


def reduced(A: Array, factors: Cholesky, k: int) -> Array:
    """A after k steps of elimination, worked out afresh from the first k rows of the factors."""
    a = factors.U.copy()
    if k + 1 < len(A):
        taken = dot(factors.multipliers[k + 1 :, :k], a[:k, k + 1 :]) if k else 0
        a[k + 1 :, k + 1 :] = A[k + 1 :, k + 1 :] - taken
        a[k + 1 :, k] = a[k, k + 1 :]
    return a


def witness(factors: Cholesky, arithmetic: Arithmetic) -> Array:
    """After a failure in step k, the v with Lᵀv = e_k. Then vᵀAv is the pivot that was not positive."""
    k = factors.steps
    v = backward_by_rows(lower(factors, k, arithmetic).T, arithmetic.identity(len(factors.R))[k], unit=True).x
    assert v is not None
    return v


def as_surd(u: Fraction, pivot: Fraction) -> tuple[Fraction, int]:
    """u/√pivot as q√m with a whole m, from which the squares below 10,000 are taken out."""
    q, m = u / pivot.numerator, pivot.numerator * pivot.denominator
    if (root := EXACT.sqrt(m)) ** 2 == m:
        return q * root, 1
    for p in range(2, 100):
        while m % (p * p) == 0:
            q, m = q * p, m // (p * p)
    return q, m
