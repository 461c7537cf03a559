"""How A and b go together, in every lesson that has both."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from explorer.model.numerals import counted
from explorer.model.parameter import Changes, Parameter
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid

_LARGEST_EDITED = 50


def parted_systems(changes: Changes, declared: Mapping[str, Parameter[Any]]) -> Changes:
    """The changes with each augmented matrix taken apart, whether it was given as A or as b."""
    parted = dict(changes)
    for name, grid in changes.items():
        if not isinstance(grid, Grid) or grid.side is None:
            continue
        if name in ("A", "b") and {"A", "b"} <= declared.keys():
            parts = {"A": Grid(grid, grid.names, grid.notices), "b": grid.side}
            other = "b" if name == "A" else "A"
            if changes.get(other) not in (None, parts[other]):
                raise InputError(f"This gives both A and b, so leave the other {other} out.", parameter=name)
        elif name == "points":
            parts = {name: Grid(grid, grid.names, grid.notices)}
            if "weights" in declared and "weights" not in changes:
                parts["weights"] = Grid(grid.side)
        else:
            notice = f"The right side was left out, since {name} has none here."
            parts = {name: Grid(grid, grid.names, [*grid.notices, notice])}
        parted |= parts
    return parted


def follow_side(changes: Changes, A: Grid, b: Grid | None, opening: Grid | None = None) -> dict[str, Any]:
    """For `Lesson.follow`: b keeps its entries when A gets another number of rows, and new ones are 0.

    The `opening` b, that of an example, belongs to its A. It follows that matrix as it is resized, but no other.
    """
    new = changes.get("A")
    if new is None or b is None or "b" in changes or len(b) == len(new):
        return {}
    rows = _shared_rows(A, new) if len(A) == len(b) else None
    if rows is None and b == opening:
        return {"b": None}
    rows = list(range(min(len(b), len(new)))) if rows is None else rows
    if len(new) < len(b):
        kept, what = b.take(rows), f"lost {counted(len(b) - len(new), 'entry', 'entries')}"
    else:
        sources = np.full(len(new), len(b))
        sources[rows] = np.arange(len(b))
        kept, what = b.inserted(len(b), 0).take(sources), f"got {counted(len(new) - len(b), 'zero')}"
    return {"b": Grid(kept, kept.names, [f"A now has {counted(len(new), 'row')}, so b {what}."])}


def _shared_rows(old: Grid, new: Grid) -> list[int] | None:
    """Where the rows of the shorter matrix stand in the longer one, if one was made from the other."""
    short, long = sorted((old.array, new.array), key=len)
    m, n = len(short), min(short.shape[1], long.shape[1])
    if np.array_equal(long[:m, :n], short[:, :n]):
        return list(range(m))
    if len(long) == m + 1 <= _LARGEST_EDITED:
        for i in reversed(range(m)):
            rest = np.delete(long, i, axis=0)
            is_square = long.shape == (m + 1, m + 1) and short.shape == (m, m)
            if np.array_equal(rest[:, :n], short[:, :n]) or (
                is_square and np.array_equal(np.delete(rest, i, 1), short)
            ):
                return [k for k in range(m + 1) if k != i]
    return None
