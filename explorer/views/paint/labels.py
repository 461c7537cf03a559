"""Text inside a plot, placed so that none covers another."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from explorer.numerics.arrays import Floats
from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import Text, fitted

_SIDES = {"above": (0, -1), "below": (0, 1), "left": (-1, 0), "right": (1, 0), "centre": (0, 0)}
_MOST, _MOST_CAREFUL = 80, 16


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


def write_captions(
    sheet: Sheet, captions: Sequence[Caption], rect: QRectF, taken: list[QRectF], inked: list[Floats]
) -> None:
    """Each goes to the first free place that no curve crosses, or failing that to the first free one."""
    if not captions:
        return
    reach, width = rect.adjusted(-2, -2, 2, 2), rect.width() - 8
    captions = [caption for caption in captions if reach.contains(caption.x, caption.y)][:_MOST]
    ink = _Ink(inked) if inked and 0 < len(captions) <= _MOST_CAREFUL else None
    for caption in captions:
        text = fitted(caption.text, width, SMALL + 1 if caption.text.startswith("$") else SMALL)
        box = _best(_places(caption, text, rect), taken, ink) if text.width + 4 <= caption.room else None
        if box is None:
            continue
        taken.append(box)
        if caption.side != "centre":
            sheet.box(box.adjusted(0, 2, 0, -1), sheet.theme.paper, radius=3, alpha=0.72)
        sheet.write(text, box.left() + 2, box.top() + text.ascent - 0.36 * text.size, caption.colour)


class _Ink:
    """The segments that labels keep clear of."""

    def __init__(self, inked: list[Floats]) -> None:
        self._ends = np.concatenate(inked).T
        self._low, self._high = np.minimum(self._ends[:2], self._ends[2:]), np.maximum(self._ends[:2], self._ends[2:])

    def crosses(self, box: QRectF) -> bool:
        """A segment misses a box exactly when x, y or its own normal separates the two."""
        left, top, width, height = box.getRect()  # type: ignore[misc]
        x, y, w, h, low, high = left + width / 2, top + height / 2, width / 2 - 2, height / 2 - 3, self._low, self._high
        near = (low[0] < x + w) & (high[0] > x - w) & (low[1] < y + h) & (high[1] > y - h)
        return any(
            abs((x0 - x) * (y1 - y0) - (y0 - y) * (x1 - x0)) < w * abs(y1 - y0) + h * abs(x1 - x0)
            for x0, y0, x1, y1 in self._ends.T[near].tolist()
        )


def _best(places: Iterator[QRectF], taken: list[QRectF], ink: _Ink | None) -> QRectF | None:
    first = None
    for box in places:
        if not any(map(box.intersects, taken)):
            if ink is None or not ink.crosses(box):
                return box
            first = box if first is None else first
    return first


def _places(caption: Caption, text: Text, rect: QRectF) -> Iterator[QRectF]:
    width, height = text.width + 4, text.ascent + text.descent + 1
    dx, dy = _SIDES[caption.side]
    sides = dict.fromkeys([(dx, dy), (-dx, -dy)] + ([] if caption.slide else [(dy, -dx), (-dy, dx)]))
    across, down = caption.slide or (0, 0)
    for k in range(5 if caption.slide else 1):
        for dx, dy in sides:
            left = caption.x + dx * (caption.gap + width / 2) - width / 2 + k * across
            top = caption.y + dy * (caption.gap + height / 2) - height / 2 + k * down
            # Pushed inside along the edge, but not across the point that it names.
            inside_left = min(max(left, rect.left() + 2), rect.right() - width)
            inside_top = min(max(top, rect.top() - 4), rect.bottom() - height)
            if abs((inside_left - left) * dx) + abs((inside_top - top) * dy) <= 4:
                yield QRectF(inside_left, inside_top, width, height)
