"""The three solvers for one matrix and many right-hand sides. They round just as `SOLVERS` do."""

import numpy as np

from explorer.numerics.arithmetic import Arithmetic, all_finite, dot, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.least_squares.householder import (
    basic_solution,
    effective_rank,
    rank_tolerance,
    shortest_solution,
)
from explorer.numerics.least_squares.solvers import ranked_qr, thin_svd
from explorer.numerics.linear_systems.cholesky import cholesky
from explorer.numerics.linear_systems.substitution import backward_rows, forward_rows


class Factored:
    """For a matrix that is not 0, and whose entries are too small for a factor to overflow."""

    def __init__(self, A: Array, arithmetic: Arithmetic) -> None:
        self._A, self._arithmetic = A, arithmetic
        gram = cholesky(dot(A.T, A), arithmetic.sqrt)
        self._R = None if gram.failed_step else gram.R
        self._rows, self._qr, self._rank = ranked_qr(A, arithmetic)
        U, sigma, Vt = thin_svd(A, arithmetic)
        r = effective_rank(to_floats(sigma), rank_tolerance(A.shape, float(sigma[0]), arithmetic))
        self._Ut, self._sigma, self._V = U[:, :r].T, sigma[:r], Vt[:r].T

    def solutions(self, b: Array) -> list[Array | None]:
        """In the order of `SOLVERS`. None where one breaks down or overflows."""
        found = self._by_cholesky(b), self._by_qr(b), self._by_svd(b)
        return [x if x is not None and all_finite(x) else None for x in found]

    def _by_cholesky(self, b: Array) -> Array | None:
        if self._R is None:
            return None
        *_, y = forward_rows(self._R.T, dot(self._A.T, b))
        *_, x = backward_rows(self._R, y)
        return x

    def _by_qr(self, b: Array) -> Array:
        qr, r, b = self._qr, self._rank, b[self._rows]
        if r < len(qr.columns):
            return shortest_solution(basic_solution(qr, b, r, self._arithmetic), self._arithmetic)
        *_, y = backward_rows(qr.R[:r], qr.reflected(b)[:r])
        return y[qr.columns.argsort()]

    def _by_svd(self, b: Array) -> Array:
        if not len(self._sigma):
            return self._arithmetic.zeros(len(self._V))
        return np.asarray(dot(self._V, dot(self._Ut, b) / self._sigma))
