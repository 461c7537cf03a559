"""Sections 1 and 1.1: the numbers of a small system, and the error of rounding to them."""

import math
from typing import ClassVar

from explorer.lessons.floating_point.number_line import words
from explorer.lessons.floating_point.number_line.challenges import CHALLENGES
from explorer.lessons.floating_point.number_line.panels import Picture
from explorer.lessons.floating_point.number_line.study import FARTHEST_EXPONENT, exponents_holding, misleading_digit
from explorer.lessons.floating_point.number_text import LARGEST_BASE, BinaryAware, error_claim, hedged
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import System
from explorer.numerics.floating_point.members import rounded
from explorer.numerics.floating_point.truth import pinned

_THREE_DIGITS = {"base": 10, "digits": 3, "scale": "near"}
_CALL = "fl = round_ratio(system, x.numerator, x.denominator)\nprint(fl, float(fl))"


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
    challenges = CHALLENGES

    x = BinaryAware("2.7", "Number x", low=-math.inf, high=math.inf)
    base = kinds.Integer(2, "Base, digits", low=2, high=LARGEST_BASE, slider=False)
    digits = kinds.Integer(3, "Digits", low=1, high=64, slider=False, beside=True)
    emin = kinds.Integer(-1, "Exponents", low=-FARTHEST_EXPONENT, high=FARTHEST_EXPONENT, slider=False)
    emax = kinds.Integer(
        2, "Largest exponent", low=-FARTHEST_EXPONENT, high=FARTHEST_EXPONENT, slider=False, beside=True
    )
    form = kinds.Choice(
        "d.dd", "Mantissa", {"d.dd": "d.dd…", "0.ddd": "0.ddd…"}, hint="Books differ, and so do their exponents."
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
        moves_axes = changes.keys() & {"x", "scale", "base", "digits", "emin", "emax", "form", "subnormals"}
        following: dict[str, int | None] = {"centre": None} if moves_axes else {}
        base, digits = changes.get("base", self.base), changes.get("digits", self.digits)
        if (base, digits) == (self.base, self.digits) or changes.keys() & {"emin", "emax"} or "x" not in changes:
            return following
        x, rounding = changes["x"].exact, changes.get("rounding", self.rounding)
        shift = changes.get("form", self.form) == "0.ddd"
        return following | exponents_holding(x * base**shift, base, digits, rounding, self.emin, self.emax)

    def check(self) -> None:
        self.system()

    def system(self) -> System:
        shift = self.form == "0.ddd"
        return System(self.base, self.digits, self.emin - shift, self.emax - shift, self.subnormals, self.rounding)

    def scene(self) -> Scene:
        system, known = self.system(), pinned(self.x)
        x, shift = known.x.exact, int(self.form == "0.ddd")
        found = rounded(x, system)
        is_proven = error_claim(known, found.fl, found.relative_error).is_proven
        picture = Picture(system, self.scale, self.x if self.centre is None else self.centre)
        return Scene(
            picture.layout(x, found.fl, words.in_digits(found.fl, shift), found.absolute_error, found.relative_error),
            hedged(words.sentence(found, known.x.is_rational, shift), is_proven),
            statement=words.statement(self.x, system, shift),
            sentence_gives_away=words.STORED,
            question="Which number of this system does $x$ become?",
            formula=words.formula(system),
            values=words.values(found, known, shift),
            notices=[*words.odd_base_notices(misleading_digit(x, found.fl)), *picture.notices],
            code=[System.round_ratio],
            call=Call(_CALL, system=system, x=x),
        )
