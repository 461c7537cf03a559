"""Tables, matrices, curves and states as text for other programs. A user's words stay words in each."""

import csv
import io
import json
import re
import shlex
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.model.lesson import Lesson
from explorer.model.marks import Bars, Curve, Dots, Graph, Handles, Range
from explorer.model.markup import COMMANDS, pieces
from explorer.model.numerals import show
from explorer.model.panels import Cell, Plot, Table
from explorer.model.result import cell_data
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.outgoing import cell_text, without_controls

_GRAPH_SAMPLES = 401
_LONGEST_COMMAND = 100_000
"""Linux refuses an argument of more than 128 kB."""
_LONGEST_ON_WINDOWS = 8191
_LATEX_ESCAPES = {symbol: "\\" + symbol for symbol in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "–": "--",
    "’": "'",
    "…": r"\ldots{}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\u202f": r"\,",
}
_MATH = {symbol: f"\\{name} " for symbol, name in COMMANDS.items()} | {"ε": r"\varepsilon ", "φ": r"\varphi "}
_MATH |= {"−": "-", "√": r"\surd ", "′": "{}'", "″": "{}''", "‴": "{}'''", "ℝ": r"\mathbf{R}"}
"""pdfLaTeX stops at any of these symbols, in text as in mathematics."""
_SCRIPTS = re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵀᵏ]+|[₀-₉₊₋ᵢⱼₖₙₘₚ]+)")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def table_csv(table: Table, separator: str = ",", point: str = ".") -> str:
    return rows_csv([[column.title for column in table.columns], *table.rows], separator, point)


