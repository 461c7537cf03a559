"""What can be drawn in a plot. Marks are in data coordinates, and carry a role, never a colour or a width."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Literal

from numpy.typing import ArrayLike

from explorer.model.parameter import Changes
from explorer.numerics.arrays import Array, Function

Range = tuple[float, float]
Entries = str | tuple[str, ...]
"""One legend entry or several, by their labels."""


class Role(Enum):
    EXACT = auto()
    """Ink: the true thing, or the data."""
    APPROXIMATION = auto()
    """Blue."""
    ERROR = auto()
    """Orange."""
    RIVAL = auto()
    """Green: the rival method, or what is correct."""
    GUIDE = auto()
    """Grey: bounds, slopes, construction lines."""
    THIRD = auto()
    FOURTH = auto()
    FIFTH = auto()
    SIXTH = auto()

    __hash__ = object.__hash__  # Enum's own is written in Python, and painters look roles up all the time.


def series(k: int) -> Role:
    """The role of the k-th of several methods or basis functions, from 0. Each has its own marker too."""
    return (Role.APPROXIMATION, Role.RIVAL, Role.THIRD, Role.FOURTH, Role.FIFTH, Role.SIXTH)[k % 6]


@dataclass(frozen=True)
class View:
    """The part of the plane that a plot shows, and its size in pixels."""

    x: Range
    y: Range
    width: int
    height: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Mark:
    label: str = ""
    """Its legend entry. A click on that hides every mark with this label."""
    gives_away: Entries = ()
    """It is left out while any of these is hidden."""
    line: Literal["solid", "dashed", "dotted"] = "solid"
    weight: Literal["thin", "normal", "bold"] = "normal"
    faint: bool = False
    with_handles: bool = False
    """It only serves a drag, so a figure without handles leaves it out."""
    fit: bool = True
    """Whether an axis without a given range makes room for it."""
    glide: str = ""
    """From step to step, a mark moves smoothly from the earlier one with the same word here."""


@dataclass(frozen=True, eq=False)
class Graph(Mark):
    """A vectorised function, sampled for the visible range and broken at its poles and jumps.

    It is sampled while painting, so it must be quick. One that equals the last frame's, as a Formula does, is not
    sampled again.
    """

    f: Function
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    domain: Range | None = None
    through: ArrayLike = ()
    """Places that must be among the samples: nodes, kinks, narrow peaks."""


@dataclass(frozen=True, eq=False)
class Area(Mark):
    """A tint between the graphs of f and g, or between f and the x axis."""

    f: Function
    g: Function | None = None
    role: Role = Role.ERROR
    _: KW_ONLY
    domain: Range | None = None
    through: ArrayLike = ()


@dataclass(frozen=True, eq=False)
class Curve(Mark):
    """Points joined in order, and broken at nan. On a log axis a marker for zero sits on the lower edge."""

    x: ArrayLike
    y: ArrayLike
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    markers: bool = False


@dataclass(frozen=True, eq=False)
class Dots(Mark):
    """Solid markers. Hollow circles are kept for what moves."""

    x: ArrayLike
    y: ArrayLike
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    shape: Literal["circle", "square", "triangle", "diamond", "cross", "star", "tick"] | None = None
    """None for the role's own."""


@dataclass(frozen=True, eq=False)
class Segments(Mark):
    """From (x0, y0) to (x1, y1), broadcast against each other."""

    x0: ArrayLike
    y0: ArrayLike
    x1: ArrayLike
    y1: ArrayLike
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    arrows: bool = False


@dataclass(frozen=True, eq=False)
class Polygons(Mark):
    """One tinted polygon, or with two dimensions one for each row."""

    x: ArrayLike
    y: ArrayLike
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    outline: bool = True


@dataclass(frozen=True, eq=False)
class Bars(Mark):
    """Solid bars from zero, or from the lower edge of a log axis."""

    x: ArrayLike
    y: ArrayLike
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    width: ArrayLike = 0.7


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule(Mark):
    """Thin lines across the whole plot, upright at each x and level at each y. `text` is written along the first."""

    x: ArrayLike = ()
    y: ArrayLike = ()
    role: Role = Role.GUIDE
    text: str = ""


@dataclass(frozen=True, eq=False)
class Line(Mark):
    """The endless line a·x + b·y = c. It has no part in fitting the axes."""

    a: float
    b: float
    c: float
    role: Role = Role.APPROXIMATION


@dataclass(frozen=True, eq=False, kw_only=True)
class Band(Mark):
    """A tinted range of x or of y, which may be infinite, with `text` inside. It has no part in fitting the axes."""

    x: Range | None = None
    y: Range | None = None
    role: Role = Role.GUIDE
    text: str = ""


@dataclass(frozen=True, eq=False)
class Label(Mark):
    """Text beside a point. It moves to another side, or gives way, rather than cover an earlier label."""

    x: float
    y: float
    text: str
    role: Role = Role.EXACT
    _: KW_ONLY
    side: Literal["above", "below", "left", "right", "centre"] = "above"


@dataclass(frozen=True, eq=False)
class Image(Mark):
    """Rows from the top, stretched over x and y: greys from 0 to 1, or bytes with three colours last.

    With `roles`, each pixel has the colour `roles[pixels]` instead, faded by `strength` from 0 to 1.
    """

    pixels: Array
    x: Range
    y: Range
    _: KW_ONLY
    roles: Sequence[Role] = ()
    strength: Array | None = None


@dataclass(frozen=True, eq=False)
class Zoomed(Mark):
    """Marks that depend on what is in view. `build` runs while painting, and has no part in the legend or the fit.

    One that is the very object of the last frame is painted only once in a drag.
    """

    build: Callable[[View], Sequence[Mark]]


@dataclass(frozen=True, eq=False)
class Handles(Mark):
    """Hollow circles that move, by mouse or by key. With hundreds in view they shrink to dots.

    `move(i, x, y)` gets short decimals, and is called on the lesson as it was when the drag began. A move that the
    lesson refuses is skipped.
    """

    name: str
    """Unique in its plot, and fit to be read aloud."""
    x: ArrayLike
    y: ArrayLike
    move: Callable[[int, float, float], Changes]
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    axis: Literal["x", "y", "xy"] = "xy"
    remove: Callable[[int], Changes] | None = None
    tags: Sequence[str] = ()
    """Always shown beside them, such as `$x_0$`."""
    reading: Callable[[int], str] | None = None
    """Shown under the pointer, in place of the coordinates."""
    is_data: bool | None = None
    """A figure draws data as points, and of other handles only marks the tagged places. None: if they have `remove`."""


@dataclass(frozen=True, eq=False)
class Bead(Mark):
    """A handle at place `at` on a path whose points have the increasing places `t`. The path is not drawn."""

    name: str
    x: ArrayLike
    y: ArrayLike
    t: ArrayLike
    at: float
    move: Callable[[float], Changes]
    role: Role = Role.APPROXIMATION
    _: KW_ONLY
    tag: str = ""
    reading: str = ""
