"""Gestures, checks and notices that lessons of several chapters share."""

from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.grid import Grid
from explorer.model.marks import Handles, Range, Role
from explorer.model.markup import verbatim
from explorer.model.numerals import show
from explorer.model.panels import Axis
from explorer.model.parameter import Changes
from explorer.model.scene import Notice
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

_Run = TypeVar("_Run", bound=Hashable)


def kept(run: _Run) -> _Run:
    """An equal run from an earlier frame, with all that its cached properties have worked out."""
    return _earlier(run)  # type: ignore[no-any-return]


@lru_cache(maxsize=6)
def _earlier(run: Any) -> Any:
    return run


def point_handles(points: Grid, parameter: str = "points") -> Handles:
    """Handles that move and remove the rows of `points`. Columns after x and y stay as they are."""

    def move(i: int, x: float, y: float) -> Changes:
        return {parameter: points.with_entry((i, 0), x).with_entry((i, 1), y)}

    x, y = points.array[:, :2].T
    return Handles("point", x, y, move, remove=lambda i: {parameter: points.without_row(i)})


def point_adder(points: Grid, parameter: str = "points") -> Callable[[float, float], Changes]:
    """For `Plot.add`: appends the clicked point, with zeros in any further columns."""
    return lambda x, y: {parameter: points.inserted(len(points), [x, y] + [0] * (points.shape[1] - 2))}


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
        reading=lambda i: f"{symbols[i]} = {show(x[i], 12)}",
    )


def entry_editor(grid: Grid, parameter: str) -> Callable[[int, int, str], Changes]:
    """For `Matrix.edit`, on a matrix or a vector."""
    return lambda i, j, text: {parameter: grid.with_entry((i, j)[: len(grid.shape)], text)}


def point_axes(points: Grid, x: Range | None = None, y: Range | None = None) -> tuple[Axis, Axis]:
    """Axes named after the columns of the file that the points came from."""
    names = [verbatim(name) for name in points.names[:2]] or ["", ""]
    labels = [name if name not in ("", symbol) else f"${symbol}$" for name, symbol in zip(names, "xy", strict=True)]
    return Axis(labels[0], x), Axis(labels[1], y)


def spread(values: ArrayLike, margin: float = 0.0) -> Range:
    """The range of the finite values, widened at each end by `margin` times its length. It is never empty."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    extra = margin * (high - low) if high > low else max(abs(low) / 2, 1.0)
    return low - extra, high + extra


def require_interval(a: float | Fraction, b: float | Fraction, parameter: str = "b") -> None:
    if not a < b:
        raise InputError("The interval must run from left to right; make a less than b.", parameter=parameter)


def limit_notices(f: Formula, x: ArrayLike) -> list[Notice]:
    """Says so where the value of f at one of these places is a limit."""
    places = ", ".join(show(place) for place in f.limits_used(np.asarray(x, dtype=float))[:3])
    return [Notice("info", f"The formula has no value at $x$ = {places}, so its limit is used.")] if places else []
