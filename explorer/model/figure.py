"""The choices made when a figure is saved."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from explorer.model.marks import Range
from explorer.numerics.errors import InputError
from explorer.numerics.number import read_number

THEME_NAMES = ("light", "dark", "print")
PAPERS = {"a4": (210 / 25.4, 297 / 25.4), "letter": (8.5, 11.0)}
"""In inches."""
MOST_PER_PAGE = 6
_LONGEST_TEXT = 200
_SHORTEST_SIDE, _LONGEST_SIDE = 100, 10_000


@dataclass(frozen=True)
class FigureOptions:
    size: tuple[float, float] | None = None
    """In inches. None for 10×6.25 with the whole scene, and 6×4 with one panel."""
    dpi: int = 200
    theme: str = "light"
    panel: int | None = None
    """In reading order from 1. None for the whole scene."""
    xlim: Range | None = None
    ylim: Range | None = None
    """In data units. Like the labels, they are for the first plot shown."""
    xlabel: str | None = None
    ylabel: str | None = None
    title: str | None = None
    """They may hold `$…$`. None keeps the lesson's, and "" leaves it out."""
    handles: bool = False
    statement: bool | None = None
    """None for a statement over the whole scene, and none over one panel."""
    sentence: bool | None = None
    """None for a sentence where the figure is large."""
    values: bool = False
    all_panels: bool = False
    """Even where that makes them too small to read."""
    paper: str | None = None
    per_page: int | None = None
    """With either of these two, slides go on sheets of paper, and otherwise each on a page of the figure's size."""
    is_handout: bool = False
    """A slide among others has no caption of its own, so it keeps its title, sentence and notices at any size."""

    def __post_init__(self) -> None:
        if self.theme not in THEME_NAMES:
            raise InputError(f"Choose one of the themes {', '.join(THEME_NAMES)}.")
        _check_dpi(self.dpi)
        _check_pixels(*self.pixels)
        if self.paper not in (None, *PAPERS):
            raise InputError(f"Choose the paper {' or '.join(PAPERS)}.")
        if self.per_page is not None and not 1 <= self.per_page <= MOST_PER_PAGE:
            raise InputError(f"Put from 1 to {MOST_PER_PAGE} slides on a page.")
        if self.is_on_paper and self.size:
            raise InputError("Leave out the size: on A4 or Letter it follows from the number of slides on a page.")
        for name in ("xlabel", "ylabel", "title"):
            if len(getattr(self, name) or "") > _LONGEST_TEXT:
                raise InputError(f"Shorten the {name} to {_LONGEST_TEXT} characters.")

    @property
    def is_on_paper(self) -> bool:
        return self.paper is not None or self.per_page is not None

    @property
    def changes_axes(self) -> bool:
        return any(choice is not None for choice in (self.xlim, self.ylim, self.xlabel, self.ylabel))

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


def read_limits(given: object, name: str) -> Range | None:
    """From a pair, or from text such as `-1,1`, `0, 2pi` or `0,5; 1,5`."""
    if given is None:
        return None
    if isinstance(given, str):
        text = re.sub(r"^\[(.*)\]$", r"\1", given.strip())
        splits = (re.split(between, text) for between in (";", r",\s+", ",", r"\s+"))
        ends: list[object] = next(([*split] for split in splits if len(split) == 2), [])
    else:
        ends = list(given) if isinstance(given, Iterable) else []
    if len(ends) != 2:
        raise InputError(f"Give {name} as two numbers, such as -1,1.")
    try:
        low, high = (float(read_number(end)) for end in ends)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not low < high:
        raise InputError(f"Give {name} as two different numbers, the smaller first.")
    return low, high


def _check_dpi(dpi: int) -> None:
    if not 30 <= dpi <= 2400:
        raise InputError("Give a resolution from 30 to 2400 dpi.")


def _check_pixels(*sides: float) -> None:
    if not all(_SHORTEST_SIDE <= round(side) <= _LONGEST_SIDE for side in sides):
        raise InputError(
            f"Each side must come to between {_SHORTEST_SIDE} and {_LONGEST_SIDE:,} pixels; change the size."
        )
