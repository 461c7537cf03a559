"""The norms of one vector and one matrix."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.matrix_facts import formulas, typed_entries
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.conditioning import size
from explorer.numerics.linear_systems.norms import MatrixNorm
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_LARGEST_PROVEN = 12


def filled_in(A: Grid | None, x: Grid | None) -> tuple[Grid, Grid]:
    """With the identity for a missing A, and all ones for a missing x."""
    A = Grid(np.eye(2 if x is None else len(x))) if A is None else A
    return A, Grid(np.ones(A.shape[1])) if x is None else x


@lru_cache(maxsize=16)
def norm_of(A: Grid, p: float) -> MatrixNorm:
    return norms.matrix_norm(A.array, p)


def widest(A: Grid) -> float:
    """No p-norm of A is larger, so the picture keeps still as p slides."""
    return max(norm_of(A, 1).value, norm_of(A, math.inf).value)


def length_of(x: Grid, p: float) -> float:
    return float(norms.vector_norm(x.array, p))


def stretch_of(A: Grid, x: Grid, p: float) -> float | None:
    if not x.array.any():
        return None
    if is_stretched_exactly(A, x):
        return to_float(norms.length(A.exact @ x.exact, p) / norms.length(x.exact, p))
    return float(norms.vector_norm(A.array @ norms.unit(x.array, p), p))


def is_stretched_exactly(A: Grid, x: Grid) -> bool:
    """Otherwise Ax is found in doubles, where it may cancel to mere rounding."""
    return max(A.shape) <= LARGEST_IN_NUMBERS and A.is_rational and x.is_rational


@dataclass(frozen=True, eq=False)
class Sums:
    """Of the sizes of the entries, in each column and in each row."""

    down: Array
    across: Array
    is_symmetric: bool
    is_identity: bool


def sums_of(A: Grid) -> Sums:
    entries = A.exact if max(A.shape) <= LARGEST_IN_NUMBERS else A.array
    sizes, is_identity = abs(entries), len(A) == A.shape[1] and np.array_equal(entries, np.eye(len(A)))
    return Sums(sizes.sum(axis=0), sizes.sum(axis=1), np.array_equal(entries, entries.T), is_identity)


def eigenvalues(A: Grid) -> Array:
    doubles, factor = norms.scaled(A.array)
    return np.linalg.eigvals(doubles) * float(factor)


def spectral_radius(A: Grid) -> Claim:
    if len(A) != A.shape[1]:
        return Claim(None, reason="Only a square matrix has eigenvalues.")
    proven = _proven_radius(A, formulas(A)) if len(A) <= _LARGEST_PROVEN else None
    return proven or Claim(_radius_in_doubles(A), reason="It comes from eigenvalues in double precision.")


@lru_cache(maxsize=4)
def _radius_in_doubles(A: Grid) -> float:
    return float(abs(eigenvalues(A)).max())


@proof
def _proven_radius(A: Grid, _formulas: tuple[str, ...]) -> Claim | None:
    from explorer.numerics.proof import spectrum

    return spectrum.spectral_radius(typed_entries(A))


def related_norms(A: Grid, exponents: list[float]) -> list[list[tuple[Fraction, bool]]]:
    """Rows for ‖A‖, ‖Aᵀ‖ and, if A is square, ‖A²‖ and ‖A‖². Each ends with Frobenius, and flags its estimates."""
    entries, factor = (A.exact, Fraction(1)) if max(A.shape) <= LARGEST_IN_NUMBERS else norms.scaled(A.array)

    def row(matrix: Array, scale: Fraction) -> list[tuple[Fraction, bool]]:
        found = [(s.value * scale, s.is_estimate) for s in (size(matrix, q) for q in exponents)]
        return [*found, (norms.length(matrix.ravel(), 2) * scale, False)]

    rows = [row(entries, factor), row(entries.T, factor)]
    if len(A) == A.shape[1]:
        rows += [row(entries @ entries, factor**2), [(value**2, is_estimate) for value, is_estimate in rows[0]]]
    return rows
