"""Handles, clicks and edits that lessons of several chapters share."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Handles, Role
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.numerics.arrays import Floats
from explorer.tabular.grid import Grid


def point_handles(points: Grid, parameter: str = "points") -> Handles:
    """Handles that move and remove the rows of `points`. Columns after x and y stay as they are."""

    def move(i: int, x: float, y: float) -> Changes:
        moved = points
        for j, value in enumerate((x, y)):
            if value != points.array[i, j]:  # Else 1/3 would become a long decimal.
                moved = moved.with_entry((i, j), value)
        return {parameter: moved}

    x, y = points.array[:, :2].T
    return Handles("point", x, y, move, remove=lambda i: {parameter: points.without_row(i)})


def point_adder(points: Grid, parameter: str = "points") -> Callable[[float, float], Changes]:
    """For `Plot.add`: appends the clicked point, with zeros in any further columns."""
    return lambda x, y: {parameter: points.inserted(len(points), [x, y] + [0] * (points.shape[1] - 2))}


def vector_handle(
    name: str, vector: Floats, parameter: str, role: Role = Role.EXACT, *, tagged: bool = True
) -> Handles:
    """The tip of a vector in the plane."""
    tags = [f"${name}$"] if tagged else ()
    return Handles(name, vector[:1], vector[1:], lambda i, x, y: {parameter: [x, y]}, role, tags=tags)


def column_handles(A: Grid, tags: Sequence[str]) -> Handles:
    """The tips of the columns of the parameter A, which has two rows."""

    def move(j: int, x: float, y: float) -> Changes:
        return {"A": A.with_entry((0, j), x).with_entry((1, j), y)}

    return Handles("column", A.array[0], A.array[1], move, Role.EXACT, tags=tags)


def at_handle(at: float, y: float, parameter: str = "at") -> Handles:
    """The point x̄, which slides along a curve."""
    return Handles("x̄", [at], [y], lambda i, x, y: {parameter: x}, Role.EXACT, axis="x", tags=[r"$\bar x$"], fit=False)


def parameter_handles(
    name: str, places: dict[str, float], y: ArrayLike, role: Role = Role.APPROXIMATION, *, tagged: bool = True
) -> Handles:
    """Each slides along x and sets the parameter that names its place."""
    names, x = list(places), np.array(list(places.values()), dtype=float)
    symbols = [f"${name[0]}_{name[1:]}$" if name[1:] else f"${name}$" for name in names]
    return Handles(
        name,
        x,
        np.broadcast_to(np.asarray(y, dtype=float), x.shape),
        lambda i, x, y: {names[i]: x},
        role,
        axis="x",
        tags=symbols if tagged else (),
        reading=lambda i: f"{symbols[i]} {equal_to(x[i], 12)}",
    )


def short_within(value: float, low: float, high: float, digits: int) -> float:
    """What a drag along a log axis sets: a number within its limits, and with few digits."""
    return float(f"{min(max(value, low), high):.{digits}g}")


def short_across(values: ArrayLike, width: float) -> list[float]:
    """Numbers that follow from a drag, rounded far more finely than a picture of this width can show."""
    places = 3 - math.floor(math.log10(width)) if 0 < width < math.inf else 400
    return [round(value, places) + 0.0 for value in np.asarray(values, dtype=float).tolist()]


def entry_editor(grid: Grid, parameter: str) -> Callable[[int, int, str], Changes]:
    """For `Matrix.edit`, on a matrix or a vector."""
    return lambda i, j, text: {parameter: grid.with_entry((i, j)[: len(grid.shape)], text)}
