"""What the Runge lesson measures, cached so that dragging a node recomputes only its own polynomial."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model.marks import Range
from explorer.numerics.arrays import Floats, greatest, least
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.node_families import FAMILIES
from explorer.numerics.interpolation.peaks import Peak, between, highest
from explorer.numerics.interpolation.polynomial_bounds import (
    log_derivative_factor,
    log_derivative_factors,
    log_omega_bounds,
)
from explorer.numerics.interpolation.polynomial_error import Interpolation, exact_equidistant_error, interpolate

MOST_FOR_BOUNDS = 101
NEGLIGIBLE = 1e-11
"""An error this far below the size of f needs no warning."""

_COUNTS = (range(1, 42), range(1, 102, 4), range(1, 202, 10), (1, *range(21, MOST_NODES, 40), MOST_NODES))


@dataclass(frozen=True)
class Problem:
    f: Formula
    a: float
    b: float


@dataclass(frozen=True, eq=False)
class Sweep:
    """One family of nodes, for rising n."""

    fits: tuple[Interpolation | None, ...]

    @cached_property
    def error(self) -> Floats:
        return np.array([fit.worst.height if fit else math.nan for fit in self.fits])

    @cached_property
    def floor(self) -> Floats:
        return np.array([fit.floor if fit else math.nan for fit in self.fits])

    @cached_property
    def lebesgue(self) -> Floats:
        return np.array([fit.lebesgue.height if fit else math.nan for fit in self.fits])

    def floor_may_reach(self, level: float) -> bool:
        """The floor grows with n, so if it is far below at both ends of the sweep, the rest need not be computed."""
        return not all(fit and 1000 * fit.floor < level for fit in (*self.fits[:2], *self.fits[-2:]))


@dataclass(frozen=True)
class Outline:
    """How f looks on the interval."""

    range: Range
    """Of its values, without the neighbourhood of a pole."""
    is_defined: bool
    pole: Peak | None

    @property
    def size(self) -> float:
        return max(map(abs, self.range))


@lru_cache(maxsize=16)
def outline(problem: Problem) -> Outline:
    x = np.linspace(problem.a, problem.b, 401)
    y = problem.f(x)
    finite = y[np.isfinite(y)]
    peak = highest(problem.f, x)
    pole = peak if peak.height == math.inf else None
    if pole and finite.size:
        finite = np.quantile(finite, [0.05, 0.95])
    return Outline(spread(np.clip(finite, -1e300, 1e300)), not np.isnan(y).any(), pole)


def on_nodes(problem: Problem, x: Floats) -> Interpolation | None:
    """Nodes at which f has no value are left out. None if that leaves none."""
    usable = x[np.isfinite(problem.f(x))]
    if not usable.size:
        return None
    fit, pole = interpolate(problem.f, usable, problem.a, problem.b), outline(problem).pole
    return replace(fit, worst=pole) if pole else fit


@lru_cache(maxsize=512)
def on_family(problem: Problem, family: str, n: int) -> Interpolation | None:
    return on_nodes(problem, FAMILIES[family](problem.a, problem.b, n))


@lru_cache(maxsize=64)
def counts_up_to(n: int) -> tuple[int, ...]:
    """The counts of a plot against n. There are few such lists, so that the plot stays still while n changes."""
    return tuple(next(counts for counts in _COUNTS if n <= counts[-1]))


@lru_cache(maxsize=32)
def sweep(problem: Problem, family: str, counts: tuple[int, ...]) -> Sweep:
    fits = [on_family(problem, family, n) for n in counts]
    return Sweep(tuple(fit if fit and len(fit.p.x) == n else None for fit, n in zip(fits, counts, strict=True)))


exact_error = lru_cache(maxsize=256)(exact_equidistant_error)


@lru_cache(maxsize=16)
def derivative_factors(problem: Problem, most: int) -> Floats:
    return log_derivative_factors(problem.f, problem.a, problem.b, most)


@lru_cache(maxsize=256)
def derivative_factor(problem: Problem, n: int) -> float:
    """ln(max |f⁽ⁿ⁾|/n!): inf if f is not smooth enough, and nan for too many nodes."""
    if n > MOST_FOR_BOUNDS:
        return math.nan
    if derivative_factors(problem, counts_up_to(n)[-1])[n] == math.inf:
        return math.inf
    return log_derivative_factor(problem.f, problem.a, problem.b, n)


def is_rough(problem: Problem, n: int) -> bool:
    """Whether f seems to lack n continuous derivatives."""
    if problem.f.is_rational:
        return outline(problem).pole is not None
    most = counts_up_to(1)[-1]
    return bool(derivative_factors(problem, most)[min(n, most)] == math.inf)


def bounds(problem: Problem, n: int, factor: float) -> dict[str, float]:
    return {name: float(np.exp(factor + omega)) for name, omega in log_omega_bounds(problem.a, problem.b, n).items()}


def omega_ratio(problem: Problem, x: Floats) -> float:
    """max |ω| as a multiple of Chebyshev's, which is 2 on an interval of length 4."""
    nodes = standardised(problem, x)
    return highest(Barycentric(nodes, nodes).omega, between(nodes, -2, 2, per_gap=6)).height / 2


def standardised(problem: Problem, x: Floats) -> Floats:
    """With [a, b] mapped to [−2, 2], where ω neither overflows nor underflows."""
    return (x - (problem.a + problem.b) / 2) / ((problem.b - problem.a) / 4)


@dataclass(frozen=True, eq=False)
class Study:
    problem: Problem
    family: str | None
    x: Floats
    """All the nodes, in their given order."""
    fit: Interpolation
    rival: Interpolation | None
    at: float
    is_secret: bool = False
    """Whether p is hidden."""

    @cached_property
    def value(self) -> float:
        return float(self.fit.p(self.at))

    @property
    def holds_nodes(self) -> bool:
        return bool(self.family or self.problem.a <= least(self.x) <= greatest(self.x) <= self.problem.b)


def measure(problem: Problem, family: str | None, x: Floats, at: float, is_secret: bool = False) -> Study | None:
    """None if f has no value at any node."""
    n = len(x)
    fit = on_family(problem, family, n) if family else on_nodes(problem, np.sort(x))
    if fit is None:
        return None
    rival = on_family(problem, "equidistant" if family == "chebyshev" else "chebyshev", n)
    return Study(problem, family, x, fit, rival, at, is_secret)


def between_nodes(problem: Problem, n: int) -> float:
    """Towards the right end, halfway between two equidistant nodes, so that a node drag leaves it where it is."""
    gaps = max(n - 1, 1)
    return problem.a + (problem.b - problem.a) * (int(0.86 * gaps) + 0.5) / gaps


def is_rounding(fit: Interpolation, exact: float) -> bool:
    """Whether rounding makes up most of the error. `exact` is the error without it, or nan where that is unknown."""
    error = fit.worst.height
    return 0 < error < math.inf and (error <= fit.floor if math.isnan(exact) else error > 2 * exact)
