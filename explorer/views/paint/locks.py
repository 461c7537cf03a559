"""Which gestures an open challenge leaves to the student. A gesture is tried out to see what it would change."""

from collections.abc import Callable, Hashable
from typing import Any

from explorer.model.challenges import ALWAYS_FREE, Challenge
from explorer.model.parameter import Changes
from explorer.numerics.errors import InputError


class Locks:
    def __init__(self, challenge: Challenge) -> None:
        self._challenge = challenge
        self.known: dict[Hashable, bool] = {}
        """It is kept during a drag."""

    def allow(self, key: Hashable, gesture: Callable[..., Changes | None], *arguments: Any) -> bool:
        """One that names both free and fixed parameters passes, and the session judges what it really changes."""
        if key not in self.known:
            try:
                names = set(gesture(*arguments) or ()) - set(ALWAYS_FREE)
            except InputError:
                names = set()
            self.known[key] = not names or any(map(self._challenge.frees, names))
        return self.known[key]
