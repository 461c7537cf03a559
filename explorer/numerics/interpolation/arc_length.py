"""The length of a spline or B-spline curve: its pieces are built in balls, and Arb integrates their speed."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np
from flint import acb, acb_poly, arb, arb_poly

from explorer.numerics.interpolation.curves import coordinate_splines
from explorer.numerics.proof.balls import Ball, Budget, Exhausted, ends, meant, precision, ratio
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim

Rows = Iterable[Iterable[Fraction]]
Piece = tuple[Ball, Ball]
"""The polynomials x and y, for a variable from 0 to 1."""

_BITS, _TOLERANCE, _MOST_CALLS = 160, 2.0**-34, 8000


def of_spline(points: Rows, power: float, closed: bool) -> Claim:
    def pieces(P: Ball, budget: Budget) -> Iterator[Piece]:
        budget.spend(40 * len(P))
        h = [(dx * dx + dy * dy) ** arb(power / 2) if power else arb(1) for dx, dy in np.diff(P, axis=0)]
        splines = coordinate_splines(np.cumsum([arb(0), *h]), P, closed)
        for i, width in enumerate(h):
            x, y = (arb_poly([0, S.b[i] * width, S.c[i] * width**2, S.d[i] * width**3]) for S in splines)
            yield x, y

    with precision(_BITS):
        return _length(pieces(_balls(points), budget := Budget()), budget)


def of_b_spline(points: Rows, knots: tuple[Fraction, ...]) -> Claim:
    def pieces(P: Ball, u: Ball, budget: Budget) -> Iterator[Piece]:
        """De Boor's algorithm, with a polynomial in place of t."""
        degree = len(u) - len(P) - 1
        for k in (k for k in range(degree, len(P)) if knots[k] < knots[k + 1]):
            budget.spend(degree**3)
            t = arb_poly([u[k], u[k + 1] - u[k]])
            level = [[arb_poly([c]) for c in point] for point in P[k - degree : k + 1]]
            for m in range(degree, 0, -1):
                shares = [(t - u[i]) * (1 / (u[i + m] - u[i])) for i in range(k - m + 1, k + 1)]
                level = [
                    [a + share * (b - a) for a, b in zip(*edge, strict=True)]
                    for share, edge in zip(shares, pairwise(level), strict=True)
                ]
            yield level[0][0], level[0][1]

    with precision(_BITS):
        return _length(pieces(_balls(points), _balls((knots,))[0], budget := Budget()), budget)


def _balls(rows: Rows) -> Ball:
    return np.array([[meant(ratio(entry)) for entry in row] for row in rows], dtype=object)


def _length(pieces: Iterable[Piece], budget: Budget) -> Claim:
    total = arb(0)
    try:
        for x, y in pieces:
            # Powers about the middle of a short part overestimate far less on a wide ball.
            parts = max(x.degree(), y.degree(), 2) // 2
            for k in range(parts):
                part = arb_poly([arb(2 * k + 1) / (2 * parts), arb(1) / (2 * parts)])
                total += _integral(x(part).derivative(), y(part).derivative(), budget)
        low, high = ends(total)
    except (Exhausted, ZeroDivisionError):
        return Claim(None, reason=OUT_OF_REACH)
    return Claim.between(low, high) if high - low <= low / 10**8 else Claim(None, reason=OUT_OF_REACH)


def _integral(dx: Ball, dy: Ball, budget: Budget) -> Ball:
    """Of the speed, from −1 to 1."""
    square, calls = acb_poly(dx * dx + dy * dy), 0
    size = sum((abs(c) for c in [*dx.coeffs(), *dy.coeffs()]), arb(0)).upper()

    def speed(t: Ball, analytic: bool) -> Ball:
        nonlocal calls
        calls += 1
        return square(t).sqrt(analytic=analytic)

    found = acb.integral(speed, -1, 1, rel_tol=_TOLERANCE, abs_tol=size * _TOLERANCE, eval_limit=_MOST_CALLS)
    budget.spend(calls + 20)
    return found.real
