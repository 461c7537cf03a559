"""How the lessons on floating point read and write numbers."""

import math
import re
import sys
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from explorer.model import kinds
from explorer.model.markup import shortened, verbatim
from explorer.model.numerals import decimal
from explorer.numerics.arithmetic import Short, exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.floating_point.truth import Pinned, claimed
from explorer.numerics.formula import Node
from explorer.numerics.formula.printing import printed
from explorer.numerics.number import Number
from explorer.numerics.proof.claim import Claim

LARGEST_BASE = 36
_FEW_BITS, _MANY_DIGITS = 36, 10


class BinaryAware(kinds.Real):
    """A Python float with few bits and a long repr, such as 2.0**-30, means its binary value.

    Its repr lies a hair to one side, which would decide a tie, or chop it to the number below.
    """

    def parse(self, value: object) -> Number:
        if isinstance(value, float) and not isinstance(value, Number) and _is_binary(float(value)):
            value = str(Decimal(value))
        return super().parse(value)

    def data(self, value: Number) -> Any:
        data = super().data(value)
        return value.text if isinstance(data, float) and self.parse(data).exact != value.exact else data


def _is_binary(x: float) -> bool:
    if not math.isfinite(x) or len(Decimal(repr(x)).normalize().as_tuple().digits) <= _MANY_DIGITS:
        return False
    return abs(x) >= sys.float_info.min and math.ldexp(math.frexp(x)[0], _FEW_BITS).is_integer()


def figures(digits: Iterable[int]) -> str:
    return "".join("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[d] for d in digits)


def stored_text(x: Scalar, digits: int) -> str:
    """As `decimal`, but in the words of the standard: zero has a sign, and what is undefined is NaN."""
    if not is_finite(x):
        return "NaN" if math.isnan(x) else decimal(x)
    return decimal(exact(x), digits) if exact(x) or math.copysign(1, x) > 0 else "−0"


def equals(x: Fraction, digits: int, is_rational: bool = True) -> str:
    """`= 2.5` where these digits are the whole number, and `≈ 0.333` where they are not."""
    is_whole = Context(digits).divide(Decimal(x.numerator), Decimal(x.denominator)) == x
    return f"{'=' if is_whole and is_rational else '≈'} {decimal(x, digits)}"


def error_claim(known: Pinned, fl: Short, error: Fraction | float | None) -> Claim:
    """Only the error of a rational x is a fraction, unless a double cannot hold it."""
    if known.x.is_rational or error is None:
        return claimed(error, True)
    is_proven = known.settles(fl.system.round) and (not fl.is_finite() or known.is_apart_from(exact(fl)))
    if isinstance(error, Fraction) and error and not sys.float_info.min < error < sys.float_info.max:
        return claimed(Fraction(Context(17).divide(error.numerator, error.denominator)), is_proven)
    return claimed(to_float(error), is_proven)


def pretty(tree: Node, letter: str = "x") -> str:
    text = re.sub(r"\^([23])(?![\d.e])", lambda power: "²³"[int(power[1]) - 2], printed(tree))
    text = re.sub(r"(?<![a-z])x(?![a-z])", lambda _: letter, text)
    return verbatim(text.replace("-", "−").replace("*", "·").replace("sqrt", "√"))


def typed_phrase(x: Number) -> str:
    """For a statement. Here the last digit may decide, and a machine tells 0.1 + 0.2 from 0.3."""
    text = re.sub(r"(?<![A-Za-z])pi\b", "π", x.text).replace("-", "−").replace("*", "·")
    return f"$x$ = {shortened(verbatim(text), 40)}"


def hedged(sentence: str, is_proven: bool) -> str:
    return sentence if is_proven or "appears" in sentence else f"It appears that {sentence[0].lower()}{sentence[1:]}"
