"""Where the ticks of an axis go, and what they say."""

import math
from fractions import Fraction
from functools import cache, lru_cache

from explorer.model.marks import Range
from explorer.model.numerals import decimal, power_of_ten
from explorer.model.panels import Axis
from explorer.views.paint.text import measured

Ticks = tuple[tuple[float, str], ...]
"""Places along the axis, with their labels."""


def ticks(axis: Axis, span: Range, length: float, size: float, level: bool) -> Ticks:
    """As many as fit the length without their labels touching."""
    low, high = sorted(span)
    if axis.hidden:
        return ()
    if axis.ticks is None:
        return _automatic(low, high, axis.log, axis.integer, round(length), size, level)
    given = [
        (math.log10(at) if axis.log else float(at), text) for at, text in axis.ticks.items() if at > 0 or not axis.log
    ]
    kept: list[tuple[float, str]] = []
    for tick in sorted(tick for tick in given if low <= tick[0] <= high):
        if not kept or _apart((kept[-1], tick), length / (high - low), size, level):
            kept.append(tick)
    return tuple(kept)


@lru_cache(maxsize=256)
def _automatic(low: float, high: float, log: bool, integer: bool, length: int, size: float, level: bool) -> Ticks:
    @cache
    def spaced(count: float) -> Ticks:
        return _logarithmic(low, high, count, integer) if log else _linear(low, high, count, integer)

    count = max(length / (62 if level else 34), 3.5) ** 0.85
    count = min(count, 9 if level else 7)
    while len(spaced(count)) < 3 and count < 12:  # Fewer would hardly give the scale.
        count *= 1.4
    while len(found := spaced(count)) > 2 and not _apart(found, length / (high - low), size, level):
        count /= 1.2
        if count < 0.3:  # Between two powers of ten there is no coarser choice than 1, 2, 5.
            found = found[:: len(found) - 1]
            break
    return found if _apart(found, length / (high - low), size, level) else found[:1]


def _apart(found: Ticks, density: float, size: float, level: bool) -> bool:
    extents = [measured(text, size).width + 10 if level else 1.3 * size for _, text in found]
    return all(
        (found[k][0] - found[k - 1][0]) * density >= (extents[k] + extents[k - 1]) / 2 for k in range(1, len(found))
    )


def _multiples(low: float, high: float, count: float, integer: bool) -> tuple[list[Fraction], int]:
    """Round numbers in the range, about `count` of them, and the exponent of their last digit."""
    rough = max((high - low) / count, 1.0 if integer else 1e-320)
    exponent = math.floor(math.log10(rough) + 0.15)
    unit = Fraction(10) ** exponent
    step = next(k * unit for k in (1, 2, 5, 10) if 1.45 * k >= Fraction(rough) / unit)
    steps = range(math.ceil(Fraction(low) / step), math.floor(Fraction(high) / step) + 1)
    return [k * step for k in steps], exponent + (step == 10 * unit)


def _linear(low: float, high: float, count: float, integer: bool) -> Ticks:
    values, last = _multiples(low, high, count, integer)
    largest = max(abs(low), abs(high))
    if 1e-3 <= largest < 1e5:
        return tuple((float(value), f"{float(value):.{max(-last, 0)}f}".replace("-", "−")) for value in values)
    digits = max(math.floor(math.log10(largest)) - last + 1, 1)
    return tuple((float(value), _scientific(value, digits)) for value in values)


def _scientific(value: Fraction, digits: int) -> str:
    """All labels of one axis have a power of ten, also those that could do without."""
    exponent = math.floor(math.log10(abs(value)) + 1e-15) if value else 0
    mantissa = decimal(value / Fraction(10) ** exponent, digits)
    return f"{mantissa}×{power_of_ten(exponent)}" if value else "0"


def _logarithmic(low: float, high: float, count: float, integer: bool) -> Ticks:
    if high - low < 0.7:
        values = _linear(10**low, 10**high, count, integer)
        return tuple((math.log10(value), text) for value, text in values if value > 0)
    if high - low < min(count / 2.2, 2.5) or math.floor(high) - math.ceil(low) < 1:
        fine = [k * Fraction(10) ** e for e in range(math.floor(low), math.ceil(high) + 1) for k in (1, 2, 5)]
        return tuple((place, decimal(value)) for value in fine if low <= (place := math.log10(value)) <= high)
    return tuple((float(e), power_of_ten(int(e))) for e in _multiples(low, high, count, integer=True)[0])
