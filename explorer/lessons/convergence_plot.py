"""The parts of a plot of error against n, h or cost: its axis, its guides, the level of rounding, and its handle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import error_range, positive
from explorer.model.marks import Band, Curve, Handles, Label, Mark, Range, Role, Rule
from explorer.model.panels import Axis
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class ErrorCurve:
    """The errors of one method, and their rounding floor if they come near it."""

    sizes: ArrayLike
    errors: Floats
    floors: Floats

    @property
    def meets_floor(self) -> bool:
        return bool((self.errors < 1e3 * self.floors).any())

    def axis(self, *including: ArrayLike) -> Axis:
        return error_axis(self.errors, self.floors if self.meets_floor else [], *including)

    def marks(self, theory: Sequence[Mark], label: str = "", floor_label: str = "rounding") -> list[Mark]:
        floor = Curve(self.sizes, self.floors, Role.GUIDE, line="dotted", label=floor_label)
        errors = Curve(self.sizes, self.errors, Role.ERROR, markers=True, label=label)
        return [floor, *theory, errors] if self.meets_floor else [*theory, errors]


def error_axis(*errors: ArrayLike, label: str = "error") -> Axis:
    """A log axis over whole powers of ten that holds all these."""
    return Axis(label, error_range(np.maximum(positive(*errors), 1e-290)), log=True)


def bound_curve(x: ArrayLike, y: ArrayLike, label: str = "bound") -> Curve:
    """What a theorem promises, where that is the point of the plot."""
    return Curve(x, y, Role.GUIDE, label=label, line="dashed")


def guide(x: ArrayLike, y: ArrayLike, role: Role = Role.GUIDE, label: str = "", *, fit: bool = True) -> Curve:
    """A bound or a slope that stays in the background. Without points it is only a legend entry."""
    return Curve(x, y, role, label=label, line="dashed", weight="thin", fit=fit)


def rounding_floor(x: ArrayLike, y: ArrayLike, label: str = "") -> Curve:
    return Curve(x, y, Role.GUIDE, label=label, line="dotted", weight="thin")


def rounding_level(floor: float, text: str = "rounding", *, fit: bool = True) -> Rule:
    """A floor that is the same all along the plot."""
    return Rule(y=[floor], line="dotted", text=text, fit=fit)


def rounding_band(floor: float, x: float) -> list[Mark]:
    """For a log axis. The word stands at x above the band, which the markers fill."""
    return [Band(y=(1e-300, floor)), Label(x, floor, "rounding", Role.GUIDE, fit=False)] if floor > 1e-300 else []


def size_handle(
    name: str, size: float, error: float, shown: Range, move: Callable[[float], Changes], reading: str, role: Role
) -> Handles:
    """Slides along the sizes, and stays in view. An error that is not known puts it at the top."""
    height = min(max(error, shown[0]), shown[1]) if error >= 0 else shown[1]
    return Handles(name, [size], [height], lambda i, x, y: move(x), role, axis="x", reading=lambda i: reading)
