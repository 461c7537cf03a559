"""Editors for points, matrices and vectors."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted, show
from explorer.model.parameter import Parameter
from explorer.tabular.grid import Grid
from explorer.views.controls.entry import Field
from explorer.views.controls.fields import TextField, register
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import bring_into_view, button, label, mark_invalid, stack

_MOST_TYPED, _NO_ROOM_FOR_A_NOUN = 400, 10_000
_ROW, _ROWS_IN_VIEW = 22, 6
Index = QModelIndex | QPersistentModelIndex


class GridField(TextField):
    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        self.box.setDirection(self.box.Direction.LeftToRight)
        if getattr(parameter.core, "most", _MOST_TYPED) >= _MOST_TYPED:
            self.box.addWidget(button("Open…", self.file_wanted.emit, "quiet"))
        self.entry.setAcceptDrops(False)  # So that the window gets a dropped file.
        self.entry.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Pasted rows are a table, and a pasted word is typing."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_key and event.matches(QKeySequence.StandardKey.Paste):  # type: ignore[attr-defined]
            data = QGuiApplication.clipboard().mimeData()
            if data and (data.hasUrls() or "\n" in data.text().strip()):
                self.entry.drop_typing()
                self.paste_wanted.emit()
                return True
        return False

    def show_value(self, value: Any, lesson: Lesson) -> None:
        is_large = value is not None and value.array.size > _MOST_TYPED
        size = "×".join(map(str, value.shape)) + " entries" if is_large else kinds.placeholder(self.parameter)
        self.entry.setPlaceholderText(size)
        self.entry.unwritten = value if is_large else None
        self.entry.show_text("" if is_large else self.parameter.text(value).replace(" ", "  "))


@guarded
class _PointsModel(QAbstractTableModel):
    """The points, and an empty row for one more."""

    def __init__(self, field: Field, columns: tuple[str, ...]) -> None:
        super().__init__(field)
        self._field, self._columns = field, columns
        self.grid: Grid | None = None
        self._new: dict[int, str] = {}

    def show(self, grid: Grid | None) -> None:
        old, size, self._new = self.rowCount(), len(grid or ()) + 1, {}
        if size > old:
            self.beginInsertRows(QModelIndex(), old, size - 1)
        elif size < old:
            self.beginRemoveRows(QModelIndex(), size, old - 1)
        self.grid = grid
        if size != old:
            (self.endInsertRows if size > old else self.endRemoveRows)()
        self.dataChanged.emit(self.index(0, 0), self.index(size - 1, len(self._columns) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self._columns) - 1)

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.grid or ()) + 1

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if role != Qt.ItemDataRole.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        return (self.grid.names[section] if self.grid and self.grid.names else "") or self._columns[section]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> str | None:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        if self.grid is None or index.row() >= len(self.grid):
            return self._new.get(index.column(), "")
        entry = self.grid.entry(index.row(), index.column())
        return entry.text.removesuffix(".0") if role == Qt.ItemDataRole.EditRole else show(float(entry), 10)

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        grid, i, j, text = self.grid, index.row(), index.column(), str(value).strip()
        if grid is not None and i < len(grid):
            self._field.choose(lambda: grid.with_entry((i, j), text))
        elif text:
            self._new[j] = text
            if len(self._new) == len(self._columns):
                row = [self._new[k] for k in range(len(self._columns))]
                self._field.choose(lambda: grid.inserted(i, row) if grid else [row])
        return True


@guarded
class _PointsTable(QTableView):
    def __init__(self, field: Field, points: _PointsModel) -> None:
        super().__init__()
        self._field, self._points = field, points
        self.setModel(points)
        self.setAccessibleName(field.name)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(_ROW)
        self.verticalHeader().setDefaultSectionSize(_ROW)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setFixedHeight(_ROW)
        self.setFixedHeight((_ROWS_IN_VIEW + 1) * _ROW + 4)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        grid = self._points.grid
        if event.matches(QKeySequence.StandardKey.Paste):
            self._field.paste_wanted.emit()
        elif event.key() == Qt.Key.Key_Delete and grid:
            rows = {index.row() for index in self.selectedIndexes()}
            self._field.choose(grid.take([i for i in range(len(grid)) if i not in rows]))
        else:
            super().keyPressEvent(event)


class PointsField(Field):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Points) -> None:
        super().__init__(parameter)
        self._points = _PointsModel(self, kind.columns)
        self.table, self._count = _PointsTable(self, self._points), label(name="plain", wraps=False)
        self.table.hide()
        self._value: Grid | None = None
        edit = button("Table", self._toggle, "quiet")
        edit.setCheckable(True)
        paste = button("Paste", self.paste_wanted.emit, "quiet")
        row = stack(self._count, None, edit, paste, button("Open…", self.file_wanted.emit, "quiet"), across=True)
        self.setLayout(stack(row, self.table))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._value = value
        rows = len(value or ())
        count = counted(rows, "row") if rows < _NO_ROOM_FOR_A_NOUN else show(rows)
        self._count.setText(kinds.placeholder(self.parameter) if value is None else count)
        if not self.table.isHidden():
            self._points.show(value)

    def show_invalid(self, invalid: bool, position: int | None = None) -> None:
        mark_invalid(self.table, invalid)

    def _toggle(self) -> None:
        self._points.show(self._value)
        self.table.setVisible(self.table.isHidden())
        if not self.table.isHidden():
            self.table.setFocus()
            bring_into_view(self.table)


register(kinds.GridKind, lambda kind, parameter: GridField(parameter))
register(kinds.Points, lambda kind, parameter: PointsField(parameter, kind))
