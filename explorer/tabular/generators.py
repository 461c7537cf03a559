"""Matrices and lists by name, such as hilb(4) or 0:0.25:1. Their sizes are checked before they are made."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

import numpy as np

from explorer.numerics.errors import InputError
from explorer.numerics.number import Number
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.limits import MAX_ENTRIES, MAX_SIDE, check_matrix
from explorer.tabular.literal import Rows, split_outside_brackets
from explorer.tabular.table import Table
from explorer.tabular.typed import entries, number, typed_table, written, written_ratio

_FORMS = {
    "hilb": ("hilb(4)", 1, 1),
    "pascal": ("pascal(4)", 1, 1),
    "eye": ("eye(4)", 1, 2),
    "ones": ("ones(4) or ones(4, 1)", 1, 2),
    "zeros": ("zeros(4) or zeros(4, 1)", 1, 2),
    "rand": ("rand(4) or rand(4, 1)", 1, 2),
    "vander": ("vander([1 2 3]), or vander([1 2 3], 2) for two columns", 1, 2),
    "tridiag": ("tridiag(-1, 2, -1, 4)", 4, 4),
    "linspace": ("linspace(0, 1, 5)", 3, 3),
}
"""An example, and the fewest and the most arguments."""
GENERATOR = rf"(?:(np|numpy)\.)?({'|'.join(_FORMS)})(?:ert)?\s*\("
_CALL = re.compile(rf"{GENERATOR}(.*)\)", re.DOTALL | re.IGNORECASE)
_MOST_NODES, _MOST_IRRATIONAL, _MOST_DIGITS = 64, 1000, 5_000_000
_SEED = 0
_SLACK = Fraction(1, 10**40)
"""An irrational range reaches its end only to the 50 digits that are known."""


def generated(text: str, read: Callable[[str], Table]) -> Table | None:
    """`read` reads an argument that is a list. None if the text is no call of a generator."""
    if not (call := _CALL.fullmatch(text)):
        return None
    is_numpy, name = bool(call[1]), call[2].lower()
    inner = call[3].strip()
    if name in ("ones", "zeros") and re.fullmatch(r"\([^()]*\)", inner):
        inner = inner[1:-1]
    example, fewest, most = _FORMS[name]
    if re.match(r"[^(]*\)", inner):
        raise InputError(f"Give one matrix, such as {example}; sums and products of them are not worked out.")
    arguments = [argument.strip() for argument in split_outside_brackets(inner, ",")]
    if not fewest <= len(arguments) <= most or not all(arguments):
        raise InputError(f"Write it like {example}.")
    if name == "linspace":
        return typed_table([_evenly(number(arguments[0]), number(arguments[1]), _size(arguments[2]))])
    if name == "vander":
        return _vandermonde(read(arguments[0]), arguments[1:], is_numpy)
    if name == "tridiag":
        check_matrix(n := _size(arguments[3]), n)
        bands = dict(zip((-1, 0, 1), (number(entry).text for entry in arguments[:3]), strict=True))
        return typed_table([[bands.get(j - i, "0") for j in range(n)] for i in range(n)])
    m, n = _size(arguments[0]), _size(arguments[-1])
    if is_numpy and name in ("ones", "zeros") and len(arguments) == 1:
        n = 1
    check_matrix(*((m, n) if m > 1 else (n, 1)))
    return typed_table(_named_matrix(name, m, n))


def with_ranges(rows: Rows) -> Rows:
    """Each entry such as 1:4 or 0:0.25:1 gives way to its numbers."""
    total, expanded = 0, []
    for row in rows:
        cells: list[str] = []
        for entry in row:
            cells += _range(entry, MAX_ENTRIES - total - len(cells)) if ":" in entry else [entry]
        total += len(cells)
        expanded.append(cells)
    return expanded


def _size(text: str) -> int:
    size = number(text)
    if size.exact.denominator != 1 or size < 1:
        raise InputError(f"A size must be a whole number from 1, not {quoted(text)}.")
    if size > MAX_ENTRIES:
        raise InputError(
            f"The limit is {MAX_ENTRIES:,} entries, as in a {MAX_SIDE}×{MAX_SIDE} matrix; use a smaller size."
        )
    return int(size)


def _named_matrix(name: str, m: int, n: int) -> Rows:
    if name == "rand":
        return [[f"0.{k:04}" for k in row] for row in np.random.default_rng(_SEED).integers(10_000, size=(m, n))]
    if name == "pascal":
        rows = accumulate(range(m - 1), lambda row, _: list(accumulate(row)), initial=[1] * n)
        return [list(map(str, row)) for row in rows]
    if name == "hilb":
        return [[f"1/{i + j + 1}" if i + j else "1" for j in range(n)] for i in range(m)]
    return [["1" if name == "ones" or (name == "eye" and i == j) else "0" for j in range(n)] for i in range(m)]


def _vandermonde(table: Table, columns: list[str], descends: bool) -> Table:
    if min(len(table.rows), table.width) > 1 or table.side:
        raise InputError("Give vander one list of nodes, such as vander([1 2 3]).")
    texts = [entry for row in entries(table) for entry in row]
    n = _size(columns[0]) if columns else len(texts)
    if n > _MOST_NODES or len(texts) * n > _MOST_NODES**2 or sum(map(len, texts)) * n * n > _MOST_DIGITS:
        raise InputError(f"The limit for vander is {_MOST_NODES}×{_MOST_NODES} entries, from short nodes; use fewer.")
    rows = []
    for x in map(number, texts):
        checkpoint()
        row = ["1", *(written(x.exact**k) if x.is_rational else f"({x.text})^{k}" for k in range(1, n))]
        rows.append(row[::-1] if descends else row)
    return typed_table(rows, *([] if descends else ["The powers ascend from left to right, unlike MATLAB’s."]))


def _evenly(a: Number, b: Number, count: int) -> list[str]:
    if count < 2:
        raise InputError("Give linspace at least 2 points, for its two ends.")
    if a.is_rational and b.is_rational:
        return _rational_steps(a.exact, (b.exact - a.exact) / (count - 1), count)
    length = f"({b.text})-({a.text})" if a.exact else b.text
    return [*_irrational_steps(a, f"({length})/{count - 1}", count - 1), b.text]


def _range(text: str, room: int) -> list[str]:
    parts = text.split(":")
    if len(parts) > 3 or not all(parts):
        raise InputError(f"{quoted(text)} is no range; write one like 1:4 or 0:0.25:1.")
    a, step, b = map(number, (parts[0], parts[1] if len(parts) == 3 else "1", parts[-1]))
    is_rational = a.is_rational and step.is_rational
    slack = 0 if is_rational and b.is_rational else _SLACK
    count = math.floor((b.exact - a.exact) / step.exact + slack) + 1 if step.exact else 0
    if kind_of(text) is Kind.DATE and (count < 2 or re.search(r"\b0\d", text)):
        raise InputError(f"{quoted(text)} is a time; put a plain number there.")
    if count < 1:
        raise InputError(f"The range {quoted(text)} is empty; write it as first:step:last.")
    if count > room:
        raise InputError(f"The limit for ranges is {MAX_ENTRIES:,} numbers in all; take a longer step or a nearer end.")
    return _rational_steps(a.exact, step.exact, count) if is_rational else _irrational_steps(a, step.text, count)


def _rational_steps(start: Fraction, step: Fraction, count: int) -> list[str]:
    if count * (len(written(start)) + len(written(step))) > _MOST_DIGITS:
        raise InputError(f"The limit for a range is {_MOST_DIGITS:,} digits in all; use fewer or shorter numbers.")
    bottom = math.lcm(start.denominator, step.denominator)
    first, stride, steps = int(start * bottom), int(step * bottom), []
    for k in range(count):
        if k % 256 == 0:
            checkpoint()
        steps.append(written_ratio(first + k * stride, bottom))
    return steps


def _irrational_steps(start: Number, step: str, count: int) -> list[str]:
    if count > _MOST_IRRATIONAL:
        raise InputError(f"The limit is {_MOST_IRRATIONAL:,} steps where they are irrational; use decimals or fewer.")
    offset = f"{start.text}+" if start.exact else ""
    return [start.text, *(f"{offset}{k}*({step})" for k in range(1, count))]
