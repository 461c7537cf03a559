"""Markers and handles. On screen each is drawn once and then stamped."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPen, QPixmap

from explorer.model.marks import Role
from explorer.numerics.arrays import Floats
from explorer.views.paint.buffers import AT_ONCE, polygon, shared_rows
from explorer.views.paint.sheet import SMOOTH, Sheet
from explorer.views.style.theme import qcolor

HANDLE_RADIUS = 6.3
_SHAPES = {
    Role.RIVAL: "square",
    Role.THIRD: "triangle",
    Role.FOURTH: "diamond",
    Role.FIFTH: "star",
    Role.SIXTH: "cross",
}
_CORNERS = {
    "square": 1.25 * np.exp(0.5j * np.pi * (np.arange(4) + 0.5)),
    "diamond": 1.35 * np.exp(0.5j * np.pi * np.arange(4)),
    "triangle": -1.45j * np.exp(2j * np.pi * np.arange(3) / 3),
    "zero": 1.45j * np.exp(2j * np.pi * np.arange(3) / 3),
    "star": -1j * np.resize([1.7, 0.75], 10) * np.exp(0.2j * np.pi * np.arange(10)),
}
_FEW, _RIMMED, _CROWD = 20, 250, 1500
_stamps, _first_stamp = shared_rows(QPainter.PixmapFragment, 10)


class Marker(NamedTuple):
    shape: str
    radius: float
    colour: str
    hollow: str | None = None
    """The colour inside, if that is another."""


def shape_of(role: Role) -> str:
    return _SHAPES.get(role, "circle")


def stamp(sheet: Sheet, x: Floats, y: Floats, marker: Marker) -> None:
    if len(x) > _CROWD:
        x, y = _apart(x, y, 1.0 if len(x) < 20_000 else 2.0)
    if not sheet.style.live:
        if len(x) <= _RIMMED and marker.shape not in ("cross", "tick") and not marker.hollow:
            # In grey, only a rim of paper sets a point off from the curve through it.
            rim = Marker(marker.shape, marker.radius + 0.9, sheet.theme.paper)
            _draw(sheet.painter, zip(x.tolist(), y.tolist(), strict=True), rim)
        _draw(sheet.painter, zip(x.tolist(), y.tolist(), strict=True), marker)
    elif len(x):
        picture, (across, down) = _picture(marker, sheet.resolution), sheet.origin
        side, scale = picture.width(), sheet.resolution
        if len(x) <= _FEW:
            left, top, places = across - side // 2, down - side // 2, zip(x.tolist(), y.tolist(), strict=True)
            sheet.copy(picture, [(math.floor(u * scale + left), math.floor(v * scale + top)) for u, v in places])
        else:
            with sheet.device_space() as painter:
                painter.setRenderHint(SMOOTH, False)
                x, y = np.floor(x * scale + across) + 0.5, np.floor(y * scale + down) + 0.5
                for start in range(0, len(x), AT_ONCE):
                    part = _stamps[: min(len(x) - start, AT_ONCE)]
                    part[:, 0], part[:, 1] = x[start : start + AT_ONCE], y[start : start + AT_ONCE]
                    part[:, 2:] = (0, 0, side, side, 1, 1, 0, 1)
                    painter.drawPixmapFragments(_first_stamp, len(part), picture)


def _apart(x: Floats, y: Floats, grain: float) -> tuple[Floats, Floats]:
    """One of the points in each square of this side. They must lie within the page."""
    column, row = ((side - side.min()) / grain for side in (x, y))
    cells = row.astype(np.intp) * (int(column.max()) + 1) + column.astype(np.intp)
    owner = np.full(cells.max() + 1, -1)
    owner[cells] = np.arange(len(x))
    kept = owner[owner >= 0]
    return x[kept], y[kept]


@lru_cache(maxsize=128)
def _picture(marker: Marker, resolution: float) -> QPixmap:
    side = 2 * math.ceil((2 * marker.radius + 2) * resolution) + 1
    picture = QPixmap(side, side)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / 2, side / 2)
        painter.scale(resolution, resolution)
        _draw(painter, [(0, 0)], marker)
    return picture


def _draw(painter: QPainter, centres: Iterable[tuple[float, float]], marker: Marker) -> None:
    r = marker.radius
    is_lines = marker.shape in ("cross", "tick")
    width = 1.5 if marker.shape == "tick" else min(2.3, 0.5 * r)
    painter.setPen(QPen(qcolor(marker.colour), width) if marker.hollow or is_lines else Qt.PenStyle.NoPen)
    painter.setBrush(qcolor(marker.hollow or marker.colour))
    for x, y in centres:
        if is_lines:
            for dx, dy in [(0, 2 * r)] if marker.shape == "tick" else [(r, r), (r, -r)]:
                painter.drawLine(QPointF(x - dx, y - dy), QPointF(x + dx, y + dy))
        elif marker.shape in _CORNERS:
            corners = complex(x, y) + r * _CORNERS[marker.shape]
            painter.drawPolygon(polygon(corners.real, corners.imag))
        else:
            painter.drawEllipse(QPointF(x, y), r, r)
