"""A whole interval that was typed into the field of one of its ends."""

import re
from collections.abc import Mapping
from typing import Any

from explorer.model import kinds
from explorer.model.parameter import Changes, Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import LETTER, plain

_BELOW = r"(?:≤|<=?)"
_BETWEEN = re.compile(rf"([^<≤]+){_BELOW}\s*{LETTER}\s*{_BELOW}([^<≤]+)")
_BRACKETED = re.compile(rf"(?:{LETTER}\s*(?:∈|in)\s*)?[\[(](.+)[\])]")
_LONGEST = 200


def with_both_ends(changes: Changes, declared: Mapping[str, Parameter[Any]]) -> Changes:
    """The changes with `[1, 2.5]` or `0 ≤ x ≤ π` parted into a and b."""
    right = declared.get("b")
    if right is None or not isinstance(right.core, kinds.Real) or not right.shown.get("beside"):
        return changes
    for name, other in ("ab", "ba"):
        if isinstance(text := changes.get(name), str) and (ends := _ends(text)):
            if other in changes:
                raise InputError(f"This gives both ends, so leave {other} out.", parameter=name)
            return {**changes, "a": ends[0], "b": ends[1]}
    return changes


def _ends(typed: str) -> list[str]:
    if len(typed) > _LONGEST or not re.search(r"[,;<≤]|\\l", typed):
        return []
    text = plain(typed).strip()
    if between := _BETWEEN.fullmatch(text):
        return [end.strip() for end in between.groups()]
    if bracketed := _BRACKETED.fullmatch(text):
        for separator in (";", ", ", ","):
            ends = [end.strip() for end in bracketed[1].split(separator)]
            if len(ends) == 2 and all(map(_is_whole, ends)):
                return ends
    return []


def _is_whole(text: str) -> bool:
    """Unlike the halves of (1,5)/(2+1), where the outer brackets are no pair."""
    depth = 0
    for character in text:
        if (depth := depth + (character in "([") - (character in ")]")) < 0:
            return False
    return bool(text) and not depth
