"""A frame leaves the sweep of a side panel for later, and never its main panel."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from explorer.lessons import lesson_named
from explorer.model.panels import Later, Plot
from explorer.numerics.formula import Formula
from explorer.numerics.integration.infinite import carried
from explorer.numerics.interpolation.spline import Spline
from explorer.numerics.number import read_number


@pytest.mark.parametrize(
    ("lesson_id", "changes"),
    [
        ("rules", {"f": "1/(2.71 + x^2)", "view": "growth"}),
        ("gauss", {"f": "1/(2.72 + x^2)", "view": "integral"}),
        ("cancellation", {"f": "1/273 - 1/274"}),
        ("cancellation", {"f": "x^2 - 2.75", "x": 1.6, "a": 1, "b": 2, "view": "graph"}),
    ],
)
def test_a_new_sweep_follows_later_and_is_then_known(lesson_id, changes):
    lesson = lesson_named(lesson_id)(**changes)
    main, *others = lesson.estimate().panels
    assert not isinstance(main, Later)
    assert sum(isinstance(panel, Later) for panel in others) == 1
    assert lesson.estimate().with_later_panels(build=True).is_whole
    assert lesson.evaluate().is_whole
    assert lesson.estimate().is_whole


def test_the_true_graph_of_an_expanded_power_is_that_of_the_power():
    graph = lesson_named("cancellation").preset("expanded is noise").estimate().panels[0]
    assert isinstance(graph, Plot)
    true = next(mark for mark in graph.marks if mark.label == "true")
    assert true.y.tolist() == [float((Fraction(repr(x)) - 1) ** 7) for x in true.x.tolist()]


def test_a_splines_four_derivatives_at_once_are_scipys():
    x, y, at = [0, 1, 2.5, 4, 7], [1, -2, 0.5, 3, 2], np.linspace(0, 7, 15)
    expected = [CubicSpline(x, y, bc_type="natural")(at, k) for k in range(4)]
    np.testing.assert_allclose(Spline(x, y).with_derivatives(at), expected, atol=1e-12)


def test_the_quick_call_for_one_x_takes_limits():
    endless = carried(Formula("1/(1 + x^2)"), read_number(0), read_number("inf", finite=False))
    with np.errstate(all="ignore"):
        assert Formula("sin(x)/x").at_double(0.0) == 1
        assert Formula("(x - 1)/sin(pi x)").at_double(1.0) == pytest.approx(-1 / np.pi)
        assert endless.at_double(1.0) == pytest.approx(endless(1 - 1e-9), abs=1e-6)
