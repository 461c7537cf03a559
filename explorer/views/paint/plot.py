"""A whole plot: axes, marks, handles and labels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model import marks
from explorer.model.marks import Mark, Role
from explorer.model.numerals import show
from explorer.model.panels import Plot
from explorer.views.paint.axes import axes_of, paint_axes
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.frame import Frame, floats
from explorer.views.paint.handles import add_handles
from explorer.views.paint.labels import write_captions
from explorer.views.paint.marks import Easel, paint_mark
from explorer.views.paint.motion import glided
from explorer.views.paint.sampling import values_of
from explorer.views.paint.sheet import Sheet, Viewing, paint_panel

_READING_REACH = 9


@paint_panel.register
def _plot(plot: Plot, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    with np.errstate(all="ignore"):
        shown = plot.marks
        if isinstance(viewing.earlier, Plot) and viewing.progress < 1:
            shown = glided(shown, viewing.earlier.marks, viewing.progress)
        shown = [*_ghosts(plot, viewing), *shown]
        visible = [mark for mark in shown if mark.label not in viewing.hidden]
        listed = replace(plot, marks=shown if sheet.style.live else visible)
        axes = axes_of(listed, rect, viewing.ranges or fitted_ranges(plot), viewing.hidden)
        sheet.layer(viewing, axes, rect, lambda layer: paint_axes(layer, axes, rect))
        easel = Easel(sheet, axes.frame, viewing.memory.get("samples", {}))
        with sheet.saved(axes.frame.rect.adjusted(0, -1.5, 1.5, 1.5)):
            for mark in visible:
                paint_mark(mark, easel)
        taken = [box for mark in easel.handles for box in add_handles(mark, easel)]
        easel.stamp_markers()
        write_captions(sheet, easel.captions, axes.frame.rect, taken)
        viewing.memory |= {"samples": easel.samples, "frame": axes.frame, "readable": easel.readable}


def _ghosts(plot: Plot, viewing: Viewing) -> list[Mark]:
    pinned = viewing.ghost
    if not isinstance(pinned, Plot) or not same_axes(pinned, plot):
        return []
    return [
        replace(mark, faint=True, label="pinned", weight="bold" if mark.weight == "normal" else mark.weight)
        for mark in pinned.marks
        if isinstance(mark, marks.Graph | marks.Curve | marks.Line | marks.Segments)
        and mark.role is not Role.GUIDE
        and not (mark.faint or mark.label in viewing.hidden or (mark.role is Role.EXACT and mark.line != "solid"))
    ]


def same_axes(a: Plot, b: Plot) -> bool:
    """Whether a place in one means the same in the other."""
    return (a.x.label, a.x.log, a.y.label, a.y.log) == (b.x.label, b.x.log, b.y.label, b.y.log)


def reading_at(viewing: Viewing, point: QPointF) -> tuple[QPointF, Role, str] | None:
    """The place on a curve that is under the pointer, and its value."""
    frame: Frame | None = viewing.memory.get("frame")
    if frame is None or not frame.rect.contains(point):
        return None
    with np.errstate(all="ignore"):
        near = [_nearest(*drawn, point, frame) for drawn in reversed(viewing.memory["readable"])]
    _, place, role, text = min(filter(None, near), key=lambda found: found[0], default=(0, None, Role.EXACT, ""))
    return None if place is None else (place, role, text)


def _nearest(
    mark: marks.Graph | marks.Curve | marks.Dots, x: Sequence[float], y: Sequence[float], point: QPointF, frame: Frame
) -> tuple[float, QPointF, Role, str] | None:
    distances = np.nan_to_num(np.hypot(floats(x) - point.x(), floats(y) - point.y()), nan=np.inf)
    if not distances.size:
        return None
    k = int(distances.argmin())
    if isinstance(mark, marks.Graph):
        inside = min(max(point.x(), min(x[0], x[-1])), max(x[0], x[-1]))
        under = abs(np.interp(inside, x, y) - point.y()) + abs(inside - point.x())
        distance, at = (under, inside) if under < _READING_REACH else (distances[k], x[k])
        if not distance < _READING_REACH:
            return None
        place = frame.x.snapped(at)
        value = float(values_of(mark.f, np.array([place]))[0])
    else:
        distance = distances[k] - 3
        place, value = (float(side.flat[k]) for side in np.broadcast_arrays(floats(mark.x), floats(mark.y)))
    found = QPointF(frame.x.pixel(place), frame.y.pixel(value))
    if not (distance < _READING_REACH and frame.rect.adjusted(-2, -2, 2, 2).contains(found) and np.isfinite(value)):
        return None
    return (
        float(distance),
        found,
        mark.role,
        f"{mark.label}  ({show(place, 12 if isinstance(mark, marks.Graph) else 6)}, {show(value)})".strip(),
    )
