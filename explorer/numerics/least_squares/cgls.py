"""Conjugate gradients for least squares. Stopping early regularizes, since large singular values are fitted first."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.progress import checkpoint

MOST_ITERATIONS = 1000
_SKEW = 0.01
"""The cosine at which two gradients are no longer orthogonal."""


def cgls(A: Floats, b: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yields x and s = Aᵀ(b − Ax) from x = 0 on, until only rounding is left of s."""
    x, r = np.zeros(A.shape[1]), b
    p = s = A.T @ r
    size, rounding = s @ s, (np.finfo(float).eps * np.linalg.norm(A)) ** 2
    yield x, s
    while size > rounding * (r @ r) > rounding * 1e-32 * (b @ b):
        q = A @ p
        alpha = size / (q @ q)
        x, r = x + alpha * p, r - alpha * q
        s = A.T @ r
        size, previous = s @ s, size
        p = s + size / previous * p
        yield x, s


@dataclass(frozen=True, eq=False)
class Iterates:
    x: Floats
    """Row k is the iterate after k steps."""
    residual_norms: Floats
    is_finished: bool
    """Whether further steps would change nothing."""
    skewed_from: int | None
    """The first step whose gradient rounding has turned towards the first, to which it should be orthogonal."""


@np.errstate(all="ignore")
def iterate(A: Floats, b: Floats, count: int) -> Iterates:
    """Up to `count` steps of `cgls`, on data scaled by powers of 2 so that no square overflows."""
    of_A, of_b = (int(np.frexp(abs(data).max())[1]) for data in (A, b))
    A, b, found = np.ldexp(A, -of_A), np.ldexp(b, -of_b), []
    for pair in islice(cgls(A, b), count + 1):
        checkpoint()
        found.append(pair)
    x, s = map(np.array, zip(*found, strict=True))
    residuals = np.concatenate([np.linalg.norm(part @ A.T - b, axis=1) for part in np.array_split(x, 1 + len(x) // 50)])
    sizes = np.linalg.norm(s, axis=1)
    is_finished = len(x) <= count
    skewed = np.flatnonzero((abs(s @ s[0]) > _SKEW * sizes * sizes[0])[1 : len(x) - is_finished]) + 1
    first = int(skewed[0]) if len(skewed) else None
    return Iterates(np.ldexp(x, of_b - of_A), np.ldexp(residuals, of_b), is_finished, first)
