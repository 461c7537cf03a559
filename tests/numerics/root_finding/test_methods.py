from fractions import Fraction
from itertools import islice, pairwise

import pytest

from explorer.numerics.formula import context
from explorer.numerics.root_finding import methods


def cubic(x):
    return x**3 - 2 * x - 5


def first(count, iterates):
    return [step.x for step in islice(iterates, count)]


def test_bisection_and_regula_falsi_give_the_iterates_of_example_6_1(worked):
    outputs = worked["6.1"]["outputs"]
    midpoints = first(20, methods.bisection(cubic, Fraction(0), Fraction(4), 0))
    assert midpoints == [Fraction(text) for text in outputs["bisection_iterates"]]
    assert first(30, methods.regula_falsi(cubic, 0.0, 4.0, 0)) == pytest.approx(outputs["regula_falsi_iterates"], 1e-14)


def test_newton_and_secant_give_the_iterates_of_the_course(worked):
    outputs = worked["newton-secant"]["outputs"]
    assert first(7, methods.newton(cubic, lambda x: 3 * x * x - 2, 4.0, 0)) == pytest.approx(
        outputs["newton"][1:8], 1e-15
    )
    assert first(7, methods.secant(cubic, 2.0, 3.0, 0)) == pytest.approx(outputs["secant"][2:], 1e-15)


def test_illinois_halves_the_end_that_stayed_twice():
    # By hand: the chords give 1 and 4/3; then f(2) = 2 is halved, and 4/3 + (2/9)/(11/9) · 2/3 = 16/11.
    steps = first(3, methods.illinois(lambda x: x * x - 2, Fraction(0), Fraction(2), 0))
    assert steps == [1, Fraction(4, 3), Fraction(16, 11)]


@pytest.mark.parametrize(
    ("name", "order"),
    [("newton", 2), ("secant", 1.618), ("illinois", 1.442), ("brent", None), ("regula_falsi", 1), ("bisection", None)],
)
def test_the_methods_run_on_a_thousand_digits(name, order):
    mp = context(1000)
    root, a, b, tol = mp.cbrt(2), mp.mpf(1), mp.mpf(2), mp.mpf(0)
    arguments = {"newton": (lambda x: 3 * x * x, b, tol), "brent": (a, b, tol, mp.eps)}.get(name, (a, b, tol))
    digits = []
    for step in islice(getattr(methods, name)(lambda x: x**3 - 2, *arguments), 4000):
        if (error := abs(step.x - root)) < mp.mpf(10) ** -990:
            break
        digits.append(-mp.mag(error))
    else:
        pytest.fail("990 digits were not reached")
    if order:
        assert (digits[-1] / digits[-4]) ** (1 / 3) == pytest.approx(order, abs=0.04)


def test_brent_never_leaves_or_widens_its_bracket():
    steps = list(islice(methods.brent(lambda x: (x - 0.3) ** 5, -1.0, 4.0, 1e-12, 2**-53), 60))
    assert all(step.bracket[0] < step.x < step.bracket[1] for step in steps)
    assert all(p.bracket[0] <= q.bracket[0] < 0.3 < q.bracket[1] <= p.bracket[1] for p, q in pairwise(steps))


@pytest.mark.parametrize("name", ["regula_falsi", "illinois", "newton", "secant", "brent"])
def test_a_method_goes_on_from_the_iterate_as_it_was_kept(name):
    a, b, asked = Fraction(2), Fraction(3), []
    arguments = {"newton": (lambda x: 3 * x * x - 2, b, 0), "brent": (a, b, 0, 0)}.get(name, (a, b, 0))
    steps = getattr(methods, name)(lambda x: asked.append(x) or cubic(x), *arguments, keep=lambda x: round(x, 3))
    assert first(3, steps) == asked[-3:]
    assert all(1000 % x.denominator == 0 for x in asked)
