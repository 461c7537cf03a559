"""Brings the slides of an earlier format version up to the present one."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from explorer.lessons import lesson_ids, lesson_named
from explorer.model import kinds
from explorer.model.markup import verbatim
from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

_HEAD_OF_VERSION_1 = re.compile(
    r"\s*(?:(?:y|[a-df-wyz][a-z0-9_]*\s*\(\s*x\s*\)|[fgp]|)\s*:?=)?\s*(?:@\s*\(\s*x\s*\)|lambda\s+x\s*:)?\s*"
)


def from_version_1(slide: Mapping[str, Any]) -> dict[str, Any]:
    """Its caption was plain text. Its formulas ignored case, and any head such as `cos(x) =`."""
    migrated = dict(slide)
    if isinstance(caption := slide.get("caption"), str):
        migrated["caption"] = verbatim(caption)
    if slide.get("lesson") in lesson_ids():
        declared = lesson_named(slide["lesson"]).declared()
        for key in ("parameters", "pinned"):
            if isinstance(values := slide.get(key), dict):
                migrated[key] = {name: _value(declared.get(name), value) for name, value in values.items()}
    return migrated


def _value(parameter: Parameter[Any] | None, value: object) -> object:
    kind = parameter and parameter.core
    is_word = isinstance(parameter, kinds.ChoiceOr) and isinstance(value, str) and value in parameter.options
    if isinstance(value, str) and isinstance(kind, kinds.Function | kinds.Real) and not is_word:
        return _as_it_was_meant(value)
    return value


def _as_it_was_meant(text: str) -> str:
    """The least change that gives the text its old meaning, and mostly none."""
    small = "".join(map(_small, text))
    start = head.end() if (head := _HEAD_OF_VERSION_1.match(small)) else 0
    if small == text and not start:
        return text
    meant = _meaning(small[start:])
    spellings = (text, text[start:], text[:start] + small[start:], small[start:])
    return next(spelling for spelling in spellings if _meaning(spelling) == meant) if meant else text


def _small(letter: str) -> str:
    plain = unicodedata.normalize("NFKC", letter)
    is_latin = len(plain) == 1 and plain.isascii() and plain.isalpha()
    return plain.lower() if is_latin and not unicodedata.decomposition(letter).startswith("<super>") else letter


def _meaning(text: str) -> object:
    try:
        f = Formula(text)
    except InputError:
        return None
    return f.printed, f.variable, f.is_equation
