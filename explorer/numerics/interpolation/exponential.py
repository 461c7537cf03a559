"""Interpolation by a sum of real exponentials (Example 2.4).

Each term has two parameters, so n points get n // 2 terms, and an odd n a constant as well. At most one such sum
meets the points, because the difference of two has too few terms for n zeros. There may well be none.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice
from typing import Literal

import numpy as np
from numpy.polynomial import polynomial as poly

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.rational import complex_roots, real_roots
from explorer.numerics.progress import checkpoint

Status = Literal["found", "complex", "negative", "repeated", "no-recurrence", "signs", "not-found"]

_TOLERANCE = 1e-12
_HEAVIEST = 1e5
_STARTS = (-1.0, 1.0, -5.0, 5.0, -15.0, 15.0)
_MOST_STARTS, _MOST_STEPS, _PATIENCE = 4, 60, 8


@dataclass(frozen=True, eq=False)
class Exponentials:
    """Σ weight · exp(rate · (x − anchor)). Each term is anchored at the end where it is largest."""

    status: Status
    weights: Floats
    rates: Floats
    anchors: Floats
    roots: Array | None = None
    """Prony's z = exp(λh), where the nodes are equally spaced."""

    def terms(self, x: Floats) -> Floats:
        return np.asarray(self.weights * np.exp(self.rates * (np.asarray(x)[..., None] - self.anchors)))

    def __call__(self, x: Floats) -> Floats:
        return np.asarray(self.terms(x).sum(axis=-1))


