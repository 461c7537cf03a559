"""A Gauss rule, or the user's own nodes in its place, applied to a function."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.integration.common import Outcome
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import rounding_floor
from explorer.numerics.integration.gauss import Recurrence, exactness, weights_for
from explorer.numerics.integration.weighted import Weight, recurrence_of, rule_of, weighted_reference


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


def outcome_of(f: Formula, trial: Trial) -> Outcome:
    order = np.argsort(trial.x)
    x, w = trial.x[order], trial.w[order]
    y = f(x)
    # The weights carry rounding errors too, which show in how well they integrate the lowest degrees.
    floor = rounding_floor(x, y, w) + float(trial.errors[: len(x)].max() * (np.abs(w) @ np.abs(y)))
    return Outcome(float(w @ y), weighted_reference(f, trial.weight), floor)
