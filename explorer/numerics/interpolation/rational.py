"""Rational interpolation (Example 2.2) in fractions, so that a pole or an unattainable point is never in doubt.

A polynomial is an array of fractions that starts with its constant term.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial as poly

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.interpolation.divided_differences import divided_differences
from explorer.numerics.interpolation.horner import horner, newton_to_monomial
from explorer.numerics.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Rational:
    p: Array
    q: Array
    """In lowest terms, with 1 as the leading coefficient of q."""
    unattainable: tuple[int, ...]
    """The points that p/q misses."""

    def at(self, x: Fraction) -> Fraction | None:
        """None at a pole."""
        below = horner(self.q, x).value
        return horner(self.p, x).value / below if below else None


def euclid_steps(x: Array, f: Array, m: int) -> Iterator[tuple[Array, Array]]:
    """Solves p(x_i) = f_i q(x_i) with degrees at most n − 1 − m and m, by Euclid's algorithm on ω and the interpolant.

    Each remainder p equals q times the interpolant at the nodes. The last pair p, q has these degrees.
    """
    one = np.array([Fraction(1)])
    omega = newton_to_monomial(np.append(x * 0, one), x)
    p_before, p = omega, np.asarray(poly.polytrim(newton_to_monomial(divided_differences(x, f).coefficients, x)))
    q_before, q = one * 0, one
    yield p, q
    while len(p) > len(x) - m and p.any():
        quotient, remainder = poly.polydiv(p_before, p)
        p_before, p = p, np.asarray(remainder)
        q_before, q = q, poly.polysub(q_before, poly.polymul(quotient, q))
        yield p, q


def rational_interpolant(x: Array, f: Array, m: int) -> Rational:
    """Where Euclid's q is 0 at a node so is p. That factor cancels, and the point is lost."""
    for p, q in euclid_steps(x, f, m):  # noqa: B007
        checkpoint()
    lost = tuple(i for i, node in enumerate(x) if horner(q, node).value == 0)
    for i in lost:
        p, q = (np.asarray(poly.polydiv(part, np.array([-x[i], Fraction(1)]))[0]) for part in (p, q))
    return Rational(p / q[-1], q / q[-1], lost)


def shifted(p: Array, centre: Fraction, radius: Fraction) -> Array:
    """The coefficients of p(centre + radius·u), which suit doubles far better on the interval of that radius."""
    scaled = p * np.array([radius**k for k in range(len(p))])
    return newton_to_monomial(scaled, np.full(len(p), -centre / radius))


def real_roots(p: Array) -> Floats:
    """The distinct ones, rising. Sturm's chain counts them exactly, and doubles then locate them."""
    if len(p) < 2:
        return np.empty(0)
    chain = [p, poly.polyder(p)]
    while (remainder := -poly.polydiv(chain[-2], chain[-1])[1]).any():
        checkpoint()
        chain.append(remainder / abs(remainder[-1]))
    left, right = ([link[-1] * side ** (len(link) - 1) > 0 for link in chain] for side in (-1, 1))
    count = sum(a != b for a, b in pairwise(left)) - sum(a != b for a, b in pairwise(right))
    roots = complex_roots(poly.polydiv(p, chain[-1])[0])
    return np.sort(roots[np.argsort(np.abs(np.sin(np.angle(roots))))[:count]].real)


def complex_roots(p: Array) -> Array:
    """Without those that lie beyond the range of doubles."""
    coefficients = poly.polytrim(to_floats(p / np.abs(p).max()), 1e-300)
    return np.asarray(poly.polyroots(coefficients), dtype=complex)
