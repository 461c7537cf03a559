"""Lays a scene out for a figure of a given size, and paints it."""

import re
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.figure import FigureOptions
from explorer.model.panels import Panel, Plot
from explorer.model.result import whole_scene
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.paint import page
from explorer.views.paint.axes import axes_of
from explorer.views.paint.legend import entries_of
from explorer.views.paint.sheet import Sheet, Style, Viewing, paint_panel
from explorer.views.style.theme import THEMES, qcolor

_UNITS_PER_INCH = 110
"""This makes the smallest text 8.5 points."""
_WIDEST_SCENE, _WIDEST_PANEL = 1060, 760
"""In units. A larger figure is a slide or a poster, and its text grows with it."""
_LEAST_WITH_HEADER, _LEAST_PANEL = (5.5, 3.4), (150, 140)
_LEAST_AXIS = 60
_INVITATION = re.compile(r"(; (click|drag)|(^|(?<=\. ))(Click|Drag)) .*?(\. |\.?$)")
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
    style = Style(THEMES[options.theme], live=False, vector=vector)
    whole, parts = _laid_out(picture, options, style)
    painter.save()
    painter.scale(width / whole.width(), width / whole.width())
    sheet = Sheet(painter, style)
    painter.fillRect(whole.adjusted(0, 0, 9, 9), qcolor(style.theme.paper))
    for panel, rect, viewing in parts:
        with sheet.saved(rect):
            paint_panel(panel, sheet, rect, viewing)
    painter.restore()


def _laid_out(
    picture: Picture, options: FigureOptions, style: Style
) -> tuple[QRectF, list[tuple[Panel, QRectF, Viewing]]]:
    """A small figure goes without its header, since it will have a caption. Text shrinks only if panels need it."""
    scene, snapshot, (width, height) = _for_paper(picture.scene), picture.snapshot, options.inches
    panels, ghosts = scene.panels, dict(enumerate(picture.ghosts))
    if options.panel is not None and not 1 <= options.panel <= len(panels):
        raise InputError(f"Choose a panel from 1 to {len(panels)}.")
    chosen = range(len(panels)) if options.panel is None else [options.panel - 1]
    has_header = options.panel is None and width >= _LEAST_WITH_HEADER[0] and height >= _LEAST_WITH_HEADER[1]
    density = min(_UNITS_PER_INCH, (_WIDEST_SCENE if options.panel is None else _WIDEST_PANEL) / width)
    for _ in range(60):
        whole, parts = QRectF(0, 0, width * density, height * density), []
        body = whole.adjusted(2, 4, -2, -2)
        if has_header:
            footer = page.footer_of(scene, style)
            header = page.header_of(scene, snapshot.lesson.title, snapshot.caption)
            parts = [(header, page.header_rect(whole)), (footer, page.footer_rect(footer, whole))]
            body = page.body_rect(whole, parts[1][1])
        rects = page.panel_rects(scene.layout if options.panel is None else panels[chosen[0]], body)
        if all(_is_roomy(panels[k], rect) for k, rect in zip(chosen, rects, strict=True)):
            break
        density *= 1.04
    viewings = [Viewing(snapshot.zoom.get(k), hidden=snapshot.lesson.hidden, ghost=ghosts.get(k)) for k in chosen]
    around: list[tuple[Panel, QRectF, Viewing]] = [(panel, rect, Viewing()) for panel, rect in parts]
    return whole, around + list(zip((panels[k] for k in chosen), rects, viewings, strict=True))


def _for_paper(scene: Scene) -> Scene:
    """Without the invitations to drag or click."""
    quiet = scene.mapped(lambda panel: replace(panel, title=_INVITATION.sub("", panel.title)))
    return replace(quiet, sentence=_INVITATION.sub("", scene.sentence).strip())


def _is_roomy(panel: Panel, rect: QRectF) -> bool:
    """Axes need height, also below a long legend. A strip, a table or a line of text makes do with what it gets."""
    if not isinstance(panel, Plot) or panel.y.hidden:
        return rect.width() >= 0.6 * _LEAST_PANEL[0] and rect.height() >= 0.3 * _LEAST_PANEL[1]
    frame = axes_of(panel, entries_of(panel.marks), rect, ((0, 1), (0, 1))).frame
    return rect.width() >= _LEAST_PANEL[0] and rect.height() >= _LEAST_PANEL[1] and frame.rect.height() >= _LEAST_AXIS
