from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from explorer.numerics.arithmetic import DOUBLE, EXACT
from explorer.numerics.linear_systems import cholesky, lu


def definite(n, seed=0):
    B = np.random.default_rng(seed).integers(-4, 5, (n, n))
    return (B @ B.T + np.eye(n)).astype(float)


@pytest.mark.parametrize("n", [1, 2, 7, 40])
def test_the_factor_is_lapacks(n):
    A = definite(n)
    assert pytest.approx(scipy.linalg.cholesky(A), abs=1e-12) == cholesky.cholesky(A).R


@pytest.mark.parametrize("seed", range(8))
def test_it_fails_where_lapack_does_and_has_a_witness(seed):
    A = definite(6, seed) - 12.5 * np.eye(6)
    a = EXACT.array(A)
    factors = cholesky.exact_cholesky(a)
    assert factors.failed_step == cholesky.cholesky(A).failed_step == scipy.linalg.lapack.dpotrf(A)[1]
    v = cholesky.witness(factors, EXACT)
    assert v @ a @ v == factors.pivots[-1] <= 0


@pytest.mark.parametrize("arithmetic", [EXACT, DOUBLE])
def test_every_stage_multiplies_back(arithmetic):
    A = definite(5)
    factors = cholesky.factor(a := arithmetic.array(A), arithmetic)
    for k in range(5):
        product = cholesky.lower(factors, k, arithmetic) @ cholesky.reduced(a, factors, k)
        assert product.astype(float) == pytest.approx(A, abs=1e-12)


def test_the_flops_are_those_that_are_done():
    done = []

    class Counted(float):
        pass

    def counting(name):
        return lambda a, b: done.append(name) or Counted(getattr(float, name)(a, b))

    for name in ("__add__", "__sub__", "__mul__", "__truediv__"):
        setattr(Counted, name, counting(name))
    A = np.array([[Counted(entry) for entry in row] for row in definite(6)], dtype=object)
    factors = cholesky.cholesky(A, lambda x: done.append("root") or Counted(x**0.5))
    making_zeros = 2 * A.size
    assert sum(factors.flops) == len(done) - making_zeros == 91


def test_it_takes_half_the_flops_of_lu():
    A = definite(200)
    assert sum(lu.factor(A).flops) == lu.dense_flops(200)
    assert sum(cholesky.cholesky(A).flops) / lu.dense_flops(200) == pytest.approx(0.5, abs=0.01)


def test_surds():
    assert cholesky.as_surd(Fraction(4, 3), Fraction(4, 3)) == (Fraction(2, 3), 3)
    assert cholesky.as_surd(Fraction(-3), Fraction(9, 4)) == (-2, 1)
