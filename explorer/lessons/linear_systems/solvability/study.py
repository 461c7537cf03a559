"""The rank of one system, and where its lines and columns lie."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.linear_systems.truth import EXACTLY, until_proven
from explorer.lessons.matrix_facts import exact_rank, joined_rank, pivot_columns
from explorer.lessons.system_run import exact_side
from explorer.numerics.linear_systems.norms import scaled
from explorer.numerics.linear_systems.solvability import Echelon, echelon
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

_CUT = "It comes from the entries cut to 50 digits, which can hide a dependence."


@dataclass(frozen=True, eq=False)
class Study:
    A: Grid
    b: Grid
    found: Echelon
    is_rational: bool
    rank_in_doubles: int
    rank: Claim
    joined_rank: Claim
    """Of [A b]."""

    @property
    def weaker(self) -> Claim:
        """The less sure of the two ranks, on which the number of solutions rests."""
        return self.joined_rank if self.rank.is_proven else self.rank


@until_proven
def reduced(A: Grid, b: Grid | None) -> Study:
    study = _quickly(A, b)
    if study.rank.is_proven or (rank := exact_rank(A)) is None:
        return study
    joined = rank if b is None or rank.value == len(A) else joined_rank(A, b) or study.joined_rank
    found = study.found
    if (rank.value, joined.value) != (found.rank, len(found.pivots)):
        # The quick reduction was misled, so its stages are dropped.
        found = Echelon(found.n, pivot_columns(A, b) or ())
        if (rank.value, joined.value) != (found.rank, len(found.pivots)):
            return study
    return replace(study, found=found, rank=rank, joined_rank=joined)


@lru_cache(maxsize=4)
def _quickly(A: Grid, b: Grid | None) -> Study:
    right = exact_side(A, b)
    is_rational = A.is_rational and (b is None or b.is_rational)
    found, seen = echelon(A.exact, right, is_rational), int(np.linalg.matrix_rank(scaled(A.array)[0]))
    is_exact = is_rational and bool(found.stages)
    reason = EXACTLY if is_exact else "It comes from elimination modulo primes." if is_rational else _CUT
    ranks = (Claim(rank, is_exact, reason) for rank in (found.rank, len(found.pivots)))
    return Study(A, Grid([Fraction(entry) for entry in right]) if b is None else b, found, is_rational, seen, *ranks)


def consistent_entry(A: Grid, b: Grid, i: int) -> Fraction | None:
    """The b_i with which line i holds all that the other lines share, if there is one."""
    if len(A) == 1:
        return None
    others = echelon(np.delete(A.exact, i, axis=0), np.delete(b.exact, i), A.is_rational and b.is_rational)
    if others.x is None or any(A.exact[i] @ z for z in others.null_space):
        return None
    return Fraction(A.exact[i] @ others.x)
