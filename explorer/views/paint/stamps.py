"""Pens, brushes and small pictures that are made once and used in many frames."""

import math
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen, QPixmap

from explorer.views.paint.typeset import Typeset
from explorer.views.style.theme import qcolor

SMOOTH = QPainter.RenderHint.Antialiasing


@lru_cache(maxsize=256)
def pen_of(colour: str | None, width: float = 1.0, flat: bool = False) -> QPen:
    """Shared, so not to be changed. None draws nothing."""
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    if flat:
        return QPen(qcolor(colour), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.MiterJoin)
    return QPen(qcolor(colour), width)


@lru_cache(maxsize=256)
def brush_of(colour: str | None, alpha: float = 1.0) -> QBrush:
    return QBrush(qcolor(colour, alpha)) if colour else QBrush()


def draw_box(
    painter: QPainter, rect: QRectF, fill: str | None, border: str | None, radius: float, alpha: float
) -> None:
    painter.setPen(pen_of(border, 1.3))
    painter.setBrush(brush_of(fill, alpha))
    painter.drawRoundedRect(rect, radius, radius)


@lru_cache(maxsize=64)
def box_stamp(
    width: int, height: int, scale: float, fill: str | None, border: str | None, radius: float, alpha: float
) -> tuple[QPixmap, int]:
    """A box of so many pixels, and the width of the rim that holds its border."""
    rim = math.ceil(scale) + 1
    picture, inset = QPixmap(width + 2 * rim, height + 2 * rim), 0.5 if border else 0
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(SMOOTH)
        painter.translate(rim + inset, rim + inset)
        painter.scale(scale, scale)
        size = QRectF(0, 0, (width - 2 * inset) / scale, (height - 2 * inset) / scale)
        draw_box(painter, size, fill, border, radius, alpha)
    return picture, rim


@lru_cache(maxsize=128)
def formula_stamp(formula: Typeset, size: float, across: float, down: float, ink: str, lit: str) -> QPixmap:
    """Within a rim of one pixel, and shifted by a part of another."""
    picture = QPixmap(math.ceil(formula.width * size) + 3, math.ceil(formula.height * size) + 3)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(SMOOTH)
        formula.draw(painter, 1 + across, 1 + down + formula.ascent * size, size, ink, lit)
    return picture
