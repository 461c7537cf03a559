"""Clickers that send ↑ and ↓."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QWidget

from explorer.views.canvas.canvas import Canvas
from explorer.views.canvas.items import Place
from explorer.views.controls.navigation import Jump
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.magnifier import Magnifier

_TURNS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


@guarded
class Clicker(QObject):
    """It takes these keys ahead of whatever has the focus, or a click would raise the number in a field."""

    def __init__(self, parent: QObject, turn: Callable[[int], object]) -> None:
        super().__init__(parent)
        self._turn = turn
        self._windows: tuple[QWidget, ...] = ()
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._follow)

    def listen_in(self, *windows: QWidget) -> None:
        self._windows = windows
        self._follow(None, QApplication.focusWidget())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TURNS):
            return False
        is_bare = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if not (is_bare and isinstance(watched, QWidget) and watched.window() in self._windows) or _steers(watched):
            return False
        self._turn(_TURNS[event.key()])
        return True

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if old:
            old.removeEventFilter(self)
        if new and self._windows:
            new.installEventFilter(self)


def _steers(widget: QWidget) -> bool:
    """Whether the arrows are finding their way in a list or a table, reading a panel, or moving a focused handle."""
    if isinstance(widget, Canvas):
        return bool(widget.focused and (widget.focused[1].is_handle or isinstance(widget.focused[1].key[0], Place)))
    if isinstance(widget, Magnifier):
        return widget.has_list_open or bool((inner := widget.inner_focus) and _steers(inner))
    part: QWidget | None = widget
    while part and not isinstance(part, QAbstractItemView | Jump):
        part = part.parentWidget()
    return part is not None
