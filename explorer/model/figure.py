"""The choices made when a figure is saved."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from explorer.numerics.errors import InputError

THEME_NAMES = ("light", "dark", "print")
_SHORTEST_SIDE, _LONGEST_SIDE = 100, 10_000


@dataclass(frozen=True)
class FigureOptions:
    size: tuple[float, float] | None = None
    """In inches. None for 10×6.25 with the whole scene, and 6×4 with one panel."""
    dpi: int = 200
    theme: str = "light"
    panel: int | None = None
    """In reading order from 1. None for the whole scene."""

    def __post_init__(self) -> None:
        if self.theme not in THEME_NAMES:
            raise InputError(f"Choose one of the themes {', '.join(THEME_NAMES)}.")
        _check_dpi(self.dpi)
        _check_pixels(*self.pixels)

    @property
    def inches(self) -> tuple[float, float]:
        return self.size or ((10, 6.25) if self.panel is None else (6, 4))

    @property
    def pixels(self) -> tuple[int, int]:
        return round(self.inches[0] * self.dpi), round(self.inches[1] * self.dpi)


def read_size(text: str, dpi: int, units: Sequence[str] = ("in", "cm", "mm", "pt", "px")) -> tuple[float, float]:
    """Inches from `6x4in`, `12x8cm` or `1280x720`. Bare numbers are pixels, unless they are too small for that."""
    number = r"([0-9]{1,6}(?:[.,][0-9]+)?)"
    match = re.fullmatch(
        rf"{number}({'|'.join(units)})?[x×*]{number}({'|'.join(units)})?", "".join(text.lower().split())
    )
    if not match or match[2] not in (None, match[4]):
        raise InputError(f"Give the size as width x height, such as {'6x4in or ' * ('in' in units)}1280x720.")
    width, height = (float(match[k].replace(",", ".")) for k in (1, 3))
    unit = match[4] or ("in" if "in" in units and max(width, height) < _SHORTEST_SIDE else "px")
    if dpi < 1:
        _check_dpi(dpi)
    per_inch = {"in": 1, "cm": 2.54, "mm": 25.4, "pt": 72, "px": dpi}[unit]
    _check_pixels(width / per_inch * dpi, height / per_inch * dpi)
    return width / per_inch, height / per_inch


def _check_dpi(dpi: int) -> None:
    if not 30 <= dpi <= 2400:
        raise InputError("Give a resolution from 30 to 2400 dpi.")


def _check_pixels(*sides: float) -> None:
    if not all(_SHORTEST_SIDE <= round(side) <= _LONGEST_SIDE for side in sides):
        raise InputError(
            f"Each side must come to between {_SHORTEST_SIDE} and {_LONGEST_SIDE:,} pixels; change the size."
        )
