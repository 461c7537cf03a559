"""Takes a written integral apart, into the text of its integrand and the texts of its limits."""

import re
from typing import NamedTuple

from explorer.numerics.errors import InputError
from explorer.numerics.formula.frame import definitions
from explorer.numerics.formula.spelling import LETTER, plain, raised
from explorer.numerics.formula.tokens import MAX_LENGTH, canonical

_SIGN = re.compile(r"∫|\\int(?![A-Za-z])(?:\s*\\(?:no)?limits)?")
_HEAD = re.compile(rf"\s*(?:{LETTER}\w*(?:\(\w\))?\s*=)?")
_DIFFERENTIAL = re.compile(rf"d\s*({LETTER})(?![A-Za-z0-9_(])")
_SCRIPT = re.compile(r"\s*([_^])\s*")
_SHORT_LIMIT = re.compile(r"[-+]?\s*(?:inf(?:inity)?|∞|(?:\d+(?:\.\d+)?)?(?:pi|π)|\d+(?:\.\d+)?|[^\W\d_])(?:/\d+)?")
_LOWERED = re.compile(r"\s*([₊₋]?(?:[₀-₉]+(?:\.[₀-₉]+)?|∞))")
_ADVICE = "Write one integral, such as ∫_0^{pi/2} sin x dx, or type only the function."


class Integral(NamedTuple):
    integrand: str
    """With any factor before the sign, and the constants."""
    limits: dict[str, str]
    """`a` and `b`, or neither."""


def written_integral(typed: str) -> Integral | None:
    """None for text without an integral sign."""
    if len(typed) > MAX_LENGTH or not (signs := list(_SIGN.finditer(typed))):
        return None
    if len(signs) > 1:
        raise InputError(_ADVICE, position=signs[1].start())
    sign = signs[0]
    text = plain(typed[: sign.start()] + " " * len(sign[0]) + typed[sign.end() :])
    limits, start = _limits(typed, text, sign.end())
    end = start + definitions(text[start:])[0]
    head = _HEAD.match(text[: sign.start()])
    factor = text[head.end() if head else 0 : sign.start()].strip().rstrip("* ")
    body, variable = _without_differential(text[start:end].rstrip(" .,;\n"), start)
    is_variable = variable in map(canonical, re.findall(rf"(?<![A-Za-z]){LETTER}(?![A-Za-z])", factor))
    if is_variable or _has_terms(factor) or factor.endswith(("/", "^")) or _depth(factor):
        raise InputError(f"Only a constant factor can stand before the sign. {_ADVICE}", position=0)
    if factor:
        body = f"-({body})" if factor == "-" else f"({factor}) ({body})"
    constants = typed[end:].rstrip("$ ")
    return Integral(f"f({variable}) = " * (variable != "x") + " ".join(f"{body} {constants}".split()), limits)


def _limits(typed: str, text: str, at: int) -> tuple[dict[str, str], int]:
    """And where the integrand starts."""
    found: dict[str, str] = {}
    while len(found) < 2:
        if script := _SCRIPT.match(text, at):
            name, start = "a" if script[1] == "_" else "b", script.end()
            if text[start : start + 1] in ("{", "("):
                at = next((k for k in range(start + 1, len(text) + 1) if not _depth(text[start:k])), len(text))
                found[name] = text[start + 1 : at - 1]
            elif short := _SHORT_LIMIT.match(text, start):
                found[name], at = short[0], short.end()
                # LaTeX raises one digit of ^12x, and a person means two.
                if re.match(r"\d\d", short[0]) and typed[at : at + 1].strip() and name == "b":
                    raise InputError("Put the upper limit in braces, as in ^{12}.", position=start)
            else:
                raise InputError("Put this limit in braces, as in _{0}^{pi/2}.", position=start)
        elif "a" not in found and (lowered := _LOWERED.match(typed, at)):
            found["a"], at = text[lowered.start(1) : lowered.end()].replace("−", "-"), lowered.end()
        elif "b" not in found and (raised(text[at : at + 1]) or text[at : at + 1] in ("∞", "π")):
            start, at = at, at + 1
            while raised(text[at : at + 1]) or (text[at : at + 1] in ("∞", "π") and text[at - 1] != " "):
                at += 1
            found["b"] = "".join(raised(character) or character for character in text[start:at])
        else:
            break
    if len(found) == 1:
        raise InputError(f"Give both limits. {_ADVICE}", position=at)
    return {name: " ".join(limit.split()) for name, limit in found.items()}, at


def _without_differential(body: str, place: int) -> tuple[str, str]:
    """The dx may close the integrand, or its numerator."""
    for found in reversed(list(_DIFFERENTIAL.finditer(body))):
        before, after = body[: found.start()].rstrip("* "), body[found.end() :].strip()
        is_numerator = after.startswith("/") or (before.lstrip().startswith("\\frac") and re.match(r"\}\s*\{", after))
        if not after or (is_numerator and not _has_terms(after.lstrip("}"))):
            one = "1" * (not before.strip() or before.endswith("{"))
            return f"{before}{one}{after}".strip(), found[1]
    raise InputError(f"End the integral with its differential, such as dx. {_ADVICE}", position=place + len(body))


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _has_terms(text: str) -> bool:
    return any(sign.start() and not _depth(text[: sign.start()]) for sign in re.finditer("[-+=]", text))
