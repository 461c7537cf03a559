import json
import math

import mpmath
import numpy as np
import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.formula.doubles import function_of
from explorer.numerics.formula.tree import FUNCTIONS
from explorer.numerics.integration.enclosure import enclose
from explorer.numerics.integration.reference import reference

PI = math.pi


def assert_right(text, a, b, true):
    found = reference(Formula(text), a, b)
    assert found.status == "sure", text
    assert found.value == pytest.approx(true, rel=1e-10, abs=0), text
    assert abs(found.value - true) <= found.error + 2 * math.ulp(true), text


def test_the_battery(shared):
    data = json.loads((shared / "reference/integrals.json").read_text(encoding="utf-8"))
    assert len(data["problems"]) == 25
    for problem in data["problems"] + data["variants"]:
        assert_right(problem["formula"], problem["a"], problem["b"], float(problem["value"]))


@pytest.mark.parametrize("seed", range(8))
def test_peaks_jumps_kinks_and_poles_anywhere(seed):
    rng = np.random.default_rng(seed)
    c, k = round(rng.uniform(0.05, 0.95), 7), round(10 ** rng.uniform(3, 6))
    assert_right(f"x + 1/cosh({k}*(x-{c}))", 0, 1, 0.5 + PI / k)
    assert_right(f"sin(x) + e^(-({k}*(x-{c}))^2)", 0, 1, 1 - math.cos(1) + PI**0.5 / k)
    assert_right(f"1/(1+({k}*(x-{c}))^2)", 0, 1, (math.atan(k * c) + math.atan(k * (1 - c))) / k)
    assert_right(f"1 + sign(x-{c}) - sign(x-{c}-1/{k})", 0, 1, 1 + 2 / k)
    assert_right(f"1 + tanh({k}e3*(x-{c})) - tanh({k}e3*(x-{c}-1/{k}))", 0, 1, 1 + 2 / k)
    assert_right(f"x + max(0, 1 - {k}*|x-{c}|)", 0, 1, 0.5 + 1 / k)
    assert_right(f"1/sqrt(|x-{c}|)", 0, 1, 2 * (c**0.5 + (1 - c) ** 0.5))


@pytest.mark.parametrize(
    ("text", "a", "b", "true"),
    [
        ("e^(-(x-30)^2)", 0, 10000, PI**0.5),
        ("e^(-(x^2-60x+900))", 0, 10000, PI**0.5),
        ("x + floor(1.000001-(x-0.3)^2)", 0, 1, 0.502),
        ("1/sqrt(1-x^2)", -1, 1, PI),
        ("x^-0.99", 0, 1, 100),
        ("ln(x)/sqrt(x)", 0, 1, -4),
        ("ln(sin(x))", 0, PI, -PI * math.log(2)),
        ("1/(x+1e-40)", 0, 1, 40 * math.log(10)),
        ("1/sqrt(x) + 1e6e^(-(1e8(x-1e-6))^2)", 0, 1, 2 + PI**0.5 / 100),
        ("(1-cos(x))/x^2", 0, 2, float(mpmath.si(2) - mpmath.sin(1) ** 2)),
        ("x^x", 0, 1, math.fsum(-((-n) ** -n) for n in range(1, 20))),
        ("max(x, |x|)", -1, 2, 2.5),
        ("0", 0, 1, 0),
    ],
)
def test_hard_integrals(text, a, b, true):
    assert_right(text, a, b, true)


@pytest.mark.parametrize(
    ("text", "a", "b", "status"),
    [
        ("1/x", 0, 1, "divergent"),
        ("1/x", -1, 1, "divergent"),
        ("ln(x)/x", 0, 1, "divergent"),
        ("tan(x)", 0, 3, "divergent"),
        ("1 + 1e-9/(x-0.3)^2", 0, 1, "divergent"),
        ("sqrt(x)", -1, 1, "undefined"),
        ("sqrt(x^2-1e-8)", -1, 2, "undefined"),
        ("1/(x ln(x))", 0, 0.5, "unsure"),
        ("sin(1/x)", 0, 1, "unsure"),
        ("e^x", 0, 1000, "unsure"),
    ],
)
def test_trouble_is_named(text, a, b, status):
    found = reference(Formula(text), a, b)
    assert found.status == status
    assert found.reason.endswith(".")


UNARY = [f"{name}(x)" for name in FUNCTIONS if name not in ("min", "max", "polygamma", "gamma")]


@pytest.mark.parametrize("text", [*UNARY, "x^2", "x^3", "x^-1", "x^-2", "x^0.5", "x^(2/3)", "2^x", "1/x"])
def test_enclosures_hold_the_samples(text):
    f = Formula(text)
    low, high = np.sort(np.random.default_rng(1).uniform(-4, 4, (2, 60)), axis=0)
    step = f.steps[-1]
    with np.errstate(all="ignore"):
        operands = [(low, high) if f.steps[i].varies else (np.float64(f.steps[i].ratio),) * 2 for i in step.inputs]
        least, greatest, _ = enclose(step, f.steps, function_of(step, f.steps), operands)
    y = f.raw(np.linspace(low, high, 200))
    assert not ((y < least - 1e-12) | (y > greatest + 1e-12)).any()
