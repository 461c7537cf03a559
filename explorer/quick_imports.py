"""Spares the command two costs of importing, a sixth of the start. Neither changes what any code does."""

import builtins
import dataclasses
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

_SELDOM_CALLED = ("__repr__", "__setattr__", "__delattr__")
"""The last two only refuse to change a frozen instance."""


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
    """Before Python 3.13, each method of a dataclass is compiled by itself. Some can wait for their first call."""
    names = vars(dataclasses)
    if not (create := names.get("_create_fn")):
        yield
        return

    def deferring(name: str, *arguments: Any, **options: Any) -> Callable[..., Any]:
        make = partial(create, name, *arguments, **options)
        if name not in _SELDOM_CALLED:
            return make()  # type: ignore[no-any-return]
        made = cache(make)

        def method(*given: object) -> Any:
            return made()(*given)

        method.__name__ = name
        return method

    names["_create_fn"] = deferring
    try:
        yield
    finally:
        names["_create_fn"] = create
