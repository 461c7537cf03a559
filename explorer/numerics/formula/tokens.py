"""Splits typed or pasted text into numbers, names and signs, each with its place."""

import re
import unicodedata
from typing import NamedTuple

from explorer.numerics.errors import InputError
from explorer.numerics.formula.tree import FUNCTIONS, INVERTIBLE

MAX_LENGTH = 2000
BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
SEVERAL_ARGUMENTS = ("min", "max", "pow", "polygamma")

_NAMES = {
    **{name: name for name in (*FUNCTIONS, "x", "pi", "e", "pow")},
    **{prefix + name: "a" + name for name in INVERTIBLE for prefix in ("arc", "ar")},
    **{"log": "ln", "log_10": "log10", "log_2": "log2", "log_{10}": "log10", "log_{2}": "log2", "log_e": "ln"},
    **{"sgn": "sign", "fabs": "abs", "absolute": "abs", "ceiling": "ceil", "cosec": "csc", "power": "pow"},
    **{"minimum": "min", "maximum": "max", "π": "pi", "γ": "gamma"},
}
_NAME = re.compile(
    "|".join(re.escape(name) + r"(?![0-9]|\.[0-9])" * name[-1].isdigit() for name in sorted(_NAMES, key=len)[::-1])
)
_MODULE = re.compile(r"(?:(?:numpy|np|math|mpmath|mp|scipy|special|sympy|sp)\.)+(?=[a-z])")
_HEAD = re.compile(
    r"\s*(?:(?:y|[a-df-wyz][a-z0-9_]*\s*\(\s*x\s*\)|[fgp]|)\s*:?=)?\s*(?:@\s*\(\s*x\s*\)|lambda\s+x\s*:)?"
)
_POINT_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:e[-+]?[0-9]+)?")
_SIGN = re.compile(r"\*\*|\.?[*/^]|[-+()\[\]{}⌊⌋⌈⌉|,;√∛]")
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣ", "0123456789+-()x", strict=True))
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff", " "),
    **{"ˆ": "^", "∣": "|", "٫": ".", "γ": "?"},
}
_ADVICE = {
    "=": "Type only one side: for an equation such as a = b, type a - (b).",
    "!": "Write gamma(x+1) for the factorial of x.",
    "\\": "Type the formula as on a calculator, such as sin(x)/2, without LaTeX commands.",
    ".": "Remove this point, or put digits next to it.",
}


class Token(NamedTuple):
    kind: str
    """`number`, `function`, `x`, `pi`, `e`, `end`, or the sign itself."""
    text: str
    position: int


def tokenize(typed: str) -> tuple[list[Token], list[str]]:
    """The tokens, the last of which is `end`, and notices on what could be read in two ways."""
    if len(typed) > MAX_LENGTH:
        raise InputError(f"Shorten the formula to at most {MAX_LENGTH:,} characters.", position=MAX_LENGTH)
    text = "".join(map(_plain, typed)).rstrip().removesuffix(";")
    tokens: list[Token] = []
    notices: list[str] = []
    lists = [False]  # For each open bracket: do commas separate arguments here?
    at = head.end() if (head := _HEAD.match(text)) else 0
    while at < len(text):
        character, end = text[at], at + 1
        if character.isspace():
            pass
        elif (match := _COMMA_NUMBER.match(text, at)) and (not lists[-1] or ";" in text):
            tokens.append(Token("number", _tidy(match[0].replace(",", ".")), at))
            end = match.end()
            if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", match[0]):
                notices.append(f"The comma in {match[0]} was read as a decimal mark.")
        elif match := _POINT_NUMBER.match(text, at):
            tokens.append(Token("number", _tidy(match[0]), at))
            end = match.end()
            if both := _COMMA_NUMBER.match(text, at):
                notices.append(f"The comma in {both[0]} was read as separating two arguments; a decimal takes a point.")
        elif match := _MODULE.match(text, at):
            end = match.end()
        elif match := _NAME.match(text, at):
            name, end = _NAMES[match[0]], match.end()
            tokens.append(Token(name if name in ("x", "pi", "e") else "function", name, at))
            if match[0] in ("log2", "log10") and text[end : end + 1].isalpha():
                notices.append(f"{match[0]} was read as the logarithm to base {match[0][3:]}.")
        elif match := _SIGN.match(text, at):
            sign, end = {"**": "^", ";": ","}.get(match[0], match[0][-1]), match.end()
            if sign in BRACKETS:
                lists.append(bool(tokens) and tokens[-1].text in SEVERAL_ARGUMENTS)
            elif sign in BRACKETS.values() and len(lists) > 1:
                lists.pop()
            tokens.append(Token("function" if sign in "√∛" else sign, sign, at))
        elif character in _SUPERSCRIPTS:
            while text[end : end + 1] in _SUPERSCRIPTS:
                end += 1
            tokens += [Token("^", "^", at), *_bracketed("".join(_SUPERSCRIPTS[c] for c in text[at:end]), at)]
        elif re.fullmatch("[0-9]+⁄[0-9]+", fraction := unicodedata.normalize("NFKC", character)):
            if tokens and tokens[-1].kind == "number":
                raise InputError(f"Put + or * before {character}.", position=at)
            tokens += _bracketed(fraction, at)
        else:
            raise _unknown(typed, text, at)
        at = end
    return [*tokens, Token("end", "", len(typed))], notices


def _plain(character: str) -> str:
    """One character for one, so that places stay. Normalising the whole text would turn 2³ into 23."""
    if character in _LOOKALIKES or character in _SUPERSCRIPTS:
        return _LOOKALIKES.get(character, character)
    if character.isdecimal():
        return str(int(character))
    if unicodedata.decomposition(character).startswith("<super>"):
        return character
    plain = unicodedata.normalize("NFKC", character).lower()
    return plain if len(plain) == 1 else character


def _tidy(decimal: str) -> str:
    mantissa, _, exponent = decimal.partition("e")
    whole, _, fraction = mantissa.partition(".")
    return (whole.lstrip("0") or "0") + f".{fraction}" * bool(fraction) + (f"e{int(exponent)}" if exponent else "")


def _bracketed(text: str, at: int) -> list[Token]:
    try:
        inner = [token._replace(position=at) for token in tokenize(text)[0][:-1]]
    except InputError as error:
        raise InputError(str(error), position=at) from None
    return [Token("(", "(", at), *inner, Token(")", ")", at)]


def _unknown(typed: str, text: str, at: int) -> InputError:
    if not text[at].isalpha():
        shown = f"“{typed[at]}”" if typed[at].isprintable() else f"the character U+{ord(typed[at]):04X}"
        return InputError(_ADVICE.get(text[at], f"Remove {shown}: it has no meaning in a formula."), position=at)
    start, end = at, at
    while start and text[start - 1].isalpha():
        start -= 1
    while text[end : end + 1].isalpha():
        end += 1
    word = typed[start : min(end, start + 30)]
    return InputError(f"“{word}” is unknown. Use x, pi, e, or a function such as sin, exp or sqrt.", position=start)
