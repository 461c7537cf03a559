"""Section 1: the bits of IEEE 754, and why most decimals do not fit into them."""

import math
import re
from fractions import Fraction
from typing import ClassVar

from explorer.lessons.floating_point import ieee_panels as panels
from explorer.lessons.floating_point.number_text import LARGEST_BASE, BinaryAware, equals, stored_text
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import decimal
from explorer.model.panels import Panel
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Action, Layout, Notice, Scene, Value, below, or_wide
from explorer.numerics.arithmetic import IEEE_FORMATS, Short, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import Word, decode, encode, width
from explorer.numerics.floating_point.expansion import expand
from explorer.numerics.floating_point.members import gap_at, is_tie
from explorer.numerics.number import Number

_NEARLY = "This $x$ was worked out to 50 digits. An error beyond those would not show."


class AnyNumber(BinaryAware):
    """Also ±inf, nan, −0, what lies beyond a double, and the numbers of every arithmetic."""

    def __init__(self, default: str, label: str, hint: str) -> None:
        super().__init__(default, label, low=-math.inf, high=math.inf, finite=False, hint=hint)

    def parse(self, value: object) -> Number:
        if isinstance(value, Short) or hasattr(value, "_mpf_"):
            value = exact(value) if value and is_finite(value) else float(value)  # type: ignore[arg-type]
        return super().parse(value)


class Hexadecimal(Parameter[str]):
    def parse(self, value: object) -> str:
        text = "".join(str(value).upper().split()).removeprefix("0X")
        if not re.fullmatch("[0-9A-F]+", text) or len(text) not in (4, 8, 16):
            raise InputError("Give 4, 8 or 16 hexadecimal digits, such as 3F800000.")
        return text


