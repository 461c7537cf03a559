"""Lines in pixel space.

Qt drops a path with a huge coordinate without a word, and strokes a wide one slowly. So a curve is thinned, cut at
the edge of the view, and on screen drawn as separate segments with square caps.
"""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPen

from explorer.numerics.arrays import Floats
from explorer.views.paint.buffers import AT_ONCE, polygon, shared_rows
from explorer.views.paint.sheet import Sheet, brush_of, pen_of
from explorer.views.style.theme import qcolor

TOLERANCE = 0.2
DASHES = {"dashed": (8.0, 5.0), "dotted": (2.2, 3.4), "long": (11.0, 3.0), "short": (4.5, 3.0)}
_MOST_DASHES = 20_000
_FEW_POINTS = 64  # Drawing them costs less than thinning them.
_FEW_SEGMENTS = 12  # Quicker to check without NumPy.
_LONG = 30
_MOST_TRAVEL = 20_000
_TWO_KEPT = np.ones(2, dtype=bool)
_line_ends, _first_line = shared_rows(QLineF, 4)


def polyline(x: Floats, y: Floats, rect: QRectF, tolerance: float = TOLERANCE) -> Floats:
    """The visible segments of a curve, one row (x0, y0, x1, y1) each."""
    return joined(*outline(x, y, rect, tolerance), rect)


def outline(x: Floats, y: Floats, rect: QRectF, tolerance: float = TOLERANCE) -> tuple[Floats, Floats]:
    """As few of a curve's points as draw the same picture."""
    if len(x) > 8 * rect.width():
        x, y = _envelope(x, y, rect, tolerance)
    return thinned(x, y, tolerance)


def joined(x: Floats, y: Floats, rect: QRectF) -> Floats:
    return clipped(np.array([x[:-1], y[:-1], x[1:], y[1:]]).T, rect)


def _envelope(x: Floats, y: Floats, rect: QRectF, tolerance: float) -> tuple[Floats, Floats]:
    """Of each run of points in one narrow column, only the first, the lowest, the highest and the last."""
    column = np.floor(np.clip(x, rect.left() - 9, rect.right() + 9) / (5 * tolerance))
    column[np.isnan(y)] = np.nan
    starts = np.flatnonzero(np.concatenate([[True], column[1:] != column[:-1]]))
    if 4 * len(starts) > len(x):
        return x, y
    ends = np.append(starts[1:], len(x)) - 1
    middle = (x[starts] + x[ends]) / 2
    outside = (x[starts] < rect.left() - 8) | (x[starts] > rect.right() + 8)
    low = np.where(outside, y[starts], np.minimum.reduceat(y, starts))
    high = np.where(outside, y[ends], np.maximum.reduceat(y, starts))
    rising = y[ends] >= y[starts]
    heights = [y[starts], np.where(rising, low, high), np.where(rising, high, low), y[ends]]
    return np.array([x[starts], middle, middle, x[ends]]).T.ravel(), np.array(heights).T.ravel()


def thinned(x: Floats, y: Floats, tolerance: float = TOLERANCE) -> tuple[Floats, Floats]:
    """Without the points that lie within the tolerance of their chord."""
    if len(x) < _FEW_POINTS:
        return x, y
    z = np.empty(len(x), complex)
    z.real, z.imag = x, y
    step = z[1:] - z[:-1]
    bend = step[1:] * step[:-1].conj()
    turn, length = np.abs(np.arctan2(bend.imag, bend.real)), np.abs(step[1:])
    # An arc of length L that turns by θ strays Lθ/8 from its chord, so this counts the chords that are needed.
    need = np.fmin(np.sqrt(turn * length / (5 * tolerance)) + turn, 1.0)
    count = np.floor(need.cumsum())
    keep = np.concatenate([_TWO_KEPT, count[1:] != count[:-1], _TWO_KEPT[1:]])
    places = keep.nonzero()[0]
    kept, counts = z[places], places[1:] - places[:-1]
    chords = kept[1:] - kept[:-1]
    aside = (z[:-1] - kept[:-1].repeat(counts)) * chords.conj().repeat(counts)
    keep[:-1] |= np.abs(aside.imag) > (tolerance * np.abs(chords)).repeat(counts)
    return x[keep], y[keep]


