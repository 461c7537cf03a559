from fractions import Fraction
from math import prod

import numpy as np
import pytest

from explorer.numerics.interpolation.barycentric import Barycentric


def exact_basis(x, at):
    x, at = [Fraction(float(node)) for node in x], Fraction(float(at))
    return [prod((at - other) / (node - other) for other in x if other != node) for node in x]


@pytest.mark.parametrize("n", [1, 2, 7, 70])
def test_matches_exact_lagrange_inside_and_outside(n):
    random = np.random.default_rng(n)
    x, y, places = random.uniform(-3, 8, n), random.normal(size=n), [-20.0, 0.3, 7.9]
    p = Barycentric(x, y)
    basis = np.array([exact_basis(x, at) for at in places], dtype=float)
    assert p.basis(places) == pytest.approx(basis, rel=1e-13, abs=0)
    assert p.lebesgue(places) == pytest.approx(np.abs(basis).sum(axis=1), rel=1e-13)
    assert p.magnified(np.abs(y), places) == pytest.approx(np.abs(basis) @ np.abs(y), rel=1e-13)
    assert np.all(np.abs(p(places) - basis @ y) <= 1e-13 * np.abs(basis).sum(axis=1))
    assert p.omega(0.3) == pytest.approx(np.prod(0.3 - x), rel=1e-13)


def test_nodes_are_met_exactly():
    x, y = [3, -1, 0, 0.1], [0.1, 1e-30, 0, 7]
    p = Barycentric(x, y)
    assert p(x).tolist() == y
    assert (p.basis(x) == np.eye(4)).all()
    assert (p.lebesgue(x) == 1).all()
    assert p(5e-324) == 0


def test_results_have_the_shape_of_the_places():
    p = Barycentric([0, 1, 2], [0, 1, 4])
    places = np.linspace(-1, 3, 60_000).reshape(3, -1)
    assert np.allclose(p(places), places**2, rtol=0, atol=1e-14)
    assert isinstance(p(3), float)
    assert p([]).shape == (0,)
    assert np.isnan(p(np.nan))


def test_integers_do_not_wrap_round():
    assert Barycentric(np.arange(25), np.arange(25))(11.5) == pytest.approx(11.5, rel=1e-15)


@pytest.mark.parametrize("width", [1e-300, 1.0, 1e300])
@pytest.mark.parametrize("height", [1e-300, 1e300])
def test_no_scale_overflows(width, height):
    t = np.cos((np.arange(500) + 0.5) * np.pi / 500)
    assert Barycentric(width * t, height * np.exp(t))(0.3 * width) / height == pytest.approx(np.exp(0.3), rel=1e-13)


def test_crowded_nodes_do_not_underflow():
    x = np.append(1e-12 * np.cos(np.arange(40) * np.pi / 39), 1)
    assert Barycentric(x, x)(3e-13) == pytest.approx(3e-13, rel=1e-13, abs=0)


def test_a_constant_stays_constant_on_the_worst_nodes():
    assert (Barycentric(np.arange(500), np.full(500, 0.3))(np.linspace(0, 499, 77)) == 0.3).all()


@pytest.mark.parametrize("power", [-900, -200, 200, 900])
def test_the_digits_do_not_depend_on_the_scale(power):
    """At these scales plain doubles overflow or underflow, so the two ways of evaluating are compared."""
    x, y, xs = np.random.default_rng(3).normal(size=(3, 12))
    xs[0] = x[4]
    plain, scaled = Barycentric(x, y), Barycentric(np.ldexp(x, power), y)
    assert plain(xs).tolist() == scaled(np.ldexp(xs, power)).tolist()
    assert plain.lebesgue(xs).tolist() == scaled.lebesgue(np.ldexp(xs, power)).tolist()
