"""How the lessons on floating point write numbers."""

import math
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction

from explorer.model.numerals import decimal
from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.arrays import Scalar

LARGEST_BASE = 36


def figures(digits: Iterable[int]) -> str:
    return "".join("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[d] for d in digits)


def stored_text(x: Scalar, digits: int) -> str:
    """As `decimal`, but in the words of the standard: zero has a sign, and what is undefined is NaN."""
    if not is_finite(x):
        return "NaN" if math.isnan(x) else decimal(x)
    return decimal(exact(x), digits) if exact(x) or math.copysign(1, x) > 0 else "−0"


def equals(x: Fraction, digits: int) -> str:
    """`= 2.5` where these digits are the whole number, and `≈ 0.333` where they are not."""
    is_whole = Context(digits).divide(Decimal(x.numerator), Decimal(x.denominator)) == x
    return f"{'=' if is_whole else '≈'} {decimal(x, digits)}"
