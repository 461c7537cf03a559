"""One attempt to read a file or pasted text for a parameter, with all that a preview shows of it."""

from contextlib import nullcontext, suppress
from dataclasses import astuple, dataclass, replace
from pathlib import Path
from typing import Any

from explorer.files.images import is_image, read_image
from explorer.files.reading import naming, read_bytes
from explorer.files.source import Source
from explorer.files.tables import is_plain_text, table_in
from explorer.lessons.sending import Target, targets
from explorer.model import kinds
from explorer.model.numerals import counted
from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.progress import stage
from explorer.tabular import Table, matrix_of, points_of, read_text
from explorer.tabular.cells import quoted
from explorer.tabular.columns import matrix_columns, point_columns
from explorer.tabular.convert import joined, upright
from explorer.tabular.decoding import decode
from explorer.tabular.doubts import Doubt, Undecided
from explorer.tabular.entered import is_table
from explorer.tabular.grid import Grid
from explorer.tabular.limits import check_entries, check_matrix, check_points
from explorer.tabular.ragged import uneven_rows

Origin = Path | str
"""A file, or the pasted text itself."""

_EXCERPT = 20_000
_SHARE_OF_SPLITTING = 0.6


@dataclass(frozen=True)
class Choices:
    """None leaves it to the reader. Columns count from 0."""

    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    columns: tuple[int, ...] | None = None


@dataclass(eq=False)
class Reading:
    """As far as it got: in the end it has a grid or an error."""

    origin: Origin
    kind: Parameter[Any]
    choices: Choices
    excerpt: str = ""
    """The start of a table that is plain text."""
    is_picture: bool = False
    table: Table | None = None
    columns: tuple[int, ...] = ()
    grid: Grid | None = None
    error: InputError | None = None

    @property
    def name(self) -> str:
        return self.origin.name if isinstance(self.origin, Path) else "the clipboard"

    @property
    def summary(self) -> str:
        """Such as `49 points from titanium.txt, “y” against “x”`."""
        grid = self.grid
        assert grid is not None
        if not isinstance(self.kind, kinds.Points):
            is_list = isinstance(self.kind, kinds.Vector)
            what = f"a matrix of {'×'.join(map(str, grid.shape))}"
            if grid.side is not None:
                what += " and its right side"
            elif is_list:
                what = counted(grid.array.size, "number")
            return f"{what} from {self.name}"
        axes = f", {quoted(grid.names[1])} against {quoted(grid.names[0])}" if grid.names and all(grid.names) else ""
        return f"{counted(len(grid), 'point')} from {self.name}{axes}"

    @property
    def notices(self) -> list[str]:
        """Without the guesses, which the user has seen in the preview."""
        return [notice for notice in (self.grid.notices if self.grid else ()) if not isinstance(notice, Doubt)]

    @property
    def sheets(self) -> tuple[str, ...]:
        return self.table.sheets if self.table else getattr(self.error, "sheets", ())

    @property
    def needs_choices(self) -> bool:
        """Whether it rests on a guess, or failed in a way that other choices may mend."""
        if self.error is None:
            return self.grid is not None and any(isinstance(notice, Doubt) for notice in self.grid.notices)
        if isinstance(self.error, Undecided) or self.sheets:
            return True
        if self.table is None or (isinstance(self.kind, kinds.Matrix) and self.grid is not None):
            return False
        return self.table.width > (len(self.kind.columns) if isinstance(self.kind, kinds.Points) else 1)


def read(origin: Origin, kind: Parameter[Any], choices: Choices | None = None) -> Reading:
    return _finished(Reading(origin, kind, choices or Choices()))


def read_again(earlier: Reading, choices: Choices) -> Reading:
    """Other columns of the same table do not need the file."""
    if earlier.table and replace(choices, columns=None) == replace(earlier.choices, columns=None):
        return _finished(replace(earlier, choices=choices, columns=(), grid=None, error=None))
    return read(earlier.origin, earlier.kind, choices)


