"""How a claim is written: with no more digits than are proven, or marked as an estimate."""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Number

from explorer.model.numerals import decimal, is_short_fraction, show
from explorer.numerics.proof.claim import Claim

_SLACK = Fraction(1, 2**50)
"""An enclosure of exactly 0.25 reaches a hair above it, which is no reason to show 0.251."""


def claim_text(claim: Claim, digits: int = 6, *, zeros: bool = False) -> str:
    """For a value, a cell or a label: `1.92`, or `≈ 1.92`."""
    return marked_text(claim, _digits(claim, digits, zeros))


def in_words(claim: Claim, digits: int = 3) -> str:
    """For a sentence: `1.92`, or `about 1.92`."""
    return claim_text(claim, digits).replace("≈ ", "about ")


def marked_text(claim: Claim | None, text: str) -> str:
    """With ≈ before an estimate."""
    is_open = claim is not None and not claim.is_proven and has_value(claim.value)
    return f"≈ {text.removeprefix('about ')}" if is_open and text[:1] not in "≈–" else text


def has_value(value: object) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def explanation(claim: Claim) -> str:
    """For under the pointer."""
    if claim.value is None:
        return claim.reason
    if not claim.is_proven:
        return f"An estimate. {claim.reason}"
    if not claim.enclosure or claim.enclosure[0] == claim.enclosure[1]:
        return f"Proven. {claim.reason}".strip()
    low, high = (
        decimal(_rounded(end, 17, way), 17)
        for end, way in zip(claim.enclosure, (ROUND_FLOOR, ROUND_CEILING), strict=True)
    )
    return f"Proven: it lies between {low} and {high}. {claim.reason}".strip()


def _digits(claim: Claim, digits: int, zeros: bool) -> str:
    if (
        not claim.enclosure
        or not isinstance(claim.value, Number)
        or is_short_fraction(claim.value)
        or not any(claim.enclosure)
    ):
        return show(claim.value, digits, zeros=zeros)
    return _enclosed(*claim.enclosure, claim.is_bound, digits, zeros)


@lru_cache(maxsize=256, typed=True)
def _enclosed(low: Fraction, high: Fraction, is_bound: bool, digits: int, zeros: bool) -> str:
    if is_bound:
        # Below 10⁵ every digit before the point is shown, so those are the ones to round.
        digits = max(digits, len(str(int(high)))) if 1 <= high < 10**5 else digits
        return decimal(_rounded(max(low, high - _SLACK * abs(high)), digits, ROUND_CEILING), digits, zeros=zeros)
    if low <= 0 <= high:
        return "0"
    is_narrow = high - low <= _SLACK * abs(low)
    agreeing = (k for k in range(digits, 1, -1) if decimal(low, k) == decimal(high, k) or (is_narrow and k < 15))
    return decimal((low + high) / 2, next(agreeing, 1), zeros=zeros)


def _rounded(x: Fraction, digits: int, way: str) -> Fraction:
    return Fraction(Context(digits, way, MIN_EMIN, MAX_EMAX).divide(Decimal(x.numerator), Decimal(x.denominator)))
