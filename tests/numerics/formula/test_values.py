import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from explorer.numerics.arithmetic import DOUBLE, EXACT, HALF, SINGLE, arithmetic_named, exact, to_float
from explorer.numerics.formula import Formula, context
from explorer.numerics.number import read_number

THREE = arithmetic_named(3)
ARITHMETICS = (EXACT, DOUBLE, SINGLE, HALF, THREE)


@pytest.mark.parametrize("text", ["x", "2", "x^2"])
def test_a_call_gives_a_new_array_of_the_same_shape(text):
    x = np.ones((2, 3))
    assert Formula(text)(x).shape == (2, 3)
    assert not np.shares_memory(Formula(text)(x), x)
    assert type(Formula(text)(Fraction(1, 2))) is float


@pytest.mark.parametrize(
    ("text", "x", "limit"),
    [
        ("sin(x)/x", 0, 1),
        ("(1-cos(x))/x^2", 0, 0.5),
        ("(x^2-0.01)/(x-0.1)", 0.1, 0.2),
        ("sin(pi*x)/(x-1)", 1, -math.pi),
        ("1/x-1/(e^x-1)", 0, 0.5),
        ("(1+x)^(1/x)", 0, math.e),
        ("x*ln(x)", 0, 0),
        ("x*sin(1/x)", 0, 0),
        ("x*cot(x)", 0, 1),
        ("sin(x)^9/x^9", 0, 1),
    ],
)
def test_removable_singularities(text, x, limit):
    f = Formula(text)
    assert f(x) == f([x, 0.7])[0] == limit
    assert not math.isfinite(f.raw(x))
    assert f.limits_used([0.7, x, x]) == [x]
    assert float(f.precise(Fraction(str(x)))) == limit
    assert f.evaluate(read_number(x), THREE) == THREE.number(limit)


@pytest.mark.parametrize(
    ("text", "x", "limit"), [("(x-1)/sin(pi*x)", 1, -1 / math.pi), ("(x-pi/2)tan(x)", math.pi / 2, -1)]
)
def test_gaps_that_rounding_hides(text, x, limit):
    f = Formula(text)
    assert f.raw(x) == 0
    assert [f(x), f([x, 0.7])[0]] == pytest.approx([limit, limit], rel=1e-15)
    assert f.limits_used([0.7, x]) == [x]


@pytest.mark.parametrize("text", ["1/x", "1/x^2", "|x|/x", "sin(1/x)", "ln(x)", "1/sqrt(x)", "sqrt(x-1)^0", "x/(x-x)"])
def test_other_singularities_stay(text):
    f = Formula(text)
    assert f.limits_used([0]) == []
    assert mpmath.isnan(f.precise(0))
    assert not any(math.isfinite(to_float(f.evaluate(0, arithmetic))) for arithmetic in ARITHMETICS)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("9^9^9^9", math.inf),
        ("x^9^9", math.inf),
        ("-exp(exp(exp(exp(x))))", -math.inf),
        ("gamma(1e3000)", math.inf),
        ("0.5^9^9^9", 0),
        ("1e-99999999999999999999", 0),
        ("sin(1e999999)", math.nan),
        ("tanh(9^9^9)", 1),
        ("erf(1e8000)", 1),
        ("(" * 40 + "x" + ")^9" * 40, math.inf),
    ],
    ids=lambda value: str(value)[:20],
)
def test_huge_values_overflow_in_every_mode(text, value):
    f = Formula(text)
    results = [f(3), f.precise(3), *(f.evaluate(3, arithmetic) for arithmetic in ARITHMETICS)]
    np.testing.assert_array_equal([to_float(result) for result in results], value)


def test_precise_values_survive_cancellation():
    assert Formula("(e^x-1-x)/x^2").precise(Fraction(1, 10**100)) == 0.5
    assert Formula("sin(pi*x)").precise(3) == 0
    assert Formula("floor(x+0.7)").precise(Fraction(3, 10)) == 1
    assert mpmath.isnan(Formula("tan(pi/2)").precise(0))
    assert Formula("sin(x)").precise(1e300) == pytest.approx(math.sin(1e300), rel=1e-15)
    assert abs(exact(Formula("sqrt(x)").precise(2, 60)) ** 2 - 2) < 1e-59


def test_contexts_belong_to_their_thread():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(context, 30).result() is not context(30)
    assert (context(30).dps, mpmath.mp.dps) == (30, 15)


def test_each_operation_is_rounded_once():
    assert Formula("x^2/3+0.1").evaluate(Fraction(1, 2), EXACT) == Fraction(11, 60)
    assert Formula("x^(1/3)").evaluate(-27, EXACT) == -3
    assert exact(Formula("2.675").evaluate(0, THREE)) == Fraction("2.68")
    assert exact(Formula("x^101").evaluate(2, arithmetic_named(2))) == Fraction("2.5e30")
    assert Formula("x+1-x").evaluate(2048, HALF) == 0
    assert Formula("sin(x)").evaluate(1, SINGLE) == np.float32(math.sin(1))
    assert math.isnan(Formula("sin(x)/x").evaluate(0, DOUBLE, limits=False))
    assert [to_float(Formula("ln(x)").evaluate(0, arithmetic)) for arithmetic in ARITHMETICS] == 5 * [-math.inf]


def test_a_rounding_failure_is_not_mended_by_a_limit():
    assert math.isnan(to_float(Formula("(e^x-1)/ln(e^x)").evaluate(1e-5, THREE)))


def test_trace_shows_the_cancellation():
    trace = Formula("sqrt(x+1)-sqrt(x)").trace(100, THREE)
    assert [step.printed for step in trace] == ["x + 1", "sqrt(x + 1)", "sqrt(x)", "sqrt(x + 1) - sqrt(x)"]
    assert (trace[-1].operator, trace[-1].operands, trace[-1].computed) == ("-", (10, 10), 0)
    assert float(trace[-1].true) == pytest.approx(1 / (math.sqrt(101) + 10), rel=1e-15)
    (step,) = Formula("x-0.1").trace(read_number("0.1"), DOUBLE)
    assert step.true == 0


def test_no_limit_is_sought_where_a_base_has_merely_underflowed(monkeypatch):
    f, x = Formula("(e^(1000x))^(1e308 sin(x))"), np.linspace(-1e12, -1e11, 50)
    monkeypatch.setattr("explorer.numerics.formula.precise.limit", None)
    assert (f(x) == np.where(np.sin(x) < 0, np.inf, 0)).all()
