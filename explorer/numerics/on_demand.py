"""Lets a package list its names without importing them, so that one algorithm does not load all the others."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any


def on_demand(home: str, names: Sequence[str]) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a package whose names are those of its module `home`."""

    def attribute(name: str) -> Any:
        if name in names:
            return getattr(import_module(home), name)
        raise AttributeError(f"module {home.rpartition('.')[0]!r} has no attribute {name!r}")

    return attribute, lambda: list(names)
