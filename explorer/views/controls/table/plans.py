"""How a lesson's parameters lie in a table: its shape, what is wrong in it, and the changes that it stands for."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted, show
from explorer.model.parameter import Changes, Parameter
from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.tabular import limits
from explorer.tabular.draft import Draft
from explorer.tabular.grid import Grid
from explorer.tabular.ragged import grid_of, row_lengths
from explorer.views.controls.table.sharing import shares_table


class CellError(InputError):
    def __init__(self, message: str, cells: Array) -> None:
        super().__init__(message)
        self.cells = cells


class Plan(ABC):
    is_list = is_square = has_side = False
    """A list has fixed columns, and an empty row for one more. The side is b, in the last column."""

    def __init__(self, *parameters: Parameter[Any]) -> None:
        self.names = tuple(parameter.name for parameter in parameters)
        self._may_be_empty = bool(kinds.placeholder(parameters[0]))

    @abstractmethod
    def draft(self, lesson: Lesson) -> Draft: ...

    @abstractmethod
    def heading(self, draft: Draft, j: int) -> str: ...

    @abstractmethod
    def resized(self, draft: Draft, rows: int, columns: int) -> Draft:
        """The columns are counted without b."""

    @abstractmethod
    def pasted(self, draft: Draft, i: int, j: int, block: Draft) -> tuple[Draft, tuple[int, int, int, int]]:
        """The new table, and the top, left, height and width of what was put in."""

    @abstractmethod
    def _values(self, draft: Draft, empty: Array) -> Sequence[object]: ...

    def with_room(self, draft: Draft) -> Draft:
        """With any empty column that is offered for more."""
        return draft

    def cleared(self, draft: Draft) -> Draft:
        return Draft.blank(0 if self.is_list else draft.shape[0], draft.shape[1])

    def check_size(self, rows: int, columns: int) -> None:
        limits.check_matrix(rows, columns)

    def changes(self, draft: Draft) -> Changes:
        """Raises InputError, which is a CellError where some cells are at fault."""
        empty, unreadable = draft.empty(), draft.unreadable()
        if unreadable.any():
            i, j = np.argwhere(unreadable)[0]
            raise CellError(f"{self._place(draft, i, j)}: {draft.objection(i, j)}", unreadable)
        if self._may_be_empty and empty.all():
            return dict.fromkeys(self.names)
        return dict(zip(self.names, self._values(draft, empty), strict=True))

    def _place(self, draft: Draft, i: int, j: int) -> str:
        heading = self.heading(draft, j)
        return f"Row {i + 1}" + ("" if draft.shape[1] == 1 else f", {'column ' * heading.isdigit()}{heading}")

    def _require(self, draft: Draft, missing: Array) -> None:
        if count := int(missing.sum()):
            place = self._place(draft, *divmod(int(missing.argmax()), draft.shape[1]))
            rest = f", and {counted(count - 1, 'more cell')}" if count > 1 else ""
            raise CellError(f"Fill in r{place[1:]}{rest}.", missing)


class _ListPlan(Plan):
    is_list = True
    headings: tuple[str, ...]

    @property
    def _most_columns(self) -> int:
        return len(self.headings)

    def draft(self, lesson: Lesson) -> Draft:
        value = getattr(lesson, self.names[0])
        return Draft.of(value) if isinstance(value, Grid) else Draft.blank(0, len(self.headings))

    def heading(self, draft: Draft, j: int) -> str:
        return (draft.names[j] if draft.names else "") or self.headings[j]

    def resized(self, draft: Draft, rows: int, columns: int) -> Draft:
        return draft.resized(rows, draft.shape[1])

    def pasted(self, draft: Draft, i: int, j: int, block: Draft) -> tuple[Draft, tuple[int, int, int, int]]:
        room = self._most_columns - j
        if block.shape[0] <= room < block.shape[1]:  # A book prints its table in rows.
            block = block.transposed()
        if block.shape[1] > room:
            raise InputError(f"Nothing was pasted: these are {block.shape[1]} columns, and there is room for {room}.")
        self.check_size(i + block.shape[0], 1)
        return draft.with_block(i, j, block), (i, j, *block.shape)


class PointsPlan(_ListPlan):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Points) -> None:
        super().__init__(parameter)
        self._kind, self.headings = kind, kind.columns

    def check_size(self, rows: int, columns: int) -> None:
        limits.check_points(rows)

    def _values(self, draft: Draft, empty: Array) -> Sequence[object]:
        used = ~np.asarray(empty.all(axis=1))
        missing = self._missing(empty) & used[:, None]
        if self._kind.distinct:
            self._require_distinct(draft, missing)
        self._require(draft, missing)
        return [self._grid(draft if used.all() else draft.part(used))]

    def _missing(self, empty: Array) -> Array:
        return empty

    def _grid(self, draft: Draft) -> Grid:
        return draft.grid()

    def _require_distinct(self, draft: Draft, missing: Array) -> None:
        x = draft.numbers[:, 0]
        ordered = np.sort(x)
        if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
            first, second = np.flatnonzero(x == repeated[0])[:2] + 1
            missing[:, 0] |= np.isin(x, repeated)
            node = f"{self.heading(draft, 0)} = {show(repeated[0], 15)}"
            raise CellError(f"{node} is repeated in rows {first} and {second}; change or delete one.", missing)


class UnevenPlan(PointsPlan):
    """Points whose rows may end early. There is an empty column for one more entry."""

    def __init__(self, parameter: Parameter[Any], kind: Any) -> None:
        super().__init__(parameter, kind)
        self.headings, self._shortest = tuple(map(kind.heading, range(kind.longest_row))), kind.shortest_row

    def draft(self, lesson: Lesson) -> Draft:
        grid = getattr(lesson, self.names[0])
        draft, is_past_end = Draft.of(grid), np.arange(grid.shape[1]) >= row_lengths(grid)[:, None]
        return self.with_room(replace(draft, numbers=np.where(is_past_end, np.nan, draft.numbers)))

    def with_room(self, draft: Draft) -> Draft:
        wanted = max(_length(~draft.empty().all(axis=0)), len(self._kind.columns)) + 1
        columns = min(wanted, self._most_columns)
        return draft if columns == draft.shape[1] else draft.resized(draft.shape[0], columns)

    def _missing(self, empty: Array) -> Array:
        needed = np.logical_or.accumulate(~empty[:, ::-1], axis=1)[:, ::-1]
        needed[:, : self._shortest] = True
        return np.asarray(empty & needed)

    def _grid(self, draft: Draft) -> Grid:
        draft = draft.part(columns=slice(_length(~draft.empty().all(axis=0))))
        m, n = draft.shape
        return grid_of([draft.text(i, j) for j in range(n)] for i in range(m)) if draft.empty().any() else draft.grid()


class VectorPlan(_ListPlan):
    headings = ("entry",)

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        self._keeps_length = parameter is parameter.core
        """Other lists may be cut to the length of one that is always there, so retyping it must not shorten it."""

    def cleared(self, draft: Draft) -> Draft:
        return Draft.blank(*draft.shape) if self._keeps_length else super().cleared(draft)

    def _values(self, draft: Draft, empty: Array) -> Sequence[object]:
        length = len(empty) if self._keeps_length else _length(~empty)
        empty[length:] = False
        self._require(draft, empty)
        return [draft.part(slice(length)).grid()]


class MatrixPlan(Plan):
    """A, or [A | b], where an empty b is left to the lesson."""

    def __init__(self, *parameters: Parameter[Any]) -> None:
        super().__init__(*parameters)
        self.is_square, self.has_side = getattr(parameters[0].core, "square", False), len(parameters) > 1
        self._needs_side = self.has_side and not kinds.placeholder(parameters[1])

    def draft(self, lesson: Lesson) -> Draft:
        A, b = getattr(lesson, self.names[0]), getattr(lesson, self.names[-1])
        draft = Draft.of(A) if isinstance(A, Grid) else Draft.blank(2, 2)
        side = Draft.of(b) if isinstance(b, Grid) else Draft.blank(1, 1)
        return draft.with_block(0, draft.shape[1], side) if self.has_side else draft

    def heading(self, draft: Draft, j: int) -> str:
        if self.has_side and j == draft.shape[1] - 1:
            return "b"
        return (draft.names[j] if draft.names else "") or str(j + 1)

    def resized(self, draft: Draft, rows: int, columns: int) -> Draft:
        old = draft.shape[1] - self.has_side
        draft = draft.resized(rows, draft.shape[1])
        return draft.spliced(1, min(old, columns), max(old - columns, 0), max(columns - old, 0))

    def pasted(self, draft: Draft, i: int, j: int, block: Draft) -> tuple[Draft, tuple[int, int, int, int]]:
        """A block that ends in b's column fills b. Any other that does not fit makes A larger."""
        (m, n), (height, width) = (draft.shape[0], draft.shape[1] - self.has_side), block.shape
        rows, is_side = max(m, i + height), self.has_side and j == n
        if is_side and height == 1:
            block, (height, width) = block.transposed(), (width, 1)
            rows = max(m, i + height)
        if is_side and width > 1:
            raise InputError(f"Nothing was pasted: these are {width} columns, and b is one.")
        least = max(n, rows) if self.is_square and not is_side else n
        ends_in_side = self.has_side and j + width == least + 1 and (self.is_square or is_side or rows == m)
        columns = least if ends_in_side else max(least, j + width)
        self.check_size(rows, columns)
        return self.resized(draft, rows, columns).with_block(i, j, block), (i, j, height, width)

    def _values(self, draft: Draft, empty: Array) -> Sequence[object]:
        m, n = draft.shape[0], draft.shape[1] - self.has_side
        is_left_open = self.has_side and not self._needs_side and empty[:, n].all()
        empty[:, n:] &= not is_left_open
        if self.is_square and m != n:
            empty[n:, :n] = empty[:, m:n] = True
            raise CellError(f"The matrix must be square, and is {m}×{n}; add or delete a row or a column.", empty)
        self._require(draft, empty)
        A = draft.part(columns=slice(n)).grid()
        b = None if is_left_open or not self.has_side else replace(draft.part(columns=slice(n, None)), names=()).grid()
        return [A, b][: len(self.names)]


def _length(is_used: Any) -> int:
    return int(np.flatnonzero(is_used).max(initial=-1)) + 1


def plan_for(lesson: type[Lesson], name: str) -> Plan:
    declared = lesson.declared()
    parameter, kind = declared[name], declared[name].core
    if shares_table(lesson, name):
        return MatrixPlan(declared["A"], declared["b"])
    if isinstance(kind, kinds.Points):
        return (UnevenPlan if getattr(kind, "rows_may_end_early", False) else PointsPlan)(parameter, kind)
    return VectorPlan(parameter) if isinstance(kind, kinds.Vector) else MatrixPlan(parameter)
