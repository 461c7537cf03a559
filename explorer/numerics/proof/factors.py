"""How good a computed A = QR is, in the 2-norm. Entries are fractions, or `Number`s where they are irrational."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from flint import arb, arb_mat

from explorer.numerics.arithmetic import EXACT
from explorer.numerics.arrays import Array
from explorer.numerics.number import Number
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Ball, Exhausted
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.matrices import enclosed, rank

_BITS, _SQUARINGS = 768, 52
_MOST_WORK = 16_000
"""In products of entries. Beyond it each answer is None."""


def errors(A: Array, Q: Array, R: Array) -> tuple[Claim | None, Claim | None]:
    """‖QᵀQ − I‖₂ and ‖A − QR‖₂/‖A‖₂, for finite factors of any arithmetic."""
    if A.size * A.shape[1] > _MOST_WORK:
        return None, None
    Q, R = EXACT.array(Q), EXACT.array(R)
    defect, product = Q.T @ Q - np.eye(Q.shape[1], dtype=int), Q @ R
    is_rational = not any(isinstance(entry, Number) for entry in A.flat)

    def residual() -> Ball:
        gap = _norm(_balls(A - product) if is_rational else _balls(A) - _balls(product))
        return gap if balls.is_zero(gap) else gap / _norm(_balls(A))

    return _claim(lambda: _norm(_balls(defect))), _claim(residual)


def condition(A: Array) -> Claim | None:
    """κ₂, which is infinite for dependent columns."""
    if (known := rank(A)).value < A.shape[1]:
        return Claim(math.inf, known.is_proven, known.reason)
    if A.size * A.shape[1] > _MOST_WORK:
        return None
    return _claim(lambda: (_norm(gram := _balls(A).transpose() * _balls(A)) * _norm(gram.inv())).sqrt())


def _balls(M: Array) -> arb_mat:
    return arb_mat(enclosed(M).tolist())


def _norm(M: arb_mat) -> Ball:
    """The trace of (MᵀM)ᵖ lies between σ₁²ᵖ and n·σ₁²ᵖ, which for a huge p leaves little room."""
    if all(map(balls.is_zero, M.entries())):
        return arb(0)
    power = M.transpose() * M
    for _ in range(_SQUARINGS):
        checkpoint()
        power = power * power
    high, low = ((power.trace() / n).log() / 2 ** (_SQUARINGS + 1) for n in (1, power.nrows()))
    return low.exp().union(high.exp())


def _claim(enclose: Callable[[], Ball]) -> Claim | None:
    with balls.precision(_BITS), suppress(Exhausted, ZeroDivisionError):
        low, high = balls.ends(enclose())
        if (high - low) * 10**12 <= low:
            return Claim.between(low, high)
    return None
