"""The decimals that `repr` writes for doubles, as whole numbers over one denominator, for many doubles at once."""

import math
from decimal import Decimal

import numpy as np

from explorer.numerics.arrays import Array, Floats

_EXACT_TENS = np.array([float(10**k) for k in range(23)])
_MARGIN = 1e-9


def over_one_denominator(values: Floats) -> tuple[Array, int]:
    """Python's integers, and the least common denominator."""
    digits, places = shortest_digits(values)
    most = max(int(places.max(initial=0)), 0)
    tens = np.array([10**k for k in range(most - int(places.min(initial=0)) + 1)], dtype=object)
    whole = digits.astype(object)
    is_short = places < most
    whole[is_short] *= tens[most - places[is_short]]
    common = math.gcd(10**most, *whole.tolist())
    return whole // common if common > 1 else whole, 10**most // common


def shortest_digits(values: Floats) -> tuple[Array, Array]:
    """Each is digits/10^places."""
    for k, ten in enumerate(_EXACT_TENS[:16]):
        # No two decimals of 15 digits have the same double. The first few values spare most tries.
        if _fit(values[:8], ten) and _fit(values, ten):
            return np.rint(values * ten).astype(np.int64), np.full(len(values), k)
    digits, places, sizes = np.zeros(len(values), np.int64), np.zeros(len(values), np.int64), abs(values)
    is_open = sizes > 0
    # Below a power of two the doubles lie closer than above it.
    left = np.flatnonzero((sizes > 1e-5) & (sizes < 1e14) & (np.frexp(sizes)[0] != 0.5))
    places[left] = 14 - np.floor(np.log10(sizes[left]))
    for _ in range(3):  # 15, 16 and 17 digits: the nearest decimal counts once it is within half a spacing.
        tens = _EXACT_TENS[places[left]]
        nearest, distance = _nearest_whole(values[left], tens)
        reach = np.spacing(sizes[left]) * tens / 2
        is_found = distance < np.minimum(reach, 0.5) - _MARGIN
        digits[left[is_found]], is_open[left[is_found]] = nearest[is_found], False
        left = left[distance > reach + _MARGIN]
        places[left] += 1
    for i in np.flatnonzero(is_open):
        sign, figures, exponent = Decimal(repr(float(values[i]))).as_tuple()
        digits[i], places[i] = int(Decimal((sign, figures, 0))), -int(exponent)
    return digits, places


def _fit(values: Floats, ten: float) -> bool:
    return bool(abs(values).max(initial=0) < 1e15 / ten and (np.rint(values * ten) / ten == values).all())


def _nearest_whole(a: Floats, b: Floats) -> tuple[Array, Floats]:
    """To the exact product, which is Dekker's sum of two doubles; and its distance."""
    (a1, a2), (b1, b2), product = _halves(a), _halves(b), a * b
    whole = np.rint(product)
    rest = (product - whole) + (((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2)
    return whole.astype(np.int64) + np.rint(rest).astype(np.int64), abs(rest - np.rint(rest))


def _halves(a: Floats) -> tuple[Floats, Floats]:
    spread = a * (2**27 + 1)
    high = spread - (spread - a)
    return high, a - high
