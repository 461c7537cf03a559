"""Where the words of a slide are typed: its caption, the speaker's notes, and the text of a card."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QLineEdit, QPlainTextEdit, QWidget

from explorer.model.cards import LONGEST_TEXT, Card
from explorer.model.lecture import caption_of
from explorer.numerics.errors import InputError
from explorer.views.lecturing.desk import Desk
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import label, mark_invalid, stack

_HELP = (
    "$x^2$ is mathematics, and $$…$$ a formula on a line of its own. \\$ is a dollar. "
    "Start an item with “- ”, “1. ” or “A. ”, and a subheading with “# ”."
)
_BOXES = {
    "text": ("Text", "Leave it short for a title slide"),
    "question": ("Question", "What happens as $n$ grows?"),
    "answer": ("Answer", "Shown by the next click"),
}


@guarded
class _Box(QPlainTextEdit):
    def __init__(self, name: str, hint: str, write: Callable[[str], object], finish: Callable[[], object]) -> None:
        super().__init__()
        self._finish = finish
        self.setAccessibleName(name)
        self.setPlaceholderText(hint)
        self.setTabChangesFocus(True)
        self.setMinimumHeight(44)
        self.textChanged.connect(lambda: write(self.text()))

    def text(self) -> str:
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def show_text(self, text: str) -> None:
        if text != self.text():
            with QSignalBlocker(self):
                self.setPlainText(text)

    def event(self, event: QEvent) -> bool:
        # With nothing to take back here, Ctrl+Z belongs to the lecture.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys, document = QKeySequence.StandardKey, self.document()
            if event.matches(keys.Undo) and not document.isUndoAvailable():
                return False
            if event.matches(keys.Redo) and not document.isRedoAvailable():
                return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._finish()


def _line(name: str, hint: str, write: Callable[[str], object], finish: Callable[[], object]) -> QLineEdit:
    line = QLineEdit(placeholderText=hint, maxLength=LONGEST_TEXT)
    line.setAccessibleName(name)
    line.textEdited.connect(write)
    line.editingFinished.connect(finish)
    return line


def _show_line(line: QLineEdit, text: str) -> None:
    if line.text().split() != text.split():  # A caption is stored without the blank that was just typed.
        line.setText(text)
        line.setCursorPosition(0)


class SlideWords(QWidget):
    """The caption and the notes of the slide that the list is on."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.caption = _line("Caption", "Caption; $x^2$ works", self._write_caption, desk.end_typing)
        self.notes = _Box("Speaker’s notes", "Speaker’s notes, which only you see", self._write_notes, desk.end_typing)
        self.notes.setMaximumHeight(110)
        self.setLayout(stack(self.caption, self.notes, gap=6))
        desk.changed.connect(self._follow)

    def _write_caption(self, text: str) -> None:
        if self._desk.current is not None:
            self._desk.rename(self._desk.current, text, is_typing=True)

    def _write_notes(self, text: str) -> None:
        if self._desk.current is not None:
            self._desk.write_notes(self._desk.current, text)

    def _follow(self) -> None:
        desk = self._desk
        self.setVisible(desk.current is not None)
        if desk.current is not None:
            _show_line(self.caption, caption_of(desk.slides[desk.current]))
            self.notes.show_text(desk.slides[desk.current].notes)


class CardEditor(QFrame):
    """Lies over the controls while a card is on show, which has none."""

    def __init__(self, desk: Desk, session: Session, controls: QWidget) -> None:
        super().__init__(controls)
        self._desk, self._session, self._controls = desk, session, controls
        self._covered: list[QWidget] = []
        self._is_writing = False
        self.setObjectName("chrome")
        self.heading = _line("Heading", "", partial(self._write, "caption"), desk.end_typing)
        self.boxes = {name: _Box(*words, partial(self._write, name), desk.end_typing) for name, words in _BOXES.items()}
        self._titles = {name: label(title) for name, (title, _) in _BOXES.items()}
        self._problem = label(name="problem")
        parts = [part for name, box in self.boxes.items() for part in (self._titles[name], box)]
        column = stack(label("Heading"), self.heading, *parts, self._problem, label(_HELP), margins=(18, 12, 18, 14))
        for name, box in self.boxes.items():
            column.setStretchFactor(box, 2 if name == "answer" else 3)
        self.setLayout(column)
        self.hide()
        controls.installEventFilter(self)
        session.lesson_changed.connect(self._follow)

    def begin_typing(self) -> None:
        (self.boxes["question"] if self.boxes["question"].isVisible() else self.heading).setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._controls.rect())
        elif event.type() == QEvent.Type.LayoutRequest and self.isVisible():  # “Try this” may have moved in.
            self.raise_()
        return False

    def _write(self, name: str, text: str) -> None:
        """The answer is on show while it is written."""
        self._is_writing, problem = True, ""
        try:
            self._desk.write_on_card({name: text}, step=None if name == "answer" else self._session.lesson.step)
        except InputError as error:
            problem = f"{error} What is typed here is not on the slide yet."
        finally:
            self._is_writing = False
        self._complain(name, problem)

    def _complain(self, name: str, problem: str) -> None:
        self._problem.setText(problem)
        self._problem.setVisible(bool(problem))
        for key, box in self.boxes.items():
            mark_invalid(box, bool(problem) and key == name)

    def _follow(self) -> None:
        card = self._session.lesson
        if isinstance(card, Card) == self.isHidden():
            self._cover(isinstance(card, Card))
        if isinstance(card, Card) and not self._is_writing:
            self._complain("", "")
            _show_line(self.heading, card.caption)
            for name, box in self.boxes.items():
                box.show_text(getattr(card, name, ""))
                for part in (box, self._titles[name]):
                    part.setVisible(name in card.declared())

    def _cover(self, is_covering: bool) -> None:
        """Tab must not lead to what lies under it."""
        if is_covering:
            children = self._controls.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
            self._covered = [child for child in children if child is not self]
        elif self.isAncestorOf(self.window().focusWidget()):
            self.window().setFocus()
        for part in self._covered:
            part.setEnabled(not is_covering)
        self.setGeometry(self._controls.rect())
        self.setVisible(is_covering)
        self.raise_()
