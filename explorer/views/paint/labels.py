"""Text inside a plot, placed so that none covers another."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from explorer.numerics.arrays import Floats
from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import Text, fitted

_SIDES = {"above": (0, -1), "below": (0, 1), "left": (-1, 0), "right": (1, 0), "centre": (0, 0)}
_MOST, _MOST_CAREFUL = 80, 16
_NEAR = 20
_DIAGONALS = np.array([[-1, -1, 1, 1], [-1, 1, 1, -1]])
_FEW_SEGMENTS, _MOST_REMEMBERED = 8, 100


class Caption(NamedTuple):
    text: str
    x: float
    y: float
    colour: str
    side: str
    gap: float = 8
    room: float = 1e9
    """It is left out if wider than this."""
    slide: tuple[float, float] | None = None
    """The step by which it may move along its line to find a place."""


Placed = dict[Hashable, tuple[Caption, QRectF]]


class Ink:
    """The segments of a curve, which labels keep clear of."""

    def __init__(self, segments: Floats) -> None:
        self._segments = segments
        self._known: dict[tuple[float, ...], bool] = {}

    @staticmethod
    def of_markers(x: Floats, y: Floats, radius: float) -> "Ink":
        """Each counts as its two diagonals."""
        return Ink((np.array([x, y, x, y]).T[:, None] + (radius + 1) * _DIAGONALS).reshape(-1, 4))

    def crosses(self, box: QRectF) -> bool:
        """A curve that stays still in a drag is asked about the same boxes in each frame."""
        if (place := (box.x(), box.y(), box.width(), box.height())) not in self._known:
            self._known = self._known if len(self._known) < _MOST_REMEMBERED else {}
            self._known[place] = self._meets(*place)
        return self._known[place]

    @cached_property
    def _extents(self) -> tuple[Floats, Floats]:
        starts, ends = self._segments.T[:2], self._segments.T[2:]
        return np.minimum(starts, ends), np.maximum(starts, ends)

    def _meets(self, left: float, top: float, width: float, height: float) -> bool:
        """A segment misses a box exactly when x, y or its own normal separates the two."""
        x, y, w, h, near = left + width / 2, top + height / 2, width / 2 - 2, height / 2 - 3, self._segments
        if len(near) > _FEW_SEGMENTS:
            low, high = self._extents
            near = near[(low[0] < x + w) & (high[0] > x - w) & (low[1] < y + h) & (high[1] > y - h)]
        return any(
            abs(x0 + x1 - 2 * x) < 2 * w + abs(x1 - x0)
            and abs(y0 + y1 - 2 * y) < 2 * h + abs(y1 - y0)
            and abs((x0 - x) * (y1 - y0) - (y0 - y) * (x1 - x0)) < w * abs(y1 - y0) + h * abs(x1 - x0)
            for x0, y0, x1, y1 in near.tolist()
        )


def write_captions(
    sheet: Sheet,
    captions: Sequence[Caption],
    rect: QRectF,
    taken: list[QRectF],
    inks: list[Ink],
    placed: Placed,
) -> Placed:
    """Each keeps the side where it was `placed`, or takes the free one that the fewest curves and dots touch."""
    boxes: Placed = {}
    if not captions:
        return boxes
    reach, width = rect.adjusted(-2, -2, 2, 2), rect.width() - 8
    captions = [caption for caption in captions if reach.contains(caption.x, caption.y)][:_MOST]
    inks = inks if len(captions) <= _MOST_CAREFUL else []
    for caption in captions:
        text = fitted(caption.text, width, SMALL + 1 if caption.text.startswith("$") else SMALL)
        if text.width + 4 > caption.room:
            continue
        key = (caption.text, caption.colour, caption.side, len(boxes))
        box = _carried(chosen, caption, reach) if (chosen := placed.get(key)) else None
        if box is None or chosen is None or any(map(box.intersects, taken)):
            if (box := _best(_places(caption, text, rect), taken, inks)) is None:
                continue
            chosen = caption, box
        taken.append(box)
        boxes[key] = chosen
        if caption.side != "centre":
            sheet.tile(box.adjusted(0, 2, 0, -1), sheet.theme.paper, radius=3, alpha=0.72)
        sheet.write(text, box.left() + 2, box.top() + text.ascent - 0.36 * text.size, caption.colour)
    return boxes


def _carried(chosen: tuple[Caption, QRectF], caption: Caption, reach: QRectF) -> QRectF | None:
    """The box moves with its point, as long as that stays near where the side was chosen."""
    dx, dy = caption.x - chosen[0].x, caption.y - chosen[0].y
    if not (dx or dy):
        return chosen[1]
    box = chosen[1].translated(dx, dy)
    return box if abs(dx) + abs(dy) < _NEAR and reach.contains(box) else None


def _best(places: Iterator[QRectF], taken: list[QRectF], inks: list[Ink]) -> QRectF | None:
    best, fewest = None, len(inks) + 1
    for box in places:
        if not any(map(box.intersects, taken)) and (crossed := sum(ink.crosses(box) for ink in inks)) < fewest:
            if not crossed:
                return box
            best, fewest = box, crossed
    return best


def _places(caption: Caption, text: Text, rect: QRectF) -> Iterator[QRectF]:
    width, height = text.width + 4, text.ascent + text.descent + 1
    (across, down), gap = caption.slide or (0, 0), caption.gap
    left_end, top_end, right_end, bottom_end = rect.left(), rect.top(), rect.right(), rect.bottom()
    for k in range(5 if caption.slide else 1):
        for dx, dy in _sides(caption.side, bool(caption.slide)):
            left = caption.x + dx * (gap + width / 2) - width / 2 + k * across
            top = caption.y + dy * (gap + height / 2) - height / 2 + k * down
            # Pushed inside along the edge, but not across the point that it names.
            inside_left = min(max(left, left_end + 2), right_end - width)
            inside_top = min(max(top, top_end - 4), bottom_end - height)
            if abs((inside_left - left) * dx) + abs((inside_top - top) * dy) <= 4:
                yield QRectF(inside_left, inside_top, width, height)


@cache
def _sides(wanted: str, slides: bool) -> tuple[tuple[int, int], ...]:
    dx, dy = _SIDES[wanted]
    return tuple(dict.fromkeys([(dx, dy), (-dx, -dy)] + ([] if slides else [(dy, -dx), (-dy, dx)])))
