"""Horner's nested evaluation (§2.2.1, §2.2.3), in the arithmetic of the numbers that are given.

Coefficients start with the constant term. With `nodes` they belong to Newton's basis, and without to the monomials.
"""

from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Nested:
    brackets: tuple[Scalar, ...]
    """The value of each bracket, from the innermost, which is the last coefficient."""
    flops: int

    @property
    def value(self) -> Scalar:
        return self.brackets[-1]


def horner(a: Array, x: Scalar, nodes: Array | None = None) -> Nested:
    """Algorithms 2.2 and 2.3, at one x or at an array of them."""
    p = np.full(x.shape, a[-1]) if isinstance(x, np.ndarray) else a[-1]
    brackets = [p]
    for i in reversed(range(len(a) - 1)):
        p = p * (x if nodes is None else x - nodes[i]) + a[i]
        brackets.append(p)
    return Nested(tuple(brackets), (len(a) - 1) * (2 if nodes is None else 3))


def newton_to_monomial(a: Array, nodes: Array) -> Array:
    """Multiplies the brackets of Newton's form out, from the innermost."""
    p = a.copy()
    for i in reversed(range(len(a) - 1)):
        checkpoint()
        p[i:-1] = p[i:-1] - p[i + 1 :] * nodes[i]
    return p
