import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.numerics.errors import InputError
from explorer.numerics.number import Number, read_number


def facts(number):
    return type(number), repr(number), number.has_exact and number.exact, number.is_rational, number.text


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("1e-8", "1e-8"),
        (" 0,5 ", "1/2"),
        ("1/3", "1/3"),
        ("−2", "-2"),
        ("2^-3 + 1,5", "13/8"),
        ("١٢٫٥", "12.5"),
        (0.1, "1/10"),
        (np.float32(0.1), "1/10"),
        (np.float64(0.3), "3/10"),
        (np.int8(7), "7"),
        (2**60 + 1, str(2**60 + 1)),
        (Decimal("2.675"), "2.675"),
        (Fraction(-11, 5), "-11/5"),
    ],
)
def test_rational_values_stay_exact(value, expected):
    number = read_number(value)
    assert (number, number.exact, number.is_rational) == (float(Fraction(expected)), Fraction(expected), True)


def test_irrational_values_have_50_digits():
    number = read_number("pi/2")
    assert (number, number.is_rational) == (math.pi / 2, False)
    assert number.exact == Fraction("1.5707963267948966192313216916397514420985846996876")


@pytest.mark.parametrize(
    "value", ["pi/2", "1/3", -0.0, "-∞", math.nan, "1e400", "1e-400", Fraction(1, 7**6000)], ids=type
)
def test_text_copy_and_pickle_give_the_same_number(value):
    number = read_number(value, finite=False)
    for same in (Number(number.text), copy.deepcopy(number), pickle.loads(pickle.dumps(number))):
        assert facts(same) == facts(number)


def test_values_beyond_the_doubles():
    assert read_number("1e400", finite=False).exact == 10**400
    assert read_number("1e-400", finite=False).exact == Fraction(1, 10**400)
    assert read_number("-inf", finite=False) == -math.inf
    assert math.copysign(1, read_number(-0.0)) == -1


@pytest.mark.parametrize(
    "value",
    ["", "2x", "inf", "nan", "1e400", "1/0", "sqrt(-1)", "9^9^9^9", "1e999999999", "1,000,000", True, None, [1], 1j],
)
def test_refusals(value):
    with pytest.raises(InputError):
        read_number(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_means_its_shortest_repr(x):
    assert (read_number(x), read_number(x).exact) == (x, Fraction(repr(x)))
