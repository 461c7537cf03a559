"""Decides which two letters are the unknowns of an equation in the plane."""

import re
from collections.abc import Collection

from explorer.numerics.formula.letters import free_names
from explorer.numerics.formula.spelling import GREEK, LETTER
from explorer.numerics.formula.tokens import FUNCTION_NAMES, SUBSCRIPT, Token, canonical
from explorer.numerics.formula.tree import Node, fold

Pair = tuple[str, str]

_USUAL = "x y, x1 x2, u v, y1 y2, u1 u2, z1 z2, θ1 θ2, r θ, s t, p q, α β, a b"
_PAIRS = [(first, second) for first, second in map(str.split, _USUAL.split(","))]
"""Each equation is read alone, and may hold only one unknown, so a letter must tell its partner."""
_UNKNOWN = rf"\s*((?:{'|'.join(GREEK)}|{LETTER}){SUBSCRIPT}?)\s*"
_BOTH = f"{_UNKNOWN},{_UNKNOWN}"
_CALL = rf"\s*({LETTER}(?:\w|_\{{\w+\}})*)\s*\({_BOTH}\)\s*:?=(?!=)"
_LAMBDA = rf"\s*(\w+\s*=)?\s*(?:@\s*\(|lambda\s){_BOTH}[):]"
_NAME = r"\s*([fgFG](?:_?[12])?)\s*(?:\(\s*x\s*\)\s*)?(?::?=(?!=)|:)"
_BARE_X = rf"(?<!{LETTER})x(?!{LETTER})"


def without_indexing(text: str) -> str:
    """MATLAB's x(1) and x(2), or Python's x[0] and x[1], as x_1 and x_2. Every character keeps its place."""
    text = re.sub(r"^\s*(?:\w+\s*=\s*)?(?:@\(x\)|lambda x:)", lambda found: " " * len(found[0]), text)
    for first, second in (("(1)", "(2)"), ("[0]", "[1]")):
        renamed = text.replace(f"x{first}", "x_1 ").replace(f"x{second}", "x_2 ")
        if renamed != text and not re.search(rf"{_BARE_X}(?!_[12] )|(?<!{LETTER})y", renamed):
            return renamed
    return text


def head(text: str, declared: Collection[str]) -> tuple[int, Pair | None]:
    """Where the equation itself starts, and the unknowns if its head names them."""
    found = re.match(_CALL, text) or re.match(_LAMBDA, text)
    if found and (found[1] or "").lower() not in FUNCTION_NAMES:
        pair = canonical(found[2]), canonical(found[3])
        if pair[0] != pair[1]:
            return found.end(), (pair[1], pair[0]) if pair[::-1] in _PAIRS else pair
    name = re.match(_NAME, text)
    return name.end() if name and canonical(name[1]) not in declared else 0, None


def pair_of(tokens: list[Token], declared: Collection[str]) -> Pair:
    names = {"y" if name == "Y" else name for name in free_names(tokens, declared)}
    return next((pair for pair in _PAIRS if names.intersection(pair)), _PAIRS[0])


def marked(tokens: list[Token], pair: Pair, declared: Collection[str]) -> list[Token]:
    """With the kind `x` for both unknowns."""
    letters = {name: name for name in pair} | ({"X": "x", "Y": "y"} if pair == _PAIRS[0] else {})
    names = [canonical(token.text) if token.kind == "name" else "" for token in tokens]
    return [
        Token("x", letters[name], token.position) if name in letters and name not in declared else token
        for token, name in zip(tokens, names, strict=True)
    ]


def as_names(written: Node) -> Node:
    """So that each unknown is printed by its letter, and is put in like a constant."""
    return fold(written, lambda u, parts: Node("name" if u.operator == "x" else u.operator, tuple(parts), u.decimal))
