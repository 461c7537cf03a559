"""A floating point number system in the course's notation, and exact rounding into it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from explorer.numerics.arithmetic.operations import exact, is_finite
from explorer.numerics.arithmetic.short import Short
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
        sign, size = (1, numerator) if numerator > 0 else (-1, -numerator)
        base, mantissas = self.base, self._mantissas

        # The logarithm may be off by one next to a power of the base; the loop corrects that.
        e = math.floor((math.log(size) - math.log(denominator)) / math.log(base)) + scale
        if e < self.emin - self.digits - 2:
            return Short.special(self, sign * 0.0)
        if self.subnormals and e < self.emin:
            e = self.emin
        while True:
            shift = scale - (e + 1 - self.digits)
            divisor = denominator if shift >= 0 else denominator * base**-shift
            mantissa, rest = divmod(size * base**shift if shift > 0 else size, divisor)
            if mantissa >= mantissas.stop:
                e += 1
            elif mantissa < mantissas.start and not (self.subnormals and e == self.emin):
                e -= 1
            else:
                break

        # The whole rest decides, not its first digit, which in an odd base does not tell the nearer neighbour.
        if rest and self.rounding != "chop":
            excess = 2 * rest - divisor
            if excess > 0 or (excess == 0 and (self.rounding == "half-away" or mantissa % base % 2)):
                mantissa += 1
                if mantissa == mantissas.stop:
                    mantissa, e = mantissas.start, e + 1

        if e > self.emax:
            if self.rounding != "chop":
                return Short.special(self, sign * math.inf)
            mantissa, e = mantissas.stop - 1, self.emax
        if e < self.emin or not mantissa:
            return Short.special(self, sign * 0.0)
        return Short(self, sign * mantissa, e + 1 - self.digits)

    def round_root(self, value: Fraction) -> Short:
        """fl(√value), for a positive value."""
        exponent = (math.log(value.numerator) - math.log(value.denominator)) / math.log(self.base)
        scale = math.floor(exponent / 2) - self.digits - 1
        square = 4 * value / Fraction(self.base) ** (2 * scale)
        halves = math.isqrt(math.floor(square))
        # Ties lie on whole halves, so the point midway between two of them rounds as the true root does.
        return self.round_ratio(2 * halves + (halves * halves != square), 4, scale)

    @cached_property
    def _mantissas(self) -> range:
        """The normalized mantissas, read as whole numbers."""
        return range(self.base ** (self.digits - 1), self.base**self.digits)


IEEE_FORMATS = {
    name: System(2, digits, 1 - emax, emax, subnormals=True, rounding="half-even")
    for name, digits, emax in [("half", 11, 15), ("bfloat16", 8, 127), ("single", 24, 127), ("double", 53, 1023)]
}
