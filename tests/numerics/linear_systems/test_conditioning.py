import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import invhilbert

from explorer.numerics.linear_systems.conditioning import condition, error_bound, hilbert, inverse


@pytest.mark.parametrize("n", [3, 12, 20])
def test_hilbert_matrices_have_their_true_condition_numbers(n):
    true = abs(invhilbert(n, exact=True)).sum(axis=1).max() * hilbert(n)[0].sum()
    kappa = condition(hilbert(n), inverse(hilbert(n)).entries, math.inf)
    assert float(kappa.value / true) == pytest.approx(1, rel=1e-14)


def test_a_condition_number_may_exceed_the_largest_double():
    A = np.diag([Fraction(10**300), Fraction(1, 10**300)])
    assert float(condition(A, inverse(A).entries, 2).value / 10**600) == pytest.approx(1)


def test_the_bound_by_hand_and_where_it_ends():
    assert error_bound(Fraction(10), Fraction(1, 100), Fraction(1, 20)) == Fraction(6, 5)
    assert error_bound(Fraction(10), Fraction(0), Fraction(1, 10)) is None
