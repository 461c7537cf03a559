"""Text inside a plot, placed so that none covers another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import Text, fitted

_SIDES = {"above": (0, -1), "below": (0, 1), "left": (-1, 0), "right": (1, 0), "centre": (0, 0)}
_MOST = 80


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
    slides: bool = False
    """It may move down its upright line to find a place."""


def write_captions(sheet: Sheet, captions: Sequence[Caption], rect: QRectF, taken: list[QRectF]) -> None:
    reach = rect.adjusted(-2, -2, 2, 2)
    for caption in [caption for caption in captions if reach.contains(caption.x, caption.y)][:_MOST]:
        text = fitted(caption.text, rect.width() - 8, SMALL + 1 if caption.text.startswith("$") else SMALL)
        if text.width + 4 > caption.room:
            continue
        for box in _places(caption, text, rect):
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                if caption.side != "centre":
                    sheet.box(box.adjusted(0, 2, 0, -1), sheet.theme.paper, radius=3, alpha=0.72)
                sheet.write(text, box.left() + 2, box.top() + text.ascent - 0.36 * text.size, caption.colour)
                break


def _places(caption: Caption, text: Text, rect: QRectF) -> Iterator[QRectF]:
    width, height = text.width + 4, text.ascent + text.descent + 1
    dx, dy = _SIDES[caption.side]
    sides = [(dx, dy), (-dx, -dy)] + ([] if caption.slides else [(dy, -dx), (-dy, dx)])
    for drop in range(4 if caption.slides else 1):
        for dx, dy in sides:
            left = caption.x + dx * (caption.gap + width / 2) - width / 2
            top = caption.y + dy * (caption.gap + height / 2) - height / 2 + drop * (height + 1)
            # Pushed inside along the edge, but not across the point that it names.
            inside_left = min(max(left, rect.left() + 2), rect.right() - width)
            inside_top = min(max(top, rect.top() - 4), rect.bottom() - height)
            if abs((inside_left - left) * dx) + abs((inside_top - top) * dy) <= 4:
                yield QRectF(inside_left, inside_top, width, height)
