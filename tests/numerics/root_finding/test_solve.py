import math
import random
from fractions import Fraction

import pytest

from explorer.numerics.arithmetic import EXACT, arithmetic_named, exact
from explorer.numerics.formula import Formula
from explorer.numerics.proof import facts
from explorer.numerics.root_finding import proven_basins
from explorer.numerics.root_finding.iteration import Ending
from explorer.numerics.root_finding.solve import BRACKETING, METHODS, solve

CUBIC_ROOT = Fraction("2.09455148154232659148238654057930296")


def run(method, f, *starts, tol=1e-10, maxit=200, arithmetic="double"):
    return solve(method, Formula(f), starts[: 1 if method == "newton" else 2], tol, maxit, arithmetic_named(arithmetic))


ROOTLESS = [
    "{s}/(x - {c})",
    "{s}/(x - {c})^3",
    "{s}*(x - {c} + 1e-9/(x - {c}))",
    "{s}*(floor(x - {c}) + 0.5)",
    "{s}*(x - {c} + 1e-12*(x - {c})/|x - {c}|)",
    "{s}*e^(-(x - {c})^2)",
    "{s}*e^(-1000x^2)",
    "{s}*((x - {c})^2 + 1e-30)",
    "{s}*(|x - {c}| + 1e-14)",
    "{s}*(x^6 + 2)",
    "{s}*(tanh(50x) - 1)",
    "{s}/cos(x)",
    "(1 + 1e-20*(x^2 + 1)) - 1",
]


@pytest.mark.parametrize("template", ROOTLESS)
def test_a_function_without_roots_never_converges(template):
    rng = random.Random(template)
    for method in [*METHODS] * 2:
        c = round(rng.uniform(0.1, 2), rng.choice([1, 6]))
        f = template.format(c=c, s=rng.choice(["1", "1e-200", "1e-12", "1e100"]))
        starts = c - rng.uniform(0.01, 3), c + rng.uniform(0.01, 3)
        tol, arithmetic = rng.choice([0, 1e-12, 1e-6, 0.1]), rng.choice(["double", "double", "single", "half", "4"])
        result = run(method, f, *starts, tol=tol, maxit=60, arithmetic=arithmetic)
        assert result.root is None, (method, f, starts, tol, arithmetic)


@pytest.mark.parametrize(
    "template", ["{s}*(x - {c})*e^-x", "{s}*(x - {c})^3", "{s}*atan(x - {c})", "{s}*cbrt(x - {c})"]
)
def test_what_converges_is_within_the_tolerance_of_the_root(template):
    rng = random.Random(template)
    for method in [*METHODS] * 2:
        c, tol = round(rng.uniform(0.1, 2), 3), rng.choice([1e-3, 1e-9])
        f = template.format(c=c, s=rng.choice(["1", "1e-200", "1e100"]))
        result = run(method, f, c - rng.uniform(0.01, 2), c + rng.uniform(0.01, 2), tol=tol)
        assert result.root is not None or method not in ("bisection", "brent", "illinois"), (method, f)
        assert result.root is None or abs(result.root - c) <= tol * 1.001, (method, f)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("arithmetic", ["double", "single", "half", "3", "30", "exact"])
def test_without_a_tolerance_every_method_reaches_the_limit_of_its_arithmetic(method, arithmetic):
    result = run(method, "x^3 - 2x - 5", 2, 3, tol=0, arithmetic=arithmetic)
    assert result.status == "converged"
    assert abs(exact(result.root) - CUBIC_ROOT) <= 8 * arithmetic_named(arithmetic).unit_roundoff + 1e-35
    assert abs(result.true_root - CUBIC_ROOT) < 1e-32


@pytest.mark.parametrize(
    ("method", "f", "starts", "tol", "root", "within"),
    [
        ("newton", "(x^2 - 2)^2", [2], 1e-10, math.sqrt(2), 1e-10),
        ("newton", "1 - cos(x - pi)", [2], 0, math.pi, 1e-7),
        ("newton", "x^3 - 3x^2 + 3x - 1", [2], 1e-12, 1, 1e-4),
        ("secant", "x^2 - 2x + 1", [2, 3], 0, 1, 1e-7),
        ("newton", "x^2", [0], 1e-10, 0, 0),
        ("newton", "x^1.5", [1], 1e-10, 0, 1e-10),
        ("newton", "x^3", [1], 0, 0, 1e-15),
        ("bisection", "cbrt(x)", [-1, 2], 0, 0, 1e-15),
        ("bisection", "(x^2 - 2)^(1/33)", [1, 2], 1e-10, math.sqrt(2), 1e-10),
        ("bisection", "atan(1e15*(x^2 - 2))", [1, 2], 1e-3, math.sqrt(2), 1e-3),
        ("bisection", "ln(x)", [0, 5], 1e-10, 1, 1e-10),
        ("brent", "e^x - 2", [0, 1000], 1e-10, math.log(2), 1e-10),
        ("brent", "sqrt(x)", [0, 1], 1e-10, 0, 0),
        ("brent", "x - 1e-200", [-1, 1], 0, 1e-200, 1e-215),
        ("bisection", "max(x, 0)", [-2, 1], 1e-10, -2, 0),
        ("regula-falsi", "1e30*(x^2 - 2)", [0, 2], 1e-10, math.sqrt(2), 1e-10),
    ],
)
def test_awkward_roots_converge(method, f, starts, tol, root, within):
    assert run(method, f, *starts, tol=tol).root == pytest.approx(root, abs=within, rel=0)


