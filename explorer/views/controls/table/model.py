"""The one model behind every table. What is typed goes to the lesson if it can, and is kept if it cannot."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QWidget

from explorer.model.numerals import show
from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.tabular.draft import Draft
from explorer.views.controls.table.plans import CellError, Plan
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import theme_of

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_CENTRE = int(Qt.AlignmentFlag.AlignCenter)
_LONGEST_IN_FULL = 12


@dataclass(frozen=True, eq=False)
class State:
    draft: Draft
    trouble: str = ""
    """Why the lesson does not have this table."""
    marked: Array | None = None


@guarded
class TableModel(QAbstractTableModel):
    shown = Signal()
    set_aside = Signal()
    """An unfinished table gave way to values from elsewhere."""

    def __init__(self, parent: QWidget, session: Session, plan: Plan) -> None:
        super().__init__(parent)
        self._widget, self._session, self.plan = parent, session, plan
        self._kind, self._is_applying = type(session.lesson), False
        self._source: list[object] = []
        self._counts = [0, 0]
        self.state = State(Draft.blank(0, 0))
        self._follow()
        session.lesson_changed.connect(self._follow)
        session.drafts.changed.connect(self._follow)

    @property
    def draft(self) -> Draft:
        return self.state.draft

    def apply(self, draft: Draft) -> None:
        session, before = self._session, self._session.lesson
        if type(before) is not self._kind:
            return
        draft, self._is_applying = self.plan.with_room(draft), True
        try:
            session.change(self.plan.changes(draft))
            state = State(draft)
        except InputError as error:
            state = State(draft, str(error), error.cells if isinstance(error, CellError) else None)
        finally:
            self._is_applying = False
        if draft is not self.draft or state.trouble != self.state.trouble:
            self.state = State(self.draft)
            session.drafts.record(session.lesson, self.plan.names, state, is_minor=session.lesson is not before)

    def revert(self) -> None:
        self.state = State(self.draft)
        self._session.drafts.record(self._session.lesson, self.plan.names, None)

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else self._counts[0]

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else self._counts[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | int | None:
        is_row = orientation == Qt.Orientation.Vertical
        if role == _Role.TextAlignmentRole:
            return _CENTRE
        if role != _Role.DisplayRole:
            return None
        if is_row:
            return str(section + 1) if section < self.draft.shape[0] else "+"
        return self.plan.heading(self.draft, section) if section < self.draft.shape[1] else None

    def data(self, index: Index, role: int = 0) -> Any:
        i, j, (draft, marked) = index.row(), index.column(), (self.state.draft, self.state.marked)
        if role == _Role.TextAlignmentRole:
            return _CENTRE
        if not (0 <= i < draft.shape[0] and j < draft.shape[1]):
            return None
        if role in (_Role.EditRole, _Role.AccessibleTextRole):
            return draft.text(i, j)
        if role == _Role.DisplayRole:
            return self.words(i, j)
        if role in (_Role.BackgroundRole, _Role.ForegroundRole) and marked is not None and marked[i, j]:
            theme = theme_of(self._widget)
            strength = 0.18 if draft.text(i, j) else 0.08
            return qcolor(theme.danger if role == _Role.ForegroundRole else theme.tint(theme.danger, strength))
        return None

    def words(self, i: int, j: int) -> str:
        """A long number is rounded here, and whole once its cell is opened."""
        text, number = self.draft.text(i, j), float(self.draft.numbers[i, j])
        if len(text) > _LONGEST_IN_FULL and number == number:
            return "≈" + show(number, 7 if self.plan.is_list else 4)
        return text.replace("-", "−")

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if str(value).strip() != (self.data(index, _Role.EditRole) or ""):
            self.apply(self.draft.with_block(index.row(), index.column(), Draft.of_texts([[str(value)]])))
        return True

    def _follow(self) -> None:
        lesson, names = self._session.lesson, self.plan.names
        if self._is_applying or type(lesson) is not self._kind:
            return
        state = self._session.drafts.present(lesson, names)
        source = [state, *(getattr(lesson, name) for name in names)]
        if self._source and all(new is old for new, old in zip(source, self._source, strict=True)):
            return
        history = self._session.drafts.find(lesson, names)
        is_lost = self.state.trouble and state is None and not (history and history.can_redo)
        self._source, self.state = source, state or State(self.plan.draft(lesson))
        self._announce()
        if is_lost:
            self.set_aside.emit()

    def _announce(self) -> None:
        """Rows and columns come and go at the end, since a reset would lose the cursor."""
        counts = self.draft.shape[0] + self.plan.is_list, self.draft.shape[1]
        for axis, noun in enumerate(("Rows", "Columns")):
            if (old := self._counts[axis]) != (new := counts[axis]):
                verb = "Insert" if new > old else "Remove"
                getattr(self, f"begin{verb}{noun}")(QModelIndex(), min(old, new), max(old, new) - 1)
                self._counts[axis] = new
                getattr(self, f"end{verb}{noun}")()
        self.dataChanged.emit(self.index(0, 0), self.index(counts[0] - 1, counts[1] - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, counts[1] - 1)
        self.shown.emit()
