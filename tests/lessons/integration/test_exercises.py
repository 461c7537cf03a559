"""Integrals as books set them."""

import math

import numpy as np
import pytest
from scipy import integrate

from explorer import InputError, compute
from explorer.lessons.integration.adaptive.lesson import Adaptive
from explorer.lessons.integration.composite.lesson import Composite
from explorer.model.marks import Handles

POINTS = "(0,0), (0.5,1.2), (1,3.1), (1.5,4.9), (2,5)"


def column(found, table, title):
    data = found["tables"][table]
    return [row[data["columns"].index(title)] for row in data["rows"]]


@pytest.mark.parametrize(
    ("lesson", "given", "true"),
    [
        ("quadrature-error", {"f": "e^(-t) cos t dt", "a": 0, "b": "inf", "rule": "gauss", "cost": 97}, 0.5),
        ("adaptive", {"f": "1/(1+x^2)", "a": "-inf", "b": "∞", "tol": 1e-8}, math.pi),
        ("gauss", {"f": "e^x", "a": -math.inf, "b": 2, "n": 60}, math.e**2),
        ("rules", {"f": "1/x^4", "a": "-inf", "b": -2}, 1 / 24),
        ("composite", {"f": "e^x/(1+e^x)^2", "a": 0, "b": "inf", "rule": "simpson", "panels": 2000}, 0.5),
    ],
)
def test_an_infinite_end(lesson, given, true):
    found = compute(lesson, **given)
    assert found["values"]["reference"] == pytest.approx(true, rel=1e-14)
    assert found["certainty"]["reference"] == "proven"
    assert found["values"]["value"] == pytest.approx(true, rel=1e-7)
    assert "the rule works on g(" in found["notices"][0]["text"]


def test_the_books_change_of_variable():
    t = np.linspace(0, 1, 17)
    found = compute("composite", f="x^(-3/2) sin(1/x)", a=1, b="inf", rule="simpson", subintervals=16)
    assert found["values"]["value"] == pytest.approx(integrate.simpson(np.sqrt(t) * np.sinc(t / np.pi), x=t))


def test_a_place_is_named_in_its_own_variable():
    texts = [notice["text"] for notice in compute("composite", f="1/(x-3)^2", a=0, b="inf")["notices"]]
    assert "g has no finite value at the node t = 0.75" in texts[1]
    assert "diverges at x = 3" in texts[2]


def test_the_carried_interval_has_no_handles():
    assert not any(isinstance(mark, Handles) for mark in Adaptive(f="e^(-x)", b="inf").evaluate().panels[0].marks)


def test_a_weight_that_needs_ends_says_where_to_go():
    with pytest.raises(InputError, match="Laguerre"):
        compute("gauss", weight="chebyshev", b="inf")


def test_pieces():
    found = compute("quadrature-error", f="{x < 1: x^2, 2 - x}", a=0, b=2)
    assert found["values"]["reference"] == pytest.approx(5 / 6, rel=1e-14)


def test_a_quotient_of_huge_numbers():
    found = compute("gauss", f="e^x/(1+e^x)", a=0, b=1000)
    assert found["values"]["reference"] == pytest.approx(1000 - math.log(2), rel=1e-14)
    assert found["certainty"]["reference"] == "proven"


@pytest.mark.parametrize(
    ("given", "needed"),
    [
        ({"f": "e^x", "tol": 1e-6}, 2220),
        ({"f": "e^x", "tol": 1e-6, "rule": "simpson"}, 17),
        ({"f": "x^2", "b": 1, "tol": "1/600"}, 10),
        ({"f": "x^3", "tol": 1e-9, "rule": "simpson"}, 1),
    ],
)
def test_panels_for_a_tolerance(given, needed):
    found = compute("composite", **given)
    assert (found["values"]["panels_needed"], found["certainty"]["panels_needed"]) == (needed, "proven")


def test_no_panels_are_promised_without_a_bound():
    found = compute("composite", f="sqrt(x)", tol=1e-3)
    assert found["values"]["panels_needed"] is None
    assert "does not exist at x = 0" in found["notices"][0]["text"]


@pytest.mark.parametrize(("rule", "value"), [("trapezoid", 5.85), ("simpson", 89 / 15), ("midpoint", 6.1)])
def test_measured_points(rule, value):
    found = compute("composite", points=POINTS, rule=rule)
    assert (found["values"]["value"], found["notices"]) == (pytest.approx(value), [])


def test_unequal_spacing():
    x, y = [0, 0.3, 1, 1.2, 2.5], [1, 4, 2, 0, 3]
    points = list(zip(x, y, strict=True))[::-1]
    assert compute("composite", points=points)["values"]["value"] == pytest.approx(integrate.trapezoid(y, x))
    found = compute("composite", points=points, rule="simpson")
    assert found["values"]["value"] == pytest.approx(integrate.simpson(y, x=x))
    assert "spacing is unequal" in found["notices"][0]["text"]
    assert "halfway" in compute("composite", points=points, rule="midpoint")["sentence"]


def test_a_rule_that_does_not_fit_the_count():
    found = compute("composite", points=POINTS, rule="three-eighths")
    assert found["values"]["value"] is None
    assert "4, 7, 10, … points, and there are 5" in found["notices"][0]["text"]


@pytest.mark.parametrize("given", [{"subintervals": 4}, {"spacing": 0.5}, {"panels": 2}])
def test_simpson_as_books_count(given):
    found = compute("composite", f="e^x", rule="simpson", view="working", **given)
    assert found["values"]["value"] == pytest.approx(integrate.simpson(np.exp(np.arange(5) / 2), dx=0.5))
    assert "2 panels (4 subintervals)" in found["sentence"]
    assert column(found, "sum", "wᵢ")[:-1] == pytest.approx(np.array([1, 4, 2, 4, 1]) / 6)


@pytest.mark.parametrize("given", [{"subintervals": 3}, {"spacing": 0.3}, {"subintervals": 4, "panels": 4}])
def test_a_count_that_does_not_fit_is_refused(given):
    with pytest.raises(InputError):
        Composite(rule="simpson", **given)


def test_the_latest_count_wins_and_outlasts_the_rule():
    lesson = Composite(subintervals=6)
    assert [lesson.replace(rule=rule).panels for rule in ("simpson", "three-eighths")] == [3, 2]
    assert lesson.replace(panels=5).subintervals is None
    assert lesson.replace(spacing=0.25).replace(b=3).panels == 12
    assert Composite(**lesson.stored()) == lesson


def test_the_halving_table():
    found = compute("composite", f="x^2", a=0, b=1)
    assert column(found, "halving", "h")[:3] == [1, 0.5, 0.25]
    assert column(found, "halving", "Value")[:3] == [1 / 2, 3 / 8, 11 / 32]
    assert column(found, "halving", "Error")[:3] == pytest.approx([1 / 6, 1 / 24, 1 / 96])
    assert column(found, "halving", "Ratio")[1:3] == pytest.approx([4, 4])


def test_gauss_nodes_are_carried():
    rows = compute("gauss", f="x^3", a=1, b=5, n=2, view="working")["tables"]["sum"]["rows"]
    z = 1 / math.sqrt(3)
    assert rows[1][1:5] == pytest.approx([z, 1, 3 + 2 * z, 2])
    assert rows[2][-1] == pytest.approx(156)


def test_simpson_against_its_halves():
    row = compute("adaptive", f="x^4", a=0, b=2, tol=1)["tables"]["tests"]["rows"][0]
    assert row[2:6] == pytest.approx([20 / 3, 5 / 24, 149 / 24, 1 / 60])
