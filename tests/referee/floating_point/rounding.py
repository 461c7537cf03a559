"""Rounding by its definition: of the two neighbours, the nearer."""

import math
from fractions import Fraction

import mpmath

FORMATS = {"half": (11, 15), "bfloat16": (8, 127), "single": (24, 127), "double": (53, 1023)}


def fraction(x):
    if not isinstance(x, mpmath.mpf):
        return Fraction(x)
    negative, mantissa, exponent, _ = x._mpf_
    return (-1) ** negative * int(mantissa) * Fraction(2) ** int(exponent)


def exponent(x, base):
    e = int((x.numerator.bit_length() - x.denominator.bit_length()) / math.log2(base)) + 2
    while Fraction(base) ** e > abs(x):
        e -= 1
    return e


def fl(x, base, digits, emin, emax, subnormals, rounding):
    """A fraction, or ±inf."""
    if not x:
        return x
    e, sign = exponent(x, base), 1 if x > 0 else -1
    gap = Fraction(base) ** ((max(e, emin) if subnormals else e) + 1 - digits)
    lower, rest = divmod(abs(x), gap)
    wins_tie = rounding == "half-away" or lower % base % 2
    size = gap * (lower + (rounding != "chop" and (2 * rest > gap or (2 * rest == gap and bool(wins_tie)))))
    if size >= (top := Fraction(base) ** (emax + 1)):
        return sign * (top - top / base**digits if rounding == "chop" else math.inf)
    return sign * size if subnormals or size >= Fraction(base) ** emin else Fraction(0)


def system_of(arithmetic):
    if arithmetic in FORMATS:
        digits, emax = FORMATS[arithmetic]
        return 2, digits, 1 - emax, emax, True, "half-even"
    return 10, arithmetic, -999, 999, True, "half-away"
