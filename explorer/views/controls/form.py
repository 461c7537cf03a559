"""All the controls of one lesson, and the messages beside them."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from explorer.model.lesson import Lesson
from explorer.model.parameter import Parameter
from explorer.model.variable import Variable
from explorer.numerics.errors import InputError
from explorer.views.controls.entry import Field
from explorer.views.controls.grids import GridField
from explorer.views.controls.playing import PlayKey
from explorer.views.controls.row import Row
from explorer.views.controls.table.sharing import shares_table
from explorer.views.session.session import Session
from explorer.views.widgets.basic import bring_into_view, button, stack


class Form(QWidget):
    file_wanted = Signal(str)
    paste_wanted = Signal(str)
    table_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.kind = session, type(session.lesson)
        self._shown: Lesson | None = None
        self._refused: dict[str, object] = {}
        self._is_editing = False
        self._revealed: object = None
        self.rows = [Row(parameters) for parameters in _grouped(self.kind)]
        self.fields = {field.parameter.name: field for row in self.rows for field in row.fields}
        for name, field in self.fields.items():
            field.lesson_now = lambda: session.lesson
            field.is_busy = lambda: session.is_busy
            field.edited.connect(partial(self._edit, name))
            field.finished.connect(self._finish)
            field.file_wanted.connect(partial(self.file_wanted.emit, name))
            field.paste_wanted.connect(partial(self.paste_wanted.emit, name))
        self._tables = self._attach_tables()
        for row in self.rows:
            row.offer_taken.connect(self._take_offer)
        self._variable = Variable()
        self._more = button("More", self._unfold, "link")
        self._more.setCheckable(True)
        common, rare = ([row for row in self.rows if row.is_rare == is_rare] for is_rare in (False, True))
        self.setLayout(stack(*common, self._more, *rare, gap=8))
        self._more.setFixedSize(60, 20)
        session.replacing.connect(self._send_typing)
        session.posing.changed.connect(self._lock)
        if session.posing.open:
            self._lock()
        self.refresh()

    @property
    def wanted_width(self) -> int:
        """For the widest table that is open."""
        return max((field.wanted_width for field in self._tables), default=0)

    def _attach_tables(self) -> list[GridField]:
        found = {
            name: inner
            for name, field in self.fields.items()
            for inner in (field, *field.findChildren(GridField))
            if isinstance(inner, GridField)
        }
        for name, field in found.items():
            field.attach(self._session, name, found.get("A") if name == "b" and shares_table(self.kind, name) else None)
            field.table_changed.connect(self.table_changed)
        return list(found.values())

    def refresh(self) -> None:
        lesson, shown = self._session.lesson, self._shown
        changed = lesson.differences(shown) if shown else list(self.fields)
        self._shown = lesson
        if not self._is_editing:
            self._pause()
        if not self._is_editing and changed != ["step"]:
            changed += self._forget_refusals()
        for name in changed:
            if name in self.fields:
                self._show_value(name)  # From the session: a field that hides may have sent its text meanwhile.
        if (variable := self._session.lesson.variable()).letter != self._variable.letter:
            self._variable = variable
            for row in self.rows:
                row.show_variable(variable)
        self._reveal()

    def stop_playing(self) -> bool:
        """Whether a slider was playing."""
        playing = [key for key in self.findChildren(PlayKey) if key.is_playing]
        for key in playing:
            key.stop()
        return bool(playing)

    def complain(self, name: str, error: InputError) -> None:
        """Mark a field, and say under it what to change."""
        for row in self.rows:
            if self.fields.get(name) in row.fields:
                self._refused.setdefault(name, None)
                self.fields[name].show_invalid(True, error.position)
                row.show_message(self.fields[name], error)
                self._more.setChecked(self._more.isChecked() or row.is_rare)
                self._reveal()
                bring_into_view(row.message)

    def _lock(self) -> None:
        """A challenge disables what it keeps fixed, and unfolds what it does not."""
        sitting = self._session.posing.open
        for row in self.rows:
            for field in row.fields:
                field.setEnabled(not sitting or sitting.posed.challenge.frees(field.parameter.name))
        if sitting and isinstance(lesson := self._session.lesson, self.kind):
            first = sitting.posed.challenge.free.split()[0]
            if any(row.is_rare and self.fields.get(first) in row.fields for row in self.rows):
                self._more.setChecked(self._more.isChecked() or lesson.parameter(first).applies_to(lesson))
                self._reveal()

    def _unfold(self) -> None:
        self._reveal()
        if first := next((row for row in self.rows if row.is_rare and not row.isHidden()), None):
            bring_into_view(first)

    def _reveal(self) -> None:
        lesson, has_rare = self._session.lesson, False
        rows = self.rows if isinstance(lesson, self.kind) else []
        wanted = [[field.parameter.applies_to(lesson) for field in row.fields] for row in rows]
        if (state := (wanted, self._more.isChecked())) == self._revealed:
            return
        self._revealed = state
        for row, applies in zip(rows, wanted, strict=True):
            has_rare |= row.is_rare and any(applies)
            _set_shown(row, any(applies) and (not row.is_rare or self._more.isChecked()))
            for field, is_shown in zip(row.fields, applies, strict=True):
                _set_shown(field, is_shown)
        _set_shown(self._more, has_rare)
        self._more.setText("▾ Less" if self._more.isChecked() else "▸ More")

    def _forget_refusals(self) -> list[str]:
        names, self._refused = list(self._refused), {}
        for row in self.rows if names else ():
            row.hide_message()
            for field in row.fields:
                field.show_invalid(False)
        return names

    def _pause(self, but: Field | None = None) -> None:
        for key in self.findChildren(PlayKey) if PlayKey.running else ():
            if not (but and but.isAncestorOf(key)):
                key.pause()

    def _take_offer(self, name: str, text: str) -> None:
        field = self.fields[name]
        for entry in field.entries():
            entry.drop_typing()
        field.choose(text)
        field.entries()[0].setFocus()
        field.entries()[0].end(False)

    def _send_typing(self) -> None:
        """It belongs to the problem on show, and would otherwise land on the next slide."""
        for field in self.fields.values():
            for entry in field.entries():
                entry.send_typing()

    def _finish(self) -> None:
        self._session.history.end_gesture()

    def _edit(self, name: str, value: object) -> None:
        if not isinstance(self._session.lesson, self.kind):
            return
        # What was refused may go with this edit, as a = 7 does once b is 9.
        others = {other: typed for other, typed in self._refused.items() if other != name and typed is not None}
        self._is_editing = True
        self._pause(but=self.fields[name])
        try:
            value = value() if callable(value) and not hasattr(value, "latex") else value
            try:
                self._session.change({**others, name: value}, name)
                others = {}
            except InputError:
                self._session.change({name: value}, name)
        except InputError as error:
            self._refused[name] = value if isinstance(value, str) and self._is_typed(self.fields[name]) else None
            self.stop_playing()
            self.complain(name, error)
            self._show_value(name)
        else:
            self._clear([name] if others else list(self._refused))
        finally:
            self._is_editing = False

    @staticmethod
    def _is_typed(field: Field) -> bool:
        return any(entry.isModified() for entry in field.entries())

    def _show_value(self, name: str) -> None:
        lesson = self._session.lesson
        self.fields[name].show_value(getattr(lesson, name), lesson)

    def _clear(self, names: list[str]) -> None:
        for row in self.rows:
            for field in row.fields:
                if field.parameter.name in names and field.parameter.name in self._refused:
                    del self._refused[field.parameter.name]
                    field.show_invalid(False)
                    self._show_value(field.parameter.name)
                    if not any(other.parameter.name in self._refused for other in row.fields):
                        row.hide_message()


def _set_shown(widget: QWidget, shown: bool) -> None:
    if widget.isHidden() == shown or not shown:
        widget.setVisible(shown)


def _grouped(kind: type[Lesson]) -> list[list[Parameter[Any]]]:
    groups: list[list[Parameter[Any]]] = []
    for parameter in kind.declared().values():
        if parameter.shown.get("beside") and groups:
            groups[-1].append(parameter)
        elif parameter.label:
            groups.append([parameter])
    return groups
