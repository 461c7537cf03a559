"""What a painter paints on, and the places that it leaves for the pointer."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, singledispatch
from importlib import import_module
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap, QRegion, QTransform

from explorer.model.marks import Role
from explorer.model.numerals import split_at_digit
from explorer.model.panels import Panel
from explorer.model.parameter import Changes
from explorer.model.snapshot import Ranges
from explorer.views.paint.fonts import Typeface, font
from explorer.views.paint.lettering import write_letters
from explorer.views.paint.locks import Locks
from explorer.views.paint.stamps import SMOOTH as SMOOTH
from explorer.views.paint.stamps import box_stamp, draw_box, formula_stamp
from explorer.views.paint.stamps import brush_of as brush_of
from explorer.views.paint.stamps import pen_of as pen_of
from explorer.views.paint.text import MATH_SCALE, Text, fitted, glyphs_of, measured
from explorer.views.paint.typeset import Typeset
from explorer.views.style.theme import Theme, qcolor

SMALL, BODY, LARGE = 13, 15, 23
"""Sizes of text, before the whole picture is scaled for a projector or a page."""
_LARGEST_TILE = 400
_INTERSECT = Qt.ClipOperation.IntersectClip


@dataclass(frozen=True)
class Style:
    theme: Theme
    live: bool = True
    """On screen: with handles and buttons, and painted the quick way."""
    vector: bool = False
    """Into SVG or PDF, with text that can be selected."""
    presenting: bool = False
    handles: bool = False
    """In a figure too."""
    locks: Locks | None = None
    """While a challenge is open."""


@dataclass(eq=False, slots=True)
class Spot:
    """A place that answers the mouse and the keyboard."""

    key: tuple[Hashable, ...]
    """The same from frame to frame. Its first part names a family, such as the handles of one mark."""
    rect: QRectF
    name: str
    is_handle: bool = False
    reading: Callable[[], str] | None = None
    click: Callable[[], Changes | None] | None = None
    drag: Callable[[QPointF], Changes] | None = None
    """Takes the place that its centre is dragged to."""
    axis: str = "xy"
    nudge: Callable[[float], Changes] | None = None
    """What the arrow keys do, by so many pixels' worth, where that is not a short drag."""
    remove: Callable[[], Changes] | None = None
    edit: Callable[[str], Changes] | None = None
    value: Any = None

    @property
    def is_active(self) -> bool:
        return bool(self.click or self.drag or self.edit)


class Grip(NamedTuple):
    """The spot that the mouse is dragging, and where to. No other spot answers meanwhile, so none need be made."""

    spot: Spot
    goal: QPointF


@dataclass(eq=False)
class Viewing:
    """How one panel is being looked at. Painters read it, and note in it what they have worked out."""

    ranges: Ranges | None = None
    scroll: float | None = None
    """None to let the painter choose."""
    hidden: tuple[str, ...] = ()
    ghost: Panel | None = None
    earlier: Panel | None = None
    progress: float = 1.0
    """Of the motion from `earlier`."""
    is_held: bool = False
    """A drag is under way."""
    memory: dict[Hashable, Any] = field(default_factory=dict)
    is_stepped: bool = False
    """The panel last changed with the step."""


