"""How each kind of mark is painted."""

import math
from collections.abc import Hashable
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import singledispatch
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from explorer.model import marks
from explorer.model.marks import Mark, Role
from explorer.numerics.arrays import Floats, Function
from explorer.views.paint import strokes
from explorer.views.paint.buffers import polygon
from explorer.views.paint.frame import Frame, clamped, floats, paired
from explorer.views.paint.images import colours_of, draw_pixels
from explorer.views.paint.labels import Caption, Ink
from explorer.views.paint.markers import Marker, shape_of, stamp
from explorer.views.paint.sampling import MARGIN, cut_off, sampled
from explorer.views.paint.sheet import SMOOTH, Sheet, brush_of, pen_of
from explorer.views.style.theme import qcolor

_WIDTHS = {"thin": 1.3, "normal": 2.5, "bold": 4.0}
_PROJECTED_THIN, _PRINTED = 2.25, 0.8
_GREY_LINES = {Role.RIVAL: "long", Role.THIRD: "short", Role.FOURTH: "dashed", Role.FIFTH: "dotted"}
TINT = 0.14
_GREY_ERROR_TINT = 0.42
"""Only its depth sets an error off from the area that it belongs to."""
MOST_HANDLES = 250
_REACH = 12_000
"""Pixels. Qt drops a polygon that goes much further."""


def _grey_line(mark: Mark, role: Role) -> str:
    """Dashes stand in for colour, unless markers do."""
    if mark.line == "solid":
        return "solid" if isinstance(mark, marks.Curve) and mark.markers else _GREY_LINES.get(role, "solid")
    return "short" if mark.line == "dashed" and role is Role.RIVAL else mark.line


class Sampled(NamedTuple):
    """A graph in pixels."""

    x: Floats
    y: Floats
    outline: tuple[Floats, Floats]
    """The points that it takes to draw it."""


Samples = dict[Hashable, Sampled]


