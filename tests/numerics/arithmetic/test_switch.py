import decimal
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from explorer.numerics.arithmetic import (
    DOUBLE,
    EXACT,
    HALF,
    SINGLE,
    arithmetic_named,
    dot,
    exact,
    is_finite,
    to_float,
    to_floats,
)
from explorer.numerics.errors import InputError

THREE = arithmetic_named(3)
ALL = [EXACT, DOUBLE, SINGLE, HALF, THREE, arithmetic_named(100)]


class Typed(float):
    def __init__(self, text):
        self.exact = Fraction(text)


@pytest.mark.parametrize("name", [3, "3", "3 digits", " 3-Digit arithmetic"])
def test_names(name):
    assert {arithmetic_named(name)} == {THREE}
    assert (THREE.name, THREE.title, THREE.unit_roundoff) == ("3", "3-digit arithmetic", 0.005)


@pytest.mark.parametrize("name", [0, 101, -3, "", "quad", "2.5", "9" * 5000, True])
def test_unknown_names_are_refused(name):
    with pytest.raises(InputError, match="1 to 100"):
        arithmetic_named(name)


def test_a_typed_decimal_is_rounded_and_not_its_double():
    assert list(map(str, THREE.array([Typed("2.675"), 2.675, Typed("1.005")]))) == ["2.68", "2.67", "1.01"]
    assert EXACT.number(Typed("0.1")) == Fraction(1, 10)


@pytest.mark.parametrize(("arithmetic", "bits"), [(HALF, 11), (SINGLE, 24)])
def test_no_double_rounding(arithmetic, bits):
    just_above_a_tie = 1 + Fraction(1, 2**bits) + Fraction(1, 2**80)
    assert arithmetic.number(just_above_a_tie) == arithmetic.array([just_above_a_tie])[0] == 1 + 2.0 ** (1 - bits)


@pytest.mark.parametrize("arithmetic", ALL, ids=str)
def test_every_arithmetic_makes_its_own_numbers(arithmetic):
    kind = type(arithmetic.number(1))
    matrix = arithmetic.array([[1, Fraction(1, 2)], [THREE.number(-2), np.float32(4)]])
    product = dot(matrix, arithmetic.identity(2)) + arithmetic.zeros((2, 2))
    assert to_floats(product).tolist() == [[1, 0.5], [-2, 4]]
    assert {type(x) for x in [*product.flat, *(2 * matrix / 3).flat, dot(*matrix), arithmetic.sqrt(2)]} == {kind}
    assert arithmetic.array([]).shape == (0,)
    assert arithmetic_named(arithmetic.name) == arithmetic
    assert str(to_floats(arithmetic.array([math.inf, -math.inf, math.nan])).tolist()) == "[inf, -inf, nan]"
    assert not is_finite(arithmetic.sqrt(-1))


@pytest.mark.parametrize("arithmetic", ALL, ids=str)
def test_rounding_high_precision_values(arithmetic):
    context = mpmath.mp.clone()
    context.dps = arithmetic.working_digits
    assert arithmetic.rounded(context.sqrt(2)) == arithmetic.sqrt(2)
    assert arithmetic.rounded(context.sin(context.pi / 6)) == 0.5
    assert arithmetic.rounded(-context.exp(1e30)) == -math.inf
    assert arithmetic.rounded(context.exp(-1e30)) == arithmetic.rounded(context.zero) == 0
    assert math.isnan(arithmetic.rounded(context.sqrt(-1)))


def test_a_decimal_tie_survives_mpmath():
    context = mpmath.mp.clone()
    context.dps = THREE.working_digits
    for k in range(1005, 1205, 10):
        assert THREE.rounded(context.mpf(k) / 1000) == Fraction(k + 5, 1000)


def test_exact_roots():
    assert EXACT.sqrt(Fraction(4, 9)) == Fraction(2, 3)
    assert EXACT.sqrt(0) == 0
    assert EXACT.sqrt(2 * 10**4000) == Fraction(decimal.Context(50).sqrt(2)) * 10**2000


def test_numbers_beyond_a_double():
    huge = Fraction(10**400)
    assert is_finite(huge) and is_finite(THREE.number(huge))
    assert to_float(-huge) == -math.inf
    assert to_floats([huge, 1 / huge, THREE.number(huge)]).tolist() == [math.inf, 0, math.inf]
    assert DOUBLE.number(huge) == HALF.number(70000) == HALF.array(np.array([1e9]))[0] == math.inf


def test_dot_rounds_every_sum_from_left_to_right():
    for arithmetic, large in [(HALF, 2048), (SINGLE, 2**24), (THREE, 10000)]:
        x, ones = arithmetic.array([large] + [1] * 200), arithmetic.array([1] * 201)
        assert dot(x, ones) == dot(x[None, :], ones)[0] == dot(ones, x[:, None])[0] == large
        assert dot(x[::-1], ones) == large + 200


def test_short_numbers_mix_with_others():
    x = THREE.number(3)
    assert list(map(str, [1 / x, Fraction(1, 2) - x, 0.5 * x, np.float64(2) / x, x + np.int64(1)])) == [
        "0.333",
        "-2.50",
        "1.50",
        "0.667",
        "4.00",
    ]
    assert Fraction(2999, 1000) < x <= 3 < 3.0001 > x > -math.inf
    assert x != math.nan and x != "3"
    assert {x, 3, THREE.number(0.5), 0.5} == {3, 0.5}
    assert np.argmax(np.abs(THREE.array([1, -7, 2]))) == 1
    assert np.sqrt(THREE.array([2]))[0] == Fraction("1.41")


@pytest.mark.parametrize("n", [0, 1, 2, 7, -3, 5001, -5001, 10**6])
def test_powers_round_once(n):
    context = decimal.Context(7, decimal.ROUND_HALF_UP)
    assert exact(arithmetic_named(7).number(Fraction("-1.000123")) ** n) == context.power(
        decimal.Decimal("-1.000123"), n
    )


def test_runaway_exponents_end_in_inf_or_zero():
    x = THREE.number(3)
    assert (x**10**30, x ** -(10**30), THREE.number(0) ** -1) == (math.inf, 0, math.inf)
    for _ in range(100):
        x = x * x
    assert x == math.inf
