"""The true root that a run has reached, its errors, and their order."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.systems.run import Run
from explorer.numerics.root_finding.systems.system import System

_POLISHED = "It comes from further steps of Newton’s method in doubles, and no root is proven to lie there."
_MEASURED = "It is measured on the last errors above the level of rounding."
_ERRORS_FOR_ORDER = {"newton": 3, "broyden": 5}
"""Broyden's errors fall unevenly."""


@dataclass(frozen=True, eq=False)
class Accuracy:
    true: Claim
    """The root, as x and y."""
    error: Claim
    """The distance of the last iterate from it."""
    errors: Floats
    floor: float
    order: Claim
    constant: float
    """Newton's C in e' ≤ C e², or nan."""
    is_singular: bool
    """Whether the Jacobian is singular at the root, or without a proof appears to be."""
    rest: Floats
    """What the doubles of `true` leave out."""

    def errors_of(self, other: Run) -> Floats:
        errors: Floats = np.hypot(*(other.iterates - self.true.value - self.rest).T)
        return errors


def accuracy(system: System, run: Run, method: str) -> Accuracy | None:
    """None unless the run has converged."""
    if run.limit is None:
        return None
    x, y = run.limit.tolist()
    constant = system.newton_constant(run.limit)
    if proven := questions.common_root(system.f, system.g, (x, y)):
        root = [0.0 if abs(it) <= proven.radius else float(it) for it in proven.point]
        rest = np.array([float(it - Fraction(near)) for it, near in zip(proven.point, root, strict=True)])
        errors = np.hypot(*(run.iterates - root - rest).T)
        reason = "Krawczyk’s test finds exactly one root in a tiny box round it."
        true = Claim(root, True, reason if proven.radius else "These fractions satisfy both equations exactly.")
        error = _distance(run.iterates[-1], proven.point, proven.radius)
    else:
        root, rest, errors = [x, y], np.zeros(2), np.hypot(*(run.iterates - run.limit).T)
        errors = np.maximum(errors, 2.0**-53 * math.hypot(x, y))  # Agreeing with another double is not being exact.
        true, error = Claim(root, reason=_POLISHED), Claim(float(errors[-1]), reason=_POLISHED)
    size = math.hypot(*root) or min(errors[0], 1)
    is_singular = not constant * max(size, 1e-3) < 1e6
    if proven and (proven.is_regular or proven.is_singular):
        is_singular = proven.is_singular
    floor = 2.0**-52 * size
    order = Claim(
        _order(errors, 1e-6 * size if is_singular else 20 * floor, _ERRORS_FOR_ORDER[method]), reason=_MEASURED
    )
    return Accuracy(true, error, errors, floor, order, math.nan if is_singular else constant, is_singular, rest)


def _distance(z: Floats, root: tuple[Fraction, Fraction], radius: Fraction) -> Claim:
    square = sum(((Fraction(it) - true) ** 2 for it, true in zip(z.tolist(), root, strict=True)), Fraction(0))
    if not square and not radius:
        return Claim.between(0, 0)
    scale = 2**1300
    low = math.isqrt(math.floor(square * scale**2))
    return Claim.between(max(Fraction(low, scale) - radius, Fraction(0)), Fraction(low + 1, scale) + radius)


def _order(errors: Floats, floor: float, count: int) -> float | None:
    """The slope of log e' against log e over the last falling errors."""
    logs = np.log(errors[: int(np.argmin(np.append(errors > floor, False)))])
    rises = np.flatnonzero(np.diff(logs) >= 0)
    logs = logs[rises[-1] + 1 if rises.size else 0 :]
    if len(logs) < 3 or logs[0] - logs[-1] < 2:
        return None
    logs = logs[-count:]
    return float((logs[-1] - logs[1]) / (logs[-2] - logs[0]))
