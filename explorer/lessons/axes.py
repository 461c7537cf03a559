"""Axes and their ranges, for lessons of several chapters."""

import math

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Range
from explorer.model.markup import verbatim
from explorer.model.panels import Axis
from explorer.numerics.arrays import Floats
from explorer.tabular.grid import Grid


def point_axes(points: Grid, x: Range | None = None, y: Range | None = None) -> tuple[Axis, Axis]:
    """Axes named after the columns of the file that the points came from."""
    names = [verbatim(name) for name in points.names[:2]] or ["", ""]
    labels = [name if name not in ("", symbol) else f"${symbol}$" for name, symbol in zip(names, "xy", strict=True)]
    return Axis(labels[0], x), Axis(labels[1], y)


def index_axis(label: str, count: int) -> Axis:
    """For things that are numbered from 1 to `count`."""
    return Axis(label, (0.5, max(count, 1) + 0.5), integer=True)


def spread(values: ArrayLike, margin: float = 0.0) -> Range:
    """The range of the finite values, widened at each end by `margin` times its length. It is never empty."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    extra = margin * (high - low) if high > low else max(abs(low) / 2, 1.0)
    return low - extra, high + extra


def round_above(size: float) -> float:
    """The next round number, for the end of a range that should seldom move."""
    decade = 10.0 ** math.floor(math.log10(size))
    return next(step * decade for step in (1, 1.5, 2, 3, 5, 7, 10, 15) if step * decade >= size)


def positive(*values: ArrayLike) -> Floats:
    """Those of all these values that a log axis can show."""
    sizes: Floats = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in values])
    return sizes[np.isfinite(sizes) & (sizes > 0)]


def decades_between(low: float, high: float) -> Range:
    """A range of whole powers of ten that holds both, and at least two decades."""
    top = math.ceil(math.log10(min(max(high, 1e-290), 1e300))) if high > 0 else 0
    bottom = math.floor(math.log10(min(max(low, 1e-300), 1e300))) if low > 0 else top - 4
    return 10.0 ** min(bottom, top - 2), 10.0**top


def error_range(*errors: ArrayLike) -> Range:
    """Whole decades round all these. If none is positive, those that a double resolves below 1."""
    sizes = positive(*errors)
    return decades_between(sizes.min(), sizes.max()) if sizes.size else (1e-17, 1.0)


def decades_around(values: ArrayLike, below: int = 1, above: int = 1) -> Range:
    """Whole powers of ten, which seldom move, with this many decades to spare at the two ends."""
    sizes = positive(values)
    low, high = np.log10([sizes.min(), sizes.max()]) if sizes.size else (0, 0)
    return 10.0 ** max(math.floor(low) - below, -323), 10.0 ** min(max(math.ceil(high) + above, -322), 308)
