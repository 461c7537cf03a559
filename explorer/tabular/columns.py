"""Which columns of a table are meant."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral

from explorer.numerics.errors import InputError
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.doubts import Doubt
from explorer.tabular.table import Table

Columns = Sequence[str | int] | str | int | None
"""Names or numbers from 1, or one comma-separated string of them."""

_INDEX_NAME = re.compile(
    r"|#|№|i|id|idx|index|(lfd\.? ?)?n[or]\.?|rows?|row[ ._]?(names?|id|number)|obs|observation|unnamed: 0|\.\.\.1",
    re.IGNORECASE,
)
_TIME = re.compile(r"(t|time|zeit|year|day|n|k|step)(\W.*|_\w+)?", re.IGNORECASE)
_WHOLE = re.compile(r"0*(\d{1,9})(?:[.,]0*)?")
_QUANTITY = re.compile(r"[-+−(<>~$€£¥ .]*\d")


def named_columns(table: Table, columns: Sequence[str | int] | str | int) -> list[int]:
    if isinstance(columns, str):
        columns = [columns] if columns in table.header else columns.split(",")
    chosen = [_find(table, column) for column in (columns if isinstance(columns, Iterable) else [columns])]
    if not chosen:
        raise InputError(f"Choose at least one of the columns {_listed(table, range(table.width))}.")
    return chosen


def point_columns(table: Table, width: int) -> tuple[list[int], list[str]]:
    """Columns named x and y, else the first ones with numbers; and a notice if there was a choice."""
    numeric = [j for j, kind in enumerate(table.kinds) if kind is Kind.NUMBER]
    if len(numeric) > 1 and _is_index(table, can_be_spared=len(numeric) > width):
        numeric = [j for j in numeric if j]
    named = [_named(table, numeric, axis) for axis in ("y" if width == 1 else "xyz")[:width]]
    if named[1:2] == [None] and any(_TIME.fullmatch(table.header[j]) for j in numeric if j < (named[0] or 0)):
        named[0] = None  # After a time, x is a position.
    named += [None] * (width - len(named))
    spare = [j for j in numeric if j not in named]
    spare.sort(key=lambda j: j < (named[0] or 0))
    chosen = _filled_in(named, spare)
    for j, kind in enumerate(table.kinds):
        is_passed_over = None in named and j < max(chosen, default=0) and _holds_quantities(table, j)
        is_lacking = (
            len(chosen) < width
            and kind is not Kind.NUMBER
            and (kind is not Kind.MISSING or any(table.header[j : j + 1]))
        )
        if (
            is_passed_over
            or is_lacking
            or (kind is not Kind.NUMBER and _named(table, [j], "[xy]", numbered=False) == j)
        ):
            advice = f", or choose among the columns {_listed(table, numeric)}" if numeric else ""
            example = "" if kind is Kind.MISSING else f" such as {quoted(_example(table, j))}"
            raise InputError(f"Column {table.label(j)} holds {kind}{example}; put numbers there{advice}.")
    if not chosen:
        raise InputError("No column holds numbers; fill one in.")
    unused = [j for j, kind in enumerate(table.kinds) if j not in chosen and (kind is not Kind.MISSING or table.header)]
    weighting = []
    if len(chosen) == width and (w := weight_column(table, chosen)) is not None:
        unused.remove(w)
        weighting = [f"Column {table.label(w)} gives the weights in “Fitting data”, and is left out elsewhere."]
    if not unused or (unused == [0] and _has_named_index(table)):
        is_turned = None in named and chosen != sorted(chosen)
        return chosen, [f"Column {table.label(chosen[0])} was taken for the horizontal axis."] * is_turned + weighting
    notice = f"Read {_columns(table, chosen)} and left out {_columns(table, unused)}."
    is_guess = len(numeric) > width and (None in named or (0 not in numeric and not table.header))
    return chosen, [Doubt(notice) if is_guess else notice, *weighting]


def weight_column(table: Table, chosen: Sequence[int]) -> int | None:
    """A further column called wᵢ, with a number in every row. A plain w may be anything, such as the wind."""
    spare = [j for j, kind in enumerate(table.kinds) if kind is Kind.NUMBER and j not in chosen]
    w = _named(table, spare, "w(_[ijk]|[ᵢⱼₖ])", numbered=False)
    return w if w is not None and all(kind_of(row.cells[w]) is Kind.NUMBER for row in table.rows) else None


def matrix_columns(table: Table) -> tuple[list[int], list[str]]:
    """All columns of numbers but a named index, and a notice for each sort that is left out."""
    first = 1 if table.width > 1 and _has_named_index(table) else 0
    notices = ["Left out the first column, which numbers the rows."] if first else []
    # Text such as 5 kg is meant as a number, so it is chosen and then refused by name.
    kinds = [
        Kind.NUMBER if kind is Kind.TEXT and j and _holds_quantities(table, j) else kind
        for j, kind in enumerate(table.kinds)
    ]
    by_kind = {kind: [j for j in range(first, table.width) if kinds[j] is kind] for kind in Kind}
    chosen = by_kind.pop(Kind.NUMBER)
    if not chosen:
        return list(range(first, table.width)), notices
    if not table.header:  # Then only the first column can hold labels, and text elsewhere is a mistake.
        by_kind = {kind: [j for j in others if j < chosen[0]] for kind, others in by_kind.items()}
        chosen = list(range(chosen[0], table.width))
    return chosen, notices + [
        f"Left out {_columns(table, others)}, with {kind}." for kind, others in by_kind.items() if others
    ]


def _filled_in(named: list[int | None], spare: list[int]) -> list[int]:
    rest = iter(spare)
    return [j for j in (next(rest, None) if j is None else j for j in named) if j is not None]


def _find(table: Table, column: object) -> int:
    name = str(column).strip()
    if re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= table.width:
        return int(name) - 1
    found = [j for j, other in enumerate(table.header) if other == name]
    found = found or [j for j, other in enumerate(table.header) if other.casefold() == name.casefold()]
    if not found or not name or isinstance(column, Integral):
        names = f"{_listed(table, range(table.width))}, or " if table.header else ""
        sheets = ", or another sheet" if table.sheets else ""
        raise InputError(f"There is no column {quoted(name)}; choose {names}a number from 1 to {table.width}{sheets}.")
    if len(found) > 1:
        raise InputError(f"Columns {found[0] + 1} and {found[1] + 1} are both called {quoted(name)}; choose by number.")
    return found[0]


def _named(table: Table, among: list[int], axis: str, numbered: bool = True) -> int | None:
    """The column called x or `x (m)`, or else the first of x1, x2, …"""
    for pattern in (rf"{axis}(_[ijk]|[ᵢⱼₖ])?( ?[(\[/].*)?", rf"{axis}_?\d+")[: 1 + numbered]:
        for j in among if table.header else ():
            if re.fullmatch(pattern, table.header[j], re.IGNORECASE):
                return j
    return None


def _is_index(table: Table, can_be_spared: bool) -> bool:
    if not table.header:
        return can_be_spared and _counts(table)
    # pandas saves a series of years under an empty name too.
    return _has_named_index(table) and (can_be_spared or bool(table.header[0]) or _counts(table))


def _has_named_index(table: Table) -> bool:
    if not table.header or not _INDEX_NAME.fullmatch(table.header[0]):
        return False
    if table.header[0] in ("I", "NO"):  # A current and a gas, unless they count.
        return _counts(table)
    return table.kinds[0] is Kind.NUMBER and all(
        _WHOLE.fullmatch(row.cells[0]) or kind_of(row.cells[0]) is not Kind.NUMBER for row in table.rows
    )


def _counts(table: Table) -> bool:
    """Whether the first column is 0, 1, 2, … or 1, 2, 3, …"""
    wholes = [whole[1] if (whole := _WHOLE.fullmatch(row.cells[0])) else row.cells[0] for row in table.rows]
    return len(wholes) > 2 and any(
        all(cell in (str(k), "") for k, cell in enumerate(wholes, first)) for first in (0, 1)
    )


def _holds_quantities(table: Table, j: int) -> bool:
    """Dates, or text such as 5 kg: unlike labels, they may well be what the user wants to plot."""
    return table.kinds[j] is Kind.DATE or (table.kinds[j] is Kind.TEXT and bool(_QUANTITY.match(_example(table, j))))


def _example(table: Table, j: int) -> str:
    return next((row.cells[j] for row in table.rows if kind_of(row.cells[j]) is table.kinds[j]), "")


def _listed(table: Table, columns: Sequence[int]) -> str:
    return ", ".join(map(table.label, columns[:10])) + (", …" if len(columns) > 10 else "")


def _columns(table: Table, columns: Sequence[int]) -> str:
    return f"column{'s' if len(columns) > 1 else ''} {_listed(table, columns)}"
