import math

import mpmath
import pytest
from scipy.optimize import fixed_point

import explorer
from explorer.lessons.root_finding.fixed_point.lesson import FixedPoint
from explorer.numerics.root_finding import find_fixed_point

DOTTIE = 0.7390851332151607


def values(**given):
    return explorer.compute("fixed-point", **given)["values"]


@pytest.mark.parametrize(
    "g", ["cos x", "x = cos x", "cos(x) = x", "t = cos t", "x_{n+1} = cos(x_n)", "x = k cos x where k = 1"]
)
def test_an_equation_means_its_other_side(g):
    result = explorer.compute("fixed-point", g=g)
    assert result["values"]["root"] == pytest.approx(DOTTIE, abs=1e-10)
    assert result["values"]["rate"] == pytest.approx(math.sin(DOTTIE), rel=1e-14)
    assert {result["certainty"][name] for name in ("rate", "interval", "L", "bound", "error")} == {"proven"}


@pytest.mark.parametrize("g", ["x^2 = 2", "2x = cos x", "cos x = x + 1"])
def test_another_equation_is_refused(g):
    with pytest.raises(explorer.InputError, match="alone on one side"):
        values(g=g)


def test_the_safe_interval_ends_where_the_slope_reaches_one():
    low, high = values(g="(x + 2/x)/2", x0=1.2)["interval"]
    assert math.sqrt(2 / 3) < low < math.sqrt(2 / 3) + 0.002
    assert low + high == pytest.approx(2 * math.sqrt(2))


def test_the_safe_interval_stops_before_a_spike_that_samples_miss():
    assert 0.4 < values(g="x/2 + e^(-1e8 (x - 1)^2)", x0=3)["interval"][1] < 0.9999


@pytest.mark.parametrize("arithmetic", ["double", "3", "30"])
def test_both_bounds_hold(arithmetic):
    given = {"g": "e^-x", "x0": 0.3, "arithmetic": arithmetic}
    found = values(**given, tol=0)
    assert found["bound"] >= found["error"] > 0
    assert found["L"] == pytest.approx(math.exp(-0.3))
    curves = {mark.label: mark for mark in FixedPoint(**given, maxit=6).evaluate().panels[-1].marks}
    x, omega = [0.3], float(mpmath.lambertw(1))
    for k in range(1, 7):
        x.append(math.exp(-x[-1]))
        assert abs(x[k] - omega) < min(curves["a priori"].y[k], curves["a posteriori"].y[k - 1])


def test_aitken_is_exact_for_a_geometric_sequence():
    assert values(g="x/3 + 1", x0=0, maxit=2, arithmetic="exact")["aitken"] == "3/2"


@pytest.mark.parametrize(
    ("g", "x0", "maxit", "status", "rate"),
    [
        ("2x", 1, 30, "diverged", 2),
        ("1 - 2x", 1, 30, "diverged", 2),
        ("x^2", 1.1, 200, "diverged", 2),
        ("x + 1", 0, 30, "diverged", None),
        ("1.1x (1 - x)", 1e-9, 20, "max-iterations", 1.1),
        ("-1.05 sin x", 1e-6, 20, "max-iterations", 1.05),
        ("2/x", 1, 200, "cycle", 1),
        ("ln x", 2, 200, "undefined", None),
        ("x + 1e-12", 0, 30, "diverged", None),
    ],
)
def test_failures_are_named(g, x0, maxit, status, rate):
    found = values(g=g, x0=x0, maxit=maxit)
    assert (found["root"], found["status"], found["rate"]) == (None, status, rate and pytest.approx(rate))


@pytest.mark.parametrize(("r", "period"), [(3.2, 2), (3.3, 2), (3.4, 2), (3.5, 4), (3.52, 4), (3.835, 3)])
def test_rounding_does_not_double_a_period(r, period):
    assert values(g=f"{r} x (1 - x)", maxit=1000)["period"] == period


def test_the_library_agrees_with_scipy():
    def g(x):
        return math.sqrt(10 / (4 + x))

    assert find_fixed_point(g, 1.5).root == pytest.approx(fixed_point(g, 1.5, xtol=1e-14), abs=1e-10)
    assert find_fixed_point(lambda x: x * x, 2).status == "diverged"


def test_exact_iterates_that_outgrow_every_double_diverge_downwards():
    result = explorer.compute("fixed-point", g="3.9x(1 - x)", x0=10, arithmetic="exact")
    assert result["values"]["status"] == "diverged" and "undefined" not in result["sentence"]
