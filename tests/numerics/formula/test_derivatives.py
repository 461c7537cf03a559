import math

import mpmath
import numpy as np
import pytest

from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.tree import FUNCTIONS


@pytest.mark.parametrize("name", sorted({*FUNCTIONS} - {"min", "max", "polygamma"}))
def test_every_function_agrees_with_mpmath(name):
    mp = context(30)
    reference = {"abs": abs, "log2": lambda u: mp.log(u, 2)}.get(name) or getattr(mp, name)
    x = 1.2 if name in ("acosh", "asec", "acsc", "acoth") else 0.4
    expected = [float(c) for c in mp.taylor(lambda t: reference(t + t * t / 4), x, 5)]
    f = Formula(f"{name}(x + x^2/4)")
    assert f.taylor(x, 5) == pytest.approx(expected, rel=1e-11)
    assert [f(x), float(f.precise(x))] == pytest.approx(2 * expected[:1], rel=1e-14)
    assert f.differentiated()(x) == pytest.approx(expected[1], rel=1e-13)
    assert f.differentiated().derivative(2)(x) == pytest.approx(6 * expected[3], rel=1e-11)


@pytest.mark.parametrize(
    ("text", "reference", "x"),
    [
        ("x^x", lambda t: t**t, 1.5),
        ("2^x/(1+x^-3)", lambda t: 2**t / (1 + t**-3), 0.5),
        ("x^(5/3)", lambda t: -((-t) ** (mpmath.mpf(5) / 3)), -2),
        ("max(x^2, x)-min(x^3, 9)", lambda t: t**2 - t**3, 2),
        ("(x-1)^70+x^pi", lambda t: (t - 1) ** 70 + t**mpmath.pi, 1),
    ],
)
def test_operators_agree_with_mpmath(text, reference, x):
    expected = [float(c) for c in context(30).taylor(reference, x, 4)]
    assert Formula(text).taylor(x, 4) == pytest.approx(expected, rel=1e-12)
    assert Formula(text).differentiated()(x) == pytest.approx(expected[1], rel=1e-12)


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("x/(e^x-1)", 0, [1, -1 / 2, 1 / 12, 0, -1 / 720]),
        ("1/sin(x)-1/x", 0, [0, 1 / 6, 0, 7 / 360]),
        ("(1+cos(pi*x))/(x-1)^2", 1, [math.pi**2 / 2, 0, -(math.pi**4) / 24]),
        ("(x^2-0.01)/(x-0.1)", 0.1, [0.2, 1, 0]),
        ("(1+x)^(1/x)", 0, [math.e, -math.e / 2, 11 * math.e / 24]),
        ("(x-1)/sin(pi*x)", 1, [-1 / math.pi, 0, -math.pi / 6]),
        ("x*ln(x)", 0, [0, math.nan]),
        ("x^1.5", 0, [0, 0, math.inf, -math.inf]),
        ("ln(x)", -1, [math.nan, math.nan]),
    ],
)
def test_series_at_singular_points(text, x, expected):
    assert Formula(text).taylor(x, len(expected) - 1) == pytest.approx(expected, abs=1e-14, nan_ok=True)


@pytest.mark.parametrize("k", [1, 4, 20])
def test_derivatives_near_a_removable_singularity(k):
    xs = [0, 1e-9, 1e-3, 0.1, 1, 5, 12, 40]
    t, w = np.polynomial.legendre.leggauss(60)
    t = (t + 1) / 2
    expected = [w @ (t**k * np.cos(x * t + k * math.pi / 2)) / 2 for x in xs]  # sin(x)/x is the mean of cos(xt).
    assert Formula("sin(x)/x").derivative(k)(xs) == pytest.approx(expected, abs=1e-11)


def test_order_500():
    assert Formula("1/(1-x)").taylor([[0, 0.5]], 500)[500].tolist() == [[1, 2.0**501]]
    assert np.isinf(Formula("1/(1+2500x^2)").taylor(0.01, 500)[-1])
    assert Formula("e^x+sin(x)").derivative(500)(1) == pytest.approx(math.e + math.sin(1), rel=1e-13)


def test_derivatives_are_equal_by_formula_and_order():
    assert len({Formula("x^2").derivative(), Formula("x^2").derivative(1), Formula("x^2").derivative(2)}) == 2


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2x^3-5x+1", "6*x^2 - 5"),
        ("cos(2x)", "-2*sin(2*x)"),
        ("x*e^-x", "e^(-x) - x*e^(-x)"),
        ("1/x^2", "-2/x^3"),
        ("ln(1+x^2)", "2*x/(1 + x^2)"),
        ("x^(1/3)", "1/3*x^(-2/3)"),
        ("x^1.5", "1.5*x^0.5"),
        ("x^x", "x^x*(ln(x) + 1)"),
        ("1e-180*(x-0.7)", "1e-180"),
    ],
)
def test_symbolic_derivatives_are_tidy(text, printed):
    assert Formula(text).differentiated() == Formula(printed)
