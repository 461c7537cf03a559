from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import solve_banded

from explorer.numerics.arithmetic import EXACT, arithmetic_named, to_floats
from explorer.numerics.linear_systems.tridiagonal import (
    dense_tridiagonal,
    factor_tridiagonal,
    solve_cyclic,
    solve_factored,
    solve_tridiagonal,
)

SECOND_DIFFERENCE = ([-1] * 3, [2] * 4, [-1] * 3)


def test_the_second_difference_matrix_factors_exactly():
    lu = factor_tridiagonal(*map(EXACT.array, SECOND_DIFFERENCE))
    assert list(lu.pivots) == [Fraction(k + 1, k) for k in range(1, 5)]
    assert list(lu.multipliers) == [Fraction(-k, k + 1) for k in range(1, 4)]
    assert (lu.zero_pivot, lu.flops) == (None, 9)


@pytest.mark.parametrize("name", ["exact", "double", "single", "half", "3"])
def test_every_arithmetic_keeps_its_own_numbers(name):
    arithmetic = arithmetic_named(name)
    x = solve_tridiagonal(*map(arithmetic.array, (*SECOND_DIFFERENCE, [0, 0, 0, 5])))
    assert type(x[0]) is type(arithmetic.number(1))
    assert to_floats(x) == pytest.approx([1, 2, 3, 4], rel=10 * arithmetic.unit_roundoff, abs=0)


def test_three_digits_round_each_step():
    lu = factor_tridiagonal(*map(arithmetic_named(3).array, SECOND_DIFFERENCE))
    assert to_floats(lu.pivots).tolist() == [2, 1.5, 1.33, 1.25]


def test_a_long_system_agrees_with_lapack():
    c, d, e, b = np.random.default_rng(1).uniform(-1, 1, (4, 200_000))
    expected = solve_banded((1, 1), [e, d + 4, c], b)
    np.testing.assert_allclose(solve_tridiagonal(c[:-1], d + 4, e[1:], b), expected, atol=1e-14)


@pytest.mark.parametrize(("d", "row"), [([0, 1, 1], 0), ([1, 1, 0], 1), ([1, 2, 1], 2)])
def test_a_zero_pivot_is_a_status(d, row):
    lu = factor_tridiagonal(np.ones(2), np.array(d), np.ones(2))
    assert lu.zero_pivot == row
    assert np.isnan(solve_factored(lu, np.ones(3))).all()


@pytest.mark.parametrize("n", [1, 2, 3, 9])
def test_corners_agree_with_a_dense_solve(n):
    c, d, e, b = np.random.default_rng(n).uniform(-1, 1, (4, n))
    matrix = dense_tridiagonal(c[1:], d + 4, e[1:])
    matrix[0, -1] += 0.7
    matrix[-1, 0] += 0.7
    assert solve_cyclic(c[1:], d + 4, e[1:], 0.7, b) == pytest.approx(np.linalg.solve(matrix, b))
