"""A scene on a page: the header, the room for each panel, and the footer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QRectF

from explorer.model.certainty import explanation
from explorer.model.markup import plain
from explorer.model.panels import Covered, Later, Panel, Plot, Table, Words
from explorer.model.scene import Layout, Notice, Scene, Split, Value, below, beside

# Importing a painter registers it.
from explorer.views.paint import cards, code, digits, matrices, plot, prose, table  # noqa: F401
from explorer.views.paint.header import HEIGHT, Header
from explorer.views.paint.sheet import BODY, LARGE, SMALL, Sheet, Spot, Style, Viewing, paint_panel
from explorer.views.paint.text import Text, fitted, measured, wrapped

MARGIN = 18
_GAP, _WIDESCREEN = 10, 1.9
_LINE, _CHIP = 19, 26
_MOST_NOTICES = 3
_SEVERITY = {"error": 0, "warning": 1, "info": 2}


@dataclass(frozen=True, eq=False)
class Footer(Panel):
    scene: Scene
    """Only its actions, notices and values."""


_NO_FOOTER = Footer(Scene(Panel(), ""))


def header_of(scene: Scene, title: str, caption: str = "") -> Header:
    if isinstance(scene.layout, Words):  # It sets its own heading.
        return Header("", "")
    return Header(scene.sentence, scene.formula, statement=scene.statement, title=caption or scene.title or title)


def footer_of(scene: Scene, style: Style) -> Footer:
    if not (scene.notices or scene.actions or style.presenting):
        return _NO_FOOTER
    notices = sorted(scene.notices, key=lambda notice: _SEVERITY[notice.level])[:_MOST_NOTICES]
    values = [value for value in scene.values if value.label] if style.presenting else []
    return Footer(Scene(Panel(), "", notices=notices, actions=scene.actions if style.live else (), values=values))


def header_rect(page: QRectF) -> QRectF:
    return QRectF(page.left() + MARGIN + 8, page.top(), page.width() - 2 * MARGIN - 16, HEIGHT)


def footer_rect(footer: Footer, page: QRectF) -> QRectF:
    width, scene = page.width() - 2 * MARGIN - 16, footer.scene
    height: float = sum(len(_notice_lines(notice, width)) * _LINE + 12 for notice in scene.notices)
    height += _chip_places(scene, width)[-1][1] + _CHIP + 6 if scene.actions else 0
    height += _CHIP * bool(scene.values and not _values_start(scene, width))
    return QRectF(page.left() + MARGIN + 8, page.bottom() - height - 6, width, height)


def body_rect(page: QRectF, footer: QRectF) -> QRectF:
    top = page.top() + HEIGHT + 2
    return QRectF(page.left() + MARGIN - 4, top, page.width() - 2 * MARGIN + 4, max(footer.top() - top - 4, 40))


def panel_rects(layout: Layout, rect: QRectF) -> list[QRectF]:
    layout = _uncovered(layout)
    return _rects(_widescreen(layout) if rect.width() > _WIDESCREEN * rect.height() else layout, rect)


def _uncovered(layout: Layout) -> Layout:
    """So that hiding moves nothing."""
    if isinstance(layout, Split):
        return replace(layout, parts=[_uncovered(part) for part in layout.parts])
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
    room = (rect.width() if layout.across else rect.height()) - _GAP * (len(layout.parts) - 1)
    rects, done = [], 0.0
    for part, weight in zip(layout.parts, layout.weights, strict=True):
        length = max(room * weight / sum(layout.weights), 1)
        across = QRectF(rect.left() + done, rect.top(), length, rect.height())
        rects += _rects(part, across if layout.across else QRectF(rect.left(), rect.top() + done, rect.width(), length))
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


def _notice_lines(notice: Notice, width: float) -> tuple[Text, ...]:
    return wrapped(notice.text, width - 38, SMALL)[:3]


def _chip_places(scene: Scene, width: float) -> list[tuple[float, float, float]]:
    places, x, y = [], 0.0, 0.0
    for action in scene.actions:
        length = measured(action.label, SMALL).width + 22
        if x and x + length > width:
            x, y = 0.0, y + _CHIP + 4
        places.append((x, y, length))
        x += length + 6
    return places


def _values_start(scene: Scene, width: float) -> float:
    """Beside the buttons if those leave room, and otherwise at 0 in a row of their own."""
    x, y, length = _chip_places(scene, width)[-1] if scene.actions else (0.0, 1.0, 0.0)
    # A fixed allowance for each number, so that the row does not move while they change.
    needed = sum(measured(value.label or "", SMALL).width + 112 for value in scene.values)
    return x + length + 24 if y == 0 and x + length + needed < width else 0.0


@paint_panel.register
def _footer(footer: Footer, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    """The buttons are below the notices, so that none moves from under the pointer when a notice comes."""
    theme, scene = sheet.theme, footer.scene
    top = _paint_notices(scene.notices, sheet, rect)
    places = _chip_places(scene, rect.width())
    for k, (action, (x, y, length)) in enumerate(zip(scene.actions, places, strict=True)):
        box = QRectF(rect.left() + x + 1, top + y + 1, length, _CHIP - 1)
        sheet.chip(action.label, box, action.on)
        sheet.spots.append(Spot(("action", k), box, plain(action.label), click=partial(dict, action.changes)))
    x = rect.left() + _values_start(scene, rect.width())
    top += places[-1][1] + _CHIP + 6 if places and x == rect.left() else 0
    for value in scene.values:
        start = x
        label, number = measured(value.label or "", SMALL), measured(value_words(value), BODY, True, "figures")
        if x + label.width + 8 + number.width <= rect.right():
            sheet.write(label, x, top + _CHIP / 2, theme.muted)
            write_value(sheet, value, number, x + label.width + 8 + number.width, top + _CHIP / 2)
            x += label.width + number.width + 34
            if value.claim:
                box, reading = QRectF(start, top, x - start - 26, _CHIP), partial(explanation, value.claim)
                sheet.spots.append(Spot(("value", value.name), box, plain(value.label or ""), reading=reading))


def _paint_notices(notices: Sequence[Notice], sheet: Sheet, rect: QRectF) -> float:
    """Gives the height at which they end."""
    theme, top = sheet.theme, rect.top()
    for notice in notices:
        lines, colour = _notice_lines(notice, rect.width()), theme.of_level(notice.level)
        box = QRectF(rect.left(), top, rect.width(), len(lines) * _LINE + 8)
        sheet.box(box, theme.tint(colour, 0.1))
        sheet.box(QRectF(box.left() + 8, top + 6, 15, 15), colour, radius=7.5)
        sign = measured("i" if notice.level == "info" else "!", SMALL, True)
        sheet.write(sign, box.left() + 15.5, top + 13.5, theme.paper, 0.5)
        for k, line in enumerate(lines):
            sheet.write(line, box.left() + 30, top + 4 + (k + 0.5) * _LINE, theme.ink)
        top += box.height() + 4
    return top


def value_words(value: Value) -> str:
    return value.words


def write_value(sheet: Sheet, value: Value, text: Text, right: float, y: float) -> None:
    colour = sheet.theme.of(value.role)
    if value.correct is None or measured(words := value_words(value), text.size, True, "figures") is not text:
        sheet.write(text, right, y, colour, 1)
    else:
        sheet.write_digits(words, value.correct, right, y, text.size, colour, 1)
