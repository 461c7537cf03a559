"""Arb's numbers: their precision, which belongs to the whole process, and the budget of a proof."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq, fmpz

from explorer.numerics.progress import checkpoint

Ball = Any
Ratio = Any
"""Flint's own fraction."""
Box = tuple[Ratio, Ratio]

UNIT = arb(0, 1)
FINEST = fmpq(1, 2**80)
"""Relative to its ends, a box is not split below this width."""
BLUR = arb(0, 2.0**-150)
"""Relative to itself, how far a typed irrational number may be from the 50 digits that stand for it."""
BUDGET = 120_000
"""Operations on short series in one proof. It counts work and not time, so that every machine gives the same."""
_LONGEST = 200_000
"""In bits. A larger exponent is not written out as a fraction."""

_turn = threading.RLock()


class Exhausted(Exception):
    """The budget is spent, or the formula is beyond the prover."""


class Budget:
    def __init__(self, amount: int = BUDGET) -> None:
        self._left = amount

    def spend(self, amount: int) -> None:
        checkpoint()
        self._left -= amount
        if self._left < 0:
            raise Exhausted


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Threads take turns, so that none changes another's precision. One that waits can still be cancelled."""
    while not _turn.acquire(timeout=0.02):
        checkpoint()
    before = ctx.prec, ctx.cap
    try:
        ctx.prec = bits
        yield
    finally:
        ctx.prec, ctx.cap = before
        _turn.release()


def ratio(x: Fraction | float) -> Ratio:
    return fmpq(*x.as_integer_ratio())


def fraction(x: Ratio) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def is_rounded(x: Ratio) -> bool:
    """Whether it is a long decimal, as a typed π is, and as is a node that was worked out from one."""
    digits = abs(x.p)
    if digits.bit_length() <= 110 or (x.q != 1 and x.q % 5):
        return False
    return bool((digits // digits.gcd(fmpz(10) ** digits.bit_length())).bit_length() > 110)


def meant(x: Ratio) -> Ball:
    """A ball that holds the number which x stands for."""
    return blurred(arb(x)) if is_rounded(x) else arb(x)


def blurred(x: Ball) -> Ball:
    return x + x * BLUR


def ends(x: Ball) -> tuple[Fraction, Fraction]:
    """Raises Exhausted where they are not finite, or too long to write out."""
    if not x.is_finite():
        raise Exhausted
    (m, e), (n, g) = (map(int, end.man_exp()) for end in (x.lower(), x.upper()))
    if max(abs(e), abs(g)) > _LONGEST:
        raise Exhausted
    return m * Fraction(2) ** e, n * Fraction(2) ** g


def sign(x: Ball) -> int:
    """0 where the ball does not tell."""
    return 1 if x > 0 else -1 if x < 0 else 0


def is_zero(x: Ball | Ratio) -> bool:
    """Surely. A ball may be neither == 0 nor != 0, and `fmpq.is_zero` is not to be relied on."""
    return bool(x == 0)


def is_finest(box: Box, length: Ratio) -> bool:
    """At 0 the scale is the length of the whole interval, or 1 if that is less."""
    low, high = box
    return bool(high - low <= FINEST * (min(length, 1) if low <= 0 <= high else max(abs(low), abs(high))))


def halves(box: Box) -> tuple[Box, Box]:
    middle = (box[0] + box[1]) / 2
    return (box[0], middle), (middle, box[1])


def simplest(low: Ratio, high: Ratio) -> Ratio:
    """The fraction between these that has the least denominator."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest(-high, -low)
    whole = fmpq(low.ceil())
    return whole if whole <= high else whole - 1 + 1 / simplest(1 / (high - whole + 1), 1 / (low - whole + 1))
