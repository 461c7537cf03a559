from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, special

from explorer.numerics.integration.newton_cotes import interpolatory_rule, newton_cotes, spacing, table_constant


@pytest.mark.parametrize("family", ["closed", "open"])
def test_the_tables_of_the_course(worked, family):
    closed = family == "closed"
    for row in worked[f"4-{family}-table"]["outputs"]["rules"]:
        n = int(row["n"])
        rule = newton_cotes(n, closed=closed)
        assert list(map(str, rule.nodes)) == row["nodes"]
        assert list(map(str, rule.weights)) == row["weights"]
        assert str(rule.degree) == row["exact_degree"]
        assert str(spacing(n, closed=closed)) == row["h"]
        assert str(table_constant(n, closed=closed)) == row["error_constant"]


@pytest.mark.parametrize("n", range(2, 15))
def test_closed_rules_agree_with_scipy(n):
    weights, constant = integrate.newton_cotes(n - 1, 1)
    assert np.array(newton_cotes(n, closed=True).weights, float) == pytest.approx(weights / (n - 1), rel=1e-14)
    assert float(table_constant(n, closed=True)) == pytest.approx(constant, rel=1e-14)


@pytest.mark.parametrize("closed", [True, False])
def test_theorem_4_2(closed):
    for n in [*range(2, 22), 59, 60]:
        rule = newton_cotes(n, closed=closed)
        assert rule.degree == (n if n % 2 else n - 1)
        assert rule.monomial_error(0) == rule.monomial_error(rule.degree) == 0 != rule.monomial_error(rule.degree + 1)


def test_which_closed_rules_have_negative_weights():
    assert [n for n in range(2, 15) if newton_cotes(n, closed=True).amplification > 1] == [9, 11, 12, 13, 14]


def test_the_crude_bounds_of_examples_4_5_and_4_6():
    assert newton_cotes(1, closed=False).crude_constant == Fraction(1, 4)
    assert newton_cotes(3, closed=True).crude_constant == Fraction(1, 12) * Fraction(1, 2) ** 4


@pytest.mark.parametrize("n", [2, 3, 8, 20])
def test_rounded_gauss_nodes_keep_their_degree(n):
    z, w = special.roots_sh_legendre(n)
    rule = interpolatory_rule(tuple(map(Fraction, z)))
    assert rule.degree == 2 * n - 1
    assert np.array(rule.weights, float) == pytest.approx(w, rel=1e-11)
    z[0] += 1e-9
    assert interpolatory_rule(tuple(map(Fraction, z))).degree == n - 1
