"""A run of a root finder, measured against its root."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from explorer.model.numerals import correct_digits
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float, to_floats
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.proof.effort import remembered
from explorer.numerics.proof.facts import Roots
from explorer.numerics.root_finding.iteration import Ending, Run
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.nearest import Checked, checked
from explorer.numerics.root_finding.proven_basins import roots_between
from explorer.numerics.root_finding.solve import (
    KEPT_DIGITS,
    has_bracket,
    solve,
)

solved = lru_cache(maxsize=16)(solve)
_FEW_STEPS = 10


def examined(run: Run, f: Formula, starts: tuple[Fraction, ...], tol: Fraction) -> tuple[Checked, Roots | None]:
    """The proof of its end, and the roots that a bracket without a sign change misses."""
    proof = checked(run, f, tol)
    is_open = proof.run.ending is Ending.SAME_SIGN and not f.is_constant
    return proof, roots_between(f, *starts) if is_open else None


@dataclass(frozen=True, eq=False)
class Study:
    """Step 0 shows the start, and step j the j-th new point. Rows carry the course's index k."""

    method: str
    f: Formula
    arithmetic: Arithmetic
    tol: float
    run: Run
    proof: Checked | None = None
    missed: Roots | None = None
    """Those in a bracket whose ends have the same sign."""
    multiplicity: int = 1
    """Newton's step is taken this many times."""
    in_degrees: bool = False
    """Whether the start was typed so."""

    @classmethod
    @remembered
    def of(
        cls,
        method: str,
        f: Formula,
        starts: tuple[Fraction, ...],
        tol: Fraction,
        maxit: int,
        arithmetic: Arithmetic,
        multiplicity: int = 1,
        in_degrees: bool = False,
    ) -> Self:
        proof, missed = examined(solved(method, f, starts, tol, maxit, arithmetic, multiplicity), f, starts, tol)
        return cls(method, f, arithmetic, float(tol), proof.run, proof, missed, multiplicity, in_degrees)

    @property
    def known(self) -> Checked:
        return self.proof or Checked(self.run)

    @property
    def missed_roots(self) -> list[float]:
        return [root.claim.value for root in self.missed.roots if root.is_proven] if self.missed else []

    @property
    def is_bracket(self) -> bool:
        return has_bracket(self.method)

    @property
    def last(self) -> int:
        return len(self.run.iterates)

    @property
    def is_paused(self) -> bool:
        """Whether only the step limit ended it: on its way to a root, or too soon to tell."""
        is_hopeful = self.run.true_root is not None or self.last <= _FEW_STEPS
        return self.run.ending is Ending.OUT_OF_STEPS and is_hopeful

    @cached_property
    def rows(self) -> tuple[Iterate, ...]:
        return self.run.iterates if self.is_bracket else self.run.starts + self.run.iterates

    @cached_property
    def x(self) -> Floats:
        return to_floats([row.x for row in self.rows])

    @cached_property
    def fx(self) -> Floats:
        return to_floats([row.fx for row in self.rows])

    @cached_property
    def errors(self) -> Floats:
        return np.array([self.error(row.x) for row in self.rows])

    @property
    def digits(self) -> int:
        """Enough to see the tolerance met."""
        return min(self.arithmetic.digits, 12 if self.tol >= 1e-10 else 16)

    def row_at(self, step: int) -> int:
        """It is −1 before the first point of a bracketing method."""
        return step + len(self.rows) - self.last - 1

    def step_at(self, k: float) -> int:
        return max(round(k) - self.row_at(0), 0)

    def error(self, x: Scalar) -> float:
        root = self.run.true_root
        return np.nan if root is None or not is_finite(x) else to_float(abs(exact(x) - root))

    def correct(self, x: Scalar) -> int | None:
        return None if self.run.true_root is None else correct_digits(x, self.run.true_root, self.digits)

    def bisection_bound(self, steps: Scalar) -> Scalar:
        a, b = (to_float(start.x) for start in self.run.starts)
        return (b - a) * 0.5**steps

    @property
    def cycle(self) -> list[Scalar]:
        return [row.x for row in self.rows[-self.run.period - 1 : -1]]

    @property
    def false_alarm(self) -> int | None:
        """The first row that passes the stopping test, though there is no root."""
        return next((k for k, row in enumerate(self.rows) if row.close and self.run.true_root is None), None)

    @property
    def trails_bisection(self) -> bool:
        """Whether regula falsi is behind, with an end that has stopped moving."""
        if self.method != "regula-falsi" or self.last < 10 or not self.errors[-1] > self.bisection_bound(self.last) > 0:
            return False
        brackets = [row.bracket for row in self.rows[-10:] if row.bracket]
        return any(len(set(end)) == 1 for end in zip(*brackets, strict=True))

    @property
    def linear_rate(self) -> float | None:
        """The factor by which an open method shrinks its error, if that is steady."""
        if self.is_bracket or len(self.rows) < 10:
            return None
        ratios = self.errors[-6:] / self.errors[-7:-1]
        return ratios[-1] if 0.05 < ratios.min() <= ratios.max() < min(1, 1.01 * ratios.min()) else None

    @cached_property
    def is_shortened(self) -> bool:
        """Whether exact arithmetic had to round."""
        return self.arithmetic.is_exact and (not self.f.is_rational or any(map(_is_rounded, self.rows)))


def _is_rounded(row: Iterate) -> bool:
    """Rounding leaves a decimal fraction of nearly all the digits kept."""
    is_long = isinstance(row.x, Fraction) and abs(row.x.numerator) > 10 ** (KEPT_DIGITS - 10)
    return is_long and row.model != "midpoint" and 10**1100 % row.x.denominator == 0
