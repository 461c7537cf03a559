"""The iteration x ← g(x), and what the contraction theorem says of it. Samples serve a drag, and proofs follow."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import NEARLY_ZERO, Claim, settled
from explorer.numerics.proof.facts import Root
from explorer.numerics.root_finding.algorithms import Map, fixed_point
from explorer.numerics.root_finding.iteration import Ending, Problem, Run, iterate
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.nearest import UNPROVEN, Checked, root_at
from explorer.numerics.root_finding.referee import Referee
from explorer.numerics.root_finding.runaway import turns_back
from explorer.numerics.root_finding.solve import keeper, roundoff

_NOTHING = Claim(None)
_STEEPEST = 0.9995
_SHARES = np.geomspace(1e-9, 1, 500)
_EVEN = np.linspace(0, 1, 129)
_MOST_TRIALS = 8
_CONTRACTS = "There $|g'| < 1$, so $g$ maps it into itself."


class _Beyond(float):
    """Inf or nan. Python refuses to take a fraction from a plain one, if that fraction is too large for a double."""

    def __sub__(self, other: object) -> float:
        return float(self)


def iterated(g: Map, x0: Scalar, tol: Scalar, maxit: int, arithmetic: Arithmetic, referee: Referee) -> Run:
    """The referee is that of f(x) = g(x) − x."""
    keep, start = keeper(arithmetic), arithmetic.number(x0)

    def kept(x: Scalar) -> Scalar:
        y = keep(g(x)) if is_finite(x) else x
        return _Beyond(y) if arithmetic.is_exact and not is_finite(y) else y

    def is_far(x: Scalar, step: Scalar) -> bool:
        return abs(to_float(step)) > 100 * (to_float(tol) + math.sqrt(roundoff(arithmetic)) * (1 + abs(to_float(x))))

    limits = exact(tol), maxit, roundoff(arithmetic)
    problem = Problem(lambda x: kept(x) - x, (start,), False, *limits, arithmetic.number, referee)
    problem = replace(problem, is_under_way=turns_back, is_far=is_far)
    steps = (Iterate(x, fx, "free", close=close) for x, fx, close in fixed_point(kept, start, arithmetic.number(tol)))
    with np.errstate(all="ignore"):
        run = iterate(steps, problem)
    return replace(run, evaluations=len(run.iterates) + 1)


def distances(values: list[Scalar], true: Fraction | None, arithmetic: Arithmetic) -> Floats:
    if true is None or not is_finite(near := to_float(true)):
        return np.full(len(values), np.nan)
    if arithmetic == DOUBLE:  # Fractions would slow a drag.
        return np.asarray(np.abs(np.array(values, dtype=float) - near - to_float(true - Fraction(near))))
    return np.array([to_float(abs(exact(x) - true)) if x is not None and is_finite(x) else np.nan for x in values])


def least_period(path: Floats, period: int, arithmetic: Arithmetic) -> int:
    """Rounding can make a cycle go round several times before its last digits repeat."""
    loop = path[len(path) - period :]
    noise = min(1000 * float(roundoff(arithmetic)), 1e-3) * (np.ptp(loop) if period else 0)
    shorter = (p for p in range(2, period) if period % p == 0 and np.abs(loop - np.roll(loop, p)).max() <= noise)
    return next(shorter, period)


@dataclass(frozen=True)
class FixedPoint:
    x: Fraction | None = None
    root: Root | None = None
    """Its enclosure, if it is proven."""
    rate: Claim = _NOTHING
    reach: Claim = _NOTHING

    @property
    def claim(self) -> Claim:
        return self.root.claim if self.root else Claim(None if self.x is None else to_float(self.x), reason=UNPROVEN)

    @cached_property
    def interval(self) -> Claim:
        """The safe starts, rounded inwards."""
        if self.x is None or not self.reach.value:
            return _NOTHING
        x, radius = to_float(self.x), self.reach.value - 4 * math.ulp(abs(to_float(self.x)) + self.reach.value)
        radius -= float(self.root.high - self.root.low) if self.root else 0
        return replace(self.reach, value=(x - radius, x + radius)) if radius > 0 else _NOTHING


def fixed_point_of(g: Formula, known: Checked, path: Floats) -> FixedPoint:
    """The one that the run approaches; or else one amid its iterates, or near the start that they flee from."""
    x, root = known.run.true_root, known.root
    if x is None:
        is_bounded = known.run.ending in (Ending.CYCLE, Ending.OUT_OF_STEPS)
        x = _nearest(g, float(path[-40:].mean() if is_bounded else path[0]))
        root = None if x is None else root_at(g.minus_variable, x)
    if x is None or not abs(x) < 1e300:
        return FixedPoint()
    rate = _rate(g, to_float(x), root)
    attracts = rate.value is not None and rate.value < 1
    return FixedPoint(x, root, rate, _safe_reach(g, to_float(x), root, float(path[0])) if attracts else _NOTHING)


def _nearest(g: Formula, x: float) -> Fraction | None:
    """The nearest that samples show. They lie on a grid that stays the same through a drag."""
    if not abs(x) < 1e290:
        return None
    grid = 2 * _whole_power(2 * max(abs(x), 1)) * np.linspace(-1, 1, 1025)
    signs = np.sign(g.minus_variable.raw(grid))
    cells = np.flatnonzero(signs[:-1] * signs[1:] <= 0)
    nearest = cells[np.argsort(np.abs(grid[cells] + grid[cells + 1] - 2 * x))[:3]]
    return next((found for i in nearest if (found := _between(g, grid[i], grid[i + 1])) is not None), None)


@lru_cache(maxsize=32)
def _between(g: Formula, a: float, b: float) -> Fraction | None:
    referee = Referee.of(g.minus_variable, 50)
    if ends := [x for x in map(exact, (a, b)) if referee.is_zero(x)]:
        return ends[0]
    finding = referee.crossing(a, b)
    return finding.x if finding and finding.kind == "root" else None


def _rate(g: Formula, x: float, root: Root | None) -> Claim:
    """|g′| at the fixed point x, which `root` encloses if it is proven."""
    sampled = Claim(abs(float(g.differentiated()(x))), reason="It is $|g'|$ in double precision.")
    if root is None:
        return sampled
    beside = abs(root.low) / 10**22 or Fraction(1, 10**40)
    a, b = root.low - beside, root.high + beside
    most = questions.largest_derivative(g, a, b, 1)
    if most is not None and most.value is None:
        return replace(most, reason=most.reason.replace("$f", "$g"))
    least = questions.smallest_derivative(g, a, b, 1)
    if root.low == root.high and (slope := questions.value_at(g, root.low, 1)) and slope.enclosure:
        return Claim.between(min(map(abs, slope.enclosure)), max(map(abs, slope.enclosure)))
    if not (most and least and most.enclosure and least.enclosure):
        return sampled
    claim = Claim.between(least.enclosure[0], most.enclosure[1])
    if least.enclosure[0] <= 0:
        return claim.doubted(NEARLY_ZERO)
    return claim if most.enclosure[1] - least.enclosure[0] < least.enclosure[0] / 10**10 else sampled


def _safe_reach(g: Formula, x: float, root: Root | None, start: float) -> Claim:
    """A radius round the fixed point within which |g′| < 1, so that every start there converges. It may be 0.

    It is nearly the largest, but is not sought far beyond the start.
    """
    sampled = _sampled_reach(g, x, _whole_power(min(4 * max(1, abs(x), abs(start - x)), 1e300)))
    radius = sampled
    for _ in range(_MOST_TRIALS if root and sampled else 0):
        slope = _steepest(g, root, x - radius, x + radius)
        if slope.is_proven and slope.value is not None and slope.value < 1:
            return Claim.exactly(radius, _CONTRACTS)
        if not slope.is_proven and slope.value is not None and slope.value < 1:
            return Claim(radius)
        # Samples missed a spike or a kink, and the proof says where.
        away = abs(slope.at - x)
        radius = 0.9 * away if away < 0.99 * radius else radius / 2
        if not radius:
            break
    return Claim(0.0 if root else sampled)


@lru_cache(maxsize=16)
def _sampled_reach(g: Formula, x: float, most: float) -> float:
    def last_gentle(radii: Floats) -> int:
        slopes = np.abs(g.differentiated().raw([x - radii, x + radii])) + 0 * g.raw([x - radii, x + radii])
        return int(np.append(slopes.max(axis=0) < _STEEPEST, False).argmin()) - 1

    radii = most * _SHARES
    if (i := last_gentle(radii)) in (-1, len(radii) - 1):
        return 0.0 if i < 0 else most
    radii = radii[i] + (radii[i + 1] - radii[i]) * _EVEN
    return float(radii[max(last_gentle(radii), 0)])


def _steepest(g: Formula, root: Root | None, a: float, b: float) -> Claim:
    """max |g′| between a, b and the fixed point, rounded upwards."""
    slopes = np.abs(g.differentiated().raw(a + (b - a) * _EVEN))
    proof = questions.largest_derivative(g, min(exact(a), root.low), max(exact(b), root.high), 1) if root else None
    return settled(proof, float(slopes.max(initial=0, where=np.isfinite(slopes)))).as_bound()


@dataclass(frozen=True)
class Contraction:
    """From the iterate `first` on, |g′| ≤ L < 1 between each of them and the fixed point."""

    first: int
    L: Claim

    def a_priori(self, x: Floats) -> Floats:
        """For the iterates from `first` on."""
        L, steps = self.L.value, np.arange(len(x) - self.first)
        return np.asarray(L**steps / (1 - L) * abs(x[self.first + 1] - x[self.first]))

    def a_posteriori(self, x: Floats) -> Floats:
        """For those after `first`."""
        return np.asarray(self.L.value / (1 - self.L.value) * np.abs(np.diff(x[self.first :])))

    def last_bound(self, g: Formula, before: Scalar, last: Scalar) -> Claim:
        """The a posteriori bound, with the rounding error of that step added."""
        L, step = Fraction(self.L.value), abs(exact(last) - exact(before))
        true = questions.value_at(g, before) if self.L.is_proven else None
        ends = true.enclosure if true else None
        if ends is None and is_finite(value := g.precise(exact(before), 60)):
            return Claim(to_float((L * step + abs(exact(value) - exact(last))) / (1 - L)), is_bound=True)
        if ends is None:
            return Claim(None)
        bound = (L * step + max(abs(end - exact(last)) for end in ends)) / (1 - L)
        return Claim.between(bound, bound).as_bound()


def contraction(g: Formula, target: FixedPoint, path: Floats) -> Contraction | None:
    """From where the iterates stay among the safe starts."""
    if target.x is None or not (safe := target.interval.value):
        return None
    outside = np.flatnonzero(~((safe[0] <= path) & (path <= safe[1])))
    if (first := int(outside.max(initial=-1)) + 1) > len(path) - 2:
        return None
    places = np.append(path[first:], to_float(target.x))
    a, b = math.nextafter(places.min(), -math.inf), math.nextafter(places.max(), math.inf)
    L = _steepest(g, target.root, a, b)
    return Contraction(first, L) if L.value is not None and L.value < 1 else None


def _whole_power(size: float) -> float:
    return 2.0 ** math.ceil(math.log2(size))
