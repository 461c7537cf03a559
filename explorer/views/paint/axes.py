"""The frame of a plot: where it sits, its grid, its ticks and its axis labels."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from explorer.model.marks import Range
from explorer.model.panels import Axis, Plot
from explorer.model.snapshot import Ranges
from explorer.views.paint.frame import Frame, Scale, usable
from explorer.views.paint.legend import ROW, Entry, Heading, heading_of, paint_heading
from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import fitted, measured
from explorer.views.paint.ticks import Ticks, ticks

_LABEL_ROOM, _TICK_ROOM, _EDGE = 21, 40, 10


@dataclass(frozen=True)
class Axes:
    """Everything about a plot that stays still during a drag."""

    frame: Frame
    x: Axis
    y: Axis
    x_ticks: Ticks
    y_ticks: Ticks
    heading: Heading
    hidden: tuple[str, ...]


def axes_of(plot: Plot, entries: tuple[Entry, ...], rect: QRectF, ranges: Ranges, hidden: tuple[str, ...] = ()) -> Axes:
    x, y = plot.x, plot.y
    ranges = usable(ranges[0], x.log), usable(ranges[1], y.log)  # A stored zoom may have been made for other axes.
    under = _EDGE if x.hidden else 22 + (_LABEL_ROOM - 2) * bool(x.label)
    beside = _EDGE if y.hidden else _TICK_ROOM + _LABEL_ROOM * bool(y.label)
    heading = heading_of(plot.title, entries, rect.width() - beside - _EDGE, 0 if y.hidden else _TICK_ROOM)
    top = rect.top() + heading.rows * ROW + 8
    bottom = max(rect.bottom() - under, top + 10)
    for _ in range(2):  # Wide tick labels need a wider margin, which with equal scales changes the ticks.
        left = rect.left() + beside
        right = max(rect.right() - _EDGE, left + 10)
        across, up = _equalled(ranges, right - left, bottom - top) if plot.equal else ranges
        y_ticks = ticks(y, up, bottom - top, SMALL, level=False)
        widest = max((measured(text, SMALL).width for _, text in y_ticks), default=0)
        if widest <= _TICK_ROOM - 6:
            break
        beside = min(_LABEL_ROOM * bool(y.label) + 8 * math.ceil(widest / 8 + 1), int(rect.width() / 2))
    frame = Frame(Scale(across, left, right, x.log), Scale(up, bottom, top, y.log))
    x, y = Axis(x.label, hidden=x.hidden), Axis(y.label, hidden=y.hidden)
    return Axes(frame, x, y, ticks(plot.x, across, right - left, SMALL, level=True), y_ticks, heading, hidden)


def _equalled(ranges: Ranges, width: float, height: float) -> Ranges:
    unit = max(abs(ranges[0][1] - ranges[0][0]) / width, abs(ranges[1][1] - ranges[1][0]) / height)

    def widened(span: Range, pixels: float) -> Range:
        middle, half = (span[0] + span[1]) / 2, math.copysign(unit * pixels / 2, span[1] - span[0])
        return usable((middle - half, middle + half), log=False)

    return widened(ranges[0], width), widened(ranges[1], height)


def paint_axes(sheet: Sheet, axes: Axes, rect: QRectF) -> None:
    theme, inner = sheet.theme, axes.frame.rect
    left, bottom = sheet.crisp(inner.left()), sheet.crisp(inner.bottom())
    for place, label in axes.x_ticks:
        x, text = sheet.crisp(axes.frame.x.place_pixel(place)), measured(label, SMALL)
        sheet.line(x, inner.top(), x, bottom, theme.grid)
        inside = min(max(x, rect.left() + text.width / 2), rect.right() - text.width / 2)
        if abs(inside - x) <= text.width / 4 * (not sheet.style.live):  # A figure's range may end on a tick.
            sheet.write(text, inside, bottom + 13, theme.muted, 0.5)
    for place, label in axes.y_ticks:
        y = sheet.crisp(axes.frame.y.place_pixel(place))
        sheet.line(left, y, inner.right(), y, theme.grid)
        sheet.write(measured(label, SMALL), left - 6, y, theme.muted, 1)
    if not axes.x.hidden:
        sheet.line(left, bottom, inner.right(), bottom, theme.axis)
        sheet.write(fitted(axes.x.label, inner.width(), SMALL + 1), inner.center().x(), bottom + 30, theme.ink, 0.5)
    if not axes.y.hidden:
        sheet.line(left, inner.top(), left, bottom, theme.axis)
        text = fitted(
            axes.y.label, 2 * min(inner.center().y() - rect.top(), rect.bottom() - inner.center().y()), SMALL + 1
        )
        with sheet.saved() as painter:
            painter.translate(rect.left() + 10, inner.center().y())
            painter.rotate(-90 if text.width > _LABEL_ROOM - 3 else 0)
            sheet.write(text, 0, 0, theme.ink, 0.5)
    paint_title_and_legend(sheet, axes, rect)


def paint_title_and_legend(sheet: Sheet, axes: Axes, rect: QRectF) -> None:
    start = min(axes.frame.rect.left(), rect.left() + _LABEL_ROOM + _TICK_ROOM)
    paint_heading(sheet, axes.heading, QRectF(start, rect.top(), rect.right() - start, rect.height()), axes.hidden)
