"""What the chapter proves, on inputs where samples mislead."""

import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from explorer import compute
from explorer.lessons import lesson_named

SPIKE = {"f": "sin(x)+exp(-1e5(x-5.06)^2)", "a": 0, "b": 10}
BOUNDS = ["crude_bound", "equidistant_bound", "chebyshev_bound", "node_bound"]


def proven(lesson, name, **given):
    found = compute(lesson, **given)
    assert found["certainty"][name] == "proven"
    return found["values"][name]


def test_a_kink_beside_a_quartic_leaves_no_bound():
    given = {"f": "x^4+|x|", "n": 9, "view": "bounds"}
    hasty = {value.name: value.value for value in lesson_named("runge")(**given).estimate().values}
    assert hasty["equidistant_bound"] == math.inf
    found = compute("runge", **given)
    assert [found["values"][name] for name in BOUNDS] == ["inf"] * 4
    assert "f′ does not exist at x = 0" in found["sentence"]
    assert "f′ does not exist at x = 0.4" in compute("hermite", f="x^4+|x-0.4|/100", view="error")["sentence"]


def test_a_narrow_spike_is_found():
    found = compute("runge", **SPIKE, n=12, nodes="chebyshev")
    assert (found["values"]["max_error"], found["values"]["max_error_at"]) == pytest.approx((0.9998, 5.06), abs=1e-4)
    narrower = SPIKE | {"f": "sin(x)+exp(-1e11(x-5.0612)^2)"}
    points = [[x, 0, 0] for x in range(11)]
    errors = [
        proven("spline", "max_error", **narrower, n=30),
        proven("spline-error", "max_error", **narrower, n=30),
        proven("hermite", "max_error", f=narrower["f"], points=points, view="error", piecewise=True),
    ]
    assert errors == pytest.approx([1, 1, 1], abs=1e-3)
    assert "miss a peak" in compute("spline-error", **narrower, n=30)["notices"][0]["text"]


@pytest.mark.parametrize("lesson", ["runge", "spline", "spline-error"])
@pytest.mark.parametrize("f", ["tan(x)", "sin(x)+1e-9/(x-1.2345)"])
def test_a_pole_makes_the_error_unbounded(lesson, f):
    assert proven(lesson, "max_error", f=f, a=0, b=3, n=9) == "inf"


def test_the_bound_for_these_very_nodes():
    assert proven("runge", "node_bound", f="1/x", a=2, b=4, nodes=[2, 2.75, 4]) == pytest.approx(9 / 256, rel=1e-14)


def test_a_node_outside_the_interval_widens_the_search_for_the_derivative():
    """|ω| = x(2 − x) reaches 1 on [0, 1], and f″ reaches e² on [0, 2]."""
    assert proven("runge", "node_bound", f="e^x", a=0, b=1, nodes=[0, 2]) == pytest.approx(math.e**2 / 2)


def test_lebesgue_constants():
    assert proven("runge", "lebesgue", n=3) == 5 / 4
    closed_form = sum(1 / math.tan((2 * k + 1) * math.pi / 80) for k in range(20)) / 20
    assert proven("runge", "lebesgue", n=20, nodes="chebyshev") == pytest.approx(closed_form, rel=1e-13)


def test_an_error_of_rounding_is_an_estimate_beside_the_proven_one_without_it():
    certainty = compute("runge", f="e^x", a=-1, b=1, n=25, nodes="chebyshev")["certainty"]
    assert (certainty["max_error"], certainty["exact_error"]) == ("estimate", "proven")


def test_the_gain_from_halving_is_the_one_at_this_width():
    def error(n):
        x, fine = np.linspace(-1, 1, n), np.linspace(-1, 1, 20001)
        spline = CubicSpline(x, 1 / (1 + 25 * x**2), bc_type=((1, 50 / 676), (1, -50 / 676)))
        return np.abs(spline(fine) - 1 / (1 + 25 * fine**2)).max()

    found = compute("spline-error", f="1/(1+25x^2)", a=-1, b=1, n=5)
    assert f"by {error(5) / error(9):.3}." in found["sentence"]
    assert found["certainty"]["orders"] == "estimate"


def test_the_digits_kept_of_pi_make_no_degree_and_no_pole():
    line = "[0 0; 1 pi; 3 3pi; 7 7pi; 9 9pi]"
    for lesson in ("polynomial", "divided-differences"):
        found = compute(lesson, points=line)
        assert (found["values"]["degree"], found["certainty"]["degree"]) == (1, "estimate")
    assert compute("polynomial", points="[0 0; 1 pi; 3 3pi+1e-30]")["values"]["degree"] == 2
    assert compute("families", family="rational", points=line)["values"]["poles"] == []
    assert proven("divided-differences", "true_value", points=line, at=2) == pytest.approx(2 * math.pi, rel=1e-15)


@pytest.mark.parametrize("lesson", ["runge", "spline", "spline-error", "hermite"])
def test_every_preset_with_a_formula_has_its_error_proven(lesson):
    kind = lesson_named(lesson)
    for preset in (preset for preset in map(kind.preset, kind.presets) if preset.f and getattr(preset, "n", 0) < 50):
        claims = {value.name: value.claim for value in preset.evaluate().values}
        assert claims.get("exact_error", claims["max_error"]).is_proven
