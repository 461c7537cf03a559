"""The arithmetics that a lesson can be switched between."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from explorer.numerics.arithmetic.operations import exact, is_finite, to_float, to_floats
from explorer.numerics.arithmetic.system import IEEE_FORMATS, Short, System
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.errors import InputError

MAX_DIGITS = 100
_DECIMAL_EMAX = 999  # Wider than double, yet a diverging iteration soon reaches inf.
_IRRATIONAL_DIGITS = 50
_COUNTS = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_NUMERALS = {word: str(k) for k, word in enumerate(_COUNTS.split(), start=1)}
_CHOPS = frozenset(["chop", "chopped", "chopping", "truncate", "truncated", "truncating", "truncation"])
_ROUNDS = frozenset(["round", "rounded", "rounding"])
_FILLERS = frozenset(["digit", "digits", "significant", "figures", "decimal", "arithmetic", "with", "to"])


@cache
def _decimal_system(digits: int, emax: int = _DECIMAL_EMAX, rounding: str = "half-away") -> System:
    return System(10, digits, -emax, emax, subnormals=True, rounding=rounding, chops_to_inf=rounding == "chop")


@dataclass(frozen=True, repr=False)
class Arithmetic(ABC):
    """Makes numbers whose ordinary operators round as this arithmetic does."""

    name: str
    title: str
    """Reads well after "in"."""
    digits: int
    """Significant decimal digits worth showing."""
    system: System | None = field(default=None, compare=False)
    """None for exact fractions."""
    dtype: type[Any] = object

    @property
    def is_exact(self) -> bool:
        return self.system is None

    @property
    def is_hardware(self) -> bool:
        return self.dtype is not object

    @property
    def is_decimal(self) -> bool:
        return self.system is not None and self.system.base == 10

    @property
    def chops(self) -> bool:
        return self.system is not None and self.system.rounding == "chop"

    @property
    def unit_roundoff(self) -> float:
        return float(self.system.unit_roundoff) if self.system else 0.0

    @property
    def working_digits(self) -> int:
        """The precision at which to compute a function value that is then `rounded`."""
        return 2 * self.digits + 30

    def working_digits_at(self, operands: Iterable[Scalar]) -> int:
        """Chopping must see that cos u is below 1, and sin u below u, however small u is."""
        if not self.chops:
            return self.working_digits
        zeros = max((-u.exponent for u in operands if isinstance(u, Short) and u.mantissa), default=0)
        return self.working_digits + 100 * math.ceil(max(zeros - 5, 0) / 50)

    @abstractmethod
    def number(self, value: Scalar) -> Scalar:
        """Any kind of number, rounded once from its exact value. Inf and nan pass through."""

    @abstractmethod
    def sqrt(self, x: Scalar) -> Scalar:
        """The correctly rounded square root; nan for a negative number."""

    def rounded(self, value: Any) -> Scalar:
        """An mpmath value of `working_digits` digits as a number of this arithmetic; nan if it is not real."""
        if value.imag:
            return self.number(math.nan)
        return self._rounded_real(value.real)

    def array(self, values: Any) -> Array:
        """A new array of the same shape, with each entry made a `number`."""
        given = np.asarray(values, dtype=object)
        return np.array([self.number(x) for x in given.flat], dtype=self.dtype).reshape(given.shape)

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        return np.full(shape, self.number(0), dtype=self.dtype)

    def identity(self, n: int) -> Array:
        matrix = self.zeros((n, n))
        np.fill_diagonal(matrix, self.number(1))
        return matrix

    def _rounded_real(self, value: Any) -> Scalar:
        return self.number(value)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"arithmetic_named({self.name!r})"


class _Exact(Arithmetic):
    """Fractions. What is irrational is kept to 50 digits; inf and nan stay floats."""

    @property
    def working_digits(self) -> int:
        return _IRRATIONAL_DIGITS + 20

    def number(self, value: Scalar) -> Scalar:
        return exact(value) if is_finite(value) else float(value)

    def sqrt(self, x: Scalar) -> Scalar:
        x = self.number(x)
        if x < 0:
            return math.nan
        if not is_finite(x):
            return x
        root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
        return root if root * root == x else exact(_decimal_system(_IRRATIONAL_DIGITS, 10**18).round_root(x))

    def _rounded_real(self, value: Any) -> Scalar:
        return self.number(_decimal_system(_IRRATIONAL_DIGITS).round(value))


class _Hardware(Arithmetic):
    system: System

    def number(self, value: Scalar) -> Scalar:
        if self.dtype is np.float64 and isinstance(value, float | int | Fraction):
            return np.float64(to_float(value))
        # Going through a double first would round twice.
        return value if type(value) is self.dtype else self.dtype(float(self.system.round(value)))

    def sqrt(self, x: Scalar) -> Scalar:
        with np.errstate(invalid="ignore"):
            return np.sqrt(self.number(x))

    def array(self, values: Any) -> Array:
        if isinstance(values, np.ndarray) and values.dtype.kind == "f":
            with np.errstate(over="ignore", under="ignore"):
                return values.astype(self.dtype)
        if self.dtype is np.float64 and np.asarray(values).dtype != object:
            return to_floats(values)
        return super().array(values)


class _Simulated(Arithmetic):
    system: System

    def number(self, value: Scalar) -> Scalar:
        return self.system.round(value)

    def sqrt(self, x: Scalar) -> Scalar:
        return self.system.round(x).sqrt()


class _Decimal(_Simulated):
    def _rounded_real(self, value: Any) -> Scalar:
        # A binary value just misses a decimal tie such as 1.05² = 1.1025. Dropping its last digits restores the tie.
        digits = max(self.working_digits, value.context.dps if self.chops and hasattr(value, "context") else 0)
        return self.number(_decimal_system(digits - 10).round(value))


EXACT: Arithmetic = _Exact("exact", "exact fractions", 16)
DOUBLE: Arithmetic = _Hardware("double", "double precision", 16, IEEE_FORMATS["double"], np.float64)
SINGLE: Arithmetic = _Hardware("single", "single precision", 8, IEEE_FORMATS["single"], np.float32)
HALF: Arithmetic = _Hardware("half", "half precision", 4, IEEE_FORMATS["half"], np.float16)
_BFLOAT16: Arithmetic = _Simulated("bfloat16", "bfloat16", 3, IEEE_FORMATS["bfloat16"])


def machine_arithmetic(system: System) -> Arithmetic:
    """That of one of the IEEE formats."""
    return next(arithmetic for arithmetic in (DOUBLE, SINGLE, HALF, _BFLOAT16) if arithmetic.system == system)


def decimal_arithmetic(digits: int, chops: bool = False) -> Arithmetic:
    if chops:
        return _Decimal(f"{digits} chop", f"{digits}-digit chopping", digits, _decimal_system(digits, rounding="chop"))
    return _Decimal(str(digits), f"{digits}-digit arithmetic", digits, _decimal_system(digits))


def arithmetic_named(name: str | int) -> Arithmetic:
    """`exact`, `double`, `single`, `half`, or decimal digits: `4`, `4 chop`, `four-digit chopping`. Or a title."""
    text = " ".join(str(name).lower().split())
    for arithmetic in (EXACT, DOUBLE, SINGLE, HALF):
        if text in (arithmetic.name, arithmetic.title):
            return arithmetic
    words = re.findall(r"[0-9]+|[a-z]+|[^ ,()]", re.sub(r"(?<=\w)[-‐‑–](?=[a-z])", " ", text))
    ways = [word in _CHOPS for word in words if word in _CHOPS | _ROUNDS]
    count = " ".join(_NUMERALS.get(word, word) for word in words if word not in _CHOPS | _ROUNDS | _FILLERS)
    is_places = "decimal" in words and not {"digit", "digits", "arithmetic"} & set(words)
    if re.fullmatch("[0-9]{1,3}", count) and 1 <= int(count) <= MAX_DIGITS and len(ways) <= 1 and not is_places:
        return decimal_arithmetic(int(count), any(ways))
    raise InputError(
        f"The arithmetic must be exact, double, single, half, or a number of digits from 1 to {MAX_DIGITS}, "
        "such as 4 or 4 chop."
    )