class Ieee(Lesson):
    """A sign, an exponent and a mantissa: what the machine stores when you type a number."""

    id = "ieee"
    title = "IEEE bits"
    section = "1"
    takes: ClassVar = {"value": "x"}
    presets: ClassVar = {
        "0.1 is not stored exactly": {},
        "0.1 in double precision": {"format": "double"},
        "Example 1.1: 11/2 in two bases": {"x": "11/2", "view": "expansion"},
        "Example 1.2: 1/3 never ends": {"x": "1/3", "view": "expansion"},
        "Why 0.1 does not fit": {"view": "expansion"},
        "The first integer that is missing": {"x": "16777217"},
        "The limits of each format": {"x": "65504", "format": "half", "view": "limits"},
        "A subnormal has fewer digits": {"x": "1e-320", "format": "double"},
        "65520 overflows in half precision": {"x": "65520", "format": "half"},
        "π in bfloat16": {"x": "pi", "format": "bfloat16"},
        "Minus zero": {"x": "-0"},
        "Not a number": {"x": "nan"},
    }

    x = AnyNumber("0.1", "Number x", hint="Such as 0.1, 1/3, 2^-30, pi, -0, inf or nan.")
    format = kinds.Choice("single", "Format", panels.TITLES)
    view = kinds.Choice("neighbours", "Show", {"neighbours": "Neighbours", "expansion": "Digits", "limits": "Limits"})
    base = kinds.Integer(
        2, "Base", low=2, high=LARGEST_BASE, slider=(2, 16), when=lambda lesson: lesson.view == "expansion"
    )
    hex = kinds.maybe(Hexadecimal("", "Bits in hexadecimal", rare=True), "from x")
    """Typing it sets x. It also says which of the many NaNs is meant."""
    centre = kinds.maybe(kinds.Integer(0, low=-(2**63), high=2**63))
    """The rank of the number in the middle of the picture. It stays behind during a drag."""

    def follow(self, changes: Changes) -> Changes:
        followed: dict[str, object] = {}
        if changes.keys() & {"x", "format", "hex"}:
            followed = {"hex": None, "centre": None}
        if "base" in changes:
            followed["view"] = "expansion"
        if pattern := changes.get("hex"):
            names = [changes["format"]] if "format" in changes else [self.format, *IEEE_FORMATS]
            for name in names:
                if width(IEEE_FORMATS[name]) == 4 * len(pattern):
                    return followed | {"format": name, "x": panels.typed(Word(IEEE_FORMATS[name], int(pattern, 16)))}
        return followed

    def check(self) -> None:
        if self.hex and len(self.hex) != (length := width(IEEE_FORMATS[self.format]) // 4):
            raise InputError(f"The format {self.format} has {length} hexadecimal digits.", parameter="hex")

    def word(self) -> Word:
        system = IEEE_FORMATS[self.format]
        if not math.isnan(self.x):
            return encode(self.x, system)
        given = Word(system, int(self.hex or "0", 16))
        return given if given.kind == "nan" else encode(math.nan, system)

    def scene(self) -> Scene:
        word = self.word()
        digits, fl = panels.telling_digits(word.system), decode(word)
        stored, error = _exactly(word), self._error(fl)
        previous, following = word.neighbour(-1), word.neighbour(1)
        gap = gap_at(word.system, exact(fl)) if fl.is_finite() else None
        found = panels.expansion_of(self.x, self.base) if is_finite(self.x) else None
        lead = "0" if word.kind in ("zero", "subnormal") else "1"
        return Scene(
            self._layout(word),
            self._sentence(word, error),
            formula=rf"\bar x = (-1)^s\,(\lit{{{lead}.d_1 d_2 \ldots d_{{m-1}}}})_2 \cdot 2^e",
            values=[
                Value("hex", "Hex", word.hex),
                Value("stored", "Stored", stored, Role.APPROXIMATION, text=stored_text(fl, digits)),
                Value("kind", "Kind", word.kind, text=word.kind.replace("nan", "not a number")),
                Value("relative_error", "Relative error", error, Role.ERROR, text=_brief(error)),
                Value("ulp", "Last place", gap, text=_brief(gap)),
                Value("previous", None, _exactly(previous) if previous else None),
                Value("next", None, _exactly(following) if following else None),
                Value("expansion", None, found and vars(found)),
            ],
            notices=[Notice("info", _NEARLY)] if error == 0 and not self.x.is_rational else [],
            actions=_actions(word),
            code=[expand] if self.view == "expansion" else [encode, decode],
        )

    def _error(self, fl: Short) -> Fraction | float | None:
        if not is_finite(self.x):
            return None
        if not fl.is_finite():
            return math.inf
        return abs(exact(fl) / self.x.exact - 1) if self.x.exact else Fraction(0)

    def _layout(self, word: Word) -> Layout:
        bits = panels.bits_panel(word)
        if self.view == "limits":
            table = panels.limits_table(word)
            return or_wide(below(bits, table, weights=(40, 60)), below(bits, table, weights=(30, 70)))
        if self.view == "expansion" and is_finite(self.x):
            first, second = (panels.expansion_panel(self.x, base) for base in (self.base, 2 if self.base == 10 else 10))
            return _stacked(bits, first, second, (30, 30), (33, 33))
        if word.kind == "nan":
            lower: Panel = panels.kinds_table(word)
        else:
            is_near = self.centre is not None and abs(self.centre - word.rank) <= 4
            centre = word.neighbour(self.centre - word.rank) if self.centre is not None and is_near else None
            lower = panels.neighbours_panel(self.x, word, centre or word)
        return _stacked(bits, panels.stored_panel(self.x, word), lower, (18, 42), (20, 47))

    def _sentence(self, word: Word, error: Fraction | float | None) -> str:
        system, fl = word.system, decode(word)
        if word.kind == "nan":
            return (
                "An exponent of all ones with any mantissa but zero means NaN, not a number. Click a bit to change it."
            )
        if error is None:
            return f"An exponent of all ones with a mantissa of zero means {decimal(fl)}. Click a bit to change it."
        x = self.x.exact
        if not x:
            return f"With exponent and mantissa all zeros the number is {stored_text(fl, 1)}: only the sign is left."
        given = f"$x$ {equals(x, panels.telling_digits(system) + 2)}"
        if word.kind == "infinite":
            return (
                f"{given} overflows to {decimal(fl)}. The largest number of this format is {decimal(system.xmax, 5)}."
            )
        if word.kind == "zero":
            smallest = decimal(system.smallest, 3)
            return f"{given} underflows to {stored_text(fl, 1)}: it is at most half of the smallest number, {smallest}."
        outcome = f"with a relative error of {decimal(error, 2)}" if error else "exactly"
        left = abs(fl.mantissa).bit_length()
        if self.view == "expansion":
            binary = panels.expansion_words(self.x, 2)
            room = f"only {left} in this subnormal" if word.kind == "subnormal" else system.digits
            return f"In binary, $x$ {binary}. The format has room for {room}, and stores it {outcome}."
        if word.kind == "subnormal":
            return f"{given} is subnormal, with only {left} of {system.digits} bits. It is stored {outcome}."
        if is_tie(system, x):
            return f"{given} lies midway between two numbers. The one whose last bit is 0 is stored, {outcome}."
        if not error:
            return f"{given} is stored exactly. Click a bit to change it."
        return f"{given} does not fit. The nearest number is stored, {outcome}."


def _stacked(bits: Panel, first: Panel, second: Panel, shares: tuple[int, int], wide: tuple[int, int]) -> Layout:
    """The bits get what the two shares leave of 100. A slide is wide enough for them to need fewer rows."""
    return or_wide(*(below(bits, first, second, weights=(100 - sum(own), *own)) for own in (shares, wide)))


def _exactly(word: Word) -> Fraction | float:
    value = decode(word)
    return exact(value) if value.is_finite() else float(value)


def _brief(value: Fraction | float | None) -> str:
    return "–" if value is None else decimal(value, 3)


def _actions(word: Word) -> list[Action]:
    system = word.system
    steps = {"← Previous": word.neighbour(-1), "Next →": word.neighbour(1)}
    special = {"0": 0.0, "−0": -0.0, "Smallest": system.smallest, "1": 1, "Largest": system.xmax, "∞": math.inf}
    places = {label: encode(value, system) for label, value in (special | {"NaN": math.nan}).items()}
    return [
        *(Action(label, panels.go_to(other or word)) for label, other in steps.items()),
        *(Action(label, panels.go_to(other), on=other == word) for label, other in places.items()),
    ]
