import math

import numpy as np
import pytest
from scipy.optimize import minimize

from explorer.numerics.linear_systems.norms import matrix_norm, matrix_norms, vector_norm

EXPONENTS = [1, 1.01, 1.5, 2, 3, 40, math.inf]


@pytest.mark.parametrize("p", EXPONENTS)
def test_vector_norms_agree_with_numpy_at_any_scale_and_keep_their_bounds(p):
    random = np.random.default_rng(0)
    for n in range(1, 20):
        x = random.standard_normal(n)
        for scale in (1, 1e300, 1e-300):
            assert vector_norm(scale * x, p) / scale == pytest.approx(np.linalg.norm(x, p), rel=1e-13)
        assert 1 <= vector_norm(x, p) / abs(x).max() <= n ** (1 / p) * (1 + 1e-15)


@pytest.mark.parametrize("p", EXPONENTS)
def test_the_matrix_norm_is_reached_and_no_stretch_exceeds_its_upper_limit(p):
    random = np.random.default_rng(1)
    for shape in [(1, 1), (2, 2), (2, 2), (5, 2), (1, 4), (4, 1), (2, 5), (6, 6)]:
        A, X = random.standard_normal(shape), random.standard_normal((shape[1], 2000))
        norm = matrix_norm(A, p)
        assert np.linalg.norm(A @ norm.x, p) / np.linalg.norm(norm.x, p) == pytest.approx(norm.value)
        stretch = (np.linalg.norm(A @ X, p, axis=0) / np.linalg.norm(X, p, axis=0)).max()
        assert stretch <= norm.value * (1 + 1e-9)
        assert norm.value <= norm.upper
        if p in (1, 2, math.inf):
            assert not norm.is_estimate
            assert norm.value == pytest.approx(np.linalg.norm(A, p))


@pytest.mark.parametrize("n", [2, 4])
def test_an_estimate_agrees_with_an_optimiser(n):
    A = np.random.default_rng(n).random((n, n))
    best = minimize(lambda x: -np.linalg.norm(A @ x, 3) / np.linalg.norm(x, 3), np.ones(n))
    norm = matrix_norm(A, 3)
    assert norm.is_estimate
    assert norm.value == pytest.approx(-best.fun, rel=1e-8)


@pytest.mark.parametrize("n", [2, 4])
@pytest.mark.parametrize("p", [1, 1.3, 2, 7])
def test_a_stack_of_rank_one_matrices_has_the_norms_that_hoelder_gives(n, p):
    u, v = np.random.default_rng(1).standard_normal((2, 5, n))
    u[0] = 0
    wanted = np.linalg.norm(u, p, axis=1) * np.linalg.norm(v, p / (p - 1) if p > 1 else np.inf, axis=1)
    assert matrix_norms(u[:, :, None] * v[:, None], p) == pytest.approx(wanted, rel=1e-12)
