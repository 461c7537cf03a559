"""The root finders for a plain function, in doubles."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.numerics import given
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.errors import InputError
from explorer.numerics.root_finding.algorithms import Map
from explorer.numerics.root_finding.fixed_points import iterated
from explorer.numerics.root_finding.iteration import Run
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.plain_referee import PlainReferee
from explorer.numerics.root_finding.solve import (
    BRACKETING,
    METHODS,
    TWO_STARTS,
    refereed_run,
    require_two_starts,
    start_names,
)
from explorer.numerics.root_finding.systems import algorithms as for_systems
from explorer.numerics.root_finding.systems import run as system_runs


@dataclass(frozen=True)
class RootSearch:
    root: float | None
    """None unless the status is "converged"."""
    status: str
    iterates: tuple[float, ...]
    """x_0, x_1, … with the starts, or the points c_0, c_1, … of a bracketing method."""
    evaluations: int


def find_root(
    f: Map,
    method: str | None = None,
    *,
    a: float | None = None,
    b: float | None = None,
    x0: float | None = None,
    x1: float | None = None,
    df: Any = None,
    tol: float = 1e-10,
    maxit: int = 200,
) -> RootSearch:
    """Converged means that f, as computed, has a root within `tol` of the answer, or as near as rounding allows.

    Without a method, a and b choose Brent's, x0 and x1 the secant method, and x0 alone Newton's, which needs df.
    """
    named = {name: x for name, x in {"a": a, "b": b, "x0": x0, "x1": x1}.items() if x is not None}
    usual = "secant" if "x1" in named else "newton" if "x0" in named else "brent"
    method = given.choice("method", usual if method is None else method, METHODS)
    if tuple(named) != (names := start_names(method)):
        raise InputError(f"For the method {method!r}, give {' and '.join(names)} and no other starting value.")
    starts = [given.real(name, x) for name, x in named.items()]
    if method in BRACKETING and starts[0] >= starts[1]:
        raise InputError("Give a bracket with a < b.", parameter="b")
    if method in TWO_STARTS:
        require_two_starts(*starts)
    tol = _tolerance(tol)
    functions: list[Map] = [given.function("f", f), *([given.function("df", df)] if method == "newton" else [])]
    referee = PlainReferee(functions[0])
    run = refereed_run(method, functions, starts, tol, given.whole("maxit", maxit, 1, 10**6), DOUBLE, referee)
    return _search(run, run.iterates if method in BRACKETING else run.starts + run.iterates)


def find_fixed_point(g: Map, x0: float, *, tol: float = 1e-10, maxit: int = 200) -> RootSearch:
    """Iterates x ← g(x). Converged means that g(x) − x has a root within `tol`, as for `find_root`."""
    g = given.function("g", g)
    limits = _tolerance(tol), given.whole("maxit", maxit, 1, 10**6)
    run = iterated(g, given.real("x0", x0), *limits, DOUBLE, PlainReferee(lambda x: g(x) - x))
    return _search(run, run.starts + run.iterates)


def _tolerance(tol: float) -> float:
    if (tol := given.real("tol", tol)) < 0:
        raise InputError("Give tol as 0 or more.", parameter="tol")
    return tol


def _search(run: Run, steps: tuple[Iterate, ...]) -> RootSearch:
    root = None if run.root is None else float(run.root)
    return RootSearch(root, run.status, tuple(float(step.x) for step in steps), run.evaluations)


def solve_system(
    F: Any, J: Any, start: Any, method: str = "newton", *, tol: float = 1e-10, maxit: int = 50
) -> system_runs.Run:
    """F(x, y) gives the values of two equations, and J(x, y) their Jacobian by rows.

    Broyden's steps use J only at the start. With either method, J serves to check the answer.
    """
    method = given.choice("method", method, for_systems.METHODS)
    tol = _tolerance(tol)
    start, maxit = given.numbers("start", start, 1, rows=2), given.whole("maxit", maxit, 1, 10**6)
    return system_runs.run(method, _of_a_point("F", F, (2,)), _of_a_point("J", J, (2, 2)), start, tol, maxit)


def _of_a_point(name: str, f: Any, shape: tuple[int, ...]) -> for_systems.Field:
    """Where f raises a domain error or is not real, it gives nan."""
    wanted = f"Give {name} as a function of x and y that returns {'two rows of ' * (len(shape) - 1)}two numbers."

    def value(z: Any) -> Any:
        try:
            found = f(*z.tolist())
        except (ArithmeticError, ValueError):
            return np.full(shape, np.nan)
        try:
            array = np.array(found, dtype=complex)
        except (TypeError, ValueError):
            raise InputError(wanted, parameter=name) from None
        if array.shape != shape:
            raise InputError(wanted, parameter=name)
        return np.where(array.imag == 0, array.real, np.nan)

    if not callable(f):
        raise InputError(wanted, parameter=name)
    return value
