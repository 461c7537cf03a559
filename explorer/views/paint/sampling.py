"""Samples a function finely enough for the pixels in view, and breaks it at poles and jumps."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Range
from explorer.numerics.arrays import Array, Floats, Function
from explorer.views.paint.frame import Frame, Scale, along, floats

MARGIN = 200
"""Pixels above and below a plot. A graph is followed closely up to there, so it can be cut off level beyond."""
_FIRST_SPACING = 4.0
_REFINEMENTS = (8, 12)
_ZERO, _BENT_SQUARED, _SHARP, _STEEP = map(np.array, (0.0, 0.3**2, 2.0, 150.0))
"""Pixels, as arrays: NumPy takes longer to convert a number than to compare a short array with it."""
_MOST_NEW = 5000
_MOST_BREAKS = 120
_NONE = np.empty(0, dtype=int)


def values_of(f: Function, x: Floats) -> Floats:
    y = floats(f(x))
    return y if y.shape == x.shape else np.broadcast_to(y, x.shape)


def sampled(f: Function, frame: Frame, domain: Range | None = None, through: ArrayLike = ()) -> tuple[Floats, Floats]:
    """Pixels from left to right, with nan where the graph is broken. A true `f.is_continuous` saves the search."""
    low, high = frame.x.values
    if domain:
        low, high = max(low, float(domain[0])), min(high, float(domain[1]))
    if not low < high:
        return np.empty(0), np.empty(0)
    x, through = _first_places(frame.x, low, high), floats(through)
    if len(inside := through[(low < through) & (through < high)]):
        x = np.concatenate([x, inside[:: len(inside) // 4000 + 1]])
        x.sort(kind="stable")
    y = values_of(f, x)
    px, py = frame.x.pixels_within(x), frame.y.pixels(y)
    above, below = _reach(frame.y.end, frame.y.start)
    for is_fine, parts in enumerate(_REFINEMENTS):
        near = np.minimum(np.maximum(py, above), below)
        rough = _rough(px, near)
        if not len(rough) or len(rough) * 2 > _MOST_NEW:
            break
        if is_fine:  # A line that leaves the plot within half a pixel is upright, however closely one looks.
            is_far = (py < above) | (py > below)
            if not len(rough := rough[~(is_far[:-1] | is_far[1:])[rough]]):
                continue
        new = _divided(x[rough], x[1:][rough], _shares(min(parts, _MOST_NEW // len(rough)))[1:-1]).ravel()
        x = np.concatenate([x, new])
        order = x.argsort(kind="stable")
        x, y = x[order], np.concatenate([y, values_of(f, new)])[order]
        px, py = frame.x.pixels_within(x), frame.y.pixels(y)
    else:
        if not getattr(f, "is_continuous", False) and len(breaks := _breaks(f, x, y, py, frame)):
            return np.insert(px, breaks + 1, px[breaks]), np.insert(py, breaks + 1, np.nan)
    return px, py


def cut_off(py: Floats, frame: Frame) -> Floats:
    above, below = _reach(frame.y.end, frame.y.start)
    return np.minimum(np.maximum(py, above), below)


@lru_cache(maxsize=32)
def _reach(top: float, bottom: float) -> tuple[Floats, Floats]:
    return np.array(top - MARGIN, dtype=float), np.array(bottom + MARGIN, dtype=float)


@lru_cache(maxsize=32)
def _first_places(scale: Scale, low: float, high: float) -> Floats:
    start, end = scale.pixels(np.array([low, high]))
    count = int(abs(end - start) / _FIRST_SPACING) + 8
    # Uneven, so that no sine looks constant.
    k = np.arange(count + 1)
    share = (k + 0.2 * np.sin(k * k)) / count
    if scale.log:
        first, last = along((low, high), log=True)
        x = 10 ** (first + share * (last - first))
    else:
        x = low + share * (high - low)
    x[0], x[-1] = low, high
    x.flags.writeable = False
    return floats(x)


def _rough(px: Floats, py: Floats) -> Array:
    """The intervals beside a visible bend, or at the edge of where f is defined."""
    dx, dy = px[1:] - px[:-1], py[1:] - py[:-1]
    before, after = dy[:-1], dy[1:]
    cross, across, down = dx[:-1] * after - before * dx[1:], px[2:] - px[:-2], before + after
    turns_back = (before * after < _ZERO) & (np.abs(after - before) > _SHARP)
    bent = turns_back | (cross * cross > _BENT_SQUARED * (across * across + down * down))
    rough, undefined = np.abs(dy) > _STEEP, np.isnan(py)
    if np.count_nonzero(undefined):
        rough |= undefined[1:] != undefined[:-1]
    rough[1:] |= bent
    rough[:-1] |= bent
    intervals: Array = rough.nonzero()[0]
    return intervals


@lru_cache(maxsize=32)
def _shares(parts: int) -> Floats:
    return np.arange(parts + 1) / parts


def _divided(low: Floats, high: Floats, shares: Floats) -> Floats:
    return low[:, None] + (high - low)[:, None] * shares


def _breaks(f: Function, x: Floats, y: Floats, py: Floats, frame: Frame) -> Array:
    """The intervals whose jump does not shrink as one looks closer. However steep, a continuous graph's does."""
    dy = np.concatenate([[0], py[1:] - py[:-1], [0]])
    size = np.abs(dy)
    before, jump, after = dy[:-2], dy[1:-1], dy[2:]
    stands_out = size[1:-1] > 3 * np.minimum(size[:-2], size[2:])
    suspects: Array = ((size[1:-1] > 3) & (stands_out | ((jump * before < 0) & (jump * after < 0)))).nonzero()[0]
    if len(suspects) > _MOST_BREAKS:  # Noise, which is better seen joined.
        return _NONE
    # It does not matter above or below the picture, and on a log axis a lone zero is a root.
    left, right = py[suspects], py[suspects + 1]
    matters = (np.minimum(left, right) < frame.y.start + 6) & (np.maximum(left, right) > frame.y.end - 6)
    if frame.y.log:
        is_root = y == 0
        is_root[1:-1] &= (y[:-2] != 0) & (y[2:] != 0)
        matters &= ~(is_root[suspects] | is_root[suspects + 1])
    suspects = suspects[matters]
    if not len(suspects):
        return _NONE
    low, high, rows = x[suspects], x[suspects + 1], np.arange(len(suspects))
    first = np.abs(y[suspects + 1] - y[suspects])
    for _ in range(2):
        grid = _divided(low, high, _shares(24))
        heights = values_of(f, grid.ravel()).reshape(grid.shape)
        jumps = np.abs(heights[:, 1:] - heights[:, :-1])
        k = jumps.argmax(axis=1)
        low, high = grid[rows, k], grid[rows, k + 1]
        if not (stays := ~(jumps[rows, k] < 0.5 * first)).any():
            return _NONE
    # A jump has one large step among its neighbours; rounding noise has many.
    is_alone = np.count_nonzero(jumps > 0.3 * jumps[rows, k][:, None], axis=1) <= 3
    return np.extract(stays & is_alone, suspects)
