"""An iteration, measured against its fixed point."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from explorer.numerics.arithmetic import Arithmetic, is_finite, to_floats
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import remembered
from explorer.numerics.root_finding import fixed_points
from explorer.numerics.root_finding.algorithms import aitken
from explorer.numerics.root_finding.iteration import Run
from explorer.numerics.root_finding.nearest import Checked, checked
from explorer.numerics.root_finding.solve import referee_of


@dataclass(frozen=True, eq=False)
class Study:
    g: Formula
    arithmetic: Arithmetic
    known: Checked
    points: list[Scalar]
    x: Floats
    aitken: list[Scalar | None]
    target: fixed_points.FixedPoint
    """The one that the run approaches, or else the one that it misses."""
    theorem: fixed_points.Contraction | None
    errors: Floats
    aitken_errors: Floats
    bound: Claim

    @property
    def period(self) -> int:
        return fixed_points.least_period(self.x, self.known.run.period, self.arithmetic)


@lru_cache(maxsize=16)
def _run(g: Formula, x0: Fraction, tol: Fraction, maxit: int, arithmetic: Arithmetic) -> Run:
    referee = referee_of(g.minus_variable, arithmetic)
    return fixed_points.iterated(partial(g.evaluate, arithmetic=arithmetic), x0, tol, maxit, arithmetic, referee)


@remembered
def study(g: Formula, x0: Fraction, tol: Fraction, maxit: int, arithmetic: Arithmetic) -> Study:
    known = checked(_run(g, x0, tol, maxit, arithmetic), g.minus_variable, tol)
    points = [row.x for row in known.run.starts + known.run.iterates]
    threes = zip(points, points[1:], points[2:], strict=False)
    improved = [None, None, *(aitken(*three) if is_finite(three[2]) else None for three in threes)][: len(points)]
    x = to_floats(points)
    target = fixed_points.fixed_point_of(g, known, x)
    errors, aitken_errors = (fixed_points.distances(values, target.x, arithmetic) for values in (points, improved))
    theorem = fixed_points.contraction(g, target, x)
    bound = theorem.last_bound(g, *points[-2:]) if theorem else Claim(None)
    return Study(g, arithmetic, known, points, x, improved, target, theorem, errors, aitken_errors, bound)
