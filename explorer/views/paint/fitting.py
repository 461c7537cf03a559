"""The ranges that show a plot's marks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.model import marks
from explorer.model.marks import Mark, Range
from explorer.model.panels import Axis, Plot
from explorer.model.snapshot import Ranges
from explorer.numerics.arrays import Floats, Function
from explorer.views.paint.frame import along, floats, usable
from explorer.views.paint.sampling import values_of

_NOTHING = np.empty(0)


def fitted_ranges(plot: Plot) -> Ranges:
    with np.errstate(all="ignore"):
        fitting = [mark for mark in plot.marks if mark.fit]
        points = [pair for mark in fitting for pair in _points(mark)]
        x = _range(plot.x, [x for x, _ in points], 0.035)
        if plot.y.follows and plot.x.range:
            return x, _range(replace(plot.y, range=plot.y.follows(plot.x.range)), [], 0.07)
        heights = []
        if plot.y.range is None:
            low, high = sorted(10 ** np.array(x) if plot.x.log else x)
            heights = [y[(low <= x) & (x <= high)] if x.shape == y.shape else y for x, y in points]
            domain = plot.x.range or (low, high)
            heights += [
                _heights(f, domain, mark.domain, plot)
                for mark in fitting
                if isinstance(mark, marks.Graph | marks.Area)
                for f in (mark.f, getattr(mark, "g", mark.f) or np.zeros_like)
            ]
        return x, _range(plot.y, heights, 0.07)


def fitted_over(plot: Plot, span: Range) -> Ranges:
    """With this range of x, and the heights that the marks have there."""
    with np.errstate(all="ignore"):
        low, high = np.power(10.0, span) if plot.x.log else span
    return span, fitted_ranges(replace(plot, x=replace(plot.x, range=(low, high))))[1]


def zoomed_ranges(plot: Plot, wanted: Ranges) -> Ranges:
    """What the plot makes of a zoom."""
    x = usable(wanted[0], plot.x.log)
    return fitted_over(plot, x) if plot.y.follows else (x, usable(wanted[1], plot.y.log))


def _points(mark: Mark) -> Iterator[tuple[Floats, Floats]]:
    match mark:
        case marks.Segments():
            for pair in ((mark.x0, mark.y0), (mark.x1, mark.y1)):
                x, y = np.broadcast_arrays(*map(floats, pair))
                yield x, y
        case marks.Bars():
            x, y, half = floats(mark.x), floats(mark.y), floats(mark.width) / 2
            yield from ((x - half, y), (x + half, np.zeros_like(x)))
        case marks.Rule():
            yield from ((floats(mark.x), _NOTHING), (_NOTHING, floats(mark.y)))
        case marks.Graph() | marks.Area():
            yield floats(mark.domain or ()), _NOTHING
        case marks.Curve() | marks.Dots() | marks.Polygons() | marks.Handles() | marks.Label() | marks.Image():
            yield floats(mark.x), floats(mark.y)


def _heights(f: Function, shown: Range, domain: Range | None, plot: Plot) -> Floats:
    """The values of f that matter: all but those near a pole, or near a zero on a log axis."""
    low, high = min(shown), max(shown)
    if domain:
        low, high = max(low, domain[0]), min(high, domain[1])
    if not low < high or (plot.x.log and low <= 0):
        return _NOTHING
    x = np.geomspace(low, high, 401) if plot.x.log else np.linspace(low, high, 401)
    y = values_of(f, x)
    finite = np.sort(y[np.isfinite(along(y, plot.y.log))])
    if len(finite) < 40:
        return finite
    tail = len(finite) // 20
    if plot.y.log:
        return finite[tail:]
    reach = finite[-tail] - finite[tail]
    floor, ceiling = finite[tail] - reach / 2, finite[-tail] + reach / 2
    stands_out = finite[0] < floor or finite[-1] > ceiling
    return np.clip(finite, floor, ceiling) if stands_out and _has_pole(f, x, y) else finite


def _has_pole(f: Function, x: Floats, y: Floats) -> bool:
    """Whether the largest value keeps growing as one looks closer."""
    peaks = []
    while True:
        sizes = np.where(np.isfinite(y), np.abs(y), 0)
        k = int(sizes.argmax())
        peaks.append(sizes[k])
        if len(peaks) == 3:
            break
        x = np.linspace(x[max(k - 1, 0)], x[min(k + 1, len(x) - 1)], 102)
        y = values_of(f, x)
    return bool(peaks[2] > 20 * peaks[0] > 0 and peaks[2] > 1.5 * peaks[1])


def _range(axis: Axis, values: list[Floats], margin: float) -> Range:
    given = along(axis.range or (), axis.log)
    if len(given) and np.isfinite(given).all():
        low, high = np.clip(given, -1e305, 1e305)
        margin /= 2
    else:
        places = along(np.concatenate([floats(axis.including), *(part.ravel() for part in values)]), axis.log)
        places = np.clip(places[np.isfinite(places)], -1e305, 1e305)
        if axis.within:
            floor, ceiling = along(axis.within, axis.log)
            places = np.fmin(np.fmax(places, floor), ceiling)
        low, high = (places.min(), places.max()) if places.size else (0.0, 0.0)
    if abs(high - low) <= 1e-14 * abs(low):
        reach = 1.0 if axis.log or low == 0 else abs(low) / 2
        low, high = low - reach, high + reach
    return usable((low - margin * (high - low), high + margin * (high - low)), axis.log)
