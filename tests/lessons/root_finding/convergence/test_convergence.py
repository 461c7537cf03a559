import math

import mpmath
import numpy as np
import pytest

from explorer import compute
from explorer.lessons.root_finding.convergence import study
from explorer.lessons.root_finding.convergence.lesson import Convergence
from explorer.lessons.root_finding.convergence.words import promise
from explorer.numerics.formula import Formula
from explorer.numerics.progress import Cancelled, watched_by
from explorer.numerics.root_finding.guarantees import Ball
from explorer.numerics.root_finding.race import lap, observed_orders
from tests.copied_code import run_copied

GOLDEN = (1 + math.sqrt(5)) / 2


def values(**given):
    return {value.name: value.value for value in Convergence(**given).evaluate().values}


@pytest.mark.parametrize(
    "given", [{}, {"digits": 1000}, {"f": "cos(x) - x", "a": 0, "b": 1}, {"f": "x^2 - 2", "x0": 3, "digits": 200}]
)
def test_the_three_orders(given):
    orders = values(**given)["orders"]
    expected = {"newton": 2, "secant": GOLDEN, "bisection": 1, "regula-falsi": 1, "illinois": 3 ** (1 / 3)}
    assert {method: orders[method] for method in expected} == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("f", "order"),
    [("(x - 1)^2 (x + 2)", 1), ("x^3 - 3x + 2", 1), ("(x^2 - 2)^3", 1), ("x^2", 1), ("sin(x)", 3), ("x^3 + x", 3)],
)
def test_newton_at_multiple_roots_and_without_curvature(f, order):
    assert values(f=f)["orders"]["newton"] == pytest.approx(order, abs=0.01)


@pytest.mark.parametrize("f", ["x^2 + 1", "x e^-x + 1e-60", "1/(x^2 - 2)"])
def test_no_order_without_a_root(f):
    assert set(values(f=f)["orders"].values()) == {None}


def test_a_thousand_digits_are_right():
    run = lap("secant", Formula("x^2 - 2"), (1, 2), 1000)
    with mpmath.workdps(1100):
        assert abs(mpmath.mpf(run.x[-1]) - mpmath.sqrt(2)) < mpmath.mpf(10) ** -999
        assert run.errors[12] == pytest.approx(float(mpmath.log10(abs(mpmath.mpf(run.x[12]) - mpmath.sqrt(2)))))


def test_the_observed_order_ignores_the_constant():
    errors = [-1.0]
    for _ in range(4):
        errors.append(0.3 + 1.7 * errors[-1])
    assert observed_orders(np.array(errors))[2:] == pytest.approx(1.7)


def test_regula_falsi_has_the_factor_of_example_6_1():
    assert lap("regula-falsi", Formula("x^3 - 2x - 5"), (0, 4), 16).rate == pytest.approx(0.583, abs=1e-3)


@pytest.mark.parametrize(("method", "starts"), [("bisection", (0, 4)), ("newton", (4,)), ("secant", (4, 3))])
@pytest.mark.parametrize("f", ["x^3 - 2x - 5", "e^x - 3"])
def test_every_bound_holds(f, method, starts):
    run = lap(method, Formula(f), starts, 100)
    bounds = promise(run, Formula(f), 4).bounds
    assert len(bounds) == 2 + (method == "secant")
    for bound in bounds:
        errors = run.errors[bound.first :]
        assert np.all((bound.values >= errors - 1e-9) | (errors <= run.floor))


def test_the_constants_of_theorem_6_2():
    lesson = Convergence.preset("Theorem 6.2")
    found = {value.name: value.value for value in lesson.evaluate().values}
    assert (found["m"], found["L"], found["q"]) == pytest.approx((2 * 901, 2, 99 / 1802))


def test_a_long_race_can_be_abandoned():
    calls = []

    def watcher(done):
        calls.append(done)
        if len(calls) == 200:
            raise Cancelled

    with watched_by(watcher), pytest.raises(Cancelled):
        Convergence(f="e^x - 7.5", digits=1000).evaluate()


def test_only_the_brackets_arrive():
    roots = compute("convergence", "Only the brackets")["values"]["roots"]
    assert (roots["newton"], roots["secant"], roots["bisection"]) == (None, None, pytest.approx(math.tan(0.5)))


def test_estimated_bounds_from_wrong_constants_are_left_out(monkeypatch):
    monkeypatch.setattr(study, "ball", lambda f, root, radius: Ball(radius, 1e3, 1e-3))
    scene = Convergence(f="x^3 - 7.2531", view="bounds").estimate()
    assert "left out" in scene.sentence
    assert "a priori" not in [mark.label for mark in scene.panels[0].marks]


@pytest.mark.parametrize(
    ("f", "reason"),
    [
        ("ln(x)", "no finite value at $a$ = 0"),
        ("1/x - 0.7", "no finite value at $a$ = 0"),
        ("sqrt(3 - x) - 1", "no finite value at $b$ = 4"),
        ("x^2 + 1", "does not change its sign"),
    ],
)
def test_the_reason_why_no_bracketing_method_starts(f, reason):
    assert reason in Convergence(f=f, digits=16).evaluate().notices[0].text


@pytest.mark.parametrize("view", ["digits", "bounds"])
@pytest.mark.parametrize("method", ["newton", "secant"])
def test_the_copied_code_finds_sixty_digits_of_a_square_root(view, method):
    copied = run_copied(Convergence(f="x^2 - 7", view=view, method=method, digits=60))
    assert abs(copied["x"][-1] ** 2 - 7) < 1e-58
