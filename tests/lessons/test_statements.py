import pytest

from explorer.lessons import statements
from explorer.model.markup import plain
from explorer.numerics.formula import Formula
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid


@pytest.mark.parametrize(
    "typed, stated",
    [
        ("t^2 - a where a = 2.50", "f(t) = t² − a on [−1/3, π/2], where a = 2.50"),
        ("x^2 if x < 0 else x", "f(x) = {x² if x < 0; x otherwise} on [−1/3, π/2]"),
    ],
)
def test_a_function_is_stated_as_it_was_typed(typed, stated):
    assert plain(statements.function(Formula(typed), on=(Number("-1/3"), Number("pi/2")))) == stated


def test_small_data_are_listed_and_large_data_described():
    assert plain(statements.matrix(Grid([["1/3", "0.1"], ["pi", -2]]))) == "A = [1/3, 0.1; π, −2]"
    assert plain(statements.matrix(Grid([[1] * 9] * 8))) == "A: 8×9 matrix"
    assert statements.points(Grid([["1/3", 0.5], [2, 3]])) == "points (1/3, 0.5), (2, 3)"
    assert statements.points(Grid([[k, k] for k in range(50)])) == "50 points in [0, 49]"
