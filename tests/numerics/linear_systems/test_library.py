import numpy as np
import pytest
import scipy.linalg

from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import factor_cholesky, factor_lu, solve_triangular, solve_tridiagonal

A, b = np.random.default_rng(3).normal(size=(7, 7)), np.arange(7.0)
A.flags.writeable = b.flags.writeable = False


def test_the_factors_are_those_of_scipy():
    factors, (P, L, U) = factor_lu(A.tolist()), scipy.linalg.lu(A)
    assert np.array_equal(factors.P, P.T)
    assert np.allclose(factors.L, L) and np.allclose(factors.U, U)


@pytest.mark.parametrize("pivoting", ["none", "partial", "complete"])
def test_every_pivoting_factors_and_solves(pivoting):
    factors = factor_lu(A, pivoting)
    assert np.allclose(factors.P @ A @ factors.Q, factors.L @ factors.U)
    assert np.allclose(factors.solve(b), scipy.linalg.solve(A, b))


def test_whole_numbers_are_taken_as_doubles():
    assert factor_lu([[2, 1], [1, 3]]).solve([1, 1]) == pytest.approx([0.4, 0.2])
    assert factor_lu([[4]]).solve([1]) == [0.25]


def test_cholesky_agrees_with_scipy():
    factor = factor_cholesky(A.T @ A)
    assert np.allclose(factor.R, scipy.linalg.cholesky(A.T @ A))
    assert np.allclose(A.T @ A @ factor.solve(b), b)


@pytest.mark.parametrize("T", [np.triu(A), np.tril(A)])
def test_either_triangle_is_solved(T):
    assert np.allclose(solve_triangular(T, b), scipy.linalg.solve(T, b))


def test_three_diagonals_are_solved():
    x = solve_tridiagonal(A.diagonal(-1), A.diagonal(), A.diagonal(1), b)
    assert np.allclose(x, scipy.linalg.solve(np.triu(np.tril(A, 1), -1), b))


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: factor_lu([[1, 2, 3], [4, 5, 6]]), "square"),
        (lambda: factor_lu([[1, np.nan], [1, 1]]), "nan"),
        (lambda: factor_lu(A, "rook"), "choose from"),
        (lambda: factor_lu([[0, 1], [1, 1]], "none"), "partial pivoting"),
        (lambda: factor_lu(A).solve([1, 2]), "length 7"),
        (lambda: factor_lu([[1, 2], [2, 4]]).solve([1, 1]), "nonsingular"),
        (lambda: factor_cholesky(A), "symmetric"),
        (lambda: factor_cholesky([[1, 2], [2, 1]]), "positive definite"),
        (lambda: solve_triangular(A, b), "triangular"),
        (lambda: solve_tridiagonal([1, 1], [2, 2], [1], [1, 1]), "length 1"),
        (lambda: solve_tridiagonal([1], [0, 2], [1], [1, 1]), "exchanges rows"),
    ],
)
def test_bad_input_is_told_what_to_change(call, advice):
    with pytest.raises(InputError, match=advice):
        call()
