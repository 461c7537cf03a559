"""Sections 1 and 1.1: the numbers of a small system, and the error of rounding to them."""

import math
from fractions import Fraction
from typing import ClassVar

from explorer.lessons.floating_point.common import LARGEST_BASE, BinaryAware, equals, figures, stored_text
from explorer.lessons.floating_point.number_line_plots import Picture
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import decimal, show
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import Short, System, exact
from explorer.numerics.floating_point.members import exponent_of, is_subnormal, is_tie, overflow_edge

_THREE_DIGITS = {"base": 10, "digits": 3, "scale": "near"}
_LONGEST_MANTISSA = 24
_FARTHEST_EXPONENT = 1100


class NumberLine(Lesson):
    """A computer has only finitely many numbers, and every other one is rounded to a neighbour."""

    id = "number-line"
    title = "The number line"
    section = "1.1"
    presets: ClassVar = {
        "Example 1.3: a toy system": {},
        "The same on a logarithmic axis": {"scale": "logarithmic"},
        "Example 1.4: rounding down": _THREE_DIGITS | {"x": "0.1234"},
        "Example 1.4: a tie": _THREE_DIGITS | {"x": "0.1235"},
        "Example 1.5: rounding errors": _THREE_DIGITS | {"x": "0.1295"},
        "A tie goes to the even digit": _THREE_DIGITS | {"x": "1.005", "rounding": "half-even"},
        "Chopping doubles the bound": {"rounding": "chop", "x": "2.9"},
        "Underflow: the gap at zero": {"x": "0.3", "scale": "near"},
        "Subnormals fill the gap": {"x": "0.3", "scale": "near", "subnormals": True},
        "Overflow": {"x": "7.8"},
        "Base 3: one digit cannot decide": {"base": 3, "digits": 2, "emax": 1, "x": "32/27", "scale": "near"},
    }

    x = BinaryAware("2.7", "Number x", low=-math.inf, high=math.inf)
    base = kinds.Integer(2, "Base, digits", low=2, high=LARGEST_BASE, slider=False)
    digits = kinds.Integer(3, "Digits", low=1, high=64, slider=False, beside=True)
    emin = kinds.Integer(-1, "Exponents", low=-_FARTHEST_EXPONENT, high=_FARTHEST_EXPONENT, slider=False)
    emax = kinds.Integer(
        2, "Largest exponent", low=-_FARTHEST_EXPONENT, high=_FARTHEST_EXPONENT, slider=False, beside=True
    )
    rounding = kinds.Choice(
        "half-away",
        "Rounding",
        {"half-away": "Nearest, ties away from 0", "half-even": "Nearest, ties to even", "chop": "Chop"},
    )
    scale = kinds.Choice("linear", "Axis", {"linear": "Linear", "logarithmic": "Log", "near": "Near x"})
    subnormals = kinds.Switch(False, "Subnormal numbers")
    centre = kinds.maybe(kinds.Real(0, low=-math.inf, high=math.inf))
    """The x for which the axes were chosen. It stays behind during a drag, so that they keep still."""

    def follow(self, changes: Changes) -> Changes:
        """A number that comes with a new system but no exponents gets a range that holds it."""
        moves_axes = changes.keys() & {"x", "scale", "base", "digits", "emin", "emax", "subnormals"}
        following: dict[str, int | None] = {"centre": None} if moves_axes else {}
        base, digits = changes.get("base", self.base), changes.get("digits", self.digits)
        if (base, digits) == (self.base, self.digits) or changes.keys() & {"emin", "emax"} or "x" not in changes:
            return following
        x, rounding = changes["x"].exact, changes.get("rounding", self.rounding)
        fl = System(base, digits, -_FARTHEST_EXPONENT, _FARTHEST_EXPONENT, rounding=rounding).round(x)
        if fl.is_finite() and fl:
            lowest = max(exponent_of(x, base), -_FARTHEST_EXPONENT)
            following |= {"emin": min(self.emin, lowest), "emax": max(self.emax, fl.exponent)}
        return following

    def check(self) -> None:
        self.system()

    def system(self) -> System:
        return System(self.base, self.digits, self.emin, self.emax, self.subnormals, self.rounding)

    def scene(self) -> Scene:
        system, x = self.system(), self.x.exact
        fl = system.round(x)
        error = abs(exact(fl) - x) if fl.is_finite() else math.inf
        relative = (error / abs(x) if x else Fraction(0)) if fl.is_finite() else math.inf
        picture = Picture(system, self.scale, self.x if self.centre is None else self.centre)
        shown = min(math.ceil(self.digits * math.log10(self.base)) + 4, 17)
        stored = exact(fl) if fl.is_finite() else float(fl)
        half = "" if self.rounding == "chop" else r"\frac{1}{2}"
        return Scene(
            picture.layout(x, fl, _in_digits(fl) if fl.mantissa else stored_text(stored, 1), error, relative),
            _sentence(system, x, fl, relative, shown),
            formula=rf"\frac{{|\mathrm{{fl}}(x) - x|}}{{|x|}} \le \varepsilon = {half}\beta^{{1-m}}",
            values=[
                Value("fl", r"$\mathrm{fl}(x)$", stored, Role.APPROXIMATION, text=_in_decimal(fl, shown)),
                Value("unit_roundoff", r"Unit roundoff $\varepsilon$", system.unit_roundoff, digits=3),
                Value("xmin", r"$x_{\min}$", system.xmin, text=_in_decimal(system.round(system.xmin), 6, zeros=False)),
                Value("xmax", r"$x_{\max}$", system.xmax, text=decimal(system.xmax, min(shown, 10))),
                Value("count", "Positive, normalized", system.count),
                Value("absolute_error", None, error),
                Value("relative_error", None, relative),
                Value("mantissa", None, fl.digits if fl.is_finite() else None),
                Value("exponent", None, fl.exponent if fl.is_finite() else None),
            ],
            notices=[*_odd_base_notices(system, x, fl), *picture.notices],
            code=[System.round_ratio],
        )


