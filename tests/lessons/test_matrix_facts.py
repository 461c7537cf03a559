from fractions import Fraction

import numpy as np
import pytest

from explorer.lessons.matrix_facts import definiteness, exact_rank
from explorer.numerics.proof.effort import in_haste
from explorer.tabular import read_grid
from explorer.tabular.grid import Grid


@pytest.mark.parametrize(
    ("A", "rank", "kind", "is_proven"),
    [
        ("[1 0; 0 1e-17]", 2, "positive definite", True),
        ("[0.1 0.3; 0.3 0.9]", 1, "positive semidefinite", True),
        ("[-1 1; 1 -1]", 1, "negative semidefinite", True),
        ("[0 0; 0 0]", 0, "positive semidefinite", True),
        ("[0 1; 1 0]", 2, "indefinite", True),
        ("[1 1; 1 1-1e-400]", 2, "indefinite", True),
        ("[1 sqrt(2); sqrt(2) 2]", 1, "positive semidefinite", False),
        ("[1 pi; pi pi^2]", 1, "positive semidefinite", False),
        ("[1 pi; pi pi^2+1e-200]", 2, "positive definite", True),
        ("[-4 pi; pi -4]", 2, "negative definite", True),
        ("[1 2; 3 4]", 2, None, True),
    ],
)
def test_facts_are_of_the_typed_numbers(A, rank, kind, is_proven):
    found = exact_rank(read_grid(A)), definiteness(read_grid(A))
    assert [(claim.value, claim.is_proven) for claim in found] == [(rank, is_proven), (kind, is_proven)]


def test_a_singular_matrix_whose_pivots_round_to_positive_is_only_semidefinite():
    assert definiteness(Grid(23 * np.eye(23) - 1)).value == "positive semidefinite"


@pytest.mark.parametrize(("n", "digits"), [(100, 1), (30, 300)])
def test_the_rank_of_a_product_of_thin_factors_is_proven(n, digits):
    random = np.random.default_rng(1)
    B, C = (random.integers(1, 9, (n, n - 3)).astype(object) * 10**digits + 1 for _ in "BC")
    claim = exact_rank(Grid((B @ C.T * Fraction(1, 7 * 10 ** (2 * digits))).tolist()))
    assert (claim.value, claim.is_proven) == (n - 3, True)


def test_a_frame_does_not_wait():
    with in_haste():
        assert exact_rank(read_grid("[5 77; 3 1]")) is None
