"""Waits until the window has painted what is due."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_PASSES = 3
"""Of the event loop. A layout that changes in one is painted in the next."""


class AfterPaint(QTimer):
    """Threads take turns at Python, so one that starts work sooner makes the paint several times as long."""

    def __init__(self, parent: QObject, then: Callable[[], object]) -> None:
        super().__init__(parent, interval=0)
        self._then, self._left = then, 0
        self.timeout.connect(self._count)

    def begin(self) -> None:
        self._left = _PASSES
        self.start()

    def _count(self) -> None:
        self._left -= 1
        if self._left <= 0:
            self.stop()
            self._then()
