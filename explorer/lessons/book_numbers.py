"""Exact numbers as a book prints them: 0.003 stays a decimal, and 1/3 a fraction."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell
from explorer.model.rounded import entry_text, equal_to, is_rounded, unrounded
from explorer.numerics.arrays import Array, Scalar

_LONGEST_DENOMINATOR = 10**4


def needs_fraction(value: Scalar) -> bool:
    """No decimal is exact, and the fraction is short."""
    return isinstance(value, Fraction) and value.denominator < _LONGEST_DENOMINATOR and 10**20 % value.denominator > 0


def numeral(value: Scalar, digits: int = 6) -> str:
    return show(value, digits) if needs_fraction(value) else _decimal(value, digits)


def _decimal(value: Scalar, digits: int) -> str:
    return unrounded(decimal(value, digits), value, digits)


def equal_to_numeral(value: Scalar, digits: int = 6) -> str:
    return equal_to(value, text=numeral(value, digits))


def _brief(value: Scalar, digits: int) -> str:
    """For a sentence or a label, where 345/191 would say less than 1.806."""
    return numeral(value, digits) if getattr(value, "denominator", 1) < 100 else _decimal(value, digits)


def numerals(vector: Array, digits: int = 4) -> str:
    return show([_brief(entry, digits) for entry in vector[:7]])


def sign_before(vector: Array, digits: int = 4) -> str:
    """= or ≈, for its `numerals` or for the combination that is `joined` with these weights."""
    return "≈" if any(is_rounded(_brief(entry, digits), entry) for entry in vector[:7]) else "="


def as_factor(text: str) -> str:
    """A number in brackets, if it needs them in a product or a quotient."""
    return f"({text})" if any(sign in text for sign in "−/×") else text


def cells(entries: Array, digits: int) -> Array:
    """Without any fractions where one of them would be long."""
    are_short = all(getattr(entry, "denominator", 1) < _LONGEST_DENOMINATOR for entry in entries.flat)
    write = numeral if are_short else decimal
    written = [Cell(entry, text=entry_text(entry, digits, write(entry, digits))) for entry in entries.flat]
    return np.array(written).reshape(entries.shape)


def joined(weights: Array, term: Callable[[int], str], most: int = 5) -> str:
    """A linear combination such as 2a₁ − a₂, without its zero terms."""
    used = np.flatnonzero(weights).tolist()

    def size(j: int) -> str:
        return "" if abs(weights[j]) == 1 else as_factor(_brief(abs(weights[j]), 4)) + " "

    parts = [f"{'−' if weights[j] < 0 else '+'} {size(j)}{term(j)}" for j in used[:most]]
    text = " ".join(parts + ["+ ⋯"] * (len(used) > most))
    return "−" + text[2:] if text.startswith("−") else text[2:] or "0"
