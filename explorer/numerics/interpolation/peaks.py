"""The maximum of a function that has about one hump between neighbouring nodes."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Floats, Function
from explorer.numerics.progress import checkpoint

_CANDIDATES = 4
_ZOOM = np.linspace(0, 1, 65)
_NEIGHBOURS = np.array([-1, 1])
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
    heights = np.fmax(np.abs(g(grid)), -1.0)  # Where g has no value, it is lower than anywhere else.
    place, top = float(grid[best := int(heights.argmax())]), float(heights[best])
    if not 0 < top < math.inf:
        return Peak(place, top if top >= 0 else math.nan)
    humps = _humps(heights / top)
    brackets = grid.take(humps[:, None] + _NEIGHBOURS, mode="clip")
    tops = [top]
    for _ in range(_ROUNDS):
        checkpoint()
        left, right = brackets[:, :1], brackets[:, 1:]
        places = left + (right - left) * _ZOOM
        places[:, -1:] = right
        heights = np.fmax(np.abs(g(places.ravel())), -1.0)
        top = heights.item(best := int(heights.argmax()))
        if top >= tops[-1]:
            place = places.item(best)
        tops.append(max(tops[-1], float(top)))
        if tops[-1] == math.inf or top < 0:
            return Peak(place, tops[-1])
        if 0 < best % len(_ZOOM) < len(_ZOOM) - 1:
            before, here, after = heights[best - 1 : best + 2].tolist()
            if (bend := (here - before) + (here - after)) <= _FLAT * here:
                vertex = here + (after - before) / bend * (after - before) / 8 if bend else here
                return Peak(place, max(vertex, tops[-1]))
        elif place in (grid[0], grid[-1]) and len(tops) > 2:
            return Peak(place, tops[-1])
        heights = heights.reshape(places.shape)
        brackets = np.array(
            [
                (places.item(row, max(k - 1, 0)), places.item(row, min(k + 1, len(_ZOOM) - 1)))
                for row, k in enumerate(heights.argmax(axis=1).tolist())
                if heights.item(row, k) >= 0.9 * top
            ]
        )
    still_growing = tops[-1] > 1.15 * tops[-5] and tops[-1] > 2 * tops[0]
    return Peak(place, math.inf if still_growing else tops[-1])


def _humps(heights: Floats) -> Array:
    """The indices of the local maxima that a parabola through their neighbours carries highest."""
    padded = np.zeros(len(heights) + 2)
    padded[1:-1] = heights
    tops = ((heights >= padded[:-2]) & (heights >= padded[2:])).nonzero()[0]
    before, here, after = padded[tops], heights[tops], padded[2:][tops]
    promise = here + (after - before) ** 2 / (8.0 * (2.0 * here - before - after) + 1e-300)
    return np.asarray(tops[(-promise).argsort()[:_CANDIDATES]])
