"""Arrays painted pixel by pixel: photographs, strips and heat maps."""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.marks import Image
from explorer.numerics.arrays import Array, Floats
from explorer.views.paint.sheet import Sheet
from explorer.views.style.theme import Theme

_COARSEST_IN_FILES = 600


def rgb(colour: str) -> Floats:
    return np.array(list(bytes.fromhex(colour[1:])), dtype=float)


def faded(colours: Floats, strength: Floats, theme: Theme) -> Array:
    share = np.fmin(np.fmax(strength, 0), 1)
    made = np.empty((*np.broadcast_shapes(colours.shape[:-1], share.shape), 3), np.uint8)
    for k, paper in enumerate(rgb(theme.paper)):  # NumPy is slow along an axis of three.
        made[..., k] = paper + (colours[..., k] - paper) * share
    return made


def colours_of(image: Image, theme: Theme) -> Array:
    pixels = np.atleast_2d(image.pixels)
    if image.roles:
        colours = np.array([rgb(theme.of(role)) for role in image.roles]).take(pixels, axis=0)
        return faded(colours, np.ones(pixels.shape) if image.strength is None else image.strength, theme)
    return pixels if pixels.dtype == np.uint8 else (255 * np.clip(np.nan_to_num(pixels), 0, 1) + 0.5).astype(np.uint8)


def draw_pixels(sheet: Sheet, pixels: Array, box: QRectF, clip: QRectF) -> None:
    """Stretch greys or colours over the box. Only the part inside `clip` is handed to Qt."""
    seen = box.intersected(clip)
    if not pixels.size or not seen.isValid():
        return
    dx, dy = box.width() / pixels.shape[1], box.height() / pixels.shape[0]
    left, top = max(int((seen.left() - box.left()) / dx), 0), max(int((seen.top() - box.top()) / dy), 0)
    part = pixels[top : math.ceil((seen.bottom() - box.top()) / dy), left : math.ceil((seen.right() - box.left()) / dx)]
    if not part.size:
        return
    target = QRectF(box.left() + left * dx, box.top() + top * dy, part.shape[1] * dx, part.shape[0] * dy)
    if sheet.style.vector:  # Viewers blur a small picture when they enlarge it.
        for axis in (0, 1):
            part = part.repeat(max(_COARSEST_IN_FILES // part.shape[axis], 1), axis)
    part = np.ascontiguousarray(part)
    kind = QImage.Format.Format_RGB888 if part.ndim == 3 else QImage.Format.Format_Grayscale8
    image = QImage(part.data, part.shape[1], part.shape[0], part.strides[0], kind).convertToFormat(
        QImage.Format.Format_RGB32
    )
    with sheet.saved(clip) as painter:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, max(dx, dy) * sheet.resolution < 2)
        painter.drawImage(target if max(dx, dy) < 5000 else seen, image)
