import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, special

from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import RULES, composite, error_bound, largest_derivative, panel_rule
from explorer.numerics.integration.composite_error import floor_of, panel_integrals, refinement

ORDERS = {"midpoint": 2, "trapezoid": 2, "simpson": 4, "three-eighths": 4, "boole": 6, "gauss": 4}


def test_agrees_with_scipy():
    x = np.linspace(0, 2, 13)
    assert composite(np.exp, x, panel_rule("trapezoid")).value == pytest.approx(integrate.trapezoid(np.exp(x), x))
    simpson = composite(np.exp, x[::2], panel_rule("simpson")).value
    assert simpson == pytest.approx(integrate.simpson(np.exp(x), x=x), rel=1e-14)


def test_error_constants():
    constants = [1 / panel_rule(name).constant for name in ("midpoint", "trapezoid", "simpson")]
    assert constants == [24, -12, -2880]
    assert panel_rule("gauss", 3).constant * 2**7 == Fraction(1, 15750)


@pytest.mark.parametrize("name", RULES)
def test_no_node_is_evaluated_twice(name):
    asked, rule = [], panel_rule(name)
    result = composite(lambda x: asked.extend(x) or np.exp(x), np.array([0, 0.1, 0.7, 1]), rule)
    assert len(asked) == len(set(asked)) == result.evaluations == rule.evaluations(3)
    assert (result.y == np.exp(result.x)).all()


@pytest.mark.parametrize("name", RULES)
def test_measured_orders(name):
    rule = panel_rule(name)
    for text in ("e^x", "2 + x sin(3x)", "ln(1+x)"):
        assert refinement(Formula(text), 0, 2, rule).order == pytest.approx(ORDERS[name], abs=0.1)
    assert refinement(Formula("sqrt(x)"), 0, 1, rule).order == pytest.approx(1.5, abs=0.02)
    assert refinement(Formula("3x + 1"), 0, 1, rule).order is None


@pytest.mark.parametrize("name", RULES)
def test_the_bound_holds_on_any_partition(name):
    rng, rule = np.random.default_rng(4), panel_rule(name)
    for _ in range(25):
        k, c, a = np.round(rng.uniform([0.2, -2, -3], [12, 2, 3]), 2)
        ends = a + np.append(0, rng.uniform(0.01, 1, rng.integers(1, 30)).cumsum()) * rng.choice([0.002, 0.2])
        f, b = Formula(f"sin({k}x) + e^({c}x)"), ends[-1]
        true = 2 * math.sin(k * (a + b) / 2) * math.sin(k * (b - a) / 2) / k
        true += math.exp(c * a) * (b - a) * special.exprel(c * (b - a))
        result, bound = composite(f, ends, rule), error_bound(rule, ends, largest_derivative(f, a, b, rule.order))
        assert abs(true - result.value) <= bound + floor_of(result, ends, rule) < math.inf


@pytest.mark.parametrize("name", RULES)
def test_the_bound_is_reached_by_the_first_monomial_missed(name):
    p, ends, rule = ORDERS[name], np.array([0, 0.3, 1]), panel_rule(name)
    error = 1 / (p + 1) - composite(lambda x: x**p, ends, rule).value
    assert abs(error) == pytest.approx(error_bound(rule, ends, math.factorial(p)), rel=1e-9)


@pytest.mark.parametrize("text", ["|x - 0.3|", "sqrt(x)", "1/(x - 0.31234)"])
def test_a_rough_function_has_no_bound(text):
    assert largest_derivative(Formula(text), 0, 1, 2) == math.inf


@pytest.mark.parametrize(
    ("text", "antiderivative"),
    [
        ("cos(x)", np.sin),
        ("sqrt(x)", lambda x: x**1.5 / 1.5),
        ("|x - 0.3|", lambda x: (x - 0.3) * abs(x - 0.3) / 2),
        ("e^(-(400(x-0.6))^2)", lambda x: special.erf(400 * (x - 0.6)) * math.sqrt(math.pi) / 800),
    ],
)
def test_panel_integrals(text, antiderivative):
    ends = np.linspace(0, 1, 8)
    integrals, _ = panel_integrals(Formula(text), ends, effort=30)
    assert integrals == pytest.approx(np.diff(antiderivative(ends)), abs=1e-12)
