import math

import mpmath
import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.proof.questions import endless_integral

INF, PI = math.inf, math.pi


@pytest.mark.parametrize(
    ("text", "a", "b", "true"),
    [
        ("e^(-x) sin(x)", 0, INF, 0.5),
        ("x e^x", -INF, 0, -1),
        ("1/cosh(x)", -INF, INF, PI),
        ("e^(-(x-300)^2)", 0, INF, PI**0.5),
        ("1e-40 e^(-x/1000)", 0, INF, 1e-37),
        ("e^(-e^x)", 0, INF, float(mpmath.e1(1))),
        ("1/(1+x^2)", -INF, INF, PI),
        ("x^2", 0, 3, 9),
    ],
)
def test_a_tail_is_bounded(text, a, b, true):
    found = endless_integral(Formula(text), a, b)
    assert found.claim.is_proven and found.converges
    assert found.claim.value == pytest.approx(true, rel=1e-14, abs=0)


def test_a_slow_tail_is_transformed():
    assert endless_integral(Formula("x^-1.1"), 1, INF).claim.value == pytest.approx(10, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "a", "reason"),
    [
        ("1/x", 1, "diverges as $x$ → ∞"),
        ("ln(x)/x", 1, "diverges as $x$ → ∞"),
        ("e^(-x)", -INF, "diverges as $x$ → −∞"),
        ("x/(1+x^2)", -INF, "diverges as"),
        ("1/(x-50)^2", 0, "diverges at $x$ = 50"),
        ("x^(x/100) e^(-x)", 1, "appears to diverge"),
        ("e^x sin(x)", 0, "appears to diverge"),
        ("sqrt(50-x) e^(-x)", 0, "no real value"),
    ],
)
def test_no_number_stands_for_a_missing_integral(text, a, reason):
    claim = endless_integral(Formula(text), a, INF).claim
    assert claim.value is None
    assert reason in claim.reason


@pytest.mark.parametrize("text", ["sin(x)/x", "sin(x^2)"])
def test_waves_that_cancel_are_not_called_divergent(text):
    assert endless_integral(Formula(text), 1, INF).claim.value is not None
