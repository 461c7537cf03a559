"""Horner's nested evaluation (§2.2.1, §2.2.3), in the arithmetic of the numbers that are given.

Coefficients start with the constant term. With `nodes` they belong to Newton's basis, and without to the monomials.
"""

from collections.abc import Iterator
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


def horner_brackets(a: Array, x: Scalar, nodes: Array | None = None) -> Iterator[Scalar]:
    """Algorithms 2.2 and 2.3: the brackets from the innermost, at one x or at an array of them. The last is p(x)."""
    p = np.full(x.shape, a[-1]) if isinstance(x, np.ndarray) else a[-1]
    yield p
    for i in reversed(range(len(a) - 1)):
        p = p * (x if nodes is None else x - nodes[i]) + a[i]
        yield p


def multiplied_out(a: Array, nodes: Array) -> Iterator[Array]:
    """Opens the brackets of Newton's form in place, from the innermost. At the end p holds the weights of 1, x, x² …"""
    p = np.array(a)
    yield p
    for i in reversed(range(len(a) - 1)):
        p[i:-1] = p[i:-1] - p[i + 1 :] * nodes[i]
        yield p


def horner(a: Array, x: Scalar, nodes: Array | None = None) -> Nested:
    return Nested(tuple(horner_brackets(a, x, nodes)), (len(a) - 1) * (2 if nodes is None else 3))


def newton_to_monomial(a: Array, nodes: Array) -> Array:
    for p in multiplied_out(a, nodes):  # noqa: B007
        checkpoint()
    return p
