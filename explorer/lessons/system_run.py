"""A run on a system Ax = b: its size limits, its right-hand side, and its true solution."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.model.kinds import LARGEST_ORDER, Integer, maybe
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Notice, Value
from explorer.model.systems import follow_side
from explorer.numerics.arithmetic import DOUBLE, Arithmetic, to_float, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.reference import (
    LARGEST_EXACT_ORDER,
    Reference,
    exact_solution,
    is_nearly_singular,
    is_quick_exactly,
    refined_solution,
)
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

LARGEST_IN_NUMBERS = 12
"""Larger matrices are drawn as heat maps."""


@dataclass(frozen=True)
class SystemRun:
    """The base of a run that solves Ax = b and keeps what it has worked out."""

    A: Grid
    b: Grid | None
    arithmetic: Arithmetic
    wanted_digits: int | None = field(default=None, kw_only=True)

    @property
    def n(self) -> int:
        return len(self.A)

    @property
    def digits(self) -> int:
        return shown_digits(self.arithmetic, self.wanted_digits)

    def show(self, value: Scalar) -> str:
        return show(value, self.digits)


def largest_order(arithmetic: Arithmetic) -> int:
    """For work of order n³."""
    return LARGEST_ORDER if arithmetic.is_hardware else 30 if arithmetic.is_exact else 70


def size_trouble(A: Grid, arithmetic: Arithmetic) -> str:
    """Why A is too much for this arithmetic, or nothing."""
    if max(A.shape) > (n := largest_order(arithmetic)):
        return f"In {arithmetic.title} a matrix may be at most {n}×{n}; choose double for this one."
    if arithmetic.is_exact and not _is_quick_exactly(A):
        return "These entries would make the exact fractions too long; choose double or a number of digits."
    return ""


def check_side(m: int, b: Grid | None) -> None:
    if b is not None and len(b) != m:
        wanted = f"A has {counted(m, 'row')}, so give b {counted(m, 'entry', 'entries')}"
        raise InputError(f"{wanted}, not {len(b)}, or leave it empty.", parameter="b")


def check_system(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> None:
    """For `Lesson.check`."""
    check_side(len(A), b)
    if trouble := size_trouble(A, arithmetic):
        raise InputError(trouble, parameter="arithmetic")


def follow_matrix(
    changes: Changes, A: Grid, b: Grid | None, arithmetic: Arithmetic, opening: Grid | None = None
) -> dict[str, Any]:
    """For `Lesson.follow`: b follows the size of a new A, as in `follow_side`, and a big A moves to double."""
    if (new := changes.get("A")) is None:
        return {}
    following = follow_side(changes, A, b, opening)
    is_big = new.shape != A.shape and len(new) > LARGEST_IN_NUMBERS
    if (arithmetic.is_exact and is_big) or size_trouble(new, arithmetic):
        following["arithmetic"] = DOUBLE
    return following


def exact_side(A: Grid, b: Grid | None) -> Array:
    """Without a b, the row sums of A, so that all ones is a solution."""
    return _row_sums(A) if b is None else b.exact


@lru_cache(maxsize=2)
def _row_sums(A: Grid) -> Array:
    """Read-only. Adding a fraction is slow even if it is 0, as most are in a large example."""
    sums = np.array([sum(filter(None, row), Fraction(0)) for row in A.exact], dtype=object)
    sums.flags.writeable = False
    return sums


def right_side(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> Array:
    """b in this arithmetic. Without one, the row sums of A, so that x is all ones."""
    if b is not None:
        return b.rounded(arithmetic)
    if len(A) > LARGEST_EXACT_ORDER and abs(A.array).max() < 1e300:
        return arithmetic.array(np.array([math.fsum(row) for row in A.array.tolist()]))
    return arithmetic.array(_row_sums(A))


@lru_cache(maxsize=4)
def true_solution(A: Grid, b: Grid | None) -> Reference:
    """Of the square system as it was typed."""
    ones = np.full(len(A), Fraction(1))
    if _is_quick_exactly(A):
        return exact_solution(A.exact, exact_side(A, b))
    if is_nearly_singular(A.array):
        return Reference(None)
    return Reference(ones) if b is None else refined_solution(A.exact, b.exact)


def uncut(values: Iterable[Value], *data: Grid | None) -> list[Value]:
    """Irrational data are cut to fractions, so results from them are reported as doubles and not as exact."""
    if all(grid is None or grid.is_rational for grid in data):
        return list(values)
    return [replace(value, value=_as_doubles(value.value)) for value in values]


def _as_doubles(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_as_doubles, value))
    if isinstance(value, np.ndarray) and value.dtype == object:
        return to_floats(value)
    return to_float(value) if isinstance(value, Fraction) else value


def shown_digits(arithmetic: Arithmetic, wanted: int | None = None) -> int:
    """For the entries of a matrix: all the digits of a short arithmetic, and a few of any other."""
    if wanted:
        return min(wanted, arithmetic.digits)
    return arithmetic.digits if arithmetic.digits <= (10 if arithmetic.is_decimal else 6) else 4


def digits_parameter() -> Parameter[int | None]:
    return maybe(Integer(4, "Digits shown", low=1, high=16, slider=False, when=lambda it: not it.arithmetic.is_exact))


def overflow_advice(arithmetic: Arithmetic) -> str:
    return f"The numbers overflow in {arithmetic.title}. Scale the system, or choose a wider arithmetic."


def rounded_pivot_notice(arithmetic: Arithmetic, is_proven: bool) -> str:
    if not is_proven:
        return f"$A$ appears not to be singular, although a pivot is zero in {arithmetic.title}."
    return f"$A$ is not singular: rounding in {arithmetic.title} made a pivot zero."


def warnings(*texts: str) -> list[Notice]:
    return [Notice("warning", text) for text in texts if text]


def error_value(error: Claim, is_shown: bool) -> Value:
    return Value.of("error", "Relative error of $x$" if is_shown else None, error, Role.ERROR, digits=2)


def double_if_possible(value: Fraction | None) -> float | Fraction | None:
    """A double, unless that would overflow or underflow."""
    return float(value) if value is not None and (not value or 1e-300 < value < 1e308) else value


@lru_cache(maxsize=4)
def _is_quick_exactly(A: Grid) -> bool:
    return len(A) <= LARGEST_EXACT_ORDER and is_quick_exactly(A.exact)
