"""What the lessons of chapter 6 share."""

from fractions import Fraction

from explorer.numerics.errors import InputError


def require_two_starts(x0: Fraction, x1: Fraction) -> None:
    if x0 == x1:
        raise InputError("A secant needs two different points; move x0 or x1.", parameter="x1")


def second_start(x0: Fraction) -> Fraction:
    """One near x0 that differs from it."""
    return x0 * Fraction(3, 4) or Fraction(1)
