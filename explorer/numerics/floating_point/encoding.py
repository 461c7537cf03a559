"""The bit patterns of the binary formats of IEEE 754."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from explorer.numerics.arithmetic import Short, System
from explorer.numerics.arrays import Scalar

Kind = Literal["zero", "subnormal", "normal", "infinite", "nan"]


def exponent_bits(system: System) -> int:
    return system.emax.bit_length() + 1


def width(system: System) -> int:
    """The sign takes the place of the leading digit, which is not stored."""
    return exponent_bits(system) + system.digits


@dataclass(frozen=True)
class Word:
    """A number as it lies in memory."""

    system: System
    bits: int

    @property
    def fields(self) -> tuple[int, int, int]:
        """The sign, the biased exponent, and the mantissa without its leading digit."""
        head, fraction = divmod(self.bits, 2 ** (self.system.digits - 1))
        return *divmod(head, 2 ** exponent_bits(self.system)), fraction

    @property
    def hex(self) -> str:
        return f"{self.bits:0{width(self.system) // 4}X}"

    @property
    def kind(self) -> Kind:
        _, biased, fraction = self.fields
        if biased > 2 * self.system.emax:
            return "nan" if fraction else "infinite"
        return "normal" if biased else "subnormal" if fraction else "zero"

    @property
    def rank(self) -> int:
        """Its place among the numbers, from 0 at zero: patterns of one sign are in the order of their sizes."""
        negative, size = divmod(self.bits, 1 << (width(self.system) - 1))
        return -size if negative else size

    def flipped(self, place: int) -> "Word":
        """With one bit changed, counted from 0 at the sign."""
        return Word(self.system, self.bits ^ 1 << (width(self.system) - 1 - place))

    def neighbour(self, steps: int) -> "Word | None":
        """So many numbers further up. There is none beyond ±inf, and nan has none."""
        rank = self.rank + steps
        infinity = (2 * self.system.emax + 1) << (self.system.digits - 1)
        if self.kind == "nan" or abs(rank) > infinity:
            return None
        return Word(self.system, abs(rank) | (rank < 0) << (width(self.system) - 1))


def encode(x: Scalar, system: System) -> Word:
    """Round x, and pack its sign, its exponent plus the bias emax, and its digits after the first."""
    fl, hidden_bit = system.round(x), 2 ** (system.digits - 1)
    sign = int(math.copysign(1, fl.stand_in) < 0)
    if not fl.is_finite():
        biased, fraction = 2 * system.emax + 1, hidden_bit // 2 if math.isnan(fl) else 0
    elif abs(fl.mantissa) < hidden_bit:
        biased, fraction = 0, abs(fl.mantissa)
    else:
        biased, fraction = fl.exponent + system.emax, abs(fl.mantissa) - hidden_bit
    return Word(system, (sign * 2 ** exponent_bits(system) + biased) * hidden_bit + fraction)


def decode(word: Word) -> Short:
    """The number that a pattern stands for."""
    system, (sign, biased, fraction) = word.system, word.fields
    if biased > 2 * system.emax:
        size = system.round(math.nan if fraction else math.inf)
    else:
        d0, e = (1, biased - system.emax) if biased else (0, system.emin)
        size = system.round((d0 + Fraction(fraction, 2 ** (system.digits - 1))) * Fraction(2) ** e)
    return -size if sign else size
