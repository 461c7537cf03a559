"""Exercises of the kinds that textbooks set, typed as they are printed."""

import math
import re

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline, CubicSpline

import explorer
from explorer.lessons import lesson_named
from explorer.model.marks import Handles
from explorer.model.panels import Prose
from explorer.model.result import whole_scene
from tests.calling import values

BOTH = pytest.mark.parametrize("lesson", ["polynomial", "divided-differences"])


def written(lesson, **parameters):
    """Its equations, without spaces and line breaks."""
    scene = whole_scene(lesson_named(lesson)(written=True, **parameters))
    text = next(panel.text for panel in scene.panels if isinstance(panel, Prose))
    text = text.replace("$$$${}", "").replace(" ", "").replace(r"\text{−}", "-")
    return re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", text).strip("$").split("$$$$")


@BOTH
@pytest.mark.parametrize(
    ("f", "true", "nodes", "x", "at", "derivative"),
    [
        ("ln x", np.log, "1, 2, 4", [1, 2, 4], 3, 2),
        ("e^(2x)", lambda x: np.exp(2 * x), "0.6 0 0.3", [0.6, 0, 0.3], 1, 8 * math.e**2),
        ("sin x", np.sin, "0, pi/6, pi/2, pi", np.pi * np.array([0, 1 / 6, 1 / 2, 1]), 1, 1),
        ("e^x", np.exp, "chebyshev(3, 0, 2)", 1 + np.sqrt(0.75) * np.arange(-1, 2), 2, math.e**2),
    ],
)
def test_a_function_at_nodes(lesson, f, true, nodes, x, at, derivative):
    x, n = np.array(x, float), len(x)
    found, p = explorer.compute(lesson, f=f, nodes=nodes, at=at), np.polyval(np.polyfit(x, true(x), n - 1), at)
    places = np.linspace(min(*x, at), max(*x, at), 20001)[:, None]
    expected = {
        "true_error": abs(true(at) - p),
        "bound": derivative * abs(np.prod(at - x)) / math.factorial(n),
        "interval_bound": derivative * np.abs(places - x).prod(axis=1).max() / math.factorial(n),
    }
    assert found["values"]["value"] == pytest.approx(p)
    assert {name: found["values"][name] for name in expected} == pytest.approx(expected)
    assert {found["certainty"][name] for name in expected} == {"proven"}


def test_the_bound_for_given_nodes_on_an_interval():
    assert values("runge", f="1/x", a=2, b=4, nodes="2, 2.75, 4")["node_bound"] == pytest.approx(9 / 256)


def test_a_rational_function_stays_exact():
    assert values("divided-differences", f="1/x", nodes="2, 2.75, 4", at=3, scheme="neville")["value"] == "29/88"


@BOTH
def test_a_kink_has_no_bound_and_a_pole_no_error(lesson):
    found = explorer.compute(lesson, f="|x|", nodes="-1 1", at=0.5)
    assert (found["values"]["true_error"], found["values"]["bound"]) == (0.5, None)
    assert "does not exist at x = 0" in found["notices"][-1]["text"]
    assert values(lesson, f="1/x", nodes="-1 1", at=0)["true_error"] is None
    with pytest.raises(explorer.InputError, match="at the node 0"):
        values(lesson, f="ln x", nodes="0 1")


@pytest.mark.parametrize("name", ["polynomial", "divided-differences", "hermite", "spline"])
def test_function_and_nodes_go_in_in_either_order(name):
    start = lesson_named(name)()
    lessons = [start.replace(nodes="1 2 4").replace(f="ln x"), start.replace(f="ln(x+3)").replace(nodes="1 2 4")]
    assert lessons[0].points.array[:, 1] == pytest.approx(np.log([1, 2, 4]))
    assert lessons[1].points.array[:, 1] == pytest.approx(np.log([4, 5, 7]))
    assert type(start)(**lessons[0].stored()) == lessons[0]
    plain = lessons[0].replace(points=start.points)
    assert (plain.f, plain.nodes) == (None, None)


@BOTH
def test_only_an_example_gives_up_its_nodes_for_a_formula(lesson):
    start = lesson_named(lesson)()
    assert start.replace(f="ln x").nodes.array.min() > 0
    with pytest.raises(explorer.InputError, match="change the nodes"):
        start.replace(points="0 1; 7 2").replace(f="ln x")


