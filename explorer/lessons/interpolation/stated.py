"""The statement of a problem of interpolation."""

import numpy as np

from explorer.lessons import statements
from explorer.model.numerals import counted
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.node_families import chebyshev_nodes
from explorer.tabular.grid import Grid

_MOST_LISTED, _LONGEST_LIST = 8, 44


def statement(data: str, method: str, at: float | None, *more: str) -> str:
    return statements.statement(data, method, "" if at is None else statements.equals(r"\bar x", at), *more)


def data(points: Grid, f: Formula | None = None) -> str:
    """The points, or the formula and its nodes."""
    if f:
        return f"{statements.function(f)}{',' * bool(f.constants)} at {nodes(points.column(0))}"
    return statements.points(points)


def nodes(grid: Grid) -> str:
    """All of a few, and otherwise how many there are and where."""
    x = grid.array
    if len(x) <= _MOST_LISTED:
        listed = ", ".join(statements.number(grid.entry(i)) for i in range(len(x)))
        if len(listed) <= _LONGEST_LIST or len(x) == 1:
            return f"$x$ = {listed}"
    rising = np.sort(x)
    middle, half = rising[0] / 2 + rising[-1] / 2, rising[-1] / 2 - rising[0] / 2
    unit, chebyshev = (rising - middle) / half, np.sort(chebyshev_nodes(-1, 1, len(x)))
    if len(x) > 3 and np.abs(unit - chebyshev / chebyshev[-1]).max() < 1e-9:
        radius = half / chebyshev[-1]
        ends = (0 if abs(end) < 1e-9 * radius else end for end in (middle - radius, middle + radius))
        return f"{len(x)} Chebyshev nodes in {statements.interval(*ends)}"
    kind = "equidistant node" if np.abs(unit - np.linspace(-1, 1, len(x))).max() < 1e-9 else "node"
    return f"{counted(len(x), kind)} in {statements.interval(grid.entry(int(x.argmin())), grid.entry(int(x.argmax())))}"
