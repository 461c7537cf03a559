"""The menu bar, and the sheet of shortcuts that is read off it."""

from collections.abc import Callable

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QFrame, QGridLayout, QMainWindow, QMenu, QScrollArea, QWidget

from explorer.views.widgets.basic import label, named, stack
from explorer.views.widgets.keyboard import native, sequences, with_keys

_GESTURES = {
    "The picture": (
        ("Move a hollow circle", "Drag; or Tab, then arrows"),
        ("Add a point", "Click; or A"),
        ("Remove a point", "Right-click; or {Del}"),
        ("Zoom", "Wheel, pinch; or + and −"),
        ("Zoom one axis", "Wheel beside it; or W, H; out: {Shift+W}"),
        ("Pan", "Drag, two fingers; or {Shift+arrows}"),
        ("Fit", "Double-click; or {Ctrl+0}"),
        ("Enlarge a panel, and back", "Click its corner; or F"),
        ("Read a panel, the next one", "Point at it; or R, then arrows"),
        ("Its menu, or a value’s", "Right-click; or M"),
        ("Press a button, bit or pivot", "Click; or Tab, then {Return}"),
        ("Change a matrix entry", "Click or Tab, and type"),
        ("Scrub it", "Drag sideways; or {Shift+arrows}"),
        ("Hide a curve", "Click its legend; or Tab, {Return}"),
        ("Cancel long work", "Esc"),
    ),
    "A table": (("Next cell, next row", "Tab, {Return}"), ("Insert a row, delete rows", "{Ins}, {Ctrl+-}")),
    "Steps": (("Back, forward", "←, →"), ("First, last", "{Home}, {End}"), ("Play or pause", "Space")),
    "The list of slides": (
        ("Give a caption", "Double-click; or {F2}"),
        ("Reorder", "Drag; or {Shift+Up}, {Shift+Down}"),
        ("Delete", "{Del}"),
    ),
}
_COLUMNS = (tuple(_GESTURES), ("Lecture", "Go", "Help"), ("File", "Edit", "View"))
"""The headings of the sheet: a kind of gesture, or a menu."""
_ROOM_FOR_THREE, _ROOM_FOR_TWO = 1100, 860
_ROLES = {"Quit": QAction.MenuRole.QuitRole, "About": QAction.MenuRole.AboutRole}
"""By a title's first word. macOS moves these to the program's own menu."""


class Menus:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._menus: dict[str, QMenu] = {}
        self.actions: dict[str, QAction] = {}

    def menu(self, title: str) -> QMenu:
        if title not in self._menus:
            self._menus[title] = self._window.menuBar().addMenu(f"&{title}")
        return self._menus[title]

    def add(self, menu: str, title: str, run: Callable[[], object], *keys: str, checkable: bool = False) -> QAction:
        action = QAction(title, self._window, checkable=checkable)
        action.setShortcuts(sequences(*keys))
        action.setMenuRole(_ROLES.get(title.partition(" ")[0], QAction.MenuRole.NoRole))
        action.triggered.connect(lambda: run())
        self.menu(menu).addAction(action)
        self._window.addAction(action)  # So that its keys work while the menu bar is hidden.
        self.actions[title] = action
        return action

    def separate(self, menu: str) -> None:
        self.menu(menu).addSeparator()

    def show_shortcuts(self) -> None:
        page, scroll, sheet = named(QWidget(), "clear"), QScrollArea(), QDialog(self._window)
        room = self._window.screen().availableSize() * 0.93
        first, second, third = _COLUMNS
        columns: tuple[tuple[str, ...], ...] = _COLUMNS if room.width() >= _ROOM_FOR_THREE else (first + third, second)
        columns = columns if room.width() >= _ROOM_FOR_TWO else (first + second + third,)
        page.setLayout(stack(*map(self._column, columns), across=True, gap=36, margins=(24, 8, 24, 20)))
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(page)
        scroll.setWidgetResizable(True)
        sheet.setWindowTitle("Shortcuts")
        sheet.finished.connect(sheet.deleteLater)
        sheet.setLayout(stack(scroll))
        sheet.ensurePolished()
        sheet.resize((page.sizeHint() + QSize(10, 10)).boundedTo(room))
        sheet.show()

    def _column(self, headings: tuple[str, ...]) -> QWidget:
        grid = QGridLayout(column := QWidget())
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(6)
        for heading in headings:
            grid.addWidget(title := label(heading, "heading", wraps=False), grid.rowCount(), 0, 1, 2)
            title.setContentsMargins(0, 10, 0, 0)
            for what, keys in _GESTURES.get(heading) or self._keys_in(heading):
                row = grid.rowCount()
                grid.addWidget(label(what, "plain", wraps=False), row, 0)
                grid.addWidget(label(with_keys(keys), "caption", wraps=False), row, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return column

    def _keys_in(self, menu: str) -> list[tuple[str, str]]:
        keyed = [(it.text().rstrip("…"), native(it.shortcut().toString())) for it in self.menu(menu).actions()]
        return [(what, f"{keys}, while presenting" if len(keys) == 1 else keys) for what, keys in keyed if keys]
