import mpmath
import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from explorer.numerics.least_squares import ill_posed
from explorer.numerics.least_squares.parameter_choice import Missing, choose, corner, curvature, cuts, morozov
from explorer.numerics.least_squares.regularization import Expansion, rounding_error, spectrum, tikhonov, truncated_svd

RANDOM = np.random.default_rng(5)
MATRICES = {
    "tall": RANDOM.standard_normal((9, 4)),
    "wide": RANDOM.standard_normal((3, 7)),
    "rank-deficient": np.array([[1.0, 2, 3], [4, 5, 6], [7, 8, 9], [1, 1, 1]]),
    "zero": np.zeros((3, 2)),
    "one entry": np.array([[-2.0]]),
}


def expanded(A, b):
    return Expansion(spectrum(np.asarray(A, dtype=float)), np.asarray(b, dtype=float))


def stacked(A, b, lam):
    n = A.shape[1]
    return np.linalg.lstsq(np.vstack([A, lam**0.5 * np.eye(n)]), np.concatenate([b, np.zeros(n)]))[0]


def noisy_shaw():
    problem = ill_posed.shaw(32)
    return problem, problem.b + ill_posed.white_noise(problem.b, 1e-3, 0)


@pytest.mark.parametrize(
    ("make", "sigma", "size"), [(ill_posed.shaw, 2.99333, 13.1874), (ill_posed.gravity, 6.46040, 26.4594)]
)
def test_standard_problems_have_their_known_sizes(make, sigma, size):
    problem = make(32)
    assert np.linalg.norm(problem.A, 2) == pytest.approx(sigma, abs=5e-6)
    assert np.linalg.norm(problem.b) == pytest.approx(size, abs=5e-5)


def test_blur_keeps_the_mean_away_from_the_ends():
    assert ill_posed.blur(64).A[32].sum() == pytest.approx(1)


def test_white_noise_has_the_asked_size_and_depends_on_its_seed():
    b = np.array([3.0, 0, -4])
    first, again, other = (ill_posed.white_noise(b, 0.01, seed) for seed in (0, 0, 1))
    assert np.linalg.norm(first) == pytest.approx(0.05)
    assert np.array_equal(first, again) and not np.allclose(first, other)


@pytest.mark.parametrize("lam", [0, 1e-3, 7])
@pytest.mark.parametrize("name", MATRICES)
def test_tikhonov_solves_the_stacked_problem(name, lam):
    A = MATRICES[name]
    b, other = np.cos(np.arange(len(A))), np.arange(A.shape[1], dtype=float)
    x, solution = stacked(A, b, lam), tikhonov(expanded(A, b), lam)
    assert solution.x == pytest.approx(x, abs=1e-11)
    assert solution.solution_norm == pytest.approx(np.linalg.norm(x))
    assert solution.residual_norm == pytest.approx(np.linalg.norm(A @ x - b))
    assert solution.error(other) == pytest.approx(np.linalg.norm(x - other))


def test_half_passes_where_sigma_is_the_root_of_lambda():
    passed = tikhonov(expanded(np.diag([1e-3, 1e-4]), [1, 1]), 1e-6).passed
    assert passed == pytest.approx([1 / 2, 1 / 101])


@pytest.mark.parametrize(("a", "b", "lam", "x"), [(1e200, 1e200, 1, 1), (1e-200, 1, 1, 1e-200), (1e-200, 1e-200, 0, 1)])
def test_squares_neither_overflow_nor_vanish(a, b, lam, x):
    assert tikhonov(expanded([[a]], [b]), lam).x[0] / x == pytest.approx(1)


def test_truncation_is_the_pseudoinverse_with_a_cutoff():
    problem, b = noisy_shaw()
    inverse = np.linalg.pinv(problem.A, rcond=1e-2 / np.linalg.norm(problem.A, 2))
    assert truncated_svd(expanded(problem.A, b), 1e-4).x == pytest.approx(inverse @ b)


def test_cuts_keep_equal_singular_values_together():
    data = expanded(np.diag([3.0, 2, 2, 1]), np.ones(4))
    assert truncated_svd(data, cuts(data)).passed.sum(axis=1).tolist() == [4, 3, 1, 0]


