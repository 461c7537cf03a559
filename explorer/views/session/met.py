"""Which challenges have been met, in this run or an earlier one."""

import hashlib
import json
from functools import cached_property

from PySide6.QtCore import QObject, Signal

from explorer.model.challenges import Challenge
from explorer.model.lesson import Lesson
from explorer.tabular.grid import Grid
from explorer.views.runtime.preferences import setting, settings

_SETTING = "challenges"


class Met(QObject):
    """A built-in challenge is known by its id, and a lecturer's own by what it asks and where it starts."""

    changed = Signal()

    @cached_property
    def _keys(self) -> set[str]:
        return set(setting(_SETTING).split())

    def has(self, challenge: Challenge, start: Lesson) -> bool:
        return bool(self._keys) and _key(challenge, start) in self._keys

    def add(self, challenge: Challenge, start: Lesson) -> None:
        if not self.has(challenge, start):
            self._keep(self._newest() | {_key(challenge, start)})

    def forget(self, lesson_id: str | None = None) -> None:
        """Those of one lesson, or all."""
        self._keep({key for key in self._newest() if lesson_id and not key.startswith(f"{lesson_id}:")})

    def _newest(self) -> set[str]:
        """Another window may have met some."""
        return self._keys | set(setting(_SETTING).split())

    def _keep(self, keys: set[str]) -> None:
        self._keys = keys
        settings().setValue(_SETTING, " ".join(sorted(keys)))
        self.changed.emit()


def _key(challenge: Challenge, start: Lesson) -> str:
    if not challenge.document:
        return f"{start.id}:{challenge.id}"
    digest = hashlib.sha256(json.dumps([start.id, challenge.document], sort_keys=True).encode())
    for name, parameter in start.declared().items():
        value = getattr(start, name)
        digest.update(value.array.tobytes() if isinstance(value, Grid) else ascii(parameter.data(value)).encode())
    return f"own:{digest.hexdigest()[:16]}"
