"""What keeps its place when the points change: the user's line, and the weights."""

import numpy as np

from explorer.lessons.axes import spread
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats
from explorer.tabular.grid import Grid


def line_through(ends: Floats, heights: Floats, x: Floats) -> Floats:
    share = (x - ends[0]) / (ends[1] - ends[0])
    return np.asarray((1 - share) * heights[0] + share * heights[1])


def same_line(guess: Grid | None, old: Floats, x: Floats) -> Changes:
    """The user's line stays where it is when an outermost point is moved, added or removed."""
    if guess is None or spread(x) == spread(old) or np.count_nonzero(~np.isin(x, old)) > 1:
        return {}
    with np.errstate(all="ignore"):
        heights = line_through(np.array(spread(old)), guess.array, np.array(spread(x)))
    return {"guess": [float(f"{height:.12g}") for height in heights] if np.isfinite(heights).all() else None}


def same_weights(weights: Grid | None, old: Grid, new: Grid) -> Changes:
    """Each point that is still there keeps its weight, and a new one gets 1."""
    if weights is None or len(old) == len(new):
        return {}
    known: dict[tuple[float, ...], list[object]] = {}
    for point, weight in zip(old.array.tolist()[::-1], weights.data()[::-1], strict=True):
        known.setdefault(tuple(point), []).append(weight)
    kept = [(known.get(tuple(point)) or [1]).pop() for point in new.array.tolist()]
    if all(weight == 1 for weight in kept) and not weights.notices and (weights.array == 1).all():
        return {"weights": None}
    notice = "Check the weights: a point that was removed took its weight along, and a new one has the weight 1."
    return {"weights": Grid(kept, notices=[notice])}
