"""The word that stores x, its error, and the digits of x in any base."""

import math
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache

from explorer.numerics.arithmetic import Short, System, exact, is_finite
from explorer.numerics.floating_point.encoding import Word, decode, encode
from explorer.numerics.floating_point.expansion import Expansion, expand
from explorer.numerics.floating_point.members import gap_at, rounded
from explorer.numerics.floating_point.truth import Pinned, pinned
from explorer.numerics.number import Number

ALL_DIGITS = Context(1100)
BOXES = 28
_TRUSTED_DIGITS = 45
"""Of the 50 to which an irrational number is kept."""


@dataclass(frozen=True)
class Stored:
    x: Number
    word: Word
    fl: Short
    error: Fraction | float | None
    """Relative. Like the expansion, None where x is inf or nan."""
    gap: Fraction | None
    centre: Word
    base: int
    expansion: Expansion | None
    known: Pinned

    @property
    def is_expansion_proven(self) -> bool:
        return self.known.settles(lambda end: _expansion(end, False, self.base))


def stored(x: Number, word: Word, base: int, centre: int | None) -> Stored:
    """The rank `centre` counts only while it is near the word."""
    fl, known = decode(word), pinned(x)
    x = known.x
    error = rounded(x.exact, word.system).relative_error if is_finite(x) else None
    gap = gap_at(word.system, exact(fl)) if fl.is_finite() else None
    middle = word.neighbour(centre - word.rank) if centre is not None and abs(centre - word.rank) <= 4 else None
    expansion = expansion_of(x, base) if is_finite(x) else None
    return Stored(x, word, fl, error, gap, middle or word, base, expansion, known)


def telling_digits(system: System) -> int:
    """Enough decimal digits to tell any two numbers of the format apart."""
    return max(math.ceil(system.digits * math.log10(2)) + 1, 9)


def as_decimal(value: Fraction) -> Decimal:
    return ALL_DIGITS.divide(value.numerator, value.denominator).normalize(ALL_DIGITS)


def typed(word: Word) -> str:
    """Text that reads back as exactly this number."""
    value = decode(word)
    if not value.mantissa:
        return f"{float(value):g}"
    if len(text := f"{as_decimal(exact(value)):f}") <= 24:
        return text
    twos = (value.mantissa & -value.mantissa).bit_length() - 1
    return f"{value.mantissa >> twos}*2^{value.scale + twos}".replace("1*", "", abs(value.mantissa >> twos) == 1)


@lru_cache(maxsize=8)
def _expansion(value: Fraction, is_rational: bool, base: int) -> Expansion:
    if is_rational:
        return expand(value, base)
    found = expand(value, base, int(_TRUSTED_DIGITS / math.log10(base)))
    digits = found.digits
    while found.period and len(digits) < BOXES:
        digits += digits[-found.period :]
    return Expansion(digits, found.exponent, 0 if found.period == 0 else None)


def expansion_of(x: Number, base: int) -> Expansion:
    return _expansion(x.exact, x.is_rational, base)


@cache
def limits(system: System) -> dict[str, Word]:
    return {
        "Largest number": encode(system.xmax, system),
        "Smallest normal": encode(system.xmin, system),
        "Largest subnormal": encode(system.xmin - system.smallest, system),
        "Smallest subnormal": encode(system.smallest, system),
        "Unit roundoff": encode(system.unit_roundoff, system),
    }
