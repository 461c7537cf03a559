"""The rank, the definiteness and the solutions of a typed matrix, by whole numbers or by balls.

Entries are fractions, or `Number`s where they are irrational. A call of flint holds up every thread, so each is short.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

import numpy as np
from flint import arb, arb_mat, fmpq, fmpz, fmpz_mat, nmod_mat

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.number import Number
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import balls, in_doubles
from explorer.numerics.proof.balls import Ball, Budget, Exhausted
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.primitives import primitives

TO_MANY_DIGITS = "It holds to 100 digits, but no number of digits proves that an irrational expression is exactly 0."
MODULAR = "The rank is at least this. The proof that it is no more is beyond the budget."
_EXACT = "By exact arithmetic on the typed entries."
_ENCLOSED = "By ball arithmetic on the typed entries."

_PRIME_BITS = 61
_ONE_CALL, _ALL_PRIMES, _BALL_WORK = 2e9, 2e10, 4e9
"""Limits on the work of a call of flint, of the ranks modulo primes, and of one elimination on balls."""
_ONE_SOLVE = 3e8
_LONGEST_ROWS = 10**8
"""Bits in all the whole numbers together."""


def rank(A: Array) -> Claim:
    if any(isinstance(entry, Number) for entry in A.flat):
        return pivot_columns(A)[1]
    primes = _primes()
    try:
        rows = _whole(A)
    except Exhausted:
        found = max(_rank_of_fractions(A, next(primes)) for _ in range(2))
        return Claim.exactly(found, _EXACT) if found == min(A.shape) else Claim(found, reason=MODULAR)
    if not rows:
        return Claim.exactly(0, _EXACT)
    whole, most = fmpz_mat(rows), min(len(rows), len(rows[0]))
    # Modulo a prime the rank can only fall.
    if (found := nmod_mat(whole, next(primes)).rank()) == most:
        return Claim.exactly(found, _EXACT)
    lengths = sorted((max(map(int.bit_length, row)) for row in rows), reverse=True)
    size = len(rows) * len(rows[0])
    if size * most * lengths[0] ** 1.5 <= _ONE_CALL:
        return Claim.exactly(whole.rank(), _EXACT)
    # A minor that is divisible by primes whose product exceeds Hadamard's bound is 0.
    cost, used = size * (most + lengths[0] // 8), 1
    while found < most and used < (needed := _hadamard_bits(lengths[: found + 1]) // _PRIME_BITS + 1):
        if used > 1 and needed * cost > _ALL_PRIMES:
            return Claim(found, reason=MODULAR)
        checkpoint(used / needed)
        found, used = max(found, nmod_mat(whole, next(primes)).rank()), used + 1
    return Claim.exactly(found, _EXACT)


def definiteness(A: Array, doubles: Floats) -> Claim:
    """Of the quadratic form xᵀAx."""
    if (claim := in_doubles.definiteness(doubles)).is_proven:
        return claim
    known = rank(A)
    is_rational = not any(isinstance(entry, Number) for entry in A.flat)
    for bits in _precisions(A, 70_000 if is_rational else 5000):
        with balls.precision(bits), suppress(Exhausted):
            a = enclosed(A)
            signs, rest = _pivot_signs((a + a.T) / 2)
            if len(set(signs)) > 1:
                return Claim.exactly("indefinite", _ENCLOSED)
            kind = f"{'negative' if -1 in signs else 'positive'} {'semi' * bool(rest.size)}definite"
            if not rest.size or (known.is_proven and known.value == len(signs)):
                return Claim.exactly(kind, _ENCLOSED)
            if known.value == len(signs):
                return Claim(kind, reason=known.reason)
    return claim


def pivot_columns(A: Array) -> tuple[list[int] | None, Claim]:
    """By balls: the columns that are no combination of those before them, unless that is beyond reach, and the rank."""
    found: tuple[list[int] | None, Claim] = None, in_doubles.rank(doubles := to_floats(A))
    for bits in _precisions(A, 5000):
        with balls.precision(bits), suppress(Exhausted):
            a, left, pivots = enclosed(A), list(range(A.shape[1])), []
            while a.size and (place := _pivot(a)):
                a = _eliminated(a, *place)
                pivots.append(left.pop(place[1]))
            if all(map(balls.is_zero, a.flat)):
                return sorted(pivots), Claim.exactly(len(pivots), _ENCLOSED)
            if all(abs(entry) < arb(10) ** -100 * (abs(doubles).max() or 1) for entry in a.flat):
                found = sorted(pivots), Claim(len(pivots), reason=TO_MANY_DIGITS)
    return found


def solution(A: Array, b: Array) -> tuple[Array, Fraction] | None:
    """Fractions, and a distance within which they are right: 140 digits of the largest, or 30 for a large A."""
    n, found = len(A), None
    for bits in (256, 1024, 4096, 16384):
        if n**3 * bits * max(1, bits / 1000) > _ONE_SOLVE:
            break
        with balls.precision(bits), suppress(Exhausted, ZeroDivisionError):
            x = arb_mat(enclosed(A).tolist()).solve(arb_mat(enclosed(b)[:, None].tolist()))
            low, high = np.array([balls.ends(entry) for entry in x.entries()]).T
            radius, size = (high - low).max(), abs(high).max()
            if radius * 10**30 <= size:
                found = (low + high) / 2, radius
            if radius * 10**140 <= size:
                break
    return found


def enclosed(A: Array) -> Array:
    """Balls at the present precision. Raises Exhausted where a formula is beyond the prover."""
    known: dict[str, Ball] = {}
    a = np.empty(A.size, dtype=object)
    for k, entry in enumerate(A.flat):
        if not k % 256:
            checkpoint()
        if isinstance(entry, Number) and entry.text not in known:
            known[entry.text] = _constant(entry.text)
        a[k] = known[entry.text] if isinstance(entry, Number) else arb(balls.ratio(entry))
    return a.reshape(A.shape)


def _constant(text: str) -> Ball:
    checkpoint()
    with suppress(Undecided, Undefined):
        if (value := Expander(primitives(Formula(text)), Budget()).at(fmpq(0))[0]).is_finite():
            return value
    raise Exhausted


def _precisions(A: Array, highest: int) -> Iterator[int]:
    """Rising from 100 digits more than elimination is likely to lose, for as long as the work is within the budget."""
    bits = 512 + 4 * min(A.shape)
    while bits <= highest and A.size * min(A.shape) * bits * max(1, bits / 2000) <= _BALL_WORK:
        yield bits
        bits *= 4


def _pivot(a: Array) -> tuple[int, int] | None:
    """The largest entry of the first column that has one which is surely not 0."""
    for j, column in enumerate(a.T):
        if (i := _largest(column)) is not None:
            return i, j
    return None


def _largest(entries: Array) -> int | None:
    sizes = {i: entry.abs_lower() for i, entry in enumerate(entries) if balls.sign(entry)}
    return max(sizes, key=sizes.__getitem__, default=None)


def _eliminated(a: Array, i: int, j: int) -> Array:
    """The Schur complement of this pivot."""
    checkpoint()
    multipliers, row = np.delete(a[:, j], i) / a[i, j], np.delete(a[i], j)
    rest: Array = np.delete(np.delete(a, i, 0), j, 1) - np.multiply.outer(multipliers, row)
    return rest


def _pivot_signs(a: Array) -> tuple[list[int], Array]:
    """By Sylvester's law, signs of eigenvalues; and what is left undecided. It stops once both signs have come."""
    signs: list[int] = []
    while len(set(signs)) < 2 and (i := _largest(a.diagonal())) is not None:
        signs.append(balls.sign(a[i, i]))
        a = _eliminated(a, i, i)
    if len(set(signs)) < 2 and any(a[i, i] * a[j, j] < a[i, j] * a[i, j] for i in range(len(a)) for j in range(i)):
        return [1, -1], a
    return signs, a


