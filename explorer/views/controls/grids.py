"""The field for points, a matrix or a list: one line of text, and a table that folds out under it."""

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted
from explorer.model.parameter import Parameter
from explorer.views.controls.entry import LONGEST_LINE
from explorer.views.controls.fields import TextField, register
from explorer.views.session.session import Session
from explorer.views.widgets.basic import Caption, bring_into_view, button, stack

if TYPE_CHECKING:
    from explorer.views.controls.table.editor import TableEditor

_MOST_TYPED, _HEADING = 400, 19
Index = QModelIndex | QPersistentModelIndex


class GridField(TextField):
    table_changed = Signal()
    """Its table was opened or closed, or has another number of columns."""
    has_caption = False

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        self.editor: TableEditor | None = None
        self._session: Session | None = None
        self._key, self._owner = ("", ""), self
        self._line, self._width = "", 0
        self._table_link = button("Table", self._toggle, "link")
        links = [self._table_link]
        if getattr(parameter.core, "most", _MOST_TYPED) >= _MOST_TYPED:
            links += [button("Paste", self.paste_wanted.emit, "link")] if isinstance(self, PointsField) else []
            links.append(button("Open…", self.file_wanted.emit, "link"))
        for link in links:
            link.setFixedHeight(_HEADING)  # The arrow comes from a taller font.
        caption = Caption(parameter.label if parameter.name else "")  # Without a name it is an option of another field.
        self.box.insertLayout(0, heading := stack(caption, *links, across=True, gap=8))
        heading.setStretchFactor(caption, 1)
        self.box.setSpacing(2)
        self.entry.setAcceptDrops(False)  # So that the window gets a dropped file.
        self.entry.installEventFilter(self)
        self._show_link()

    @property
    def is_open(self) -> bool:
        return self.editor is not None and not self.editor.body.isHidden()

    @property
    def wanted_width(self) -> int:
        return self.editor.view.comfortable_width if self.editor and self.is_open else 0

    def attach(self, session: Session, name: str, owner: "GridField | None" = None) -> None:
        """`owner` is the field whose table holds this one too, as A's holds b."""
        self._session, self._key, self._owner = session, (session.lesson.id, name), owner or self
        if owner is None and self._key in session.drafts.opened:
            self._set_open(session.drafts.opened[self._key])
        session.leaving.connect(self._keep_line)
        if line := session.drafts.lines.pop(self._key, None):
            QTimer.singleShot(0, self, partial(self._recall_line, *line))  # Once the form has shown its values.

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Pasted rows are a table, and a pasted word is typing."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_key and event.matches(QKeySequence.StandardKey.Paste):  # type: ignore[attr-defined]
            data = QGuiApplication.clipboard().mimeData()
            if data and (data.hasUrls() or "\n" in data.text().strip() or len(data.text()) > LONGEST_LINE):
                self.entry.drop_typing()
                self.paste_wanted.emit()
                return True
        return False

    def show_value(self, value: Any, lesson: Lesson) -> None:
        is_large = value is not None and value.array.size > _MOST_TYPED
        self.entry.setPlaceholderText(self._size_of(value) if is_large else kinds.placeholder(self.parameter))
        self.entry.unwritten = value
        self._line = "" if is_large else self.parameter.text(value).replace(" ", "  ")
        self.entry.show_text(self._line)

    def _keep_line(self) -> None:
        """The form has sent what was typed by now, so only a refused line is left to keep."""
        is_refused = self.entry.property("invalid") and self.entry.text() != self._line
        if is_refused and (session := self._session) and session.lesson.id == self._key[0]:
            session.drafts.lines[self._key] = session.lesson, self.entry.text()

    def _recall_line(self, lesson: Lesson, text: str) -> None:
        if self._session and self._session.lesson is lesson:
            self.entry.setText(text)
            self.entry.setModified(True)
            self.edited.emit(text)
            self.entry.setModified(False)

    def _size_of(self, value: Any) -> str:
        return "×".join(map(str, value.shape)) + " entries"

    def _toggle(self) -> None:
        owner = self._owner
        owner._set_open(owner is not self or not owner.is_open)
        if owner.editor and owner.is_open:
            owner.editor.view.go_to(0, 0 if owner is self else owner.editor.cells.columnCount() - 1)
            owner.editor.view.setFocus()
            bring_into_view(owner.editor)

    def _set_open(self, is_open: bool) -> None:
        """A closed table still says what is wrong in it."""
        assert self._session
        if self.editor is None:  # Loaded on first use, after the window is up.
            from explorer.views.controls.table.editor import TableEditor
            from explorer.views.controls.table.plans import plan_for

            self.editor = TableEditor(self._session, plan_for(type(self._session.lesson), self._key[1]), self.name)
            self.editor.import_wanted.connect(self.paste_wanted)
            self.editor.cells.shown.connect(self._follow_table)
            self.editor.setContentsMargins(0, 2, 0, 0)
            self.box.addWidget(self.editor)
        self.editor.view.finish_typing()
        self.editor.body.setVisible(is_open)
        self._session.drafts.opened[self._key] = is_open
        self._show_link()
        self._follow_table()

    def _follow_table(self) -> None:
        if self.wanted_width != self._width:
            self._width = self.wanted_width
            self.table_changed.emit()

    def _show_link(self) -> None:
        self._table_link.setText("▾ Table" if self.is_open else "▸ Table")


class PointsField(GridField):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Points) -> None:
        super().__init__(parameter)
        self.entry.setToolTip(f"Type points like ({', '.join(kind.columns)}), ({', '.join(kind.columns)}), …")

    def _size_of(self, value: Any) -> str:
        return counted(len(value), "point")


register(kinds.GridKind, lambda kind, parameter: GridField(parameter))
register(kinds.Points, lambda kind, parameter: PointsField(parameter, kind))
