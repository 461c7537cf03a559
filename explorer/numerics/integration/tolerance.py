"""The fewest equal panels for which a rule's bound meets a tolerance."""

import math
from fractions import Fraction

from explorer.numerics.proof.claim import Claim

_TIE = "So many are enough, but with fewer the bound is too close to the tolerance to tell."


def panels_needed(derivative: Claim, factor: Fraction, order: int, tol: Fraction) -> Claim:
    """The least m with factor · derivative / m^order ≤ tol. Its value is None where there is no bound."""
    if not (derivative.enclosure or math.isfinite(derivative.value)):
        return Claim(None, derivative.is_proven, derivative.reason)
    sizes = derivative.enclosure or (Fraction(derivative.value),) * 2
    fewest, enough = (_least_root(math.ceil(factor * size / tol), order) for size in sizes)
    if enough > 10**300:
        return Claim(None, derivative.is_proven, "The bound asks for more than 10³⁰⁰.")
    if not derivative.is_proven:
        return Claim(enough, reason=derivative.reason)
    return Claim.exactly(enough) if fewest == enough else Claim(enough, reason=_TIE)


def _least_root(n: int, p: int) -> int:
    """The least m ≥ 1 with mᵖ ≥ n, by Newton's method in whole numbers."""
    if n <= 1:
        return 1
    m = 1 << -(-n.bit_length() // p)
    while (lower := ((p - 1) * m + n // m ** (p - 1)) // p) < m:
        m = lower
    return int(m + (m**p < n))