class Easel:
    """One plot being painted: its frame, and what its marks leave for later."""

    def __init__(self, sheet: Sheet, frame: Frame, earlier: Samples) -> None:
        self.sheet, self.frame, self.rect = sheet, frame, frame.rect
        self.captions: list[Caption] = []
        self.handles: list[marks.Handles | marks.Bead] = []
        self.markers: list[tuple[Floats, Floats, Marker]] = []
        self.readable: list[tuple[marks.Graph | marks.Curve | marks.Dots, Floats, Floats]] = []
        self.inked: list[Ink] = []
        self.graphs: list[tuple[Mark, Floats]] = []
        self.samples: Samples = {}
        self._earlier = earlier
        self._tolerance = strokes.TOLERANCE / max(sheet.resolution, 1)

    def colour(self, mark: Mark) -> str:
        colour = self.sheet.theme.of(getattr(mark, "role", Role.EXACT))
        return self.sheet.theme.tint(colour, 0.36) if mark.faint else colour

    def stroke(self, mark: Mark, segments: Floats) -> None:
        role = getattr(mark, "role", Role.EXACT)
        width = _WIDTHS[mark.weight] * (0.8 if role in (Role.EXACT, Role.GUIDE) and mark.line != "solid" else 1)
        width = max(width, _PROJECTED_THIN) if self.sheet.style.presenting else width
        width *= 1 if self.sheet.style.live else _PRINTED
        line = _grey_line(mark, role) if self.sheet.theme.is_grey else mark.line
        strokes.stroke(self.sheet, segments, self.colour(mark), width, line)
        if not mark.faint and role is not Role.GUIDE and mark.weight != "thin":
            self.inked.append(Ink(segments))

    def curve(self, mark: Mark, x: Floats, y: Floats) -> None:
        self.stroke(mark, strokes.polyline(x, y, self.rect, self._tolerance))

    def lines(self, mark: Mark, *ends: Floats | float) -> None:
        segments = np.empty((*np.broadcast(*ends).shape, 4))
        for k, end in enumerate(ends):
            segments[..., k] = end
        self.stroke(mark, strokes.clipped(segments.reshape(-1, 4), self.rect))

    def fill(self, mark: marks.Area | marks.Polygons | marks.Band, x: Floats, y: Floats) -> None:
        """One polygon, or with two dimensions one for each row."""
        painter, corners = self.sheet.painter, clamped(np.array([x, y]), -_REACH, _REACH)
        painter.setPen(pen_of(None))
        is_grey_error = self.sheet.theme.is_grey and mark.role is Role.ERROR and not isinstance(mark, marks.Band)
        tint = _GREY_ERROR_TINT if is_grey_error else TINT
        painter.setBrush(brush_of(self.sheet.theme.of(mark.role), tint / 2 if mark.faint else tint))
        painter.setRenderHint(SMOOTH, not (self.sheet.style.live or strokes.is_ragged(np.diff(corners[1]))))
        for row in corners.swapaxes(0, 1) if x.ndim > 1 else [corners]:
            painter.drawPolygon(polygon(*row))
        painter.setRenderHint(SMOOTH)

    def sample(self, f: Function, mark: marks.Graph | marks.Area) -> Sampled:
        key = (f if isinstance(f, Hashable) else object(), mark.domain and tuple(mark.domain), self._tolerance)
        if not (found := self.samples.get(key) or self._earlier.get(key)):
            x, y = sampled(f, self.frame, mark.domain, mark.through)
            found = Sampled(x, y, strokes.outline(x, cut_off(y, self.frame), self.rect, self._tolerance))
        self.samples[key] = found
        return found

    def points(self, mark: marks.Curve | marks.Dots | marks.Handles | marks.Bead) -> tuple[Floats, Floats]:
        return paired(self.frame.x.pixels(mark.x), self.frame.y.pixels(mark.y))

    def dots(self, mark: marks.Curve | marks.Dots, x: Floats, y: Floats, shape: str, radius: float) -> None:
        shown = self.frame.holds(x, y)
        crowding = min(1.0, (self.rect.width() / 14 / max(int(np.count_nonzero(shown)), 1)) ** 0.4)
        radius *= {"thin": 0.7, "normal": 1, "bold": 1.4}[mark.weight] * (1 if shape == "tick" else max(crowding, 0.4))
        marker = Marker(shape, round(radius, 1), self.colour(mark))
        self.markers.append((x[shown], y[shown], marker))
        if isinstance(mark, marks.Dots) and not mark.faint and len(x) <= MOST_HANDLES:
            self.inked.append(Ink.of_markers(*self.markers[-1][:2], radius))
        self.readable.append((marks.Dots(mark.x, mark.y, mark.role, label=mark.label), x, y))
        if self.frame.y.log and not floats(mark.y).all():
            floor = np.full_like(x, self.frame.y.start - 5)
            zero = np.broadcast_to(floats(mark.y).ravel() == 0, x.shape) & self.frame.holds(x, floor)
            self.markers.append((x[zero], floor[zero], Marker("zero", 3.6, marker.colour, self.sheet.theme.paper)))
            if zero.any():
                self.captions.append(Caption("0", x[zero][-1], floor[0], marker.colour, "right"))

    def stamp_markers(self) -> None:
        for x, y, marker in self.markers:
            stamp(self.sheet, x, y, marker)
        if self.graphs and any(len(x) > MOST_HANDLES for x, _, _ in self.markers):  # A crowd must not bury its curve.
            with self.clipped():
                for mark, segments in self.graphs:
                    self.stroke(mark if self.sheet.style.live else replace(mark, weight="thin"), segments)

    def clipped(self) -> AbstractContextManager[QPainter]:
        return self.sheet.saved(self.rect.adjusted(0, -1.5, 1.5, 1.5))


@singledispatch
def paint_mark(mark: Mark, easel: Easel) -> None:
    raise NotImplementedError(f"{type(mark).__name__} has no painter")


@paint_mark.register
def _graph(mark: marks.Graph, easel: Easel) -> None:
    x, y, outline = easel.sample(mark.f, mark)
    reach = MARGIN if easel.sheet.style.live and mark.line == "solid" else 0  # Qt cuts so little more quickly.
    easel.stroke(mark, segments := strokes.joined(*outline, easel.rect.adjusted(0, -reach, 0, reach)))
    easel.graphs.append((mark, segments))
    easel.readable.append((mark, x, y))