def exponential_interpolant(x: Floats, f: Array) -> Exponentials:
    """The nodes rise, and f holds fractions. Equal spacing settles the matter; otherwise the rates are searched for."""
    y, n, gaps = to_floats(f), len(x), np.diff(x)
    if n == 1 or not y.any():
        return Exponentials("found", y[:1], np.zeros(1), x[:1])
    status: Status = "not-found"
    roots, most = None, n // 2
    if np.ptp(gaps) <= 1e-13 * gaps.max():
        status, roots = prony(f)
        if status == "found":
            if found := _verified(x, y, np.log(roots.real) * (n - 1), 1e-9):
                return replace(found, roots=roots)
            status = "not-found"
        most -= 1  # Rounded samples of fewer terms give Prony's method a spurious root.
    elif _breaks_rule_of_signs(np.diff(f) if n % 2 else f, most):
        status, most = "signs", 0
    for count in range(most + 1):
        for start in islice(_starts(x, y, count), _MOST_STARTS if count == n // 2 else 1):
            if found := _verified(x, y, _refined(x, y, start), _TOLERANCE):
                return found
    return Exponentials(status, np.empty(0), np.empty(0), np.empty(0), roots)


def prony(f: Array) -> tuple[Status, Array]:
    """Equally spaced samples of m exponentials obey a recurrence of length m, whose roots are z = exp(λh)."""
    samples = np.diff(f) if len(f) % 2 else f  # Differences remove the constant.
    p = shortest_recurrence(samples)
    m = len(p) - 1
    if 2 * m > len(samples):
        return "no-recurrence", np.empty(0, complex)
    roots, real = complex_roots(p), real_roots(p)
    if p[0] == 0 or (real <= 0).any():
        return "negative", roots
    if len(real) < m:
        return "repeated" if _has_double_root(p) else "complex", roots
    return "repeated" if len(f) % 2 and p.sum() == 0 else "found", roots


def shortest_recurrence(f: Array) -> Array:
    """Berlekamp and Massey's algorithm: the monic p of least degree with Σ p_j f_(i+j) = 0 for all i."""
    c = np.array([Fraction(int(j == 0)) for j in range(len(f) + 1)])
    before, last_miss, length, shift = c, Fraction(1), 0, 1
    for i in range(len(f)):
        if miss := sum(c[j] * f[i - j] for j in range(length + 1)):
            mended = c - miss / last_miss * np.append(c[:shift] * 0, before[:-shift])
            if 2 * length <= i:
                before, last_miss, length, shift = c, miss, i + 1 - length, 0
            c = mended
        shift += 1
    return c[length::-1]


def _has_double_root(p: Array) -> bool:
    a, b = p, poly.polyder(p)
    while b.any():
        a, b = b, poly.polydiv(a, b)[1]
    return len(a) > 1


def _breaks_rule_of_signs(f: Array, terms: int) -> bool:
    """A sum of m exponentials, unless it is 0, has at most m − 1 zeros."""
    signs = [value > 0 for value in f if value]
    return bool(signs) and max(int(np.count_nonzero(np.diff(signs))), len(f) - len(signs)) >= terms


def _starts(x: Floats, y: Floats, count: int) -> Iterator[Floats]:
    """First Prony's rates for equally spaced samples of the polynomial through the points, then a spread of others."""
    samples = Barycentric(x, y / np.abs(y).max())(np.linspace(x[0], x[-1], len(x)))
    samples = np.diff(samples) if len(x) % 2 else samples
    if count and np.isfinite(samples).all():
        windows = np.lib.stride_tricks.sliding_window_view(samples, count + 1)
        roots = poly.polyroots(np.append(np.linalg.lstsq(windows[:, :-1], -windows[:, -1])[0], 1))
        yield (np.log(np.abs(roots).clip(1e-3, 1e3)) + np.arctan2(roots.imag, np.abs(roots.real))) * (len(x) - 1)
    yield from map(np.array, combinations(_STARTS, count))


def _fitted(x: Floats, y: Floats, rates: Floats) -> tuple[Floats, Floats, Floats]:
    """The basis, best weights and residual for these rates, all on [0, 1] and with y scaled to size 1."""
    u = (x - x[0]) / (x[-1] - x[0])
    rates = np.append(rates, [0.0] * (len(x) % 2))
    basis, scaled = np.exp(rates * (u[:, None] - (rates > 0))), y / np.abs(y).max()
    weights = np.linalg.lstsq(basis, scaled)[0] if len(rates) else rates
    return basis, weights, scaled - basis @ weights


def _refined(x: Floats, y: Floats, rates: Floats) -> Floats:
    """Newton's method on the rates, with the best weights for each and with short steps. It gives up when it stalls."""
    u, m = (x - x[0]) / (x[-1] - x[0]), len(rates)
    least, stalled = np.inf, 0
    for _ in range(_MOST_STEPS if m else 0):
        checkpoint()
        basis, weights, residual = _fitted(x, y, rates)
        miss = float(residual @ residual)
        least, stalled = (miss, 0) if miss < 0.8 * least else (least, stalled + 1)
        jacobian = np.hstack([u[:, None] * basis[:, :m] * weights[:m], basis])
        step = np.linalg.lstsq(jacobian, residual)[0][:m]
        size = float(np.abs(step / (1 + np.abs(rates))).max())
        if stalled == _PATIENCE or not np.isfinite(size) or np.abs(rates).max() > 700:
            break
        rates = rates + step / max(1.0, 2 * size)
        if size < 1e-10:
            break
    return rates


def _verified(x: Floats, y: Floats, rates: Floats, tolerance: float) -> Exponentials | None:
    """None unless the sum meets every point, however small its value, with terms that do not cancel too much."""
    if not np.isfinite(rates).all():
        return None
    basis, weights, residual = _fitted(x, y, rates)
    scale = np.abs(y).max()
    allowed = np.minimum(tolerance, 1e-6 * basis @ np.abs(weights))
    if not (np.abs(residual) <= allowed).all() or np.abs(weights).max() > _HEAVIEST:
        return None
    rates = np.append(np.where(np.abs(rates) < 1e-12, 0.0, rates), [0.0] * (len(x) % 2)) / (x[-1] - x[0])
    order = np.argsort(rates)
    weights = np.where(np.abs(weights) < 1e-3 * allowed.min(), 0.0, weights) * scale
    return Exponentials("found", weights[order], rates[order], np.where(rates > 0, x[-1], x[0])[order])