def _in_decimal(fl: Short, shown: int, zeros: bool = True) -> str:
    if not fl.mantissa:
        return decimal(fl)
    if zeros and fl.system.base == 10 and fl.system.digits <= shown and not is_subnormal(fl):
        return decimal(fl, fl.system.digits, zeros=True)
    sign, _, text = equals(exact(fl), shown).partition(" ")
    return text if sign == "=" else show(exact(fl), shown)


def _in_digits(fl: Short) -> str:
    digits, base = figures(fl.digits), fl.system.base
    digits = digits if len(digits) <= _LONGEST_MANTISSA else digits[: _LONGEST_MANTISSA - 4] + "…"
    mantissa = f"{digits[0]}.{digits[1:]}".rstrip(".")
    return rf"${'-' * (fl < 0)}(\mathrm{{{mantissa}}})_{{{base}}} \times {base}^{{{fl.exponent}}}$"


def _sentence(system: System, x: Fraction, fl: Short, relative: Fraction | float, shown: int) -> str:
    given, bound = f"$x$ {equals(x, max(shown, 7))}", rf"$\varepsilon$ {equals(system.unit_roundoff, 3)}"
    if not fl.is_finite() or (system.rounding == "chop" and abs(x) >= overflow_edge(system)):
        return (
            f"{given} overflows: it needs an exponent above {decimal(system.emax)}, and becomes {decimal(fl, shown)}."
        )
    if not relative:
        return f"{given} is a number of this system, so rounding leaves it as it is."
    if not fl and system.rounding != "chop" and not system.subnormals and 2 * abs(x) > system.xmin:
        # The course takes the nearest normalized number, but only for x in range, and has no rule for underflow.
        nearer = f"${'-' * (x < 0)}x_{{\\min}}$"
        cause = f"{given} needs an exponent below {decimal(system.emin)}"
        return f"{cause}, so it underflows to 0, although {nearer} is nearer. Every digit is lost."
    if not fl:
        return f"{given} underflows to 0, and every digit is lost. The bound holds only from $x_{{\\min}}$ on."
    result = _in_decimal(fl, shown)
    error = f"relative error is {decimal(relative, 3)}"
    if is_subnormal(fl):
        verdict = "above" if relative > system.unit_roundoff else "here within"
        return f"{given} becomes the subnormal {result}, with fewer digits. The {error}, {verdict} {bound}."
    verdict = f"The {error}, {'within' if relative <= system.unit_roundoff else 'above'} the bound {bound}."
    if system.rounding == "chop":
        return f"{given} is chopped to {result}. {verdict}"
    if abs(x) >= system.xmin and is_tie(system, x):
        rule = "away from zero," if system.rounding == "half-away" else "to the even digit,"
        return f"{given} lies midway, and goes {rule} to {result}. {verdict}"
    return f"{given} rounds to {result}. {verdict}"


def _odd_base_notices(system: System, x: Fraction, fl: Short) -> list[Notice]:
    """Where the first dropped digit is below β/2 and yet the nearer neighbour is the larger one."""
    if system.base % 2 == 0 or not fl.mantissa or not system.xmin <= abs(x) < abs(exact(fl)):
        return []
    chopped = System(system.base, system.digits + 1, system.emin, system.emax, rounding="chop").round(x)
    if 2 * chopped.digits[-1] > system.base:
        return []
    text = (
        rf"The first dropped digit, {chopped.digits[-1]}, is below $\beta/2$, yet $x$ is rounded up. "
        "In an odd base the later digits decide too."
    )
    return [Notice("info", text)]
