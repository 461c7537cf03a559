import math

import numpy as np
import pytest

from explorer.lessons.integration.quadrature_error.lesson import QuadratureError
from explorer.numerics.formula import Formula
from explorer.numerics.integration import race
from explorer.numerics.integration.composite import RULES
from explorer.numerics.integration.race import COSTS, entry
from tests.copied_code import run_copied


def values(**given):
    return {value.name: value.value for value in QuadratureError(**given).evaluate().values}


def test_orders_match_theory():
    orders = {"midpoint": 2, "trapezoid": 2, "simpson": 4, "three-eighths": 4, "boole": 6}
    assert values()["orders"] == pytest.approx(orders | {"gauss": None}, abs=0.1)
    assert values(f="sqrt(x)")["orders"] == pytest.approx(dict.fromkeys(orders, 1.5) | {"gauss": 3}, abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_every_bound_holds_and_no_rule_overspends(seed):
    rng = np.random.default_rng(seed)
    c, k, s = round(rng.uniform(0.2, 0.8), 4), round(rng.uniform(1, 30), 3), round(10 ** rng.uniform(0, 4))
    for text, true in [
        (f"sin({k}x)", (1 - math.cos(k)) / k),
        (f"1/(1+({s}(x-{c}))^2)", (math.atan(s * c) + math.atan(s * (1 - c))) / s),
        (f"x^{seed}", 1 / (seed + 1)),
        (f"|x-{c}|^3", (c**4 + (1 - c) ** 4) / 4),
        (f"x + max(0, 1 - 1e4|x-{c}|)", 0.5001),
    ]:
        f = Formula(text)
        for name in RULES:
            for cost in COSTS[::2]:
                made = entry(f, 0.0, 1.0, name, cost)
                assert made.evaluations <= cost
                assert not abs(made.value - true) > made.bound * (1 + 1e-12) + made.floor + 2e-16, (text, name, cost)


def test_the_trapezoid_beats_gauss_over_a_period():
    lesson = QuadratureError.preset("Periodic")
    errors = values(**lesson.stored())["errors"]
    assert errors["trapezoid"] < errors["gauss"] / 1000
    assert "same at both ends" in lesson.evaluate().sentence


def test_the_far_peak():
    found = values(f="e^(-(x-30)^2)", a=0, b=10000)
    assert abs(found["reference"] - math.pi**0.5) <= found["reference_error"] < 1e-12


@pytest.mark.parametrize(("f", "words"), [("1/x", "diverges"), ("sin(1/x)", "too quickly"), ("ln(x-1)", "no real")])
def test_no_error_is_drawn_without_a_sure_reference(f, words):
    scene = QuadratureError(f=f).evaluate()
    assert scene.panels[0].y.label == "value of the rule"
    assert words in scene.notices[0].text
    assert math.isnan(values(f=f)["reference"])


def test_a_bound_that_the_error_breaks_is_not_shown(monkeypatch):
    monkeypatch.setattr(race, "log_derivatives", lambda f, a, b: np.full(51, -30.0))
    scene = QuadratureError(f="e^(1.234x)").estimate()
    bounds = next(value.value for value in scene.values if value.name == "bounds")
    assert np.isnan(list(bounds.values())).all()
    assert "≈ bound" not in [mark.label for mark in scene.panels[0].marks]


def test_the_copied_code_runs_every_rule():
    printed = run_copied(QuadratureError(f="x^2", b=4, cost=5))["printed"]
    found = {name: float(value) for name, value in map(str.split, printed.splitlines())}
    assert found == pytest.approx(dict.fromkeys(RULES, 64 / 3) | {"trapezoid": 22, "midpoint": 21.12})
