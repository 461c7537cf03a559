import math

import pytest
from scipy.optimize import brentq

from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding import find_root
from explorer.numerics.root_finding.solve import BRACKETING, METHODS, solve, start_names


def started(method, first, second):
    return dict(zip(start_names(method), (first, second), strict=False))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("tol", [1e-10, 0])
def test_every_method_agrees_with_scipy(method, tol):
    def f(x):
        return math.cos(x) - x

    found = find_root(f, method=method, df=lambda x: -math.sin(x) - 1, tol=tol, **started(method, 0, 1))
    assert found.status == "converged"
    assert found.root == pytest.approx(brentq(f, 0, 1, xtol=1e-15), abs=tol + 1e-15)


@pytest.mark.parametrize("method", METHODS)
def test_the_iterates_are_those_of_the_lesson(method):
    f, starts = Formula("x^3 - 2x - 5"), started(method, 1, 4)
    found, run = find_root(f, method, df=f.differentiated(), **starts), solve(method, f, [*starts.values()], 1e-10, 200)
    known = () if method in BRACKETING else starts.values()
    assert found.iterates == (*known, *(step.x for step in run.iterates))
    assert (found.root, found.evaluations) == (run.root, run.evaluations)


@pytest.mark.parametrize(
    ("f", "given", "root", "within"),
    [
        (math.sin, {"a": -1, "b": 2}, 0, 1e-10),
        (math.sin, {"x0": 3, "x1": 3.5}, math.pi, 1e-10),
        (lambda x: x * x - 2e16, {"x0": 1e9, "df": lambda x: 2 * x}, math.sqrt(2e16), 1e-7),
        (lambda x: (x * x - 2) ** 2, {"x0": 2, "df": lambda x: 4 * x * (x * x - 2)}, math.sqrt(2), 1e-9),
        (lambda x: x**3 - 3 * x * x + 3 * x - 1, {"method": "bisection", "a": 0, "b": 2.7}, 1, 1e-4),
        (lambda x: 1 - math.cos(x - 1), {"x0": 2, "df": lambda x: math.sin(x - 1)}, 1, 1e-7),
        (lambda x: 1e-200 * (x - 0.7), {"method": "bisection", "a": 0, "b": 2}, 0.7, 1e-10),
        (math.log, {"a": 1, "b": 2}, 1, 0),
    ],
)
def test_awkward_roots_are_found(f, given, root, within):
    assert find_root(f, **given).root == pytest.approx(root, abs=within, rel=0)


@pytest.mark.parametrize(
    ("f", "given", "status"),
    [
        (math.exp, {"a": 0, "b": 1}, "no-sign-change"),
        (math.tan, {"a": 1, "b": 2}, "pole"),
        (lambda x: 1 / x, {"method": "bisection", "a": -1, "b": 1}, "pole"),
        (lambda x: math.floor(x * x) - 1.5, {"a": 1, "b": 1.7}, "pole"),
        (math.log, {"x0": 3, "df": lambda x: 1 / x}, "undefined"),
        (math.atan, {"x0": 1.5, "df": lambda x: 1 / (1 + x * x)}, "diverged"),
        (lambda x: x * math.exp(-x), {"x0": 2, "df": lambda x: (1 - x) * math.exp(-x)}, "diverged"),
        (lambda x: x**3 - 5 * x, {"x0": 1, "df": lambda x: 3 * x * x - 5}, "cycle"),
        (lambda x: x * x - 3, {"x0": -2, "x1": 2}, "zero-slope"),
        (lambda x: x * x - 2, {"x0": 100, "x1": 99, "maxit": 3}, "max-iterations"),
    ],
)
def test_a_failure_is_named_and_gives_no_root(f, given, status):
    found = find_root(f, **given)
    assert (found.status, found.root) == (status, None)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "give a and b"),
        ({"method": "halley", "x0": 1}, "choose from"),
        ({"method": "newton", "a": 1, "b": 2}, "give x0"),
        ({"x0": 1}, "Give df"),
        ({"x0": 1, "x1": 1}, "two different"),
        ({"a": 2, "b": 1}, "a < b"),
        ({"a": math.nan, "b": 1}, "nan"),
        ({"a": 0, "b": 1, "tol": -1}, "tol"),
        ({"a": 0, "b": 1, "maxit": 0}, "maxit"),
    ],
)
def test_bad_input_says_what_to_change(given, words):
    with pytest.raises(InputError, match=words):
        find_root(math.sin, **given)


@pytest.mark.parametrize("gap", [1e-6, 1e-11])
def test_a_tiny_jump_or_dip_is_no_root(gap):
    c = math.sqrt(2)
    assert find_root(lambda x: x - c + math.copysign(gap, x - c), a=0, b=3).status == "pole"
    assert find_root(lambda x: (x * x - 2) ** 2 + gap, x0=2, df=lambda x: 4 * x * (x * x - 2), tol=1e-3).root is None


def test_the_steps_that_rounding_makes_are_no_jumps():
    assert find_root(lambda x: (x + 1e8) - 1e8 + x - 0.7, a=0, b=3).root == pytest.approx(0.35)
    assert find_root(lambda x: math.exp(x) - 1 - 1e-11, a=-0.3, b=0.9).root == pytest.approx(1e-11, abs=1e-10)
