import math
import operator
import random
from contextlib import suppress

import mpmath
import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.proof.balls import Exhausted, ends, precision
from explorer.numerics.proof.far import Beyond
from explorer.numerics.proof.primitives import primitives
from explorer.numerics.proof.questions import endless_integral
from tests.referee import number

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


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["x", "x", "2", "(-0.3)", "pi", "(x-5)", "e^(-x)"])
    shapes = "A+B A-B A*B A/B A^2 A^3 A^(-1/3) sqrt(A) exp(A) exp(-A) ln(A) sin(A) atan(A) |A| max(A,B) floor(A) 2^A"
    shape = rng.choice(shapes.split())
    return "(" + shape.replace("A", random_formula(rng, depth - 1)).replace("B", random_formula(rng, depth - 1)) + ")"


def by_mpmath(node, x):
    given = [by_mpmath(operand, x) for operand in node.operands]
    if not given:
        return x if node.operator == "x" else mpmath.mpf(node.decimal or getattr(mpmath, node.operator))
    if node.operator == "^" and given[0] < 0 and abs(3 * given[1] + 1) < 1e-50:
        return -((-given[0]) ** given[1])
    plain = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}
    plain |= {"neg": operator.neg, "abs": abs, "max": max}
    return (plain.get(node.operator) or getattr(mpmath, node.operator))(*given)


def test_the_growth_of_a_random_formula_encloses_its_values():
    rng, checked = random.Random(4), 0
    for _ in range(300):
        f, start = Formula(random_formula(rng, rng.randrange(1, 4))), rng.choice([4, 8])
        with precision(256), suppress(Exhausted), mpmath.workdps(200):
            u = Beyond(start).growth(primitives(f))
            for x in (mpmath.mpf(start) * k for k in (1, 1.37, 3)):
                y, (low, high) = by_mpmath(f.tree, x), map(number, ends(u.factor))
                scales = [x ** number(u.power) * mpmath.exp(number(c) * x ** number(u.inner)) for c in (u.low, u.high)]
                corners = [factor * scale for factor in (low, high) for scale in scales]
                assert min(corners) - abs(y) / 10**60 <= y <= max(corners) + abs(y) / 10**60, (f, x)
                checked += 1
    assert checked > 500
