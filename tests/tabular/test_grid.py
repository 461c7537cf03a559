import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.errors import InputError
from explorer.tabular import read_grid
from explorer.tabular.grid import Grid

LONG = "0.12345678901234567890123"


def test_typed_values_stay_exact():
    grid = Grid([["0.1", "1/3"], [LONG, 2**53 + 1], [0.1, Decimal("1e-30")]])
    tenth = Fraction(1, 10)
    assert grid.exact.tolist() == [[tenth, Fraction(1, 3)], [Fraction(LONG), 2**53 + 1], [tenth, Fraction(1, 10**30)]]
    assert grid.array.tolist() == [[0.1, 1 / 3], [float(LONG), 2.0**53], [0.1, 1e-30]]
    assert grid.is_rational


def test_pi_is_not_rational():
    grid = Grid(["pi/2", 1])
    assert not grid.is_rational
    assert grid.array[0] == math.pi / 2


def test_equality_is_of_exact_values_and_names():
    assert Grid(["0.50", "-0"], notices=["left out"]) == Grid([Fraction(1, 2), 0])
    assert hash(Grid([-0.0, "1/2"])) == hash(Grid([0, 0.5]))
    assert Grid(["1/3"]) != Grid([1 / 3])
    assert Grid([1], ["a"]) != Grid([1], ["b"])
    assert Grid([1, 2]) != Grid([[1, 2]])


def test_a_grid_cannot_be_changed_from_outside():
    source = np.ones((2, 2))
    grid = Grid(source)
    source[0, 0] = grid.rounded(DOUBLE)[0, 1] = 5
    assert grid.array.tolist() == [[1, 1], [1, 1]]
    for view in (grid.array, grid.exact):
        with pytest.raises(ValueError, match="read-only"):
            view[0, 0] = 2


def test_edits_keep_the_names_and_the_other_exact_values():
    grid, names = Grid([["1/3", 2], [3, LONG]], "ab", ["left out"]), "ab"
    assert grid.with_entry((0, 1), "1/7") == Grid([["1/3", "1/7"], [3, LONG]], names)
    assert grid.with_row(0, [5, 6]) == Grid([[5, 6], [3, LONG]], names)
    assert grid.inserted(1, [0, "2/3"]) == Grid([["1/3", 2], [0, "2/3"], [3, LONG]], names)
    assert grid.without_row(0) == Grid([[3, LONG]], names)
    assert grid.take([1, 0]) == Grid([[3, LONG], ["1/3", 2]], names)
    assert grid.column(1) == Grid([2, LONG], ["b"])
    assert grid.flattened() == Grid(["1/3", 2, 3, LONG])
    assert grid.entry(0, 0).exact == Fraction(1, 3)
    assert (grid.without_row(0).notices, grid.flattened().notices) == ((), ("left out",))
    with pytest.raises(InputError, match="2 entries, not 3"):
        grid.with_row(0, [1, 2, 3])


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([[1, 2], [3]], "Row 2 has 1 entry"),
        ([[1, None]], "Row 1, entry 2.*empty"),
        ([1, math.nan], "Entry 2"),
        (np.array([1, np.inf]), "Entry 2"),
        (np.array([1j]), "complex"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
        (["1e999"], "Entry 1"),
        (5, "list of numbers"),
    ],
)
def test_bad_values_are_named(values, cause):
    with pytest.raises(InputError, match=cause):
        Grid(values)


ENTRIES = st.one_of(
    st.floats(allow_nan=False, allow_infinity=False),
    st.integers(-(10**30), 10**30),
    st.fractions(-1000, 1000, max_denominator=1000),
    st.sampled_from([LONG, "pi", "1 + pi", "-sqrt(2)/2", "(1+pi)/2", "0,5"]),
)


@given(st.integers(1, 3).flatmap(lambda n: st.lists(st.lists(ENTRIES, min_size=n, max_size=n), min_size=1, max_size=3)))
def test_text_and_data_read_back_the_same(rows):
    grid = Grid(rows)
    assert read_grid(grid.text()) == grid
    assert Grid(json.loads(json.dumps(grid.data()))) == grid


def test_a_typed_fraction_stays_one():
    grid = read_grid("[1 1/2; 0.25 3/4]")
    assert (grid.text(), grid.entry(0, 1).text, grid.has_fractions) == ("[1 1/2; 0.25 3/4]", "1/2", True)
    assert grid == Grid([[1, 0.5], [0.25, 0.75]])
    assert not Grid([0.5]).has_fractions
