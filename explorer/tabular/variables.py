"""Several named arrays in one text or file, and which of them are meant."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.tabular.cells import quoted
from explorer.tabular.doubts import Undecided
from explorer.tabular.grid import Grid
from explorer.tabular.limits import check_points
from explorer.tabular.sheets import named_sheet, other_sheets
from explorer.tabular.table import Table
from explorer.tabular.typed import entries, typed_table

Variables = Mapping[str, Callable[[], Table]]
_MOST_TOGETHER = 10


def chosen_variable(variables: Variables, sheet: str | int | None) -> Table:
    """Each is a sheet. So are A and b together, and lists of one length as named columns; these come first."""
    sheets = {name: [name] for name in variables}
    tables: dict[str, Table] = {}
    if 1 < len(variables) <= _MOST_TOGETHER:
        for name, read in variables.items():
            with suppress(InputError):  # It is refused if it is chosen.
                tables[name] = read()
        lists = [name for name, table in tables.items() if _is_list(table)]
        if {"A", "b"} <= variables.keys():
            sheets = {"A, b": ["A", "b"], **sheets}
        elif len(lists) == len(variables) and len({len(_flat(tables[name])) for name in lists}) == 1:
            sheets = {", ".join(lists): lists, **sheets}
        elif len(lists) == len(variables) == 2 and lists[0] in ("x", "t") and sheet is None:
            counts = " and ".join(f"{name} has {len(_flat(tables[name]))}" for name in lists)
            raise InputError(f"The lists differ in length: {counts} entries; make them equally long.")
    names = tuple(sheets) if len(sheets) > 1 else ()
    chosen = next(iter(sheets)) if sheet is None else named_sheet(sheet, list(sheets))
    try:
        table = _together({name: tables.get(name) or variables[name]() for name in sheets[chosen]})
    except InputError as error:
        if not names:
            raise
        refusal = Undecided(f"Variable {quoted(chosen)}: {error}")
        refusal.sheets = names
        raise refusal from None
    others = [name for name in variables if name not in sheets[chosen]] if sheet is None else []
    notices = (*table.notices, *other_sheets(chosen, others, "variable", "there is also"))
    return replace(table, sheets=names, sheet=chosen, notices=notices)


def tabulated(names: list[str], formula: str, read: Callable[[], Table]) -> Table | None:
    """A list and a formula in its name, as in `x = 0:4` over `y = x.^2`. None if the second is no such formula."""
    try:
        f = Formula(formula)
        table = read()
    except InputError:
        return None
    if f.is_constant or f.is_equation or f.variable != names[0] or not _is_list(table):
        return None
    check_points(len(x := _flat(table)))
    y = f(Grid(x).array)
    if not (is_finite := np.isfinite(y)).all():
        raise InputError(
            f"{names[1]} has no finite value at {names[0]} = {x[is_finite.argmin()]}; leave that place out."
        )
    rows = list(zip(x, map(repr, y.tolist()), strict=True))
    return replace(typed_table(rows, *table.notices, *f.notices), header=tuple(names))


def _together(tables: dict[str, Table]) -> Table:
    first, *others = tables.values()
    notices = tuple(notice for table in tables.values() for notice in table.notices)
    if not others:
        return first
    if list(tables) == ["A", "b"]:
        if not _is_list(tables["b"]) or first.side:
            raise InputError("Give b once, as one row or one column of numbers.")
        if len(side := _flat(tables["b"])) != len(first.rows):
            raise InputError(f"A has {len(first.rows)} rows but b has {len(side)} entries; give one for each row.")
        return replace(first, side=tuple(side), notices=notices)
    columns = typed_table(list(zip(*map(_flat, tables.values()), strict=True)), *notices)
    return replace(columns, header=tuple(tables), is_typed=any(table.is_typed for table in tables.values()))


def _is_list(table: Table) -> bool:
    return min(len(table.rows), table.width) == 1 and not table.side


def _flat(table: Table) -> list[str]:
    return [entry for row in entries(table) for entry in row]
