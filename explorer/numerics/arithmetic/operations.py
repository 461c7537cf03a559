"""What the ordinary operators lack, for the numbers of every arithmetic."""

import math
from collections.abc import Collection
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array, Floats, Scalar

_WHOLE, _FLOATING = (int, np.integer, np.bool_), (float, np.floating)


def exact(x: Scalar) -> Fraction:
    """The value of a finite number. One that remembers how it was typed gives that, not its double."""
    if isinstance(x, Fraction):
        return x
    if isinstance(x, _WHOLE):
        return Fraction(int(x))
    if not is_finite(x):
        raise ValueError(f"{x} has no exact value")
    if isinstance(typed := getattr(x, "exact", None), Fraction):
        return typed
    if hasattr(x, "_mpf_"):
        negative, mantissa, exponent, _ = x._mpf_
        return Fraction(-int(mantissa) if negative else int(mantissa)) * Fraction(2) ** int(exponent)
    return Fraction(*x.as_integer_ratio())


def is_finite(x: Scalar) -> bool:
    """False for inf and nan only: a fraction, a short number or a typed one may be finite beyond a double's range."""
    if isinstance(x, _FLOATING):
        return math.isfinite(x) or getattr(x, "has_exact", False)
    if hasattr(x, "is_finite"):
        return bool(x.is_finite())
    return isinstance(x, int | Fraction) or math.isfinite(to_float(x)) or bool(-math.inf < x < math.inf)


def all_finite(a: Array) -> bool:
    return all(map(is_finite, a.flat)) if a.dtype == object else bool(np.isfinite(a).all())


def to_float(x: Scalar) -> float:
    """The nearest double, which is infinite for a number beyond its range."""
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def to_floats(values: Any) -> Floats:
    """A new array of the nearest doubles, in the same shape."""
    array = np.asarray(values)
    if array.dtype != object:
        return array.astype(np.float64)
    return np.array([to_float(x) for x in array.flat], dtype=np.float64).reshape(array.shape)


def dot(x: Any, y: Any) -> Any:
    """`x @ y` for vectors and matrices, summed from left to right with every product and sum rounded.

    NumPy's own product accumulates halves in single precision. Doubles alone are left to it, for speed.
    """
    x, y = np.asarray(x), np.asarray(y)
    if x.shape[-1] != len(y):
        raise ValueError(f"cannot multiply shapes {x.shape} and {y.shape}")
    if len(y) == 0 or x.dtype == y.dtype == np.float64:
        return x @ y
    if x.ndim == y.ndim == 1:
        return np.add.accumulate(x * y)[-1]
    total = np.multiply.outer(x[..., 0], y[0])
    for k in range(1, len(y)):
        total = total + np.multiply.outer(x[..., k], y[k])
    return total


def binary_exponent(size: Fraction) -> int:
    """Of a power of two that is within a factor of two of `size`."""
    return size.numerator.bit_length() - size.denominator.bit_length()


def whole_numbers(fractions: Collection[Fraction]) -> tuple[list[int], int]:
    """The numerators over the common denominator, and that denominator."""
    unit = math.lcm(*(fraction.denominator for fraction in fractions))
    return [fraction.numerator * (unit // fraction.denominator) for fraction in fractions], unit
