"""Side conditions of challenges on the points that must stay."""

from collections.abc import Callable, Sequence

import numpy as np

from explorer.model.goals import Attempt

Rows = Sequence[Sequence[float]]


def moved_rows(attempt: Attempt, start: Rows) -> set[int]:
    """All of them, once a point has been added or removed."""
    now = attempt.points.array
    return set(
        np.flatnonzero((now != start).any(axis=1)).tolist() if now.shape == np.shape(start) else range(len(start))
    )


def only_moved(start: Rows, *rows: int) -> Callable[[Attempt], bool]:
    return lambda it: moved_rows(it, start) <= set(rows)


def spanning(count: int, a: float, b: float) -> Callable[[Attempt], bool]:
    """So many nodes, of which the outer ones are a and b."""
    return lambda it: (len(x := it.points.array[:, 0]), x.min(), x.max()) == (count, a, b)
