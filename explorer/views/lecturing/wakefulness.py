"""Keeps the screen from going to sleep."""

import logging
import threading
from contextlib import AbstractContextManager, suppress


class Wakefulness:
    """The system is asked on a thread, since it may be slow to answer. A refusal is no reason to stop a class."""

    def __init__(self) -> None:
        self._ended: threading.Event | None = None

    def keep(self, awake: bool) -> None:
        if awake and self._ended is None:
            self._ended = threading.Event()
            threading.Thread(target=_hold, args=(self._ended,), name="wakefulness", daemon=True).start()
        elif not awake and self._ended:
            self._ended.set()
            self._ended = None


def _hold(ended: threading.Event) -> None:
    with suppress(Exception), _request():
        ended.wait()


def _request() -> AbstractContextManager[object]:
    from wakepy import keep

    logging.getLogger("wakepy").setLevel(logging.CRITICAL)
    return keep.presenting(on_fail="pass")