def suitable_targets(origin: Origin) -> list[Target] | InputError:
    """A few lessons for data that came to one which takes none; or why it is no data."""
    points = read(origin, kinds.Points(()))
    if points.is_picture:
        return targets("picture")
    matrix = read(origin, kinds.Matrix((), "")).grid
    if points.grid is None and matrix is None and points.error and not points.needs_choices:
        return points.error
    # Lessons that are about points come before those where points may stand in for a formula.
    roomy = sorted(targets("points"), key=lambda it: (it.lesson.parameter(it.name).default is None, -it.kind.most))
    for_points = [target for target in roomy if len(target.kind.columns) == 2]
    if points.grid and not points.needs_choices:
        for_points = [target for target in for_points if _takes(target, points.grid)]
    for_points = for_points[:2]
    if matrix is None or matrix.shape[1] < 2 or (matrix.shape[1] == 2 < len(matrix)):
        return for_points
    # Those that insist on a square matrix solve systems; that of the pictures takes any shape.
    square = [target for target in targets("matrix") if target.kind.square and _takes(target, matrix)]
    for_matrix = [*square[:1], *targets("picture")]
    is_array = points.table is None or points.table.is_array
    return for_matrix if (square or is_array) and not matrix.names else [*for_points, for_matrix[0]]


def _takes(target: Target, grid: Grid) -> bool:
    try:
        target.given(grid, target.lesson())
    except InputError:
        return False
    return True


def _finished(reading: Reading) -> Reading:
    try:
        with naming(reading.origin) if isinstance(reading.origin, Path) else nullcontext():
            if reading.table is None:
                with stage(0, _SHARE_OF_SPLITTING):
                    _open(reading)
            if reading.table:
                with stage(_SHARE_OF_SPLITTING, 1):
                    _convert(reading, reading.table)
    except InputError as error:
        reading.error = error.with_traceback(None)
    return reading


def _open(reading: Reading) -> None:
    origin, kind = reading.origin, reading.kind
    sheet, separator, decimal, header, _ = astuple(reading.choices)
    check = {kinds.Points: check_points, kinds.Matrix: check_matrix}.get(type(kind), check_entries)
    if isinstance(origin, str):
        if not is_table(origin) or _has_uneven_rows(origin, kind):
            reading.grid = kind.parse(origin)
            return
        reading.excerpt = origin[:_EXCERPT]
        table = read_text(origin, separator=separator, decimal=decimal, header=header, sheet=sheet, check=check)
    else:
        data = read_bytes(origin)
        reading.is_picture = is_image(data, origin.suffix)
        if reading.is_picture and isinstance(kind, kinds.Matrix):
            reading.grid = read_image(data)
            return
        if reading.choices == Choices() and (text := uneven_text(origin, kind)):
            reading.grid = kind.parse(text)
            return
        if is_plain_text(data, origin.suffix):
            with suppress(InputError):
                reading.excerpt = decode(data[:_EXCERPT])[0]
        table = table_in(Source(data, check, sheet, separator, decimal, header), origin.suffix)
    if table.is_array:
        reading.excerpt = ""
    reading.table = upright(joined(table), len(kind.columns)) if isinstance(kind, kinds.Points) else table


def uneven_text(path: Path, kind: Parameter[Any]) -> str | None:
    """Of a file whose rows differ in length, where that has a meaning. From a full table, columns are chosen."""
    if isinstance(kind, kinds.Points) and kind.rows_may_end_early:
        with suppress(InputError):
            text = decode(data)[0] if is_plain_text(data := read_bytes(path), path.suffix) else ""
            rows = uneven_rows(text, len(kind.columns)) if text.strip() else None
            return text if rows and len({sum(map(bool, row)) for row in rows}) > 1 else None
    return None


def _has_uneven_rows(text: str, kind: Parameter[Any]) -> bool:
    return isinstance(kind, kinds.Points) and kind.rows_may_end_early and bool(uneven_rows(text, len(kind.columns)))


def _convert(reading: Reading, table: Table) -> None:
    kind, chosen = reading.kind, reading.choices.columns
    numbers = None if chosen is None else [j + 1 for j in chosen]
    if isinstance(kind, kinds.Points):
        reading.columns = chosen or tuple(point_columns(table, len(kind.columns))[0])
        reading.grid = points_of(table, numbers, len(kind.columns))
    else:
        reading.columns = tuple(matrix_columns(table)[0]) if chosen is None else chosen
        reading.grid = matrix_of(table, numbers)
