"""What every field is built on: its signals, and the line that is typed in."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.parameter import Parameter
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import announce, mark_invalid

LONGEST_LINE = 20_000
"""Of what is typed or pasted. Qt takes seconds to lay out a much longer one."""
_TYPING_PAUSE_MS = 450
_PLAIN_KEYS = (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.KeypadModifier)
_BRIEF_ABSENCES = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


class Field(QWidget):
    edited = Signal(object)
    """With the new value, as a lesson takes it. Edits until `finished` are undone together."""
    finished = Signal()
    file_wanted = Signal()
    paste_wanted = Signal()
    has_caption = True
    is_narrow = False
    """It fits beside its caption."""

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__()
        self.parameter = parameter
        self.name = plain(parameter.label) or parameter.name
        self.lesson_now: Callable[[], Lesson | None] = lambda: None
        """A field is shown only its own changes, so it must ask for the other parameters."""
        self.is_busy: Callable[[], bool] = self._is_outer_field_busy

    def show_value(self, value: Any, lesson: Lesson) -> None:
        raise NotImplementedError

    def entries(self) -> list["Typing"]:
        return [child for child in self.findChildren(QWidget) if isinstance(child, Typing)]

    def _is_outer_field_busy(self) -> bool:
        return isinstance(outer := self.parentWidget(), Field) and outer.is_busy()

    def nudge(self, by: int) -> None:
        """What ↑ and ↓ do while it is typed in."""

    def show_invalid(self, invalid: bool, position: int | None = None) -> None:
        for entry in self.entries():
            entry.show_invalid(invalid, position)

    def choose(self, value: object) -> None:
        self.edited.emit(value)
        self.finished.emit()


if TYPE_CHECKING:
    from explorer.views.controls.stand_in import StandIn

    _Line = QLineEdit
else:
    _Line = object


@guarded
class Typing(_Line):
    """Takes effect after a pause in the typing, and is not written over while it is being typed in."""

    arrows_nudge = True

    def serve(self, field: Field) -> None:
        self._field, self._text = field, ""
        self._position: int | None = None
        self.unwritten: object = None
        """The value, where it is too large to stand here as text."""
        self.setAccessibleName(field.name)
        self.setPlaceholderText(kinds.placeholder(field.parameter))
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._send)
        self.textEdited.connect(lambda: self._pause.start())

    def show_text(self, text: str) -> None:
        self._text = text
        self._catch_up()

    def _catch_up(self) -> None:
        if not self.property("invalid") and not (self.hasFocus() and self.isModified()) and self._text != self.text():
            self.setText(self._text)
            self.setCursorPosition(0)

    def drop_typing(self) -> None:
        """The value comes from elsewhere now, so what is half typed must neither stay nor take effect."""
        if self.isModified():
            self._pause.stop()
            self.setModified(False)
            self._catch_up()

    def send_typing(self) -> None:
        if self.isModified():
            self._finish()

    def show_invalid(self, invalid: bool, position: int | None) -> None:
        self._position = position
        mark_invalid(self, invalid)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
            if self.property("invalid") and self._position is not None:
                self.setSelection(min(self._position, max(len(self.text()) - 1, 0)), 1)
        elif self.arrows_nudge and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and event.modifiers() in _PLAIN_KEYS:
            self._finish()
            self._field.nudge(1 if event.key() == Qt.Key.Key_Up else -1)
        elif event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("invalid")):
            self.setText(self._text)
            self.setModified(True)
            self._pause.stop()
            self._field.edited.emit(self._text if self.unwritten is None else self.unwritten)
            self._finish()
        else:
            if self.property("invalid") and self.selectedText() + event.text() in ("()", "[]", "{}", "||"):
                self.end(False)  # The marked bracket is to be closed, not typed over.
            super().keyPressEvent(event)

    def event(self, event: Any) -> bool:
        # With nothing typed, Ctrl+Z belongs to the lesson and not to this field.
        is_undo = event.type() == event.Type.ShortcutOverride and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y)
        if is_undo and event.modifiers() & Qt.KeyboardModifier.ControlModifier and not self.isModified():
            return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.send_typing()
        if event.reason() not in _BRIEF_ABSENCES and not self.property("invalid"):
            self.setCursorPosition(0)  # The start of a long text is what tells it.

    def _send(self) -> None:
        self._pause.stop()
        self._field.edited.emit(self.text())

    def _finish(self) -> None:
        if self._pause.isActive():
            self._send()
        self.setModified(False)
        self._field.finished.emit()
        self.show_text(self._text)


@guarded
class Entry(Typing, QLineEdit):
    def __init__(self, field: Field) -> None:
        super().__init__()
        self.setMaxLength(LONGEST_LINE)
        self.inputRejected.connect(self._refuse_paste, Qt.ConnectionType.QueuedConnection)
        self._stand_in: StandIn | None = None
        self.serve(field)

    def show_text(self, text: str) -> None:
        is_plain = self.isVisible() and self.isEnabled() and not (self.hasFocus() or self.property("invalid"))
        if is_plain and text and text != self._text and QGuiApplication.mouseButtons():
            from explorer.views.controls.stand_in import StandIn  # Qt's styles would delay the first picture.

            self._text, self._stand_in = text, self._stand_in or StandIn(self, self._catch_up)
            self._stand_in.show_text(text)
        else:
            super().show_text(text)

    def setText(self, text: str | None) -> None:
        self.setMaxLength(len(text or "") + LONGEST_LINE)
        super().setText(text)

    def _refuse_paste(self) -> None:
        """Qt has kept as much as fits, which must not pass for the whole."""
        self.undo()
        words = f"That is too long for this field; paste at most {LONGEST_LINE:,} characters."
        QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), words, self)
        announce(self, words)

    def text(self) -> str:
        self._take_over()
        return super().text()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._take_over()
        super().focusInEvent(event)

    def _take_over(self) -> None:
        if self._stand_in and not self._stand_in.isHidden():
            self._catch_up()

    def _catch_up(self) -> None:
        if self._stand_in:
            self._stand_in.withdraw()
        super()._catch_up()
