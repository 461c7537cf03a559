from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.lessons.floating_point.number_line.lesson import NumberLine
from explorer.model.marks import Handles, View, Zoomed
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied


def values(**parameters):
    return explorer.compute("number-line", **parameters)["values"]


def drawn(plot):
    (zoomed,) = (mark for mark in plot.marks if isinstance(mark, Zoomed))
    return zoomed.build(View(plot.x.range, plot.y.range, 680, 100))


def test_example_1_3(worked):
    outputs, found = worked["1.3"]["outputs"], values()
    assert all(str(found[name]) == outputs[name] for name in ("count", "xmin", "xmax", "unit_roundoff"))
    ticks = np.hstack([getattr(mark, "x0", []) for mark in drawn(NumberLine().scene().panels[0])])
    assert ticks.tolist() == [0, *map(Fraction, outputs["positive_normalized"])]


def test_examples_1_4_and_1_5(worked):
    for rounding, key in [("half-away", "fl_ties_away"), ("half-even", "fl_ties_even")]:
        found = [values(base=10, digits=3, x=x, rounding=rounding)["fl"] for x in worked["1.4"]["inputs"]["x"]]
        assert found == worked["1.4"]["outputs"][key]
    found = [values(base=10, digits=3, x=x) for x in worked["1.5"]["inputs"]["x"]]
    assert [each["absolute_error"] for each in found] == worked["1.5"]["outputs"]["abs_error"]
    assert [each["relative_error"] for each in found] == worked["1.5"]["outputs"]["rel_error"]


@pytest.mark.parametrize(
    ("x", "rounding", "fl"),
    [
        (2.675, "half-away", "2.68"),
        (1.005, "half-away", "1.01"),
        (2.675, "half-even", "2.68"),
        (1.005, "half-even", "1"),
    ],
)
def test_the_typed_decimal_is_rounded(x, rounding, fl):
    assert Fraction(values(base=10, digits=3, x=x, rounding=rounding)["fl"]) == Fraction(fl)


@pytest.mark.parametrize(
    ("parameters", "fl", "word"),
    [
        ({"x": 7.5}, "inf", "overflows"),
        ({"x": -9, "rounding": "chop"}, "-7", "overflows"),
        ({"x": 0.3}, "0", "underflows"),
        ({"x": 0.3, "subnormals": True}, "1/4", "subnormal"),
        ({"x": 2.25}, "5/2", "midway"),
        ({"x": "32/27", "base": 3, "digits": 2}, "4/3", "rounds to 4/3"),
    ],
)
def test_what_happens_is_named(parameters, fl, word):
    result = explorer.compute("number-line", **parameters)
    assert result["values"]["fl"] == fl
    assert word in result["sentence"]


@pytest.mark.parametrize("digits", [3, 53])
def test_the_sawtooth_nearly_reaches_its_bound_and_never_passes_it(digits):
    plot = NumberLine(digits=digits).scene().panels[2]
    (teeth,) = drawn(plot)
    (epsilon,) = next(mark.y for mark in plot.marks if mark.label.startswith("bound"))
    assert 0.85 * epsilon < teeth.y[teeth.x > 0.5].max() <= epsilon


def test_the_axes_keep_still_in_a_drag():
    lesson = NumberLine(scale="near")
    plot = lesson.scene().panels[0]
    handle = next(mark for mark in plot.marks if isinstance(mark, Handles))
    assert lesson.replace(**handle.move(0, 4.4, 1)).scene().panels[0].x.range == plot.x.range


def test_an_impossible_system_is_explained():
    with pytest.raises(InputError, match="emin at most emax"):
        NumberLine(emin=3)


@pytest.mark.parametrize(("x", "fl", "is_explained"), [(0.2, "0", False), (0.3, "0", True), (0.47, "1/2", False)])
def test_the_gap_flushes_to_zero_and_says_so_where_xmin_is_nearer(x, fl, is_explained):
    result = explorer.compute("number-line", x=x)
    assert (result["values"]["fl"], "is nearer" in result["sentence"]) == (fl, is_explained)


@pytest.mark.parametrize(
    ("given", "x", "change"),
    [
        ({"scale": "near"}, 2.06, {"digits": 8}),
        ({"scale": "near"}, 2.06, {"base": 10}),
        ({"scale": "linear"}, 6.5, {"emax": 0}),
        ({"scale": "logarithmic"}, 0.2, {"emin": 2}),
        ({"scale": "logarithmic", "subnormals": True}, 0.05, {"subnormals": False}),
    ],
)
def test_a_dragged_x_stays_in_the_picture_when_the_system_changes(given, x, change):
    lesson = NumberLine(**given)
    handle = next(mark for mark in lesson.scene().panels[0].marks if isinstance(mark, Handles))
    low, high = lesson.replace(**handle.move(0, x, 0)).replace(**change).scene().panels[0].x.range
    assert low < x < high


def test_the_copied_code_rounds_the_number_on_show():
    copied = run_copied(NumberLine(base=10, digits=4, x="2/3", rounding="chop"))
    assert copied["fl"] == Fraction(6666, 10000)


@pytest.mark.parametrize("scale", ["linear", "logarithmic"])
@pytest.mark.parametrize("span", [(0.0, np.inf), (np.inf, np.inf)])
def test_the_error_plots_follow_a_zoom_beyond_the_doubles(scale, span):
    for plot in NumberLine(emin=-1085, scale=scale).evaluate().panels[1:]:
        low, high = plot.y.follows(span)
        assert 0 <= low < high < np.inf
