"""Hands Qt whole arrays of coordinates, since making a Python object of each would cost more than drawing it."""

from typing import Any

import numpy as np
from PySide6.QtGui import QPolygonF
from shiboken6 import Shiboken

from explorer.numerics.arrays import Floats

AT_ONCE = 4096


def shared_rows(kind: type, doubles: int) -> tuple[Floats, Any]:
    """Rows to fill, and the same memory as the first of a C array of `kind`, which is a struct of so many doubles."""
    rows = np.empty((AT_ONCE, doubles))
    return rows, Shiboken.wrapInstance(rows.ctypes.data, kind)


def polygon(x: Floats, y: Floats) -> QPolygonF:
    made = QPolygonF()
    if len(x):
        made.resize(len(x))
        pointer: Any = Shiboken.VoidPtr(made.data(), 16 * len(x), True)  # type: ignore[call-arg, arg-type]
        memory = np.frombuffer(pointer)
        memory[0::2], memory[1::2] = x, y
    return made
