"""Spares the command two costs of importing, a sixth of the start. Neither changes what any code does."""

import builtins
import dataclasses
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any


@contextmanager
def plain_imports() -> Iterator[None]:
    """Once loaded, PySide reads the source of every imported module, for a `__feature__` that we do not use."""
    hook, plain = builtins.__import__, getattr(builtins, "__orig_import__", None)
    if plain:
        builtins.__import__ = plain
    try:
        yield
    finally:
        if plain:
            builtins.__import__ = hook


@contextmanager
def deferred_dataclass_methods() -> Iterator[None]:
    """Before Python 3.13, each method of a dataclass is compiled by itself. That can wait for its first use."""
    names = vars(dataclasses)
    if not (create := names.get("_create_fn")):
        yield
        return

    def deferring(name: str, *arguments: Any, **options: Any) -> _Deferred:
        return _Deferred(name, partial(create, name, *arguments, **options))

    names["_create_fn"] = deferring
    try:
        yield
    finally:
        names["_create_fn"] = create


class _Deferred:
    """Stands in for a method, and on first use puts the real one in its place."""

    def __init__(self, name: str, make: Callable[[], Any]) -> None:
        self.__name__, self._made = name, cache(make)

    def __call__(self, *arguments: object) -> Any:
        """For `__repr__`, which is wrapped before it reaches its class."""
        return self._made()(*arguments)

    def __get__(self, instance: object, owner: type) -> Any:
        method = self._made()
        for kind in owner.__mro__:
            if vars(kind).get(self.__name__) is self:
                method.__qualname__ = f"{kind.__qualname__}.{self.__name__}"
                setattr(kind, self.__name__, method)
        return method.__get__(instance, owner)
