"""Section 1: the bits of IEEE 754, and why most decimals do not fit into them."""

import math
import re
from typing import Any, ClassVar

from explorer.lessons.floating_point.ieee import panels, words
from explorer.lessons.floating_point.ieee.challenges import CHALLENGES
from explorer.lessons.floating_point.ieee.patterns import Bits, Hexadecimal, formats_grouped_as, hex_of
from explorer.lessons.floating_point.ieee.study import expression_of, stored, typed
from explorer.lessons.floating_point.number_text import LARGEST_BASE, BinaryAware
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import IEEE_FORMATS, Short, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import Word, decode, encode, width
from explorer.numerics.floating_point.expansion import expand
from explorer.numerics.floating_point.machine import machine_run
from explorer.numerics.floating_point.truth import pinned
from explorer.numerics.number import Number

_VIEWS = {
    "neighbours": panels.neighbours_view,
    "expansion": panels.expansion_view,
    "limits": panels.limits_view,
    "operations": panels.operations_view,
}
_RUN = """
    for result in machine_run(expression, system):
        print(result.word.hex, float(decode(result.word)))
"""
_CALL = "word = encode(x, system)\nprint(word.hex, word.fields, float(decode(word)))"


class AnyNumber(BinaryAware):
    """Also ±inf, nan, −0, what lies beyond a double, and the numbers of every arithmetic."""

    def __init__(self, default: str, label: str, hint: str) -> None:
        super().__init__(default, label, low=-math.inf, high=math.inf, finite=False, hint=hint, wide=True)

    def parse(self, value: object) -> Number:
        if isinstance(value, Short) or hasattr(value, "_mpf_"):
            value = exact(value) if value and is_finite(value) else float(value)  # type: ignore[arg-type]
        if isinstance(value, str) and re.fullmatch(r"\s*(?:0x[0-9A-Fa-f ]+|[01] +[01]{5,11} [01 ]+)\s*", value):
            raise InputError("These look like bits; give them as the bits, and not as x.")
        number = super().parse(value)
        if (
            isinstance(value, str)
            and re.fullmatch(r"[-+]?[0-9]{1,99}/[0-9]{1,99}", text := value.strip())
            and text != number.text
        ):
            return super().parse(text.replace("/", " / "))  # A machine does not cancel common factors.
        return number

    def stored(self, value: Number) -> Any:
        """A machine tells 0.1 + 0.2 from 0.3."""
        return value.text if expression_of(value) else self.data(value)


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
        "0.1 + 0.2 is not 0.3": {"x": "0.1 + 0.2", "format": "double", "view": "operations"},
        "From bits to a number": {"bits": "1 10000011 10110010…0"},
    }
    challenges = CHALLENGES

    x = AnyNumber("0.1", "Number x", hint="Such as 0.1, 1/3, 2^-30, 0.1 + 0.2, pi, -0, inf or nan.")
    bits = kinds.maybe(Bits("", "Or its bits", hint="Such as 0 10000001 010…0, or 0x40A00000."), "from x")
    format = kinds.Choice("single", "Format", words.TITLES)
    view = kinds.Choice(
        "neighbours",
        "Show",
        {"neighbours": "Neighbours", "expansion": "Digits", "limits": "Limits", "operations": "Operations"},
    )
    base = kinds.Integer(
        2, "Base", low=2, high=LARGEST_BASE, slider=(2, 16), when=lambda lesson: lesson.view == "expansion"
    )
    hex = kinds.maybe(Hexadecimal("", "Bits in hexadecimal", rare=True), "from x")
    """Typing it sets x. It also says which of the many NaNs is meant."""
    centre = kinds.maybe(kinds.Integer(0, low=-(2**63), high=2**63))
    """The rank of the number in the middle of the picture. It stays behind during a drag."""

    def follow(self, changes: Changes) -> Changes:
        followed: dict[str, object] = {}
        if changes.keys() & {"x", "format", "hex", "bits"}:
            followed = {"hex": None, "bits": None, "centre": None}
        if "base" in changes:
            followed["view"] = "expansion"
        if bits := changes.get("bits"):
            followed["hex"] = hex_of(bits)
        if pattern := hex_of(bits) if bits else changes.get("hex"):
            likely = [*formats_grouped_as(bits or ""), self.format, *IEEE_FORMATS]
            names = [changes["format"]] if "format" in changes else likely
            for name in names:
                if width(IEEE_FORMATS[name]) == 4 * len(pattern):
                    return followed | {"format": name, "x": typed(Word(IEEE_FORMATS[name], int(pattern, 16)))}
        return followed

    def differences(self, other: Lesson) -> list[str]:
        """Expressions of one value differ, since a machine may get different results from them."""
        names = super().differences(other)
        if "x" in names or not isinstance(other, Ieee) or self.x.text == other.x.text:
            return names
        return ["x", *names] if expression_of(self.x) or expression_of(other.x) else names

    def check(self) -> None:
        if self.bits and (count := 4 * len(hex_of(self.bits))) != (wanted := width(IEEE_FORMATS[self.format])):
            raise InputError(f"The format {self.format} has {wanted} bits, not {count}.", parameter="bits")
        if self.bits and hex_of(self.bits) != self.word().hex:
            raise InputError("These are not the bits of x; give only one of the two.", parameter="bits")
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
        code: list[Any] = [expand] if view == "expansion" else [encode, decode]
        if view == "operations" and (expression := expression_of(self.x)):
            code, call = [machine_run], Call(_RUN, expression=expression, system=found.word.system, decode=decode)
        return Scene(
            _VIEWS[view](found),
            words.sentence(found, view),
            statement=words.statement(self.x, found.word, self.format),
            formula=words.formula(found.word),
            values=words.values(found),
            notices=words.notices(found, view),
            actions=panels.actions(found.word),
            code=code,
            call=call,
        )
