"""Chapter 1 for homework. A float means the binary number that it is; text such as "0.1" means what it says."""

from collections.abc import Iterable
from fractions import Fraction
from numbers import Real

import numpy as np

from explorer.numerics import given
from explorer.numerics.arithmetic import IEEE_FORMATS, Short, arithmetic_named, exact, is_finite
from explorer.numerics.arithmetic import System as System
from explorer.numerics.arrays import Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import Word, encode
from explorer.numerics.floating_point.encoding import decode as decode
from explorer.numerics.floating_point.expansion import Expansion, expand
from explorer.numerics.floating_point.members import Rounded, rounded
from explorer.numerics.floating_point.summation import METHODS
from explorer.numerics.number import read_number


def round_into(x: Scalar | str, system: System | str = "double") -> Rounded:
    """fl(x) and its errors, in any system or in the IEEE format of this name."""
    return rounded(_finite(x), system if isinstance(system, System) else _format(system))


def bits_of(x: Scalar | str, format: str = "double") -> Word:
    """The pattern that stores x in half, bfloat16, single or double."""
    return encode(_number(x), _format(format))


def digits_of(x: Scalar | str, base: int = 2, most: int = 1000) -> Expansion:
    """The digits of |x|, until they end, repeat, or are `most` in number."""
    return expand(_finite(x), given.whole("base", base, 2, 10**6), given.whole("most", most, 1, 10**6))


def add_up(terms: Iterable[Scalar | str], order: str = "forward", arithmetic: str | int = "double") -> Scalar:
    """The sum with each term and each addition rounded: forward, backward, pairwise or by Kahan's method."""
    method, used = METHODS[given.choice("order", order, METHODS)], arithmetic_named(arithmetic)
    if isinstance(terms, str) or not isinstance(terms, Iterable):
        raise InputError("Give terms as a list of numbers.", parameter="terms")
    try:
        stored = [used.number(_finite(term)) for term in terms] or [used.number(0)]
    except InputError:
        raise InputError('Give each term as a finite number, or as text such as "1/3".', parameter="terms") from None
    with np.errstate(all="ignore"):
        *_, (_, _, total) = method(stored)
    return total.item() if used.is_hardware else total


def _format(name: str) -> System:
    return IEEE_FORMATS[given.choice("format", name, IEEE_FORMATS)]


def _number(x: Scalar | str) -> Scalar:
    if not isinstance(x, str | Real | Short):
        raise InputError('Give x as one real number, or as text such as "1/3".', parameter="x")
    return read_number(x, finite=False) if isinstance(x, str) else x


def _finite(x: Scalar | str) -> Fraction:
    if not is_finite(number := _number(x)):
        raise InputError("Give x as a finite number.", parameter="x")
    return exact(number)
