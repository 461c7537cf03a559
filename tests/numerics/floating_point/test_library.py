import math
import struct
from fractions import Fraction

import numpy as np
import pytest

from explorer.numerics import floating_point
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point import System, bits_of, decode, digits_of, round_into


def test_every_listed_name_loads():
    assert all(getattr(floating_point, name) for name in floating_point.__all__)


@pytest.mark.parametrize("x", [0.1, -3, Fraction(1, 3), np.float32(2.7), 1e-7, 0.0])
def test_rounding_is_that_of_the_hardware(x):
    assert float(round_into(x, "half").fl) == np.float16(float(x))


def test_text_means_what_it_says_and_a_float_its_binary_value():
    assert round_into("0.1").absolute_error == Fraction(0.1) - Fraction(1, 10)
    assert round_into(0.1).absolute_error == 0
    assert (digits_of("0.1").period, digits_of(0.1).period) == (4, 0)


def test_a_system_of_ones_own():
    found = round_into("0.1235", System(10, 3, -9, 9))
    assert (found.fl, found.relative_error) == (Fraction("0.124"), Fraction(5, 1235))
    assert round_into(1e10, System(10, 3, -9, 9)).relative_error == math.inf


@pytest.mark.parametrize("x", [0.1, -0.0, "-0", math.inf, 5e-324])
def test_the_bits_are_those_of_the_hardware(x):
    assert bits_of(x).hex == struct.pack(">d", float(x)).hex().upper()
    assert float(decode(bits_of(x))) == float(x)


@pytest.mark.parametrize(
    "call",
    [
        lambda: round_into(math.nan),
        lambda: round_into([1, 2]),
        lambda: round_into(1j),
        lambda: round_into("one"),
        lambda: round_into(1, "quad"),
        lambda: bits_of(None),
        lambda: bits_of(1, System(10, 3, -9, 9)),
        lambda: digits_of("inf"),
        lambda: digits_of(1, base=1),
        lambda: digits_of(1, most=0),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()
