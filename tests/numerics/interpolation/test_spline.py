from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import CubicSpline, PchipInterpolator, PPoly, make_interp_spline

from explorer.numerics.arithmetic import EXACT
from explorer.numerics.interpolation.spline import BOUNDARIES, Spline, largest_error
from explorer.numerics.interpolation.spline_pieces import cubic_pieces
from explorer.numerics.linear_systems.tridiagonal import solve_tridiagonal

SLOPES = (0.3, -2.0)


def scipys(x, y, boundary):
    if boundary == "linear":
        return PPoly.from_spline(make_interp_spline(x, y, k=1))
    if boundary == "monotone":
        return PchipInterpolator(x, y)
    if boundary == "periodic":
        y = np.append(y[:-1], y[0])
    return CubicSpline(x, y, bc_type=[(1, slope) for slope in SLOPES] if boundary == "clamped" else boundary)


def assert_agrees(x, y, boundary):
    rng = np.random.default_rng(0)
    order = rng.permutation(len(x))
    ours, theirs = Spline(x[order], y[order], boundary, SLOPES), scipys(x, y, boundary)
    places = rng.uniform(x[0] - 0.5, x[-1] + 0.5, 300)
    for k in range(4):
        expected = theirs(places, k)
        np.testing.assert_allclose(ours(places, k), expected, atol=1e-11 * max(1, np.abs(expected).max()), rtol=0)


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize("n", [2, 3, 4, 5, 12, 300])
def test_uneven_shuffled_points_agree_with_scipy(boundary, n):
    rng = np.random.default_rng(n)
    for y in rng.normal(size=n), rng.integers(0, 3, n).astype(float), np.cumsum(rng.random(n) ** 4):
        assert_agrees(np.cumsum(rng.uniform(0.1, 2, n)), y, boundary)


@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_titanium_agrees_with_scipy(shared, boundary):
    assert_agrees(*np.loadtxt(shared / "reference/tables/titanium.txt", skiprows=1, usecols=(0, 1)).T, boundary)


def test_the_worked_spline_in_fractions(worked):
    given, expected = worked["splines"]["inputs"], worked["splines"]["outputs"]
    pieces = cubic_pieces(*(EXACT.array([Fraction(word) for word in given[name]]) for name in "xf"))
    assert pieces.system.dense().astype(str).tolist() == expected["A"]
    assert pieces.system.g.astype(str).tolist() == expected["g"]
    for name in "abcd":
        assert getattr(pieces, name).astype(str).tolist() == expected[name][:4]


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
def test_energy_and_ranges_agree_with_sampling(boundary):
    x, y = np.array([0, 1, 3, 4, 7.0]), np.array([1, 3, 2, 5, 0.0])
    ours, theirs = Spline(x, y, boundary, SLOPES), scipys(x, y, boundary)
    assert ours.bending_energy == pytest.approx(quad(lambda t: theirs(t, 2) ** 2, 0, 7, points=x)[0])
    for k in range(4):
        values = theirs(np.linspace(0, 7 - 1e-9, 70_001), k)
        assert ours.ranges[k] == pytest.approx((values.min(), values.max()), rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("x_scale", [1e-300, 1e300])
@pytest.mark.parametrize("y_scale", [1e-300, 1e300])
def test_the_scale_of_the_data_does_not_matter(x_scale, y_scale):
    spline = Spline(np.array([0, 1, 3]) * x_scale, np.array([0, 1, 9]) * y_scale)
    assert spline(2 * x_scale) / y_scale == pytest.approx(4.25)


def test_not_a_knot_keeps_a_cubic_on_very_unequal_gaps():
    x = np.array([-1, 0, 2.0**-20, 0.5, 1, 1 + 2.0**-10, 3])
    assert Spline(x, x**3, "not-a-knot")([-0.5, 2]) == pytest.approx([-0.125, 8], rel=1e-9)


def test_the_largest_error_of_chords_on_a_cubic():
    x = np.array([0.0, 1.0])
    assert largest_error(Spline(x, x, "linear"), lambda t: t**3, x) == pytest.approx(2 / 27**0.5)


def test_a_long_system_is_solved_as_by_the_loops():
    c, d, e, b = np.random.default_rng(0).uniform(1, 2, (4, 10_002))
    for diagonal in (d + 4, np.append(0.5, d[1:] + 9)):  # For the second, LAPACK would exchange rows.
        system = c[1:], diagonal, e[1:], b
        by_loops = solve_tridiagonal(*(part.astype(object) for part in system)).astype(float)
        assert np.allclose(solve_tridiagonal(*system), by_loops, rtol=1e-12, atol=1e-14)
