"""The rank of one system, and where its lines and columns lie."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.system_run import exact_side
from explorer.numerics.linear_systems.norms import scaled
from explorer.numerics.linear_systems.solvability import Echelon, echelon
from explorer.tabular.grid import Grid


@dataclass(frozen=True, eq=False)
class Study:
    A: Grid
    b: Grid
    found: Echelon
    is_rational: bool
    rank_in_doubles: int


@lru_cache(maxsize=4)
def reduced(A: Grid, b: Grid | None) -> Study:
    right = exact_side(A, b)
    is_rational = A.is_rational and (b is None or b.is_rational)
    found, seen = echelon(A.exact, right, is_rational), int(np.linalg.matrix_rank(scaled(A.array)[0]))
    return Study(A, Grid([Fraction(entry) for entry in right]) if b is None else b, found, is_rational, seen)


def consistent_entry(A: Grid, b: Grid, i: int) -> Fraction | None:
    """The b_i with which line i holds all that the other lines share, if there is one."""
    if len(A) == 1:
        return None
    others = echelon(np.delete(A.exact, i, axis=0), np.delete(b.exact, i), A.is_rational and b.is_rational)
    if others.x is None or any(A.exact[i] @ z for z in others.null_space):
        return None
    return Fraction(A.exact[i] @ others.x)
