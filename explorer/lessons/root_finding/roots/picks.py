"""The list of points that were picked by hand."""

import re
from collections.abc import Iterable

from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.number import Number, read_number

Pick = str | Number
"""The name of a candidate, or any point."""
CANDIDATES = ("midpoint", "secant", "parabola")
MOST_PICKS = 100
_NAMES = {word: name for name in CANDIDATES for word in (name, name[0])} | {"bisection": "midpoint", "iqi": "parabola"}


class Picks(Parameter[tuple[str, ...]]):
    """Each is kept as text, since 1/3 would equal its double."""

    def parse(self, value: object) -> tuple[str, ...]:
        items = _parted(value) if isinstance(value, str) else list(value) if isinstance(value, Iterable) else [value]
        if len(items) > MOST_PICKS:
            raise InputError(f"Give at most {MOST_PICKS} picks.")
        return tuple(_text(item, k) for k, item in enumerate(items, 1))

    def text(self, value: tuple[str, ...]) -> str:
        return "; ".join(value) + ";" * (len(value) == 1 and " " in value[0])

    def data(self, value: tuple[str, ...]) -> list[str]:
        return list(value)


def meaning(text: str) -> Pick:
    return text if text in CANDIDATES else read_number(text)


def _parted(text: str) -> list[str]:
    """A lone comma between digits is a decimal mark, as in any other field."""
    text = text.strip().strip("[]")
    commas = r"," if len(re.findall(r"\d,\d", text)) > 1 or "." in text else r"(?<!\d),|,(?!\d)"
    return [part for part in re.split(";" if ";" in text else rf"\s+|{commas}", text) if part.strip()]


def _text(item: object, k: int) -> str:
    if isinstance(item, str) and (name := _NAMES.get(item.strip().lower())):
        return name
    try:
        number = read_number(item)
    except InputError:
        raise InputError(f"Make pick {k} a number, or one of {', '.join(CANDIDATES)}.") from None
    if abs(number) > 1e300:
        raise InputError(f"Make pick {k} smaller than 1e300.")
    return number.text.strip()
