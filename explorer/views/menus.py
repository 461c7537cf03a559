"""The menu bar, and the sheet of shortcuts that is read off it."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QGridLayout, QMainWindow, QMenu

from explorer.views.widgets import label

_GESTURES = (
    ("Move a hollow circle", "Drag; or Tab, then arrows"),
    ("Add a point", "Click; or A"),
    ("Remove a point", "Right-click; or Delete"),
    ("Zoom; beside an axis, only that one", "Wheel; or + and −"),
    ("Pan", "Drag; or Shift+arrows"),
    ("Fit", "Double-click"),
    ("Change a matrix entry", "Click and type; or drag sideways"),
    ("Hide a curve", "Click its legend entry"),
    ("Step back, forward", "←, →"),
    ("First step, last step", "Home, End"),
    ("Play or pause", "Space"),
)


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
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: run())
        self.menu(menu).addAction(action)
        self._window.addAction(action)  # So that its keys work while the menu bar is hidden.
        self.actions[title] = action
        return action

    def separate(self, menu: str) -> None:
        self.menu(menu).addSeparator()

    def show_shortcuts(self) -> None:
        native = QKeySequence.SequenceFormat.NativeText
        keyed = [(title.rstrip("…"), action.shortcut().toString(native)) for title, action in self.actions.items()]
        rows = [*_GESTURES, *(row for row in keyed if row[1])]
        sheet = QDialog(self._window)
        sheet.setWindowTitle("Shortcuts")
        sheet.finished.connect(sheet.deleteLater)
        grid = QGridLayout(sheet)
        grid.setContentsMargins(24, 20, 24, 20)
        grid.setHorizontalSpacing(28)
        per_column = (len(rows) + 1) // 2
        for k, texts in enumerate(rows):
            for side, (text, name) in enumerate(zip(texts, ("plain", "caption"), strict=True)):
                grid.addWidget(cell := label(text, name), k % per_column, 2 * (k // per_column) + side)
                cell.setWordWrap(False)
        sheet.show()
