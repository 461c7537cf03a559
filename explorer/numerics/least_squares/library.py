"""Least squares for homework: plain lists and arrays, in doubles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics import given
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.cgls import MOST_ITERATIONS, iterate
from explorer.numerics.least_squares.circle import Circle, algebraic_circle, cloud_of
from explorer.numerics.least_squares.householder import norm
from explorer.numerics.least_squares.orthogonalization import METHODS, Factors, thin_factors
from explorer.numerics.least_squares.penalties import ORDERS, penalized_spectrum, require_unknowns
from explorer.numerics.least_squares.regularization import FILTERS, Expansion
from explorer.numerics.least_squares.solvers import SOLVERS


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """Without x and its residual if the status is `breakdown` or `overflow`, and not `solved`."""

    x: Floats | None
    residual_norm: float | None
    rank: int
    status: str


@np.errstate(all="ignore")
def solve_least_squares(A: ArrayLike, b: ArrayLike, solver: str = "qr") -> LeastSquares:
    """Minimises ‖Ax − b‖ by `normal`, `qr` or `svd`. Of many solutions, the last two give the shortest."""
    A = given.numbers("A", A, 2)
    b = given.numbers("b", b, 1, rows=len(A))
    solved = SOLVERS[given.choice("solver", solver, SOLVERS)](A, b, DOUBLE)
    return LeastSquares(solved.x, None if solved.x is None else norm(A @ solved.x - b), solved.rank, solved.status)


@np.errstate(all="ignore")
def solve_regularized(
    A: ArrayLike, b: ArrayLike, lam: float, method: str = "tikhonov", penalty: str = "identity"
) -> LeastSquares:
    """`tikhonov` minimises ‖Ax − b‖² + λ‖Lx‖², and `tsvd` drops the terms with σ < √λ. The rank is that of A.

    L is the `identity`, or takes `first` or `second` differences; σ is then a generalized singular value.
    """
    A = given.numbers("A", A, 2)
    require_unknowns(A.shape[1], given.choice("penalty", penalty, ORDERS))
    data = Expansion(penalized_spectrum(A, ORDERS[penalty]), given.numbers("b", b, 1, rows=len(A)))
    if (lam := given.real("lam", lam)) < 0:
        raise InputError("Give lam as 0 or more.", parameter="lam")
    solution = FILTERS[given.choice("method", method, FILTERS)](data, lam)
    if not np.isfinite([*solution.x, data.svd.tolerance]).all():
        return LeastSquares(None, None, data.svd.of_A.rank, "overflow")
    return LeastSquares(solution.x, float(solution.residual_norm), data.svd.of_A.rank, "solved")


def cgls_iterates(A: ArrayLike, b: ArrayLike, iterations: int) -> Floats:
    """Row k is x after k steps of conjugate gradients for least squares. Once they have converged, the rows repeat."""
    A, count = given.numbers("A", A, 2), given.whole("iterations", iterations, 0, MOST_ITERATIONS)
    x = iterate(A, given.numbers("b", b, 1, rows=len(A)), count).x
    return x[np.minimum(np.arange(count + 1), len(x) - 1)]


@np.errstate(all="ignore")
def factor_qr(A: ArrayLike, method: str = "householder") -> Factors:
    """The thin A = QR with no negative r_jj, by `classical` or `modified` Gram–Schmidt, `givens` or `householder`."""
    return thin_factors(given.numbers("A", A, 2), given.choice("method", method, METHODS))


def fit_circle(x: ArrayLike, y: ArrayLike) -> Circle:
    """By the linear problem of Example 5.3."""
    x = given.numbers("x", x, 1)
    cloud = cloud_of(np.column_stack([x, given.numbers("y", y, 1, rows=len(x))]))
    if cloud.is_collinear:
        raise InputError("Give at least three points that are not on one line.", parameter="x")
    return cloud.placed(algebraic_circle(cloud.local))