@pytest.mark.parametrize("lam", [0, 1e-18, 1e-10, 1e-3])
def test_the_rounding_estimate_covers_the_true_error(lam):
    problem = ill_posed.vandermonde()
    b = problem.b + ill_posed.entrywise_noise(problem.b, 1e-3, 0)
    mp = mpmath.mp.clone()
    mp.dps = 60
    A = mp.matrix(problem.A.tolist())
    x = np.array([float(entry) for entry in mp.lu_solve(A.T * A + lam * mp.eye(6), A.T * mp.matrix(b.tolist()))])
    solution = tikhonov(expanded(problem.A, b), lam)
    assert np.linalg.norm(solution.x - x) / np.linalg.norm(x) <= 3 * rounding_error(solution, lam)
    assert rounding_error(solution, lam) < 1e-3


def bend(A, b, t, h=1e-2):
    """The curvature of the L-curve at λ = eᵗ, by differences."""
    solutions = [stacked(A, b, np.exp(s)) for s in (t - h, t, t + h)]
    before, here, after = np.log([[np.linalg.norm(A @ x - b), np.linalg.norm(x)] for x in solutions])
    first, second = (after - before) / (2 * h), (after - 2 * here + before) / h**2
    return (first[0] * second[1] - first[1] * second[0]) / np.linalg.norm(first) ** 3


def test_curvature_agrees_with_differences():
    problem, b = noisy_shaw()
    lam = np.array([1e-8, 1e-5, 1e-2, 1])
    expected = [bend(problem.A, b, t) for t in np.log(lam)]
    assert curvature(expanded(problem.A, b), lam) == pytest.approx(expected, rel=1e-3)


def test_each_rule_agrees_with_a_search_that_uses_no_svd():
    problem, b = noisy_shaw()
    A, delta = problem.A, np.linalg.norm(b - problem.b)

    def residual(t):
        return np.linalg.norm(A @ stacked(A, b, np.exp(t)) - b)

    def gcv(t):
        return residual(t) / (32 - np.trace(A @ np.linalg.solve(A.T @ A + np.exp(t) * np.eye(32), A.T)))

    def least(f):
        grid = np.linspace(-22, 2, 60)
        t = grid[np.argmin([f(t) for t in grid])]
        return np.exp(minimize_scalar(f, bounds=(t - 0.5, t + 0.5), options={"xatol": 1e-7}).x)

    chosen = choose(expanded(A, b), tikhonov, delta, problem.x)
    assert chosen.morozov == pytest.approx(np.exp(brentq(lambda t: residual(t) - delta, -20, 0)), rel=1e-8)
    assert chosen.gcv == pytest.approx(least(gcv), rel=1e-3)
    assert chosen.corner == pytest.approx(least(lambda t: -bend(A, b, t)), rel=1e-2)
    assert chosen.best == pytest.approx(least(lambda t: np.linalg.norm(stacked(A, b, np.exp(t)) - problem.x)), rel=1e-4)


def test_rules_for_truncation_agree_with_trying_every_rank():
    problem, b = noisy_shaw()
    U, sigma, Vt = np.linalg.svd(problem.A)
    x = np.cumsum((U.T @ b / sigma)[:20, None] * Vt[:20], axis=0)
    residuals, delta = np.linalg.norm(x @ problem.A.T - b, axis=1), np.linalg.norm(b - problem.b)
    chosen = choose(expanded(problem.A, b), truncated_svd, delta, problem.x)
    assert np.sum(sigma**2 >= chosen.best) == 1 + np.argmin(np.linalg.norm(x - problem.x, axis=1))
    assert np.sum(sigma**2 >= chosen.gcv) == 1 + np.argmin(residuals / (32 - np.arange(1, 21)))
    assert np.sum(sigma**2 >= chosen.morozov) == 1 + np.argmax(residuals <= delta)


@pytest.mark.parametrize("name", ["tall", "wide", "one entry"])
def test_a_well_conditioned_problem_has_no_corner(name):
    A = MATRICES[name]
    b = A.sum(axis=1) + 1e-4 * np.cos(np.arange(len(A)))
    assert corner(expanded(A, b)) is Missing.NO_CORNER


@pytest.mark.parametrize("scale", [1e-100, 1e100])
def test_the_corner_scales_with_the_square_of_the_matrix(scale):
    problem, b = noisy_shaw()
    assert corner(expanded(scale * problem.A, b)) / scale**2 == pytest.approx(corner(expanded(problem.A, b)), rel=1e-5)


def test_morozov_needs_delta_between_the_least_residual_and_the_data():
    data = expanded([[1], [0]], [4, 3])
    assert morozov(data, 2.9) is Missing.DELTA_TOO_SMALL
    assert morozov(data, 3) == 0
    assert morozov(data, 13**0.5) == pytest.approx(1)
    assert morozov(data, 5) is Missing.DELTA_TOO_LARGE
