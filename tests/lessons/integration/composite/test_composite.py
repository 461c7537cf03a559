from fractions import Fraction

import numpy as np
import pytest

from explorer import compute
from explorer.lessons.integration.composite.lesson import Composite
from explorer.model.marks import Bars, Handles
from explorer.model.result import whole_scene
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied


def mark(lesson, panel, kind):
    return next(mark for mark in whole_scene(lesson).panels[panel].marks if isinstance(mark, kind))


@pytest.mark.parametrize(("example", "evaluations"), [("4.7", 3), ("4.8", 4), ("4.9", 7)])
def test_examples(worked, example, evaluations):
    found = compute("composite", f"Example {example}")["values"]
    assert found["value"] == pytest.approx(Fraction(worked[example]["outputs"]["value"]), rel=1e-15)
    assert found["evaluations"] == evaluations


def test_a_limit_at_a_node():
    found = compute("composite", f="sin(x)/x", a=0, b=2, rule="simpson", panels=4)
    assert found["values"]["value"] == pytest.approx(1.6054181449, abs=5e-11)
    assert "x = 0, so its limit is used" in found["notices"][0]["text"]


def test_a_pole_at_a_node():
    found = compute("composite", f="1/sqrt(x)", a=0, b=1, rule="trapezoid")
    assert "node x = 0. Use an open rule" in found["notices"][0]["text"]
    cured = compute("composite", f="1/sqrt(x)", a=0, b=1, rule="midpoint")
    assert cured["values"]["order"] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("preset", "reason"), [("order 4", "theory gives 4"), ("square root", "too rough"), ("Periodic", "both ends")]
)
def test_the_sentence_explains_the_order(preset, reason):
    assert reason in compute("composite", preset)["sentence"]


def test_the_error_of_each_panel():
    bars = mark(Composite(f="x^2", partition=[0, 1, 3]), 1, Bars)
    assert bars.y == pytest.approx([-1 / 6, -8 / 6])


def test_an_end_stops_short_of_its_neighbour():
    lesson = Composite()
    ends = lesson.replace(**mark(lesson, 0, Handles).move(0, 1.7, 0)).ends
    assert len(ends) == 5
    assert 0.99 < ends[1] < ends[2] == 1


def test_a_partition_follows_the_interval_and_yields_to_the_count():
    lesson = Composite(partition=[1, 2, 5])
    assert (lesson.a, lesson.b, lesson.panels) == (1, 5, 2)
    assert lesson.replace(b=9).ends.tolist() == [1, 3, 9]
    assert lesson.replace(panels=4).ends.tolist() == [1, 2, 3, 4, 5]


def test_no_bound_from_a_peak_that_sampling_misses():
    found = compute("composite", f="e^(-(x-35)^2)", a=0, b=100_000)["values"]
    assert found["bound"] == "inf" or found["bound"] >= np.sqrt(np.pi)


def test_no_error_against_a_divergent_integral():
    found = compute("composite", f="1/x", rule="midpoint")
    assert (found["values"]["error"], found["values"]["order"]) == ("nan", None)
    assert "No error is shown" in found["notices"][0]["text"]


@pytest.mark.parametrize("given", [{"partition": [0, 1, 1]}, {"partition": [0, 3], "b": 2}, {"b": 0}])
def test_refusals(given):
    with pytest.raises(InputError):
        Composite(**given)


def test_an_outer_end_stretches_the_panels():
    lesson = Composite(partition=[0, 0.5, 2])
    outer = [mark for mark in lesson.evaluate().panels[0].marks if isinstance(mark, Handles)][-1]
    assert lesson.replace(**outer.move(1, 4, 0)).ends.tolist() == [0, 1, 4]


def test_the_picture_holds_a_narrow_peak():
    assert Composite(f="e^(-(x-35)^2)", b=100_000).evaluate().panels[0].y.including[1] > 0.9


def test_the_copied_code_sums_the_trapezoids():
    assert run_copied(Composite(f="x^2", partition="0, 1, 3"))["value"] == pytest.approx(1 / 2 + 10)
