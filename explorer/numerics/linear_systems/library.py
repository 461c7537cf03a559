"""Linear systems for homework, in doubles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics import given
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import cholesky, gauss_jordan, lu, substitution, tridiagonal


@dataclass(frozen=True, eq=False)
class LUFactors:
    """PAQ = LU, where Q = I unless the pivoting is complete."""

    P: Floats
    L: Floats
    U: Floats
    Q: Floats

    def solve(self, b: ArrayLike) -> Floats:
        y = solve_triangular(self.L, self.P @ given.numbers("b", b, 1, len(self.L)))
        return self.Q @ solve_triangular(self.U, y)


@dataclass(frozen=True, eq=False)
class CholeskyFactor:
    """A = RᵀR."""

    R: Floats

    def solve(self, b: ArrayLike) -> Floats:
        return solve_triangular(self.R, solve_triangular(self.R.T, b))


def factor_lu(A: ArrayLike, pivoting: str = "partial") -> LUFactors:
    """Gaussian elimination. A singular matrix has factors too, but they solve nothing."""
    a = _square(A)
    factors = lu.factor(a, _pivot_rule(a, pivoting))
    if factors.status == "zero pivot":
        raise InputError(f"The pivot of step {factors.steps + 1} is zero; use partial pivoting.", parameter="pivoting")
    if factors.status == "overflow":
        raise InputError("The factors overflow; scale A.", parameter="A")
    last, identity = factors.last, np.eye(len(factors.a))
    return LUFactors(identity[last.rows], last.lower(DOUBLE), last.upper(DOUBLE), identity[:, last.columns])


@np.errstate(all="ignore")
def solve_gauss_jordan(A: ArrayLike, b: ArrayLike | None = None, pivoting: str = "partial") -> Floats:
    """x, or without b the inverse of A."""
    a = _square(A)
    right = np.eye(len(a)) if b is None else given.numbers("b", b, 1, len(a))
    reduction = gauss_jordan.reduce(a, right, _pivot_rule(a, pivoting))
    if reduction.X is None:
        cure = "use partial pivoting" if pivoting == "none" else "give a nonsingular A"
        raise InputError(f"The pivot of step {reduction.steps + 1} is zero; {cure}.", parameter="A")
    if not (np.isfinite(reduction.a).all() and np.isfinite(reduction.X).all()):
        raise InputError("The numbers overflow; scale the system.", parameter="A")
    return reduction.X.reshape(right.shape)


def factor_cholesky(A: ArrayLike) -> CholeskyFactor:
    a = _square(A)
    if cholesky.asymmetry(a):
        raise InputError("Give a symmetric A, or use factor_lu.", parameter="A")
    factors = cholesky.cholesky(a)
    if step := factors.failed_step:
        raise InputError(f"Pivot {step} is not positive; give a positive definite A, or use factor_lu.", parameter="A")
    return CholeskyFactor(factors.R)


def solve_triangular(A: ArrayLike, b: ArrayLike) -> Floats:
    """Back substitution for an upper triangular A, and forward substitution for a lower one."""
    a = _square(A)
    is_upper = not np.tril(a, -1).any()
    if not is_upper and np.triu(a, 1).any():
        raise InputError("Give a triangular A, or use factor_lu.", parameter="A")
    method = substitution.backward_by_rows if is_upper else substitution.forward_by_columns
    if (x := method(a, given.numbers("b", b, 1, len(a))).x) is None:
        raise InputError("A zero on the diagonal leaves no single solution; give a nonsingular A.", parameter="A")
    return x


def solve_tridiagonal(c: ArrayLike, d: ArrayLike, e: ArrayLike, b: ArrayLike) -> Floats:
    """Algorithm 3.3 for the diagonal d, with c below it and e above it, each one entry shorter."""
    diagonal = given.numbers("d", d, 1)
    n = len(diagonal)
    factors = tridiagonal.factor_tridiagonal(given.numbers("c", c, 1, n - 1), diagonal, given.numbers("e", e, 1, n - 1))
    if factors.zero_pivot is not None:
        raise InputError(f"Pivot {factors.zero_pivot + 1} is zero; use factor_lu, which exchanges rows.", parameter="d")
    return tridiagonal.solve_factored(factors, given.numbers("b", b, 1, n))


def _pivot_rule(a: Floats, pivoting: str) -> lu.PivotRule:
    return lu.PIVOTING.get(given.choice("pivoting", pivoting, [*lu.PIVOTING, "scaled"])) or lu.scaled_pivoting(a)


def _square(A: ArrayLike) -> Floats:
    a = given.numbers("A", A, 2)
    if a.shape[0] != a.shape[1]:
        raise InputError(f"Give a square A, not {a.shape[0]}×{a.shape[1]}.", parameter="A")
    return a
