from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from explorer.numerics.arithmetic import DOUBLE, EXACT
from explorer.numerics.linear_systems import lu

RULES = [lu.no_pivoting, lu.partial_pivoting, lu.complete_pivoting, lu.given_pivots([3, 1])]


def fractions(rows):
    return np.vectorize(Fraction, otypes=[object])(rows)


def test_partial_pivoting_gives_lapacks_factors():
    A = np.random.default_rng(0).normal(size=(40, 40))
    packed, ipivt = scipy.linalg.lu_factor(A)
    factors = lu.factor(A)
    assert [i for i, _ in factors.pivots] == ipivt[:-1].tolist()
    assert factors.a == pytest.approx(packed)
    assert float(lu.determinant(factors)) == pytest.approx(np.linalg.det(A))
    assert lu.solve(factors, np.eye(40)).x == pytest.approx(np.linalg.inv(A))
    assert sum(factors.flops) == (4 * 40**3 - 3 * 40**2 - 40) // 6


@pytest.mark.parametrize("rule", RULES)
def test_the_factors_multiply_to_a_at_every_stage(rule):
    whole = np.random.default_rng(2).integers(-20, 20, size=(10, 10))
    A = EXACT.array(whole)
    factors = lu.factor(A, rule)
    for stage in [factors.last, *(factors.stage(k, exchanged=e) for k in range(9) for e in (False, True))]:
        assert (A[np.ix_(stage.rows, stage.columns)] == stage.lower(EXACT) @ stage.upper(EXACT)).all()
    assert (A @ lu.solve(factors, EXACT.identity(10)).x == np.eye(10)).all()
    assert float(lu.determinant(factors)) == pytest.approx(np.linalg.det(whole))


def test_complete_pivots_are_the_largest_of_their_rows():
    U = lu.factor(np.random.default_rng(3).normal(size=(9, 9)), lu.complete_pivoting).last.upper(DOUBLE)
    assert (abs(U).max(axis=1) == abs(U.diagonal())).all()


def test_the_steps_of_example_3_2(worked):
    example = worked["3.2"]
    factors = lu.factor(fractions(example["inputs"]["A"]))
    for k, step in enumerate(example["outputs"]["steps"]):
        assert (factors.stage(k, exchanged=True).upper(EXACT) == fractions(step["after_swap"])).all()
        assert (factors.stage(k + 1).upper(EXACT) == fractions(step["after_elimination"])).all()
        assert (lu.gauss_transformation(factors.stage(k + 1), EXACT) == fractions(step["M"])).all()


def test_growth_counts_entries_that_later_steps_remove():
    assert lu.factor(EXACT.array([[1, 0, 1], [0, 1, 1], [-1, 1, 1]])).growth() == 2


@pytest.mark.parametrize(
    ("A", "status"),
    [([[0, 1], [1, 0]], "zero pivot"), ([[0, 1], [0, 1]], "singular"), ([[1e-300, 1e300], [1, 1]], "overflow")],
)
def test_trouble_is_a_status(A, status):
    with np.errstate(all="ignore"):
        assert lu.factor(np.array(A, dtype=float), lu.no_pivoting).status == status


def test_stages_are_replayed_bit_for_bit_from_a_few_copies():
    factors = lu.factor(np.random.default_rng(4).normal(size=(100, 100)))
    assert len(factors.snapshots) <= 9
    assert (factors.stage(99).a == factors.a).all()
