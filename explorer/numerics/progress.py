"""Lets a long loop report how far it is, and be abandoned, without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watcher: ContextVar[Callable[[float | None], None] | None] = ContextVar("watcher", default=None)


class Cancelled(BaseException):
    """Nobody wants the result any more. Not an Exception, so that no algorithm swallows it."""


def checkpoint(done: float | None = None) -> None:
    """Call this once a pass in any loop that can outlast a frame, with the finished share if it is known."""
    if watcher := _watcher.get():
        watcher(done)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """The shares reported in here are those of the part of the work from `start` to `end`."""
    outer = _watcher.get() or (lambda done: None)
    with watched_by(lambda done: outer(None if done is None else start + (end - start) * done)):
        yield


@contextmanager
def watched_by(watcher: Callable[[float | None], None]) -> Iterator[None]:
    """Send this thread's checkpoints to `watcher`, which may raise `Cancelled`."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
