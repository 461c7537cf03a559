import numpy as np
import pytest

from explorer.numerics.arithmetic import EXACT, arithmetic_named, to_floats
from explorer.numerics.interpolation.divided_differences import divided_differences, doubled_differences
from explorer.numerics.interpolation.horner import horner, newton_to_monomial

X, F = [0, 1, -1, 2, -2], [-5, -3, -15, 39, -9]


@pytest.mark.parametrize("name", ["exact", "double", "single", "half", "3"])
def test_example_2_6_in_every_arithmetic(name):
    arithmetic = arithmetic_named(name)
    x, at = arithmetic.array(X), arithmetic.number(3)
    table = divided_differences(x, arithmetic.array(F))
    assert [table.row(i) for i in range(5)] == [[-5], [-3, 2], [-15, 6, -4], [39, 18, 12, 8], [-9, 12, 6, 2, 3]]
    assert (table.flops, table.is_finite) == (30, True)
    monomial = newton_to_monomial(table.coefficients, x)
    assert list(monomial) == [-5, 4, -7, 2, 3]
    assert horner(monomial, at).brackets == (3, 11, 26, 82, 241)
    value = horner(table.coefficients, at, x).value
    assert (value, type(value)) == (241, type(at))


def test_horner_takes_an_array_even_for_a_constant():
    assert horner(np.array([2.0]), np.zeros(3)).value.tolist() == [2, 2, 2]


def test_nodes_that_round_together_are_a_status():
    short = arithmetic_named(2)
    assert not divided_differences(short.array([1, 1.01, 2]), short.array([1, 2, 3])).is_finite


def test_doubled_nodes_recover_a_quintic():
    x = EXACT.array([2, -1, 0])
    table = doubled_differences(x, x**5 - x, 5 * x**4 - 1)
    assert to_floats(newton_to_monomial(table.coefficients, table.nodes)).tolist() == [0, -1, 0, 0, 0, 1]
