"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import pytest

from tests.calling import assert_named_as_unused, values


@pytest.mark.parametrize("method", ["bisection", "regula-falsi", "newton", "secant", "illinois", "brent"])
@pytest.mark.parametrize("starts", [{"a": 6, "b": 7}, {"x0": 7, "x1": 6}])
def test_every_method_starts_from_either_pair(method, starts):
    assert values("roots", f="sin(x)", method=method, **starts)["root"] == pytest.approx(2 * math.pi, abs=1e-9)


def test_illinois_leaves_an_end_that_rounding_pins_its_chord_to():
    assert values("roots", f="(x-1) e^-x", a=0, b=45, method="illinois")["root"] == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize(
    ("f", "x0", "maxit", "status"),
    [
        ("(x-1)^20", 0, 20, "max-iterations"),
        ("(x-1)^20 (x+2)", 0, 200, "max-iterations"),
        ("ln(x) - 30", 1, 8, "max-iterations"),
        ("1/x - 1e-6", 1, 10, "max-iterations"),
        ("1/x", 1, 10, "diverged"),
        ("e^(-x^2)", 1, 200, "diverged"),
        ("x e^-x", 2, 10, "diverged"),
    ],
)
def test_a_run_on_its_way_to_a_root_has_not_diverged(f, x0, maxit, status):
    assert values("roots", f=f, x0=x0, maxit=maxit)["status"] == status


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("x0", "roots", method="bisection", x0=1)
