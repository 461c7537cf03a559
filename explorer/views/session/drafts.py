"""What was typed in tables and is not in a lesson yet. It outlasts the controls, and takes part in undo."""

from collections import deque
from typing import Any

from PySide6.QtCore import QObject, Signal

from explorer.model.history import History
from explorer.model.lesson import Lesson

_REMEMBERED = 100
Names = tuple[str, ...]


class Drafts(QObject):
    """A table's drafts belong to the very values that they were typed over, so undoing to those brings them back."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.opened: dict[tuple[str, str], bool] = {}
        """By lesson and parameter, each table that was opened, and whether it still is."""
        self.lines: dict[tuple[str, str], tuple[Lesson, str]] = {}
        """Likewise, the refused text in a table's line, with the lesson as it was left."""
        self._kept: dict[tuple[str, Names], deque[tuple[list[object], History[Any]]]] = {}

    def find(self, lesson: Lesson, names: Names) -> History[Any] | None:
        for values, history in self._kept.get((lesson.id, names), ()):
            if all(value is getattr(lesson, name) for name, value in zip(names, values, strict=True)):
                return history
        return None

    def present(self, lesson: Lesson, names: Names) -> Any:
        """None where the table just shows the lesson's values."""
        history = self.find(lesson, names)
        return history and history.present

    def record(self, lesson: Lesson, names: Names, draft: object, is_minor: bool = False) -> None:
        """A minor one came with a change of the lesson, and is no step of its own."""
        history = self.find(lesson, names)
        if history is None:
            history = History(draft if is_minor else None)
            kept = self._kept.setdefault((lesson.id, names), deque(maxlen=_REMEMBERED))
            kept.append(([getattr(lesson, name) for name in names], history))
        history.record(draft, is_minor=is_minor)
        self.changed.emit()

    def set_aside(self, lesson: Lesson, is_minor: bool) -> None:
        for names in self._tables(lesson):
            if self.present(lesson, names):
                self.record(lesson, names, None, is_minor)

    def histories(self, lesson: Lesson) -> list[History[Any]]:
        return [history for names in self._tables(lesson) if (history := self.find(lesson, names))]

    def _tables(self, lesson: Lesson) -> list[Names]:
        return [names for lesson_id, names in self._kept if lesson_id == lesson.id]
