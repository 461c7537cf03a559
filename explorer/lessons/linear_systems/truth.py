"""The true rank and solution of a square system as it was typed, and how sure they are."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import ParamSpec, TypeVar

import numpy as np

from explorer.lessons.lost_digits import relative_error
from explorer.lessons.matrix_facts import exact_rank, formulas, typed_entries
from explorer.lessons.system_run import true_solution
from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.reference import is_nearly_singular
from explorer.numerics.proof import in_doubles
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof, remembered
from explorer.tabular.grid import Grid

P = ParamSpec("P")
T = TypeVar("T")

EXACTLY = "By exact arithmetic on the typed entries."
UNPROVEN = "The solution that it is measured against is accurate, but not proven."
_LARGEST_ENCLOSED = 100


def until_proven(compute: Callable[P, T]) -> Callable[P, T]:
    """Keeps what rests on proofs for only a few runs, since those can be large."""
    return remembered(compute, 4)


@dataclass(frozen=True, eq=False)
class Truth:
    n: int
    rank: Claim
    x: Array | None = None
    """Fractions. None if A is singular, or too close to it for x to be found."""
    radius: Fraction | None = None
    """No entry of x is further off than this, where that is proven."""

    @property
    def is_singular(self) -> bool:
        return bool(self.rank.value < self.n)

    @property
    def verb(self) -> str:
        return "is" if self.rank.is_proven else "appears to be"

    @property
    def singularity(self) -> str:
        """The start of a sentence, for a singular A."""
        if self.rank.is_proven:
            return f"$A$ is singular, of rank {self.rank.value}"
        if self.rank.reason == in_doubles.UNCHECKED:
            return "$A$ appears to be singular, or is too close to it to tell"
        return f"$A$ appears to be singular, of rank {self.rank.value}"

    @property
    def heading(self) -> str:
        return "≈ Exact" if self.x is not None and self.radius is None else "Exact"

    def error(self, x: Array | None) -> Claim:
        """The relative error of a computed x, in the maximum norm."""
        if x is None or self.x is None:
            return Claim(None, reason="There is no computed or no single true solution.")
        error, size = relative_error(x, self.x), abs(self.x).max()
        if self.radius is None or (self.radius and self.radius * 10**20 > size):
            return Claim(error, reason=UNPROVEN)
        if not self.radius or not math.isfinite(error):
            return Claim.exactly(error, EXACTLY)
        slack = 2 * self.radius / size + exact(error) / 10**15
        return Claim.between(max(exact(error) - slack, 0), exact(error) + slack)


@until_proven
def truth_of(A: Grid, b: Grid | None) -> Truth:
    n, quick = len(A), true_solution(A, b)
    is_exact = quick.rank is not None and A.is_rational
    rank = Claim.exactly(quick.rank, EXACTLY) if is_exact else rank_of(A)
    if rank.value < n:
        return Truth(n, rank)
    if b is None:
        return Truth(n, rank, np.full(n, Fraction(1)), Fraction(0) if rank.is_proven else None)
    if is_exact and b.is_rational:
        return Truth(n, rank, quick.x, Fraction(0))
    if n <= _LARGEST_ENCLOSED and (enclosed := _enclosed_solution(A, b, formulas(A, b))):
        return Truth(n, rank, *enclosed)
    return Truth(n, rank, quick.x)


def rank_of(A: Grid) -> Claim:
    """Of a square matrix, with an estimate while the proof is missing."""
    quick = _rank_in_doubles(A)
    return quick if quick.is_proven else exact_rank(A) or quick


@lru_cache(maxsize=4)
def _rank_in_doubles(A: Grid) -> Claim:
    rank = in_doubles.rank(A.array)
    is_only_scaled = rank.value < len(A) and not is_nearly_singular(A.array)
    return Claim(len(A), reason=rank.reason) if is_only_scaled else rank


@proof
def _enclosed_solution(A: Grid, b: Grid, _formulas: tuple[str, ...]) -> tuple[Array, Fraction] | None:
    from explorer.numerics.proof import matrices

    return matrices.solution(typed_entries(A), typed_entries(b))
