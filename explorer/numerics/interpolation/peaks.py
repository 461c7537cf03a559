"""The maximum of a function that has about one hump between neighbouring nodes."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Floats, Function
from explorer.numerics.progress import checkpoint

_CANDIDATES = 4
_ZOOM = np.linspace(0, 1, 65)
_ROUNDS = 10
"""Each narrows the search 32-fold, so that the last one looks at neighbouring doubles."""
_FLAT = 1e-6


@dataclass(frozen=True)
class Peak:
    x: float
    height: float
    """inf at a pole, and nan if the function has no value anywhere."""


def between(nodes: Floats, a: float, b: float, per_gap: int, overall: int = 0) -> Floats:
    """Rising places from a to b: `per_gap` to each gap between the nodes, and more to a gap that is wide."""
    breaks = np.concatenate([[a], nodes[(a < nodes) & (nodes < b)], [b]])
    breaks[1:-1].sort()
    if not overall:
        share = np.arange(per_gap) / per_gap
        return np.concatenate([(breaks[:-1, None] * (1 - share) + breaks[1:, None] * share).ravel(), [b]])
    counts = np.maximum(per_gap, 2 * np.ceil((breaks[1:] - breaks[:-1]) / (b - a) * (overall / 2))).astype(int)
    ends = counts.cumsum()
    share = (np.arange(ends[-1]) - (ends - counts).repeat(counts)) / counts.repeat(counts)
    return np.concatenate([breaks[:-1].repeat(counts) * (1 - share) + breaks[1:].repeat(counts) * share, [b]])


def highest(g: Function, grid: Floats) -> Peak:
    """The maximum of |g|: the most promising humps on the grid are magnified until their tops are flat."""
    heights = np.fmax(np.abs(g(grid)), -1)  # Where g has no value, it is lower than anywhere else.
    place, top = float(grid[best := int(heights.argmax())]), float(heights[best])
    if not 0 < top < math.inf:
        return Peak(place, top if top >= 0 else math.nan)
    humps = _humps(heights / top)
    left, right = grid[np.maximum(humps - 1, 0)], grid[np.minimum(humps + 1, len(grid) - 1)]
    tops = [top]
    for _ in range(_ROUNDS):
        checkpoint()
        places = left[:, None] + (right - left)[:, None] * _ZOOM
        places[:, -1] = right
        heights = np.fmax(np.abs(g(places.ravel())), -1)
        best = int(heights.argmax())
        row, k = divmod(best, len(_ZOOM))
        if heights[best] >= tops[-1]:
            place = float(places[row, k])
        tops.append(max(tops[-1], float(heights[best])))
        if tops[-1] == math.inf or heights[best] < 0:
            return Peak(place, tops[-1])
        heights = heights.reshape(places.shape)
        if 0 < k < len(_ZOOM) - 1:
            before, here, after = heights[row, k - 1 : k + 2].tolist()
            if (bend := (here - before) + (here - after)) <= _FLAT * here:
                vertex = here + (after - before) / bend * (after - before) / 8 if bend else here
                return Peak(place, max(vertex, tops[-1]))
        elif place in (grid[0], grid[-1]) and len(tops) > 2:
            return Peak(place, tops[-1])
        rows = (heights.max(axis=1) >= 0.9 * heights[row, k]).nonzero()[0]
        columns = heights[rows].argmax(axis=1)
        left, right = places[rows, np.maximum(columns - 1, 0)], places[rows, np.minimum(columns + 1, len(_ZOOM) - 1)]
    still_growing = tops[-1] > 1.15 * tops[-5] and tops[-1] > 2 * tops[0]
    return Peak(place, math.inf if still_growing else tops[-1])


def _humps(heights: Floats) -> Array:
    """The indices of the local maxima that a parabola through their neighbours carries highest."""
    padded = np.concatenate([[0], heights, [0]])
    tops = ((heights >= padded[:-2]) & (heights >= padded[2:])).nonzero()[0]
    before, here, after = padded[tops], heights[tops], padded[tops + 2]
    promise = here + (after - before) ** 2 / (8 * (2 * here - before - after) + 1e-300)
    return np.asarray(tops[(-promise).argsort()[:_CANDIDATES]])
