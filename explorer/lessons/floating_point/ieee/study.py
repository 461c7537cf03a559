"""The word that stores x, its error, and the digits of x in any base."""

import math
import re
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache

from explorer.numerics.arithmetic import Short, System, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import Word, decode, encode
from explorer.numerics.floating_point.expansion import Expansion, expand
from explorer.numerics.floating_point.machine import Result, machine_run
from explorer.numerics.floating_point.members import gap_at, rounded
from explorer.numerics.floating_point.truth import Pinned, pinned
from explorer.numerics.formula import Formula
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
    run: tuple[Result, ...] = ()
    """What a machine stores on its way through x, where that is an expression."""

    @property
    def computed(self) -> Word | None:
        """None for an expression that is too long to be read as one."""
        return self.run[-1].word if self.run else self.word if _is_plain(self.x) else None

    @property
    def is_computed_otherwise(self) -> bool:
        return self.computed not in (None, self.word)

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
    run = machine_run(expression, word.system) if (expression := expression_of(x)) else ()
    return Stored(x, word, fl, error, gap, middle or word, base, expansion, known, tuple(run))


def _is_plain(x: Number) -> bool:
    return not is_finite(x) or re.fullmatch(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?", x.text) is not None


def expression_of(x: Number) -> Formula | None:
    """None for a plain number."""
    try:
        return None if _is_plain(x) else Formula(x.text)
    except InputError:
        return None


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
