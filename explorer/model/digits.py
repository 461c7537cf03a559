"""A panel of digits in boxes, grouped into labelled fields: the bits of a number, or its expansion in some base."""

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
    """Written under the name."""
    after: str = ""
    """Written after the last box, such as a point."""


@dataclass(frozen=True, eq=False)
class Digits(Panel):
    """Up to 32 boxes a row. Zeros are pale, so that the pattern shows from afar."""

    fields: Sequence[Field]
    _: KW_ONLY
    click: Callable[[int], Changes] | None = None
    """Takes the place of a box, counted from 0 at the left through all fields."""
    reading: Callable[[int], str] | None = None
    """Shown under the pointer, and read aloud."""
