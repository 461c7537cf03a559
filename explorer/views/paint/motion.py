"""Comparing and blending the marks of successive scenes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.model.marks import Handles, Mark
from explorer.model.panels import Panel, Plot
from explorer.views.paint.frame import Frame, floats

_MOVING = {"f", "g", "x", "y", "x0", "y0", "x1", "y1", "a", "b", "c", "at"}
_SIMPLE = {str, float, int, bool}

_UNSEEN = 0.5
"""Pixels."""


def same(a: Any, b: Any) -> bool:
    """Whether two panels, or parts of them, are sure to look and behave alike."""
    if a is b:
        return True
    kind = type(a)
    if kind is not type(b):
        return False
    if kind in _SIMPLE:
        return bool(a == b)
    if kind is np.ndarray:
        return bool(a.shape == b.shape and a.dtype == b.dtype != object and a.tobytes() == b.tobytes())
    if hasattr(kind, "__dataclass_fields__"):
        a, b = vars(a), vars(b)
    if isinstance(a, dict):
        return a.keys() == b.keys() and _all_same(a.values(), map(b.get, a))
    if isinstance(a, (list, tuple)):
        return len(a) == len(b) and _all_same(a, b)
    if hasattr(a, "__closure__") and not hasattr(a, "__self__"):
        return a.__code__ is b.__code__ and all(map(_same_capture, _captured(a), _captured(b)))
    return (a == b) is True or (isinstance(a, np.generic) and bool(a == b))


def _all_same(ours: Iterable[Any], theirs: Iterable[Any]) -> bool:
    for a, b in zip(ours, theirs, strict=True):  # noqa: SIM110  (A generator would take twice as long.)
        if a is not b and not same(a, b):
            return False
    return True


def _captured(function: Callable[..., Any]) -> list[Any]:
    return [*(cell.cell_contents for cell in function.__closure__ or ()), *(function.__defaults__ or ())]


def _same_capture(a: Any, b: Any) -> bool:
    return a is b or (isinstance(a, int | float | str) and type(a) is type(b) and bool(a == b))


def looks_same(old: Panel, new: Panel, frame: Frame) -> bool:
    """Whether two plots differ only by handles that have moved too little to reach another pixel."""
    if not (isinstance(old, Plot) and isinstance(new, Plot)) or len(old.marks) != len(new.marks):
        return False
    for a, b in zip(old.marks, new.marks, strict=True):
        if a is b:
            continue
        if isinstance(a, Handles) and isinstance(b, Handles) and all(map(_is_single, (a.x, b.x, b.y))):
            shift = abs(frame.x.pixel(a.x) - frame.x.pixel(b.x)) + abs(frame.y.pixel(a.y) - frame.y.pixel(b.y))
            if not (shift < _UNSEEN and (a.role, a.tags) == (b.role, b.tags)):
                return False
        elif not same(a, b):
            return False
    return (old.title, old.x.label, old.y.label) == (new.title, new.x.label, new.y.label)


def _is_single(values: Any) -> bool:
    if isinstance(values, list) and len(values) == 1:
        values = values[0]
    return isinstance(values, float | int) or floats(values).size == 1


def glided(marks: Sequence[Mark], earlier: Sequence[Mark], progress: float) -> list[Mark]:
    before = {(type(mark), mark.glide): mark for mark in earlier if mark.glide}
    return [
        _blend(before[key], mark, progress) if (key := (type(mark), mark.glide)) in before else mark for mark in marks
    ]


def _blend(old: Mark, new: Mark, t: float) -> Mark:
    changes: dict[str, Any] = {}
    for name in _MOVING & vars(new).keys():
        a, b = getattr(old, name), getattr(new, name)
        if a is b or a is None or b is None:
            continue
        if name in ("f", "g"):
            changes[name] = lambda x, a=a, b=b: (1 - t) * a(x) + t * b(x)
        elif (start := floats(a)).shape == (end := floats(b)).shape:
            between = (1 - t) * start + t * end
            between = np.where(np.isfinite(between), between, end)
            changes[name] = between if end.size != 1 or np.ndim(b) else float(between[0])
    return replace(new, **changes)
