"""What the keyboard does on the canvas."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Protocol

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeyEvent

from explorer.model.dragging import dragged
from explorer.model.parameter import Changes
from explorer.numerics.errors import InputError
from explorer.views.canvas.editor import SpotEditor
from explorer.views.canvas.items import Found, PanelItem, Place
from explorer.views.canvas.navigator import Navigator
from explorer.views.paint.sheet import Spot
from explorer.views.session.session import Session

_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_STRETCHES = {Qt.Key.Key_W: "x", Qt.Key.Key_H: "y"}
_ZOOM = 1.4
_COMMANDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
_NUDGES = (3, 6, 10, 16, 26, 42, 68, 110, 180, 290)
"""Pixels. A handle with few places, such as a whole number, needs a longer push to reach the next."""


class KeyTarget(Protocol):
    session: Session
    navigator: Navigator
    editor: SpotEditor
    panels: list[PanelItem]
    is_held: bool

    @property
    def menu_wanted(self) -> Any: ...
    def screen_point(self, point: QPointF) -> QPoint: ...
    @property
    def focused(self) -> Found | None: ...
    @property
    def hovered(self) -> Found | None: ...
    def focus_on(self, found: Found | None, by_key: bool = False) -> None: ...
    def focus_nearest(self, item: PanelItem, point: QPointF) -> None: ...
    def apply(self, changes: Callable[[], Changes | None]) -> None: ...
    def activate(self, spot: Spot) -> None: ...
    def add_point(self, item: PanelItem, point: QPointF) -> None: ...
    def release(self, dragged: PanelItem | None) -> None: ...
    def let_go(self) -> bool: ...


def answer_key(canvas: KeyTarget, event: QKeyEvent) -> bool:
    """Whether the key meant something here."""
    key, keys = Qt.Key(event.key()), Qt.Key
    item, spot = canvas.focused or (next((item for item in canvas.panels if item.frame), None), None)
    is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
    place = spot.key[0] if spot and isinstance(spot.key[0], Place) else None
    is_bare = not event.modifiers() & _COMMANDING
    if key in _ARROWS and place and item and not (is_shifted and item.frame):
        dx, dy = _ARROWS[key]
        for _ in range(10 if is_shifted and not item.viewing.memory.get("rows") else 1):
            place = place.moved(item, dx, dy)
        canvas.focus_on((item, place.spot_in(item)), by_key=True)
    elif key in _ARROWS and spot and item and not place:
        _arrow(canvas, item, spot, *_ARROWS[key], far=is_shifted)
    elif key in _ARROWS and is_shifted and item:
        canvas.navigator.look_about(item, 1, *_ARROWS[key])
    elif key in (keys.Key_Up, keys.Key_Down):
        for panel in canvas.panels:
            canvas.navigator.scroll(panel, 60 * _ARROWS[key][1])
    elif key in (keys.Key_Delete, keys.Key_Backspace) and (lit := canvas.focused or canvas.hovered) and lit[1].remove:
        canvas.apply(lit[1].remove)
    elif key in (keys.Key_Return, keys.Key_Enter, keys.Key_Space) and spot and not spot.is_handle:
        canvas.activate(spot)
    elif spot and spot.edit and event.text() and event.text() in "0123456789-.":
        canvas.editor.open(spot, event.text())
    elif key in (keys.Key_Insert, keys.Key_A):
        _add(canvas, item if spot else None, spot)
    elif key == keys.Key_R and is_bare:
        _read_next(canvas, -1 if is_shifted else 1)
    elif key == keys.Key_M and is_bare:
        open_menu(canvas)
    elif key in _STRETCHES and is_bare and item:
        centre = spot.rect.center() if spot else None
        canvas.navigator.stretch(item, _STRETCHES[key], _ZOOM if is_shifted else 1 / _ZOOM, centre)
    elif key in (keys.Key_Plus, keys.Key_Equal, keys.Key_Minus) and item:
        canvas.navigator.look_about(
            item, _ZOOM if key == keys.Key_Minus else 1 / _ZOOM, 0, 0, spot.rect.center() if spot else None
        )
    else:
        return key == keys.Key_Escape and canvas.let_go()
    return True


def open_menu(canvas: KeyTarget) -> None:
    """For the focused spot, or else for the first panel on show."""
    item, spot = canvas.focused or (next((item for item in canvas.panels if not item.rect.isNull()), None), None)
    if item:
        canvas.menu_wanted.emit(item, spot, canvas.screen_point((spot.rect if spot else item.rect).center()))


def _read_next(canvas: KeyTarget, by: int) -> None:
    """The panel that has the focus, then each of the others, and then none."""
    from explorer.views.canvas.reading import first_place

    shown = [item for item in canvas.panels if not item.rect.isNull()]
    item, spot = canvas.focused or (None, None)
    k = 0 if by > 0 else len(shown) - 1
    if item and spot and item in shown:
        k = shown.index(item) + by * isinstance(spot.key[0], Place)
    canvas.focus_on((shown[k], first_place(shown[k]).spot_in(shown[k])) if 0 <= k < len(shown) else None, by_key=True)


def _add(canvas: KeyTarget, focused: PanelItem | None, spot: Spot | None) -> None:
    """Beside the focused handle, or else near the middle of the plot that takes points."""
    item = next((item for item in (focused, *canvas.panels) if item and getattr(item.panel, "add", None)), None)
    if item and item.frame:
        place = (spot.rect.center() if spot and item is focused else item.frame.rect.center()) + QPointF(24, 0)
        before = canvas.session.shown
        canvas.add_point(item, place)
        if canvas.session.shown is not before:
            canvas.focus_nearest(item, place)


def _arrow(canvas: KeyTarget, item: PanelItem, spot: Spot, dx: int, dy: int, far: bool) -> None:
    if not (spot.drag and (spot.is_handle or far)):
        _focus_towards(canvas, item, spot, dx, dy)
        return
    if spot.axis != "xy":
        dx, dy = (dx - dy, 0) if spot.axis == "x" else (0, dy - dx)
    session = canvas.session
    if session.is_opening:  # The handle is still that of the slide before.
        return
    before, canvas.is_held = session.lesson, True
    for push in _NUDGES[3 * (far and spot.is_handle) :]:
        with suppress(InputError):
            goal = spot.rect.center() + QPointF(dx * push, dy * push)
            changes = spot.nudge((dx - dy) * push) if spot.nudge else spot.drag(goal)
            session.change(dragged(before, changes), spot.key)
        if session.lesson is not before:
            break
    canvas.release(item)
    canvas.focus_on((item, spot), by_key=True)


def _focus_towards(canvas: KeyTarget, item: PanelItem, spot: Spot, dx: int, dy: int) -> None:
    def cost(other: Spot) -> float:
        shift = other.rect.center() - spot.rect.center()
        ahead, aside = shift.x() * dx + shift.y() * dy, abs(shift.x() * dy) + abs(shift.y() * dx)
        return ahead + 3 * aside if ahead > 1 else 1e9

    nearest = min((other for other in item.spots if other.is_active), key=cost, default=spot)
    if cost(nearest) < 1e9:
        canvas.focus_on((item, nearest), by_key=True)
