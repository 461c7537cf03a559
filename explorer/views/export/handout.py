"""Where a lecture's slides go on the pages of a handout, and their numbers."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from explorer.model.figure import PAPERS, FigureOptions
from explorer.views.export.drawing import Picture, paint_figure
from explorer.views.paint.sheet import SMALL, Sheet, Style
from explorer.views.paint.text import measured
from explorer.views.style.theme import THEMES

_MARGIN, _GAP, _NUMBER = 0.5, 0.14, 0.17
"""In inches. A slide's number stands under it."""
_TALLEST = 0.95
"""A slide's height over its width."""
_UNITS_PER_INCH = 120


@dataclass(frozen=True)
class Pages:
    """Lengths are in inches."""

    size: tuple[float, float]
    places: tuple[QRectF, ...]
    options: FigureOptions
    """For each slide."""
    is_on_paper: bool


def pages_of(options: FigureOptions) -> Pages:
    if not options.is_on_paper:
        width, height = options.inches
        slide = replace(options, size=(width, height), is_handout=True)
        return Pages((width, height), (QRectF(0, 0, width, height),), slide, is_on_paper=False)
    size, count = PAPERS[options.paper or "a4"], options.per_page or 1
    size = size[::-1] if count == 4 else size  # Lying down, the page gives four slides their own shape.
    columns = 1 if count <= 3 else 2
    rows = -(-count // columns)
    across, down = (size[0] - 2 * _MARGIN + _GAP) / columns, (size[1] - 2 * _MARGIN) / rows
    width = across - _GAP
    height = min(down - _NUMBER - _GAP / 2, _TALLEST * width if columns == 2 else 0.75 * width)
    places = (
        QRectF(_MARGIN + k % columns * across, _MARGIN + k // columns * down, width, height) for k in range(count)
    )
    slide = replace(options, size=(width, height), dpi=FigureOptions.dpi, paper=None, per_page=None, is_handout=True)
    return Pages(size, tuple(places), slide, is_on_paper=True)


def paint_slide(painter: QPainter, dpi: float, pages: Pages, picture: Picture, index: int, count: int) -> None:
    """The slide with this index, of so many."""
    inches = pages.places[index % len(pages.places)]
    place = QRectF(inches.topLeft() * dpi, inches.size() * dpi)
    painter.save()
    painter.setClipRect(place)
    painter.translate(place.topLeft())
    paint_figure(painter, place.width(), picture, pages.options, vector=True)
    painter.restore()
    painter.save()
    painter.scale(dpi / _UNITS_PER_INCH, dpi / _UNITS_PER_INCH)
    _number(painter, pages, QRectF(inches.topLeft() * _UNITS_PER_INCH, inches.size() * _UNITS_PER_INCH), index, count)
    painter.restore()


def _number(painter: QPainter, pages: Pages, box: QRectF, index: int, count: int) -> None:
    theme = THEMES["print" if pages.is_on_paper else pages.options.theme]
    sheet, per_page = Sheet(painter, Style(theme, live=False, vector=True)), len(pages.places)
    if not pages.is_on_paper:
        sheet.write(measured(str(index + 1), SMALL), box.right() - 4, box.bottom() - 9, theme.muted, 1)
        return
    sheet.box(box, None, theme.border, radius=0)
    sheet.write(measured(f"Slide {index + 1}", SMALL), box.left(), box.bottom() + 10, theme.muted)
    if index % per_page == 0:
        words = measured(f"Page {index // per_page + 1} of {-(-count // per_page)}", SMALL)
        width, height = (side * _UNITS_PER_INCH for side in pages.size)
        sheet.write(words, width / 2, height - 0.85 * _MARGIN * _UNITS_PER_INCH, theme.muted, 0.5)
