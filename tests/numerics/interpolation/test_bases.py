from fractions import Fraction

import mpmath
import numpy as np
import pytest

from explorer.numerics.arithmetic import EXACT
from explorer.numerics.interpolation.bases import log_condition, true_expansion

NODES = [[0, 1, 3], [0, 1, -1, 2, -2], range(2016, 2024), np.linspace(-1, 1, 16), [1e-9, 3e-9, -2e-9, 1], [1, -1]]


@pytest.mark.parametrize("basis", ["monomial", "newton"])
@pytest.mark.parametrize("nodes", NODES)
def test_the_condition_number_agrees_with_a_long_svd(basis, nodes):
    mp = mpmath.mp.clone()
    mp.dps = 80
    x = [mp.mpf(float(node)) for node in nodes]
    rows = [[t**j if basis == "monomial" else mp.fprod(t - s for s in x[:j]) for j in range(len(x))] for t in x]
    sigma = mp.svd_r(mp.matrix(rows), compute_uv=False)
    expected = float(mp.log10(max(sigma) / min(sigma)))
    assert log_condition(basis, np.array(nodes, dtype=float)) == pytest.approx(expected, abs=1e-10)


def test_many_nodes_give_true_coefficients_even_where_they_are_zero():
    x = EXACT.array([Fraction(k, 7) for k in range(40)])
    expansion = true_expansion("monomial", x, x**3 / 3 - 2, Fraction(9))
    assert expansion.coefficients.tolist() == [-2, 0, 0, 1 / 3] + [0] * 36
    assert (expansion.value, expansion.degree) == (241, 3)
