import math
from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.lessons.floating_point.cancellation.lesson import Cancellation
from explorer.model.marks import Handles
from explorer.model.panels import Later
from explorer.model.result import result
from tests.copied_code import run_copied


def preset(name):
    return result(Cancellation.preset(name))["values"]


def test_examples_1_6_and_1_7(worked):
    for name, case in zip(["an exact", "a rounded"], worked["1.6"]["outputs"]["cases"], strict=True):
        found = preset(name)
        assert (found["computed"], found["true"]) == (float(case["fl"]), float(Fraction(case["exact"])))
        assert (found["relative_error"], found["culprit"]) == (pytest.approx(case["rel_error_decimal"]), None)
    found, outputs = preset("Example 1.7"), worked["1.7"]["outputs"]
    assert (found["computed"], found["true"]) == (1, float(Fraction(outputs["exact"])))
    assert (found["relative_error"], found["correct_digits"]) == (pytest.approx(outputs["rel_error_decimal"]), 0)


@pytest.mark.parametrize(("name", "arithmetic"), [("the quadratic", "single"), ("in double", "double")])
def test_example_1_8(worked, name, arithmetic):
    found, outputs = preset(name), worked["1.8"]["outputs"]
    assert found["computed"] == outputs[arithmetic]["naive_x_plus"]
    assert found["rewritten"] == outputs[arithmetic]["reformulated_x_plus"]
    assert found["true"] == pytest.approx(outputs["x_plus"], rel=1e-15)
    assert found["culprit"].startswith("-x + sqrt")


def test_a_formula_alone_drops_the_old_rewriting():
    found = explorer.compute("cancellation", f="(e^x - 1)/x", x=1e-12, arithmetic="double")
    assert (found["values"]["rewritten"], found["notices"]) == (None, [])
    assert found["values"]["computed"] == (math.exp(1e-12) - 1) / 1e-12
    assert found["values"]["true"] == pytest.approx(math.expm1(1e-12) / 1e-12, rel=1e-15)
    assert "e^x − 1, cancels" in found["sentence"]


def test_a_false_rewriting_is_exposed():
    (notice,) = explorer.compute("cancellation", g="x^2/2")["notices"]
    assert "not the same function" in notice["text"]


def test_the_steps_reach_the_loss():
    assert Cancellation(step=2).scene().sentence.startswith("Here is the loss: 1 − cos(x)")


def test_the_axes_keep_still_in_a_drag():
    plot = Cancellation().scene().panels[-2]
    handle = next(mark for mark in plot.marks if isinstance(mark, Handles))
    moved = Cancellation(**handle.move(0, 2e-4, 1)).scene().panels[-2]
    assert (moved.x.range, moved.y.range) == (plot.x.range, plot.y.range)


@pytest.mark.parametrize("f", ["x", "3", "-x", "1/(x - x)", "sqrt(-1 - x^2) - 1", "9^9^9^9 - x", "e^(x^2) - e^(x^2)"])
@pytest.mark.usefixtures("short_sweeps")
def test_any_formula_has_every_step(f):
    lesson = Cancellation(f=f, g=f, x=-1e300, arithmetic="double")
    for step in range(lesson.evaluate().steps.last + 1):
        assert result(lesson.replace(step=step))["sentence"].endswith(".")


def test_the_rewriting_is_blamed_where_it_is_the_one_that_cancels():
    values = explorer.compute("cancellation", "Example 1.8: the", x=-100)["values"]
    assert values["culprit"].startswith("-x - sqrt") and values["computed"] == pytest.approx(2e5)


def test_only_rational_results_of_exact_arithmetic_are_fractions():
    assert explorer.compute("cancellation", f="1 - 1/x", x=3, arithmetic="exact")["values"]["computed"] == "2/3"
    computed = explorer.compute("cancellation", x=1, arithmetic="exact")["values"]["computed"]
    assert computed == pytest.approx(0.45969769413186023)


def test_a_drag_avoids_the_round_numbers_that_are_right_by_luck():
    assert "happen to carry" in explorer.compute("cancellation", x=0.002)["sentence"]
    moved = Cancellation().scene().panels[-2].marks[-1].move(0, 0.002, 1)
    assert moved["x"] == pytest.approx(0.002, rel=0.02)
    assert explorer.compute("cancellation", **moved)["values"]["correct_digits"] <= 2


def test_the_copied_code_blames_the_subtraction():
    copied = run_copied(Cancellation(f="sqrt(x) - 3", x="9.001", arithmetic=5))
    assert copied["worst"].computed == Fraction("3.0002") - 3
    root = math.sqrt(9.001)
    assert copied["magnification"](copied["worst"]) == pytest.approx((root + 3) / (root - 3))


def test_an_expanded_power_is_seen_as_noise_without_a_range():
    graph = Cancellation(f="x^5 - 10x^4 + 40x^3 - 80x^2 + 80x - 32", x=2.01, arithmetic=7).scene().panels[-1]
    true, computed = (next(mark for mark in graph.marks if mark.label == label) for label in ("true", "$f$"))
    assert true.y == pytest.approx((true.x - 2) ** 5, rel=1e-8, abs=0)
    assert np.abs(computed.y - true.y).max() > np.ptp(graph.y.range) / 30
    assert np.count_nonzero(np.diff(np.sign(computed.y))) > 10


def test_the_true_value_has_more_digits_than_the_arithmetic():
    table = Cancellation(f="1 - x/3", x=2, arithmetic="double").scene().panels[0]
    assert table.rows[1][3].text == "0." + "6" * 18 + "7"


def test_a_typed_limit_and_range_stay_and_an_examples_go():
    typed = Cancellation(f="sin(x)/x", limit=1, a=0.001, b=0.5).replace(f="tan(x)/x")
    assert (typed.limit, typed.a, typed.b) == (1, 0.001, 0.5)
    assert "outside the range" in typed.replace(x=1).evaluate().notices[0].text
    example = Cancellation.preset("The difference quotient").replace(f="tan(x)/x")
    assert (example.limit, example.a, example.b) == (None, None, None)


def test_a_new_constant_leaves_the_sweeps_for_later():
    scene = Cancellation(f="sqrt(x + c) - sqrt(x) where c = 1.37", x=900).estimate()
    assert [isinstance(panel, Later) for panel in scene.panels] == [False, False, True, True]
    assert scene.with_later_panels(build=True).is_whole


@pytest.mark.parametrize("given", [{"step": 0}, {"hidden": ["$f$"]}])
def test_the_result_is_not_given_away(given):
    scene = Cancellation(**given).evaluate()
    assert [value.value for value in scene.values if value.name in ("computed", "relative_error")] == [None, None]
    assert "cancels" not in scene.sentence
