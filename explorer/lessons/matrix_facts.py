"""What is true of a matrix as it was typed, whatever an arithmetic makes of it. In haste each answer is None."""

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid


def exact_rank(A: Grid) -> Claim | None:
    """With irrational entries, a rank that is not full is an estimate: it holds to 100 digits."""
    return _rank(A, formulas(A))


def definiteness(A: Grid) -> Claim | None:
    """`positive definite`, `positive semidefinite` (and singular), the same with `negative`, or `indefinite`."""
    return _definiteness(A, formulas(A))


def joined_rank(A: Grid, b: Grid) -> Claim | None:
    """Of [A b]."""
    return _joined_rank(A, b, formulas(A, b))


def pivot_columns(A: Grid, b: Grid | None) -> list[int] | None:
    """Those of [A b] that are no combination of the earlier ones, to 100 digits. None beyond the budget too."""
    return _pivot_columns(A, b, formulas(A, b))


def formulas(*grids: Grid | None) -> tuple[str, ...]:
    """For the key of a proof, since grids are equal once their irrational entries agree to 50 digits."""
    return tuple(grid.text() for grid in grids if grid is not None and not grid.is_rational)


def typed_entries(A: Grid) -> Array:
    """Fractions, and a `Number` with its formula for each irrational entry."""
    if A.is_rational:
        return A.exact
    entries = A.exact.copy()
    for index in np.ndindex(A.shape):
        if not (number := A.entry(*index)).is_rational:
            entries[index] = number
    return entries


@proof
def _rank(A: Grid, _formulas: tuple[str, ...]) -> Claim:
    from explorer.numerics.proof import matrices

    return matrices.rank(typed_entries(A).reshape(len(A), -1))


@proof
def _definiteness(A: Grid, _formulas: tuple[str, ...]) -> Claim:
    from explorer.numerics.proof import matrices

    if Grid(A) != A.transposed():
        return Claim.exactly(None, "$A$ is not symmetric.")
    return matrices.definiteness(typed_entries(A), A.array)


@proof
def _joined_rank(A: Grid, b: Grid, _formulas: tuple[str, ...]) -> Claim:
    from explorer.numerics.proof import matrices

    return matrices.rank(_joined(A, b))


@proof
def _pivot_columns(A: Grid, b: Grid | None, _formulas: tuple[str, ...]) -> list[int] | None:
    from explorer.numerics.proof import matrices

    return matrices.pivot_columns(_joined(A, b))[0]


def _joined(*grids: Grid | None) -> Array:
    return np.column_stack([typed_entries(grid) for grid in grids if grid is not None])
