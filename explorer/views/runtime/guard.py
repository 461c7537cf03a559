"""Keeps a bug in an event handler from passing through Qt."""

import sys
from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import TypeVar

import numpy as np

C = TypeVar("C", bound=type)

_OTHER_HANDLERS = ("event", "eventFilter", "paint", "setData", "focusNextPrevChild")


def guarded(kind: C) -> C:
    """Send exceptions from this class's handlers straight to `sys.excepthook`.

    Where Python has called into Qt, as a view's paintEvent does, PySide keeps a handler's exception pending while Qt
    runs on, and the next handler then crashes the process.
    """
    for name, method in list(vars(kind).items()):
        if isfunction(method) and (name.endswith("Event") or name in _OTHER_HANDLERS):
            setattr(kind, name, _reporting(method))
    return kind


def _reporting(handler: Callable[..., object]) -> Callable[..., object]:
    quiet = np.errstate(all="ignore")(handler)  # Handlers run the lessons' code, where overflow is the subject.

    @wraps(handler)
    def run(*arguments: object) -> object:
        try:
            return quiet(*arguments)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
            return False

    return run