def _whole(A: Array) -> list[list[int]]:
    """Whole numbers of the same rank, with no common factor in a row or column, and none that is zero or repeated."""
    rows, room = [], _LONGEST_ROWS
    for row in A:
        checkpoint()
        unit = 1
        for denominator in {entry.denominator for entry in row}:
            if (unit := math.lcm(unit, denominator)).bit_length() * len(row) > room:
                raise Exhausted
            if unit.bit_length() > 10_000:
                checkpoint()
        rows.append([entry.numerator * (unit // entry.denominator) for entry in row])
        room -= sum(map(int.bit_length, rows[-1]))
    return _distinct(zip(*_distinct(rows), strict=True))


def _distinct(rows: Iterable[Sequence[int]]) -> list[list[int]]:
    kept: dict[tuple[int, ...], None] = {}
    for row in rows:
        checkpoint()
        if factor := math.gcd(*row):
            kept[tuple(row) if factor == 1 else tuple(entry // factor for entry in row)] = None
    return list(map(list, kept))


def _rank_of_fractions(A: Array, prime: int) -> int:
    """A lower bound, with no common denominator."""

    def residues(row: list[Fraction]) -> list[int]:
        checkpoint()
        is_fit = all(entry.denominator % prime for entry in row)
        return [entry.numerator * pow(entry.denominator, -1, prime) % prime if is_fit else 0 for entry in row]

    return int(nmod_mat(list(map(residues, A)), prime).rank())


def _hadamard_bits(lengths: list[int]) -> int:
    return sum(lengths) + len(lengths) * (len(lengths).bit_length() + 1) // 2 + 1


def _primes() -> Iterator[int]:
    return (k for k in range(2**_PRIME_BITS + 10**6 + 1, 2**62, 2) if fmpz(k).is_prime())
