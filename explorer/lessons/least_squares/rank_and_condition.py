"""The rank and κ₂ that doubles can see, beside those of the matrix as it was typed."""

import math
from collections.abc import Callable

from explorer.lessons.least_squares.problem import exact_condition
from explorer.lessons.matrix_facts import exact_rank
from explorer.model.numerals import show
from explorer.model.scene import Value
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import rank_tolerance
from explorer.numerics.least_squares.reference import NormalEquations
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

FIFTY_DIGITS = "It comes from the irrational numbers rounded to 50 digits."
_COUNTED = "It counts what exceeds the tolerance after rounding, which can differ from the exact rank."
_NEAR_ROUNDING = "The smallest singular value is near the size of the rounding errors."
_MOST_ENTRIES = 2500


def typed_rank(A: Grid, equations: NormalEquations | None) -> Claim | None:
    """Where the exact equations are at hand, a drag need not wait for it."""
    if equations and A.is_rational:
        return Claim.exactly(len(equations.independent))
    return exact_rank(A) or (Claim(len(equations.independent), reason=FIFTY_DIGITS) if equations else None)


def is_confirmed(rank: int, exact: Claim | None) -> bool:
    return exact is not None and exact.is_proven and exact.value == rank


def rank_values(rank: int | None, exact: Claim | None, labels: tuple[str | None, str | None]) -> list[Value]:
    counted = Claim.exactly(rank) if rank is not None and is_confirmed(rank, exact) else Claim(rank, reason=_COUNTED)
    if counted.is_proven and labels[0]:
        labels = ("Rank", None)
    return [Value.of("rank", labels[0], counted), Value.of("exact_rank", labels[1], exact or counted)]


def exact_rank_words(exact: Claim) -> str:
    return f"The exact rank {'is' if exact.is_proven else 'appears to be'} {exact.value}"


def condition_value(
    name: str, label: str | None, rows: int, sigma: Floats, digits: int, exactly: Callable[[], Claim | None]
) -> Value:
    """From doubles while they spare these digits, or else `exactly`, or else with no more than they show."""
    floor = rank_tolerance((rows, len(sigma)), 1)
    share = float(sigma[-1] / sigma[0]) if sigma[0] else 0.0
    if share > 10**digits * floor:
        return Value(name, label, 1 / share, digits=digits)
    if claim := exactly():
        return Value.of(name, label, claim, digits=digits)
    if share > 4 * floor:
        spared = max(int(math.log10(share / floor)), 1)
        return Value.of(name, label, Claim(1 / share, reason=_NEAR_ROUNDING), digits=spared)
    return Value(name, label, None, text=f"over {show(10.0 ** math.floor(-math.log10(share + floor)), 1)}")


def typed_condition(A: Grid) -> Claim | None:
    if (rank := exact_rank(A)) is None:
        return None
    if rank.value < min(A.shape):
        return Claim(math.inf, rank.is_proven, rank.reason)
    condition = _slow_condition(A) if A.array.size <= _MOST_ENTRIES else None
    return None if condition in (None, math.inf) else Claim(condition, reason="It comes from the exact $A^TA$.")


_slow_condition = proof(exact_condition)
