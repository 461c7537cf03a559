"""Section 1: the bits of IEEE 754, and why most decimals do not fit into them."""

import math
import re
from typing import ClassVar

from explorer.lessons.floating_point.ieee import panels, words
from explorer.lessons.floating_point.ieee.study import stored, typed
from explorer.lessons.floating_point.number_text import LARGEST_BASE, BinaryAware
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import IEEE_FORMATS, Short, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import Word, decode, encode, width
from explorer.numerics.floating_point.expansion import expand
from explorer.numerics.floating_point.truth import pinned
from explorer.numerics.number import Number

_VIEWS = {"neighbours": panels.neighbours_view, "expansion": panels.expansion_view, "limits": panels.limits_view}
_CALL = "word = encode(x, system)\nprint(word.hex, word.fields, float(decode(word)))"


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
    format = kinds.Choice("single", "Format", words.TITLES)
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
                    return followed | {"format": name, "x": typed(Word(IEEE_FORMATS[name], int(pattern, 16)))}
        return followed

    def check(self) -> None:
        if self.hex and len(self.hex) != (length := width(IEEE_FORMATS[self.format]) // 4):
            raise InputError(f"The format {self.format} has {length} hexadecimal digits.", parameter="hex")

    def word(self) -> Word:
        system = IEEE_FORMATS[self.format]
        if not math.isnan(self.x):
            return encode(pinned(self.x).x, system)
        given = Word(system, int(self.hex or "0", 16))
        return given if given.kind == "nan" else encode(math.nan, system)

    def scene(self) -> Scene:
        found = stored(self.x, self.word(), self.base, self.centre)
        view = "neighbours" if self.view == "expansion" and not found.expansion else self.view
        x = found.x.exact if is_finite(found.x) and found.x.exact else float(found.x)  # A fraction has no −0.
        call = Call(_CALL, x=x, system=found.word.system)
        if view == "expansion" and found.expansion:
            most = len(found.expansion.digits)
            call = Call("print(expand(x, base, most))", x=found.x.exact, base=self.base, most=most)
        return Scene(
            _VIEWS[view](found),
            words.sentence(found, view),
            formula=words.formula(found.word),
            values=words.values(found),
            notices=words.notices(found),
            actions=panels.actions(found.word),
            code=[expand] if view == "expansion" else [encode, decode],
            call=call,
        )
