"""Which challenge is open. It belongs to a start, so it goes and comes back with that start on undo and redo."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from explorer.model.challenges import fixed_words
from explorer.model.lesson import Lesson
from explorer.model.snapshot import Posed, Snapshot
from explorer.views.session.met import Met


class Sitting(NamedTuple):
    posed: Posed
    before: tuple[Snapshot, Lesson] | None
    """What was on show, with its start, where the challenge was opened from the list. None on a slide."""


class Posing(QObject):
    changed = Signal()
    presenting_changed = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.met = Met(self)
        self.open: Sitting | None = None
        """The one that is in force."""
        self.is_presenting = self.is_setting = False
        """The class sees only a slide's challenge, and a lecturer who sets one may change everything."""
        self._by_start: dict[int, tuple[Lesson, Sitting]] = {}
        self._start: Lesson | None = None

    def attach(self, start: Lesson, posed: Posed | None, before: tuple[Snapshot, Lesson] | None = None) -> None:
        if posed:
            self._by_start[id(start)] = (start, Sitting(posed, before))  # Holding it keeps its id its own.
        else:
            self._by_start.pop(id(start), None)

    def of(self, start: Lesson | None) -> Sitting | None:
        return found[1] if (found := self._by_start.get(id(start))) else None

    def present(self, on: bool) -> None:
        self.is_presenting = on
        self.follow()
        self.presenting_changed.emit()

    def follow(self, start: Lesson | None = None) -> None:
        """With a new start, or after a change of `is_setting`."""
        self._start = start or self._start
        sitting = self.of(self._start)
        if self.is_setting or (sitting and sitting.before and self.is_presenting):
            sitting = None
        if (sitting and sitting.posed) is not (self.open and self.open.posed):
            self.open = sitting
            self.changed.emit()

    def objection(self, old: Lesson, new: Lesson) -> str:
        """To a change of what is fixed, unless it puts that right again."""
        if self.open is None or type(new) is not type(self.open.posed.start):
            return ""
        challenge, start = self.open.posed
        broken = [name for name in challenge.broken(start, new) if name in new.differences(old)]
        return fixed_words(new, broken[0]) if broken else ""
