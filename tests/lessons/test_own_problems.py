"""What several lessons show of awkward data."""

from fractions import Fraction

import numpy as np
import pytest

from explorer.lessons import lesson_named
from explorer.model.panels import Plot, Prose

NEARLY_ZERO = "[1 2 3; 2 4 6; 1e-9 0 1]"
CLOSE_NODES = "[0 1; 0.01 2; 2 0; 7 3]"


def scene(lesson, **parameters):
    return lesson_named(lesson)(**parameters).scene()


def test_a_dot_product_keeps_its_last_digit():
    assert scene("products", A=NEARLY_ZERO, B="[2; 0; 6]").panels[-1].items[0].endswith("= 6.000000002")
    assert scene("products", A="[1e-30 1]", B="[2; 6]").panels[-1].items[0].endswith("≈ 6")


def test_the_solution_as_printed_solves_the_system():
    sign, *items = scene("solvability", A=NEARLY_ZERO, b="[1 2 1.000000001]").panels[-1].items
    x = [Fraction(cell.text.replace("−", "-").replace("×10⁸", "e8")) for cell in items[0].entries]
    assert sign == "$x =$" and x[0] + 2 * x[1] + 3 * x[2] == 1 and x[0] / 10**9 + x[2] == Fraction("1.000000001")
    assert "approx" in scene("solvability", A="[pi 0 0; 0 1 0; 0 0 1]", b="[1 1 1]").panels[-1].items[0]


@pytest.mark.parametrize("lesson", ["circle", "fit", "composite", "spline"])
def test_points_are_stated_as_they_were_typed(lesson):
    assert "(1/3, 1)" in scene(lesson, points="[1/3 1; 1 2; 2 0; 3 1]").statement


def test_hermite_speaks_of_no_slopes_that_were_not_given():
    assert "no slope" in scene("hermite", points=CLOSE_NODES).panels[1].title


def test_a_race_too_short_for_an_order_says_so():
    panel = scene("convergence", f="2x - 1").panels[1]
    assert isinstance(panel, Prose) and "too soon" in panel.text


@pytest.mark.parametrize(
    "lesson, given",
    [("polynomial", {}), ("divided-differences", {}), ("hermite", {}), ("families", {"family": "polynomial"})],
)
def test_the_polynomial_through_close_nodes_is_in_view(lesson, given):
    heights = np.polyval(np.polyfit([0, 0.01, 2, 7], [1, 2, 0, 3], 3), np.linspace(0, 7))
    low, high = next(p for p in scene(lesson, points=CLOSE_NODES, **given).panels if isinstance(p, Plot)).y.range
    assert low < heights.min() and heights.max() < high < 1000


def test_the_spline_through_close_nodes_is_in_view():
    low, high = scene("spline", points=CLOSE_NODES).panels[0].y.range
    assert low < -35 and high > 35  # It leaves 0 with a slope of 100.


def test_the_rules_have_room_above_the_l_curve_of_a_singular_matrix():
    A = np.array([[1, 2, 3], [2, 4, 6], [1e-9, 0, 1]])
    low, high = np.log10(scene("regularization", A=NEARLY_ZERO).panels[0].y.range)
    top = np.log10(np.linalg.norm(np.linalg.pinv(A, 1e-12) @ A.sum(axis=1)))
    assert (top - low) / (high - low) < 0.92
