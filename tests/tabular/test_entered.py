import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.numerics.errors import InputError
from explorer.tabular import read_grid, read_points_text


@pytest.mark.parametrize("read", [read_grid, read_points_text])
@pytest.mark.parametrize(
    "text",
    [
        "[1 2.5; -3 4]",
        "[[1, 2.5], [-3, 4]]",
        "A = [1, 2.5;\n -3, 4];  % from MATLAB",
        "np.array([[1, 2.5],\n  [-3, 4]], dtype=float)",
        "[[ 1.   2.5]\n [-3.   4. ]]",
        "{{1, 5/2}, {−3, 4}}",
        "[1 -3; 2.5 4]'",
        "[1 2,5; -3 4]",
        "(1,2.5), (-3,4)",
        "(1; 2,5) (-3; 4)",
        "1 2.5; -3 4",
        "1 2.5;\n-3 4",
        "1 2.5\n-3 4",
        "1\t2.5\r\n-3\t4\r\n",
        "1\t2,5\n-3\t4",
        "1;2,5\n-3;4",
        "1, 2.5\n-3, 4",
        "1 5/2\n-3 2^2",
        "t (s)\th (m)\n1\t2.5\n-3\t4",
        "[s]\t[m]\n1\t2.5\n-3\t4",
        "| a | b |\n|---|---|\n| 1 | 2.5 |\n| -3 | 4 |",
    ],
)
def test_typed_and_pasted_forms(read, text):
    assert read(text).array.tolist() == [[1, 2.5], [-3, 4]]


def test_pasted_fractions_and_long_decimals_stay_exact():
    grid = read_grid("1/3\t0,1\n2\t0,12345678901234567890123")
    assert grid.exact.tolist() == [[Fraction(1, 3), Fraction(1, 10)], [2, Fraction("0.12345678901234567890123")]]


def test_a_constant_in_the_first_row_is_no_header():
    assert read_grid("pi 1\n2 3").array.tolist() == [[math.pi, 1], [2, 3]]


def test_spaces_part_entries_as_in_matlab():
    assert read_grid("[1 -2 3 - 1]").array.tolist() == [[1, -2, 2]]


@pytest.mark.parametrize("text", ["[0 1 2 3; 5 6 7 8]", "x\t0\t1\t2\t3\ny\t5\t6\t7\t8", "0\t1\t2\t3\n5\t6\t7\t8"])
def test_a_row_for_each_coordinate(text):
    points = read_points_text(text)
    assert points.array.tolist() == [[0, 5], [1, 6], [2, 7], [3, 8]]
    assert points.notices == ("Each column was read as a point.",)


def test_three_coordinates():
    assert read_points_text("(0,1,2), (3,4,5)", 3).array.tolist() == [[0, 1, 2], [3, 4, 5]]
    assert read_points_text("w y x\n1 2 3\n4 5 6", 3).names == ("x", "y", "w")


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_grid, "", "no numbers"),
        (read_grid, "[1 2; 3", r"closing \]"),
        (read_grid, "[1 2; 3]", "Row 2 has 1 entry"),
        (read_grid, "1\t2\t3\n4\t\t6", "Line 2 lacks a finite number in column 2"),
        (read_grid, "1 2 3\n4 5\n6 7 8", "Line 2 lacks"),
        (read_grid, "1\t2\nx\t4", "Line 2, column 1: “x” is text"),
        (read_grid, "a\tb\n3\t4%\n5\t6%", "Line 2, column “b”: “4%” is text"),
        (read_grid, "1 2\n3 4\n5 6 7\n", "Line 3 has 3 cells"),
        (read_points_text, "[2024-01-31 5]", "is a date"),
        (read_points_text, "[1 2 3]", "needs 2 numbers, not 3"),
    ],
)
def test_mistakes_are_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("form", ["[{}]", "{}"])
@pytest.mark.parametrize(("m", "n"), [(501, 501), (2, 501), (501, 500), (250_001, 1)])
def test_the_matrix_limit(form, m, n):
    with pytest.raises(InputError, match="500×500"):
        read_grid(form.format(("1 " * n + "\n") * m))


@pytest.mark.parametrize("point", ["1 2;", "(1,2),", "1\t2\n"])
def test_the_limit_on_points(point):
    with pytest.raises(InputError, match="200,000 points"):
        read_points_text(point * 200_001)


PIECES = [
    *"0123456789,,;;..\t\t  \n\n\n\r\"'-e/#%[]()|xy−²٣\0",
    "1,234",
    "NA",
    "pi",
    "sep=",
    "2024-01-31",
    "Total",
    "id",
]


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from(PIECES), min_size=4, max_size=40).map("".join))
def test_any_text_gives_a_grid_or_an_input_error(text):
    for read in (read_grid, read_points_text):
        try:
            grid = read(text)
        except InputError as error:
            assert len(str(error).splitlines()) == 1
        else:
            assert len(grid.shape) == 2
            assert grid.array.size
