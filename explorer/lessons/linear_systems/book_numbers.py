"""Exact numbers as a book prints them: 0.003 stays a decimal, and 1/3 a fraction."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell
from explorer.numerics.arrays import Array, Scalar

_LONGEST_DENOMINATOR = 10**4


def needs_fraction(value: Scalar) -> bool:
    """No decimal is exact, and the fraction is short."""
    return isinstance(value, Fraction) and value.denominator < _LONGEST_DENOMINATOR and 10**20 % value.denominator > 0


def numeral(value: Scalar, digits: int = 6) -> str:
    return show(value, digits) if needs_fraction(value) else decimal(value, digits)


def numerals(vector: Array, digits: int = 4) -> str:
    return show([numeral(entry, digits) for entry in vector[:7]])


def as_factor(text: str) -> str:
    """A number in brackets, if it needs them in a product or a quotient."""
    return f"({text})" if any(sign in text for sign in "−/×") else text


def cells(entries: Array, digits: int) -> Array:
    """Without any fractions where one of them would be long."""
    are_short = all(getattr(entry, "denominator", 1) < _LONGEST_DENOMINATOR for entry in entries.flat)
    write = numeral if are_short else decimal
    return np.array([Cell(entry, text=write(entry, digits)) for entry in entries.flat]).reshape(entries.shape)


def joined(weights: Array, term: Callable[[int], str], most: int = 5) -> str:
    """A linear combination such as 2a₁ − a₂, without its zero terms."""
    used = np.flatnonzero(weights).tolist()
    parts = [
        f"{'−' if weights[j] < 0 else '+'} {'' if abs(weights[j]) == 1 else numeral(abs(weights[j]), 4) + ' '}{term(j)}"
        for j in used[:most]
    ]
    text = " ".join(parts + ["+ ⋯"] * (len(used) > most))
    return "−" + text[2:] if text.startswith("−") else text[2:] or "0"
