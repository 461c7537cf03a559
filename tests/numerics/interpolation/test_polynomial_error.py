import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.node_families import chebyshev_nodes, equidistant_nodes
from explorer.numerics.interpolation.peaks import between, highest
from explorer.numerics.interpolation.polynomial_bounds import log_derivative_factors
from explorer.numerics.interpolation.polynomial_error import exact_equidistant_error, interpolate

RUNGE = Formula("1/(1+x^2)")


def test_node_families():
    assert equidistant_nodes(-5, 5, 11).tolist() == list(range(-5, 6))
    assert chebyshev_nodes(1, 5, 9) == pytest.approx(3 + 2 * np.polynomial.chebyshev.chebpts1(9))


def test_the_grid_holds_the_ends_and_the_nodes_between_them():
    grid = between(np.array([0.7, -3, 0.1]), 0, 1, per_gap=4, overall=50)
    assert {0, 0.1, 0.7, 1} <= set(grid)
    assert 0 < np.diff(grid).min() <= np.diff(grid).max() <= 0.0201


@pytest.mark.parametrize(
    ("formula", "height"),
    [("x e^(-3x)", 1 / (3 * math.e)), ("1 - |x - 1/7|", 1), ("1 - sqrt|x - 1/7|", 1), ("x", 1), ("1/(7x-1)", math.inf)],
)
def test_peaks_between_the_samples(formula, height):
    assert highest(Formula(formula), np.linspace(0, 1, 20)).height == pytest.approx(height, rel=2e-6)


@pytest.mark.parametrize("n", [2, 11, 151, 500])
def test_chebyshev_lebesgue_constant_has_a_closed_form(n):
    expected = sum(1 / math.tan((2 * k - 1) * math.pi / (4 * n)) for k in range(1, n + 1)) / n
    assert interpolate(RUNGE, chebyshev_nodes(-5, 5, n), -5, 5).lebesgue.height == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_maxima_match_a_dense_search_on_disturbed_nodes(seed):
    random = np.random.default_rng(seed)
    n = int(random.integers(2, 30))
    x = chebyshev_nodes(-5, 5, n) + random.normal(size=n) * 0.1 / n
    fit, dense = interpolate(RUNGE, x, -5, 5), np.linspace(-5, 5, 100_001)
    assert fit.worst.height == pytest.approx(fit.error(dense).max(), rel=1e-5)
    assert fit.lebesgue.height == pytest.approx(fit.p.lebesgue(dense).max(), rel=1e-5)


@pytest.mark.parametrize("n", [41, 101, 201])
def test_exact_error_of_runges_function_has_a_closed_form(n):
    """For symmetric nodes and odd n, |f − p| = |x ω(x)| / ((1 + x²) |ω(i)|)."""
    x = np.linspace(-5, 5, n)
    t = np.linspace(x[0], x[1], 2001)
    expected = (np.abs(t * np.prod((t[:, None] - x) / np.abs(1j - x), axis=1)) / (1 + t**2)).max()
    assert exact_equidistant_error(RUNGE, Fraction(-5), Fraction(5), n) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("n", [20, 45, 81])
@pytest.mark.parametrize(("formula", "f"), [("e^x", mpmath.exp), ("sin(3x)", lambda x: mpmath.sin(3 * x))])
def test_the_floor_covers_the_rounding(n, formula, f):
    x = equidistant_nodes(-1, 1, n)
    fit, at = interpolate(Formula(formula), x, -1, 1), -1 + 0.4 / n
    with mpmath.workdps(60):
        nodes = list(map(mpmath.mpf, x))
        true = sum(f(u) * mpmath.fprod((at - v) / (u - v) for v in nodes if v != u) for u in nodes)
        assert abs(fit.p(at) - true) < fit.floor < 100 * 2.0**-53 * fit.lebesgue.height


def test_derivative_factors_stop_at_the_first_jump():
    factors = np.exp(log_derivative_factors(Formula("|x - 1/7|^3"), -1, 1, 5))
    assert factors.tolist() == pytest.approx([(8 / 7) ** 3, 3 * (8 / 7) ** 2, 24 / 7, math.inf, math.inf, math.inf])
