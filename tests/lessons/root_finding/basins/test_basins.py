import math

import numpy as np
import pytest

from explorer import compute
from explorer.lessons.root_finding.basins.lesson import Basins
from explorer.model.marks import View, Zoomed
from tests.copied_code import run_copied


def values(lesson):
    return {value.name: value.value for value in lesson.evaluate().values}


@pytest.mark.parametrize(
    ("f", "roots"),
    [
        ("x^3 - x", [-1, 0, 1]),
        ("x^3 - 3x + 2", [-2, 1]),
        ("(x^2 - 2)^2", [-math.sqrt(2), math.sqrt(2)]),
        ("(x - 1)(x - 1.0001)", [1, 1.0001]),
        ("sin(2x)", [-math.pi / 2, 0, math.pi / 2]),
        ("x e^-x", [0]),
        ("1/(x^2 - 2)", []),
        ("x^2 + 1e-6", []),
    ],
)
def test_the_roots_and_nothing_else(f, roots):
    assert list(values(Basins(f=f, a=-3, b=3))["roots"]) == pytest.approx(roots, abs=1e-14)


@pytest.mark.parametrize("x0", [0.4472, 0.4473, 0.46, 0.5, 0.58])
def test_each_start_ends_where_a_plain_loop_does(x0):
    x = x0
    for _ in range(100):
        x = 2 * x**3 / (3 * x**2 - 1)
    assert values(Basins(x0=x0))["root"] == pytest.approx(x, abs=1e-12)


@pytest.mark.parametrize("f", ["(x - 1)^2 (x + 2)", "x^3 - 3x + 2"])
def test_a_double_root_has_a_basin_but_no_guarantee(f):
    found = values(Basins(f=f, a=-3, b=3, x0=2))
    assert (found["root"], found["radius"]) == (1, 0)


def test_the_guaranteed_radii():
    # At 0, L = 6ε and |f′| = 1. At ±1, L = 6(1 + ε) and |f′| = 2.
    outer = (math.sqrt(5 / 3) - 1) / 2
    assert values(Basins())["radii"] == pytest.approx((outer, math.sqrt(1 / 12), outer), rel=1e-4)


def test_the_strip_is_worked_out_for_the_view():
    strip = next(mark for mark in Basins().evaluate().panels[0].marks if isinstance(mark, Zoomed))
    border = 1 / math.sqrt(5)
    colours = strip.build(View((border - 1e-9, border + 1e-9), (0, 1), 400, 100))[0].pixels[0]
    assert set(colours[:200]) == {1} and set(colours[200:]) == {0, 2}


def test_zooming_keeps_finding_borders():
    lesson = Basins()
    for _ in range(7):
        lesson = lesson.replace(**lesson.evaluate().actions[0].changes)
    assert lesson.zoom == 3e8 and np.isclose(lesson.x0, 1 / math.sqrt(5), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    ("preset", "words"), [("A cycle", "cycle (0, 1)"), ("Beyond", "run away"), ("No real", "no root")]
)
def test_failures_are_named(preset, words):
    lesson = Basins.preset(preset)
    assert words in lesson.evaluate().sentence and values(lesson)["root"] is None


def test_a_guaranteed_interval_holds_no_other_root():
    found = compute("basins", f="x + 5e^(-((x+0.503)/0.001)^2)")["values"]
    assert found["roots"][-1] == 0
    assert 0.4 < found["radii"][-1] < 0.501


def test_a_border_is_on_offer_from_inside_a_basin():
    zoom_in = Basins(x0=1.2).evaluate().actions[0]
    assert 1 / math.sqrt(5) - 0.01 < abs(zoom_in.changes["x0"]) < 1 / math.sqrt(3) + 0.01


def test_the_end_of_the_zoom_is_explained():
    assert "zoom ends here" in Basins(zoom=1e10).evaluate().notices[0].text
    assert not Basins(zoom=1e9).evaluate().notices


def test_a_start_near_an_unlisted_root_is_not_called_unsafe():
    # At π, |f′| = 1 and |f″| ≤ 1, so the theorem covers at least the distance 1/2.
    scene = Basins(f="sin(x)", a=-3, b=3, x0=2.9).evaluate()
    assert "3.14159" in scene.sentence and "outside the guaranteed" not in scene.sentence
    assert next(value.text for value in scene.values if value.name == "radius") != "none"


def test_the_copied_code_finds_the_root_and_its_radius():
    # At 3, |f′| = 6 and L = 2.
    copied = run_copied(Basins(f="x^2 - 9", a=-5, b=5, x0=1))
    assert [*copied["x"][:3], copied["x"][-1]] == pytest.approx([1, 5, 3.4, 3])
    assert copied["radius"] == pytest.approx(1.5, rel=1e-4)
