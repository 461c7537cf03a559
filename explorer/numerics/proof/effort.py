"""Proofs are made only when there is time for them, and are then remembered."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_KEPT_PROOFS, _KEPT_RESULTS = 256, 16


@dataclass
class Haste:
    skipped: int = 0
    """How many proofs were asked for and not made."""


_haste: ContextVar[Haste | None] = ContextVar("haste", default=None)


@contextmanager
def in_haste() -> Iterator[Haste]:
    """In here, a proof that is not known already gives None at once."""
    token = _haste.set(haste := Haste())
    try:
        yield haste
    finally:
        _haste.reset(token)


def is_in_haste() -> bool:
    return _haste.get() is not None


def proof(prove: Callable[P, T]) -> Callable[P, T | None]:
    """For slow work with hashable arguments, which a frame does without.

    Never keep what comes of it in an `lru_cache` or in a cached property of a kept run, or the None stays for good.
    """

    def unless_in_haste(*arguments: P.args, **keywords: P.kwargs) -> T | None:
        if haste := _haste.get():
            haste.skipped += 1
            return None
        return prove(*arguments, **keywords)

    return wraps(prove)(remembered(unless_in_haste, _KEPT_PROOFS))


class _Key:
    """Hashed once, since fractions are slow to hash."""

    __slots__ = ("_hash", "parts")

    def __init__(self, *parts: object) -> None:
        self.parts, self._hash = parts, hash(parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.parts == other.parts


def remembered(compute: Callable[P, T], most: int = _KEPT_RESULTS) -> Callable[P, T]:
    """An `lru_cache` for what depends on proofs: a result that lacks one is computed again when there is time."""
    kept: dict[Hashable, tuple[T, bool]] = {}

    @wraps(compute)
    def recalled(*arguments: P.args, **keywords: P.kwargs) -> T:
        key, haste = _Key(arguments, *keywords.items()), _haste.get()
        entry = kept.pop(key, None)
        if entry is None or (entry[1] and not haste):
            before = haste.skipped if haste else 0
            entry = compute(*arguments, **keywords), haste is not None and haste.skipped > before
        elif haste and entry[1]:
            haste.skipped += 1
        kept[key] = entry
        if len(kept) > most:
            kept.pop(list(kept)[0], None)  # noqa: RUF015  (another thread may change it under an iterator)
        return entry[0]

    return recalled
