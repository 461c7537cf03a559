import math

import numpy as np
import pytest

from explorer.lessons.interpolation.runge.lesson import Runge
from explorer.model.marks import Graph, Handles
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

VIEWS = list(Runge.view.options)


def values(**given):
    return {value.name: value.value for value in Runge(**given).evaluate().values}


def handles(lesson, name):
    marks = (mark for panel in lesson.evaluate().panels for mark in panel.marks)
    return next(mark for mark in marks if isinstance(mark, Handles) and mark.name == name)


@pytest.mark.parametrize("nodes", ["equidistant", "chebyshev"])
def test_example_2_10(worked, nodes):
    errors = [values(n=n, nodes=nodes)["max_error"] for n in (5, 11, 21)]
    assert errors == pytest.approx(worked["2.10"]["outputs"][f"max_error_{nodes}"], rel=1e-10)


@pytest.mark.parametrize(("k", "n"), [(0, 20), (1, 30)])
def test_examples_2_8_and_2_9(worked, k, n):
    found = values(f="sin(3x)", a=0, b="pi", n=n, view="bounds")
    outputs = worked["2.9"]["outputs"]
    assert found["crude_bound"] == pytest.approx(worked["2.8"]["outputs"]["bound"][k], rel=1e-10, abs=0)
    assert found["equidistant_bound"] == pytest.approx(outputs["bound"][k], rel=1e-10, abs=0)
    assert found["chebyshev_bound"] == pytest.approx(2 * (3 * math.pi / 4) ** n / math.factorial(n), rel=1e-10, abs=0)
    assert found.get("exact_error", found["max_error"]) == pytest.approx(outputs["true_max_error"][k], rel=1e-3, abs=0)


def test_many_nodes_on_a_long_interval():
    found = values(f="sin(x/100)", a=0, b=1000, n=151, nodes="chebyshev", at=123)
    assert found["value"] == pytest.approx(math.sin(1.23), rel=1e-13)


def test_typed_nodes_bring_their_own_interval():
    lesson = Runge(f="x", nodes=list(range(25)))
    assert (lesson.a, lesson.b, lesson.n) == (0, 24, 25)
    assert values(f="x", nodes=list(range(25)), at=11.5)["value"] == pytest.approx(11.5, rel=1e-15)


def test_rounding_is_told_from_runges_phenomenon():
    (notice,) = Runge(f="e^x", a=-1, b=1, n=81).evaluate().notices
    assert "rounding" in notice.text and "Not Runge" in notice.text
    assert values(n=81)["cause"] == "interpolation"
    (notice,) = Runge(n=201).evaluate().notices
    assert "exact arithmetic too" in notice.text


@pytest.mark.parametrize("n", [41, 101, 201, 500])
def test_the_polynomial_follows_f_in_the_middle_and_stays_finite(n):
    picture = Runge(n=n).evaluate().panels[0]
    p = next(mark.f for mark in picture.marks if isinstance(mark, Graph) and mark.label == "$p$")
    x = np.linspace(-1, 1, 333)
    assert p(x) == pytest.approx(1 / (1 + x**2), abs=1e-4)
    assert np.isfinite(p(5 * x)).all()
    assert np.ptp(picture.y.within) < 4


def test_gestures_turn_the_nodes_into_a_list():
    lesson = Runge(n=3)
    node = handles(lesson, "node")
    assert lesson.replace(**node.move(1, 2.5, 9)).x.tolist() == [-5, 2.5, 5]
    assert lesson.replace(**node.move(0, -7, 9)).x.tolist() == [-5, 0, 5]
    assert lesson.replace(**node.remove(1)).n == 2
    assert lesson.replace(**lesson.evaluate().panels[0].add(1, 9)).x.tolist() == [-5, 0, 1, 5]
    with pytest.raises(InputError, match="x = 5 is repeated"):
        lesson.replace(**node.move(1, 6, 0))


def test_dragging_n_keeps_the_spacing_of_ones_own_nodes():
    lesson = Runge(nodes=[4, -4, 2])
    assert lesson.replace(**handles(lesson, "n").move(0, 5.2, 1)).x.tolist() == [-4, -1, 2, 3, 4]


@pytest.mark.parametrize("f", ["1/x", "tan(x)", "ln(x)"])
def test_a_pole_makes_the_error_infinite(f):
    assert values(f=f)["max_error"] == math.inf


def test_a_kink_has_no_bound():
    assert values(f="|x - 0.123|", view="bounds")["chebyshev_bound"] == math.inf


@pytest.mark.parametrize(
    "given",
    [
        {"n": 1},
        {"f": "0"},
        {"f": "x^x"},
        {"f": "1e300 x^2"},
        {"f": "1e-320 x"},
        {"f": "e^(1000x)"},
        {"f": "sqrt(-1-x^2)"},
        {"f": "sqrt(-x^2)"},
        {"a": -1e300, "b": 1e300, "at": 1e-300},
        {"a": 0, "b": 1e-300, "at": 1e300},
        {"nodes": [0, 5e-324, 1e300], "a": 0, "b": 1},
        {"nodes": [9]},
    ],
    ids=str,
)
def test_every_view_survives_extremes(given):
    for view in VIEWS:
        scene = Runge(view=view, **given).evaluate()
        assert {"value", "max_error", "lebesgue"} <= {value.name for value in scene.values}
        assert "undefined" not in scene.sentence


@pytest.mark.parametrize(("f", "is_smooth"), [("|x|", False), ("1/(x-0.3)", False), ("e^x", True), ("1/(1+x^2)", True)])
def test_the_error_formula_has_a_derivative_only_where_f_does(f, is_smooth):
    assert ("f^{(n)}" in Runge(f=f, a=-1, b=1).evaluate().formula) == is_smooth


def test_own_nodes_outside_a_shrunk_interval_are_pointed_out():
    """By hand, p = x, and x³ − x reaches 3/8 in size on [0, 1/2], but more beyond it."""
    lesson = Runge(f="x^3", a=-1, b=1, nodes=[-1, 0, 1])
    scene = lesson.replace(a=0, b=0.5).evaluate()
    assert scene.values[0].value == pytest.approx(3 / 8)
    assert "only from 0 to 0.5" in scene.notices[0].text and not lesson.evaluate().notices


def test_the_copied_code_finds_the_least_error_of_a_monic_quartic():
    lesson = Runge(f="x^4", a=-1, b=1, n=4, nodes="chebyshev")
    assert run_copied(lesson)["worst"].height == pytest.approx(1 / 8)


def test_a_frame_leaves_the_sweep_of_a_new_function_for_later_but_not_that_of_new_nodes():
    lesson = Runge(f="1/(1+c x^2), c=1.37")
    frame = lesson.estimate()
    assert not frame.is_whole
    frame.with_later_panels(build=True)
    assert lesson.replace(nodes=[-5, 0.3, 5]).estimate().is_whole
