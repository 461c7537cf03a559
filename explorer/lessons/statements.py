"""The phrases of a statement. Numbers stay outside the dollars, so that a drag never waits for the typesetter."""

import math
import re
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.model.markup import plain, verbatim
from explorer.model.numerals import counted, show
from explorer.model.rounded import entry_text, equal_to
from explorer.numerics.arithmetic import Arithmetic
from explorer.numerics.formula import Formula
from explorer.numerics.formula.printing import name_latex
from explorer.numerics.formula.written import Written
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid, spelling

_CASES = re.compile(r"\\begin\{cases\} (.*) \\end\{cases\}")
_LONGEST_NUMBER, _LONGEST_LIST = 14, 72
_DIGITS = 10


def statement(*phrases: str) -> str:
    """Those that are not empty, in one line: the problem, the method, its settings, the arithmetic."""
    return "  ·  ".join(filter(None, phrases))


def function(f: Formula, name: str = "f", on: tuple[Any, Any] | None = None) -> str:
    """Such as “f(t) = a sin t on [0, π], where a = 2”."""
    return formula(f, f"{name}({f.variable_latex if not f.is_constant else 'x'}) = ", on=on)


def equation(f: Formula) -> str:
    """Such as “f(x) = x² − 2 = 0”. Two typed sides are brought to one, which is the f of the picture."""
    return formula(f, f"f({f.variable_latex}) = ", " = 0")


def formula(f: Written, before: str = "", after: str = "", on: tuple[Any, Any] | None = None) -> str:
    """With LaTeX before and after it, and its constants. Pieces follow each other, to keep to one line."""
    latex = _own(f, f.latex)
    if (cases := _CASES.fullmatch(latex)) and "cases" not in cases[1]:
        pieces = [_piece(*row.split(" & ")) for row in cases[1].split(r" \\ ")]
        text = (
            f"${before.rstrip()}$ " * bool(before)
            + "{"
            + "; ".join(pieces)
            + "}"
            + f" ${after.lstrip()}$" * bool(after)
        )
    else:
        text = f"${before}{latex}{after}$"
    given = ", ".join(f"${_own(f, name_latex(name))}$ = {_typed(value)}" for name, value in f.constants)
    return text + (f" on {interval(*on)}" if on else "") + f", where {given}" * bool(given)


def _piece(value: str, condition: str) -> str:
    return f"${value}$ otherwise" if "otherwise" in condition else f"${value}$ if ${condition}$"


def _own(f: Written, latex: str) -> str:
    """A constant named x must not be renamed with the lesson's x."""
    return re.sub(r"(\\[A-Za-z]+)|x", lambda found: found[1] or "𝑥", latex) if "x" in f.constant_values else latex


def _typed(text: str) -> str:
    return verbatim(re.sub(r"(?<![A-Za-z])pi\b", "π", text.strip()).replace("-", "−").replace("*", "·"))


def number(value: Any) -> str:
    """As it was typed, such as π/2 or 1/3, if that is short."""
    return _as_typed(value, value.text) if isinstance(value, Number) else entry_text(value, _DIGITS)


@lru_cache(maxsize=256)
def _as_typed(value: Number, typed: str) -> str:
    """The text is part of the key, since 1/3 equals its double."""
    if np.isfinite(value) and len(text := spelling(value) or typed) <= _LONGEST_NUMBER:
        return show(value, _LONGEST_NUMBER) if re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", text) else _typed(text)
    return entry_text(value, _DIGITS)


def equals(symbol: str, value: Any) -> str:
    """`symbol` is LaTeX."""
    return f"${symbol}$ {equal_to(value, text=number(value).removeprefix('≈'))}"


def interval(a: Any, b: Any) -> str:
    return f"{'[' if math.isfinite(float(a)) else '('}{number(a)}, {number(b)}{']' if math.isfinite(float(b)) else ')'}"


def points(data: Grid, noun: str = "point") -> str:
    """All of a few, as they were typed, and otherwise how many there are and where."""
    if not (n := len(data)):
        return counted(0, noun)
    if n <= 8:
        listed = ", ".join(f"({number(data.entry(i, 0))}, {number(data.entry(i, 1))})" for i in range(n))
        if len(listed) <= _LONGEST_LIST:
            return f"{noun}{'s' * (n > 1)} {listed}"
    x = data.array[:, 0]
    return f"{counted(n, noun)} in {interval(data.entry(int(x.argmin()), 0), data.entry(int(x.argmax()), 0))}"


def matrix(entries: Any, name: str = "A", kind: str = "") -> str:
    """A small matrix or vector in full, as it can be typed, and otherwise its size and `kind`, such as "Hilbert"."""
    shape = entries.shape if isinstance(entries, Grid) else np.shape(entries)
    if math.prod(shape) <= 16:
        is_typed = isinstance(entries, Grid)
        table = np.atleast_2d(np.array(entries.data(), dtype=object) if is_typed else entries)
        rows = [", ".join(map(_typed_entry if is_typed else _entry, row)) for row in table]
        listed = f"[{'; '.join(rows)}]" if len(shape) == 2 else f"({rows[0]})"
        if len(plain(listed)) <= _LONGEST_LIST:
            return f"${name}$ = {listed}"
    size = f"{shape[0]}×{shape[1]} {kind} matrix" if len(shape) == 2 else f"{kind} vector of {shape[0]} entries"
    return f"${name}$: {' '.join(size.split())}"


@lru_cache(maxsize=256, typed=True)
def _typed_entry(datum: float | str) -> str:
    return _entry(Number(datum))


def _entry(value: Any) -> str:
    return number(value).replace(" ", "")


def arithmetic(used: Arithmetic) -> str:
    return used.title
