"""Gauss rules from the three-term recurrence of the orthogonal polynomials (§4.3)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Recurrence:
    """p_j = (x − δ_j) p_(j−1) − γ_j² p_(j−2). Index 0 holds δ_1 and γ_1 = 0, and γ goes on to γ_(n+1)."""

    delta: Floats
    gamma: Floats
    mass: float
    """(p_0, p_0), the integral of the weight."""


def classical(name: str, n: int) -> Recurrence:
    """For 1 and 1/√(1 − x²) on [−1, 1], e^(−x²) on the real line, and e^(−x) on [0, ∞)."""
    k = np.arange(n + 1.0)
    match name:
        case "legendre":
            return Recurrence(np.zeros(n), k / np.sqrt(np.abs(4 * k**2 - 1)), 2.0)
        case "chebyshev":
            return Recurrence(np.zeros(n), np.where(k == 1, math.sqrt(0.5), np.sign(k) / 2), math.pi)
        case "hermite":
            return Recurrence(np.zeros(n), np.sqrt(k / 2), math.sqrt(math.pi))
        case _:
            return Recurrence(2 * k[:-1] + 1, k, 1.0)


def stieltjes(x: Floats, mass: Floats, n: int) -> Recurrence:
    """Lemma 4.4, for the inner product (f, g) = Σ mass·f(x)·g(x). Each polynomial is scaled to norm 1."""
    delta, gamma = np.zeros(n), np.zeros(n + 1)
    share = mass / mass.sum()
    before, p = np.zeros_like(x), np.ones_like(x)
    for j in range(n):
        delta[j] = (share * p * p * x).sum()
        following = (x - delta[j]) * p - gamma[j] * before
        gamma[j + 1] = np.sqrt((share * following * following).sum())
        before, p = p, following / gamma[j + 1]
    return Recurrence(delta, gamma, float(mass.sum()))


def polynomials(recurrence: Recurrence, x: Floats) -> Floats:
    """p_0 … p_n at x, one a row, each scaled to the norm of p_0 = 1."""
    delta, gamma = recurrence.delta, recurrence.gamma
    p = np.zeros((len(delta) + 2, *np.shape(x)))
    p[1] = 1
    for j in range(len(delta)):
        p[j + 2] = ((x - delta[j]) * p[j + 1] - gamma[j] * p[j]) / gamma[j + 1]
    return p[1:]


def jacobi_matrix(recurrence: Recurrence) -> Floats:
    beside = recurrence.gamma[1:-1]
    return np.diag(recurrence.delta) + np.diag(beside, 1) + np.diag(beside, -1)


def gauss_rule(recurrence: Recurrence) -> tuple[Floats, Floats]:
    """The nodes are the eigenvalues of J (Theorem 4.3), and the weights solve Pw = g (Theorem 4.4)."""
    x = np.linalg.eigvalsh(jacobi_matrix(recurrence)).astype(float)
    # One Newton step on p_n mends the last digits. The slope is Christoffel and Darboux's.
    p = polynomials(recurrence, x)
    x -= recurrence.gamma[-1] * p[-1] * p[-2] / (p[:-1] ** 2).sum(axis=0)
    if not recurrence.delta.any():
        x = (x - x[::-1]) / 2
    # At the roots the columns of P are orthogonal, so the system needs no elimination.
    P = polynomials(recurrence, x)[:-1]
    w = 1 / (P**2).sum(axis=0)
    return x, recurrence.mass * w / w.sum()


@lru_cache(maxsize=256)
def gauss_legendre(n: int) -> tuple[Floats, Floats]:
    """The n nodes and weights on [−1, 1]. They are shared, so leave them as they are."""
    return gauss_rule(classical("legendre", n))


def weights_for(recurrence: Recurrence, x: Floats) -> Floats:
    """The solution of Pw = g for any distinct nodes; nan where rounding makes P singular."""
    P = polynomials(recurrence, x)[:-1]
    g = np.zeros(len(x))
    g[0] = recurrence.mass
    scale = np.abs(P).max(axis=0)
    try:
        w: Floats = np.linalg.solve(P / scale, g) / scale
    except np.linalg.LinAlgError:
        return np.full(len(x), np.nan)
    return w


def exactness(recurrence: Recurrence, x: Floats, w: Floats) -> tuple[Floats, int]:
    """The rule's error on a polynomial of each degree k = 0 … 2n, and the degree up to which that is only rounding.

    The polynomial is p_i·p_j with i + j = k and j − i ≤ 1, whose integral is known: 1 for i = j, else 0. Monomials of
    high degree would not do, since they are all but combinations of lower ones.
    """
    p = polynomials(recurrence, x)
    k = np.arange(2 * len(x) + 1)
    terms = p[k // 2] * (w / recurrence.mass) * p[(k + 1) // 2]
    errors = np.abs(terms.sum(axis=1) - (k % 2 == 0))
    failed = ~(errors <= 1e-11 * np.maximum(1, np.abs(terms).sum(axis=1)))
    failed[-1] = True  # Lemma 4.1
    return errors, int(failed.argmax()) - 1
