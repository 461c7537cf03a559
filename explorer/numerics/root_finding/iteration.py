"""Runs a method to its end, and names that end.

A run has converged only if the referee finds a true root within the tolerance of its answer, or so near that rounding
hides the difference. A method's own stopping test merely says when to look.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import islice, pairwise, takewhile

from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.algorithms import Map, opposite
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.referee import Finding, Referee
from explorer.numerics.root_finding.runaway import is_under_way, runs_away

_STEPS_AHEAD = 20
"""Before a run that is out of steps is said to diverge, it has to keep that up for these further steps."""


class Ending(Enum):
    ROOT = auto()
    ROUNDING = auto()
    """At a root, but rounding keeps the answer further from it than the tolerance."""
    SAME_SIGN = auto()
    POLE = auto()
    JUMP = auto()
    NO_VALUE = auto()
    NO_TANGENT = auto()
    OVERFLOW = auto()
    LEVEL = auto()
    FALSE_ZERO = auto()
    CYCLE = auto()
    STUCK = auto()
    RUNAWAY = auto()
    OUT_OF_STEPS = auto()
    NEAR_MISS = auto()
    """Even many digits show a root, but a proof shows that there is none."""


_STATUSES = {
    "converged": (Ending.ROOT, Ending.ROUNDING),
    "no-sign-change": (Ending.SAME_SIGN,),
    "pole": (Ending.POLE, Ending.JUMP),
    "undefined": (Ending.NO_VALUE, Ending.NO_TANGENT, Ending.OVERFLOW),
    "zero-slope": (Ending.LEVEL, Ending.FALSE_ZERO, Ending.NEAR_MISS),
    "cycle": (Ending.CYCLE, Ending.STUCK),
    "diverged": (Ending.RUNAWAY,),
    "max-iterations": (Ending.OUT_OF_STEPS,),
}


@dataclass(frozen=True)
class Run:
    starts: tuple[Iterate, ...]
    iterates: tuple[Iterate, ...]
    ending: Ending
    place: Scalar
    """The answer, or where the trouble is."""
    true_root: Fraction | None = None
    """The root that the run reached or was closing in on, to far more digits than the run has."""
    evaluations: int = 0
    """Of f and of its derivative."""
    period: int = 0

    @property
    def status(self) -> str:
        return next(status for status, endings in _STATUSES.items() if self.ending in endings)

    @property
    def root(self) -> Scalar | None:
        return self.place if self.status == "converged" else None


@dataclass(frozen=True)
class Problem:
    f: Map
    starts: tuple[Scalar, ...]
    is_bracket: bool
    tol: Fraction
    maxit: int
    eps: Fraction
    """The unit roundoff."""
    number: Map
    """Makes a number of the run's arithmetic from a fraction."""
    referee: Referee
    df: Map | None = None
    by_hand: bool = False
    """Then a wasted step ends nothing, and the method stops only to wait for the next point."""
    is_under_way: Callable[[Map, Sequence[Fraction]], bool] = is_under_way
    """Whether a growing path may yet come to rest."""
    is_far: Callable[[Scalar, Scalar], bool] = lambda x, fx: False
    """Whether this value of f shows at once that a halted run is at no root, which spares the search."""


def iterate(method: Iterator[Iterate], problem: Problem) -> Run:
    watch = _Watch(problem, method)
    try:
        return watch.run()
    except OverflowError:  # Python refuses to combine inf with a fraction that is too large for a double.
        return Run(watch.starts, tuple(watch.iterates), Ending.OVERFLOW, math.nan)


