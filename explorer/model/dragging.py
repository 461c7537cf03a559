"""A drag works in doubles. What it has not moved keeps its exact value."""

import numpy as np

from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.tabular.grid import Grid

_MOST_ENTRIES = 2000
"""Beyond this, looking would slow a drag."""


def dragged(lesson: Lesson, changes: Changes) -> Changes:
    """So that 1/3 does not become 0.3333333333333333 when its neighbour moves."""
    return {name: _kept(getattr(lesson, name), lesson, name, value) for name, value in changes.items()}


def _kept(old: object, lesson: Lesson, name: str, value: object) -> object:
    if isinstance(old, float) and isinstance(value, float) and value == old:
        return old
    if not (isinstance(old, Grid) and isinstance(value, list | np.ndarray) and old.array.size <= _MOST_ENTRIES):
        return value
    new = lesson.parameter(name).parse(value)
    if not isinstance(new, Grid) or new.shape != old.shape:
        return value
    moved = np.argwhere(new.array != old.array).tolist()
    if len(moved) > 2:
        return new
    for index in map(tuple, moved):
        old = old.with_entry(index, new.entry(*index))
    return old