class _Restoring:
    """Puts a painter back as it was saved."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter

    def __enter__(self) -> QPainter:
        return self._painter

    def __exit__(self, *_: object) -> None:
        self._painter.restore()


class Sheet:
    def __init__(
        self, painter: QPainter, style: Style, grip: Grip | None = None, exposed: QRegion | None = None
    ) -> None:
        self.painter, self.style, self.theme, self.grip = painter, style, style.theme, grip
        self._exposed, self._to_widget = exposed, painter.transform()
        self.spots: list[Spot] = []
        self.smallest = math.inf
        """The size of the smallest text so far, in a figure."""
        painter.setRenderHint(SMOOTH)
        self.to_device = painter.deviceTransform()
        self.resolution = self.to_device.m11()
        """Device pixels to one unit."""
        self.origin = self.to_device.dx(), self.to_device.dy()
        """In device pixels."""
        self._restoring = _Restoring(painter)

    def wants(self, key: tuple[Hashable, ...]) -> bool:
        """Whether a spot with this key could be asked for."""
        return self.grip is None or self.grip.spot.key == key

    def exposes(self, rect: QRectF) -> bool:
        """Whether any of this place is being painted now."""
        return self._exposed is None or self._exposed.intersects(self._to_widget.mapRect(rect).toRect())

    def pen(self, colour: str, width: float = 1.0) -> None:
        self.painter.setPen(pen_of(colour, width, True))
        self.painter.setBrush(brush_of(None))

    def line(self, x0: float, y0: float, x1: float, y1: float, colour: str, width: float = 1.0) -> None:
        self.pen(colour, width)
        self.painter.drawLine(QPointF(x0, y0), QPointF(x1, y1))

    def crisp(self, place: float) -> float:
        """The middle of the nearest pixel, for a hairline."""
        return (math.floor(place * self.resolution) + 0.5) / self.resolution if self.style.live else place

    def box(
        self, rect: QRectF, fill: str | None, border: str | None = None, radius: float = 5, alpha: float = 1
    ) -> None:
        draw_box(self.painter, rect, fill, border, radius, alpha)

    def tile(
        self, rect: QRectF, fill: str | None, border: str | None = None, radius: float = 5, alpha: float = 1
    ) -> None:
        """A small `box` of a size that recurs. On screen it is drawn once and then stamped, on whole pixels."""
        scale, width, height = self.resolution, rect.width(), rect.height()
        if not (self.style.live and 0 < width * scale < _LARGEST_TILE and 0 < height * scale < _LARGEST_TILE):
            self.box(rect, fill, border, radius, alpha)
            return
        picture, rim = box_stamp(round(width * scale), round(height * scale), scale, fill, border, radius, alpha)
        left, top = self.origin
        self.copy(picture, [(round(rect.x() * scale + left) - rim, round(rect.y() * scale + top) - rim)])

    def write(self, text: Text, x: float, y: float, colour: str, align: float = 0.0) -> None:
        """Centred on y. `align` is 0 to start at x, 0.5 to be centred on it, and 1 to end there."""
        painter, x, baseline = self.painter, x - align * text.width, y + 0.36 * text.size
        painter.setPen(pen_of(colour))
        if not self.style.live and text.width:
            self.smallest = min(self.smallest, text.size)
        for piece in text.pieces:
            if not isinstance(piece.content, str):
                self._set(piece.content, x + piece.x, baseline, text.size * MATH_SCALE, colour)
            elif self.style.live:
                for drop, glyphs in glyphs_of(piece.content, piece.face):
                    painter.drawGlyphRun(QPointF(x + piece.x, baseline + piece.y + drop), glyphs)
            elif self.style.vector:
                write_letters(painter, x + piece.x, baseline + piece.y, piece.content, piece.face)
            else:
                painter.setFont(font(*piece.face))
                painter.drawText(QPointF(x + piece.x, baseline + piece.y), piece.content)

    def _set(self, formula: Typeset, x: float, baseline: float, size: float, colour: str) -> None:
        """On screen a formula is drawn once for each quarter of a pixel that it starts on, and then stamped."""
        scale, accent = self.resolution, self.theme.accent
        is_small = max(formula.width, formula.height) * size * scale < _LARGEST_TILE
        if not (self.style.live and is_small and self.painter.transform() == self._to_widget):
            formula.draw(self.painter, x, baseline, size, colour, accent)
            return
        left, across = divmod(round(4 * (x * scale + self.origin[0])), 4)
        top, down = divmod(round(4 * ((baseline - formula.ascent * size) * scale + self.origin[1])), 4)
        self.copy(formula_stamp(formula, size * scale, across / 4, down / 4, colour, accent), [(left - 1, top - 1)])

    def write_digits(
        self,
        text: str,
        correct: int,
        x: float,
        y: float,
        size: float,
        rest: str,
        align: float = 0.0,
        bold: bool = False,
    ) -> None:
        """A number whose first `correct` digits are green and bold."""
        typeface: Typeface = "figures"
        right, wrong = split_at_digit(text, correct)
        head, tail = measured(right, size, True, typeface), measured(wrong, size, bold, typeface)
        x -= align * (head.width + tail.width)
        self.write(head, x, y, self.theme.of(Role.RIVAL))
        self.write(tail, x + head.width, y, rest)

    def chip(self, label: str, box: QRectF, is_on: bool = False) -> None:
        """A button."""
        theme = self.theme
        fill, border = (theme.tint(theme.accent, 0.14), theme.accent) if is_on else (theme.paper, theme.axis)
        self.tile(box, fill, border, radius=math.ceil(box.height() / 2))
        self.write(measured(label, SMALL), box.center().x(), box.center().y(), border if is_on else theme.ink, 0.5)

    def heading(self, title: str, rect: QRectF) -> QRectF:
        """Write a panel's title, and give the room below it."""
        if not title:
            return rect
        self.write(fitted(title, rect.width() - 8, SMALL + 1, True), rect.left() + 8, rect.top() + 11, self.theme.ink)
        return rect.adjusted(0, 26, 0, 0)

    def scrolled(self, viewing: Viewing, rect: QRectF, length: float, preferred: float = 0.0) -> float:
        """How far content of this length is scrolled in the rectangle. Paints the scroll mark."""
        spare = max(length - rect.height(), 0.0)
        scroll = min(max(preferred if viewing.scroll is None else viewing.scroll, 0.0), spare)
        viewing.memory["scroll"], viewing.memory["is cut"] = scroll, spare > 0.5
        if spare > 0.5 and self.style.live:
            thumb = max(rect.height() ** 2 / length, 18)
            top = rect.top() + (rect.height() - thumb) * scroll / spare
            self.box(QRectF(rect.right() - 4, top, 4, thumb), self.theme.axis, radius=2)
        return scroll

    def saved(self, clip: QRectF | None = None) -> _Restoring:
        """For a `with` block, after which the painter is as before."""
        self.painter.save()
        if clip is not None:
            self.painter.setClipRect(clip, _INTERSECT)
        return self._restoring

    def layer(
        self, viewing: Viewing, key: object, rect: QRectF, paint: Callable[["Sheet"], None], is_opaque: bool = True
    ) -> None:
        """Paint something that is the same for the same key, from a cached picture where that is allowed."""
        if not self.style.live:
            paint(self)
            return
        transform = self.to_device
        key = (key, self.style, rect, transform)
        if viewing.memory.get("layer key") != key:
            pixels = transform.mapRect(rect).toAlignedRect()
            picture = QPixmap(max(pixels.width(), 1), max(pixels.height(), 1))
            picture.fill(qcolor(self.theme.paper) if is_opaque else Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                painter.setTransform(transform * QTransform.fromTranslate(-pixels.left(), -pixels.top()))
                paint(inner := Sheet(painter, self.style))
            viewing.memory |= {"layer key": key, "layer": ((pixels.left(), pixels.top()), picture, inner.spots)}
        corner, picture, spots = viewing.memory["layer"]
        self.spots += spots
        self.copy(picture, [corner])

    def copy(self, picture: QPixmap, corners: Iterable[tuple[int, int]]) -> None:
        """Pixel for pixel, to these places on the device."""
        left, top = self.origin
        if self.resolution == 1 and left.is_integer() and top.is_integer():  # The painter can stay as it is.
            across, down, draw = int(left), int(top), self.painter.drawPixmap
            for x, y in corners:
                draw(x - across, y - down, picture)
            return
        with self.device_space() as painter:
            for x, y in corners:
                painter.drawPixmap(x, y, picture)

    def device_space(self) -> _Restoring:
        """Coordinates are the device's own pixels, so that pictures are copied and not resampled."""
        self.painter.save()
        self.painter.setWorldTransform(self._from_device, True)
        return self._restoring

    @cached_property
    def _from_device(self) -> QTransform:
        return self.to_device.inverted()[0]


_PAINTERS = {
    "Words": "cards",
    "Code": "code",
    "Digits": "digits",
    "Numeral": "digits",
    "Matrices": "matrices",
    "Table": "table",
}
"""The modules that are loaded for the first panel of their kind, since the first picture has none."""


@singledispatch
def paint_panel(panel: Panel, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    """Each kind of panel registers its painter here. Until a `Later` panel arrives, there is only its title."""
    if homes := [_PAINTERS[kind.__name__] for kind in type(panel).__mro__ if kind.__name__ in _PAINTERS]:
        import_module(f"{__package__}.{homes[0]}")
        paint_panel(panel, sheet, rect, viewing)
        return
    room = sheet.heading(panel.title, rect)
    sheet.write(measured("Computing…", SMALL), room.center().x(), room.center().y(), sheet.theme.muted, 0.5)
