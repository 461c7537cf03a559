"""The map between a plot's data and its pixels. Logarithms are taken here and nowhere else."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Range, View
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats

FAR = 1e150
"""Pixels beyond this are as good as infinite."""
_FAR_BEFORE, _FAR_AFTER, _LOG_OF_ZERO = np.array(-FAR), np.array(FAR), np.array(-1e6)
_PLAIN = {float, np.float64}


def floats(values: ArrayLike) -> Floats:
    if type(values) is np.ndarray and values.ndim and values.dtype.char == "d":
        return values
    if isinstance(values, float) or (isinstance(values, (list, tuple)) and _PLAIN.issuperset(map(type, values))):
        return np.array(values, dtype=float, ndmin=1)
    return np.atleast_1d(to_floats(values))


def paired(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Broadcast against each other, and flat."""
    if x.shape != y.shape:
        x, y = np.broadcast_arrays(x, y)
    return x.ravel(), y.ravel()


def clamped(values: Floats, low: float, high: float) -> Floats:
    """As `np.clip`, at a fraction of its cost on short arrays."""
    return np.minimum(np.maximum(values, low), high)


def along(values: ArrayLike, log: bool) -> Floats:
    """Places along an axis: the values, or their exponents."""
    return np.log10(floats(values)) if log else floats(values)


def usable(span: Range, log: bool) -> Range:
    """The nearest range that doubles can resolve and that does not overflow."""
    limit = 305.0 if log else 1e305
    low, high = (min(max(float(end), -limit), limit) if end == end else 0.0 for end in span)
    least = max(abs(low), abs(high), 1.0 if log else 1e-285) * 2e-14
    if abs(high - low) < least:
        middle = (low + high) / 2
        return middle - least / 2, middle + least / 2
    return low, high


@dataclass(frozen=True)
class Scale:
    """One axis: the range `span` is laid over the pixels from `start` to `end`."""

    span: Range
    start: float
    end: float
    log: bool

    def pixels(self, values: ArrayLike) -> Floats:
        if type(values) is not np.ndarray and (lone := self._lone_pixel(values)) is not None:
            return np.array([lone])
        places = np.maximum(np.log10(floats(values)), _LOG_OF_ZERO) if self.log else floats(values)
        pixels: Floats = np.minimum(np.maximum(self._placed(places), _FAR_BEFORE), _FAR_AFTER)
        return pixels

    def pixels_within(self, values: Floats) -> Floats:
        """Quicker, for values that are known to be in view."""
        return self._placed(np.log10(values) if self.log else values)

    def _placed(self, places: Floats) -> Floats:
        origin, slope, start = self._terms
        return (places - origin) * slope + start

    @cached_property
    def _terms(self) -> tuple[Floats, ...]:
        """As arrays, since NumPy takes longer to convert a number than to add it to a short array."""
        return tuple(np.array(term, dtype=float) for term in (self.span[0], self._slope, self.start))

    def place_pixel(self, place: float) -> float:
        return min(max(float(place - self.span[0]) * self._slope + self.start, -FAR), FAR)

    @cached_property
    def _slope(self) -> float:
        return (self.end - self.start) / (self.span[1] - self.span[0])

    def pixel(self, value: ArrayLike) -> float:
        lone = self._lone_pixel(value)
        return float(self.pixels(value).flat[0]) if lone is None else lone

    def _lone_pixel(self, values: ArrayLike) -> float | None:
        """NumPy is slow on a single number."""
        lone = values[0] if isinstance(values, list) and len(values) == 1 else values
        if (isinstance(lone, float) or (type(lone) is int and abs(lone) < FAR)) and (lone > 0 or not self.log):
            return self.place_pixel(math.log10(lone) if self.log else lone)
        return None

    def place(self, pixel: float) -> float:
        return self.span[0] + (pixel - self.start) / (self.end - self.start) * (self.span[1] - self.span[0])

    def value(self, pixel: float) -> float:
        place = self.place(pixel)
        return float(10.0 ** min(max(place, -307), 307)) if self.log else place

    def snapped(self, pixel: float) -> float:
        """A short decimal within a pixel or so, so that a dragged point reads 1.25 and not 1.2493."""
        value = self.value(pixel)
        reach = abs(self.value(pixel + 1) - value)
        if not 0 < reach < math.inf:
            return value
        places = -math.floor(math.log10(reach)) - 2
        return next((near for k in range(3) if abs((near := round(value, places + k)) - value) <= reach), value) + 0.0

    @cached_property
    def values(self) -> Range:
        low, high = sorted((self.value(self.start), self.value(self.end)))
        return low, high


@dataclass(frozen=True)
class Frame:
    x: Scale
    y: Scale

    @cached_property
    def rect(self) -> QRectF:
        return QRectF(self.x.start, self.y.end, self.x.end - self.x.start, self.y.start - self.y.end)

    @property
    def view(self) -> View:
        return View(self.x.values, self.y.values, round(self.x.end - self.x.start), round(self.y.start - self.y.end))

    def snapped(self, point: QPointF) -> tuple[float, float]:
        """The data under a pixel, which is first brought inside the plot."""
        x = min(max(point.x(), self.x.start), self.x.end)
        y = min(max(point.y(), self.y.end), self.y.start)
        return self.x.snapped(x), self.y.snapped(y)

    def holds(self, x: Floats, y: Floats, margin: float = 1.5) -> Array:
        if x.shape == y.shape == (1,):  # NumPy is slow on a single point.
            is_across = self.x.start - margin <= x.item() <= self.x.end + margin
            return np.array([is_across and self.y.end - margin <= y.item() <= self.y.start + margin])
        across = (x >= self.x.start - margin) & (x <= self.x.end + margin)
        return across & (y >= self.y.end - margin) & (y <= self.y.start + margin)
