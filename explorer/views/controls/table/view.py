"""The cells on screen, and the keys that move among them."""

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QStyledItemDelegate, QTableView, QWidget

from explorer.views.controls.table.model import Index, TableModel
from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import mark_invalid, theme_of

_ROW, _ROWS_IN_VIEW, _BAR = 24, 8, 8
_COLUMN, _NARROWEST, _WIDEST = 58, 40, 130
_Key = Qt.Key
_ENTER, _TABS = (_Key.Key_Return, _Key.Key_Enter), (_Key.Key_Tab, _Key.Key_Backtab)
_CHORDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier


@guarded
class _Typing(QStyledItemDelegate):
    def __init__(self, view: "TableView") -> None:
        super().__init__(view)
        self._view = view

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setAccessibleName(f"Row {index.row() + 1}, column {index.column() + 1}")
            editor.setAlignment(Qt.AlignmentFlag.AlignCenter)
            editor.setText(index.data(Qt.ItemDataRole.EditRole) or "")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt's own Enter takes effect a turn later, and stays in its cell."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            moves = event.key() in (*_ENTER, *_TABS, _Key.Key_Up, _Key.Key_Down)
            if moves or (event.matches(QKeySequence.StandardKey.Paste) and self._view.has_block_to_paste()):
                self._view.finish_typing()
                self._view.event(event)
                return True
        return super().eventFilter(watched, event)


@guarded
class TableView(QTableView):
    def __init__(self, cells: TableModel, name: str) -> None:
        super().__init__()
        self.cells = cells
        self._run: tuple[int, tuple[int, int]] | None = None
        """The column where a run of Tabs began, to which Enter returns, and the cell that it has reached."""
        self.setModel(cells)
        self.setItemDelegate(_Typing(self))
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header that knows the selection asks about every cell of a selected column whenever it is painted.
            header.setSelectionModel(QItemSelectionModel(cells, self))
            header.setHighlightSections(False)
        self.verticalHeader().setMinimumSectionSize(_ROW)
        self.verticalHeader().setDefaultSectionSize(_ROW)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setFixedHeight(_ROW)
        cells.shown.connect(self._fit)
        self._fit()

    @property
    def comfortable_width(self) -> int:
        """It depends on the shape alone, so that a drag does not change it."""
        return self.verticalHeader().minimumWidth() + self.cells.columnCount() * _COLUMN + _BAR

    @property
    def cursor_cell(self) -> tuple[int, int]:
        return max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    @property
    def block(self) -> tuple[int, int, int, int]:
        """The top, left, height and width of the selection, without a list's spare row."""
        spans = [(it.top(), it.left(), it.bottom(), it.right()) for it in self.selectionModel().selection().toList()]
        tops, lefts, bottoms, rights = zip(*spans or [self.cursor_cell * 2], strict=True)
        bottom = min(max(bottoms) + 1, self.cells.draft.shape[0])
        return min(tops), min(lefts), max(bottom - min(tops), 0), max(rights) + 1 - min(lefts)

    def go_to(self, i: int, j: int, height: int = 1, width: int = 1) -> None:
        cells, flag = self.cells, QItemSelectionModel.SelectionFlag
        i, j = min(i, cells.rowCount() - 1), min(j, cells.columnCount() - 1)
        self.selectionModel().setCurrentIndex(cells.index(i, j), flag.NoUpdate)
        span = QItemSelection(cells.index(i, j), cells.index(i + height - 1, j + width - 1))
        self.selectionModel().select(span, flag.ClearAndSelect)

    def finish_typing(self) -> None:
        if self.state() == self.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)

    @staticmethod
    def has_block_to_paste() -> bool:
        return any(mark in QGuiApplication.clipboard().text().strip() for mark in "\t\n;[")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() != QEvent.Type.KeyRelease:
            action = next((it for it in self.actions() if QKeySequence(event.keyCombination()) in it.shortcuts()), None)
            is_plain = not event.modifiers() & _CHORDS
            if event.type() == QEvent.Type.ShortcutOverride:
                # Else the window would copy its picture, turn a slide, or blank the screen for a decimal point.
                if action or (is_plain and (event.text() or event.key() in (_Key.Key_PageUp, _Key.Key_PageDown))):
                    event.accept()
                    return True
            elif action:
                action.trigger()
                return True
            elif is_plain and event.key() in (*_ENTER, *_TABS) and self._move_on(event):
                return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        theme, cells = theme_of(self), self.cells
        with QPainter(self.viewport()) as painter:
            if cells.plan.has_side:
                x = self.columnViewportPosition(cells.columnCount() - 1) - 1
                painter.fillRect(x, 0, 1, min(cells.rowCount() * _ROW, self.height()), qcolor(theme.ink))
            if self.hasFocus():
                painter.setPen(qcolor(theme.accent))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _move_on(self, event: QKeyEvent) -> bool:
        """Tab reads on like a line of text, and leaves the table at its ends. Enter goes down."""
        (i, j), rows, columns = self.cursor_cell, self.cells.rowCount(), self.cells.columnCount()
        by = -1 if event.key() == _Key.Key_Backtab or event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        start = self._run[0] if self._run and self._run[1] == (i, j) else j
        if event.key() in _TABS:
            if not 0 <= (k := i * columns + j + by) < rows * columns:
                return False
            self.go_to(*divmod(k, columns))
            self._run = min(start, k % columns), self.cursor_cell
            return True
        if self.cells.state.trouble:  # Another control may have made room for it since.
            self.cells.apply(self.cells.draft)
        if 0 <= i + by < rows:
            self.go_to(i + by, start)
        elif start == j and 0 <= j + by < columns:
            self.go_to(0 if by > 0 else rows - 1, j + by)
        return True

    def _fit(self) -> None:
        cells, metrics = self.cells, self.fontMetrics()
        (m, n), top = cells.draft.shape, max(self.rowAt(0), 0)
        sample = (cells.words(i, j) for i in range(top, min(m, top + _ROWS_IN_VIEW)) for j in range(min(n, 8)))
        widest = metrics.horizontalAdvance(max(sample, key=len, default="")) + 12
        self.horizontalHeader().setMinimumSectionSize(min(max(widest, _NARROWEST), _WIDEST))
        self.verticalHeader().setFixedWidth(metrics.horizontalAdvance(str(max(m, 10))) + 10)
        self.verticalHeader().viewport().update()
        self.setFixedHeight((min(max(cells.rowCount(), 2), _ROWS_IN_VIEW) + 1) * _ROW + _BAR + 2)
        mark_invalid(self, bool(cells.state.trouble) and cells.state.marked is None)
