"""The interpolating polynomial in the monomial, Lagrange and Newton bases (§2.2), with figures that can be trusted.

Solving the system in doubles is what the lesson warns against, so nothing here does.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from functools import partial
from typing import TypeVar

import numpy as np

from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.interpolation.divided_differences import confluent_differences, divided_differences
from explorer.numerics.interpolation.horner import horner, newton_to_monomial

_MOST_EXACT_NODES = 12
_GUARD_DIGITS = 30
_DIGITS_TO_UNDERFLOW = 400  # Enough, as a rule, for the noise in a coefficient that is truly zero to vanish.
_MOST_DIGITS = 1500
_TABLE_DIGITS = 40

_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Expansion:
    coefficients: Array
    value: Scalar
    differences: Array
    """Newton's coefficients, whatever the basis."""

    @property
    def is_exact(self) -> bool:
        return isinstance(self.value, Fraction)

    @property
    def degree(self) -> int:
        return int(np.flatnonzero(self.differences != 0).max(initial=0))


def expand(basis: str, x: Array, f: Array, at: Scalar) -> Expansion:
    """The coefficients of p, and p(at), in the arithmetic of the numbers that are given."""
    a = divided_differences(x, f).coefficients
    coefficients = newton_to_monomial(a, x) if basis == "monomial" else a if basis == "newton" else f
    if basis == "lagrange" and isinstance(at, Fraction) and all(isinstance(v, Fraction) for v in (*x, *f)):
        # A change of unit leaves each L_j as it is, and whole numbers multiply far quicker than fractions.
        unit = math.lcm(at.denominator, *(node.denominator for node in x))
        *nodes, place = (v.numerator * (unit // v.denominator) for v in (*x, at))
        return Expansion(coefficients, lagrange(np.array(nodes, object), f, place), a)
    return Expansion(coefficients, horner(a, at, x).value, a)


def lagrange(x: Array, f: Array, at: Scalar) -> Scalar:
    """p(x̄) = Σ f_j L_j(x̄), where L_j is 1 at x_j and 0 at the other nodes."""
    p = 0
    for j in range(len(x)):
        others = x[x != x[j]]
        p += f[j] * math.prod(at - others) / math.prod(x[j] - others)
    return p


def true_expansion(basis: str, x: Array, f: Array, at: Fraction) -> Expansion:
    """Fractions from fractions. Where they would grow too long, the precision rises until more of it changes nothing,
    and the coefficients and the value are the nearest doubles; nan stands for one that never settled.
    """
    if len(x) <= _MOST_EXACT_NODES:
        return expand(basis, x, f, at)
    return _until_settled(partial(expand, basis), x, f, at)


def true_hermite_expansion(x: Array, f: Array, slopes: Array, at: Fraction, *, exactly: bool) -> Expansion:
    return true_confluent_expansion(np.repeat(x, 2), np.column_stack([f, slopes]).ravel(), at, exactly=exactly)


def true_confluent_expansion(z: Array, data: Array, at: Fraction, *, exactly: bool) -> Expansion:
    """Newton's form on repeated nodes, in fractions or, which is quicker for long ones, as the nearest doubles."""

    def newton(z: Array, data: Array, at: Scalar) -> Expansion:
        a = confluent_differences(z, data).coefficients
        return Expansion(a, horner(a, at, z).value, a)

    return newton(z, data, at) if exactly else _until_settled(newton, z, data, at)


def _until_settled(compute: Callable[..., Expansion], x: Array, *more: Array | Fraction) -> Expansion:
    digits = _GUARD_DIGITS + len(x)
    while True:
        coarse, fine = (_in_decimals(compute, (x, *more), digits + extra) for extra in (0, _GUARD_DIGITS))
        coefficients = np.array(list(map(_settled, coarse.coefficients, fine.coefficients)))
        value = _settled(coarse.value, fine.value)
        if digits > _MOST_DIGITS or not (np.isnan(coefficients).any() or math.isnan(value)):
            is_real = list(map(_same_size, coarse.differences, fine.differences))
            return Expansion(coefficients, value, np.where(is_real, fine.differences, 0))
        digits = max(2 * digits, _DIGITS_TO_UNDERFLOW + len(x))


def true_columns(compute: Callable[..., Sequence[Array]], x: Array, *more: Array | Fraction) -> list[Array]:
    """A table whose fractions would grow too long, as fractions that are right far beyond a double.

    The precision rises until more of it changes nothing. What still shrinks with it at the end is a true zero.
    """
    digits = _GUARD_DIGITS + _TABLE_DIGITS + len(x) // 2
    agree = np.frompyfunc(lambda a, b: abs(a - b) <= abs(b).scaleb(-_TABLE_DIGITS), 2, 1)
    shorten = np.frompyfunc(lambda a, is_real: Fraction(Context(_TABLE_DIGITS).plus(a) if is_real else 0), 2, 1)
    while True:
        coarse, fine = (_in_decimals(compute, (x, *more), digits + extra) for extra in (0, _GUARD_DIGITS))
        settled = list(map(agree, coarse, fine))
        if digits >= _DIGITS_TO_UNDERFLOW + len(x) or all(column.all() for column in settled):
            return list(map(shorten, fine, settled))
        digits = _DIGITS_TO_UNDERFLOW + len(x)


def _in_decimals(compute: Callable[..., _Result], given: tuple[Array | Fraction, ...], digits: int) -> _Result:
    decimal = np.frompyfunc(lambda ratio: Decimal(ratio.numerator) / ratio.denominator, 1, 1)
    with localcontext(Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        return compute(*map(decimal, given))


def _same_size(coarse: Decimal, fine: Decimal) -> bool:
    """False for rounding noise, which shrinks as the precision rises."""
    return bool(coarse and fine) and abs(coarse.adjusted() - fine.adjusted()) <= 1


def _settled(coarse: Decimal, fine: Decimal) -> float:
    """The double that both give, or nan."""
    a, b = float(coarse), float(fine)
    agree = math.isclose(a, b, rel_tol=1e-15) and (math.isfinite(b) or _same_size(coarse, fine))
    return b + 0.0 if agree else math.nan


def basis_matrix(basis: str, x: Array) -> Array:
    """ψ_j(x_i) in row i and column j: the matrix of (2.1)."""
    n = len(x)
    if basis == "lagrange":
        return np.eye(n, dtype=x.dtype)
    matrix = np.ones((n, n), x.dtype)
    matrix[:, 1:] = np.cumprod(x[:, None] - (x[:-1] if basis == "newton" else x[:-1] * 0), axis=1)
    return np.tril(matrix) if basis == "newton" else matrix


def log_condition(basis: str, x: Floats) -> float:
    """log₁₀ of κ₂ = ‖A‖‖A⁻¹‖, from closed forms for the entries of both, and so right far beyond 1/ε."""
    n = len(x)
    if basis == "lagrange" or n == 1:
        return 0.0
    with np.errstate(divide="ignore", under="ignore"):
        unit = 2 if np.abs(x).max() > 1e300 else 1  # So that no gap overflows.
        gaps = x[:, None] / unit - x / unit
        np.fill_diagonal(gaps, 1 / unit)
        log_gaps = np.log10(np.abs(gaps).clip(math.ulp(0))) + math.log10(unit)
        lower = np.tri(n, dtype=bool)
        logs, signs = np.zeros((n, n)), np.ones((n, n))
        if basis == "newton":
            # Row k of the inverse holds the weights of f[x_1, …, x_k] = Σ_j f_j / Π_m (x_j − x_m).
            products, product_signs = np.cumsum(log_gaps, axis=1), np.cumprod(np.sign(gaps), axis=1)
            logs[:, 1:], signs[:, 1:] = products[:, :-1], product_signs[:, :-1]
            inverse = _log_norm(np.where(lower, -products.T, -np.inf), product_signs.T)
            return _log_norm(np.where(lower, logs, -np.inf), signs) + inverse
        powers = np.arange(1, n)
        logs[:, 1:], signs[:, 1:] = np.log10(np.abs(x))[:, None] * powers, np.sign(x)[:, None] ** powers
        # Column j of the inverse holds the coefficients of L_j. By Parseval, the values of L_j at n evenly spaced
        # points of the unit circle serve as well, and those are products, in which nothing cancels.
        offsets = np.exp(1j * np.pi * (2 * np.arange(n) + 0.5) / n)[:, None] - x
        log_offsets = np.log10(np.abs(offsets))
        values = log_offsets.sum(axis=1, keepdims=True) - log_offsets - log_gaps.sum(axis=1)
        return _log_norm(logs, signs) + _log_norm(values, np.exp(-1j * np.angle(offsets))) - math.log10(n) / 2


def _log_norm(logs: Floats, signs: Array) -> float:
    """log₁₀ of the 2-norm of the matrix with the entries sign · 10^log."""
    top = float(logs.max())
    return top + math.log10(np.linalg.norm(signs * 10 ** (logs - top), 2))
