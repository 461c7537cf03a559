"""Makes the program forget what it has computed and typeset."""

import gc
import shutil
import sys
from collections import deque
from functools import lru_cache
from types import FunctionType

from explorer.numerics.proof.effort import remembered
from explorer.views.runtime.preferences import cache_folder

_COMPUTING = ("explorer.lessons", "explorer.numerics", "explorer.model")
_SETTING = tuple(
    f"explorer.views.paint.{name}" for name in ("typeset", "text", "header", "prose", "cards", "legend", "cells")
)
_LRU, _REMEMBERED = type(lru_cache(print)), remembered(print).__code__


class Caches:
    """Make it before the first scene: it takes a module's collection that is empty then for a cache."""

    def __init__(self):
        self._collections = [
            value
            for name, module in list(sys.modules.items())
            if name.startswith(_COMPUTING)
            for key, value in vars(module).items()
            if isinstance(value, dict | deque | list | set) and not value and not key.startswith("__")
        ]
        self._modules, self._clears = 0, []

    def forget(self):
        if self._modules != len(sys.modules):
            self._modules, self._clears = len(sys.modules), list(_clears())
        for clear in (*self._clears, *(collection.clear for collection in self._collections)):
            clear()
        shutil.rmtree(cache_folder(), ignore_errors=True)


def _clears():
    for it in gc.get_objects():
        if type(it) is _LRU and (it.__module__ or "").startswith(_COMPUTING + _SETTING):
            if it.__qualname__ not in ("lesson_named", "_declared"):  # These hold classes, and no results.
                yield it.cache_clear
        elif type(it) is FunctionType and it.__code__ is _REMEMBERED:
            yield it.__closure__[_REMEMBERED.co_freevars.index("kept")].cell_contents.clear
