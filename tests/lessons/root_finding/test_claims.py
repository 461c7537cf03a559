"""What chapter 6 proves, what it calls an estimate, and the verdicts that samples got wrong."""

import math
from fractions import Fraction

import mpmath
import pytest

from explorer import compute
from explorer.lessons.root_finding.basins.lesson import Basins
from explorer.lessons.root_finding.convergence.lesson import Convergence
from explorer.lessons.root_finding.roots.lesson import Roots
from explorer.numerics.formula import Formula
from explorer.numerics.proof import questions
from tests.calling import notices, values

BESIDE_THE_POLE = (math.sqrt(0.9**2 + 4 * 0.9 * 0.02) - 0.9) / 2


@pytest.mark.parametrize(("width", "least"), [("1e6", 0.2), ("1e12", 0.2069)])
def test_the_guaranteed_interval_ends_before_a_spike(width, least):
    found = compute("basins", f=f"x-1+0.5exp(-{width}(x-1.207)^2)", a=0, b=2, x0=1.1)
    assert least < found["values"]["radius"] < 0.207
    assert found["certainty"]["radius"] == "proven" and "guarantees" in found["sentence"]


def test_the_guaranteed_interval_ends_at_a_slight_kink_but_not_at_a_jump_of_the_curvature():
    assert values("basins", f="x + 1e-9(|x - 0.3| - 0.3)", x0=0.1)["radius"] == pytest.approx(0.3, rel=1e-4)
    # |f′(0)| = 1 and L = 2.
    assert values("basins", f="x + x|x|", x0=0.1)["radius"] == pytest.approx(0.25, rel=1e-4)


def test_a_radius_is_shown_rounded_down():
    # It is 1/√12 = 0.28868.
    assert next(value.words for value in Basins(x0=0.1).evaluate().values if value.name == "radius") == "0.288"


def test_a_root_beside_a_pole_is_listed_and_pointed_to():
    found = compute("basins", f="x^2/(0.02-x)-0.9", a=-8, b=8)
    assert found["values"]["roots"] == pytest.approx([-0.9 - BESIDE_THE_POLE, BESIDE_THE_POLE])
    assert found["certainty"]["roots"] == "proven"
    assert "0.0195743" in compute("roots", f="x^2/(0.02-x)-0.9", method="bisection", a=0, b=1)["sentence"]
    assert "no root between" in compute("roots", f="x^2 + 1", method="bisection")["sentence"]


@pytest.mark.parametrize(
    ("f", "b"),
    [
        ("x - 1.5 + 1e-14(x - 1.5)/|x - 1.5|", 3),
        ("(x - 1.518)^2 + 1e-30", 1),
        ("x - 2.82 + 1e-30(x - 2.82)/|x - 2.82|", 1),
    ],
)
def test_coming_to_rest_is_not_reaching_a_root(f, b):
    assert values("basins", f=f, b=b, x0=0.8)["root"] is None


def test_the_error_is_the_distance_to_the_nearest_root():
    found = compute("roots", f="cos(x)", x0=3.14, arithmetic="4")
    assert found["values"]["error"] == pytest.approx(abs(-623.6 + 198.5 * math.pi), rel=1e-9)
    assert found["certainty"]["error"] == "proven"
    assert "about 0.0061" in Roots(f="cos(x) + 0", x0=3.14, arithmetic="4").estimate().sentence


def test_an_error_in_the_fiftieth_digit_is_proven():
    found = compute("roots", f="x^2 - 2", x0=1, arithmetic="exact", tol="1e-20")
    top, bottom = map(int, found["values"]["root"].split("/"))
    with mpmath.workdps(150):
        error = float(abs(mpmath.mpf(top) / bottom - mpmath.sqrt(2)))
    assert (found["values"]["error"], found["certainty"]["error"]) == (pytest.approx(error, abs=0), "proven")
    assert "is exactly a root" in compute("roots", f="x - 1.3", arithmetic="exact")["sentence"]