@BOTH
def test_a_node_slides_along_the_function(lesson):
    start = lesson_named(lesson)(f="1/x", nodes="1 2 4", at=3)
    marks = [mark for panel in start.scene().panels for mark in getattr(panel, "marks", ())]
    handles = next(mark for mark in marks if isinstance(mark, Handles) and mark.name == "point")
    assert start.replace(**handles.move(2, 2.5, 9)).points.exact[:, 1].tolist() == pytest.approx([1, 0.5, 0.4])
    assert start.replace(**handles.move(2, 0, 9)) == start


def test_lagranges_form_is_written_in_fractions():
    assert written("polynomial", f="1/x", nodes="2, 2.75, 4", at=3, basis="lagrange")[:3] == [
        "p(x)=1/2L_{1}(x)+4/11L_{2}(x)+1/4L_{3}(x)",
        "p(x)=1/22x^{2}-35/88x+49/44",
        r"L_{1}(x)=\frac{(x-2.75)(x-4)}{(2-2.75)(2-4)}=2/3x^{2}-9/2x+22/3",
    ]


def test_what_is_rounded_is_not_written_as_equal():
    assert written("divided-differences", f="ln x", nodes="1 2") == [
        r"p(x)\approx0.69314718(x-1)",
        r"p(x)\approx0.69314718x-0.69314718",
    ]
    assert written("divided-differences", points="0 0; 3 1", arithmetic=3)[0] == r"p(x)\approx0.333x"


def test_hermites_polynomial_is_written_with_powers():
    assert written("hermite", points="-1 -1 5 -20; 0 0") == [  # x⁵ and its derivatives
        "H(x)=-1+5(x+1)-10(x+1)^{2}+6(x+1)^{3}",
        "H(x)=6x^{3}+8x^{2}+3x",
    ]


def test_hermite_from_a_function_and_nodes():
    found, true = (
        values("hermite", f="ln x", nodes="1, 2", at=1.5),
        CubicHermiteSpline([1, 2], np.log([1, 2]), [1, 0.5]),
    )
    assert (found["value"], found["true_error"]) == pytest.approx(true(1.5) - np.array([0, math.log(1.5)]))
    assert found["bound_at"] == pytest.approx(6 / 16 / 24)


def test_a_clamped_spline_of_a_function_at_uneven_nodes():
    x = np.array([0, 0.25, 1, 3])
    true = CubicSpline(x, np.exp(-x), bc_type=((1, -1), (1, -math.exp(-3))))
    found = explorer.compute("spline", f="e^(-x)", nodes="0, 1/4, 1, 3", boundary="clamped", at=0.6)
    read = [found["values"][name] for name in ("value", "slope", "second_derivative", "integral")]
    assert read == pytest.approx(np.array([true(0.6), true(0.6, 1), true(0.6, 2), true.integrate(0, 3)]))
    assert np.array(found["tables"]["pieces"]["rows"])[:, 3:] == pytest.approx(true.c[::-1].T)


@pytest.mark.parametrize(
    ("lesson", "points"),
    [
        ("spline", "[1 5; 2 7; 4 6]"),
        ("polynomial", "[1 5; 2 7; 4 6]"),
        ("divided-differences", "[1 5; 2 7; 4 6]"),
        ("hermite", "[1 5 0; 2 7; 4 6 1 1]"),
    ],
)
def test_a_formula_says_that_it_replaces_the_users_points(lesson, points):
    def is_told(shown):
        return any("place of your 3 points" in notice.text for notice in shown.estimate().notices)

    example = lesson_named(lesson)()
    sampled = example.replace(points=points).replace(f="x^2")
    assert is_told(sampled)
    assert not is_told(sampled.replace(f="x^3")) and not is_told(example.replace(f="x^2"))


def test_a_switch_to_double_is_told():
    points = [[k, k % 3] for k in range(41)]
    assert "switched to double" in str(explorer.compute("divided-differences", points=points)["notices"])
    assert "switched" not in str(explorer.compute("divided-differences", points=points, arithmetic="double")["notices"])