@pytest.mark.parametrize("method", BRACKETING)
def test_poles_and_jumps_are_told_apart_and_placed(method):
    pole, jump = run(method, "tan(x)", 1, 2), run(method, "floor(x^2) - 1.5", 1, 1.7)
    assert (pole.ending, float(pole.place)) == (Ending.POLE, pytest.approx(math.pi / 2))
    assert (jump.ending, float(jump.place)) == (Ending.JUMP, pytest.approx(math.sqrt(2)))
    assert run(method, "1/x", -1, 1).status == "pole"
    assert run(method, "x^2 + 1", -1, 2).status == "no-sign-change"


@pytest.mark.parametrize(
    ("f", "x0", "maxit", "status"),
    [
        ("atan(x)", 1.5, 200, "diverged"),
        ("cbrt(x)", 1, 50, "diverged"),
        ("x e^-x", 2, 2000, "diverged"),
        ("x e^-x", 1e6, 200, "zero-slope"),
        ("x^2 - 1", 0, 200, "zero-slope"),
        ("x^3 - 2x + 2", 0.01, 200, "cycle"),
        ("ln(x)", 3, 200, "undefined"),
        ("cbrt(x) + 1", 0, 200, "undefined"),
        ("x^2 + 1", 0.3, 50, "max-iterations"),
        ("x^2 - 2", 100, 4, "max-iterations"),
    ],
)
def test_the_failures_of_newtons_method_are_named(f, x0, maxit, status):
    assert run("newton", f, x0, maxit=maxit).status == status


@pytest.mark.parametrize(("method", "f"), [("newton", "x^4 + 1"), ("secant", "x^2 + 1"), ("regula-falsi", "x^9 - 1")])
def test_exact_fractions_stay_short(method, f):
    result = solve(method, Formula(f), [Fraction(1, 3), 3][: 1 if method == "newton" else 2], 0, 200, EXACT)
    assert len(result.iterates) == 200
    assert max(step.x.denominator for step in result.iterates) < 10**150


def test_a_drag_places_its_root_once(monkeypatch):
    run("newton", "x^3 - 2x - 5", 4)
    monkeypatch.setattr("explorer.numerics.root_finding.referee.Referee.crossing", None)
    for start in (3.9, 3.8, 2.5):
        assert abs(run("newton", "x^3 - 2x - 5", start).true_root - CUBIC_ROOT) < 1e-32


@pytest.mark.parametrize("offset", [-3, 0, 3])
def test_of_roots_within_the_tolerance_the_one_reached_is_named(offset):
    root = Fraction(11, 10) + Fraction(offset, 10**7)
    found = run("newton", "(x - 1.1)(x - 1.1000003)(x - 1.0999997)", float(root) + 1e-9, tol=1e-5)
    assert abs(found.true_root - root) < 1e-25


def test_sampled_roots_are_not_all_tried_once_a_proof_has_spent_its_budget(monkeypatch):
    asked = []
    monkeypatch.setattr(proven_basins, "roots_in", lambda *question: asked.append(question) or facts.Roots((), False))
    found = proven_basins.roots_between(Formula("sin(x)"), Fraction(1), Fraction(20))
    assert (len(asked), found.is_complete) == (2, False)


@pytest.mark.parametrize(
    ("method", "starts"),
    [("inverse-quadratic", ("0.4278", "-0.2635")), ("newton", ("1e25",)), ("secant", ("1e25", "2e25"))],
)
def test_a_run_that_ends_where_doubles_are_many_waves_apart_has_not_converged(method, starts):
    found = run(method, "cos(3.078x) - 0.794", *map(Fraction, starts), maxit=60)
    assert math.ulp(found.place) > 1e6 * math.pi
    assert found.root is None


def test_no_exact_chord_joins_an_infinite_value_and_one_beyond_every_double():
    assert run("regula-falsi", "x^1000 + ln(x)", 0, 10, arithmetic="exact").status == "undefined"
