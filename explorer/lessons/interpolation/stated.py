"""The statement of a problem of interpolation."""

import numpy as np

from explorer.lessons import statements
from explorer.model.numerals import counted
from explorer.numerics.formula import Formula
from explorer.tabular.grid import Grid

_MOST_LISTED, _LONGEST_LIST = 8, 44


def statement(data: str, method: str, at: float, *more: str) -> str:
    return statements.statement(data, method, statements.equals(r"\bar x", at), *more)


def data(points: Grid, f: Formula | None = None) -> str:
    """The points, or the formula and its nodes."""
    if f:
        return f"{statements.function(f)} at {nodes(points.column(0))}"
    if len(points) > _MOST_LISTED:
        return statements.points(*points.array.T[:2])
    return statements.points(*([points.entry(i, j) for i in range(len(points))] for j in (0, 1)))


def nodes(grid: Grid) -> str:
    """All of a few, and otherwise how many there are and where."""
    x = grid.array
    if len(x) <= _MOST_LISTED:
        listed = ", ".join(statements.number(grid.entry(i)) for i in range(len(x)))
        if len(listed) <= _LONGEST_LIST or len(x) == 1:
            return f"$x$ = {listed}"
    gaps = np.diff(np.sort(x))
    kind = "equidistant node" if np.ptp(gaps) <= 1e-9 * gaps.max() else "node"
    return f"{counted(len(x), kind)} in {statements.interval(grid.entry(int(x.argmin())), grid.entry(int(x.argmax())))}"
