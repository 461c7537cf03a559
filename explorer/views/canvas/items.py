"""The items of the canvas: one for each panel, and one for what follows the pointer."""

from collections.abc import Callable, Hashable
from itertools import product

from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Role
from explorer.model.panels import Panel
from explorer.model.snapshot import Ranges
from explorer.views.paint.frame import Frame
from explorer.views.paint.locks import Locks
from explorer.views.paint.sheet import SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import measured
from explorer.views.runtime.guard import guarded


class Item:
    def __init__(self, soil: Callable[[QRectF], None]) -> None:
        """`soil` has a part of the page painted again."""
        self.rect = QRectF()
        self._soil = soil

    def place(self, rect: QRectF) -> None:
        if rect != self.rect:
            self.update()
            self.rect = rect
            self.update()

    def update(self) -> None:
        self._soil(self.rect)


class Place:
    """Where the keyboard is reading. It is the whole key of a spot that no painter has left."""

    def spot_in(self, item: "PanelItem") -> Spot:
        raise NotImplementedError

    def moved(self, item: "PanelItem", dx: int, dy: int) -> "Place":
        raise NotImplementedError


@guarded
class PanelItem(Item):
    def __init__(self, soil: Callable[[QRectF], None]) -> None:
        super().__init__(soil)
        self.panel = Panel()
        self.viewing = Viewing()
        self.spots: list[Spot] = []
        self.is_pending = False
        self.origin: Ranges | None = None
        self.target: Ranges | None = None
        """The ends of the view's glide."""

    def place(self, rect: QRectF) -> None:
        if rect.isNull():  # Another panel fills the picture, and nothing here may answer.
            self.spots, self.viewing.memory = [], {}
        super().place(rect)

    @property
    def frame(self) -> Frame | None:
        return self.viewing.memory.get("frame")

    def spot_with(self, key: tuple[Hashable, ...]) -> Spot | None:
        if isinstance(key[0], Place):
            return None if self.rect.isNull() else key[0].spot_in(self)
        return next((spot for spot in self.spots if spot.key == key), None)

    def scroll_by(self, pixels: float) -> None:
        if "scroll" in self.viewing.memory:
            self.viewing.scroll = self.viewing.memory["scroll"] = self.viewing.memory["scroll"] + pixels
            self.update()

    def paint(self, sheet: Sheet) -> None:
        sheet.spots = []
        with sheet.saved(self.rect):
            paint_panel(self.panel, sheet, self.rect, self.viewing)
            if self.is_pending:
                sheet.box(self.rect, sheet.theme.paper, radius=0, alpha=0.55)
        self.spots = [] if self.is_pending else sheet.spots
        for spot in self.spots if sheet.style.locks else ():
            self._lock(spot, sheet.style.locks)

    def _lock(self, spot: Spot, locks: Locks | None) -> None:
        """Takes away the gestures that would change only what a challenge keeps fixed."""
        assert locks
        if spot.click and not locks.allow((self, "click", spot.key), spot.click):
            spot.click = None
        if spot.edit and not locks.allow((self, "edit", spot.key), spot.edit, "1"):
            spot.edit = spot.drag = spot.nudge = None
        if spot.drag and not spot.edit and not locks.allow((self, spot.key), spot.drag, spot.rect.center()):
            spot.drag = spot.nudge = spot.remove = None


Found = tuple[PanelItem, Spot]


class Corner(Item):
    """The button with which a panel fills the picture, or gives it back."""

    SIDE = 22

    def __init__(self, soil: Callable[[QRectF], None]) -> None:
        super().__init__(soil)
        self.is_filled, self._viewing = False, Viewing()

    def show_on(self, item: PanelItem | None, is_filled: bool) -> None:
        self.is_filled, side = is_filled, self.SIDE
        self.place(QRectF(item.rect.right() - side, item.rect.bottom() - side, side, side) if item else QRectF())

    def paint(self, sheet: Sheet) -> None:
        if sheet.exposes(self.rect):
            sheet.layer(self._viewing, self.is_filled, self.rect, self._draw, is_opaque=False)

    def _draw(self, sheet: Sheet) -> None:
        theme, middle = sheet.theme, self.rect.center()
        sheet.box(self.rect.adjusted(1, 1, -1, -1), theme.paper, theme.border)
        tip, end = (2, 6) if self.is_filled else (5.5, 2)
        for dx, dy in product((-1, 1), repeat=2):
            x, y = middle.x() + dx * tip, middle.y() + dy * tip
            sheet.line(x, y, middle.x() + dx * end, y, theme.muted, 1.4)
            sheet.line(x, y, x, middle.y() + dy * end, theme.muted, 1.4)


@guarded
class Highlight(Item):
    """The glow of the spot or the curve under the pointer, and its reading."""

    def __init__(self, soil: Callable[[QRectF], None]) -> None:
        super().__init__(soil)
        self._spot: Spot | None = None
        self._point: QPointF | None = None
        self._role, self.text, self._label = Role.APPROXIMATION, "", QRectF()

    def show_spot(self, spot: Spot | None, bounds: QRectF) -> None:
        self._spot, self._point, self._role = spot, None, Role.APPROXIMATION
        self._cover(spot.rect if spot else QRectF(), spot.reading() if spot and spot.reading else "", bounds)

    def show_point(self, point: QPointF, role: Role, text: str, bounds: QRectF) -> None:
        self._spot, self._point, self._role = None, point, role
        self._cover(QRectF(point.x() - 7, point.y() - 7, 14, 14), text, bounds)

    def _cover(self, around: QRectF, text: str, bounds: QRectF) -> None:
        self.text, self._label = text, QRectF()
        if text:
            width = measured(text, SMALL).width + 12
            left = min(max(around.center().x() - width / 2, bounds.left() + 2), bounds.right() - width - 2)
            top = around.top() - 26 if around.top() - 28 > bounds.top() else around.bottom() + 4
            self._label = QRectF(left, top, width, 22)
        self.update()
        self.rect = (
            around.united(self._label).adjusted(-2, -2, 2, 2).intersected(bounds) if around.isValid() else QRectF()
        )
        self.update()

    def paint(self, sheet: Sheet) -> None:
        theme, colour = sheet.theme, sheet.theme.of(self._role)
        with sheet.saved(self.rect):
            if self._spot and self._spot.is_handle:
                sheet.tile(self._spot.rect, colour, radius=self._spot.rect.width() / 2, alpha=0.24)
            elif self._spot and isinstance(self._spot.key[0], Place):
                sheet.pen(theme.ink, 2)
                sheet.painter.drawRoundedRect(self._spot.rect.adjusted(1, 1, -1, -1), 2, 2)
            elif self._spot:
                sheet.box(self._spot.rect.adjusted(1, 1, -1, -1), colour, theme.tint(colour, 0.6), 6, alpha=0.09)
            elif self._point is not None:
                sheet.box(QRectF(self._point.x() - 5, self._point.y() - 5, 10, 10), colour, theme.paper)
            if self.text:
                sheet.tile(self._label, theme.paper, theme.border, alpha=0.94)
                sheet.write(
                    measured(self.text, SMALL), self._label.center().x(), self._label.center().y(), theme.ink, 0.5
                )
