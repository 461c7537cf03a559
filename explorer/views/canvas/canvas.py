"""What the mouse does on the canvas, and which spot is lit."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QCursor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)

from explorer.model.dragging import dragged
from explorer.model.lesson import Lesson
from explorer.model.panels import Plot
from explorer.model.parameter import Changes
from explorer.numerics.errors import InputError
from explorer.views.canvas.editor import SpotEditor
from explorer.views.canvas.items import Found, PanelItem
from explorer.views.canvas.keys import answer_key, open_menu
from explorer.views.canvas.navigator import Navigator
from explorer.views.canvas.stage import Stage
from explorer.views.canvas.trackpad import is_swipe, pinch, swipe
from explorer.views.paint.plot import reading_at
from explorer.views.paint.sheet import Grip, Spot
from explorer.views.runtime import collector
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Cause, Session

_CLICK_SLACK = 4


@dataclass
class _Press:
    item: PanelItem | None
    spot: Spot | None
    start: QPointF
    lesson: Lesson
    has_moved: bool = False


@guarded
class Canvas(Stage):
    menu_wanted = Signal(object, object, QPoint)
    """The panel's item, the spot if there is one, and the place on the screen."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setAccessibleName("Picture")
        self.setAcceptDrops(False)
        self.navigator = Navigator(self)
        self.editor = SpotEditor(self)
        self.large_pointer: QCursor | None = None
        self._press: _Press | None = None
        self._pointer: QPointF | None = None
        self._focus: tuple[PanelItem, tuple[Hashable, ...]] | None = None
        self._added: Lesson | None = None
        self._lit: object = None
        self.painted.connect(self._light)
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
        item, key = self._focus or (None, ())
        return (item, spot) if item and item in self.parts and (spot := item.spot_with(key)) else None

    @property
    def hovered(self) -> Found | None:
        return None if self._pointer is None else self.spot_at(self._pointer)

    def focus_on(self, found: Found | None, by_key: bool = False) -> None:
        """Where the arrow keys turn steps or slides, a handle that the mouse has touched does not take them over."""
        scene = self.session.scene
        if by_key:
            self._pointer = None
        elif found and found[1].is_handle and (self.look.presenting or (scene and scene.steps)):
            found = None
        self._focus = (found[0], found[1].key) if found else None
        self._light()

    def toggle_fill(self) -> None:
        """With the panel under the pointer, or that has the focus, or else the first; and back."""
        under = self.panel_at(self._pointer) if self._pointer is not None else None
        item = under or (self.focused[0] if self.focused else None)
        self._fill(None if self.filled is not None else self.panels.index(item) if item and item in self.panels else 0)

    def fill_with_next(self) -> None:
        """Each panel in turn, and then all of them."""
        k = 0 if self.filled is None else self.filled + 1
        self._fill(k if k < len(self.panels) else None)

    def _fill(self, k: int | None) -> None:
        if self._can_fill and not self._press:
            self.editor.dismiss()
            self.session.fill(k)

    @property
    def _can_fill(self) -> bool:
        return len(self.panels) > 1 and not self.aside

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self._pointer = self.at(event.position())
        self.setFocus()
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._end_drag()
        found = self.spot_at(point)
        if self.corner.rect.contains(point) and not (found and found[1].is_handle):
            self.toggle_fill()
            return
        item, spot = found or (self.panel_at(point), None)
        self.focus_on(found if spot and (spot.is_handle or spot.edit) else None)
        self._press = _Press(item, spot, point, self.session.shown)
        self._added = None
        if spot is None and self.navigator.take(item, point) and self.navigator.is_boxed:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._pointer = self.at(event.position())
        if not event.buttons() & Qt.MouseButton.LeftButton:
            self._end_drag()  # The release went to a dialog or to another window.
        press = self._press
        if press is None:
            self._light()
            return
        shift = point - press.start
        press.has_moved |= shift.manhattanLength() >= (1 if press.spot and press.spot.is_handle else _CLICK_SLACK)
        if press.spot is None:
            if self.navigator.is_boxed:
                super().mouseMoveEvent(event)
            elif press.has_moved:
                self.navigator.pan(point)
        elif press.spot.drag and press.has_moved:
            if self.grip is None:
                self._set_cursor(press.spot, None)
                collector.hold(self)  # A collection would cost several frames.
            self.is_held, self.grip = True, Grip(press.spot, press.spot.rect.center() + shift)
            with suppress(InputError):
                self.session.change(dragged(press.lesson, press.spot.drag(self.grip.goal)), id(press), press.lesson)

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
            self.activate(press.spot)
        elif press.item.frame and press.item.frame.rect.contains(press.start):
            self.add_point(press.item, press.start)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.at(event.position())
        if self._added is not None and self._added is self.session.lesson:
            self.session.undo()  # The first click of the two was not meant to add a point.
        elif self.spot_at(point) and not self.corner.rect.contains(point):
            self.mousePressEvent(event)
            return
        if item := self.panel_at(point):
            self.zoom(item, None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        point = self.at(event.position())
        item = self.panel_at(point)
        if self._press or item is None:
            return
        if is_swipe(event):
            swipe(self.navigator, item, event, point, self.transform().m11())
        elif not self.navigator.take(item, point):
            self.navigator.scroll(item, -event.angleDelta().y() / 2)
        elif self.navigator.is_boxed:
            super().wheelEvent(event)
        else:
            self.navigator.turn_wheel(event.angleDelta().y() or event.angleDelta().x())

    def event(self, event: QEvent) -> bool:
        """A pinch comes up from the viewport, whose own events would each be slowed by a detour through Python."""
        if not isinstance(event, QNativeGestureEvent):
            return super().event(event)
        event.accept()
        point = self.at(self.viewport().mapFromGlobal(event.globalPosition()))
        if not self._press and (item := self.panel_at(point)):
            pinch(self.navigator, item, event, point)
        return True

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = self.at(QPointF(event.pos()))
        item, spot = self.spot_at(point, active=False) or (self.panel_at(point), None)
        if self._press:
            return
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            open_menu(self)
        elif spot and spot.remove:
            self.apply(spot.remove)
        else:
            self.menu_wanted.emit(item, spot, event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self._light()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Reached by Tab or F6, it shows that it has the focus, unless the arrows are wanted for slides."""
        end = {Qt.FocusReason.TabFocusReason: 0, Qt.FocusReason.BacktabFocusReason: -1}.get(event.reason())
        if end is not None and not (self.focused or self.look.presenting) and (spots := self.spots()):
            self.focus_on(spots[end], by_key=True)
        self._light()

    def focus_nearest(self, item: PanelItem, point: QPointF) -> None:
        """On the handle that was just added there, so that the arrows and Delete act on it."""
        self.viewport().repaint()
        if spots := [spot for spot in item.spots if spot.remove]:
            self.focus_on((item, min(spots, key=lambda spot: _distance(spot, point, spot.axis))), by_key=True)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._light()

    def focusNextPrevChild(self, forward: bool) -> bool:
        spots, focused = self.spots(), self.focused
        k = spots.index(focused) + (1 if forward else -1) if focused in spots else 0 if forward else -1
        self.focus_on(spots[k] if self.hasFocus() and 0 <= k < len(spots) else None, by_key=True)
        return self._focus is not None or self.window().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(answer_key(self, event))

    def let_go(self) -> bool:
        """Abandon a drag and leave the focused spot. Whether there was either."""
        held = bool(self._press or self.focused)
        if self._press:
            self.session.put(self._press.lesson, id(self._press))
        self._end_drag()
        self.focus_on(None)
        return held

    def _scene_arrived(self, cause: Cause) -> None:
        if cause is Cause.OPEN:
            self._end_drag()
            self.editor.dismiss()
            self.focus_on(None)

    def _end_drag(self) -> None:
        if self.grip:
            collector.release(self)
        press, self._press, self.grip = self._press, None, None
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
        if self.grip:
            # Within its panel, so that no neighbour is painted for its sake.
            item, spot = self._dragged(self._press) or (None, None)
            self._lit = self.grip
            self.highlight.show_spot(spot, item.rect if item else self.page)
            return
        hovered = self.hovered
        corner = self._place_corner()
        if corner and not self._press and not (hovered and hovered[1].is_handle):
            if self._lit != (corner.rect, corner.name):
                self._lit = (corner.rect, corner.name)
                self.highlight.show_spot(corner, self.page)
            self._set_cursor(corner, None)
            return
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

    def _place_corner(self) -> Spot | None:
        """It shows on the panel under the pointer. Gives its spot if the pointer is on it."""
        item = self.panel_at(self._pointer) if self._pointer is not None else None
        if self.filled is not None and not self.look.presenting:
            item = self.panels[self.filled]
        self.corner.show_on(item if self._can_fill and item in self.panels else None, self.filled is not None)
        if self._pointer is None or not self.corner.rect.contains(self._pointer):
            return None
        name = "Show all panels (F)" if self.corner.is_filled else "Fill the picture (F)"
        return Spot(("corner",), self.corner.rect, name, reading=lambda: name)

    def _set_cursor(self, spot: Spot | None, item: PanelItem | None) -> None:
        shapes = Qt.CursorShape
        if self._press:
            shape = shapes.ClosedHandCursor if self._press.has_moved else self.viewport().cursor().shape()
        elif spot:
            pointing = shapes.IBeamCursor if spot.edit else shapes.PointingHandCursor
            shape = shapes.OpenHandCursor if spot.is_handle else pointing
        else:
            shape = shapes.CrossCursor if item and getattr(item.panel, "add", None) else shapes.ArrowCursor
        cursor = self.large_pointer or QCursor(shape)
        if cursor.shape() != self.viewport().cursor().shape():
            self.viewport().setCursor(cursor)

    def apply(self, changes: Callable[[], Changes | None]) -> None:
        if self.session.is_opening:  # They are meant for the picture before.
            return
        try:
            self.session.change(changes() or {})
        except InputError as error:
            self.session.message.emit("error", str(error))

    def activate(self, spot: Spot) -> None:
        if spot.click:
            self.apply(spot.click)
        elif spot.edit:
            self.editor.open(spot)

    def add_point(self, item: PanelItem, point: QPointF) -> None:
        panel, frame, before = item.panel, item.frame, self.session.lesson
        if isinstance(panel, Plot) and (add := panel.add) and frame:
            self.is_held = True
            self.apply(lambda: add(*frame.snapped(point)))
            self.release(item)
            self._added = None if self.session.lesson is before else self.session.lesson


def _distance(spot: Spot, point: QPointF, axis: str = "xy") -> float:
    shift = spot.rect.center() - point
    return abs(shift.x()) * ("x" in axis) + abs(shift.y()) * ("y" in axis)
