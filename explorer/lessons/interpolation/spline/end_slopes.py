"""The slopes of a clamped spline, as two numbers or as a book states them."""

import re

from explorer.model import kinds
from explorer.model.numerals import show
from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import plain
from explorer.numerics.number import read_number
from explorer.tabular.grid import Grid

_SLOPE_AT = re.compile(r"[A-Za-z]\s?['’]\s?\(((?:[^()=]|\([^()=]*\))+)\)\s*=")
_LONGEST = 500


class StatedSlopes(Grid):
    """They came with the places at which they hold."""

    places: tuple[float, ...]


class EndSlopes(kinds.Vector):
    """Also `S′(0) = 1 and S′(1) = −1`, in either order, and `S′(0) = S′(1) = 0`."""

    def parse(self, value: object) -> Grid:
        is_short_text = isinstance(value, str) and len(value) <= _LONGEST
        before, *parts = _SLOPE_AT.split(plain(str(value))) if is_short_text else [""]
        if before.strip() or not parts:
            return super().parse(value)
        if len(parts) != 4:
            raise InputError("Give the slope at both ends, as in S′(0) = 1, S′(2) = −1.")
        first, second = (part.strip().removesuffix("and").rstrip(",;. ") for part in parts[1::2])
        ends = sorted(zip(map(read_number, parts[::2]), map(read_number, (first or second, second)), strict=True))
        slopes = StatedSlopes([slope for _, slope in ends])
        slopes.places = tuple(place for place, _ in ends)
        return slopes


def require_ends(slopes: Grid, points: Grid) -> None:
    ends = points.array[:, 0].min(), points.array[:, 0].max()
    if isinstance(slopes, StatedSlopes) and slopes.places != ends:
        text = f"The spline ends at {show(ends[0])} and {show(ends[1])}; give the slopes there, or the points first."
        raise InputError(text, parameter="slopes")
