"""Inverse quadratic interpolation, and the points that the class picks."""

import math
from fractions import Fraction

import pytest
from scipy.interpolate import barycentric_interpolate

import explorer
from explorer.lessons.root_finding.roots.lesson import Roots
from explorer.numerics.root_finding import find_root


def cubic(x):
    return x**3 - 2 * x - 5


def points(result):
    return [row[1] for row in result["tables"]["iterates"]["rows"]]


def test_each_point_is_the_inverse_interpolant_at_zero():
    x = find_root(cubic, "inverse-quadratic", x0=4, x1=3).iterates
    for k in range(2, 7):
        latest = x[max(k - 3, 0) : k]
        assert x[k] == pytest.approx(barycentric_interpolate([*map(cubic, latest)], latest, 0), rel=1e-12)


def test_equal_values_leave_no_parabola():
    result = explorer.compute("roots", "no parabola")
    assert (points(result), result["values"]["status"]) == ([-2, 1, -1], "zero-slope")


@pytest.mark.parametrize("picks", ["m s p 7/5", "midpoint, secant, parabola, 1.4", ["m", "s", "p", 1.4], "m;s;p;1,4"])
def test_the_candidates_by_hand(picks):
    result = explorer.compute("roots", f="x^2 - 2", a=0, b=2, picks=picks, arithmetic="exact")
    # x as a parabola in y through (2, 2), (−1, 1) and (−2/9, 4/3) is 2/30 − 4/21 + 54/35 at 0.
    assert [*map(Fraction, points(result))] == [1, Fraction(4, 3), Fraction(149, 105), Fraction(7, 5)]
    assert (result["values"]["root"], result["values"]["evaluations"]) == (None, 6)


def test_wasted_picks_cost_a_step_and_keep_the_bracket():
    rows = explorer.compute("roots", picks=[9, 4, 4, "m"])["tables"]["iterates"]["rows"]
    assert [row[1] for row in rows] == [9, 4, 4, 2]


def test_both_sides_are_counted_to_their_first_point_within_the_tolerance():
    given = {"f": "cos x = x", "a": 0, "b": 2, "tol": 1e-6}
    brent = find_root(lambda x: math.cos(x) - x, a=0, b=2, tol=1e-6).iterates
    par = next(k for k, x in enumerate(brent, 1) if abs(x - 0.7390851332) < 1e-6)
    result = explorer.compute("roots", **given, picks="1 0.739085 m")
    found = result["values"]
    assert (found["root"], found["iterations"], found["brent_iterations"], found["lead"]) == (0.739085, 2, par, par - 2)
    assert "1 unused pick" in result["notices"][0]["text"]


def test_a_pole_is_no_win():
    assert explorer.compute("roots", f="tan x", a=1, b=2, tol=0.01, picks="m " * 12)["values"]["status"] == "pole"


def test_a_bad_pick_is_named():
    with pytest.raises(explorer.InputError, match="pick 2"):
        Roots(picks="m tangent")


def test_clicks_and_buttons_pick(open_window):
    driver = open_window("roots", method="manual", zoom=False)
    driver.click(driver.at(3, 30))
    driver.click(driver.at(1.5, 0))
    assert [float(driver.lesson.picks[0]), driver.lesson.picks[1]] == [pytest.approx(3, abs=0.02), "midpoint"]
    earlier = driver.lesson.replace(step=1).evaluate()
    assert earlier.actions[2].changes == {"picks": (driver.lesson.picks[0], "parabola")}
