import math

import pytest

import explorer
from explorer.lessons import lesson_named


def said(result):
    return " ".join([result["sentence"], *(notice["text"] for notice in result["notices"])])


def test_a_bound_follows_where_only_a_double_overflows():
    given, largest = {"f": "1/(1+e^x)", "a": 0, "b": 800}, 3**0.5 / 18
    result = explorer.compute("composite", **given, rule="trapezoid", panels=4)
    assert result["values"]["bound"] == pytest.approx(800 * 200**2 / 12 * largest, rel=1e-6)
    assert result["certainty"] == {"reference": "proven", "error": "proven", "bound": "proven", "order": "estimate"}
    bound = explorer.compute("rules", **given, n=2, view="error")["values"]["bound"]
    assert bound == pytest.approx(800**3 / 12 * largest, rel=1e-6)
    bounds = explorer.compute("quadrature-error", **given, cost=5)["values"]["bounds"]
    assert bounds["trapezoid"] == pytest.approx(256600, rel=1e-5)


def test_a_root_that_leaves_f_smooth_has_a_bound():
    values = explorer.compute("composite", f="cos(sqrt(x))", b=1, rule="trapezoid", panels=4)["values"]
    assert values["bound"] == pytest.approx(1 / 12 / 16 / 12, rel=1e-4)


@pytest.mark.parametrize(("lesson", "view"), [("composite", "panels"), ("rules", "error")])
def test_a_faint_kink_leaves_no_bound(lesson, view):
    result = explorer.compute(lesson, f="x^4 + 1e-12|x-0.3|", view=view)
    assert result["values"]["bound"] == "inf"
    assert "f′ does not exist at x = 0.3" in said(result)


@pytest.mark.parametrize(("f", "weight"), [("e^(x^2/1000)", "laguerre"), ("e^(x^4/1e6)", "hermite")])
def test_an_integrand_that_rises_far_out_diverges(f, weight):
    result = explorer.compute("gauss", f=f, weight=weight)
    assert result["values"]["reference"] == "nan"
    assert "diverges" in said(result)


@pytest.mark.parametrize("lesson", ["rules", "composite", "gauss", "quadrature-error", "adaptive"])
def test_a_power_just_above_minus_one_converges(lesson):
    result = explorer.compute(lesson, f="x^(-0.9999999)", a=0, b=1)
    assert result["values"]["reference"] == pytest.approx(1e7)
    assert "diverge" not in said(result)


def test_the_plot_of_exactness_says_what_it_is_the_error_of():
    titles = [panel.title for panel in lesson_named("gauss")(f="x^8").evaluate().panels]
    assert "Error on $p_i p_j$, not on $f$" in titles


def test_an_error_above_a_proven_bound_is_put_down_to_rounding():
    result = explorer.compute("composite", f="(x + 1e17) - 1e17", b=1)
    assert result["values"]["error"] == 0.5
    assert "rounding has spoilt" in said(result)


def test_the_interval_is_the_typed_one():
    assert explorer.compute("composite", f="x - pi", b="2pi")["values"]["reference"] == 0
    assert explorer.compute("composite", f="1", a="1000000.1", b="1000000.2")["values"]["reference"] == 0.1


@pytest.mark.parametrize("lesson", ["rules", "composite", "gauss", "quadrature-error", "adaptive"])
def test_a_drag_shows_an_estimate_that_the_proof_replaces(lesson):
    state = lesson_named(lesson)(f=f"e^x + 0*{sum(map(ord, lesson))}", a=0, b=1.234)
    quick, proven = (next(v for v in s.values if v.name == "reference") for s in (state.estimate(), state.evaluate()))
    assert quick.words.startswith("≈") and proven.claim.is_proven
    assert quick.value == pytest.approx(math.expm1(1.234)) == proven.value


def test_endless_waves_get_no_bound():
    assert explorer.compute("composite", f="sin(1/x)", b=1, rule="midpoint")["values"]["bound"] == "inf"


@pytest.mark.parametrize(("f", "is_overflow"), [("e^x", True), ("1/x", False)])
def test_an_overflow_at_a_node_is_told_from_a_pole(f, is_overflow):
    assert ("in double precision" in explorer.compute("composite", f=f, b=1000)["sentence"]) == is_overflow
