from fractions import Fraction

import numpy as np
import pytest

from explorer.numerics.arithmetic import EXACT, to_floats
from explorer.numerics.least_squares.reference import (
    TooLong,
    normal_equations,
    polynomial_equations,
    refined_solution,
)


@pytest.mark.parametrize(("m", "n", "rank"), [(6, 3, 3), (6, 5, 2), (2, 5, 2), (3, 2, 0)])
def test_the_shortest_solution_is_the_pseudoinverses(m, n, rank):
    generator = np.random.default_rng(4)
    A, b = generator.integers(-9, 9, (m, rank)) @ generator.integers(-9, 9, (rank, n)), generator.integers(-9, 9, m)
    equations = normal_equations(EXACT.array(A) / 7, EXACT.array(b))
    x = np.linalg.pinv(A / 7) @ b
    assert len(equations.independent) == rank
    np.testing.assert_allclose(to_floats(equations.shortest), x, atol=1e-13)
    assert float(equations.residual_squared) == pytest.approx(np.sum((A / 7 @ x - b) ** 2), abs=1e-12)


def test_sums_of_powers_give_a_polynomial_back():
    x = np.array([Fraction(k, 3) for k in range(9)])
    equations = polynomial_equations(np.column_stack([x, x**3 / 7 - 2]), 4)
    assert list(equations.basic) == [-2, 0, 0, Fraction(1, 7), 0]
    assert equations.residual_squared == 0


def test_refinement_goes_beyond_a_double():
    A = np.array([[Fraction(1, i + j + 1) for j in range(5)] for i in range(9)])
    x = refined_solution(A, A @ np.arange(1, 6))
    assert abs(x - np.arange(1, 6)).max() < 1e-22


def test_endless_denominators_are_refused():
    x = np.array([Fraction(1, k) for k in range(1, 9000)])
    with pytest.raises(TooLong):
        polynomial_equations(np.column_stack([x, x]), 1)
