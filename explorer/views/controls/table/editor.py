"""A table with its commands: the size, rows and columns, the clipboard."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from explorer.model.numerals import counted
from explorer.numerics.errors import InputError
from explorer.tabular.draft import Draft
from explorer.views.controls.table.model import TableModel
from explorer.views.controls.table.pasting import LONG, Block, read_block
from explorer.views.controls.table.plans import Plan
from explorer.views.controls.table.view import TableView
from explorer.views.runtime import collector
from explorer.views.runtime.errands import Errands, or_refusal
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import bring_into_view, button, label, named, stack
from explorer.views.widgets.keyboard import sequences

_SIZE = re.compile(r"\s*(\d{1,9})(?:\s*(?:[x×*, ]|by)\s*(\d{1,9}))?\s*", re.IGNORECASE)
_Keys = QKeySequence.StandardKey


@guarded
class _Size(QLineEdit):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.selectAll()


class TableEditor(QWidget):
    import_wanted = Signal()
    """The clipboard holds a whole table, which may need a choice of columns."""

    def __init__(self, session: Session, plan: Plan, name: str) -> None:
        super().__init__()
        self._plan = plan
        self.cells = TableModel(self, session, plan)
        self.size_entry = _Size()
        self.size_entry.setAccessibleName(f"Size of the table: {name}")
        self.size_entry.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.size_entry.setFixedWidth(76)
        self.size_entry.editingFinished.connect(partial(self._run, self._set_size))
        less, more = (self._button(sign, partial(self._grow, by)) for sign, by in (("−", -1), ("+", 1)))
        for key, words in ((less, "Smaller"), (more, "Larger")):
            key.setFixedWidth(26)
            key.setAccessibleName(words)
            key.setToolTip(words)
        clear = self._button("Clear all", self._clear)
        edit = button("Edit…", lambda: self._menu.popup(edit.mapToGlobal(QPoint(0, edit.height()))), "quiet")
        self.view, self._menu = TableView(self.cells, name), QMenu(self)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(lambda at: self._menu.popup(self.view.viewport().mapToGlobal(at)))
        self._add_commands()
        self.body = named(QWidget(), "clear")
        # The size is at the right, which stays under the pointer when the panel widens.
        self.body.setLayout(stack(stack(clear, edit, None, less, self.size_entry, more, across=True, gap=2), self.view))
        self.message, self.note = label(name="problem"), label()
        self._revert = button("Back to the last good table", partial(self._run, self.cells.revert), "link")
        self.setLayout(stack(self.body, self.note, self.message, self._revert, gap=3))
        self.cells.shown.connect(self._show)
        self.cells.set_aside.connect(self._say_set_aside)
        self._pasting = Errands(self)
        self._pasting.failed.connect(session.failed)
        self.destroyed.connect(partial(collector.release, self._pasting))
        session.replacing.connect(self.finish)
        self._show()

    def finish(self) -> None:
        """Takes in what is still being typed or pasted."""
        self.view.finish_typing()
        self._pasting.finish()

    def _button(self, text: str, command: Callable[[], object]) -> QPushButton:
        return button(text, partial(self._run, command), "quiet")

    def _add_commands(self) -> None:
        def add(title: str, command: Callable[[], object], *keys: str | QKeySequence.StandardKey) -> None:
            action = QAction(title, self)
            action.setShortcuts(sequences(*keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(lambda: self._run(command))
            self.view.addAction(action)
            self._menu.addAction(action)

        add("Cut", self._cut, _Keys.Cut)
        add("Copy", self._copy, _Keys.Copy)
        add("Paste", self._paste, _Keys.Paste)
        add("Empty the cells", self._erase, "Del", "Backspace")
        self._menu.addSeparator()
        add("Insert a row above", partial(self._insert, 0), "Ins")
        add("Delete the rows", partial(self._delete, 0), "Ctrl+-")
        if not self._plan.is_list:
            add("Insert a column to the left", partial(self._insert, 1))
            add("Delete the columns", partial(self._delete, 1))
            self._menu.addSeparator()
            add("Put 0 in the empty cells", self._fill)

    def _run(self, command: Callable[[], object]) -> None:
        self.finish()
        try:
            command()
        except InputError as error:
            self._say(str(error), "problem")

    def _say(self, text: str, style: str = "caption") -> None:
        """About the last command. It goes with the next edit."""
        if self.note.objectName() != style:
            self.note.setObjectName(style)
            self.note.style().polish(self.note)
        self.note.setText(text)
        self.note.setVisible(bool(text))
        if text:
            bring_into_view(self.note)

    def _say_set_aside(self) -> None:
        self._say("The unfinished table was replaced. Undo brings it back.")

    def _show(self) -> None:
        trouble, (m, n) = self.cells.state.trouble, self._size
        self.size_entry.setText(f"{m} × {n}" if not self._plan.is_list else counted(m, "row") if m < 1000 else str(m))
        self.size_entry.setCursorPosition(0)
        self._say("")
        if trouble and self.message.isHidden():
            bring_into_view(self.message)
        self.message.setText(trouble)
        self.message.setVisible(bool(trouble))
        self._revert.setVisible(bool(trouble))

    @property
    def _size(self) -> tuple[int, int]:
        m, n = self.cells.draft.shape
        return m, n - self._plan.has_side

    def _start_typing(self) -> None:
        self.view.go_to(0, 0)
        self.view.setFocus()

    def _set_size(self) -> None:
        if not self.size_entry.isModified():
            return
        found = _SIZE.fullmatch(re.sub(r"rows?", "", self.size_entry.text()))
        if not found:
            raise InputError("Give the number of rows." if self._plan.is_list else "Give the size like 5 or 5 x 3.")
        self.size_entry.setModified(False)
        (m, n), rows = self._size, int(found[1])
        self._resize(rows, int(found[2]) if found[2] else rows if self._plan.is_square or m == n else n)
        if self.size_entry.hasFocus():
            self._start_typing()

    def _grow(self, by: int) -> None:
        m, n = self._size
        self._resize(max(m + by, 0), m + by if self._plan.is_square else n)
        self.view.setFocus()

    def _resize(self, rows: int, columns: int) -> None:
        if not self._plan.is_list and min(rows, columns) < 1:
            raise InputError("A matrix needs at least one row and one column.")
        self._plan.check_size(rows, columns)
        if (draft := self._plan.resized(self.cells.draft, rows, columns)).shape != self.cells.draft.shape:
            self.cells.apply(draft)

    def _clear(self) -> None:
        self.cells.apply(self._plan.cleared(self.cells.draft))
        self._start_typing()

    def _fill(self) -> None:
        empty, n = self.cells.draft.empty(), self._size[1]
        empty[:, n:] &= not empty[:, n:].all()  # A wholly empty b is the lesson's to choose.
        self.cells.apply(self.cells.draft.with_zeros(empty))

    def _insert(self, axis: int) -> None:
        m, n = self._size
        self._plan.check_size(m + (axis == 0), n + axis)
        self.cells.apply(self.cells.draft.spliced(axis, self.view.block[axis], added=1))

    def _delete(self, axis: int) -> None:
        block, size = self.view.block, self._size[axis]
        count = min(block[axis + 2], size - block[axis])
        if count == size and not self._plan.is_list:
            raise InputError("A matrix needs at least one row and one column; “Clear all” empties it.")
        if count > 0:
            self.cells.apply(self.cells.draft.spliced(axis, block[axis], removed=count))
            self.view.go_to(*block[:2])
        elif axis:
            self._erase()

    def _erase(self) -> None:
        i, j, height, width = self.view.block
        if self._plan.is_list and width == self.cells.columnCount() > 1:
            self._delete(0)
        elif height:
            self.cells.apply(self.cells.draft.with_block(i, j, Draft.blank(height, width)))

    def _copy(self) -> None:
        i, j, height, width = self.view.block
        QGuiApplication.clipboard().setText(self.cells.draft.part(slice(i, i + height), slice(j, j + width)).tabbed())

    def _cut(self) -> None:
        self._copy()
        self._erase()

    def _paste(self) -> None:
        """At the cursor. Into a table that is empty or all selected, it sets the size too."""
        data, draft, (i, j, *selected) = QGuiApplication.clipboard().mimeData(), self.cells.draft, self.view.block
        is_all = (i, j) == (0, 0) and (tuple(selected) == draft.shape or bool(draft.empty().all()))
        if not data or data.hasUrls():
            self.import_wanted.emit()
            return
        read = partial(read_block, text := data.text(), (i, j) == (0, 0), self._plan.has_side)
        put = partial(self._put, i, j, is_all)
        if len(text) <= LONG:
            put(read())
        else:
            self._say("Pasting…")
            self._pasting.start(partial(or_refusal, read), lambda found: self._run(partial(put, found)))

    def _put(self, i: int, j: int, is_all: bool, found: Block | InputError | None) -> None:
        if isinstance(found, InputError):
            raise found
        if found is None:
            self._say("")
            self.import_wanted.emit()
            return
        draft, (block, notices) = self.cells.draft, found
        if is_all:
            columns = self._size[1] if block.shape == draft.shape else 1 if self._plan.is_square else block.shape[1]
            draft = self._plan.resized(Draft.blank(*draft.shape), block.shape[0] * (not self._plan.is_list), columns)
        draft, place = self._plan.pasted(draft, i, j, block)
        self.cells.apply(draft)
        self.view.go_to(*place)
        self._say(" ".join(notices))
