"""A lesson together with how it is being looked at."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.model.challenges import Challenge
from explorer.model.lesson import Lesson
from explorer.model.marks import Range

Ranges = tuple[Range, Range]
"""Of x and y. On a log axis they are exponents."""


class Posed(NamedTuple):
    challenge: Challenge
    start: Lesson
    """It gives the values of what is fixed."""


@dataclass(frozen=True)
class Snapshot:
    lesson: Lesson
    zoom: Mapping[int, Ranges] = field(default_factory=dict)
    """By panel, in reading order from 0."""
    pinned: Lesson | None = None
    """An earlier state, whose curves stay as ghosts."""
    caption: str = ""
    """Replaces the title, and may hold `$…$`."""
    notes: str = ""
    """For the speaker alone: paragraphs with `$…$`, as in `Prose`."""
    filled: int | None = None
    """The panel that fills the picture, from 0."""
    challenge: Posed | None = field(default=None, kw_only=True)
    key: object = field(default_factory=object, compare=False, repr=False, kw_only=True)
    """Tells a slide from its equals, and stays with it through `replace`."""
