"""Decides what each letter of a formula is: the variable, a constant, Euler's number, or the d of dx."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import LETTER
from explorer.numerics.formula.tokens import BRACKETS, MAX_LENGTH, Token, canonical

_USUAL_VARIABLES = "xtθzyusrλ"


class MissingConstants(InputError):
    """Some letters have no value. `offer` is the same text with the value 1 for each of `names`."""

    def __init__(
        self, message: str, *, names: Sequence[str] = (), offer: str = "", position: int | None = None
    ) -> None:
        super().__init__(message, position=position)
        self.names, self.offer = tuple(names), offer


def free_names(tokens: list[Token], declared: Collection[str]) -> list[str]:
    names = [canonical(token.text) for token in tokens if token.kind == "name"]
    return ["x" if name == "X" else name for name in names if name not in declared and name != "e"]


def without_differential(tokens: list[Token], declared: Collection[str]) -> tuple[list[Token], str | None]:
    """Takes the dt out of `cos t dt` or `dt/(1 + t)`, and names its letter."""
    places = [k for k, token in enumerate(tokens) if token[:2] == ("name", "d")]
    if "d" in declared or len(places) != 1 or not (letters := free_names([tokens[places[0] + 1]], declared)):
        return tokens, None
    before, after = tokens[: places[0]], tokens[places[0] + 2 :]
    before = before[:-1] if before and before[-1].kind == "*" else before
    is_factor = bool(before) and before[-1].kind in ("number", "name", "pi", "|", "!", "°", *BRACKETS.values())
    is_first = [token.kind for token in before] in ([], ["frac", "{"])
    is_numerator = after[0].kind == "/" or (tokens[0].kind == "frac" and [t.kind for t in after[:2]] == ["}", "{"])
    is_one_term = not any(token.kind in ("+", "-") for token in before)
    if (
        len(letters[0]) > 1
        or not (is_factor or is_first)
        or not (after[0].kind == "end" or (is_numerator and is_one_term))
    ):
        return tokens, None
    return before + [Token("number", "1", tokens[places[0]].position)] * is_first + after, letters[0]


def variable_of(tokens: list[Token], declared: Collection[str]) -> str:
    counts = Counter(name for name in free_names(tokens, declared) if len(name) == 1)
    if len(counts) > 1 and _is_only_raised("E", tokens):
        del counts["E"]
    usual = [letter for letter in _USUAL_VARIABLES if letter in counts]
    return usual[0] if usual else max(counts, key=counts.__getitem__, default="x")


def resolved(tokens: list[Token], variable: str | None, declared: Collection[str], notices: list[str]) -> list[Token]:
    """With the kinds `x` and `e`, so that each `name` that is left is a constant."""
    capital_is_e = variable in ("x", None) or _is_only_raised("E", tokens)
    result = []
    for token in tokens:
        name = canonical(token.text) if token.kind == "name" else ""
        if not name or name in declared:
            result.append(token)
        elif name == variable or (name, variable) == ("X", "x"):
            result.append(Token("x", variable or name, token.position))
        elif name == "e" or (name == "E" and capital_is_e):
            result.append(Token("e", "e", token.position))
            if name == "E":
                notices.append("E was read as e = 2.718…. For a constant of your own, add: where E = 1")
        else:
            result.append(token)
    return result


def require_values(tokens: list[Token], declared: Collection[str], typed: str, text: str, end: int | None) -> None:
    """`end` is that of the last constant's value, if there is one."""
    missing = [token for token in tokens if token.kind == "name" and canonical(token.text) not in declared]
    if not missing:
        return
    for word in re.finditer(f"{LETTER}+", text):
        inside = [token for token in tokens if word.start() <= token.position < word.end()]
        is_called = text[word.end() :].startswith("(") and len(inside) > 1 and inside[-1].kind in ("name", "e")
        letters = sum(token in missing or token.kind == "e" or token.text not in ("x", *declared) for token in inside)
        if any(token in missing for token in inside) and (is_called or letters > 2 + (inside[-1].kind == "function")):
            raise InputError(
                f"“{typed[word.start() : word.end()][:30]}” is unknown. Use a function such as sin, exp or sqrt, "
                "or put * between letters.",
                position=word.start(),
            )
    stems = {"e", "x", *(token.text for token in tokens if token.kind == "x")}
    for token in missing:
        if token.text[0] in stems and re.fullmatch("[2-9][0-9]*", typed[token.position + 1 :][: len(token.text) - 1]):
            raise InputError(f"Put * or ^ between {token.text[0]} and this number.", position=token.position + 1)
    names = list({canonical(token.text): re.sub(r"[{}\s]", "", token.text) for token in missing}.values())
    values = ", ".join(f"{name} = 1" for name in names)
    if end is None:
        offer, advice = f"{typed.rstrip().rstrip(';,.')} where {values}", f"where {values}"
    else:
        offer, advice = f"{typed[:end]}, {values}{typed[end:]}", f", {values}"
    message = f"Give {', '.join(names)} a value: add “{advice}”."
    if len(offer) > MAX_LENGTH or len(message) > 200:
        raise InputError(
            f"Give {names[0][:30]} a value, as in “where {names[0][:30]} = 1”.", position=missing[0].position
        )
    raise MissingConstants(message, names=names, offer=offer, position=missing[0].position)


def _is_only_raised(name: str, tokens: list[Token]) -> bool:
    """As the E of E^(-t), which is how computer algebra writes e; but not that of E^2."""
    places = [k for k, token in enumerate(tokens) if token[:2] == ("name", name)]
    return all(tokens[k + 1].kind == "^" and tokens[k + 2].kind != "number" for k in places)
