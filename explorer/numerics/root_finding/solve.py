"""A method, a typed formula and an arithmetic, put together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, EXACT, Arithmetic, exact, is_finite
from explorer.numerics.arrays import Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf
from explorer.numerics.formula.tree import bits
from explorer.numerics.root_finding import methods
from explorer.numerics.root_finding.algorithms import Map
from explorer.numerics.root_finding.iteration import Problem, Run, iterate
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.referee import Referee

METHODS: dict[str, Callable[..., Iterator[Iterate]]] = {
    "bisection": methods.bisection,
    "regula-falsi": methods.regula_falsi,
    "newton": methods.newton,
    "secant": methods.secant,
    "illinois": methods.illinois,
    "brent": methods.brent,
    "inverse-quadratic": methods.inverse_quadratic,
}
BRACKETING = ("bisection", "regula-falsi", "illinois", "brent")
TWO_STARTS = ("secant", "inverse-quadratic")

KEPT_DIGITS = 50
"""Exact arithmetic rounds an iterate to this many digits once its fraction is longer than `_LONGEST_FRACTION` bits."""
_LONGEST_FRACTION = 400


class _Counted:
    """Remembers its values, so that each place costs one evaluation."""

    def __init__(self, f: Map, arithmetic: Arithmetic) -> None:
        self.f, self.arithmetic = f, arithmetic
        self.values: dict[Scalar, Scalar] = {}

    def __call__(self, x: Scalar) -> Scalar:
        if not is_finite(x):
            return self.arithmetic.number(np.nan)
        if x not in self.values:
            self.values[x] = self.f(x)
        return self.values[x]


def solve(
    method: str,
    f: Formula,
    starts: Sequence[Scalar],
    tol: Scalar,
    maxit: int,
    arithmetic: Arithmetic = DOUBLE,
    multiplicity: int = 1,
) -> Run:
    """`starts` is (a, b) for a bracketing method, (x0,) for Newton's and (x0, x1) for the others.

    Newton's method takes `multiplicity` times its usual step.
    """
    formulas = [f, f.differentiated()] if method == "newton" else [f]
    functions: list[Map] = [partial(g.evaluate, arithmetic=arithmetic) for g in formulas]
    if method == "newton" and multiplicity != 1:
        df, m = functions[1], arithmetic.number(multiplicity)
        functions[1] = lambda x: df(x) / m
    return refereed_run(method, functions, starts, tol, maxit, arithmetic, referee_of(f, arithmetic))


def refereed_run(
    method: str,
    functions: Sequence[Map],
    starts: Sequence[Scalar],
    tol: Scalar,
    maxit: int,
    arithmetic: Arithmetic,
    referee: Referee,
) -> Run:
    """`functions` is f, and for Newton's method also f′."""
    counted = [_Counted(g, arithmetic) for g in functions]
    value, slope = counted[0], counted[1] if method == "newton" else None
    points, eps = tuple(map(arithmetic.number, starts)), roundoff(arithmetic)
    problem = Problem(value, points, method in BRACKETING, exact(tol), maxit, eps, arithmetic.number, referee, slope)
    keep = keeper(arithmetic)
    extras = {"bisection": (), "brent": (arithmetic.number(eps), keep)}.get(method, (keep,))
    with np.errstate(all="ignore"):
        run = iterate(METHODS[method](*counted, *points, arithmetic.number(tol), *extras), problem)
    places = {step.x for step in (*run.starts, *run.iterates) if is_finite(step.x)}
    return replace(run, evaluations=len(places) + (min(len(slope.values), maxit) if slope else 0))


def solve_by_hand(
    f: Formula, bracket: Sequence[Scalar], picks: Sequence[Scalar], tol: Scalar, arithmetic: Arithmetic = DOUBLE
) -> Run:
    """Each pick is a number or the name of a candidate. The first point within `tol` of a root ends the run."""
    value, (a, b) = _Counted(partial(f.evaluate, arithmetic=arithmetic), arithmetic), map(arithmetic.number, bracket)
    chosen = [pick if isinstance(pick, str) else arithmetic.number(pick) for pick in picks]
    limits = exact(tol), len(picks) + 1, roundoff(arithmetic)
    problem = Problem(value, (a, b), True, *limits, arithmetic.number, referee_of(f, arithmetic), by_hand=True)
    with np.errstate(all="ignore"):
        run = iterate(methods.manual(value, a, b, chosen, keeper(arithmetic)), problem)
    return replace(run, evaluations=2 + len(run.iterates))


def referee_of(f: Formula, arithmetic: Arithmetic) -> Referee:
    return Referee.of(f, KEPT_DIGITS if arithmetic.is_exact else arithmetic.digits)


def keeper(arithmetic: Arithmetic) -> Map:
    return _shortened if arithmetic.is_exact else methods.as_is


def roundoff(arithmetic: Arithmetic) -> Fraction:
    """The unit roundoff. That of exact arithmetic comes from shortening its fractions."""
    return Fraction(5, 10**KEPT_DIGITS) if arithmetic.system is None else arithmetic.system.unit_roundoff


def _shortened(x: Scalar) -> Scalar:
    if not isinstance(x, Fraction):
        return EXACT.number(x)
    return x if bits(x) <= _LONGEST_FRACTION else EXACT.rounded(to_mpf(context(EXACT.working_digits), x))


def has_bracket(method: str) -> bool:
    return method in BRACKETING or method == "manual"


def start_names(method: str) -> tuple[str, ...]:
    """The course's symbols for what the method starts from."""
    return ("x0",) if method == "newton" else ("x0", "x1") if method in TWO_STARTS else ("a", "b")


def require_two_starts(x0: Scalar, x1: Scalar) -> None:
    if x0 == x1:
        raise InputError("A secant needs two different points; move x0 or x1.", parameter="x1")


def second_start(x0: Fraction) -> Fraction:
    """One near x0 that differs from it."""
    return x0 * Fraction(3, 4) or Fraction(1)
