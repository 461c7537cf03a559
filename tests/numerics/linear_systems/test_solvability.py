from fractions import Fraction

import numpy as np
import pytest

from explorer.numerics.linear_systems.conditioning import hilbert
from explorer.numerics.linear_systems.solvability import echelon


def fractions(array):
    return array.astype(object) * Fraction(1)


@pytest.mark.parametrize("largest", [6, 30])
def test_rank_and_verdict_agree_with_the_svd(largest):
    random = np.random.default_rng(largest)
    for _ in range(40):
        m, r, n = random.integers(1, largest, 3)
        A = random.integers(-2, 3, (m, r)) @ random.integers(-2, 3, (r, n))
        b = A @ random.integers(-2, 3, n) + random.integers(2) * random.integers(-2, 3, m)
        found = echelon(fractions(A), fractions(b))
        rank, with_b = np.linalg.matrix_rank(A), np.linalg.matrix_rank(np.column_stack([A, b]))
        assert found.rank == rank
        assert found.solutions == ("none" if with_b > rank else "one" if rank == n else "many")
        if found.x is not None:
            assert np.array_equal(A @ found.x, b)
            assert len(found.null_space) == n - rank
            assert all(z.any() and not (A @ z).any() for z in found.null_space)


def test_rounding_does_not_lower_the_rank_of_a_hilbert_matrix():
    assert echelon(hilbert(40), hilbert(40)[0]).rank == 40
