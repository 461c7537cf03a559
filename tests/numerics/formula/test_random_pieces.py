"""Seeded formulas with letters, constants and pieces, against SymPy."""

import math
import random
from fractions import Fraction

import pytest
import sympy

from explorer.numerics.arithmetic import EXACT
from explorer.numerics.formula import Formula
from explorer.numerics.proof import questions

RELATIONS = (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)
STYLES = ("{{{c}: {a}, {b}}}", "if({c}, {a}, {b})", "({a} if {c} else {b})", "({a}, {c}; {b}, otherwise)")


def smooth(rng, leaves, depth):
    if not depth:
        return rng.choice([*leaves, leaves[0], sympy.Rational(rng.randint(1, 9), rng.randint(1, 4))])
    u, v = (smooth(rng, leaves, depth - 1) for _ in range(2))
    return rng.choice([u + v, u - v, u * v, u / (1 + v**2), sympy.sin(u), sympy.exp(-(u**2)), sympy.sqrt(1 + u**2)])


@pytest.mark.parametrize("seed", range(14))
def test_what_sympy_prints_means_what_it_means_to_sympy(seed):
    rng = random.Random(seed)
    t, k = sympy.Symbol(rng.choice(["x", "t", "theta", "u"])), sympy.Symbol(rng.choice(["k", "alpha", "c_1", "M"]))
    a, b = (smooth(rng, [t, k], 2) for _ in range(2))
    condition = rng.choice(RELATIONS)(t, k)
    whole = sympy.Piecewise((a + t, condition), (b, True))
    meant = whole.subs(k, sympy.Rational(1, 2))
    for text in (rng.choice(STYLES).format(c=condition, a=a + t, b=b), sympy.latex(whole)):
        f = Formula(f"{text} where {k} = 1/2")
        assert Formula(f.printed).tree == f.tree, text
        echo = Formula(f"{f.latex} where {k} = 1/2")
        for x in (Fraction(-3, 4), Fraction(1, 2), Fraction(5, 4)):
            values = [f(x), echo(x), f.precise(x), f.evaluate(x, EXACT)]
            assert list(map(float, values)) == pytest.approx([float(meant.subs(t, x))] * 4, abs=1e-12), text
            slopes = [f.derivative()(x), f.differentiated()(x)]
            assert slopes == pytest.approx([float(meant.diff(t).subs(t, x))] * 2, abs=1e-11), text


@pytest.mark.parametrize("seed", range(14))
def test_the_prover_is_right_about_two_polynomials_and_their_border(seed):
    rng, x = random.Random(seed), sympy.Symbol("x")
    border, order = sympy.Rational(rng.randint(1, 11), 6), rng.randint(0, 3)
    left = (x - sympy.Rational(rng.randint(0, 12), 6)) * (x - rng.choice([border, 3]))
    right = left + rng.choice([-2, 1]) * (x - border) ** order
    is_closed = rng.random() < 0.5
    f = Formula(f"{left}, 0 <= x {'<=' if is_closed else '<'} {border}; {right}, x <= 2")
    pieces = [(left, sympy.Interval(0, border, False, not is_closed)), (right, sympy.Interval(border, 2, is_closed))]

    area = questions.integral(f, 0, 2).claim
    assert float(area.value) == pytest.approx(float(sum(sympy.integrate(p, (x, on.inf, on.sup)) for p, on in pieces)))
    survey = questions.survey(f, 0, 2)
    assert [survey.is_smooth(k) for k in range(5)] == [k < order for k in range(5)]
    assert survey.roughest(order).x == pytest.approx(float(border))
    at_border = questions.value_at(f, Fraction(str(border)))
    assert float(at_border.value) == pytest.approx(float(pieces[not is_closed][0].subs(x, border)))

    true = sorted({float(r) for p, on in pieces for r in sympy.real_roots(p) if on.inf <= r <= on.sup and r in on})
    found = questions.roots(f, 0, 2)
    proven = [root.x for root in found.roots if root.is_proven]
    assert all(any(math.isclose(root, r, abs_tol=1e-12) for r in true) for root in proven)
    assert not found.is_complete or all(any(math.isclose(s.x, r, abs_tol=1e-9) for s in found.roots) for r in true)


def test_the_prover_finds_no_value_outside_the_pieces_and_no_fault_in_an_unused_one():
    assert 1 < questions.survey(Formula("x, 0 <= x <= 1"), 0, 2).undefined < 2
    assert questions.survey(Formula("{x < 0: ln(-x), x}"), 1, 2).is_smooth(9)
    assert not questions.survey(Formula("{x = 1: 5, x}"), 0, 2).is_smooth(0)
    assert not questions.survey(Formula("{x <= 0: 5, x}"), 0, 2).is_smooth(0)
    assert questions.largest_derivative(Formula("sinc x"), -1, 1, 4).value == pytest.approx(1 / 5)
    assert questions.integral(Formula("sinc(k x) where k = 0"), 0, 2).claim.value == 2
    tail = questions.endless_integral(Formula("{x < 1: 1, 1/x^2}"), 0, math.inf)
    assert float(tail.claim.value) == pytest.approx(2)
