"""A series in any arithmetic, beside its true partial sums. Each term is rounded once, from its true value."""

import decimal
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain, islice
from operator import attrgetter
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import Arithmetic, decimal_arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.floating_point.summation import METHODS, Total, error_factor
from explorer.numerics.formula import Formula
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.claim import Claim

MOST_TERMS, MOST_EXACT_TERMS = 100_000, 2_000
_BLOCK, _STRETCH = 32, 4096
_LONGEST_DENOMINATOR = 33_220
"""In bits: 10,000 digits."""
_IRRATIONAL, _WIDE = decimal_arithmetic(50), decimal_arithmetic(115)
_SLACK = 1 + 1e-9
"""More than the rounding of a bound that is worked out in doubles."""


@dataclass(frozen=True)
class _TrueBlock:
    fractions: list[tuple[Fraction, bool]]
    """Each term, and whether it is exact."""
    terms: list[float]
    sums: list[Any]
    """From the first term of the series on."""
    doubles: list[float]
    """The same sums."""
    fault: str


@dataclass(frozen=True)
class _Block:
    true: _TrueBlock
    stored: list[Scalar]
    fault: str
    denominator: int
    """In exact arithmetic: common to all terms so far."""


def _context(arithmetic: Arithmetic) -> decimal.Context:
    """Python's decimals round as our own do, and add thirty times as fast. These sums cannot overflow."""
    way = decimal.ROUND_DOWN if arithmetic.chops else decimal.ROUND_HALF_UP
    return decimal.Context(arithmetic.digits, way, Emin=-999, Emax=999, traps=[])


@lru_cache(maxsize=4)
def _blocks(term: Formula, first: int, arithmetic: Arithmetic) -> dict[int, _Block]:
    """Those that are known, so that a drag of the last index works out each term once."""
    return {}


@lru_cache(maxsize=2)
def _true_blocks(term: Formula, first: int) -> dict[int, _TrueBlock]:
    """Likewise. All arithmetics share them."""
    return {}


def _true_block(term: Formula, first: int, start: int, before: _Block | None) -> _TrueBlock:
    known = _true_blocks(term, first)
    if start not in known:
        from explorer.numerics.proof.terms import terms_and_sums

        indices = range(first + start, first + start + _BLOCK)
        terms, sums, fault = terms_and_sums(term, indices, before.true.sums[-1] if before else 0)
        known[start] = _TrueBlock(terms, [to_float(u) for u, _ in terms], sums, [float(s) for s in sums], fault)
    return known[start]


def _block(true: _TrueBlock, arithmetic: Arithmetic, before: _Block | None) -> _Block:
    fault = true.fault
    context, denominator, stored = _context(arithmetic), before.denominator if before else 1, list[Scalar]()
    for u, is_exact in true.fractions:
        if arithmetic.is_exact:
            u = u if is_exact else exact(_IRRATIONAL.number(u))
            if (denominator := math.lcm(denominator, u.denominator)).bit_length() > _LONGEST_DENOMINATOR:
                fault = "takes the fractions past their limit of 10,000 digits"
                break
        elif arithmetic.chops and not is_exact:
            u = exact(_WIDE.number(u))  # The middle of a ball round 0.5 may lie a hair below it.
        stored.append(context.divide(*u.as_integer_ratio()) if arithmetic.is_decimal else arithmetic.number(u))
    return _Block(true, stored, fault, denominator)


@dataclass(frozen=True)
class Series:
    """The first `count` terms. Places i and j count from 0, and j is left out, as in a slice."""

    term: Formula
    first: int
    count: int
    arithmetic: Arithmetic

    @cached_property
    def _parts(self) -> list[_Block]:
        known, parts = _blocks(self.term, self.first, self.arithmetic), list[_Block]()
        for start in range(0, self.count, _BLOCK):
            if start not in known:
                checkpoint(start / self.count)
                before = parts[-1] if parts else None
                known[start] = _block(_true_block(self.term, self.first, start, before), self.arithmetic, before)
            parts.append(known[start])
            if parts[-1].fault:
                break
        return parts

    def _joined(self, name: str) -> list[Any]:
        return list(islice(chain.from_iterable(map(attrgetter(name), self._parts)), self.count))

    @cached_property
    def stored(self) -> list[Scalar]:
        """They end early at a fault."""
        return self._joined("stored")

    @property
    def fault(self) -> str:
        """What is wrong with the term after the stored ones, if it is needed."""
        return self._parts[-1].fault if len(self.stored) < self.count else ""

    @cached_property
    def terms(self) -> Floats:
        return np.array(self._joined("true.terms")[: len(self.stored)], dtype=float)

    @cached_property
    def partial_sums(self) -> Floats:
        """The true ones, from the empty one on."""
        return np.array([0.0, *self._joined("true.doubles")])

    def true(self, i: int, j: int) -> Claim:
        from explorer.numerics.proof.terms import difference

        before, total = (self._parts[(n - 1) // _BLOCK].true.sums[(n - 1) % _BLOCK] if n else 0 for n in (i, j))
        return difference(total, before)

    def totals(self, order: str) -> list[Total]:
        """As many as there are terms. Make one a number of the arithmetic with its `number`."""
        found: list[Total] = []
        with decimal.localcontext(_context(self.arithmetic)), np.errstate(all="ignore"):
            run = METHODS[order](self.stored)
            while stretch := list(islice(run, 16 if self.arithmetic.is_exact else _STRETCH)):
                checkpoint()
                found += stretch
        return found

    def bound(self, order: str, total: Scalar) -> Claim:
        """On the error of the whole sum, underflow of the terms included."""
        if not (system := self.arithmetic.system) or not is_finite(total):
            return Claim.exactly(None, "The bound is for rounded sums that do not overflow.")
        factor, sizes = error_factor(order, self.count, self.arithmetic.unit_roundoff), np.abs(self.terms)
        underflow = self.count * max(float(system.smallest), 5e-324) * (sizes.min() <= float(system.xmin))
        size = _SLACK * (factor * float(sizes.sum()) + float(underflow) * (1 + factor))
        if order == "kahan":
            return Claim(size, reason=r"It leaves out higher powers of $\varepsilon$.", is_bound=True)
        return Claim.between(size, size).as_bound() if size < math.inf else Claim(math.inf, is_bound=True)


def rounded_terms(term: Formula, first: int, last: int, arithmetic: Arithmetic) -> list[Scalar]:
    stored = Series(term, first, last - first + 1, arithmetic).stored
    return [arithmetic.number(Fraction(u) if arithmetic.is_decimal else u) for u in stored]
