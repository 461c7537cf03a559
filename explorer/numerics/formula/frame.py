"""What stands round a formula: a head such as `f(t) =`, and the constants after `where`."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import GREEK, INEQUALITY, LETTER
from explorer.numerics.formula.tokens import FUNCTION_NAMES, SEVERAL_ARGUMENTS, SUBSCRIPT, canonical

# The long patterns are compiled for the first text that could match them, which spares the start.
_DEFINED = rf"(?<!{LETTER})(?<!_)({LETTER}+{SUBSCRIPT}?)\s*:?=(?!=)"
_CLAUSE = rf"(?:[,;]\s*)?(?<![A-Za-z.])((?i:where|with|given|for|when))\s+(?={_DEFINED})|[,;]\s*(?={_DEFINED})"
_EMPTY_CLAUSE = re.compile(r"(?<![A-Za-z.])(?:where|with)(?![A-Za-z]|\s*[(\[])")
_TRAILING = re.compile(r"(?:[\s,;.]|(?<![A-Za-z])and)*")
_VARIABLE = rf"((?:{'|'.join(GREEK)}|{LETTER}))"
_CALL_HEAD = rf"\s*({LETTER}(?:\w|_\{{\w+\}})*)'*\s*\(\s*{_VARIABLE}\s*\)\s*:?=(?!=)"
_PLAIN_HEAD = re.compile(r"\s*([yfgpYFGP]?)\s*:?=(?!=)")
_NAMED_LAMBDA = re.compile(r"\s*\w+\s*=(?=\s*(?:@|lambda\s))")
_LAMBDA = rf"\s*(?:@\s*\(\s*{_VARIABLE}\s*\)|(?i:lambda)\s+{_VARIABLE}\s*:|{_VARIABLE}\s*(?:->|↦))"
_FUNCTIONS = "|".join(re.escape(name) for name, meaning in FUNCTION_NAMES.items() if meaning not in SEVERAL_ARGUMENTS)
_UNIT = r"(?:kg|mol|rad|Pa|Hz|m|s|N|J|W|K|V)(?:\^-?[1-4]|⁻?[¹²³⁴])?"
_OTHER_UNITS = ("km", "cm", "mm", "ms", "ft", "mi", "lb")
_QUANTITY = rf"([-−]?[0-9.]+(?:[eE][-+]?[0-9]+)?)\s+({'|'.join(_OTHER_UNITS)}|{_UNIT}(?:[/·]{_UNIT})*)"


class Definition(NamedTuple):
    name: str
    position: int
    start: int
    """The value's text runs from here to `stop`."""
    stop: int


def definitions(text: str) -> tuple[int, list[Definition]]:
    """Where the formula itself ends, and the constants that follow it."""
    clauses = re.finditer(_CLAUSE, text) if "=" in text else ()
    clause = next((match for match in clauses if _opens_constants(text, match)), None)
    if clause is None:
        if empty := _EMPTY_CLAUSE.search(text):
            raise InputError(f"Name a constant after “{empty[0]}”, as in {empty[0]} k = 1.", position=empty.start())
        return len(text), []
    found: dict[str, Definition] = {}
    for match, following in pairwise([*re.compile(_DEFINED).finditer(text, clause.end()), None]):
        assert match
        name, value = re.sub(r"[{}\s]", "", match[1]), text[match.end() : following and following.start()]
        length = next(k for k in range(len(value) + 1) if _TRAILING.fullmatch(value, k))
        start, key = match.end() + len(value) - len(value.lstrip()), canonical(name)
        if key in found:
            raise InputError(f"Give {name} only one value.", position=match.start())
        if name != "gamma" and name.lower() in (*FUNCTION_NAMES, "pi"):
            raise InputError(f"Choose another name: {name} already has a meaning.", position=match.start())
        if not length:
            raise InputError(f"Give {name} a value, as in {name} = 1.", position=match.start())
        found[key] = Definition(name, match.start(), start, match.end() + length)
    return clause.start(), list(found.values())


def without_units(typed: str, found: list[Definition], notices: list[str]) -> list[Definition]:
    """Those that need no converting: SI's own, or one that all share. A constant of that name is a factor instead."""
    names, result, factors, units = {definition.name for definition in found}, [], [], []
    for definition in found:
        if quantity := re.compile(_QUANTITY).fullmatch(typed, definition.start, definition.stop):
            if names & set(quantity[2] if quantity[2] in _OTHER_UNITS else re.findall("[A-Za-z]+", quantity[2])):
                factors.append(quantity)
            else:
                notices.append(f"“{quantity[2]}” was read as the unit of {definition.name}.")
                definition = definition._replace(stop=quantity.end(1))
                units.append(quantity)
        result.append(definition)
    if any(unit[2] in _OTHER_UNITS for unit in units) and [unit[2] for unit in units] != [units[0][2]] * len(found):
        raise InputError("Leave out the units, after converting the values to match.", position=units[0].start(2))
    if factors and result != found:
        message = f"“{factors[0][2]}” may be a unit or a constant; remove it, or put * before it."
        raise InputError(message, position=factors[0].start(2))
    return result


def _opens_constants(text: str, clause: re.Match[str]) -> bool:
    """In `1 for x = 0; x for x > 0` the same words bring a condition."""
    before, name = text[: clause.start()], clause[2] or clause[3]
    if sum(map(before.count, "([{")) > sum(map(before.count, ")]}")) and not clause[1]:
        return False
    if (clause[1] or "").lower() in ("where", "with", "given"):
        return True
    if name in ("x", "X"):
        return not re.search(INEQUALITY + "|else|otherwise", text)
    letters = Counter(re.findall(rf"(?<!{LETTER}){LETTER}(?!{LETTER})", text))
    is_compared = re.search(rf"(?<!{LETTER}){name}\|?\s*(?:{INEQUALITY})", text)
    return not (is_compared and "x" not in letters and letters[name] == max(letters.values(), default=0))


def head(text: str, declared: Collection[str]) -> tuple[int, str | None]:
    """Where the formula itself starts, and the variable if the head names it."""
    start, variable = 0, None
    call = re.match(_CALL_HEAD, text) if "=" in text else None
    if call and _names_a_function(call[1], canonical(call[2]), declared):
        start, variable = call.end(), call[2]
    elif named := _NAMED_LAMBDA.match(text):
        start = named.end()
    elif (plain := _PLAIN_HEAD.match(text)) and plain[1] not in declared:
        start = plain.end()
    if re.search("(?i)@|lambda|->|↦", text) and (anonymous := re.compile(_LAMBDA).match(text, start)):
        start, variable = anonymous.end(), anonymous[1] or anonymous[2] or anonymous[3]
    return start, variable and canonical(variable)


def _names_a_function(name: str, argument: str, declared: Collection[str]) -> bool:
    """Unlike the left sides of cos(x) = x and x sin(x) = 1."""
    factors = "|".join(map(re.escape, [*declared, argument, "e", "pi"]))
    is_product = re.fullmatch(rf"(?:{factors}|(?i:{_FUNCTIONS})){{0,4}}(?i:{_FUNCTIONS})", name)
    return not is_product and canonical(name) not in (*declared, argument) and argument not in declared
