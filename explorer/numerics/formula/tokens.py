"""Splits typed or pasted text into numbers, names and signs, each with its place."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import GREEK, INEQUALITY, LETTER, plain, raised
from explorer.numerics.formula.tree import FUNCTIONS, INVERTIBLE

MAX_LENGTH = 2000
BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
SEVERAL_ARGUMENTS = ("min", "max", "pow", "polygamma", "where")
SUBSCRIPT = r"(?:_\{\s*[A-Za-z0-9]+\s*\}|_?[0-9]+|_[A-Za-z]+)"

FUNCTION_NAMES = {
    **{name: name for name in (*FUNCTIONS, "pow", "sinc", "factorial")},
    **{prefix + name: "a" + name for name in INVERTIBLE for prefix in ("arc", "ar")},
    **{"log": "ln", "log_10": "log10", "log_2": "log2", "log_{10}": "log10", "log_{2}": "log2", "log_e": "ln"},
    **{"sgn": "sign", "fabs": "abs", "absolute": "abs", "ceiling": "ceil", "cosec": "csc", "power": "pow"},
    **{"minimum": "min", "maximum": "max", "log_": "log_", "Γ": "gamma", "ﬂoor": "floor"},
}
_WORDS = {
    **dict.fromkeys(("if", "for", "when"), "if"),
    **dict.fromkeys(("else", "otherwise", "elsewhere"), "else"),
    **dict.fromkeys(("inf", "infinity"), "inf"),
    **{"then": ":", "and": "and", "or": "or", "in": "in", "on": "on", "nan": "nan"},
}
_SIGNS = {
    **{"**": "^", ".^": "^", ".*": "*", "./": "/", ";": ",", "≤": "<=", "≥": ">=", "≠": "!=", "~=": "!="},
    **{"&&": "and", "&": "and", "∨": "or", "∈": "in", "∞": "inf", "π": "pi", "\\frac": "frac"},
}
_ANY_CASE = re.IGNORECASE | re.ASCII
_FUNCTION = re.compile(
    "|".join(re.escape(n) + r"(?![0-9]|\.[0-9])" * n[-1].isdigit() for n in sorted(FUNCTION_NAMES, key=len)[::-1])
    .replace("sinc|", "sinc(?!os|ot|sc|eil|brt)|"),
    _ANY_CASE,
)  # fmt: skip
_WORD = re.compile(rf"(?<![a-z])(?:{'|'.join(_WORDS)})(?![a-z])", _ANY_CASE)
_CHOICE = re.compile(r"(?:where|ifelse|if)(?=\s*[(\[])", _ANY_CASE)
_NAME = re.compile(rf"(?:(?:{'|'.join(GREEK)})(?![A-Za-z])|{LETTER}){SUBSCRIPT}?")
_PI = re.compile("pi", _ANY_CASE)
_MODULE = re.compile(r"(?:(?:numpy|np|math|mpmath|mp|scipy|special|sympy|sp)\.)+(?=[a-z])", _ANY_CASE)
_POINT_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
_SIGN = re.compile(r"\*\*|\.?[*/^]|[<>=!~]=|&&|\\frac|\\sqrt|[-+()\[\]{}⌊⌋⌈⌉|,;:√∛∜<>=≤≥≠!°&∨∈∞π]")
_FULL_STOP = re.compile(r"(?<!\.)\.(?=[\s};]*$)")
_LOWERED_BASE = re.compile("[₀-₉]+")


class Token(NamedTuple):
    kind: str
    """`number`, `function`, `name`, `pi`, `end`, a word such as `if`, or the sign itself. Later also `x` and `e`."""
    text: str
    position: int


def tokenize(typed: str) -> tuple[list[Token], list[str]]:
    """The tokens, the last of which is `end`, and notices on what could be read in two ways."""
    return Scanner(typed, spelled(typed)).scan(0, len(typed))


def spelled(typed: str) -> str:
    if len(typed) > MAX_LENGTH:
        raise InputError(f"Shorten the formula to at most {MAX_LENGTH:,} characters.", position=MAX_LENGTH)
    return plain(typed)


def canonical(name: str) -> str:
    """One spelling for `x_0`, `x_{0}` and `x0`, and one for `theta` and `θ`."""
    stem, rest = re.split("(?=[_0-9]|$)", re.sub(r"[{}\s]", "", name), maxsplit=1)
    return GREEK.get(stem, stem) + (rest[1:] if re.fullmatch("_[0-9]+", rest) else rest)


class Scanner:
    """`declared` holds the canonical names of the constants, which may be whole words."""

    def __init__(self, typed: str, text: str, declared: Collection[str] = ()) -> None:
        self.typed, self.whole, self.declared = typed, text, declared
        words = sorted({name.split("_")[0].rstrip("0123456789") for name in declared} | {"gamma"}, key=len)[::-1]
        self._word = re.compile(f"(?:{'|'.join(map(re.escape, words))}){SUBSCRIPT}?")

    def scan(self, start: int, stop: int, *, commas_part: bool = False) -> tuple[list[Token], list[str]]:
        """With `commas_part`, no comma is a decimal mark unless semicolons do the parting."""
        self.text = text = self.whole[:stop].rstrip().removesuffix(";")
        self.tokens: list[Token] = []
        self.notices: list[str] = []
        self._lists = [commas_part]  # For each open bracket: do commas separate arguments here?
        self._commas_part = commas_part
        self._has_semicolons = ";" in text[start:] and not commas_part
        has_rows, at = bool(re.search(INEQUALITY, text)), start
        while at < len(text):
            if text[at] == "\n" and has_rows and self.tokens:
                self.tokens.append(Token(",", ";", at))
            ends_sentence = at > start and (commas_part or "=" in text or not text[at - 1].isdigit())
            is_blank = text[at].isspace() or (ends_sentence and _FULL_STOP.match(text, at))
            at = at + 1 if is_blank else self._number(at) or self._name(at) or self._sign(at)
        return [*self.tokens, Token("end", "", stop)], self.notices

    def _add(self, kind: str, text: str, match: re.Match[str]) -> int:
        self.tokens.append(Token(kind, text, match.start()))
        return match.end()

    def _number(self, at: int) -> int | None:
        comma = _COMMA_NUMBER.match(self.text, at)
        if comma and (not self._lists[-1] or self._has_semicolons):
            if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", comma[0]):
                self.notices.append(f"The comma in {comma[0]} was read as a decimal mark.")
            return self._add("number", _tidy(comma[0].replace(",", ".")), comma)
        if not (match := _POINT_NUMBER.match(self.text, at)):
            return None
        if comma and not self._commas_part:
            self.notices.append(
                f"The comma in {comma[0]} was read as separating two arguments; a decimal takes a point."
            )
        if self.text[:at].rstrip().endswith("\\frac") and match[0].isdigit():  # \frac12 is a half.
            self.tokens.append(Token("number", match[0][0], at))
            return at + 1
        return self._add("number", _tidy(match[0]), match)

    def _name(self, at: int) -> int | None:
        text = self.text
        if module := _MODULE.match(text, at):
            return module.end()
        if (choice := _CHOICE.match(text, at)) and (choice[0].lower() != "if" or _holds_list(text, choice.end())):
            return self._add("function", "where", choice)
        if word := _WORD.match(text, at):
            return self._add(_WORDS[word[0].lower()], word[0], word)
        function = _FUNCTION.match(text, at + (text[at] == "\\" and not text.startswith("\\sqrt", at)))
        known = function or _PI.match(text, at)
        if (own := self._word.match(text, at)) and canonical(own[0]) in self.declared:
            # With a constant A, Asin(x) is a product; but asin(x) is always the arcsine.
            splits = own[0].isupper() and text[own.end() : own.end() + 1].islower() and _FUNCTION.match(text, own.end())
            if not known or own.end() >= known.end() or splits:
                return self._add("name", own[0], own)
            if _FUNCTION.fullmatch(text, own.end(), known.end()):
                rest = text[own.end() : known.end()]
                self.notices.append(f"{known[0]} was read as one function. For a product, write {own[0]}*{rest}.")
        if function:
            return self._function(function)
        if known:
            return self._add("pi", "pi", known)
        name = _NAME.match(text, at)
        return name and self._add("name", name[0], name)

    def _function(self, match: re.Match[str]) -> int:
        typed, end = match[0] if match[0] == "Γ" else match[0].lower(), match.end()
        name = FUNCTION_NAMES[typed]
        if typed == "log" and (base := _LOWERED_BASE.match(self.typed, end)):
            self._add("function", "log_", match)
            return self._add("number", _tidy(self.text[end : base.end()]), base)
        if typed in ("log2", "log10") and self.text[end : end + 1].isalpha():
            self.notices.append(f"{typed} was read as the logarithm to base {typed[3:]}.")
        if name == "sinc" and self.text[: match.start()].lower().endswith(("np.", "numpy.", "special.")):
            name = "np.sinc"
        return self._add("function", name, match)

    def _sign(self, at: int) -> int:
        character, end = self.text[at], at + 1
        if match := _SIGN.match(self.text, at):
            sign = _SIGNS.get(match[0], match[0])
            if sign in BRACKETS:
                self._lists.append(
                    self._commas_part or (bool(self.tokens) and self.tokens[-1].text in SEVERAL_ARGUMENTS)
                )
            elif sign in BRACKETS.values() and len(self._lists) > 1:
                self._lists.pop()
            is_root = sign in ("√", "∛", "∜", "\\sqrt")
            return self._add("function" if is_root else sign, match[0] if sign.isalpha() else sign, match)
        if raised(character):
            while raised(self.text[end : end + 1]):
                end += 1
            self.tokens += [Token("^", "^", at), *_bracketed("".join(map(raised, self.text[at:end])), at)]
        elif re.fullmatch("[0-9]+⁄[0-9]+", fraction := unicodedata.normalize("NFKC", character)):
            if self.tokens and self.tokens[-1].kind == "number":
                raise InputError(f"Put + or * before {character}.", position=at)
            self.tokens += _bracketed(fraction, at)
        else:
            raise _unknown(self.typed, self.text, at)
        return end


def _holds_list(text: str, at: int) -> bool:
    """Tells if(x < 0, 1, 2) from 1 if (x < 0) else 2."""
    depth = 0
    for character in text[at:].lstrip():
        depth += (character in "([{") - (character in ")]}")
        if not depth or (depth == 1 and character in ",;"):
            break
    return depth > 0


def _tidy(decimal: str) -> str:
    mantissa, _, exponent = decimal.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    return (whole.lstrip("0") or "0") + f".{fraction}" * bool(fraction) + (f"e{int(exponent)}" if exponent else "")


def _bracketed(text: str, at: int) -> list[Token]:
    try:
        inner = [token._replace(position=at) for token in tokenize(text)[0][:-1]]
    except InputError as error:
        raise InputError(str(error), position=at) from None
    return [Token("(", "(", at), *inner, Token(")", ")", at)]


def _unknown(typed: str, text: str, at: int) -> InputError:
    if command := re.match(r"\\[A-Za-z]{1,30}", text[at:]):
        message = f"“{command[0]}” is unknown here. Use commands such as \\frac, \\sqrt, \\sin or \\pi."
    elif text[at] == ".":
        message = "Remove this point, or put digits next to it."
    elif text[at].isalpha():
        message = f"“{typed[at]}” is unknown. Use a Latin or Greek letter."
    else:
        shown = f"“{typed[at]}”" if typed[at].isprintable() else f"the character U+{ord(typed[at]):04X}"
        message = f"Remove {shown}: it has no meaning in a formula."
    return InputError(message, position=at)
