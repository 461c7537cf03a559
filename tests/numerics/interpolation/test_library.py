import dataclasses
import math

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator, CubicSpline, KroghInterpolator

from explorer.numerics.errors import InputError
from explorer.numerics.interpolation import cubic_spline, hermite_interpolant, interpolate, place_nodes

X, Y = [0, 1, 3, 4, 7], [1, 3, 2, 5, 1]
PLACES = np.linspace(-1, 8, 18).reshape(3, 6)


def test_the_polynomial_is_scipys():
    p = interpolate(X, Y)
    assert p(PLACES) == pytest.approx(BarycentricInterpolator(X, Y)(PLACES))
    assert type(p(3)) is float
    assert p([3, 4]).tolist() == [2, 5]


def test_the_coefficients_are_those_of_example_2_6():
    assert interpolate([0, 1, -1, 2, -2], [-5, -3, -15, 39, -9]).coefficients.tolist() == [-5, 2, -4, 8, 3]


def test_many_chebyshev_nodes_leave_only_rounding():
    x = place_nodes(-5, 5, 1000)
    assert interpolate(x, 1 / (1 + x**2))(4.5) == pytest.approx(1 / 21.25, abs=1e-13)
    assert place_nodes(0, 1, 3, "equidistant").tolist() == [0, 0.5, 1]


def test_hermites_polynomial_is_scipys():
    slopes = [2, 0, -1, 1, 0]
    true = KroghInterpolator(np.repeat(X, 2), np.column_stack([Y, slopes]).ravel())
    assert hermite_interpolant(X, Y, slopes)(PLACES) == pytest.approx(true(PLACES))


@pytest.mark.parametrize("boundary", ["natural", "not-a-knot", "periodic", "clamped"])
def test_the_spline_is_scipys_for_points_in_any_order(boundary):
    slopes, ends = ((2, -1), ((1, 2), (1, -1))) if boundary == "clamped" else (None, boundary)
    spline, true = cubic_spline(X[::-1], Y[::-1], boundary, slopes), CubicSpline(X, Y, bc_type=ends)
    assert spline(PLACES) == pytest.approx(true(PLACES))
    assert spline.coefficients == pytest.approx(true.c[::-1].T)


@pytest.mark.parametrize("method", [interpolate, cubic_spline])
def test_the_result_is_frozen_and_shares_nothing_with_the_input(method):
    x, y = np.array([2.0, 0, 1]), np.array([4.0, 0, 1])
    curve = method(x, y)
    assert (x.tolist(), y.tolist()) == ([2, 0, 1], [4, 0, 1])
    x[:] = y[:] = 0
    assert curve(2) == 4
    assert curve.nodes.max() == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        curve.nodes = x


@pytest.mark.parametrize(
    ("bad", "advice"),
    [
        (lambda: interpolate([], []), "list of real numbers"),
        (lambda: interpolate([0, 1], [1]), "length 2"),
        (lambda: interpolate([0, 0], [1, 2]), "only once"),
        (lambda: interpolate([0, 1], [1, math.nan]), "without inf or nan"),
        (lambda: interpolate(range(1001), range(1001)), "use cubic_spline"),
        (lambda: interpolate(X, Y)("left"), "real number"),
        (lambda: hermite_interpolant(X, Y, [1]), "length 5"),
        (lambda: cubic_spline([0], [1]), "at least two"),
        (lambda: cubic_spline(X, Y, "free"), "choose from"),
        (lambda: cubic_spline(X, Y, "clamped"), "together"),
        (lambda: cubic_spline(X, Y, slopes=(0, 0)), "together"),
        (lambda: cubic_spline(X, X, "periodic"), "same y"),
        (lambda: place_nodes(1, 0, 3), "greater than a"),
        (lambda: place_nodes(0, 1, 2.5), "whole number"),
    ],
)
def test_bad_input_says_what_to_change(bad, advice):
    with pytest.raises(InputError, match=advice):
        bad()
