"""A whole plot: axes, marks, handles and labels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model import marks
from explorer.model.marks import Mark, Role
from explorer.model.numerals import show
from explorer.model.panels import Plot
from explorer.views.paint.axes import Axes, axes_of, paint_axes, paint_title_and_legend
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.frame import Frame, floats
from explorer.views.paint.handles import add_handles
from explorer.views.paint.labels import write_captions
from explorer.views.paint.legend import Heading, entries_of
from explorer.views.paint.marks import Easel, paint_mark
from explorer.views.paint.motion import glided, same
from explorer.views.paint.sampling import values_of
from explorer.views.paint.sheet import Sheet, Viewing, paint_panel

_READING_REACH = 9
_NO_HEADING = Heading("", (), 0)
_NEVER_STILL, _OPAQUE = (marks.Handles, marks.Bead), (marks.Image, marks.Bars, marks.Zoomed)


@paint_panel.register
def _plot(plot: Plot, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    with np.errstate(all="ignore"):
        shown = plot.marks
        if isinstance(viewing.earlier, Plot) and viewing.progress < 1:
            shown = glided(shown, viewing.earlier.marks, viewing.progress)
        shown = [*_ghosts(plot, viewing), *shown]
        visible = _unhidden(shown, viewing.hidden) if viewing.hidden else shown
        before, axes = viewing.memory.get("axes"), _axes(plot, shown if sheet.style.live else visible, rect, viewing)
        backdrop = replace(axes, heading=_NO_HEADING) if _heading_moves(before, axes, viewing) else axes
        still, moving = _sorted_by_motion(visible, viewing)

        def paint_still(layer: Sheet) -> None:
            paint_axes(layer, backdrop, rect)
            viewing.memory["still easel"] = easel = _painted(still, layer, axes.frame, viewing)
            easel.stamp_markers()

        sheet.layer(viewing, (backdrop, still), rect, paint_still)
        if backdrop is not axes:
            paint_title_and_legend(sheet, axes, rect)
        easel, below = _painted(moving, sheet, axes.frame, viewing), viewing.memory["still easel"]
        easel.captions[:0], easel.inked[:0], easel.readable[:0] = below.captions, below.inked, below.readable
        easel.graphs[:0] = below.graphs
        taken = [box for mark in easel.handles for box in add_handles(mark, easel)]
        easel.stamp_markers()
        placed = viewing.memory.get("captions", {}) if viewing.is_held else {}  # In a drag they do not hop about.
        viewing.memory["captions"] = write_captions(sheet, easel.captions, axes.frame.rect, taken, easel.inked, placed)
        viewing.memory |= {"samples": easel.samples, "frame": axes.frame, "readable": easel.readable}


def _unhidden(shown: list[Mark], hidden: tuple[str, ...]) -> list[Mark]:
    """With an approximation goes the picture of its error, whose outline would give it away."""
    is_secret = any(mark.label in hidden and getattr(mark, "role", None) is Role.APPROXIMATION for mark in shown)
    telling = (marks.Area, marks.Polygons, marks.Segments) if is_secret else ()
    return [
        mark
        for mark in shown
        if mark.label not in hidden and not (isinstance(mark, telling) and getattr(mark, "role", None) is Role.ERROR)
    ]


def _axes(plot: Plot, listed: list[Mark], rect: QRectF, viewing: Viewing) -> Axes:
    """The very same as in the last frame if nothing about them has changed, and then the samples hold too."""
    ranges, entries = viewing.ranges or fitted_ranges(plot), entries_of(listed)
    sides = [(axis.label, axis.log, axis.integer, axis.hidden, axis.ticks) for axis in (plot.x, plot.y)]
    key = (rect, ranges, viewing.hidden, plot.title, plot.equal, entries, sides)
    if viewing.memory.get("axes key") != key:
        axes = axes_of(plot, entries, rect, ranges, viewing.hidden)
        if axes.frame != viewing.memory.get("frame"):
            viewing.memory["samples"] = {}
        viewing.memory |= {"axes key": key, "axes": axes}
    return viewing.memory["axes"]  # type: ignore[no-any-return]


def _heading_moves(before: Axes | None, axes: Axes, viewing: Viewing) -> bool:
    """Whether it has changed in this drag, as one with a number does. It is then kept out of the still picture."""
    has_changed = before is not None and before is not axes and before.heading != axes.heading
    viewing.memory["heading moves"] = moves = viewing.is_held and (has_changed or viewing.memory.get("heading moves"))
    return bool(moves)


def _painted(chosen: Sequence[Mark], sheet: Sheet, frame: Frame, viewing: Viewing) -> Easel:
    easel = Easel(sheet, frame, viewing.memory.get("samples", {}))
    with easel.clipped():
        for mark in chosen:
            if not mark.with_handles or sheet.style.live or sheet.style.handles:
                paint_mark(mark, easel)
    return easel


def _sorted_by_motion(visible: list[Mark], viewing: Viewing) -> tuple[tuple[Mark, ...], list[Mark]]:
    """The marks that have not changed since a drag began, which are painted once with the axes, and the others."""
    earlier = viewing.memory.get("still marks", []) if viewing.is_held else visible
    if len(earlier) != len(visible) or not viewing.is_held:
        viewing.memory["still marks"] = visible
        return (), visible
    kept: list[Mark | None] = []
    is_covered = False
    for old, new in zip(earlier, visible, strict=True):
        is_still = not is_covered and not isinstance(new, _NEVER_STILL)
        is_still = is_still and (old is new if isinstance(new, marks.Zoomed) else same(old, new))
        is_covered |= not is_still and isinstance(new, _OPAQUE)
        kept.append(old if is_still else None)
    viewing.memory["still marks"] = kept
    return tuple(filter(None, kept)), [new for old, new in zip(kept, visible, strict=True) if old is None]


def _ghosts(plot: Plot, viewing: Viewing) -> list[Mark]:
    pinned = viewing.ghost
    if not isinstance(pinned, Plot) or not same_axes(pinned, plot):
        return []
    label = (
        "pinned" if not plot.title or any(mark.label for mark in plot.marks) else ""
    )  # Spares a side panel a legend.
    if not label and "pinned" in viewing.hidden:
        return []
    return [
        replace(mark, faint=True, label=label, weight="bold" if mark.weight == "normal" else mark.weight)
        for mark in map(_outlined, pinned.marks)
        if isinstance(mark, marks.Graph | marks.Curve | marks.Line | marks.Segments)
        and mark.role is not Role.GUIDE
        and not any(entry in viewing.hidden for entry in np.atleast_1d(mark.gives_away))
        and not (plot.title and any(same(mark, live) for live in plot.marks))
        and not (mark.faint or mark.label in viewing.hidden or (mark.role is Role.EXACT and mark.line != "solid"))
    ]


def _outlined(mark: Mark) -> Mark:
    """A single shape, such as an ellipse, leaves its edge as a ghost."""
    if not (isinstance(mark, marks.Polygons) and mark.outline and np.ndim(mark.x) == np.ndim(mark.y) == 1):
        return mark
    x, y = (np.append(side, side[:1]) for side in (floats(mark.x), floats(mark.y)))
    return marks.Curve(x, y, mark.role, label=mark.label, faint=mark.faint)


def same_axes(a: Plot, b: Plot) -> bool:
    """Whether a place in one means the same in the other."""
    return (a.x.label, a.x.log, a.y.label, a.y.log) == (b.x.label, b.x.log, b.y.label, b.y.log)


def reading_at(viewing: Viewing, point: QPointF) -> tuple[QPointF, Role, str] | None:
    """The place on a curve that is under the pointer, and its value. Other panels may leave a reader of their own."""
    if reader := viewing.memory.get("reader"):
        return reader(point)  # type: ignore[no-any-return]
    frame: Frame | None = viewing.memory.get("frame")
    if frame is None or not frame.rect.contains(point):
        return None
    with np.errstate(all="ignore"):
        near = [_nearest(mark, x, y, point, frame) for mark, x, y in reversed(viewing.memory["readable"])]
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
