"""Matrices and tables in LaTeX."""

import re
from dataclasses import replace

from explorer.numerics.errors import InputError
from explorer.tabular.cells import quoted
from explorer.tabular.literal import BAR
from explorer.tabular.table import Table
from explorer.tabular.typed import is_number, typed_table

_ENVIRONMENT = re.compile(r"\\begin\{((?:[pbBvV]?(?:small)?matrix|array|tabular)\*?)\}(.*)\\end\{\1\}", re.DOTALL)
_COLUMNS = re.compile(r"\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|\[([lcr| ]+)\])")
_DRESS = re.compile(
    r"\$|\\[][()]|\\(?:left|right)(?:\.|(?![a-z]))|\\(?:hline|toprule|midrule|bottomrule|displaystyle|q?quad)(?![a-z])"
    r"|\\(?:begin|end)\{(?:equation|align|aligned|gather|cases)\*?\}|\\[hv]?phantom\{[^{}]*\}|\\[,;:! ]|~"
)
_STYLED = re.compile(r"\\(?:mathbf|boldsymbol|bm|vec|mathrm|mathsf|text|textbf)\s*\{([^{}]*)\}")
_FRACTION = re.compile(r"(?<![\w.})])\\[dt]?frac\s*(?:\{\s*(-?\d+)\s*\}|(\d))\s*(?:\{\s*(\d+)\s*\}|(\d))(?![\^\d])")
_END_OF_ROW = "\0"


def undressed(text: str) -> str:
    """Without what only sets the type. The ends of rows become semicolons."""
    text = re.sub(r"\\\\(?:\[[-\d.]+ ?[a-z]{2}\])?", _END_OF_ROW, re.sub(r"(?<![^\s\\])%.*", "", text))
    text = re.sub(r"(?<=\d)\\,(?=\d{3})", "", text).replace("{,}", ",").replace("\\{", "{").replace("\\}", "}")
    text = _DRESS.sub(" ", _STYLED.sub(r"\1", text))
    text = _FRACTION.sub(lambda found: f"{found[1] or found[2]}/{found[3] or found[4]}", text)
    text = re.sub(r"\\(?:mid|vline|vert)(?![a-z])", "|", text)
    return text.replace(_END_OF_ROW, ";").strip()


def latex_rows(text: str) -> list[list[str]] | None:
    """The cells of an undressed matrix, array or tabular, with BAR before a right side. None for other text."""
    if not (found := _ENVIRONMENT.fullmatch(text)):
        return None
    body, columns = found[2], ""
    if "\\begin" in body:
        raise InputError("Give one matrix, or name two of them, as in A = …, b = …")
    if (spec := _COLUMNS.match(body)) and (spec[2] or found[1] in ("array", "tabular")):
        body, columns = body[spec.end() :], re.sub(r"\{[^{}]*\}|[^lcrp|]", "", spec[1] or spec[2] or "")
    lines = [line for line in body.split(";") if line.strip()]
    rows = [[" ".join(cell.split()).replace("- ", "-") for cell in line.split("&")] for line in lines]
    if re.fullmatch(r"[lcr]+\|[lcr]", columns) and found[1] != "tabular" and rows and is_number(rows[0][0]):
        return [[*row[:-1], BAR, row[-1]] for row in rows]
    return [[BAR if cell == "|" else cell for cell in row] for row in rows]


def with_names(rows: list[list[str]]) -> Table:
    """A table may name its columns in the first row, or its rows in the first column."""
    table = typed_table(rows)
    for i, row in enumerate(rows, start=1):
        if "" in row:
            raise InputError(f"Row {i} has an empty entry, in {quoted(' & '.join(row))}; write 0 there if it is zero.")
    if len(rows) > 1 and not any(map(is_number, rows[0])):
        return replace(typed_table(rows[1:]), header=tuple(rows[0]))
    if len(rows) > 1 < table.width and not any(is_number(row[0]) for row in rows):
        return replace(typed_table([row[1:] for row in rows]), labels=tuple(row[0] for row in rows))
    return table
