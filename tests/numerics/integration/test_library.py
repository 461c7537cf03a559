import dataclasses
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.integrate

from explorer.numerics import integration
from explorer.numerics.errors import InputError
from explorer.numerics.progress import Cancelled, watched_by


@pytest.mark.parametrize(("rule", "samples"), [("trapezoid", 9), ("simpson", 17)])
def test_a_composite_rule_agrees_with_scipy(rule, samples):
    x = np.linspace(0, 2, samples)
    result = integration.integrate(math.sin, 0, 2, rule=rule, panels=8)
    assert result.value == pytest.approx(getattr(scipy.integrate, rule)(np.sin(x), x=x), rel=1e-14)
    assert result.evaluations == samples
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.value = 0


def test_gauss_agrees_with_scipy():
    expected, _ = scipy.integrate.fixed_quad(np.exp, -1, 3, n=4)
    assert integration.integrate(math.exp, -1, 3, "gauss", panels=1, n=4).value == pytest.approx(expected, rel=1e-14)


def test_an_open_rule_avoids_a_singular_end():
    assert integration.integrate(math.log, 0, 1, "midpoint", 1000).value == pytest.approx(-1, abs=1e-3)


def test_the_adaptive_method_meets_its_tolerance_or_says_why_not():
    run = integration.integrate_adaptively(math.atan, 0, 1, tol=1e-10)
    assert run.status == "converged"
    assert run.value == pytest.approx(math.pi / 4 - math.log(2) / 2, abs=1e-10)
    assert integration.integrate_adaptively(math.log, 0, 1).status == "undefined"


def test_booles_weights():
    assert integration.newton_cotes_rule(5).weights == tuple(Fraction(w, 90) for w in (7, 32, 12, 32, 7))


def test_a_long_run_can_be_cancelled():
    asked = []

    def cancel(done):
        raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        integration.integrate_adaptively(lambda x: asked.append(x) or math.sqrt(x), 0, 1)
    assert len(asked) < 10


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("integrate", (math.sin, 1, 0), "less than b"),
        ("integrate", (math.sin, -1e308, 1e308), "less than b"),
        ("integrate", (math.sin, 0, math.nan), "without inf or nan"),
        ("integrate", (math.sin, 0, 1, "romberg"), "choose from"),
        ("integrate", (math.sin, 0, 1, "simpson", 2.5), "whole number"),
        ("integrate", ("sin", 0, 1), "as a function"),
        ("integrate", (math.log, 0, 1), "node x = 0"),
        ("integrate_adaptively", (math.sin, 0, 1, 0), "positive tol"),
        ("newton_cotes_rule", (1,), "from 2"),
    ],
)
def test_bad_input_is_explained(method, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(integration, method)(*arguments)
