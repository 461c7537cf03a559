"""Interpolatory rules on the reference interval [0, 1], in exact arithmetic (§4, 4.1).

Errors are integral minus rule. A polynomial is the list of its coefficients, the constant term first.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from explorer.numerics.arithmetic import whole_numbers
from explorer.numerics.progress import checkpoint

_NEGLIGIBLE = 1e-13
"""Relative to ∫|ω|. Irrational nodes such as Gauss's arrive rounded, and should keep their degree."""


@dataclass(frozen=True)
class InterpolatoryRule:
    nodes: tuple[Fraction, ...]
    weights: tuple[Fraction, ...]
    """They sum to 1."""

    def monomial_error(self, k: int) -> Fraction:
        """The integral of z^k, minus what the rule makes of it."""
        s, unit = whole_numbers(self.nodes)
        w, total = self._whole_weights
        return Fraction(1, k + 1) - Fraction(sum(w_i * s_i**k for w_i, s_i in zip(w, s, strict=True)), total * unit**k)

    @cached_property
    def degree(self) -> int:
        """Of exactness: n − 1, and one more for each degree to which ω is orthogonal."""
        n, (s, unit) = len(self.nodes), whole_numbers(self.nodes)
        omega = with_roots(s)
        size = np.abs(np.prod(np.linspace(0, 1, 252)[:, None] - np.array(self.nodes, dtype=float), axis=1)).mean()
        moments = []
        for k in range(n):
            checkpoint()
            moments.append(integral_up_to([0] * k + omega, unit) / unit ** (n + k + 1))
            legendre = [(-1) ** j * math.comb(k, j) * math.comb(k + j, j) for j in range(k + 1)]
            if abs(sum(c * moment for c, moment in zip(legendre, moments, strict=True))) > _NEGLIGIBLE * size:
                return n - 1 + k
        return 2 * n - 1

    @cached_property
    def error_constant(self) -> Fraction:
        """C in the error C (b − a)^(d+2) f^(d+1)(ξ) of a Newton–Cotes or Gauss rule of degree d."""
        return self.monomial_error(self.degree + 1) / math.factorial(self.degree + 1)

    @cached_property
    def crude_constant(self) -> Fraction:
        """∫|ω|/n!, which is C in the bound (4.7), C (b − a)^(n+1) max |f⁽ⁿ⁾|. It holds for any nodes in [a, b]."""
        n, (s, unit) = len(self.nodes), whole_numbers(self.nodes)
        omega = with_roots(s)
        antiderivative = [integral_up_to(omega, end) for end in sorted({0, unit, *s})]
        area = sum((abs(right - left) for left, right in pairwise(antiderivative)), Fraction(0))
        return area / (math.factorial(n) * int(unit ** (n + 1)))

    @cached_property
    def amplification(self) -> Fraction:
        """Σ|ŵ|: how much errors in the values of f can grow. It is 1 unless a weight is negative."""
        w, total = self._whole_weights
        return Fraction(sum(map(abs, w)), total)

    @cached_property
    def _whole_weights(self) -> tuple[list[int], int]:
        return whole_numbers(self.weights)


@lru_cache(maxsize=256)
def interpolatory_rule(z: tuple[Fraction, ...]) -> InterpolatoryRule:
    weights = []
    for weight in lagrange_integrals(z):
        checkpoint()
        weights.append(weight)
    return InterpolatoryRule(z, tuple(weights))


def lagrange_integrals(z: tuple[Fraction, ...]) -> Iterator[Fraction]:
    """The weights ŵᵢ of the nodes z in [0, 1]. Each is the integral of ℓᵢ(s) = ω(s)/((s − sᵢ) ω′(sᵢ))."""
    s, length = whole_numbers(z)  # Stretched, so that the nodes are whole numbers.
    omega = with_roots(s)
    for s_i in s:
        numerator = without_root(omega, s_i)
        denominator = math.prod(s_i - s_j for s_j in s if s_j != s_i)
        yield integral_up_to(numerator, length) / (denominator * length)


@lru_cache(maxsize=256)
def newton_cotes(n: int, *, closed: bool) -> InterpolatoryRule:
    """The rule on n equidistant nodes. A closed one has the ends among them, and needs n ≥ 2."""
    h = spacing(n, closed=closed)
    return interpolatory_rule(tuple((i - 1) * h if closed else i * h for i in range(1, n + 1)))


def spacing(n: int, *, closed: bool) -> Fraction:
    """h/(b − a)."""
    return Fraction(1, n - 1 if closed else n + 1)


def table_constant(n: int, *, closed: bool) -> Fraction:
    """c in the error c h^(d+2) f^(d+1)(ξ), as the tables give it."""
    rule = newton_cotes(n, closed=closed)
    return rule.error_constant / spacing(n, closed=closed) ** (rule.degree + 2)


def with_roots(roots: Sequence[int]) -> list[int]:
    """The coefficients of Π (s − root), the constant term first."""
    p = [1]
    for root in roots:
        p = [lower - root * same for lower, same in zip([0, *p], [*p, 0], strict=True)]
    return p


def without_root(p: Sequence[int], root: int) -> list[int]:
    quotient = [p[-1]]
    for coefficient in p[-2:0:-1]:
        quotient.append(coefficient + root * quotient[-1])
    return quotient[::-1]


def integral_up_to(p: Sequence[int], end: int) -> Fraction:
    """From 0 to `end`, by Horner's scheme."""
    common, total = math.lcm(*range(1, len(p) + 1)), 0
    for k in range(len(p), 0, -1):
        total = (total + p[k - 1] * (common // k)) * end
    return Fraction(total, common)