class _Watch:
    def __init__(self, problem: Problem, method: Iterator[Iterate]) -> None:
        self.problem, self.referee, self.method = problem, problem.referee, method
        self.starts = tuple(Iterate(x, problem.f(x)) for x in problem.starts)
        self.iterates: list[Iterate] = []
        self.next_look = 0
        self.least_in_vain = math.inf
        """The smallest |f| at which the referee was asked, and found no root."""
        self.scale = max((abs(exact(x)) for x in problem.starts if is_finite(x)), default=Fraction(0))

    def run(self) -> Run:
        if run := self._at_start():
            return run
        seen = {self._state(self.starts[-1], self.starts[0]): 0}
        for step in self.method:
            checkpoint()
            before = (self.iterates or self.starts)[-1]
            self.iterates.append(step)
            if run := self._without_value(step) or self._arrived(step):
                return run
            if step.fx == 0:
                return self._halted(Ending.FALSE_ZERO)
            if self._is_stuck(step, before) and not self.problem.by_hand:
                return self._halted(Ending.STUCK)
            count = len(self.iterates)
            if not step.bracket and (period := count - seen.setdefault(self._state(step, before), count)):
                return self._halted(Ending.CYCLE, period)
            if count >= self.problem.maxit:
                return self._halted(Ending.OUT_OF_STEPS)
        if self.problem.by_hand:
            return self._halted(Ending.OUT_OF_STEPS)
        df, last = self.problem.df, (self.iterates or self.starts)[-1]
        return self._halted(Ending.NO_TANGENT if df and df(last.x) != 0 else Ending.LEVEL)

    def _end(self, ending: Ending, place: Scalar, true_root: Fraction | None = None, period: int = 0) -> Run:
        return Run(self.starts, tuple(self.iterates), ending, place, true_root, period=period)

    def _state(self, step: Iterate, before: Iterate) -> tuple[Scalar, ...]:
        """All that the next step of an open method depends on."""
        older = [step.through[0][0]] if step.model == "parabola" else []
        return (step.x, before.x, *older) if len(self.starts) > 1 else (step.x,)

    def _is_stuck(self, step: Iterate, before: Iterate) -> bool:
        if step.model in ("chord", "halved"):
            # Illinois can free itself from an end, by halving the value at the other.
            return step.through == before.through
        return step.x in step.bracket if step.bracket else bool(step.x == before.x)

    def _at_start(self) -> Run | None:
        zeros = [start for start in self.starts if start.fx == 0 and is_finite(start.x)]
        for start in zeros:
            if run := self._within_rounding(start.x, start.fx, self.problem.tol):
                return run
        for start in self.starts:
            if run := self._without_value(start):
                return run
        if self.problem.is_bracket and not opposite(self.starts[0].fx, self.starts[1].fx):
            return self._end(Ending.SAME_SIGN, self.starts[0].x)
        return self._end(Ending.FALSE_ZERO, zeros[0].x) if zeros else None

    def _without_value(self, step: Iterate) -> Run | None:
        if is_finite(step.x) and is_finite(step.fx):
            return None
        is_runaway = not self.problem.is_bracket and self._has_run_away(Ending.OVERFLOW)
        overflow = Ending.RUNAWAY if is_runaway else Ending.OVERFLOW
        if not is_finite(step.x):
            return self._end(overflow, step.x)
        is_signed = step.fx > 0 or step.fx < 0
        if self.problem.is_bracket and is_signed and step.model == "start":
            return None
        # To a referee in doubles, the edge of their range looks like a pole.
        if not (is_runaway and abs(exact(step.x)) > 1e100) and self.referee.is_pole(step.x):
            return self._end(Ending.POLE, step.x)
        if self.problem.is_bracket and is_signed:
            return None
        return self._end(Ending.NO_VALUE if self.referee.mp.isnan(self.referee.f(step.x)) else overflow, step.x)

    def _arrived(self, step: Iterate) -> Run | None:
        x, tol, eps = (step.best or (step.x,))[0], self.problem.tol, self.problem.eps
        if step.close and step.fx != 0 and len(self.iterates) >= self.next_look and not self._has_rebounded(step):
            size = abs(exact(x))
            reach = exact(step.bracket[1]) - exact(step.bracket[0]) if step.bracket else 1 + size
            finding = self.referee.near(x, min(tol, reach) + 4 * eps * size)
            if finding and finding.kind == "root":
                return self._reached(x, finding.x if step.bracket else self._approached(x, finding.x))
            if finding and step.bracket and (run := self._break_in(finding, step.bracket)):
                return run
            self.least_in_vain = min(self.least_in_vain, abs(to_float(step.fx)))
            if finding:
                # Unmasking a false root is slow, and the next few steps would only find it again.
                self.next_look = 2 * len(self.iterates)
        # Numbers crowd towards 0, so there rounding would not end a run with tol = 0 for a thousand steps.
        if tol == 0 and abs(exact(x)) <= eps * self.scale and self.referee.is_zero(0):
            return self._reached(x, Fraction(0))
        return None

    def _has_rebounded(self, step: Iterate) -> bool:
        """A secant through a huge value gives a tiny step. It can do so for ever, and be no nearer to a root."""
        size, heights = abs(to_float(step.fx)), [abs(to_float(it.fx)) for it in self.iterates[-3:]]
        return not step.bracket and size >= self.least_in_vain and max(heights) > 1e6 * size

    def _approached(self, x: Scalar, root: Fraction) -> Fraction:
        """Of several roots within the tolerance, the one within the last step is that of the run."""
        stride = abs(exact(x) - exact((*self.starts, *self.iterates)[-2].x)) + 4 * self.problem.eps * abs(exact(x))
        nearer = self.referee.near(x, stride) if abs(exact(x) - root) > stride else None
        return nearer.x if nearer and nearer.kind == "root" else root

    def _reached(self, x: Scalar, root: Fraction) -> Run | None:
        """Far enough out, a wave has many roots between any two numbers. To be there is not to have found one."""
        if (error := abs(exact(x) - root)) <= self.problem.tol:
            return self._end(Ending.ROOT, x, root)
        return None if self.referee.is_crowded(x, error) else self._end(Ending.ROUNDING, x, root)

    def _break_in(self, finding: Finding, bracket: tuple[Scalar, Scalar]) -> Run | None:
        a, b = map(exact, bracket)
        slack = 4 * self.problem.eps * abs(finding.x)
        if finding.kind in ("pole", "jump") and a - slack <= finding.x <= b + slack:
            return self._end(Ending.POLE if finding.kind == "pole" else Ending.JUMP, finding.x)
        return None

    def _halted(self, ending: Ending, period: int = 0) -> Run:
        """The method can go no further. That may be because it is at a root, or a symptom of something else."""
        last = (self.iterates or self.starts)[-1]
        x, fx = last.best or (last.x, last.fx)
        tol = Fraction(0) if ending is Ending.OUT_OF_STEPS else self.problem.tol
        # At a multiple root, rounding levels a secant while f is still some way above its noise.
        if run := self._within_rounding(x, fx, tol, margin=32 if ending is Ending.LEVEL and self.iterates else 4):
            return run
        path, finding = self._path(), None
        if last.bracket:
            finding = self.referee.crossing(*last.bracket)
            finding = finding or self.referee.near(x, 4 * self.problem.eps * abs(exact(x)))
            if finding and not self.problem.by_hand and (run := self._break_in(finding, last.bracket)):
                return run
        elif ending is not Ending.CYCLE and self._has_run_away(ending):
            return self._end(Ending.RUNAWAY, x)
        elif ending is Ending.OUT_OF_STEPS and _closes_in(path):
            stride = abs(path[-1] - path[-2])
            finding = self.referee.nearest(x, stride, 30 * stride)
        return self._end(ending, x, finding.x if finding and finding.kind == "root" else None, period)

    def _path(self) -> list[Fraction]:
        return [exact(step.x) for step in (*self.starts, *self.iterates)[-8:] if is_finite(step.x)]

    def _has_run_away(self, ending: Ending) -> bool:
        if not runs_away(path := self._path(), self.scale):
            return False
        if ending is Ending.OUT_OF_STEPS:
            ahead = takewhile(lambda step: is_finite(step.x), islice(self.method, _STEPS_AHEAD))
            further = [exact(step.x) for step in ahead]
            if not runs_away(path + further, self.scale, len(further) + 6):
                return False
        return not self.problem.is_under_way(self.referee.f, path)

    def _within_rounding(self, x: Scalar, fx: Scalar, tol: Fraction, margin: int = 4) -> Run | None:
        """Converged, if a root is within tol, within a few units in the last place, or in the noise of f round x."""
        if self.problem.is_far(x, fx):
            return None
        eps, size = self.problem.eps, abs(exact(x))
        spacing = min(32 * eps, max(eps, Fraction(3, 100))) * size
        # Noise hides a root of multiplicity m within about eps^(1/m). Beyond m = 7 too little is left to call it found.
        reach = max(Fraction(1, 20), exact(self.referee.number(eps) ** (1 / 7)) * size, min(tol, 1 + size))
        if is_finite(fx) and abs(exact(fx)) > 0 and not self._is_noise(x, exact(x) + spacing, margin):
            reach = max(spacing, min(tol, 1 + size))
        # In few digits several roots may lie within the spacing, so there the search starts closer in.
        finding = self.referee.nearest(x, (spacing or eps) / (256 if eps > 1e-10 else 1), reach)
        if finding is None or finding.kind != "root":
            return None
        is_near = abs(exact(x) - finding.x) <= max(spacing, tol)
        return self._reached(x, finding.x) if is_near or self._is_noise(x, finding.x, margin) else None

    def _is_noise(self, x: Scalar, towards: Fraction, margin: int) -> bool:
        """Whether the true f(x) is within `margin` times the errors made in computing f between x and `towards`."""
        true, centre = self.referee.f, exact(x)
        places = [self.problem.number(centre + (towards - centre) * Fraction(i, 4)) for i in range(-1, 5)]
        errors = [abs(self.referee.number(self.problem.f(t)) - true(t)) for t in places if is_finite(t)]
        return any(is_finite(error) and abs(true(x)) <= margin * error for error in errors)


def _closes_in(path: Sequence[Fraction]) -> bool:
    strides = [abs(later - earlier) for earlier, later in pairwise(path[-6:])]
    return len(strides) > 1 and all(later < earlier for earlier, later in pairwise(strides))
