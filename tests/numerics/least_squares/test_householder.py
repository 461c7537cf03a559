import numpy as np
import pytest
import scipy.linalg

from explorer.numerics.arithmetic import arithmetic_named, to_floats
from explorer.numerics.least_squares.householder import (
    basic_solution,
    effective_rank,
    householder_qr,
    rank_tolerance,
    shortest_solution,
)
from explorer.numerics.least_squares.solvers import SOLVERS, jacobi_svd


@pytest.mark.parametrize("shape", [(7, 4), (4, 4), (3, 6), (5, 1), (1, 3)])
@pytest.mark.parametrize("scale", [1, 1e300, 1e-300])
def test_the_factors_are_lapacks(shape, scale):
    A = np.random.default_rng(1).standard_normal(shape)
    qr = householder_qr(A * scale)
    Q, R, columns = scipy.linalg.qr(A, pivoting=True)
    assert list(qr.columns) == list(columns)
    np.testing.assert_allclose(qr.R / scale, R, atol=1e-14)
    np.testing.assert_allclose(qr.reflected(np.eye(len(A))), Q.T, atol=1e-14)


@pytest.mark.parametrize(("m", "n", "rank"), [(3, 2, 2), (2, 3, 2), (3, 2, 0), (8, 6, 3), (4, 9, 2)])
def test_rank_and_shortest_solution(m, n, rank):
    generator = np.random.default_rng(2)
    A, b = generator.standard_normal((m, rank)) @ generator.standard_normal((rank, n)), generator.standard_normal(m)
    qr = householder_qr(A)
    assert effective_rank(qr.diagonal, rank_tolerance(A.shape, qr.diagonal[0])) == rank
    solutions, wanted = basic_solution(qr, b, rank), np.linalg.pinv(A) @ b
    assert np.count_nonzero(solutions.basic) == rank
    np.testing.assert_allclose(A @ solutions.basic, A @ wanted, atol=1e-12)
    np.testing.assert_allclose(shortest_solution(solutions), wanted, atol=1e-12)


@pytest.mark.parametrize("name", ["double", "single", "half", "6", "30"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_each_solver_works_in_the_given_arithmetic(name, solver):
    arithmetic = arithmetic_named(name)
    A, b = arithmetic.array([[1, k] for k in range(5)]), arithmetic.array([1, 3, 2, 5, 4])
    x = SOLVERS[solver](A, b, arithmetic).x
    assert x.dtype == arithmetic.dtype
    assert abs(to_floats(x * 5 - arithmetic.array([7, 4]))).max() < 200 * arithmetic.unit_roundoff


def test_jacobi_finds_the_singular_values():
    arithmetic, A = arithmetic_named(20), np.random.default_rng(3).standard_normal((5, 4))
    U, sigma, Vt = map(to_floats, jacobi_svd(arithmetic.array(A), arithmetic))
    np.testing.assert_allclose(sigma, scipy.linalg.svdvals(A), rtol=1e-14)
    np.testing.assert_allclose(U * sigma @ Vt, A, atol=1e-14)
