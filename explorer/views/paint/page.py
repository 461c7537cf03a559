"""A scene on a page: the header, the room for each panel, and the footer."""

from dataclasses import replace
from functools import partial
from operator import is_

from PySide6.QtCore import QRectF

from explorer.model.markup import plain
from explorer.model.panels import Covered, Later, Plot, Table, Words
from explorer.model.scene import Layout, Scene, Split, below, beside

# Importing a painter registers it. The rarer ones are loaded by `paint_panel`.
from explorer.views.paint import plot, prose  # noqa: F401
from explorer.views.paint.footer import Footer, footer_height
from explorer.views.paint.footer import footer_of as footer_of
from explorer.views.paint.footer import value_words as value_words
from explorer.views.paint.footer import write_value as write_value
from explorer.views.paint.header import HEIGHT, Header
from explorer.views.paint.sheet import LARGE, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import fitted, measured

MARGIN = 18
_GAP, _WIDESCREEN = 10, 1.9


def header_of(scene: Scene, title: str, caption: str = "") -> Header:
    if isinstance(scene.layout, Words):  # It sets its own heading.
        return Header("", "")
    return Header(scene.sentence, scene.formula, statement=scene.statement, title=caption or scene.title or title)


def header_rect(page: QRectF) -> QRectF:
    return QRectF(page.left() + MARGIN + 8, page.top(), page.width() - 2 * MARGIN - 16, HEIGHT)


def footer_rect(footer: Footer, page: QRectF) -> QRectF:
    width = page.width() - 2 * MARGIN - 16
    height = footer_height(footer, width)
    return QRectF(page.left() + MARGIN + 8, page.bottom() - height - 6, width, height)


def body_rect(page: QRectF, footer: QRectF, layout: Layout | None = None) -> QRectF:
    top = page.top() + (MARGIN if isinstance(layout, Words) else HEIGHT + 2)
    return QRectF(page.left() + MARGIN - 4, top, page.width() - 2 * MARGIN + 4, max(footer.top() - top - 4, 40))


def panel_rects(layout: Layout, rect: QRectF, filled: int | None = None) -> list[QRectF]:
    """With a panel that fills the picture, the others get no room."""
    if filled is not None and filled < (count := len(Scene(layout, "").panels)):
        return [QRectF(rect.toRect()) if k == filled else QRectF() for k in range(count)]
    layout = _uncovered(layout)
    return _rects(_widescreen(layout) if rect.width() > _WIDESCREEN * rect.height() else layout, rect)


def _uncovered(layout: Layout) -> Layout:
    """So that hiding moves nothing."""
    if isinstance(layout, Split):
        parts = list(map(_uncovered, layout.parts))
        return layout if all(map(is_, parts, layout.parts)) else replace(layout, parts=parts)
    return layout.under if isinstance(layout, Covered) else layout


def _widescreen(layout: Layout) -> Layout:
    """A plot over two small ones would be flat on a slide, so there they stand beside it."""
    match layout:
        case Split(wide=Split() as wide):
            return wide
        case Split(
            [Plot() as main, Split([Plot() | Later() as first, Plot() | Later() as second], across=True)], across=False
        ):
            return beside(main, below(first, second), weights=(1.65, 1))
        case Split([Plot() as main, Split([Plot() as first, Table() as second], across=True)], across=False) if (
            len(second.columns) <= 5
        ):
            return beside(main, below(first, second), weights=(1.3, 1))
    return layout


def _rects(layout: Layout, rect: QRectF) -> list[QRectF]:
    if not isinstance(layout, Split):
        return [QRectF(rect.toRect())]
    left, top, width, height = rect.left(), rect.top(), rect.width(), rect.height()
    room = (width if layout.across else height) - _GAP * (len(layout.parts) - 1)
    rects, done, whole = [], 0.0, sum(layout.weights)
    for part, weight in zip(layout.parts, layout.weights, strict=True):
        length = max(room * weight / whole, 1)
        place = (left + done, top, length, height) if layout.across else (left, top + done, width, length)
        rects += _rects(part, QRectF(*place))
        done += length + _GAP
    return rects


@paint_panel.register
def _covered(panel: Covered, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    box, names = rect.adjusted(8, 6, -4, -6), ", ".join(panel.entries)
    sheet.box(box, sheet.theme.tint(sheet.theme.muted, 0.06))
    middle, words = box.center(), fitted(f"Hidden with {names}", box.width() - 12, SMALL)
    sheet.write(measured("?", LARGE, True), middle.x(), middle.y() - 12, sheet.theme.muted, 0.5)
    sheet.write(words, middle.x(), middle.y() + 14, sheet.theme.muted, 0.5)
    changes = {"hidden": set(viewing.hidden) - set(panel.entries)}
    sheet.spots.append(Spot(("covered",), box, f"Show {plain(names)}", click=partial(dict, changes)))
