"""Whatever is proven of a random formula must agree with mpmath."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import FUNCTIONS
from explorer.numerics.proof import questions
from tests.numerics.proof.random_formulas import (
    SINGULAR,
    SMOOTH,
    applied,
    at_zero,
    formula,
    line,
    mp,
    number,
    short,
    value,
)

TINY = mp.mpf(10) ** -25


def grid(a, b, count=60):
    """It avoids the short fractions, where the kinks and gaps are."""
    return [number(a) + number(b - a) * (k + 1 / mp.pi) / count for k in range(count)]


def derivative(f, order):
    return lambda x: value(lambda t: mp.diff(f, t, order), x)


def holds(claim, truth, room=TINY):
    low, high = map(number, claim.enclosure)
    return low - room * (1 + abs(low)) <= truth <= high + room * (1 + abs(high))


def is_number(claim):
    return claim.is_proven and claim.enclosure is not None


def check_maximum(claim, g, a, b):
    """No sample is above it, and it is reached where it is said to be."""
    if is_number(claim):
        near = [mp.mpf(claim.at) + s * number(b - a) * mp.mpf(10) ** -k for s in (-1, 1) for k in (13, 17, 30)]
        points = [x for x in [*grid(a, b, 25), *near, number(a), number(b)] if number(a) <= x <= number(b)]
        sizes = [abs(y) for y in map(g, points) if y is not None]
        assert holds(claim, max(sizes), 1e-4)
        assert max(sizes) <= number(claim.enclosure[1]) + 1e-15 * (1 + max(sizes))


def check_survey(text, f, a, b):
    found = questions.survey(Formula(text), a, b)
    if found.is_smooth(0):
        assert all(value(f, x) is not None or _is_huge(text, x) for x in grid(a, b))
    if found.undefined is not None:
        assert value(f, mp.mpf(found.undefined)) is None


def _is_huge(text, x):
    return abs(Formula(text)(float(x))) > 1e25 or "exp" in text or "h(" in text


def check_roots(text, f, a, b):
    found = questions.roots(Formula(text), a, b)
    for root in found.roots:
        if root.is_proven:
            x = number(root.low + root.high) / 2
            sizes = [abs(y) for s in (-1, 0, 1) if (y := value(f, x + s * mp.mpf(10) ** -45)) is not None]
            assert min(sizes, default=0) < 1e-3
    if found.is_complete:
        places = [root.x for root in found.roots] + [spot.x for spot in questions.survey(Formula(text), a, b).spots]
        for (x, y), (u, v) in pairwise((x, value(f, x)) for x in grid(a, b)):
            if y is not None and v is not None and y * v < 0 and min(abs(y), abs(v)) > TINY:
                assert any(x <= place <= u for place in places)


def check_integral(text, f, a, b):
    claim = questions.integral(Formula(text), a, b).claim
    if is_number(claim):
        spots = [number(spot.low + spot.high) / 2 for spot in questions.survey(Formula(text), a, b).spots]
        cuts = sorted([number(a), number(b), *(x for x in spots if number(a) < x < number(b))])
        with mp.workdps(20):
            truth, error = mp.quad(lambda x: value(f, x) or 0, cuts, error=True, maxdegree=5)
        assert error > 1e-14 or holds(claim, truth, 1e-9)


def check_interpolation(text, f, a, b, random):
    nodes = [a + (b - a) * Fraction(k, 13) for k in random.sample(range(14), random.randint(1, 6))]
    x = list(map(number, nodes))
    if None not in (y := [value(f, node) for node in x]):

        def error(t):
            return f(t) - sum(v * mp.fprod((t - w) / (u - w) for w in x if w != u) for u, v in zip(x, y, strict=True))

        check_maximum(questions.interpolation_error(Formula(text), a, b, nodes), lambda t: value(error, t), a, b)


def check_all(text, f, random):
    a = short(random)
    b, order = a + Fraction(random.randint(1, 6), random.choice((2, 3, 10))), random.randrange(3)
    g = derivative(f, order)
    check_survey(text, f, a, b)
    check_maximum(questions.largest_derivative(Formula(text), a, b, order), g, a, b)
    if is_number(least := questions.smallest_derivative(Formula(text), a, b, order)):
        sizes = [abs(y) for y in map(g, grid(a, b, 25)) if y is not None]
        assert all(size >= number(least.enclosure[0]) - TINY for size in sizes)
    x = a + (b - a) * Fraction(37, 101)
    if is_number(there := questions.value_at(Formula(text), x, order)) and (truth := g(number(x))) is not None:
        assert holds(there, truth)
    check_roots(text, f, a, b)
    check_integral(text, f, a, b)
    check_interpolation(text, f, a, b, random)


def check_zero(text, f):
    """The orders and first terms of the spot at 0, against derivatives at distances of 10⁻⁴⁰ and 10⁻⁸⁰."""
    found = questions.survey(Formula(text), Fraction(-1, 64), Fraction(1, 64))
    spot = next((spot for spot in found.spots if spot.is_sure and spot.low == spot.high == 0), None)
    if spot is None:
        return
    with mp.workdps(700):
        near, nearer = mp.mpf(10) ** -40, mp.mpf(10) ** -80
        for side, terms in spot.sides.items():
            if (y := value(f, side * nearer)) is not None and terms and not spot.is_vague:
                series = sum(c * nearer ** number(power) * (-mp.ln(nearer)) ** logs for c, power, logs in terms)
                assert abs(series - y) <= 1e-9 * abs(y)
        for order in range(4):
            seen = [
                [value(lambda x, k=order: mp.diff(f, x, k, h=nearer**1.5), side * t) for t in (near, nearer)]
                for side in spot.sides
            ]
            if not seen or any(None in pair for pair in seen):
                return
            grows = any(abs(second) > 1.2 * abs(first) + 1e-3 for first, second in seen)
            there = [y for y in [value(f, mp.zero)] if y is not None and not order]
            limits = [second for _, second in seen] + there
            if order < spot.smooth:
                assert not grows and max(limits) - min(limits) < 0.2
            if order == spot.unbounded:
                assert any(abs(second) > abs(first) for first, second in seen)
            elif order == spot.rough:
                assert max(limits) - min(limits) > 1e-6


def test_the_formulas_cover_the_language():
    assert {*SMOOTH, *SINGULAR, "min", "max", "polygamma"} == set(FUNCTIONS)


@pytest.mark.parametrize("name", [*SMOOTH, *SINGULAR])
def test_each_function_and_its_derivatives_have_their_values(name):
    text, f = applied(name, ("x", lambda x: x))
    for x in map(Fraction, ("-7/3", "-2/7", "3/7", "16/7")):
        for order in (0, 3):
            claim = questions.value_at(Formula(text), x, order)
            if value(f, number(x)) is None:
                assert not claim.is_proven
            else:
                assert claim.is_proven and holds(claim, mp.diff(f, number(x), order))


@pytest.mark.parametrize("seed", range(30))
def test_nothing_false_is_proven(seed):
    random = Random(seed)
    check_all(*formula(random, random.randint(1, 2)), random)


def test_singular_points_are_what_they_are_said_to_be():
    random = Random(0)
    for _ in range(25):
        check_zero(*formula(random, random.randint(2, 3), leaf=at_zero))


def test_smooth_formulas_are_proven():
    random = Random(0)
    for _ in range(15):
        f, a = Formula(formula(random, 2, is_smooth=True)[0] + "+" + line(random)[0]), short(random)
        assert questions.largest_derivative(f, a, a + 1, 2).is_proven
        assert questions.integral(f, a, a + 1).claim.is_proven
