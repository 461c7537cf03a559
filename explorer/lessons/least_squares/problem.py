"""The problem min ‖Ax − b‖ as it is typed: the course's matrix, the limits, the solvers and the true solution."""

from functools import lru_cache

import numpy as np

from explorer.lessons import statements
from explorer.lessons.system_run import check_side, exact_side
from explorer.model.kinds import LARGEST_ORDER
from explorer.model.markup import plain
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.reference import NormalEquations, TooLong, normal_equations
from explorer.tabular.grid import Grid

SOLVER_TITLES = {"normal": "Normal equations", "qr": "QR", "svd": "SVD"}
VANDERMONDE = [[f"1e-{i * j}" if i * j else "1" for j in range(6)] for i in range(11)]
"""The matrix of the course's MATLAB experiments: the powers 0 to 5 of t = 1, 0.1, …, 10⁻¹⁰."""
_LONGEST_DATA = 90
_VANDERMONDE = Grid(VANDERMONDE)


def check_problem(shape: tuple[int, ...], b: Grid | None) -> None:
    m, n = shape
    if n > LARGEST_ORDER:
        raise InputError(f"Give A at most {LARGEST_ORDER} columns; this one has {n:,}.", parameter="A")
    check_side(m, b)


@lru_cache(maxsize=4)
def exact_equations(A: Grid, b: Grid | None) -> NormalEquations | None:
    """Of the problem as it was typed, with the shortest solution worked out. None where that takes too long."""
    try:
        equations = normal_equations(A.exact, exact_side(A, b))
        equations = equations if A.is_rational else equations.approximate()
        return equations if equations.shortest.size else None
    except TooLong:
        return None


def exact_condition(A: Grid) -> float | None:
    """κ₂ of A as it was typed, however large. None where that takes too long."""
    tall = A.exact if len(A) >= A.shape[1] else A.exact.T
    try:
        equations = normal_equations(tall, tall[:, 0])
        return (equations if A.is_rational else equations.approximate()).condition()
    except TooLong:
        return None


def stated(A: Grid, b: Grid | None) -> str:
    side = "$b$ = row sums" if b is None else statements.matrix(b, "b")
    if b is not None and len(plain(stated_matrix(A) + side)) > _LONGEST_DATA:
        side = f"$b$: vector of {len(b)} entries"
    return f"{stated_matrix(A)}, {side}"


def stated_matrix(A: Grid) -> str:
    is_course = A.shape == _VANDERMONDE.shape and np.array_equal(A.array, _VANDERMONDE.array)
    return "$A$: the powers 0 to 5 of 1, 0.1, …, 10⁻¹⁰" if is_course else statements.matrix(A)


def without_noise(entries: Floats, level: float) -> Floats:
    """With 0 for the entries that are no larger than the rounding at this level."""
    return np.where(abs(entries) <= level, 0.0, entries)
