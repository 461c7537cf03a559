"""Matrices as MATLAB, Octave, SciPy, R and Julia print them. Each line is read, or the whole is refused."""

import re
from collections.abc import Sequence
from dataclasses import replace

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.doubts import Doubt
from explorer.tabular.limits import MAX_ENTRIES, check_matrix
from explorer.tabular.literal import Rows
from explorer.tabular.table import Table
from explorer.tabular.typed import scaled, typed_table

_N = r"(\d{1,9})"
_HEADING = re.compile(
    rf"\s*(?:{_N}[×x]{_N}(?: [A-Za-z].*|(?=[ \t]*\n))|{_N}-element [A-Za-z].*"
    rf"|Compressed Column Sparse \(rows = {_N}, cols = {_N}, nnz.*"
    rf"|<[A-Za-z ]+ sparse [^<>]*shape \({_N}, {_N}\)>(?:\s*Coords\s+Values)?|(?:Diagonal|Permutation) Matrix)"
)
_FACTOR = re.compile(r"\s*(?:(1\.0+e[-+]\d+) +\*|(10\^-?\d+) *×)(?=\s+[-\d.C(])")
_COLUMNS = re.compile(rf"Columns? {_N}(?: (?:through|and) {_N})?:?(?=\s)")
_INDEX = rf"(?:np\.int\d\d\()?{_N}\)?"
"""SciPy 1.13 under NumPy 2 prints np.int32(0)."""
_SPARSE_ENTRY = re.compile(rf"\s*\({_INDEX},( ?){_INDEX}\)\s+(-> )?([-+]?[\d.]+(?:e[-+]?\d+)?)(?!\S)")
_R_LABEL = re.compile(rf"\[(,?){_N}(,?)\]")
_R_START = re.compile(r"\s*(?:\[,1\]\s|\[1\] +[-\d.])")
_ZERO = ("⋅", "·")
_HEAD = 400


def is_printout(text: str) -> bool:
    head = text.lstrip()[:_HEAD]
    is_wrapped = re.match(r"Columns? 1(?: (?:through|and) \d+)?:?\s+[-\d.]", head)
    return bool(is_wrapped) or any(start.match(head) for start in (_HEADING, _FACTOR, _SPARSE_ENTRY, _R_START))


def read_printout(text: str) -> Table:
    """What follows `A =`, with or without its heading, common factor and blocks of columns."""
    text, size = text.strip(), None
    if heading := _HEADING.match(text):
        sides = [int(side) for side in heading.groups() if side]
        size = (*sides, 1)[:2] if sides else None
        text = text[heading.end() :]
    if size:
        check_matrix(*(size if size[0] > 1 else size[::-1]))
    if factor := _FACTOR.match(text):
        text = text[factor.end() :]
    if len(text.split(maxsplit=4 * MAX_ENTRIES)) > 4 * MAX_ENTRIES:
        check_matrix(MAX_ENTRIES + 1, 1)
    if _SPARSE_ENTRY.match(text):
        table = _sparse(text.rstrip(), size, is_scipy=bool(heading and "<" in heading[0]))
    else:
        table = typed_table(_r_rows(text) if _R_START.match(text) else _joined_blocks(text))
    if size and size != (len(table.rows), table.width):
        found = f"{len(table.rows)}×{table.width}"
        raise InputError(f"The heading says {size[0]}×{size[1]}, but the entries are {found}; copy all of them.")
    for line, cells in table.rows:
        checkpoint()
        for cell in cells:
            if "," in cell or kind_of(cell) not in (Kind.NUMBER, Kind.MISSING):
                raise InputError(f"Row {line} of the printout holds {quoted(cell)}; copy only one real matrix.")
    return replace(scaled(table, factor[1] or factor[2]) if factor else table, is_typed=False)


def filled(size: Sequence[int], values: dict[tuple[int, int], str]) -> Rows:
    """A sparse matrix in full. Its places count from 0."""
    m, n = size
    check_matrix(m, n)
    if any(not (0 <= i < m and 0 <= j < n) for i, j in values):
        raise InputError(f"An entry lies outside the {m}×{n} matrix; correct its place or the size.")
    return [[values.get((i, j), "0") for j in range(n)] for i in range(m if n else 0)]


def _words(text: str) -> Rows:
    lines = (line.replace("//", "/").split() for line in text.split("\n"))
    return [["0" if word in _ZERO else word for word in words] for words in lines if words]


def _joined_blocks(text: str) -> Rows:
    first, *parts = _COLUMNS.split(text)
    if not parts:
        return _words(first)
    if first.strip():
        raise InputError(f"{quoted(first)} stands before the first block of columns; copy the whole printout.")
    rows: Rows = []
    for start, end, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        block, done = _words(body), len(rows[0]) if rows else 0
        if int(start) != done + 1:
            raise InputError(f"After {done} columns comes column {start}; copy the whole printout.")
        width = int(end or start) - done
        if not block or any(len(row) != width for row in block) or (rows and len(block) != len(rows)):
            raise InputError(f"The block from column {start} is not complete; copy it with its line breaks.")
        rows = rows or [[] for _ in block]
        for row, more in zip(rows, block, strict=True):
            row += more
    return rows


def _sparse(text: str, size: Sequence[int] | None, is_scipy: bool) -> Table:
    values: dict[tuple[int, int], str] = {}
    place, may_be_scipy = 0, False
    while place < len(text):
        checkpoint()
        if not (entry := _SPARSE_ENTRY.match(text, place)):
            raise InputError(f"{quoted(text[place:])} is no entry of a sparse matrix, such as (2,1) 5; remove it.")
        if (index := (int(entry[1]), int(entry[3]))) in values:
            raise InputError(f"The entry {index} is given twice; remove one.")
        values[index], place, may_be_scipy = entry[5], entry.end(), bool(entry[2] and not entry[4])
    first = 0 if is_scipy or any(0 in index for index in values) else 1
    notices: list[str] = []
    if first and may_be_scipy:
        notices.append(Doubt("Rows and columns were counted from 1. If SciPy printed this, print A.toarray()."))
    if not size:
        size = [max(index[axis] for index in values) + 1 - first for axis in (0, 1)]
        notices.append(f"The size {size[0]}×{size[1]} was taken from the last row and column with an entry.")
    return typed_table(filled(size, {(i - first, j - first): value for (i, j), value in values.items()}), *notices)


def _r_rows(text: str) -> Rows:
    """R labels each row `[2,]`, each column `[,2]`, and each line of a vector by its first entry."""
    rows: Rows = []
    row: list[str] | None = None
    columns = 0
    for word in text.split():
        label = _R_LABEL.fullmatch(word)
        if not label and row is not None:
            row.append(word)
        elif label and label[1] and int(label[2]) == columns + 1:
            columns, row = columns + 1, None
        elif label and label[3] and 1 <= int(label[2]) <= len(rows) + 1:
            rows += [[]] if int(label[2]) > len(rows) else []
            row = rows[int(label[2]) - 1]
        elif label and not (columns or label[1] or label[3]) and int(label[2]) == len(row or ()) + 1:
            rows = rows or [[]]
            row = rows[0]
        else:
            raise InputError(f"{quoted(word)} is out of place in this printout of R; copy one whole matrix.")
    if columns and any(len(row) != columns for row in rows):
        raise InputError(f"Not every row has its {columns} entries; copy the whole printout.")
    return rows
