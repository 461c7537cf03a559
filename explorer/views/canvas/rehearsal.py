"""Paints a slide out of sight, so that its text is shaped and its painters are loaded when it comes on show."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.panels import Panel, Plot
from explorer.model.scene import Scene
from explorer.model.snapshot import Ranges, Snapshot
from explorer.views.canvas.stage import Stage
from explorer.views.paint import page
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.sheet import Sheet, Viewing, paint_panel


def rehearse(stage: Stage, slide: Snapshot, scene: Scene) -> Iterator[partial[None]]:
    """A short task for each part of the picture."""
    footer = page.footer_of(scene, stage.look)
    header = page.header_of(scene, slide.lesson.title, slide.caption)
    yield partial(_paint, stage, header, page.header_rect(stage.page))
    rects: list[QRectF] = []
    yield partial(lambda: rects.append(page.footer_rect(footer, stage.page)))
    if not rects:
        return
    yield partial(_paint, stage, footer, rects[0])
    places = page.panel_rects(scene.layout, page.body_rect(stage.page, rects[0], scene.layout), slide.filled)
    for k, (panel, rect) in enumerate(zip(scene.panels, places, strict=True)):
        if not rect.isNull():
            yield partial(_paint, stage, panel, rect, slide.zoom.get(k))


def _paint(stage: Stage, panel: Panel, rect: QRectF, zoom: Ranges | None = None) -> None:
    viewing, picture = Viewing(), QImage(1, 1, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(stage.devicePixelRatioF())
    if isinstance(panel, Plot):
        viewing.ranges = zoom or fitted_ranges(panel)
    with QPainter(picture) as painter:
        painter.setTransform(stage.transform())
        paint_panel(panel, Sheet(painter, stage.look), rect, viewing)
