import math
from fractions import Fraction

import pytest

import explorer
from explorer.lessons.floating_point.cancellation.lesson import Cancellation
from explorer.model.marks import Handles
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
    plot = Cancellation().scene().panels[-1]
    handle = next(mark for mark in plot.marks if isinstance(mark, Handles))
    moved = Cancellation(**handle.move(0, 2e-4, 1)).scene().panels[-1]
    assert (moved.x.range, moved.y.range) == (plot.x.range, plot.y.range)


@pytest.mark.parametrize("f", ["x", "3", "-x", "1/(x - x)", "sqrt(-1 - x^2) - 1", "9^9^9^9 - x", "e^(x^2) - e^(x^2)"])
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
    moved = Cancellation().scene().panels[-1].marks[-1].move(0, 0.002, 1)
    assert moved["x"] == pytest.approx(0.002, rel=0.02)
    assert explorer.compute("cancellation", **moved)["values"]["correct_digits"] <= 2


def test_the_copied_code_blames_the_subtraction():
    copied = run_copied(Cancellation(f="sqrt(x) - 3", x="9.001", arithmetic=5))
    assert copied["worst"].computed == Fraction("3.0002") - 3
    root = math.sqrt(9.001)
    assert copied["magnification"](copied["worst"]) == pytest.approx((root + 3) / (root - 3))
