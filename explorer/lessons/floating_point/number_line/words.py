"""What rounding does to x, in words and values."""

import math

from explorer.lessons import statements
from explorer.lessons.floating_point.number_text import equals, error_claim, figures, stored_text, typed_phrase
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import EXACT, Short, System, exact
from explorer.numerics.floating_point.members import Rounded, is_subnormal, is_tie, overflow_edge
from explorer.numerics.floating_point.truth import Pinned, claimed
from explorer.numerics.number import Number

_LONGEST_MANTISSA = 24
STORED = r"$\mathrm{fl}(x)$"
"""The legend entry that hides the result."""
_ROUNDINGS = {"half-away": "ties away from 0", "half-even": "ties to even", "chop": "chopping"}
CROWDED = Notice("info", "These numbers lie too close together to be drawn apart. The values are not affected.")


def statement(x: Number, system: System, shift: int) -> str:
    return statements.statement(
        typed_phrase(x),
        rf"base $\beta$ = {system.base}, $m$ = {counted(system.digits, 'digit')}" + " as 0.ddd" * shift,
        f"exponents {show(system.emin + shift)} to {show(system.emax + shift)}"
        + ", with subnormals" * system.subnormals,
        _ROUNDINGS[system.rounding],
    )


def formula(system: System) -> str:
    half = "" if system.rounding == "chop" else r"\frac{1}{2}"
    return rf"\frac{{|\mathrm{{fl}}(x) - x|}}{{|x|}} \le \varepsilon = {half}\beta^{{1-m}}"


def values(found: Rounded, known: Pinned, shift: int = 0) -> list[Value]:
    fl, system, shown = found.fl, found.fl.system, _shown(found.fl.system)
    subnormals = system.subnormals * (system.base ** (system.digits - 1) - 1)
    stored = claimed(EXACT.number(fl), known.settles(system.round))
    return [
        Value(
            "fl", STORED, stored.value, Role.APPROXIMATION, text=_in_decimal(fl, shown), claim=stored, gives_away=STORED
        ),
        Value("unit_roundoff", r"Unit roundoff $\varepsilon$", system.unit_roundoff, digits=3),
        Value("xmin", r"$x_{\min}$", system.xmin, text=_in_decimal(system.round(system.xmin), 6, zeros=False)),
        Value("xmax", r"$x_{\max}$", system.xmax, text=decimal(system.xmax, min(shown, 10))),
        Value("count", "Positive, normalized", system.count),
        Value("total", "All, with signs and 0", 2 * (system.count + subnormals) + 1),
        Value.of("absolute_error", None, error_claim(known, fl, found.absolute_error)),
        Value.of("relative_error", None, error_claim(known, fl, found.relative_error)),
        Value("mantissa", None, fl.digits if fl.is_finite() else None),
        Value("exponent", None, fl.exponent + shift if fl.is_finite() else None),
    ]


def _shown(system: System) -> int:
    return min(math.ceil(system.digits * math.log10(system.base)) + 4, 17)


def _in_decimal(fl: Short, shown: int, zeros: bool = True) -> str:
    if not fl.mantissa:
        return decimal(fl)
    if zeros and fl.system.base == 10 and fl.system.digits <= shown and not is_subnormal(fl):
        return decimal(fl, fl.system.digits, zeros=True)
    sign, _, text = equals(exact(fl), shown).partition(" ")
    return text if sign == "=" else show(exact(fl), shown)


def in_digits(fl: Short, shift: int = 0) -> str:
    """`shift` is 1 where the mantissa is written 0.ddd."""
    if not fl.mantissa:
        return stored_text(EXACT.number(fl), 1)
    digits, base = figures(fl.digits), fl.system.base
    digits = digits if len(digits) <= _LONGEST_MANTISSA else digits[: _LONGEST_MANTISSA - 4] + "…"
    mantissa = f"0.{digits}" if shift else f"{digits[0]}.{digits[1:]}".rstrip(".")
    return rf"${'-' * (fl < 0)}(\mathrm{{{mantissa}}})_{{{base}}} \times {base}^{{{fl.exponent + shift}}}$"


def sentence(found: Rounded, is_rational: bool = True, shift: int = 0) -> str:
    x, fl, relative = found.x, found.fl, found.relative_error
    system, shown = fl.system, _shown(fl.system)
    given, bound = f"$x$ {equals(x, max(shown, 7), is_rational)}", rf"$\varepsilon$ {equals(system.unit_roundoff, 3)}"
    if not fl.is_finite() or (system.rounding == "chop" and abs(x) >= overflow_edge(system)):
        highest = decimal(system.emax + shift)
        return f"{given} overflows: it needs an exponent above {highest}, and becomes {decimal(fl, shown)}."
    if not relative:
        return f"{given} is a number of this system, so rounding leaves it as it is."
    if not fl and system.rounding != "chop" and not system.subnormals and 2 * abs(x) > system.xmin:
        # The course takes the nearest normalized number, but only for x in range, and has no rule for underflow.
        nearer = f"${'-' * (x < 0)}x_{{\\min}}$"
        cause = f"{given} needs an exponent below {decimal(system.emin + shift)}"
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
        if system.rounding == "half-even" and fl.digits[-1] % 2:
            rule = "away from zero, as neither neighbour ends in an even digit,"
        return f"{given} lies midway, and goes {rule} to {result}. {verdict}"
    return f"{given} rounds to {result}. {verdict}"


def odd_base_notices(digit: int | None) -> list[Notice]:
    text = rf"The first dropped digit, {digit}, is below $\beta/2$, yet $x$ is rounded up."
    return (
        []
        if digit is None
        else [Notice("info", f"{text} In an odd base the later digits decide too.", gives_away=STORED)]
    )


def cut_off(smallest: float, largest: float) -> Notice:
    return Notice("info", f"The picture covers sizes from {decimal(smallest)} to {decimal(largest)} only.")
