"""Four ways to add. Each yields (i, j, total) as soon as it has the total of terms[i:j], and the whole sum last."""

import math
from collections.abc import Iterator, Sequence

from explorer.numerics.arrays import Scalar

Total = tuple[int, int, Scalar]


def forward(terms: Sequence[Scalar]) -> Iterator[Total]:
    total = terms[0]
    yield 0, 1, total
    for k in range(1, len(terms)):
        total = total + terms[k]
        yield 0, k + 1, total


def backward(terms: Sequence[Scalar]) -> Iterator[Total]:
    n, total = len(terms), terms[-1]
    yield n - 1, n, total
    for k in reversed(range(n - 1)):
        total = total + terms[k]
        yield k, n, total


def pairwise(terms: Sequence[Scalar]) -> Iterator[Total]:
    """Adds neighbours, then neighbouring pairs, and so on. One that is left over waits for the next round."""
    n, width, totals = len(terms), 1, list(terms)
    yield 0, 1, totals[0]
    while width < n:
        for i in range(0, n - width, 2 * width):
            totals[i] = totals[i] + totals[i + width]
            yield i, min(i + 2 * width, n), totals[i]
        width *= 2


def kahan(terms: Sequence[Scalar]) -> Iterator[Total]:
    """What one addition rounds away goes into the next."""
    total, lost = terms[0], 0
    yield 0, 1, total
    for k in range(1, len(terms)):
        wanted = terms[k] + lost
        before, total = total, total + wanted
        lost = wanted - (total - before)
        yield 0, k + 1, total


METHODS = {"forward": forward, "backward": backward, "pairwise": pairwise, "kahan": kahan}


def error_factor(order: str, n: int, roundoff: float) -> float:
    """Times Σ|aₖ| it bounds the error, that of rounding the terms included. Kahan's leaves out higher powers of ε."""
    if order == "kahan":
        return 4 * roundoff * (1 + n * roundoff)
    roundings = 1 + (n - 1).bit_length() if order == "pairwise" else n
    growth = roundings * math.log1p(roundoff)
    return math.expm1(growth) if growth < 700 else math.inf
