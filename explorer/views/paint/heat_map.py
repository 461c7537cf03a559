"""A matrix too large for its numbers: blue for positive, orange for negative, deeper for larger."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF

from explorer.model.marks import Role
from explorer.model.panels import Patch
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.views.paint.cells import cell_of
from explorer.views.paint.images import draw_pixels, faded, rgb
from explorer.views.paint.sheet import Sheet

_DECADES = 6
_SHADES = 64


def paint_heat_map(sheet: Sheet, entries: Array, patches: Sequence[Patch], box: QRectF) -> None:
    if not entries.size:
        return
    theme, values = sheet.theme, _numbers(entries)
    frames = []
    for patch in patches:
        mask = np.zeros(values.shape, dtype=bool)
        mask[patch.where] = True
        if patch.style == "blank":
            values[mask] = 0
        elif patch.style != "ink" and mask.any():
            frames.append((patch.role, np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))))
    with np.errstate(all="ignore"):
        values = _pooled(np.nan_to_num(values), box, sheet.resolution)
        sizes = np.abs(values, dtype=np.float64)
        depth = np.clip(1 + np.log10(sizes / sizes.max()) / _DECADES, 0, 1)
        # Whatever is not zero stays visible, so that the pattern shows.
        shade = np.where(sizes > 0, 1 + np.nan_to_num(depth) * (_SHADES - 2), 0).astype(np.intp)
    strength = np.concatenate([[0], np.linspace(0.14, 1, _SHADES - 1)])
    palette = np.vstack([faded(rgb(theme.of(role)), strength, theme) for role in (Role.APPROXIMATION, Role.ERROR)])
    draw_pixels(sheet, palette.take(shade + _SHADES * (values < 0), axis=0), box, box)
    dy, dx = box.height() / entries.shape[0], box.width() / entries.shape[1]
    for role, rows, columns in frames:
        sheet.pen(theme.ink if role is Role.APPROXIMATION else theme.of(role), 1.2)
        left, top = box.left() + columns[0] * dx, box.top() + rows[0] * dy
        sheet.painter.drawRect(QRectF(left, top, (np.ptp(columns) + 1) * dx, (np.ptp(rows) + 1) * dy))


def _numbers(entries: Array) -> Floats:
    if entries.dtype.kind in "OU":
        values = (cell_of(entry).value for entry in entries.flat)
        numbers = [0 if value is None or isinstance(value, str) else value for value in values]
        entries = np.array(numbers, dtype=object).reshape(entries.shape)
    return to_floats(entries)


def _pooled(values: Floats, box: QRectF, resolution: float) -> Floats:
    """With more entries than pixels, each pixel shows its largest, so that a thin band is not lost."""
    for axis, length in enumerate((box.height(), box.width())):
        if (group := math.ceil(values.shape[axis] / max(length * resolution, 1))) > 1:
            starts = np.arange(0, values.shape[axis], group)
            high, low = np.maximum.reduceat(values, starts, axis), np.minimum.reduceat(values, starts, axis)
            values = np.where(high >= -low, high, low)
    return values
