import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import explorer
from explorer.lessons.interpolation.spline_error.lesson import SplineError
from explorer.model.marks import Bead
from explorer.model.result import result
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.spline_error import error_bounds, smoothness, study
from tests.copied_code import run_copied


@pytest.mark.parametrize(
    ("given", "order"),
    [
        ({}, 4),
        ({"boundary": "natural"}, 2),
        ({"boundary": "natural", "f": "sin(pi x)"}, 4),
        ({"boundary": "not-a-knot"}, 4),
        ({"boundary": "periodic", "f": "sin(2 pi x)"}, 4),
        ({"boundary": "periodic", "f": "sin(pi x)"}, 1),
        ({"boundary": "monotone"}, 3),
        ({"boundary": "monotone", "f": "x^2"}, 2),
    ],
)
def test_measured_orders_are_those_of_the_theory(given, order):
    found, expected = result(SplineError(**given)), [order - k for k in range(4)]
    assert found["values"]["orders"] == pytest.approx(expected, abs=0.05)
    assert [row[3] for row in found["tables"]["orders"]["rows"]] == expected


def test_natural_ends_are_explained():
    found = result(SplineError(boundary="natural", n=200))
    assert found["values"]["errors"][2] == pytest.approx(math.e)
    assert found["values"]["expected_orders"] == [2, 1, 0, -1]
    assert "2.718" in found["sentence"]


def test_errors_agree_with_scipy():
    x, fine = np.linspace(0, 1, 9), np.linspace(0, 1, 80_001)
    spline = CubicSpline(x, np.exp(x), bc_type=((1, 1), (1, math.e)))
    true = [np.abs(spline(fine, k) - np.exp(fine)).max() for k in range(4)]
    assert result(SplineError())["values"]["errors"] == pytest.approx(true, rel=2e-4)


@pytest.mark.parametrize(("f", "boundary"), [("1/(1+25x^2)", "clamped"), ("sin(pi x)", "natural"), ("e^x", "linear")])
def test_the_bounds_hold(f, boundary):
    smooth = smoothness(Formula(f), -1, 1)
    found = study(Formula(f), -1, 1, boundary, smooth)
    bounds = error_bounds(boundary, smooth, found.h)
    assert (found.errors[:, : bounds.shape[1]] <= bounds).all()


@pytest.mark.parametrize(
    ("given", "words"),
    [({"f": "x^3"}, "only rounding"), ({"f": "tan(2x)"}, "pole"), ({"f": "sqrt(x)", "a": -1}, "no value")],
)
def test_no_order_is_made_up(given, words):
    found = result(SplineError(**given))
    assert found["values"]["orders"] == [None] * 4
    assert words in found["sentence"] + str(found["notices"])


def test_a_rough_function_has_its_own_order():
    found = result(SplineError.preset("A rough"))
    assert found["values"]["orders"][:3] == pytest.approx([2.5, 1.5, 0.5], abs=0.01)
    assert found["values"]["errors"][3] == "inf"


def test_the_bead_sets_the_width():
    bead = next(mark for mark in SplineError().scene().panels[2].marks if isinstance(mark, Bead))
    assert bead.move(np.interp(1 / 32, bead.x, bead.t)) == {"n": 33}


@pytest.mark.parametrize(("power", "theory"), [(3.5, [2, 1, 0, -1]), (2.5, [2, 1, 0, None])])
def test_natural_ends_are_blamed_where_they_cost_more_than_roughness(power, theory):
    lesson = SplineError(f=f"|x|^{power}", a=-1, boundary="natural")
    assert [row[3] for row in result(lesson)["tables"]["orders"]["rows"]] == theory
    sentence = lesson.scene().sentence
    assert "Natural ends" in sentence and f"= {power * (power - 1)}:" in sentence
    assert "promises nothing" in lesson.replace(boundary="clamped").scene().sentence


def test_rounding_is_drawn_only_where_the_error_comes_near_it():
    def is_drawn(lesson):
        return any("rounding" in getattr(mark, "text", "") for mark in lesson.scene().panels[2].marks)

    assert is_drawn(SplineError()) and not is_drawn(SplineError(boundary="linear"))


def test_an_unbounded_error_is_not_drawn_as_the_smallest():
    """The second derivative of √x is unbounded, and at 3 nodes S misses √x by less than 1."""
    marks = SplineError(f="sqrt(x)", boundary="natural", k="2").evaluate().panels[2].marks
    (bead,) = (mark for mark in marks if isinstance(mark, Bead))
    assert min(bead.y) >= 1 and not any("rounding" in getattr(mark, "text", "") for mark in marks)


@pytest.mark.parametrize(("n", "k", "counts"), [(7, 0, [4, 7, 13, 25, 49, 97]), (201, 2, [26, 51, 101, 201, 401, 801])])
def test_the_table_and_the_sentence_halve_the_h_on_show(n, k, counts):
    def error(count):
        x, fine = np.linspace(0, 3, count), np.linspace(0, 3, 48_001)
        return np.abs(CubicSpline(x, np.exp(x))(fine, k) - np.exp(fine)).max()

    found, true = result(SplineError(b=3, n=n, k=k, boundary="not-a-knot")), np.array([*map(error, counts)])
    sizes, widths, errors, ratios, _ = zip(*found["tables"]["halving"]["rows"], strict=True)
    assert list(sizes) == counts and widths == pytest.approx(3 / (np.array(counts) - 1))
    assert errors == pytest.approx(true, rel=1e-3) and ratios[1:] == pytest.approx(true[:-1] / true[1:], rel=1e-3)
    assert f"At h = {3 / (n - 1):g} " in found["sentence"]
    assert f" {error(n) / error(2 * n - 1):.3g}. " in found["sentence"]


def test_the_copied_code_finds_the_error_of_chords_on_a_parabola():
    found = run_copied(SplineError(f="x^2", a=0, b=2, n=5, boundary="linear"))
    assert (found["coarse"][0], found["fine"][0]) == pytest.approx((1 / 16, 1 / 64))


@pytest.mark.parametrize(
    ("kink", "a", "b", "n"), [(0.3, 0, 1, 11), (0.7, 0, 1, 11), (0.3, 0, 1, 21), (-0.1, -1, 2, 31)]
)
def test_straight_pieces_match_a_kink_on_a_node(kink, a, b, n):
    errors = explorer.compute("spline-error", f=f"|x-({kink})|", a=a, b=b, n=n, boundary="linear")["values"]["errors"]
    assert errors[:2] == pytest.approx([0, 0], abs=1e-12)
