"""The pictures that a scene is made of. All their text may hold `$…$` mathematics."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import numpy as np

from explorer.model.marks import Entries, Mark, Range, Role
from explorer.model.parameter import Changes


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    title: str = ""
    gives_away: Entries = ()
    """It is covered while any of these is hidden."""
    essential: bool = False
    """It holds the point of its view, so a small figure leaves it out last, and stacks it to make room."""


@dataclass(frozen=True)
class Axis:
    label: str = ""
    range: Range | None = None
    """None to fit the marks. A given range gets a small margin. When it changes, the view glides there."""
    _: KW_ONLY
    log: bool = False
    integer: bool = False
    within: Range | None = None
    """Limits on a fitted range, so that one wild curve does not flatten the rest."""
    including: Sequence[float] = ()
    """Values that a fitted range shows in any case."""
    ticks: Mapping[float, str] | None = None
    hidden: bool = False
    link: str = ""
    """Axes of a scene with the same word here pan and zoom together."""
    follows: Callable[[Range], Range] | None = None
    """For a y axis that is never zoomed itself: its range for the range of x in view."""


@dataclass(frozen=True, eq=False)
class Plot(Panel):
    """Marks are painted in order, with labels and handles on top."""

    marks: Sequence[Mark]
    x: Axis = Axis("$x$")
    y: Axis = Axis("$y$")
    _: KW_ONLY
    equal: bool = False
    """One scale for both axes, so that circles are round."""
    add: Callable[[float, float], Changes] | None = None
    """What a click on the background does."""


@dataclass(frozen=True, eq=False)
class Cell:
    value: Any = ""
    """A number of any arithmetic, or text."""
    _: KW_ONLY
    text: str | None = None
    """Shown in place of the value."""
    role: Role | None = None
    lit: Role | None = None
    """A tint behind it."""
    correct: int | None = None
    """This many leading digits are green and bold."""
    lost: bool = False
    """The digits after the correct ones are orange."""
    faint: bool = False
    waiting: bool = False
    """In a table: not reached yet. A dot stands in its place, and its column is already wide enough for it."""
    click: Changes | None = None
    edit: Callable[[str], Changes] | None = None
    gives_away: Entries = ()
    """In a table: a question mark while any of these is hidden."""


@dataclass(frozen=True)
class Column:
    title: str
    digits: int = 6
    _: KW_ONLY
    align: Literal["left", "right", "centre", "point"] = "right"
    """With `point`, trailing zeros are kept and decimal points line up."""
    drop: float = 0
    """Shifts the column down by this many rows, or up if negative, for a triangular scheme."""
    optional: bool = False
    """Left out where space is short."""
    gives_away: Entries = ()
    """Its entries are question marks while any of these is hidden."""


@dataclass(frozen=True, eq=False)
class Table(Panel):
    """Entries are cells or bare values. It shrinks to fit its width, and scrolls to keep `current` in view."""

    name: str
    """Its key among the tables of a result."""
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    _: KW_ONLY
    current: int | None = None
    shown: int | None = None
    """Only this many rows have appeared so far."""
    pick: Callable[[int], Changes] | None = None
    """What a click on a row does."""
    links: Sequence[tuple[tuple[int, int], tuple[int, int]]] = ()
    """Arrows from one (row, column) to another. Without a current row, the first is kept in view."""
    whole: Callable[[], Any] | None = None
    """Gives the matrix whose rows it lists, to send to another lesson."""


class LazyRows(Sequence[Sequence[Any]]):
    """Rows made on demand, for a table too long to build in each frame. `columns` gives all their numbers at once."""

    def __init__(
        self, count: int, row: Callable[[int], Sequence[Any]], columns: Callable[[], Sequence[Any]] | None = None
    ) -> None:
        self._count, self._row, self.columns = count, row, columns

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, i: Any) -> Any:
        chosen = range(self._count)[i]
        with np.errstate(all="ignore"):
            return [self._row(k) for k in chosen] if isinstance(chosen, range) else self._row(chosen)


@dataclass(frozen=True, eq=False)
class Patch:
    """Entries of a matrix that stand out."""

    where: Any
    """Any NumPy index into the matrix as a 2-D array, such as `np.s_[k, k:]`, or a mask."""
    role: Role = Role.APPROXIMATION
    style: Literal["tint", "ink", "ring", "blank"] = "tint"
    """A tint behind them, coloured digits, a frame round each, or a dot for what is not known yet."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Numbers in brackets up to 12×12, and a heat map above that or where numbers would be too small to read."""

    entries: Any
    """An array of any arithmetic. One dimension is a column. Entries may also be text or `Cell`s."""
    name: str = ""
    _: KW_ONLY
    patches: Sequence[Patch] = ()
    digits: int = 4
    edit: Callable[[int, int, str], Changes] | None = None
    """Lets each entry be typed over in place, or dragged sideways."""
    click: Callable[[int, int], Changes | None] | None = None
    """Wins over `edit` for the entries where it gives changes."""
    row_cuts: Sequence[int] = ()
    column_cuts: Sequence[int] = ()
    """Lines before these rows and columns, for blocks or an augmented matrix."""
    move_cut: Callable[[int, int, int], Changes] | None = None
    """Gives the cuts handles. Takes the axis (0 for rows), which cut, and its new place."""
    row_ids: Sequence[int] = ()
    """Which original row each one is. From step to step, exchanged rows glide to their new places."""
    row_notes: Mapping[int, str] = field(default_factory=dict)
    """Written to the right of these rows."""
    column_notes: Mapping[int, str] = field(default_factory=dict)
    """Written under these columns."""
    heat_map: bool = False
    room_for: Sequence["Matrix"] = ()
    """The same matrix at other steps, for which its columns are wide enough from the start. Keep these cached."""
    whole: Callable[[], Any] | None = None
    """Gives the matrix to send to another lesson, where `entries` is a cropped, rounded or decorated copy."""
    gives_away: Entries = ()
    """A question mark while any of these is hidden."""


@dataclass(frozen=True, eq=False)
class Matrices(Panel):
    """An equation: matrices, with text such as `$=$` between them, all at the one size that fits."""

    items: Sequence[Matrix | str]


@dataclass(frozen=True, eq=False)
class Prose(Panel):
    """Paragraphs, parted by empty lines. `$$…$$` is a displayed formula, `## ` starts a heading and `- ` an item."""

    text: str


@dataclass(frozen=True, eq=False)
class Words(Panel):
    """A whole slide in large type, under its own title. With an answer, even an empty one, it is a question."""

    text: str
    answer: str | None = None
    is_answered: bool = field(default=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class Code(Panel):
    """The source of some functions, as it stands in the program."""

    functions: Sequence[Callable[..., Any]]


@dataclass(frozen=True, eq=False)
class Covered(Panel):
    """Keeps the place of a panel that would give hidden legend entries away."""

    under: Panel
    entries: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Later(Panel):
    """A panel too slow for a drag: `build(*arguments)` follows a moment later, and is cached by its arguments."""

    build: Callable[..., Panel]
    arguments: tuple[Hashable, ...]
    is_table: bool = field(default=False, kw_only=True)
    """Then a result waits for it too."""
