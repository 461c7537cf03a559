"""Real widgets that are never painted, which stand for the picture in the accessibility tree.

PySide cannot implement Qt's interface for tables, so a table has to be a table view.
"""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QRegion
from PySide6.QtWidgets import QGroupBox, QLabel, QPushButton, QTableView, QWidget

from explorer.views.access.outline import Grid, Part

_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_READ = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole)


class _Cells(QAbstractTableModel):
    grid = Grid((), 0, lambda i, j: "")

    def take(self, grid: Grid) -> None:
        """With the same shape, a reader keeps its place."""
        if (grid.columns, grid.count) == (self.grid.columns, self.grid.count):
            self.grid = grid
            return
        self.beginResetModel()
        self.grid = grid
        self.endResetModel()

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else self.grid.count

    def columnCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.grid.columns)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.grid.entry(index.row(), index.column()) if role in _READ and index.isValid() else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in _READ:
            return None
        if orientation == Qt.Orientation.Vertical:
            return f"Row {section + 1}"
        return self.grid.columns[section] if 0 <= section < len(self.grid.columns) else None


class _Table(QTableView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setCornerButtonEnabled(False)


class _Button(QPushButton):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.press: Callable[[], object] | None = None
        self.clicked.connect(self._press)

    def _press(self) -> None:
        if self.press:
            self.press()


class Mirror(QWidget):
    def __init__(self, parent: QWidget, to_pixels: Callable[[QRectF], QRect]) -> None:
        super().__init__(parent)
        self._to_pixels = to_pixels
        self.setAccessibleName("What is in the picture")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMask(QRegion(-2, -2, 1, 1))  # A hidden widget would be hidden from the reader too.
        self.show()

    def reflect(self, parts: Sequence[Part], page: QRectF) -> None:
        self.setGeometry(self._to_pixels(page))
        self._fill(self, parts, QPoint())

    def _fill(self, holder: QWidget, parts: Sequence[Part], corner: QPoint) -> None:
        """Widgets are kept for as long as their kinds match, so that a reader keeps its place."""
        widgets = [child for child in holder.children() if isinstance(child, QWidget) and not child.isHidden()]
        kinds = list(map(_kind, parts))
        pairs = enumerate(zip(widgets, kinds, strict=False))
        kept = next((k for k, (widget, kind) in pairs if type(widget) is not kind), min(len(widgets), len(kinds)))
        for widget in widgets[kept:]:
            widget.hide()
            widget.setParent(None)
            widget.deleteLater()
        for widget, part in zip([*widgets[:kept], *(kind(holder) for kind in kinds[kept:])], parts, strict=True):
            box = self._to_pixels(part.rect)
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            widget.setGeometry(box.translated(-corner))
            if widget.accessibleName() != part.name:
                widget.setAccessibleName(part.name)
            if widget.accessibleDescription() != part.description:
                widget.setAccessibleDescription(part.description)
            if isinstance(widget, _Table) and part.grid:
                widget.cells.take(part.grid)
            elif isinstance(widget, _Button):
                widget.press = part.press
            elif part.parts:
                self._fill(widget, part.parts, box.topLeft())
            widget.show()


def _kind(part: Part) -> type[QWidget]:
    return _Table if part.grid else _Button if part.press else QGroupBox if part.parts else QLabel
