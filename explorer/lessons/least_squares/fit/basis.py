"""The functions that a fit combines, as they are typed."""

import re

from explorer.model import kinds
from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

HIGHEST_DEGREE = 30


def _split(text: str) -> list[str]:
    """A comma between digits is a decimal comma, and one in brackets belongs to min or max."""
    parts, start = [], 0
    for mark in re.finditer(r";|(?<!\d),|,(?!\d)", text):
        part = text[start : mark.start()]
        if mark[0] == ";" or sum(map(part.count, "([{")) == sum(map(part.count, ")]}")):
            parts.append(part)
            start = mark.end()
    return [*parts, text[start:]]


class Basis(Parameter[tuple[Formula, ...]]):
    """Formulas with semicolons or commas between them."""

    def parse(self, value: object) -> tuple[Formula, ...]:
        parts = value if isinstance(value, list | tuple) else _split(value) if isinstance(value, str) else [value]
        parts = [part.strip() if isinstance(part, str) else part for part in parts]
        if not 1 <= len(parts := [part for part in parts if not isinstance(part, str) or part]) <= HIGHEST_DEGREE + 1:
            raise InputError(f"Give from 1 to {HIGHEST_DEGREE + 1} functions, such as 1; sin(x); cos(x).")
        formulas = []
        for k, part in enumerate(parts, start=1):
            try:
                formulas.append(kinds.Function("x").parse(part))
            except InputError as error:
                raise InputError(f"Function {k} (put semicolons between them): {error}") from None
        return tuple(formulas)

    def text(self, value: tuple[Formula, ...]) -> str:
        return "; ".join(f.text for f in value)

    def notices(self, value: tuple[Formula, ...]) -> tuple[str, ...]:
        return tuple(notice for f in value for notice in f.notices)
