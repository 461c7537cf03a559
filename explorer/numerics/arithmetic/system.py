"""A floating point system in the course's notation, and its numbers, whose operators round as IEEE 754 prescribes."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from explorer.numerics.arithmetic.operations import exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.errors import InputError

ROUNDINGS = ("half-away", "half-even", "chop")


@dataclass(frozen=True)
class System:
    """The numbers ±(d₀.d₁…d_(m−1))_β · β^e with m = `digits` and emin ≤ e ≤ emax.

    Overflow gives ±inf, or ±xmax when chopping, as in IEEE 754. Without subnormals, whatever is still below xmin
    after rounding to m digits underflows to zero.
    """

    base: int
    digits: int
    emin: int
    emax: int
    subnormals: bool = False
    rounding: str = "half-away"
    chops_to_inf: bool = False
    """Overflow gives ±inf even when chopping, so that xmax cannot pass for a result."""

    def __post_init__(self) -> None:
        if self.base < 2:
            raise InputError("The base must be at least 2.", parameter="base")
        if self.digits < 1:
            raise InputError("The mantissa needs at least 1 digit.", parameter="digits")
        if self.emin > self.emax:
            raise InputError(f"Make emin at most emax: no exponent lies in {self.emin}…{self.emax}.", parameter="emin")
        if self.rounding not in ROUNDINGS:
            raise InputError(f"The rounding must be one of {', '.join(ROUNDINGS)}.", parameter="rounding")

    @property
    def xmin(self) -> Fraction:
        """The smallest positive normalized number."""
        return Fraction(self.base) ** self.emin

    @property
    def xmax(self) -> Fraction:
        return (self._mantissas.stop - 1) * self.spacing(self.emax)

    @property
    def smallest(self) -> Fraction:
        """The smallest positive number, subnormals included."""
        return self.spacing(self.emin) if self.subnormals else self.xmin

    @property
    def unit_roundoff(self) -> Fraction:
        """The bound on the relative error of rounding in the normal range: ½β^(1−m), and twice that for chopping."""
        return self.spacing(0) if self.rounding == "chop" else self.spacing(0) / 2

    @property
    def count(self) -> int:
        """How many positive normalized numbers there are."""
        return (self._mantissas.stop - self._mantissas.start) * (self.emax - self.emin + 1)

    def spacing(self, exponent: int) -> Fraction:
        """The distance between neighbours in [β^e, β^(e+1)]."""
        return Fraction(self.base) ** (exponent + 1 - self.digits)

    def round(self, value: Scalar) -> Short:
        """fl(value), rounded once from the exact value of any kind of number."""
        if isinstance(value, Short) and value.system is self:
            return value
        if isinstance(value, int):
            return self.round_ratio(value)
        if not is_finite(value):
            return Short.special(self, float(value))
        if hasattr(value, "_mpf_") and value:
            # An mpf such as exp(1e30) is too long to write out as a fraction.
            negative, _, exponent, bits = value._mpf_
            bits_a_digit = self.base.bit_length()
            reach = (max(self.emax, -self.emin) + self.digits + 2) * bits_a_digit
            if abs(exponent + bits) > reach:
                return self.round_ratio(-1 if negative else 1, 1, reach if exponent + bits > 0 else -reach)
        if fraction := exact(value):
            return self.round_ratio(fraction.numerator, fraction.denominator)
        return Short.special(self, math.copysign(0.0, float(value)))

    def round_ratio(self, numerator: int, denominator: int = 1, scale: int = 0) -> Short:
        """fl(numerator / denominator · β^scale), for a positive denominator. All rounding happens here."""
        if not numerator:
            return Short.special(self, 0.0)
        sign, mantissas = 1 if numerator > 0 else -1, self._mantissas
        # |x| = (mantissa + rest / divisor) · β^(e+1−m), with the first m digits as a whole number.
        mantissa, rest, divisor, e = self._first_digits(abs(numerator), denominator, scale)

        # The whole rest decides, not its first digit, which in an odd base does not tell the nearer neighbour.
        if rest and self.rounding != "chop":
            excess = 2 * rest - divisor
            if excess > 0 or (excess == 0 and (self.rounding == "half-away" or mantissa % self.base % 2)):
                mantissa += 1
                if mantissa == mantissas.stop:
                    mantissa, e = mantissas.start, e + 1

        if e > self.emax:
            if self.rounding != "chop" or self.chops_to_inf:
                return Short.special(self, sign * math.inf)
            mantissa, e = mantissas.stop - 1, self.emax
        if e < self.emin or not mantissa:
            return Short.special(self, sign * 0.0)
        return Short(self, sign * mantissa, e + 1 - self.digits)

    def _first_digits(self, size: int, denominator: int, scale: int) -> tuple[int, int, int, int]:
        base, digits, emin, mantissas = self.base, self.digits, self.emin, self._mantissas
        # The logarithm may be off by one next to a power of the base; the loop corrects that.
        e = math.floor((math.log(size) - math.log(denominator)) / self._log_base) + scale
        if e < emin:
            if e < emin - digits - 2:
                return 0, 0, 1, emin
            if self.subnormals:
                e = emin
        while True:
            shift = scale - (e + 1 - digits)
            divisor = denominator if shift >= 0 else denominator * base**-shift
            mantissa, rest = divmod(size * base**shift if shift > 0 else size, divisor)
            if mantissa >= mantissas.stop:
                e += 1
            elif mantissa < mantissas.start and not (self.subnormals and e == emin):
                e -= 1
            else:
                return mantissa, rest, divisor, e

    def round_root(self, value: Fraction) -> Short:
        """fl(√value), for a positive value."""
        exponent = (math.log(value.numerator) - math.log(value.denominator)) / self._log_base
        scale = math.floor(exponent / 2) - self.digits - 1
        square = 4 * value / Fraction(self.base) ** (2 * scale)
        halves = math.isqrt(math.floor(square))
        # Ties lie on whole halves, so the point midway between two of them rounds as the true root does.
        return self.round_ratio(2 * halves + (halves * halves != square), 4, scale)

    @cached_property
    def _log_base(self) -> float:
        return math.log(self.base)

    @cached_property
    def _mantissas(self) -> range:
        """The normalized mantissas, read as whole numbers."""
        return range(self.base ** (self.digits - 1), self.base**self.digits)


IEEE_FORMATS = {
    name: System(2, digits, 1 - emax, emax, subnormals=True, rounding="half-even")
    for name, digits, emax in [("half", 11, 15), ("bfloat16", 8, 127), ("single", 24, 127), ("double", 53, 1023)]
}
_PLAIN_NUMBERS = (int, float, Fraction, np.integer, np.floating, np.bool_)
_LONGEST_EXACT_POWER = 20_000  # bits


def _add(x: Short, y: Short) -> Short:
    if not (x.mantissa and y.mantissa):
        if x.is_finite() and y.is_finite() and (x or y):
            return x or y
        return Short.special(x.system, x.stand_in + y.stand_in)
    if x.scale < y.scale:
        x, y = y, x
    gap, small = x.scale - y.scale, y.mantissa
    if gap > x.system.digits + 4:
        # Far below the last digit, only the sign can matter.
        gap, small = 4, 1 if small > 0 else -1
    return x.system.round_ratio(x.mantissa * x.system.base**gap + small, 1, x.scale - gap)


def _subtract(x: Short, y: Short) -> Short:
    return _add(x, -y)


def _multiply(x: Short, y: Short) -> Short:
    if x.mantissa and y.mantissa:
        return x.system.round_ratio(x.mantissa * y.mantissa, 1, x.scale + y.scale)
    return Short.special(x.system, x.stand_in * y.stand_in)


def _divide(x: Short, y: Short) -> Short:
    if x.mantissa and y.mantissa:
        return x.system.round_ratio(x.mantissa if y.mantissa > 0 else -x.mantissa, abs(y.mantissa), x.scale - y.scale)
    return Short.special(x.system, x.stand_in / y.stand_in if y else x.stand_in * math.copysign(math.inf, y.stand_in))


def _power(x: Short, n: int) -> Short:
    system = x.system
    if n == 0:
        return system.round_ratio(1)
    if not x.mantissa:
        result = x if n % 2 else abs(x)
        return result if n > 0 else _divide(Short(system, 1, 0), result)
    if abs(n) * x.mantissa.bit_length() <= _LONGEST_EXACT_POWER:
        ratio = Fraction(x.mantissa) ** n
        return system.round_ratio(ratio.numerator, ratio.denominator, x.scale * n)
    # Too long to write out: square repeatedly, with guard digits and with room for every exponent.
    reach = (abs(x.scale) + system.digits + 1) * abs(n) * 2
    wide = replace(system, digits=2 * system.digits + 64 + n.bit_length(), emin=-reach, emax=reach)
    result, factor = wide.round_ratio(1), wide.round_ratio(x.mantissa, 1, x.scale)
    for bit in f"{abs(n):b}":
        result = result * result * factor if bit == "1" else result * result
    if n < 0:
        result = 1 / result
    return system.round_ratio(result.mantissa, 1, result.scale)


def _operator(operation: Callable[[Short, Short], Short], *, reflected: bool = False) -> Callable[[Short, Any], Short]:
    def method(self: Short, other: Any) -> Any:
        if type(other) is not Short or other.system is not self.system:
            if not isinstance(other, (Short, *_PLAIN_NUMBERS)):
                return NotImplemented
            other = self.system.round(other)
        return operation(other, self) if reflected else operation(self, other)

    return method


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[[Short, Any], bool]:
    def method(self: Short, other: Any) -> Any:
        if type(other) is Short and other.system is self.system:
            if not (self.mantissa and other.mantissa):
                return holds(self.stand_in, other.stand_in)
            if self.scale == other.scale:
                return holds(self.mantissa, other.mantissa)
            return holds(self.mantissa, 0) if self.scale > other.scale else holds(0, other.mantissa)
        if not isinstance(other, (Short, *_PLAIN_NUMBERS)):
            return NotImplemented
        if not is_finite(other):
            return holds(self.stand_in, float(other))
        if not self.is_finite():
            return holds(self.stand_in, 0)
        return holds(exact(self), exact(other))

    return method


class Short:
    """The number mantissa · β^scale. Make one with `System.round`, and never change it.

    As in hardware, an operand of another kind is rounded into the system before the operation. Comparisons are exact.
    """

    __slots__ = ("_special", "mantissa", "scale", "system")

    def __init__(self, system: System, mantissa: int, scale: int, special: float = 0.0) -> None:
        self.system = system
        self.mantissa = mantissa
        """All the digits as one signed whole number; 0 for ±0, ±inf and nan."""
        self.scale = scale
        self._special = special

    @classmethod
    def special(cls, system: System, value: float) -> Short:
        """±0, ±inf or nan."""
        return cls(system, 0, system.emin + 1 - system.digits, value)

    @property
    def stand_in(self) -> float:
        """±1, or else the special value: a float that behaves as this number does towards 0, inf and nan."""
        if self.mantissa:
            return 1.0 if self.mantissa > 0 else -1.0
        return self._special

    @property
    def digits(self) -> tuple[int, ...]:
        """d₀, d₁, …, d_(m−1) of a finite number. d₀ is 0 for zero and the subnormals."""
        base = self.system.base
        return tuple(abs(self.mantissa) // base**place % base for place in reversed(range(self.system.digits)))

    @property
    def exponent(self) -> int:
        """The e of d₀.d₁… · β^e; emin for zero and the subnormals."""
        return self.scale + self.system.digits - 1

    def is_finite(self) -> bool:
        return math.isfinite(self._special)

    def as_integer_ratio(self) -> tuple[int, int]:
        if not self.mantissa:
            return self._special.as_integer_ratio()
        power = self.system.base ** abs(self.scale)
        if self.scale >= 0:
            return self.mantissa * power, 1
        common = math.gcd(self.mantissa, power)
        return self.mantissa // common, power // common

    def sqrt(self) -> Short:
        """Correctly rounded. `np.sqrt` calls this for the entries of an object array."""
        if self.stand_in < 0:
            return Short.special(self.system, math.nan)
        return self.system.round_root(exact(self)) if self.mantissa else self

    def conjugate(self) -> Short:
        return self

    __add__ = __radd__ = _operator(_add)
    __sub__ = _operator(_subtract)
    __rsub__ = _operator(_subtract, reflected=True)
    __mul__ = __rmul__ = _operator(_multiply)
    __truediv__ = _operator(_divide)
    __rtruediv__ = _operator(_divide, reflected=True)

    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __pow__(self, n: Any) -> Short:
        """A whole power, rounded once like the hardware's `pow`."""
        if isinstance(n, (Short, *_PLAIN_NUMBERS)) and is_finite(n) and exact(n).denominator == 1:
            return _power(self, int(exact(n)))
        return NotImplemented

    def __neg__(self) -> Short:
        return Short(self.system, -self.mantissa, self.scale, -self._special)

    def __pos__(self) -> Short:
        return self

    def __abs__(self) -> Short:
        return Short(self.system, abs(self.mantissa), self.scale, abs(self._special))

    def __bool__(self) -> bool:
        return bool(self.mantissa or self._special)

    def __float__(self) -> float:
        return to_float(Fraction(*self.as_integer_ratio())) if self.mantissa else self._special

    def __int__(self) -> int:
        return int(Fraction(*self.as_integer_ratio()))

    def __hash__(self) -> int:
        return hash(Fraction(*self.as_integer_ratio()) if self.mantissa else self._special)

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)

    def __repr__(self) -> str:
        if not self.mantissa:
            return f"{self._special:g}"
        if self.system.base == 10:
            return f"{Decimal(f'{self.mantissa}e{self.scale}'):g}"
        return f"{self.mantissa}*{self.system.base}^{self.scale}"