@paint_mark.register
def _area(mark: marks.Area, easel: Easel) -> None:
    x, y = easel.sample(mark.f, mark).outline
    if not len(x):
        return
    u, v = easel.sample(mark.g, mark).outline if mark.g else (x[[0, -1]], easel.frame.y.pixels(np.zeros(2)))
    if math.isnan(y @ y + v @ v):
        both = np.union1d(x, u)
        y, v = np.interp(both, x, y), np.interp(both, u, v)
        x = u = np.repeat(both, 2)[1:-1]
        defined = np.repeat(np.isfinite((y + v)[1:] + (y + v)[:-1]), 2)
        y, v = (np.where(defined, np.repeat(side, 2)[1:-1], 0) for side in (y, v))
    easel.fill(mark, np.concatenate([x, u[::-1]]), np.concatenate([y, v[::-1]]))


@paint_mark.register
def _curve(mark: marks.Curve, easel: Easel) -> None:
    x, y = easel.points(mark)
    if mark.markers:
        # On paper each marker has a rim, and large ones would blot out their own line and its neighbours.
        sized, radius = (mark, 3.4) if easel.sheet.style.live else (replace(mark, weight="normal"), 2.6)
        easel.dots(sized, x, y, shape_of(mark.role), radius)
        if easel.frame.y.log:
            y = np.where(floats(mark.y).ravel() == 0, easel.frame.y.start - 5, y)
    else:
        easel.readable.append((mark, x, y))
    easel.curve(mark, x, y)


@paint_mark.register
def _dots(mark: marks.Dots, easel: Easel) -> None:
    easel.dots(mark, *easel.points(mark), mark.shape or shape_of(mark.role), 4.6)


@paint_mark.register
def _segments(mark: marks.Segments, easel: Easel) -> None:
    x, y = easel.frame.x.pixels, easel.frame.y.pixels
    given = (mark.x0, mark.y0, mark.x1, mark.y1)
    if not mark.arrows and all(isinstance(end, float | int) for end in given):
        across, up = easel.frame.x.pixel, easel.frame.y.pixel
        lone = np.array([[across(mark.x0), up(mark.y0), across(mark.x1), up(mark.y1)]])
        easel.stroke(mark, strokes.clipped(lone, easel.rect))
        return
    if not mark.arrows:
        easel.lines(mark, x(mark.x0), y(mark.y0), x(mark.x1), y(mark.y1))
        return
    tails, tips = paired(x(mark.x0) + 1j * y(mark.y0), x(mark.x1) + 1j * y(mark.y1))
    size = 7 + 2.2 * _WIDTHS[mark.weight]
    ends = tips - (tips - tails) * np.fmin(0.8 * size / np.abs(tips - tails), 1)
    for k in (easel.frame.holds(tips.real, tips.imag, 20) & np.isfinite(tails)).nonzero()[0]:
        strokes.arrow_head(easel.sheet, complex(tails[k]), complex(tips[k]), easel.colour(mark), size)
    easel.lines(mark, tails.real, tails.imag, ends.real, ends.imag)


@paint_mark.register
def _polygons(mark: marks.Polygons, easel: Easel) -> None:
    x, y = np.atleast_2d(easel.frame.x.pixels(mark.x), easel.frame.y.pixels(mark.y))
    x, y = (x, y) if x.shape == y.shape else np.broadcast_arrays(x, y)
    if not x.size:
        return
    whole = np.isfinite(x + y).all(axis=1)
    x, y = x[whole], y[whole]
    easel.fill(mark, x, y)
    if mark.outline:
        edge = replace(mark, weight="normal" if mark.weight == "bold" else "thin")
        following = np.arange(1, x.shape[1] + 1) % x.shape[1]
        easel.lines(edge, x, y, x[:, following], y[:, following])