def clipped(segments: Floats, rect: QRectF) -> Floats:
    """The parts of the segments inside the rectangle or just beyond it."""
    left, top, right, bottom = rect.left() - 6, rect.top() - 6, rect.right() + 6, rect.bottom() + 6
    if len(segments) <= _FEW_SEGMENTS and all(
        left <= x0 <= right and left <= x1 <= right and top <= y0 <= bottom and top <= y1 <= bottom
        for x0, y0, x1, y1 in segments.tolist()
    ):
        return segments
    for along, low, high in ((0, left, right), (1, top, bottom)):
        ends = segments[:, along::2]
        if np.count_nonzero((ends >= low) & (ends <= high)) == ends.size:
            continue
        a, b = ends.T
        segments = segments[(np.maximum(a, b) >= low) & (np.minimum(a, b) <= high)]
        ends, others = segments[:, along::2], segments[:, 1 - along :: 2]
        # Measured from the nearer end, where a double still resolves pixels.
        is_first = np.abs(ends[:, :1]) <= np.abs(ends[:, 1:])
        anchor, height = (np.where(is_first, pair[:, :1], pair[:, 1:]) for pair in (ends, others))
        slope = (others[:, 1:] - others[:, :1]) / (ends[:, 1:] - ends[:, :1])
        cut = np.minimum(np.maximum(ends, low), high)
        others[:] = np.where(cut == ends, others, height + (cut - anchor) * slope)
        ends[:] = cut
    return segments


def is_ragged(rises: Floats) -> bool:
    """Whether a line, or any of a row of them, goes up and down as noise does. Qt takes seconds to smooth it whole."""
    return bool(np.abs(rises).sum(axis=-1).max(initial=0) > _MOST_TRAVEL)


def stroke(sheet: Sheet, segments: Floats, colour: str, width: float, line: str = "solid") -> None:
    if not len(segments):
        return
    if not sheet.style.live and (sheet.style.vector or _is_quick_as_a_path(segments)):
        _stroke_path(sheet, segments, QPen(qcolor(colour), width), line)
        return
    if line == "solid":
        sheet.painter.setPen(pen_of(colour, width))
    elif _are_few_and_long(segments):  # Qt dashes these more quickly, but starts its pattern anew in each.
        sheet.painter.setPen(_dashing_pen(colour, width, line))
    else:
        segments = _dashed(segments, *DASHES[line])
        sheet.painter.setPen(pen_of(colour, width, True))
    for start in range(0, len(segments), AT_ONCE):
        part = segments[start : start + AT_ONCE]
        _line_ends[: len(part)] = part
        sheet.painter.drawLines(_first_line, len(part))


def _is_quick_as_a_path(segments: Floats) -> bool:
    return len(segments) < 1500 and not is_ragged(segments[:, 3] - segments[:, 1])


def _are_few_and_long(segments: Floats) -> bool:
    return len(segments) == 1 or (
        len(segments) <= _FEW_SEGMENTS
        and all(math.hypot(x1 - x0, y1 - y0) > _LONG for x0, y0, x1, y1 in segments.tolist())
    )


@lru_cache(maxsize=64)
def _dashing_pen(colour: str, width: float, line: str) -> QPen:
    pen = QPen(pen_of(colour, width, True))
    pen.setDashPattern([length / width for length in DASHES[line]])
    return pen


def _stroke_path(sheet: Sheet, segments: Floats, pen: QPen, line: str) -> None:
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap if line == "solid" else Qt.PenCapStyle.FlatCap)
    if line != "solid":
        pen.setDashPattern([length / pen.widthF() for length in DASHES[line]])
    sheet.painter.setPen(pen)
    sheet.painter.setBrush(Qt.BrushStyle.NoBrush)
    gaps = np.flatnonzero(np.abs(segments[1:, :2] - segments[:-1, 2:]).max(axis=1) > 1e-6) + 1
    for run in np.split(segments, gaps):
        sheet.painter.drawPolyline(polygon(*np.vstack([run[:1, :2], run[:, 2:]]).T))


def _dashed(segments: Floats, dash: float, gap: float) -> Floats:
    start, end = segments[:, 0] + 1j * segments[:, 1], segments[:, 2] + 1j * segments[:, 3]
    reached = np.concatenate([[0], np.cumsum(np.abs(end - start))])
    if reached[-1] > _MOST_DASHES * (dash + gap):
        return segments
    # Cut at the ends of segments and of dashes alike, and keep the pieces that lie in a dash.
    starts = np.arange(0, reached[-1], dash + gap)
    cuts = np.sort(np.concatenate([reached, starts, np.minimum(starts + dash, reached[-1])]))
    middle = (cuts[:-1] + cuts[1:]) / 2
    inked = (middle % (dash + gap) < dash) & (cuts[1:] > cuts[:-1])
    k = np.minimum(reached.searchsorted(middle[inked], side="right"), len(segments)) - 1
    direction = (end[k] - start[k]) / (reached[k + 1] - reached[k])
    a, b = (start[k] + direction * (places[inked] - reached[k]) for places in (cuts[:-1], cuts[1:]))
    return np.array([a.real, a.imag, b.real, b.imag]).T


def arrow_head(sheet: Sheet, tail: complex, tip: complex, colour: str, size: float) -> None:
    if tip == tail:
        return
    back = (tail - tip) / abs(tail - tip) * min(size, abs(tail - tip))
    corners = (tip, tip + back * (1 + 0.38j), tip + back * (1 - 0.38j))
    sheet.painter.setPen(pen_of(None))
    sheet.painter.setBrush(brush_of(colour))
    sheet.painter.drawPolygon([QPointF(corner.real, corner.imag) for corner in corners])
