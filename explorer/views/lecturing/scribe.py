"""Writes lectures to disk, one after another. Large ones go off the GUI thread."""

from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from explorer.files.lectures import is_large, save_lecture
from explorer.model.lecture import Lecture
from explorer.numerics.errors import InputError
from explorer.views.runtime.errands import Errands, or_refusal


class Scribe(QObject):
    failed = Signal(str)
    """A bug, with its traceback."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._turns: deque[Callable[[], object]] = deque()
        self._then: Callable[[InputError | None], object] | None = None
        self._errands = Errands(self)
        self._errands.failed.connect(self._give_up)

    def in_turn(self, act: Callable[[], object]) -> None:
        """Call `act` once all earlier writing is over, which may be now."""
        self._turns.append(act)
        self._go_on()

    def write(self, lecture: Lecture, path: Path, then: Callable[[InputError | None], object]) -> None:
        """Call this in your turn. `then` gets the reason for a failure."""
        work = partial(or_refusal, partial(save_lecture, lecture, path))
        if is_large(lecture):
            self._then = then
            self._errands.start(work, self._written)
        else:
            then(work())

    def finish(self) -> None:
        """Return once everything is written."""
        while self._errands.is_busy:
            self._errands.finish()

    def _go_on(self) -> None:
        while self._turns and not self._errands.is_busy:
            self._turns.popleft()()

    def _written(self, error: InputError | None) -> None:
        then, self._then = self._then, None
        if then:
            then(error)
        self._go_on()

    def _give_up(self, details: str) -> None:
        self._written(InputError("The slides could not be written."))
        self.failed.emit(details)
