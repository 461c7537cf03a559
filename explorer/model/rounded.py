"""A number that was rounded to be shown must not read as exact: it gets more digits, or ≈."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.model.numerals import decimal, first_few, show
from explorer.numerics.arithmetic import is_finite
from explorer.numerics.arrays import Array, Scalar

_NUMERAL = re.compile("−?([0-9.\u202f]+)(?:×10)?[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]*")
_MOST_DIGITS = 12
_SURE_DIGITS, _EXACT_DIGITS = 14, 45
"""Beyond these lies only the noise of a double, or the cut of an irrational number."""


def _figures(text: str) -> str | None:
    """The significant digits. None for a fraction, a word or a formula, which are never rounded."""
    found = _NUMERAL.fullmatch(text)
    return found[1].replace(".", "").replace("\u202f", "").strip("0") if found else None


def is_rounded(text: str, value: Any) -> bool:
    """Whether the text, which shows the value, leaves digits out."""
    if (shown := _figures(text)) is None or not is_finite(value):
        return text.startswith("≈")
    if type(value) not in (float, np.float64):
        return shown != _figures(decimal(value, max(_EXACT_DIGITS, len(shown) + 5)))
    if len(shown) > _MOST_DIGITS:
        return float(f"{value:.{len(shown) - 1}e}") != float(value)
    return shown != f"{abs(value):.{_SURE_DIGITS - 1}e}".partition("e")[0].replace(".", "").strip("0")


def _looks_exact(text: str, value: Any, digits: int) -> bool:
    """Rounded, but to a whole number or to fewer digits than its neighbours have."""
    shown = _figures(text)
    return shown is not None and (len(shown) < digits or "." not in text) and is_rounded(text, value)


def unrounded(text: str, value: Any, digits: int) -> str:
    """With all its digits, if it would look exact and a few more make it so: 6.000000002 for 6."""
    if _looks_exact(text, value, digits) and not is_rounded(longer := decimal(value, _MOST_DIGITS), value):
        return longer
    return text


def entry_text(value: Any, digits: int, text: str | None = None) -> str:
    """For a matrix or a list, where no sign stands before it: 6.000000002, 0.4300 or ≈6. `text` is the usual form."""
    if not _looks_exact(text := text or show(value, digits), value, digits):
        return text
    if not _looks_exact(text := unrounded(text, value, digits), value, digits):
        return text
    return decimal(value, digits, zeros=True) if "." in text and len(_figures(text) or "") > digits - 3 else f"≈{text}"


def equal_to(value: Any, digits: int = 6, *, text: str | None = None) -> str:
    """`= 0.25` or `≈ 0.333333`, to follow a name. `text` is the number, where it is written in another way."""
    text = text or show(value, digits)
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        return f"{'≈' if any(is_rounded(show(entry, digits), entry) for entry in value) else '='} {text}"
    return f"{'≈' if is_rounded(text, value) else '='} {text}"


def equal_to_few(values: Sequence[Scalar] | Array, digits: int = 6) -> str:
    """The same for the first few of several."""
    is_any_rounded = any(is_rounded(show(value, digits), value) for value in values[:3])
    return f"{'≈' if is_any_rounded else '='} {first_few(values, digits)}"
