"""What the mouse and the keyboard do on the canvas."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QCursor, QKeyEvent, QMouseEvent, QWheelEvent

from explorer.model.lesson import Lesson
from explorer.model.panels import Plot
from explorer.model.parameter import Changes
from explorer.numerics.errors import InputError
from explorer.views.canvas.editor import SpotEditor
from explorer.views.canvas.items import Highlight, PanelItem
from explorer.views.canvas.stage import Stage
from explorer.views.paint.plot import reading_at
from explorer.views.paint.sheet import Spot
from explorer.views.session import Cause, Session

_CLICK_SLACK = 4
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_NUDGES = (3, 6, 10, 16, 26, 42, 68, 110, 180, 290)
"""Pixels. A handle with few places, such as a whole number, needs a longer push to reach the next."""

Found = tuple[PanelItem, Spot]


@dataclass
class _Press:
    item: PanelItem | None
    spot: Spot | None
    start: QPointF
    lesson: Lesson
    has_moved: bool = False


class Canvas(Stage):
    menu_wanted = Signal(object, object, QPoint)
    """The panel's item, the spot if there is one, and the place on the screen."""

    def __init__(self, session: Session) -> None:
        pg.setConfigOption("mouseRateLimit", 0)
        super().__init__(session)
        self.setAccessibleName("Picture")
        self.setAcceptDrops(False)
        self.highlight = Highlight(lambda: self.look)
        self.addItem(self.highlight)
        # One view box, laid over whichever plot is under the pointer, turns drags and the wheel into ranges.
        self._navigator = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._navigator.sigRangeChangedManually.connect(self._navigated)
        self._navigated_item: PanelItem | None = None
        self.addItem(self._navigator)
        self._navigator.hide()
        self.editor = SpotEditor(self)
        self.large_pointer: QCursor | None = None
        self._press: _Press | None = None
        self._pointer: QPointF | None = None
        self._focus: tuple[PanelItem, tuple[Hashable, ...]] | None = None
        self._added: Lesson | None = None
        self._relight = QTimer(self, singleShot=True, interval=0)
        self._relight.timeout.connect(self._light)
        self._lit: object = None
        self.painted.connect(self._relight.start)
        session.scene_changed.connect(self._scene_arrived)

    def spots(self) -> list[Found]:
        """Those that answer, in the order of the Tab key: handles first."""
        found = [(item, spot) for item in self.parts for spot in item.spots if spot.is_active]
        return sorted(found, key=lambda pair: (not pair[1].is_handle, pair[1].key[0] == "legend"))

    def spot_at(self, point: QPointF, active: bool = True) -> Found | None:
        under = [
            (item, spot)
            for item in self.parts
            for spot in reversed(item.spots)
            if spot.rect.contains(point) and (spot.is_active or not active)
        ]
        return min(under, key=lambda pair: _distance(pair[1], point) if pair[1].is_handle else 1e9, default=None)

    @property
    def focused(self) -> Found | None:
        if self._focus is None or self._focus[0] not in self.parts:
            return None
        return next(((self._focus[0], spot) for spot in self._focus[0].spots if spot.key == self._focus[1]), None)

    def focus_on(self, found: Found | None) -> None:
        self._focus = (found[0], found[1].key) if found else None
        self.setAccessibleDescription(found[1].name if found else "")
        self._light()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self._pointer = self.at(event.position())
        self.setFocus()
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._end_drag()
        found = self.spot_at(point)
        item, spot = found or (self.panel_at(point), None)
        self.focus_on(found if spot and (spot.is_handle or spot.edit) else None)
        self._press = _Press(item, spot, point, self.session.shown)
        self._added = None
        if spot is None and self._navigate(item, point):
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._pointer = self.at(event.position())
        press = self._press
        if press is None:
            self._light()
            return
        shift = point - press.start
        press.has_moved |= shift.manhattanLength() >= (1 if press.spot and press.spot.is_handle else _CLICK_SLACK)
        if press.spot is None:
            super().mouseMoveEvent(event)
        elif press.spot.drag and press.has_moved:
            self.is_held = True
            with suppress(InputError):
                self.session.change(press.spot.drag(press.spot.rect.center() + shift), id(press), press.lesson)
            self._light()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        if press is None or event.button() != Qt.MouseButton.LeftButton:
            return
        if press.spot is None:
            super().mouseReleaseEvent(event)
        self._end_drag()
        if press.has_moved or press.item is None:
            return
        if press.spot:
            self._activate(press.spot)
        elif press.item.frame and press.item.frame.rect.contains(press.start):
            self._add(press.item, press.start)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.at(event.position())
        if self._added is not None and self._added is self.session.lesson:
            self.session.undo()  # The first click of the two was not meant to add a point.
        elif self.spot_at(point):
            self.mousePressEvent(event)
            return
        if item := self.panel_at(point):
            self.zoom(item, None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        point = self.at(event.position())
        item = self.panel_at(point)
        if self._press or item is None:
            return
        if self._navigate(item, point):
            super().wheelEvent(event)
        else:
            self._scroll(item, -event.angleDelta().y() / 2)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = self.at(QPointF(event.pos()))
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        item, spot = (self.focused if by_key else self.spot_at(point, active=False)) or (self.panel_at(point), None)
        if self._press:
            return
        if spot and spot.remove and not by_key:
            self._apply(spot.remove)
        else:
            self.menu_wanted.emit(item, spot, event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self._light()

    def focusNextPrevChild(self, forward: bool) -> bool:
        spots, focused = self.spots(), self.focused
        k = spots.index(focused) + (1 if forward else -1) if focused in spots else 0 if forward else -1
        self._pointer = None
        self.focus_on(spots[k] if self.hasFocus() and 0 <= k < len(spots) else None)
        return self._focus is not None or bool(self.parentWidget().focusNextPrevChild(forward))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, focused = Qt.Key(event.key()), self.focused
        item, spot = focused or (next((item for item in self.panels if item.frame), None), None)
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in _ARROWS and spot and item:
            self._pointer = None
            self._arrow(item, spot, *_ARROWS[key], far=shifted)
        elif key in _ARROWS and shifted and item:
            self._look_about(item, 1, *_ARROWS[key])
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            for panel in self.panels:
                self._scroll(panel, 60 * _ARROWS[key][1])
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and spot and spot.remove:
            self._apply(spot.remove)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and spot and not spot.is_handle:
            self._activate(spot)
        elif spot and spot.edit and event.text() and event.text() in "0123456789-.":
            self.editor.open(spot, event.text())
        elif key in (Qt.Key.Key_Insert, Qt.Key.Key_A) and item and item.frame:
            self._add(item, spot.rect.center() + QPointF(24, 0) if spot else item.frame.rect.center())
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus) and item:
            self._look_about(item, 1.4 if key == Qt.Key.Key_Minus else 1 / 1.4, 0, 0, spot)
        elif key == Qt.Key.Key_Escape and (spot or self._press):
            if self._press:
                self.session.put(self._press.lesson, id(self._press))
            self._end_drag()
            self.focus_on(None)
        else:
            event.ignore()

    def _scene_arrived(self, cause: Cause) -> None:
        if cause is Cause.OPEN:
            self._end_drag()
            self.editor.dismiss()
            self.focus_on(None)

    def _end_drag(self) -> None:
        press, self._press = self._press, None
        if self.is_held:
            self.session.history.end_gesture()
            self.release(press.item if press else None)
            self.focus_on(self._dragged(press))

    def _dragged(self, press: _Press | None) -> Found | None:
        """The handle in hand. A lesson may renumber its handles during a drag, so it is the nearest of its family."""
        if not (press and press.item and press.spot):
            return None
        held, goal = press.spot, press.spot.rect.center() + (self._pointer or press.start) - press.start
        family = [
            spot for spot in press.item.spots if spot.key == held.key or (held.is_handle and spot.key[0] == held.key[0])
        ]
        spot = min(family, key=lambda spot: (_distance(spot, goal, held.axis) // 2, spot.key != held.key), default=None)
        return (press.item, spot) if spot else None

    def _light(self) -> None:
        hovered = self.spot_at(self._pointer) if self._pointer is not None else None
        found = self._dragged(self._press) if self._press else hovered
        item = self.panel_at(self._pointer) if self._pointer is not None and not found and not self._press else None
        reading = reading_at(item.viewing, self._pointer) if item and self._pointer is not None else None
        found = found or (self.focused if self.hasFocus() and not reading else None)
        spot = found[1] if found else None
        lit = reading or (spot and (spot.rect, spot.reading and spot.reading()))
        if lit != self._lit:
            self._lit = lit
            if reading:
                self.highlight.show_point(*reading, self.page)
            else:
                self.highlight.show_spot(spot, self.page)
        self._set_cursor(hovered[1] if hovered else None, item)

    def _set_cursor(self, spot: Spot | None, item: PanelItem | None) -> None:
        shapes = Qt.CursorShape
        if self._press:
            shape = shapes.ClosedHandCursor if self._press.has_moved else self.viewport().cursor().shape()
        elif spot:
            shape = (
                shapes.OpenHandCursor
                if spot.is_handle
                else shapes.IBeamCursor
                if spot.edit
                else shapes.PointingHandCursor
            )
        else:
            shape = shapes.CrossCursor if item and getattr(item.panel, "add", None) else shapes.ArrowCursor
        cursor = self.large_pointer or QCursor(shape)
        if cursor.shape() != self.viewport().cursor().shape():
            self.viewport().setCursor(cursor)

    def _apply(self, changes: Callable[[], Changes | None]) -> None:
        try:
            self.session.change(changes() or {})
        except InputError as error:
            self.session.message.emit("error", str(error))

    def _activate(self, spot: Spot) -> None:
        if spot.click:
            self._apply(spot.click)
        elif spot.edit:
            self.editor.open(spot)

    def _add(self, item: PanelItem, point: QPointF) -> None:
        panel, frame, before = item.panel, item.frame, self.session.lesson
        if isinstance(panel, Plot) and (add := panel.add) and frame:
            self.is_held = True
            self._apply(lambda: add(*frame.snapped(point)))
            self.release(item)
            self._added = None if self.session.lesson is before else self.session.lesson

    def _arrow(self, item: PanelItem, spot: Spot, dx: int, dy: int, far: bool) -> None:
        if not (spot.drag and (spot.is_handle or far)):
            self._focus_towards(item, spot, dx, dy)
            return
        if spot.axis != "xy":
            dx, dy = (dx - dy, 0) if spot.axis == "x" else (0, dy - dx)
        before = self.session.lesson
        self.is_held = True
        for push in _NUDGES[3 * (far and spot.is_handle) :]:
            with suppress(InputError):
                goal = spot.rect.center() + QPointF(dx * push, dy * push)
                self.session.change(spot.nudge((dx - dy) * push) if spot.nudge else spot.drag(goal), spot.key)
            if self.session.lesson is not before:
                break
        self.release(item)

    def _focus_towards(self, item: PanelItem, spot: Spot, dx: int, dy: int) -> None:
        def cost(other: Spot) -> float:
            shift = other.rect.center() - spot.rect.center()
            ahead, aside = shift.x() * dx + shift.y() * dy, abs(shift.x() * dy) + abs(shift.y() * dx)
            return ahead + 3 * aside if ahead > 1 else 1e9

        nearest = min((other for other in item.spots if other.is_active), key=cost)
        if cost(nearest) < 1e9:
            self.focus_on((item, nearest))

    def _scroll(self, item: PanelItem, pixels: float) -> None:
        if "scroll" in item.viewing.memory:
            item.viewing.scroll = item.viewing.memory["scroll"] = item.viewing.memory["scroll"] + pixels
            item.update()

    def _navigate(self, item: PanelItem | None, point: QPointF) -> bool:
        """Lay the view box over this plot. Beside an axis, only that axis answers."""
        self._navigated_item = item if item and item.frame else None
        self._navigator.setVisible(self._navigated_item is not None)
        if item is None or item.frame is None:
            return False
        inner, is_equal = item.frame.rect, getattr(item.panel, "equal", False)
        self._navigator.setMouseEnabled(
            x=is_equal or point.x() >= inner.left(), y=is_equal or point.y() <= inner.bottom()
        )
        self._navigator.setGeometry(item.rect)
        self._rest_navigator(item.rect, inner)
        return True

    def _rest_navigator(self, outer: QRectF, inner: QRectF) -> None:
        """Its coordinates are shares of the plot's present ranges, which keeps deep zooms exact."""
        left, bottom = (outer.left() - inner.left()) / inner.width(), (inner.bottom() - outer.bottom()) / inner.height()
        self._navigator.setRange(
            QRectF(left, bottom, outer.width() / inner.width(), outer.height() / inner.height()), padding=0
        )
        self._navigator.updateMatrix()

    def _navigated(self) -> None:
        item = self._navigated_item
        if item not in self.panels or item is None or item.frame is None:
            return
        inner = item.frame.rect
        shares = self._navigator.mapSceneToView(inner).boundingRect()
        self._zoom_by_shares(item, (shares.left(), shares.right()), (shares.top(), shares.bottom()))
        self._rest_navigator(item.rect, inner)

    def _look_about(self, item: PanelItem, factor: float, dx: int, dy: int, spot: Spot | None = None) -> None:
        if item.frame:
            inner = item.frame.rect
            centre = spot.rect.center() if spot else inner.center()
            x, y = (centre.x() - inner.left()) / inner.width(), (inner.bottom() - centre.y()) / inner.height()
            x, y = x * (1 - factor) + dx / 10, y * (1 - factor) - dy / 10
            self._zoom_by_shares(item, (x, x + factor), (y, y + factor))

    def _zoom_by_shares(self, item: PanelItem, x: tuple[float, float], y: tuple[float, float]) -> None:
        frame, zoomed = item.frame, self.session.zoom.get(self.panels.index(item))
        if frame:
            (left, right), (bottom, top) = (
                zoomed if zoomed and not getattr(item.panel, "equal", False) else (frame.x.span, frame.y.span)
            )
            width, height = right - left, top - bottom
            self.zoom(
                item, ((left + x[0] * width, left + x[1] * width), (bottom + y[0] * height, bottom + y[1] * height))
            )


def _distance(spot: Spot, point: QPointF, axis: str = "xy") -> float:
    shift = spot.rect.center() - point
    return abs(shift.x()) * ("x" in axis) + abs(shift.y()) * ("y" in axis)
