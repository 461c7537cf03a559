"""A slide's challenge as data, which docs/formats.md describes. It is read as untrusted input."""

from collections.abc import Mapping
from typing import Any

from explorer.model import kinds
from explorer.model.challenges import ALWAYS_FREE, Challenge, listed_titles
from explorer.model.goals import RELATIONS, Goal
from explorer.model.lesson import Lesson
from explorer.model.markup import shortened, verbatim
from explorer.model.snapshot import Posed
from explorer.numerics.errors import InputError

LONGEST_WORDING, _LONGEST_WORD = 300, 100
_KEYS = ("value", "comparison", "target", "within", "free", "label", "text", "hint", "estimate")


def document_of(challenge: Challenge) -> Mapping[str, Any]:
    return challenge.document or {"id": challenge.id}


def posed_from(document: object, start: Lesson) -> Posed:
    """Raises InputError."""
    if not isinstance(document, dict):
        raise InputError("Give the challenge as an object with “value”, “comparison”, “target” and “free”.")
    if unknown := set(document) - ({"id"} if "id" in document else set(_KEYS)):
        raise InputError(f"This challenge can have no “{shortened(min(unknown), 40)}”.")
    return Posed(_built_in(document["id"], start) if "id" in document else _own(document, start), start)


def _built_in(name: object, start: Lesson) -> Challenge:
    for challenge in start.challenges:
        if challenge.id == name:
            if broken := challenge.broken(start.start_of(challenge), start):
                raise InputError(f"The challenge “{name}” starts from another value of {broken[0]}.")
            return challenge
    known = ", ".join(challenge.id for challenge in start.challenges)
    raise InputError(f"Choose one of the challenges of {start.id}: {known}.")


def _own(document: dict[str, Any], start: Lesson) -> Challenge:
    goal, free = _goal(document), document.get("free")
    if not (isinstance(free, list) and free and all(isinstance(name, str) for name in free)):
        raise InputError("Choose at least one parameter that may be changed.", parameter="free")
    choices = [name for name in start.declared() if name not in ALWAYS_FREE]
    if not set(free) <= set(choices):
        raise InputError(f"Choose what may be changed from {', '.join(choices)}.", parameter="free")
    text = _words(document, "text", LONGEST_WORDING)
    text = text or f"Change {listed_titles(start, free)} so that “{goal.label}” is {goal.aim}."
    hint = _words(document, "hint", LONGEST_WORDING)
    return Challenge("own", text, free=" ".join(free), goal=goal, hint=hint, document=document)


def _goal(document: Mapping[str, Any]) -> Goal:
    name, comparison, target = _words(document, "value"), document.get("comparison"), document.get("target")
    if not name:
        raise InputError("Name the value that is checked.", parameter="value")
    if comparison not in (*RELATIONS, "is"):
        raise InputError(f"Compare with one of {', '.join(RELATIONS)}, or “is” for a word.", parameter="comparison")
    if "within" in document and comparison != "=":
        raise InputError("A tolerance goes with the comparison = only.", parameter="within")
    if not isinstance(is_estimate := document.get("estimate", False), bool):
        raise InputError("Give true or false.", parameter="estimate")
    if comparison != "is":
        target = _number(document, "target")
    elif not (isinstance(target, bool) or (target := _words(document, "target"))):
        raise InputError("Give the word that is to be reached.", parameter="target")
    within = float(_number(document, "within")) if "within" in document else 0
    if "within" in document and within <= 0:
        raise InputError("Give a tolerance above 0.", parameter="within")
    label = _words(document, "label") or verbatim(name)
    return Goal(name, "=" if comparison == "is" else comparison, target, label, within, is_estimate)


def _number(document: Mapping[str, Any], key: str) -> Any:
    given, kind = document.get(key), kinds.Real(0)
    if isinstance(given, bool) or not isinstance(given, str | int | float) or given == "":
        raise InputError("Give a number, such as 0.1 or 1e-6.", parameter=key)
    try:
        number = kind.parse(given)
    except InputError as error:
        raise InputError(str(error), parameter=key) from None
    return number.exact if number.is_rational and isinstance(kind.data(number), str) else float(number)


def _words(document: Mapping[str, Any], key: str, most: int = _LONGEST_WORD) -> str:
    if not isinstance(text := document.get(key, ""), str) or len(text) > most:
        raise InputError(f"Give text of at most {most} characters.", parameter=key)
    return " ".join(text.split())
