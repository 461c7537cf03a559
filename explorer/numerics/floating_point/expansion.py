"""The digits of a rational number in any base, as in (1.1)."""

from dataclasses import dataclass
from fractions import Fraction

from explorer.numerics.floating_point.members import exponent_of


@dataclass(frozen=True)
class Expansion:
    """|x| = (d₀.d₁d₂…)_β · β^exponent."""

    digits: tuple[int, ...]
    exponent: int
    period: int | None
    """So many of the last digits repeat for ever. 0 if the digits end, and None if they were cut short."""


def expand(x: Fraction, base: int, most: int = 1000) -> Expansion:
    """Long division. Once a remainder comes back, so do the digits that followed it."""
    e = exponent_of(x, base) if x else 0
    numerator, denominator = (abs(x) / Fraction(base) ** e).as_integer_ratio()
    d, remainder = divmod(numerator, denominator)
    digits, seen = [d], dict[int, int]()
    while remainder and remainder not in seen:
        if len(digits) == most:
            return Expansion(tuple(digits), e, None)
        seen[remainder] = len(digits)
        d, remainder = divmod(remainder * base, denominator)
        digits.append(d)
    return Expansion(tuple(digits), e, len(digits) - seen[remainder] if remainder else 0)
