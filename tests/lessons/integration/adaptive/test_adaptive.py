import math

import numpy as np
import pytest
from scipy.integrate import simpson

from explorer.lessons.integration.adaptive.lesson import Adaptive
from explorer.lessons.integration.adaptive.study import history_of
from explorer.model.marks import Polygons, Segments
from explorer.numerics.formula import Formula
from explorer.numerics.integration.adaptive import MOST_EVALUATIONS, adaptive_simpson
from tests.copied_code import run_copied


def values(**given):
    return {value.name: value.value for value in Adaptive(**given).finished().values}


@pytest.mark.parametrize("tol", [1e-5, 1e-8, 1e-11])
def test_the_tolerance_is_met_and_the_estimate_is_near(tol):
    found = values(tol=tol)
    error = abs(found["value"] - (math.asinh(140) + math.asinh(60)) / 200 - 0.25)
    assert error < tol
    assert found["status"] == "converged"
    found = values(f="e^x", tol=tol)
    assert found["estimate"] == pytest.approx(abs(found["value"] - math.e + 1), rel=0.02)


def test_each_node_is_evaluated_once_and_counted():
    asked = []
    run = adaptive_simpson(lambda x: asked.append(x) or math.sqrt(x), 0, 1, 1e-7)
    assert run.evaluations == len(asked) == len(set(asked))
    assert run.value == pytest.approx(2 / 3, abs=1e-7)


def test_being_fooled_is_reported():
    found = values(f="sin(4*pi*x)^2")
    assert (found["value"], found["reference"]) == pytest.approx((0, 0.5))
    assert "fooled" in Adaptive(f="sin(4*pi*x)^2").evaluate().notices[0].text


def test_a_jump_stops_the_halving():
    found = values(f="floor(x + 0.7)")
    assert (found["status"], found["value"]) == ("too deep", pytest.approx(0.7, abs=1e-11))


def test_the_cost_is_limited():
    run = adaptive_simpson(lambda x: math.sin(1e7 * x * x), 0, 1, 1e-12)
    assert run.status == "too costly"
    assert run.evaluations <= MOST_EVALUATIONS


def test_an_infinite_node_is_named():
    assert "node $x$ = 0" in Adaptive(f="1/sqrt(x)").evaluate().notices[0].text
    assert math.isnan(values(f="1/sqrt(x)")["value"])


def test_steps_do_not_change_the_result():
    assert values(step=0) == values()
    assert "[0, 1]" in Adaptive(step=0).evaluate().sentence


def test_the_first_step_shows_the_sum_of_the_first_panel():
    shown = {value.name: value.value for value in Adaptive(f="e^(5x)", step=0).evaluate().values}
    assert shown["value"] == pytest.approx(simpson(np.exp(5 * np.linspace(0, 1, 5)), dx=0.25))
    assert shown["evaluations"] == 5


@pytest.mark.parametrize("tol", [1e-4, 1e-5, 1e-6, 1e-7, 1e-8])
def test_on_the_first_example_adapting_pays(tol):
    found = values(tol=tol)
    x = np.linspace(0, 1, found["evaluations"])
    equal = simpson((1 + 40000 * (x - 0.3) ** 2) ** -0.5 + x / 2, x=x)
    assert abs(equal - found["reference"]) > 10 * abs(found["error"])


def test_the_rival_is_composite_simpson_at_each_cost():
    costs, found = history_of(Formula("sin(1/x)"), 0.05, 1.0, 1e-6).equal_panels
    nodes = [np.linspace(0.05, 1, cost) for cost in costs]
    assert found == pytest.approx([simpson(np.sin(1 / x), x=x) for x in nodes], rel=1e-12)
    assert costs[-1] == values(f="sin(1/x)", a=0.05, tol=1e-6)["evaluations"]


def test_the_total_error_falls_sixteenfold_with_each_level_for_a_quartic():
    estimates, errors, *_ = history_of(Formula("x^4"), 0.0, 1.0, 1e-5).progress
    by_hand = np.array([1, 1 / 16, 1 / 32 + 1 / 512, 1 / 256]) / 1920
    assert estimates == pytest.approx(by_hand)
    assert errors == pytest.approx(by_hand)


@pytest.mark.parametrize("step", [0, 3, 9])
def test_the_panels_are_drawn_under_their_parabolas_with_a_wall_at_each_end(step):
    lesson = Adaptive(step=step)
    marks, history = lesson.evaluate().panels[0].marks, history_of(*lesson.problem, 1e-5)
    shown = history.on_show(step)
    area = sum(np.trapezoid(mark.y, mark.x) for mark in marks if isinstance(mark, Polygons))
    assert area == pytest.approx(sum(simpson(history.y[i], x=history.x[i]) for i in shown), rel=1e-3)
    walls = {x for mark in marks if isinstance(mark, Segments) for x in mark.x0[mark.x0 == mark.x1]}
    assert walls == set(history.x[shown][:, [0, 4]].ravel())


def test_the_copied_code_meets_the_tolerance():
    copied = run_copied(Adaptive(f="1/x", a=1, b=7, tol=1e-9))
    assert copied["value"] == pytest.approx(math.log(7), abs=1e-9)
    assert "converged" in copied["printed"]
