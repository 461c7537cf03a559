"""The guides and the handle of a plot of error against n, h or cost."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Curve, Handles, Range, Role
from explorer.model.parameter import Changes


def guide(x: ArrayLike, y: ArrayLike, role: Role = Role.GUIDE, label: str = "", *, fit: bool = True) -> Curve:
    """What theory expects: a bound or a slope. Without points it is only a legend entry."""
    return Curve(x, y, role, label=label, line="dashed", weight="thin", fit=fit)


def rounding_floor(x: ArrayLike, y: ArrayLike, label: str = "") -> Curve:
    return Curve(x, y, Role.GUIDE, label=label, line="dotted", weight="thin")


def size_handle(
    name: str, size: float, error: float, shown: Range, move: Callable[[float], Changes], reading: str, role: Role
) -> Handles:
    """Slides along the sizes, and stays in view. An error that is not known puts it at the top."""
    height = np.clip(error, *shown) if error >= 0 else shown[1]
    return Handles(name, [size], [height], lambda i, x, y: move(x), role, axis="x", reading=lambda i: reading)
