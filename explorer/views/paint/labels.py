"""Text inside a plot, placed so that none covers another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF

from explorer.numerics.arrays import Floats
from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import Text, fitted

_SIDES = {"above": (0, -1), "below": (0, 1), "left": (-1, 0), "right": (1, 0), "centre": (0, 0)}
_MOST, _MOST_CAREFUL = 80, 16


@dataclass(frozen=True)
class Caption:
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
    reach = rect.adjusted(-2, -2, 2, 2)
    captions = [caption for caption in captions if reach.contains(caption.x, caption.y)][:_MOST]
    segments = np.concatenate(inked) if inked and 0 < len(captions) <= _MOST_CAREFUL else np.empty((0, 4))
    middles, halves = (segments[:, 2:] + segments[:, :2]).T / 2, (segments[:, 2:] - segments[:, :2]).T / 2
    for caption in captions:
        text = fitted(caption.text, rect.width() - 8, SMALL + 1 if caption.text.startswith("$") else SMALL)
        free = [box for box in _places(caption, text, rect) if not any(map(box.intersects, taken))]
        if text.width + 4 > caption.room or not free:
            continue
        box = next((box for box in free if not _is_crossed(box, middles, halves)), free[0])
        taken.append(box)
        if caption.side != "centre":
            sheet.box(box.adjusted(0, 2, 0, -1), sheet.theme.paper, radius=3, alpha=0.72)
        sheet.write(text, box.left() + 2, box.top() + text.ascent - 0.36 * text.size, caption.colour)


def _is_crossed(box: QRectF, middles: Floats, halves: Floats) -> bool:
    """A segment misses a box exactly when x, y or its own normal separates the two."""
    dx, dy = middles[0] - box.center().x(), middles[1] - box.center().y()
    (u, v), w, h = np.abs(halves), box.width() / 2 - 2, box.height() / 2 - 3
    return bool(
        ((np.abs(dx) < w + u) & (np.abs(dy) < h + v) & (np.abs(dx * halves[1] - dy * halves[0]) < w * v + h * u)).any()
    )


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
