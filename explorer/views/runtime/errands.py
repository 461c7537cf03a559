"""Work other than scenes that runs off the GUI thread. The newest errand wins."""

import threading
import traceback
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.numerics.errors import InputError
from explorer.numerics.progress import Cancelled, watched_by
from explorer.views.runtime import collector

T = TypeVar("T")

_POLL_MS = 10


def or_refusal(work: Callable[[], T]) -> T | InputError:
    """For an errand whose input may be bad, since any exception on its thread counts as a bug."""
    try:
        return work()
    except InputError as error:
        return error.with_traceback(None)


class _Errand(threading.Thread):
    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__(name="errand", daemon=True)
        self._work = work
        self.result: Any = None
        self.share: float | None = None
        self.details = ""
        self.is_cancelled = False

    def run(self) -> None:
        try:
            with watched_by(self._watch):
                self.result = self._work()
        except Cancelled:
            pass
        except Exception:
            self.details = traceback.format_exc()

    def _watch(self, done: float | None) -> None:
        if self.is_cancelled:
            raise Cancelled
        if done is not None:
            self.share = max(done, self.share or 0)


class Errands(QObject):
    busy_changed = Signal(bool)
    failed = Signal(str)
    """A bug, with its traceback."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._threads: list[_Errand] = []
        self._then: Callable[[Any], object] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look)

    @property
    def is_busy(self) -> bool:
        return self._then is not None

    @property
    def share(self) -> float | None:
        return self._threads[-1].share if self._threads else None

    def start(self, work: Callable[[], T], then: Callable[[T], object], wait: float = 0) -> None:
        """`work` must hold no Qt object. `then` gets its result on the GUI thread, unless it is cancelled.

        Work that takes less than `wait` seconds is over when this returns.
        """
        self.cancel()
        collector.hold(self)
        self._threads.append(_Errand(work))
        self._threads[-1].start()
        self._then = then
        self._timer.start()
        self.busy_changed.emit(True)
        if wait:
            self.finish(wait)

    def finish(self, patience: float | None = None) -> None:
        """Wait for the newest errand, and hand over its result."""
        if self._threads:
            self._threads[-1].join(patience)
            self._look()

    def cancel(self) -> None:
        for thread in self._threads:
            thread.is_cancelled = True
        self._then = None
        self.busy_changed.emit(False)

    def stop(self) -> None:
        self.cancel()
        self._timer.stop()
        for thread in self._threads:
            thread.join(2)
        collector.release(self)

    def _look(self) -> None:
        then, newest = self._then, self._threads[-1]
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        if not self._threads:
            self._timer.stop()
            collector.release(self)
        if then and newest not in self._threads:
            self.cancel()
            if newest.details:
                self.failed.emit(newest.details)
            else:
                then(newest.result)