def test_a_root_that_balls_cannot_prove_is_an_estimate():
    found = compute("roots", f="(x^2 - 2)^2 + 1e-90", x0=2)
    assert found["certainty"].get("error") != "proven" and "multiplicity" not in str(found["notices"])


@pytest.mark.parametrize(
    ("f", "x0", "maxit", "status"),
    [
        ("0.25x^2-x sin(x)-0.5cos(2x)+0.5", "10pi", 200, "max-iterations"),
        ("1/x - 1e-40", 1, 30, "max-iterations"),
        ("(1/x - 1e-20)^2", 1, 30, "max-iterations"),
        ("e^x - 2", -20, 200, "undefined"),
    ],
)
def test_wandering_a_long_march_and_one_overflow_are_not_divergence(f, x0, maxit, status):
    assert values("roots", f=f, x0=x0, maxit=maxit)["status"] == status


def test_a_long_march_in_the_basins_does_not_run_away():
    assert "run away" not in compute("basins", f="1/x - 1e-60", a=1, b=2, x0=1.5)["sentence"]


def test_only_a_multiple_root_is_blamed_for_slow_progress():
    assert "multiplicity 3" in notices("roots", f="(x - 1.1)^3")
    assert "multipl" not in notices("roots", f="(x - 1)(x - 1 - 1e-13)", tol=1e-6)
    assert "At a double" not in compute("convergence", f="(x - 1)(x - 1 - 1e-30)")["sentence"]


def test_the_constants_of_the_bounds_hold_over_a_spike():
    # From 1.5 the ball round 1 holds the spike, which makes L about 2·10¹⁰.
    found = compute("convergence", f="x^2-1+0.01exp(-1e12(x-1.2071)^2)", x0=1.5, view="bounds", digits=20)
    assert found["values"]["radius"] == pytest.approx(1 / 12) and found["certainty"]["q"] == "proven"


def test_a_kink_at_the_root_is_named_as_the_reason_for_no_bound():
    assert "does not exist at x = 0" in compute("convergence", f="x + x^2 + 1e-9|x|", view="bounds")["sentence"]


def test_the_double_roots_of_a_square_are_proven():
    found = compute("roots", f="sin(x)^2")
    assert found["values"]["error"] == pytest.approx(abs(found["values"]["root"] - math.pi), rel=1e-4)
    assert found["certainty"]["error"] == "proven" and "multiplicity 2" in str(found["notices"])


@pytest.mark.parametrize(("f", "root"), [("floor(x)", 0.7), ("max(x, 0)", -0.7), ("atan(1e60(x^2 - 2))", math.sqrt(2))])
def test_a_level_stretch_of_roots_and_a_very_steep_root_are_roots(f, root):
    assert values("roots", f=f, method="bisection", a=-0.7, b=2.1)["root"] == pytest.approx(root)


def test_underflow_is_named_where_it_hides_a_change_of_sign():
    assert "true signs differ" in compute("roots", f="(x - 1) e^-x", method="bisection", a=0, b=900)["sentence"]


def test_roots_are_pointed_to_in_a_bracket_too_wide_for_a_full_proof():
    f = "(x + 1.648)(x + 0.58)^3 (x + 1.45)^2 (x + 1.6479)(x - 5) e^-x"
    assert "between them, at" in compute("roots", f=f, method="bisection", a=-843, b=600)["sentence"]


def test_a_drag_promises_nothing():
    assert "appears to hold" in Convergence(f="x^3 - 6.917", view="bounds").estimate().sentence
    assert "guarantee" not in Basins(f="x^3 - 1.0371x", x0=0.05).estimate().sentence


def test_a_measured_order_is_an_estimate():
    assert compute("convergence")["certainty"]["order_newton"] == "estimate"


def test_a_short_stretch_of_roots_is_not_counted_as_none():
    found = questions.roots(Formula("floor(x)"), Fraction(0.7) - Fraction(1, 10**18), 0.7)
    assert not found.is_complete
