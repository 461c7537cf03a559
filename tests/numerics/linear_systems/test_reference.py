from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import hilbert, invhilbert

from explorer.numerics.arithmetic import EXACT
from explorer.numerics.linear_systems.reference import (
    estimated_determinant,
    exact_solution,
    is_nearly_singular,
    refined_solution,
)


def exact_hilbert(n):
    return np.array([[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)])


def test_the_exact_inverse_and_determinant_of_hilberts_matrix():
    assert exact_solution(exact_hilbert(8), EXACT.identity(8)).x.tolist() == invhilbert(8, exact=True).tolist()
    assert exact_solution(exact_hilbert(3)[[1, 0, 2]], EXACT.zeros(3)).det == Fraction(-1, 2160)


@pytest.mark.parametrize("seed", range(20))
def test_rank_and_determinant_of_sparse_matrices(seed):
    rng = np.random.default_rng(seed)
    A = rng.integers(-3, 4, size=(6, 6)) * (rng.random((6, 6)) < 0.4)
    reference = exact_solution(EXACT.array(A), EXACT.zeros(6))
    assert (reference.rank, reference.det) == (np.linalg.matrix_rank(A), round(np.linalg.det(A)))


def test_refinement_goes_far_beyond_a_double():
    A = exact_hilbert(8) * Fraction(10) ** 200
    x = np.array([Fraction(k + 1, 7) for k in range(8)])
    assert abs(refined_solution(A, A @ x).x - x).max() < 1e-22


def test_an_estimated_determinant_may_leave_the_range_of_a_double():
    assert estimated_determinant(hilbert(3)[[1, 0, 2]] * 1e300) * 2160 / 10**900 == pytest.approx(-1)


def test_bad_scaling_is_not_taken_for_singularity():
    assert not is_nearly_singular(np.diag([1e-200, 1, 1e200]))
    assert is_nearly_singular(hilbert(14))
    assert is_nearly_singular(np.zeros((3, 3)))


def test_a_tiny_right_side_does_not_lengthen_the_elimination():
    n, tiny = 60, Fraction(1, 10**300)
    A = EXACT.array(2 * np.eye(n) - np.triu(np.ones((n, n))))
    reference = exact_solution(A, np.array([0 * tiny] * (n - 1) + [tiny]))
    assert list(reference.x) == [2 ** (n - 2 - i) * tiny for i in range(n - 1)] + [tiny]
    assert reference.det == 1
