"""How x is stored, in words and values."""

from fractions import Fraction

from explorer.lessons import statements
from explorer.lessons.floating_point.ieee.study import Stored, expansion_of, telling_digits
from explorer.lessons.floating_point.number_text import equals, error_claim, hedged, stored_text, typed_phrase
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import EXACT, exact, is_finite
from explorer.numerics.floating_point.encoding import Word, decode, exponent_bits
from explorer.numerics.floating_point.members import is_tie
from explorer.numerics.floating_point.truth import claimed
from explorer.numerics.number import Number

TITLES = {"half": "Half", "bfloat16": "bfloat16", "single": "Single", "double": "Double"}
SPECIAL_VALUES = {
    "zero": "Zero has two patterns. They compare as equal, but 1/0 is ∞ and 1/(−0) is −∞.",
    "infinite": "Overflow and 1/0 give infinity. It lies beyond every number, and 1/∞ is 0.",
    "nan": "0/0, ∞ − ∞ and √−1 give NaN. It is equal to nothing, not even to itself.",
}


def statement(x: Number, word: Word, name: str) -> str:
    system = word.system
    given = typed_phrase(x) if is_finite(x) else f"$x$ = {stored_text(float(x), 1)}"
    bits = f"1 + {exponent_bits(system)} + {system.digits - 1} bits"
    title = name if name == "bfloat16" else f"IEEE {name} precision"
    return statements.statement(given, f"{title}, {bits}", "rounded to nearest, ties to even")


def formula(word: Word) -> str:
    lead = "0" if word.kind in ("zero", "subnormal") else "1"
    return rf"\bar x = (-1)^s\,(\lit{{{lead}.d_1 d_2 \ldots d_{{m-1}}}})_2 \cdot 2^e"


def values(found: Stored) -> list[Value]:
    word, fl, digits = found.word, found.fl, telling_digits(found.word.system)
    previous, following = (other and EXACT.number(decode(other)) for other in map(word.neighbour, (-1, 1)))
    stored = claimed(EXACT.number(fl), found.error is None or found.known.settles(word.system.round))
    error = error_claim(found.known, fl, found.error)
    distance = abs(exact(fl) - found.x.exact) if found.error is not None and is_finite(fl) else found.error
    size = error_claim(found.known, fl, distance)
    computed, differs = found.computed, found.is_computed_otherwise
    result = decode(computed) if computed else None
    return [
        Value("hex", "Hex", word.hex),
        Value("stored", "Stored", stored.value, Role.APPROXIMATION, text=stored_text(fl, digits), claim=stored),
        Value("kind", None if differs else "Kind", word.kind, text=word.kind.replace("nan", "not a number")),
        Value("absolute_error", "Absolute error", size.value, Role.ERROR, text=_brief(distance), claim=size),
        Value("relative_error", "Relative error", error.value, Role.ERROR, text=_brief(found.error), claim=error),
        Value("ulp", None if differs else "Last place", found.gap, text=_brief(found.gap)),
        Value("computed_hex", None, computed and computed.hex),
        Value(
            "computed",
            "Computed" if differs else None,
            None if result is None else EXACT.number(result),
            Role.RIVAL,
            text=None if result is None else stored_text(result, digits),
        ),
        Value("previous", None, previous),
        Value("next", None, following),
        Value.of("expansion", None, claimed(found.expansion and vars(found.expansion), found.is_expansion_proven)),
    ]


def _brief(value: Fraction | float | None) -> str:
    return "–" if value is None else decimal(value, 3)


def notices(found: Stored, view: str = "") -> list[Notice]:
    said = []
    if found.error == 0 and not found.x.is_rational:
        said.append("This $x$ is known only to a limited number of digits. An error beyond those would not show.")
    if found.is_computed_otherwise and view != "operations":
        said.append(f"{_machine_gets(found)}; see “Operations”.")
    return [Notice("info", text) for text in said]


def _machine_gets(found: Stored) -> str:
    assert found.computed
    result = stored_text(decode(found.computed), telling_digits(found.word.system))
    return f"A machine rounds every number and operation, and gets {result}"


def _of_operations(found: Stored) -> str:
    if not found.is_computed_otherwise:
        return "A machine rounds every number and operation. Here it gets the same bits as by rounding $x$ once."
    once = stored_text(found.fl, telling_digits(found.word.system))
    verb = "is" if found.known.settles(found.word.system.round) else "appears to be"
    return f"{_machine_gets(found)}. Rounded once, $x$ {verb} {once}."


def sentence(found: Stored, view: str) -> str:
    if view == "operations" and found.run:
        return _of_operations(found)
    return hedged(_outcome(found, view), error_claim(found.known, found.fl, found.error).is_proven)


def _outcome(found: Stored, view: str) -> str:
    word, system, fl, error = found.word, found.word.system, found.fl, found.error
    if word.kind == "nan":
        return "An exponent of all ones with any mantissa but zero means NaN, not a number. Click a bit to change it."
    if error is None:
        return f"An exponent of all ones with a mantissa of zero means {decimal(fl)}. Click a bit to change it."
    x = found.x.exact
    if not x:
        return f"With exponent and mantissa all zeros the number is {stored_text(fl, 1)}: only the sign is left."
    given = f"$x$ {equals(x, telling_digits(system) + 2, found.x.is_rational)}"
    if word.kind == "infinite":
        return f"{given} overflows to {decimal(fl)}. The largest number of this format is {decimal(system.xmax, 5)}."
    if word.kind == "zero":
        smallest = decimal(system.smallest, 3)
        return f"{given} underflows to {stored_text(fl, 1)}: it is at most half of the smallest number, {smallest}."
    outcome = f"with a relative error of {decimal(error, 2)}" if error else "exactly"
    left = abs(fl.mantissa).bit_length()
    if view == "expansion":
        binary = expansion_words(found.x, 2)
        room = f"only {left} in this subnormal" if word.kind == "subnormal" else system.digits
        verb = "stores" if error or found.x.is_rational else "appears to store"
        return f"In binary, $x$ {binary}. The format has room for {room}, and {verb} it {outcome}."
    if word.kind == "subnormal":
        return f"{given} is subnormal, with only {left} of {system.digits} bits. It is stored {outcome}."
    if is_tie(system, x):
        return f"{given} lies midway between two numbers. The one whose last bit is 0 is stored, {outcome}."
    if not error:
        return f"{given} is stored exactly. Click a bit to change it."
    return f"{given} does not fit. The nearest number is stored, {outcome}."


def expansion_words(x: Number, base: int) -> str:
    found = expansion_of(x, base)
    if found.period is None:
        return f"shows no end in its first {show(len(found.digits))} digits"
    if found.period:
        return f"repeats a block of {counted(found.period, 'digit')} for ever"
    return f"{'ends' if x.is_rational else 'appears to end'} after {counted(len(found.digits), 'digit')}"
