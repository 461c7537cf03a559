"""Undo and redo over immutable states."""

from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")

_LONGEST = 500


class History(Generic[T]):
    def __init__(self, first: T) -> None:
        self.present = first
        self._past: list[T] = []
        self._future: list[T] = []
        self._gesture: Hashable = None

    def record(self, state: T, gesture: Hashable = None) -> None:
        """States recorded in a row with the same `gesture` are undone together."""
        if state == self.present:
            return
        if gesture is None or gesture != self._gesture:
            self._past = [*self._past[-_LONGEST:], self.present]
        self.present, self._gesture, self._future = state, gesture, []

    def end_gesture(self) -> None:
        if self._gesture is not None and self._past[-1] == self.present:
            self._past.pop()
        self._gesture = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def _move(self, source: list[T], target: list[T]) -> None:
        if source:
            target.append(self.present)
            self.present, self._gesture = source.pop(), None
