"""The iterates of CGLS on one measurement, and where the rules would stop them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.least_squares.regularization.study import Study
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.cgls import MOST_ITERATIONS, Iterates, iterate
from explorer.numerics.least_squares.parameter_choice import corner_or_obstacle
from explorer.numerics.least_squares.regularization import norm, tikhonov

_USUAL_STEPS = 100


@dataclass(frozen=True, eq=False)
class Iteration:
    """Its arrays have a row for each k from 0."""

    known: Study
    found: Iterates

    @property
    def last(self) -> int:
        return len(self.found.x) - 1

    @cached_property
    def norms(self) -> Floats:
        return norm(self.found.x)

    @cached_property
    def errors(self) -> Floats | None:
        exact = self.known.measured.exact
        return None if exact is None else norm(self.found.x - exact)

    @cached_property
    def z(self) -> Floats:
        """The iterates in the right singular vectors."""
        return self.found.x @ self.known.data.svd.V

    @cached_property
    def passed(self) -> Floats:
        """The filter factors that these iterates amount to. A term that b lacks has none, and gets 0."""
        data = self.known.data
        return np.where(abs(data.beta) > data.rounding, self.z * data.sigma / data.beta, 0.0)

    @cached_property
    def noise_norms(self) -> Floats:
        """Of the noise that this filter lets through."""
        noise = self.known.measured.noise
        assert noise is not None
        return norm(self.passed * noise.beta / noise.sigma)

    @cached_property
    def stops(self) -> dict[str, int]:
        """The k of each rule that gives one. The corner is the iterate nearest to that of Tikhonov's L-curve."""
        data, delta, residuals, stops = self.known.data, self.known.delta, self.found.residual_norms, {}
        if isinstance(lam := corner_or_obstacle(data), float):
            goal = tikhonov(data, lam)
            gaps = np.hypot(np.log(residuals / goal.residual_norm), np.log(self.norms / goal.solution_norm))
            stops["corner"] = int(np.argmin(np.nan_to_num(gaps, nan=np.inf)))
        if self.errors is not None:
            stops["best"] = int(np.argmin(self.errors))
        # A search that ends at the last step has only run out of steps.
        stops = {rule: k for rule, k in stops.items() if k < self.last or self.found.is_finished}
        if delta is not None and np.any(within := residuals <= delta + data.rounding):
            stops["morozov"] = int(np.argmax(within))
        return stops


def iteration(known: Study, iterations: int) -> Iteration:
    """It looks ahead, so that the plots and the rules stay as they are while k is dragged."""
    return _iteration(known, _USUAL_STEPS if iterations <= _USUAL_STEPS else MOST_ITERATIONS)


@lru_cache(maxsize=4)
def _iteration(known: Study, count: int) -> Iteration:
    assert known.measured.A is not None
    return Iteration(known, iterate(known.measured.A, known.data.b, count))
