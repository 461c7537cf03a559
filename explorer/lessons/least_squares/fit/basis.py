"""The functions that a fit combines, as they are typed."""

import re

from explorer.lessons.least_squares.fit.written_model import model_basis
from explorer.model import kinds
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, MissingConstants
from explorer.numerics.formula.frame import definitions

HIGHEST_DEGREE = 30
_UNUSED = "The formula does not use {}."


def _split(text: str) -> list[str]:
    """A comma between digits is a decimal comma, and one in brackets belongs to min, max or pieces."""
    parts, start = [], 0
    for mark in re.finditer(r";|(?<!\d),|,(?!\d)", text):
        part = text[start : mark.start()]
        if (mark[0] == ";" and "{" not in part) or sum(map(part.count, "([{")) == sum(map(part.count, ")]}")):
            parts.append(part)
            start = mark.end()
    return [*parts, text[start:]]


def _with_constants(text: str, constants: dict[str, str]) -> str:
    return text + " where " * bool(constants) + ", ".join(f"{name} = {value}" for name, value in constants.items())


def _is_formula(text: str) -> bool:
    try:
        return not Formula(text).is_equation
    except InputError:
        return False


def _parts(text: str) -> list[str]:
    """Constants stand at the end, and each function gets those that it names."""
    end, found = definitions(text)
    constants = {constant.name: text[constant.start : constant.stop] for constant in found}
    parts = [part.strip() for part in _split(text[:end]) if part.strip()]
    if len(parts) == 1 and not _is_formula(text):
        parts = model_basis(parts[0], constants) or parts

    def named(part: str) -> dict[str, str]:
        needed: dict[str, str] = {}
        for name, value in reversed(constants.items()):
            # One that no function names goes to them all, and they say that it is unused.
            if any(name in user for user in (part, *needed.values())) or text.count(name) == 1:
                needed = {name: value} | needed
        return needed

    return [_with_constants(part, named(part)) for part in parts]


class Basis(kinds.WithConstants[tuple[Formula, ...]]):
    """Formulas in one variable, with semicolons or commas between them."""

    def parse(self, value: object) -> tuple[Formula, ...]:
        parts = value if isinstance(value, list | tuple) else _parts(value) if isinstance(value, str) else [value]
        parts = [part.strip() if isinstance(part, str) else part for part in parts]
        if not 1 <= len(parts := [part for part in parts if not isinstance(part, str) or part]) <= HIGHEST_DEGREE + 1:
            raise InputError(f"Give from 1 to {HIGHEST_DEGREE + 1} functions, such as 1; sin(x); cos(x).")
        formulas = []
        for k, part in enumerate(parts, start=1):
            try:
                formulas.append(kinds.Function("x").parse(part))
            except MissingConstants as error:
                raise InputError(
                    f"Give {', '.join(error.names)} a value at the end, as in “where {error.names[0]} = 1”."
                ) from None
            except InputError as error:
                raise InputError(f"Function {k} (put semicolons between them): {error}") from None
        if len(letters := list(dict.fromkeys(f.variable for f in formulas if not f.is_constant))) > 1:
            raise InputError(
                f"Write the basis in one variable, not {letters[0]} and {letters[1]}, and without its coefficients. "
                "For several variables, give their columns as A in “Three solvers”."
            )
        if len(constants := {constant for f in formulas for constant in f.constants}) > len(dict(constants)):
            raise InputError("Give each constant one value for the whole basis.")
        return tuple(formulas)

    def text(self, value: tuple[Formula, ...]) -> str:
        return _with_constants("; ".join(map(body, value)), self.constants(value))

    def constants(self, value: tuple[Formula, ...]) -> dict[str, str]:
        return dict(constant for f in value for constant in f.constants)

    def with_constant(self, value: tuple[Formula, ...], name: str, text: str) -> tuple[Formula, ...]:
        return self.parse(_with_constants("; ".join(map(body, value)), self.constants(value) | {name: text}))

    def notices(self, value: tuple[Formula, ...]) -> tuple[str, ...]:
        said = [(notice, f) for f in value for notice in f.notices]
        # The c of cos is handed the constant c too, which is not unused while another function needs it.
        used = {_UNUSED.format(name) for f in value for name, _ in f.constants if (_UNUSED.format(name), f) not in said}
        return tuple(notice for notice, _ in said if notice not in used)


def body(f: Formula) -> str:
    """Its text without the constants."""
    return f.text[: definitions(f.text)[0]].strip() if f.constants else f.text
