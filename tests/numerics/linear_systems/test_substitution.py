from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import solve_triangular

from explorer.numerics.arithmetic import EXACT, HALF, arithmetic_named
from explorer.numerics.linear_systems.substitution import (
    backward_by_columns,
    backward_by_rows,
    forward_by_columns,
    forward_by_rows,
)

METHODS = [(forward_by_rows, True), (forward_by_columns, True), (backward_by_rows, False), (backward_by_columns, False)]


@pytest.mark.parametrize(("method", "lower"), METHODS)
@pytest.mark.parametrize("unit", [False, True])
@pytest.mark.parametrize("shape", [(7,), (7, 3)])
def test_agrees_with_lapack_and_reads_only_its_triangle(method, lower, unit, shape):
    rng = np.random.default_rng(1)
    T, b = rng.normal(size=(7, 7)) + 4 * np.eye(7), rng.normal(size=shape)
    result = method(T, b, unit=unit)
    assert result.x == pytest.approx(solve_triangular(T, b, lower=lower, unit_diagonal=unit))
    assert result.flops == (42 if unit else 49) * b.size // 7
    assert len(result.history) == (8 if b.ndim == 1 else 0)


def test_rows_touch_one_entry_a_step_and_columns_all_that_are_left():
    U, b = EXACT.array([[2, 1, 1], [0, 3, 2], [0, 0, 4]]), EXACT.array([7, 12, 12])
    assert np.array(backward_by_rows(U, b).history).tolist() == [[7, 12, 12], [7, 12, 3], [7, 2, 3], [1, 2, 3]]
    assert np.array(backward_by_columns(U, b).history).tolist() == [[7, 12, 12], [4, 6, 3], [2, 2, 3], [1, 2, 3]]


@pytest.mark.parametrize(("method", "lower"), METHODS)
def test_a_zero_on_the_diagonal_stops_it(method, lower):
    result = method(np.diag([1.0, 0, 1]), np.ones(3))
    assert (result.x, result.zero_at, result.order) == (None, 1, (0 if lower else 2,))


@pytest.mark.parametrize("method", [method for method, _ in METHODS])
@pytest.mark.parametrize(
    ("arithmetic", "third"), [(EXACT, Fraction(1, 3)), (arithmetic_named(2), Fraction("0.33")), (HALF, 1365 / 4096)]
)
def test_stays_in_its_arithmetic(method, arithmetic, third):
    assert list(method(arithmetic.array([[3, 0], [0, 3]]), arithmetic.array([1, 1])).x) == [third, third]
