"""Panels of single digits: the bits of a number or its expansion in boxes, and a long number written out."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

from explorer.model.marks import Role
from explorer.model.panels import Panel
from explorer.model.parameter import Changes


@dataclass(frozen=True)
class Field:
    name: str
    digits: str
    """One character a box."""
    role: Role = Role.EXACT
    _: KW_ONLY
    meaning: str = ""
    """Written after the name."""
    after: str = ""
    """Written after the last box, such as a point."""


@dataclass(frozen=True, eq=False)
class Digits(Panel):
    """Zeros are pale, so that the pattern shows from afar."""

    fields: Sequence[Field]
    _: KW_ONLY
    click: Callable[[int], Changes] | None = None
    """Takes the place of a box, counted from 0 at the left through all fields."""
    reading: Callable[[int], str] | None = None
    """Shown under the pointer, and read aloud."""
    may_break: bool = False
    """The last field gets rows of its own, where that makes the boxes larger."""


@dataclass(frozen=True, eq=False)
class Numeral(Panel):
    """One number, as large as it fits. It wraps at its spaces, and scrolls if it must."""

    text: str
    correct: int
    """This many leading digits are green, and the others orange."""