@paint_mark.register
def _bars(mark: marks.Bars, easel: Easel) -> None:
    frame, middle, half = easel.frame, floats(mark.x), floats(mark.width) / 2
    edges = frame.x.pixels(middle - half), frame.x.pixels(middle + half), frame.y.pixels(mark.y), frame.y.pixels(0.0)
    for left, right, top, base in np.clip(np.column_stack(np.broadcast_arrays(*edges)), -9000, 9000).tolist():
        if np.isfinite(left + right + top):
            box = QRectF(left, min(top, base), max(right - left, 1.0), max(abs(base - top), 0.8))
            easel.sheet.painter.fillRect(box, qcolor(easel.colour(mark)))
    x, y = np.broadcast_arrays(frame.x.pixels(middle), edges[2])
    easel.readable.append((marks.Dots(mark.x, mark.y, mark.role), x, y))


@paint_mark.register
def _rule(mark: marks.Rule, easel: Easel) -> None:
    rect, x, y = easel.rect, easel.frame.x.pixels(mark.x), easel.frame.y.pixels(mark.y)
    thin = replace(mark, weight="normal" if mark.weight == "bold" else "thin")
    if len(x):
        easel.lines(thin, x, rect.top(), x, rect.bottom())
    if len(y):
        easel.lines(thin, rect.left(), y, rect.right(), y)
    if mark.text and len(x):
        easel.captions.append(
            Caption(mark.text, x[0], rect.top() + 10, easel.colour(mark), "right", gap=4, slide=(0, 19))
        )
    elif mark.text and len(y):
        easel.captions.append(
            Caption(mark.text, rect.right() - 1, y[0], easel.colour(mark), "above", gap=1, slide=(-45, 0))
        )


@paint_mark.register
def _line(mark: marks.Line, easel: Easel) -> None:
    a, b, c = floats([mark.a, mark.b, mark.c])
    x, y = np.array(easel.frame.x.values), np.array(easel.frame.y.values)
    if abs(b) * (y[1] - y[0]) >= abs(a) * (x[1] - x[0]):
        y = (c - a * x) / b
    else:
        x = (c - b * y) / a
    if np.isfinite(x + y).all():
        easel.curve(mark, easel.frame.x.pixels(x), easel.frame.y.pixels(y))


@paint_mark.register
def _band(mark: marks.Band, easel: Easel) -> None:
    rect = easel.rect
    x = np.clip([-1e9, 1e9] if mark.x is None else easel.frame.x.pixels(mark.x), rect.left(), rect.right())
    y = np.clip([-1e9, 1e9] if mark.y is None else easel.frame.y.pixels(mark.y), rect.top(), rect.bottom())
    if np.isfinite(x + y).all():
        easel.fill(mark, x[[0, 1, 1, 0]], y[[0, 0, 1, 1]])
        if mark.text and np.ptp(y) > 12:
            colour = easel.sheet.theme.muted if mark.role is Role.GUIDE else easel.sheet.theme.of(mark.role)
            easel.captions.append(Caption(mark.text, x.mean(), y.min() + 11, colour, "centre", room=np.ptp(x)))


@paint_mark.register
def _label(mark: marks.Label, easel: Easel) -> None:
    x, y = easel.frame.x.pixel(mark.x), easel.frame.y.pixel(mark.y)
    easel.captions.append(Caption(mark.text, x, y, easel.colour(mark), mark.side))


@paint_mark.register
def _image(mark: marks.Image, easel: Easel) -> None:
    (left, right), (bottom, top) = easel.frame.x.pixels(mark.x), easel.frame.y.pixels(mark.y)
    box = QRectF(left, min(top, bottom), right - left, abs(bottom - top))
    draw_pixels(easel.sheet, colours_of(mark, easel.sheet.theme), box, easel.rect.adjusted(0, 0, 0, 1.5))


@paint_mark.register
def _zoomed(mark: marks.Zoomed, easel: Easel) -> None:
    for part in mark.build(easel.frame.view):
        paint_mark(replace(part, faint=True) if mark.faint else part, easel)


@paint_mark.register
def _handles(mark: marks.Handles | marks.Bead, easel: Easel) -> None:
    easel.handles.append(mark)
