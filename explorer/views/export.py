"""Figures: the painters of the window, on a page of another size."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.files.atomic import write_atomically
from explorer.model.figure import FigureOptions
from explorer.model.result import whole_scene
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.application import application
from explorer.views.paint import page
from explorer.views.paint.sheet import Sheet, Style, Viewing, paint_panel
from explorer.views.theme import THEMES, qcolor

_UNITS_PER_INCH = 110
"""This makes the smallest text 8.5 points."""
_LEAST_SCENE, _LEAST_PANEL = (620, 440), (300, 200)
_METRES_PER_INCH = 0.0254


def save_figure(snapshot: Snapshot, path: Path, options: FigureOptions | None = None) -> Path:
    if path.suffix.lower() != ".png":
        raise InputError(f"A figure is saved as PNG; end the name {path.name} in .png.")
    application()
    write_atomically(path, png_bytes(figure_image(snapshot, whole_scene(snapshot.lesson), options or FigureOptions())))
    return path


def figure_image(snapshot: Snapshot, scene: Scene, options: FigureOptions) -> QImage:
    image = QImage(*options.pixels, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        paint_figure(painter, image.width(), snapshot, scene, options)
    image.setDotsPerMeterX(round(options.dpi / _METRES_PER_INCH))
    image.setDotsPerMeterY(round(options.dpi / _METRES_PER_INCH))
    return image


def paint_figure(
    painter: QPainter, width: float, snapshot: Snapshot, scene: Scene, options: FigureOptions, vector: bool = False
) -> None:
    """`width` is the figure's, in the units of the painter's device."""
    panels = scene.panels
    if options.panel is not None and not 1 <= options.panel <= len(panels):
        raise InputError(f"Choose a panel from 1 to {len(panels)}.")
    least = _LEAST_SCENE if options.panel is None else _LEAST_PANEL
    density = max(_UNITS_PER_INCH, *(units / inches for units, inches in zip(least, options.inches, strict=True)))
    whole = QRectF(0, 0, options.inches[0] * density, options.inches[1] * density)
    painter.scale(width / whole.width(), width / whole.width())
    sheet = Sheet(painter, Style(THEMES[options.theme], live=False, vector=vector))
    painter.fillRect(whole.adjusted(0, 0, 1, 1), qcolor(sheet.theme.paper))
    if options.panel is None:
        footer = page.footer_of(scene, sheet.style)
        footer_rect = page.footer_rect(footer, whole)
        header = page.header_of(scene, snapshot.lesson.title, snapshot.caption)
        paint_panel(header, sheet, page.header_rect(whole), Viewing())
        paint_panel(footer, sheet, footer_rect, Viewing())
        rects = dict(enumerate(page.panel_rects(scene.layout, page.body_rect(whole, footer_rect))))
    else:
        rects = {options.panel - 1: whole.adjusted(2, 4, -2, -2)}
    ghosts = dict(enumerate(whole_scene(snapshot.pinned).panels)) if snapshot.pinned else {}
    for k, rect in rects.items():
        with sheet.saved():
            paint_panel(
                panels[k],
                sheet,
                rect,
                Viewing(snapshot.zoom.get(k), hidden=snapshot.lesson.hidden, ghost=ghosts.get(k)),
            )


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
