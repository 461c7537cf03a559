"""The root finders for a plain function, in doubles."""

from dataclasses import dataclass
from typing import Any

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
