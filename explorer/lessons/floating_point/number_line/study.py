"""The exponents that a number needs, and the digit that seems to decide its rounding."""

from fractions import Fraction

from explorer.numerics.arithmetic import Short, System, exact
from explorer.numerics.floating_point.members import exponent_of

FARTHEST_EXPONENT = 1100


def exponents_holding(x: Fraction, base: int, digits: int, rounding: str, emin: int, emax: int) -> dict[str, int]:
    """The range, widened until it holds x. Nothing where no range would."""
    fl = System(base, digits, -FARTHEST_EXPONENT, FARTHEST_EXPONENT, rounding=rounding).round(x)
    if not (fl.is_finite() and fl):
        return {}
    return {"emin": min(emin, max(exponent_of(x, base), -FARTHEST_EXPONENT)), "emax": max(emax, fl.exponent)}


def misleading_digit(x: Fraction, fl: Short) -> int | None:
    """The first dropped digit, where it is below β/2 and yet the nearer neighbour is the larger one."""
    system = fl.system
    if system.base % 2 == 0 or not fl.mantissa or not system.xmin <= abs(x) < abs(exact(fl)):
        return None
    digit = System(system.base, system.digits + 1, system.emin, system.emax, rounding="chop").round(x).digits[-1]
    return None if 2 * digit > system.base else digit
