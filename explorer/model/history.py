"""Undo and redo over immutable states."""

from collections.abc import Hashable
from itertools import count
from typing import Generic, TypeVar

T = TypeVar("T")

_LONGEST = 500
_CLOCK = count(1)
"""Shared, so that the changes of two histories can be put in order."""


class History(Generic[T]):
    def __init__(self, first: T) -> None:
        self.present = first
        self._past: list[tuple[T, int]] = []
        self._future: list[tuple[T, int]] = []
        self._gesture: Hashable = None

    def record(self, state: T, gesture: Hashable = None, is_minor: bool = False, even_if_equal: bool = False) -> None:
        """States recorded in a row with the same `gesture` are undone together. A minor one leaves `done_at` alone."""
        if state is self.present or (state == self.present and not even_if_equal):
            return
        if gesture is None or gesture != self._gesture:
            self._past = [*self._past[-_LONGEST:], (self.present, self.done_at if is_minor else next(_CLOCK))]
        self.present, self._gesture, self._future = state, gesture, []

    def end_gesture(self) -> None:
        if self._gesture is not None and self._past[-1][0] == self.present:
            self._past.pop()
        self._gesture = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def done_at(self) -> int:
        """When the change that `undo` takes back was made; 0 if there is none."""
        return self._past[-1][1] if self._past else 0

    @property
    def undone_at(self) -> int:
        return self._future[-1][1] if self._future else 0

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def _move(self, source: list[tuple[T, int]], target: list[tuple[T, int]]) -> None:
        if source:
            target.append((self.present, next(_CLOCK)))
            self.present, self._gesture = source.pop()[0], None
