"""Paints a scene as a figure."""

from dataclasses import dataclass

from PySide6.QtGui import QImage, QPainter

from explorer.model.figure import FigureOptions
from explorer.model.panels import Panel
from explorer.model.result import whole_scene
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.views.export.layout import laid_out
from explorer.views.paint.sheet import Sheet, Style, paint_panel
from explorer.views.style.theme import THEMES, qcolor

_METRES_PER_INCH = 0.0254


@dataclass(frozen=True)
class Picture:
    """All that a figure shows."""

    snapshot: Snapshot
    scene: Scene
    ghosts: tuple[Panel, ...] = ()

    @staticmethod
    def of(snapshot: Snapshot, scene: Scene | None = None) -> "Picture":
        scene = (
            scene.with_later_panels(build=True) if scene and not scene.awaits_proof else whole_scene(snapshot.lesson)
        )
        return Picture(snapshot, scene, tuple(whole_scene(snapshot.pinned).panels) if snapshot.pinned else ())


def figure_image(picture: Picture, options: FigureOptions, width: int | None = None) -> QImage:
    """`width` in pixels overrides the resolution, for a preview."""
    size = (width, max(round(width * options.inches[1] / options.inches[0]), 1)) if width else options.pixels
    image = QImage(*size, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        paint_figure(painter, image.width(), picture, options)
    image.setDotsPerMeterX(round(options.dpi / _METRES_PER_INCH))
    image.setDotsPerMeterY(round(options.dpi / _METRES_PER_INCH))
    return image


def paint_figure(
    painter: QPainter, width: float, picture: Picture, options: FigureOptions, vector: bool = False
) -> None:
    """`width` is the figure's, in the units of the painter's device."""
    style = _style(options, vector)
    laid = laid_out(picture.scene, picture.snapshot, picture.ghosts, options, style)
    painter.save()
    painter.scale(width / laid.whole.width(), width / laid.whole.width())
    sheet = Sheet(painter, style)
    painter.fillRect(laid.whole.adjusted(0, 0, 9, 9), qcolor(style.theme.paper))
    for panel, rect, viewing in laid.parts:
        with sheet.saved(rect):
            paint_panel(panel, sheet, rect, viewing)
    painter.restore()


def omissions(picture: Picture, options: FigureOptions) -> str:
    """What the figure has no room for, and how to get it; empty if it shows everything."""
    return laid_out(picture.scene, picture.snapshot, picture.ghosts, options, _style(options)).omissions


def _style(options: FigureOptions, vector: bool = False) -> Style:
    return Style(THEMES[options.theme], live=False, vector=vector, handles=options.handles)
