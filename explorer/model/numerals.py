"""Numbers as people read them, and as JSON carries them."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Array, Scalar
from explorer.tabular.grid import Grid

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LONGEST_FRACTION = 10**7
_PLAIN_DIGITS = 5
_DOUBLES = (float, np.float64)


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def show(value: Any, digits: int = 6, *, zeros: bool = False) -> str:
    """Any number, or a short list of them, to `digits` significant digits. A short fraction stays a fraction.

    Below 10⁵ it keeps every digit before the point. With `zeros`, trailing zeros are kept, to line a column up.
    """
    if type(value) in _DOUBLES:
        return decimal(value, digits, zeros=zeros)
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    if type(value) is int and 0 <= value < 10**4:
        return str(value)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        entries = [show(entry, digits, zeros=zeros) for entry in value[:6]]
        return "(" + ", ".join(entries + ["…"] * (len(value) > 6)) + ")"
    if isinstance(value, int | np.integer) and abs(int(value)) < 10**15:
        return (f"{value:,}" if abs(int(value)) >= 10**4 else str(value)).replace(",", "\u202f").replace("-", "−")
    if is_short_fraction(value):
        return str(value).replace("-", "−")
    return decimal(value[()] if isinstance(value, np.ndarray) else value, digits, zeros=zeros)


def is_short_fraction(value: Any, below: int = _LONGEST_FRACTION) -> bool:
    return isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < below


def fixed(value: float, places: int) -> str:
    """To a number of decimal places, as for a measured order."""
    return f"{value:z.{places}f}".replace("-", "−")


def decimal(value: Scalar, digits: int = 6, *, zeros: bool = False) -> str:
    """Like `show`, but never as a fraction."""
    if type(value) in _DOUBLES and 1e-4 <= (size := abs(float(value))) < 10.0 ** min(digits, 15) - 1:
        longer = f"{size:.{digits}e}"
        if longer[digits + 1] != "5":  # No tie and no exponent, so Python writes it as we do.
            text = f"{size:#.{digits}g}".rstrip(".") if zeros else f"{size:.{digits}g}"
            return "−" + text if value < 0 else text
    if not is_finite(value):
        return "undefined" if math.isnan(to_float(value)) else "∞" if value > 0 else "−∞"
    value = getattr(value, "exact", value)  # A typed 1e-400 is 0 only as a double.
    if value == 0:
        return "0"
    figures, exponent = _figures(value, digits)
    if digits <= exponent < _PLAIN_DIGITS:  # Filled up with zeros, 40002 would read 40000.
        figures, exponent = _figures(value, max(len(str(int(abs(value)))), digits))
    if not zeros:
        figures = figures.rstrip("0")
    if not -4 <= exponent < max(digits, _PLAIN_DIGITS):
        mantissa = f"{figures[0]}.{figures[1:]}".rstrip(".")
        text = power_of_ten(exponent) if mantissa == "1" else f"{mantissa}×{power_of_ten(exponent)}"
    elif exponent < 0:
        text = "0." + "0" * (-exponent - 1) + figures
    else:
        figures = figures.ljust(exponent + 1, "0")
        text = f"{figures[: exponent + 1]}.{figures[exponent + 1 :]}".rstrip(".")
    return "−" + text if value < 0 else text


def _figures(value: Scalar, digits: int) -> tuple[str, int]:
    """The leading digits, rounded once from the exact value, and the exponent of the first."""
    if type(value) in _DOUBLES:
        longer, _, power = f"{abs(value):.{digits}e}".partition("e")
        if longer[-1] != "5":  # So it is no tie, which formatting would round to even.
            mantissa, _, power = f"{abs(value):.{digits - 1}e}".partition("e")
            return mantissa.replace(".", ""), int(power)
    is_double = isinstance(value, float) and not hasattr(value, "exact")
    return _ratio_figures(*(value if is_double else exact(value)).as_integer_ratio(), digits)


@lru_cache(maxsize=512)
def _ratio_figures(numerator: int, denominator: int, digits: int) -> tuple[str, int]:
    rounded = Context(digits, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX).divide(Decimal(abs(numerator)), Decimal(denominator))
    return f"{rounded:e}".partition("e")[0].replace(".", "").ljust(digits, "0"), rounded.adjusted()


def correct_digits(value: Scalar, true: Scalar, most: int = 17) -> int:
    """How many leading digits of `value` are right: they are those of `true`, or off by at most half a unit.

    So 1.9999 has four correct digits of 2, although none of them is a 2.
    """
    if not (is_finite(value) and is_finite(true)):
        return 0
    # In whole numbers, since a table asks for each of its rows and fractions would be reduced at every step.
    ours, theirs = exact(value), exact(true)
    (a, b), (c, d) = ours.as_integer_ratio(), theirs.as_integer_ratio()
    if not (error := a * d - c * b):
        return most
    if a == 0 or c == 0:
        return 0
    (figures, exponent), (true_figures, true_exponent) = _ratio_figures(a, b, 15), _ratio_figures(c, d, 15)
    is_alike = exponent == true_exponent and (a > 0) == (c > 0)
    shared = next((k for k in range(15) if figures[k] != true_figures[k]), 15) if is_alike else 0
    count = min(most, max(shared, min(exponent, true_exponent) - _ratio_figures(2 * error, b * d, 40)[1], 0))
    return count - 1 if 0 < count == most and not _reads_right(ours, theirs, most) else count


def _reads_right(value: Scalar, true: Scalar, digits: int) -> bool:
    """Rounded to be shown, a value within half a unit may still cross to the wrong neighbour."""
    figures, exponent = _figures(true, digits + 20)
    return _figures(value, digits) in (_figures(true, digits), (figures[:digits], exponent))


def split_at_digit(text: str, count: int) -> tuple[str, str]:
    """A shown number, cut after its first `count` significant digits."""
    mantissa = text.partition("×")[0]
    if count <= 0:
        return "", text
    found = _leading_digits(count).match(mantissa)
    cut = found.end() if found else len(text)
    return text[:cut], text[cut:]


@lru_cache(maxsize=64)
def _leading_digits(count: int) -> re.Pattern[str]:
    """It matches only where a further digit follows."""
    return re.compile(rf"[^1-9]*[1-9](?:[^0-9]*[0-9]){{{count - 1}}}(?=[^0-9]*[0-9])")


def first_few(values: Sequence[Scalar] | Array, digits: int = 6) -> str:
    """For a sentence: the first three, and dots if there are more."""
    return ", ".join([show(value, digits) for value in values[:3]] + ["…"] * (len(values) > 3))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{show(count)} {noun if count == 1 else plural or noun + 's'}"


def jsonable(value: Any) -> Any:
    """Exact values become strings such as "-11/5", and what is not finite "inf", "-inf" or "nan"."""
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | bool | int):
        return value
    if isinstance(value, Fraction):
        # Decimal prints integers of any length; str refuses beyond 4,300 digits.
        return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")
    if isinstance(value, Grid):
        return value.data()
    if isinstance(value, np.ndarray | np.generic):
        return jsonable(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): jsonable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | range):
        return [jsonable(entry) for entry in value]
    number = to_float(value)
    return number if math.isfinite(number) else str(number)
