"""Which lessons take points, a matrix or a value, and what a picture has of these to give."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from explorer.lessons import lesson_ids, lesson_named
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.panels import Cell, Matrix, Table
from explorer.numerics.arithmetic import Short, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid

Sort = Literal["points", "matrix", "value", "picture"]

_KINDS = {"points": kinds.Points, "matrix": kinds.Matrix}


@dataclass(frozen=True)
class Target:
    lesson: type[Lesson]
    name: str
    """The parameter that takes the data."""

    @property
    def kind(self) -> Any:
        return self.lesson.parameter(self.name).core

    def given(self, data: object, present: Lesson) -> Lesson:
        """The lesson with the data in it. Settings that would refuse or hide the data go back to their defaults."""
        if isinstance(data, Grid) and isinstance(self.kind, kinds.Points) and not self.kind.rows_may_end_early:
            data = _without_slopes(data, len(self.kind.columns))
        try:
            lesson = present.replace(**{self.name: data})
            if lesson.parameter(self.name).applies_to(lesson):
                return lesson
        except InputError:
            pass
        return self.lesson(**{self.name: data})


def targets(sort: Sort) -> list[Target]:
    """In the order of the course."""
    found = ((lesson, taker(lesson, sort)) for lesson in map(lesson_named, lesson_ids()))
    return [Target(lesson, name) for lesson, name in found if name]


def taker(lesson: type[Lesson], sort: Sort) -> str | None:
    if sort not in _KINDS:
        return lesson.takes.get(sort)
    return next(
        (name for name, it in lesson.declared().items() if it.label and isinstance(it.core, _KINDS[sort])), None
    )


def data_of(lesson: Lesson, sort: Sort) -> Grid | None:
    """Its own points or matrix, if they are in use."""
    name = taker(type(lesson), sort)
    value = getattr(lesson, name) if name and lesson.parameter(name).applies_to(lesson) else None
    return value if isinstance(value, Grid) else None


def is_number(value: object) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, bool | np.bool_ | np.ndarray | np.complexfloating)


def stored(value: Any) -> Any:
    """A number of any arithmetic with the very value that it holds, as a parameter takes it."""
    if isinstance(value, Short) or hasattr(value, "_mpf_"):
        return exact(value) if value and is_finite(value) else float(value)
    return float(value) if isinstance(value, np.floating) else value


def whole(matrix: Matrix | Table) -> Callable[[], Grid] | None:
    """Gives the matrix behind a picture of one. None for symbols, and while entries are still to be found."""
    if matrix.whole:
        return _as_grid(matrix.whole)
    if isinstance(matrix, Table):
        return None
    entries = matrix.entries if isinstance(matrix.entries, np.ndarray) else np.array(matrix.entries, dtype=object)
    entries = entries.reshape(-1, 1) if entries.ndim < 2 else entries
    if any(patch.style == "blank" and entries[patch.where].size for patch in matrix.patches):
        return None
    if not entries.size or (entries.dtype.kind not in "biuf" and not all(is_number(_bare(e)) for e in entries.flat)):
        return None
    return _as_grid(lambda: entries)


def _as_grid(make: Callable[[], Any]) -> Callable[[], Grid]:
    def grid() -> Grid:
        with np.errstate(all="ignore"):
            entries = make()
        if isinstance(entries, np.ndarray):
            entries = entries.reshape(len(entries), -1)
            if entries.dtype == object:
                entries = [[stored(_bare(entry)) for entry in row] for row in entries]
        return kinds.Matrix((), "").parse(entries)

    return grid


def _bare(entry: Any) -> Any:
    return entry.value if isinstance(entry, Cell) else entry


def _without_slopes(points: Grid, width: int) -> Grid:
    if points.shape[1] <= width:
        return points
    return Grid([row[:width] for row in points.data()], points.names[:width])