def rows_csv(rows: Iterable[Iterable[Any]], separator: str = ",", point: str = ".") -> str:
    """Pasted into a spreadsheet, only tabs fill cells, and only with its own decimal `point` are numbers numbers."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows([_csv_field(entry, point) for entry in row] for row in rows)
    return text.getvalue()


def _csv_field(entry: Any, point: str) -> Any:
    checkpoint()
    value, data = entry.value if isinstance(entry, Cell) else entry, cell_data(entry)
    if isinstance(value, Fraction) and value.denominator != 1:  # A spreadsheet would read 1/2 as a date.
        data = cell_data(to_floats([value])[0])
    if isinstance(value, str) or data == "-inf":
        return cell_text(data)
    return data if point == "." or data is None else str(data).replace(".", point)


def curves_csv(plot: Plot, span: Range, hidden: Sequence[str] = (), separator: str = ",", point: str = ".") -> str:
    """One row a point, under the name of its curve. Graphs are sampled over `span`."""
    rows: list[Sequence[Any]] = [("curve", plot.x.label or "x", plot.y.label or "y")]
    drawn = [mark for mark in plot.marks if isinstance(mark, Graph | Curve | Dots | Bars | Handles)]
    for number, mark in enumerate((mark for mark in drawn if mark.label not in hidden), start=1):
        if isinstance(mark, Graph):
            low, high = np.clip(span, *(mark.domain or span))
            x = (np.geomspace if plot.x.log else np.linspace)(low, high, _GRAPH_SAMPLES)
            with np.errstate(all="ignore"):
                y = to_floats(mark.f(x))
        else:
            x, y = to_floats(mark.x), to_floats(mark.y)
        name = mark.label or getattr(mark, "name", f"curve {number}")
        rows += [
            (name, *point) for point in zip(*(side.ravel().tolist() for side in np.broadcast_arrays(x, y)), strict=True)
        ]
    return rows_csv(rows, separator, point)


def table_latex(table: Table) -> str:
    alignment = "".join({"left": "l", "centre": "c"}.get(column.align, "r") for column in table.columns)
    head = " & ".join(_latex_text(column.title) for column in table.columns)
    body = [
        " & ".join(
            _latex_entry(entry, column.digits, in_math=False) for entry, column in zip(row, table.columns, strict=False)
        )
        for row in table.rows
    ]
    lines = [
        rf"\begin{{tabular}}{{{alignment}}}",
        rf"{head} \\ \hline",
        *(rf"{row} \\" for row in body),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def matrix_latex(entries: Array, digits: int = 6) -> str:
    body = " \\\\\n".join(" & ".join(_latex_entry(entry, digits, in_math=True) for entry in row) for row in entries)
    # bmatrix would stop at ten columns.
    return f"\\left[\\begin{{array}}{{{'r' * entries.shape[1]}}}\n{body}\n\\end{{array}}\\right]\n"


def _latex_entry(entry: Any, digits: int, in_math: bool) -> str:
    checkpoint()
    cell = entry if isinstance(entry, Cell) else Cell(entry)
    if cell.value is None or isinstance(cell.value, str):
        text = _latex_text(cell.text or cell.value or "")
        return rf"\mbox{{{text}}}" if in_math and text else text
    number = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^{{{power[0].translate(_RAISED)}}}", show(cell.value, digits))
    for symbol, latex in (("−", "-"), ("×", r" \times "), ("∞", r"\infty"), ("\u202f", r"\,"), ("…", r"\ldots")):
        number = number.replace(symbol, latex)
    number = re.sub(r"^(undefined|yes|no)$", r"\\mbox{\1}", re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", number))
    return number if in_math else f"${number}$"


def _latex_text(text: str) -> str:
    return "".join(
        f"${_latex_math(piece.text)}$" if piece.face == "typeset" else _latex_words(piece.text)
        for piece in pieces(text)
    )


def _latex_math(text: str) -> str:
    def script(match: re.Match[str]) -> str:
        sign = "_" if unicodedata.decomposition(match[0][0]).startswith("<sub>") else "^"
        return f"{{}}{sign}{{{unicodedata.normalize('NFKC', match[0])}}}"

    return "".join(_MATH.get(c, c) for c in _SCRIPTS.sub(script, text))


def _latex_words(text: str) -> str:
    def letter(c: str) -> str:
        return _LATEX_ESCAPES.get(c) or (f"${_MATH[c].strip()}$" if c in _MATH else c)

    parts = _SCRIPTS.split(without_controls(text))
    return "".join(f"${_latex_math(part)}$" if k % 2 else "".join(map(letter, part)) for k, part in enumerate(parts))


def python_call(lesson: Lesson) -> str:
    stored = lesson.stored()
    return f"explorer.show({', '.join([repr(lesson.id), *(f'{name}={stored[name]!r}' for name in _needed(lesson))])})"


def command_line(lesson: Lesson) -> str:
    """Quoted for this system's shell."""
    words = ["numerics-explorer", lesson.id]
    for name in _needed(lesson):
        parameter, value = lesson.parameter(name), getattr(lesson, name)
        has_names = bool(getattr(value, "names", ()))
        words += ["--set", f"{name}={json.dumps(parameter.stored(value)) if has_names else parameter.text(value)}"]
    is_windows = sys.platform == "win32"
    line = " ".join(map(_quoted_for_windows, words)) if is_windows else shlex.join(words)
    if len(line) > (_LONGEST_ON_WINDOWS if is_windows else _LONGEST_COMMAND):
        raise InputError("These data are too long for a command line; export a figure, and give that as FILE.")
    return line


def _quoted_for_windows(word: str) -> str:
    """For both cmd and PowerShell. What either would alter even between double quotes is refused."""
    if re.search(r'["“”„$`%\r\n]|\\$', word):
        raise InputError("A command line on Windows would alter these data; export a figure, and give that as FILE.")
    return word if re.fullmatch(r"[A-Za-z-]+", word) else f'"{word}"'


def _needed(lesson: Lesson) -> list[str]:
    """The parameters that differ from the defaults, and those that would otherwise follow them astray."""
    kind, stored = type(lesson), lesson.stored()
    names = set(lesson.differences(kind()))
    try:
        while astray := set(kind(**{name: stored[name] for name in names}).differences(lesson)) - names:
            names |= astray
    except ValueError:
        names = set(stored)
    return [name for name in stored if name in names]
