"""A Gauss rule, or the user's own nodes in its place, applied to a function."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.integration.outcome import Outcome
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import rounding_floor
from explorer.numerics.integration.gauss import Recurrence, exactness, polynomials, weights_for
from explorer.numerics.integration.race import log_derivatives
from explorer.numerics.integration.reference import Reference
from explorer.numerics.integration.weighted import UNBOUNDED, Weight, recurrence_of, rule_of, weighted_reference
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.effort import proof


@dataclass(frozen=True, eq=False)
class Trial:
    weight: Weight
    recurrence: Recurrence
    roots: Floats
    gauss_weights: Floats
    x: Floats
    w: Floats
    errors: Floats
    """On a polynomial of each degree from 0 to 2n."""
    degree: int

    @property
    def is_gauss(self) -> bool:
        return self.x is self.roots

    @property
    def delta(self) -> Floats:
        """In x. What is only rounding noise, as for a typed symmetric weight, is zero."""
        delta = self.weight.x(self.recurrence.delta)
        return np.where(np.abs(delta) < 1e-13 * self.weight.scale * self.recurrence.gamma[1:], 0, delta)

    @property
    def gamma(self) -> Floats:
        return self.weight.scale * self.recurrence.gamma[:-1]

    @property
    def error_constant(self) -> float:
        """(p_n, p_n)/(2n)!, the factor of f⁽²ⁿ⁾(ξ) in the error of the Gauss rule."""
        logs = 2 * np.log(self.weight.scale * self.recurrence.gamma[1:])
        return self.recurrence.mass * float(np.exp(logs.sum() - math.lgamma(2 * len(self.x) + 1)))


@lru_cache(maxsize=128)
def trial_of(weight: Weight, n: int, nodes: tuple[float, ...] | None = None) -> Trial:
    recurrence = recurrence_of(weight, n)
    t, gauss_weights = rule_of(weight, n)
    x = roots = weight.x(t)
    w = gauss_weights
    if nodes is not None:
        x = np.array(nodes)
        t = weight.t(x)
        w = weights_for(recurrence, t)
    return Trial(weight, recurrence, roots, gauss_weights, x, w, *exactness(recurrence, t, w))


def outcome_of(f: Formula, trial: Trial, true: Reference | None = None) -> Outcome:
    order = np.argsort(trial.x)
    x, w = trial.x[order], trial.w[order]
    y = f(x)
    # The weights carry rounding errors too, which show in how well they integrate the lowest degrees.
    floor = rounding_floor(x, y, w) + float(trial.errors[: len(x)].max() * (np.abs(w) @ np.abs(y)))
    return Outcome(float(w @ y), true or weighted_reference(f, trial.weight), floor)


def interpolant_of(f: Formula, trial: Trial) -> Function:
    """ωq, where q interpolates f at the nodes."""
    weight = trial.weight
    # In the orthogonal basis, the interpolant's coefficients solve a system with the matrix of Lemma 4.5.
    P = polynomials(trial.recurrence, weight.t(trial.x))[:-1]
    scale = np.abs(P).max(axis=0)
    try:
        coefficients = np.linalg.solve((P / scale).T, f(trial.x) / scale)
    except np.linalg.LinAlgError:
        coefficients = np.full(len(P), np.nan)

    def interpolant(x: Floats) -> Floats:
        y: Floats = weight(x) * np.tensordot(coefficients, polynomials(trial.recurrence, weight.t(x))[:-1], 1)
        return y

    return interpolant


@lru_cache(maxsize=16)
def sweep(f: Formula, weight: Weight, most: int, true: Reference) -> tuple[Floats, Floats, Floats, Floats]:
    """Counts of nodes, with the errors, rounding floors and estimated bounds of Gauss's rule."""
    logs = np.empty(0) if weight.kind in UNBOUNDED else log_derivatives(f, weight.a, weight.b)
    breaks_bound = False
    rows = []
    for n in range(1, most + 1) if most <= 20 else (1, *range(most // 20, most + 1, most // 20)):
        checkpoint()
        try:
            trial = trial_of(weight, n)
        except InputError:
            break
        outcome = outcome_of(f, trial, true)
        bound = trial.error_constant * float(np.exp(logs[2 * n])) if 2 * n < len(logs) else np.nan
        breaks_bound |= outcome.exceeds(bound)
        rows.append((n, abs(outcome.error), outcome.floor + outcome.doubt, bound))
    counts, errors, floors, bounds = np.array(rows).T
    return counts, errors, floors, np.where((bounds > 0) & (bounds < np.inf) & (not breaks_bound), bounds, np.nan)


sweep_in_time = proof(sweep)
"""None during a drag, unless it is known already."""
