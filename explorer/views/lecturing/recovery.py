"""A copy of unsaved slides that outlives a crash or a power cut."""

import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from explorer.files.lectures import SUFFIX, save_lecture
from explorer.model.lecture import Lecture
from explorer.views.runtime.preferences import home


class Draft:
    """A file of slides, with a lock that tells whether its window is still open."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or home() / "unsaved" / f"{os.urandom(6).hex()}{SUFFIX}"
        self._lock = QLockFile(f"{self.path}.lock")
        self._lock.setStaleLockTime(0)  # Only the death of its process frees it.

    def claim(self) -> bool:
        lock = self._lock
        # Qt cannot ask after a process of another computer, and so honours its lock for ever. But it refuses to
        # remove a lock that a running program holds open.
        return lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))

    def prepare(self) -> None:
        with suppress(OSError):  # Saving then says what is wrong.
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()

    def write(self, lecture: Lecture) -> None:
        self.prepare()
        save_lecture(lecture, self.path)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.release()


def abandoned_draft() -> Draft | None:
    """The newest whose window is gone, now claimed."""
    with suppress(OSError):
        found = (home() / "unsaved").glob(f"[!.]*{SUFFIX}")  # On a memory stick, macOS adds a ._NAME to each file.
        paths = sorted(found, key=lambda path: -path.stat().st_mtime)
        return next((draft for draft in map(Draft, paths) if draft.claim()), None)
    return None
