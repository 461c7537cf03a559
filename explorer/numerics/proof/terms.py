"""The terms of a series and their partial sums: fractions while these are short, and otherwise balls."""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq, fmpz

from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import MAX_BITS, OPERATORS, Steps
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import balls
from explorer.numerics.proof.claim import NEARLY_ZERO, Claim
from explorer.numerics.proof.pointwise import real_values

Real = Any
"""Flint's fraction, or a ball."""

_BITS = 1200
_LARGEST, _NEGLIGIBLE = 10**300, arb(2) ** -4000
"""The second underflows in every arithmetic."""
_LARGEST_FACTORIAL = 2000


def terms_and_sums(f: Formula, indices: range, before: Real) -> tuple[list[tuple[Fraction, bool]], list[Real], str]:
    """Each term with whether it is exact, the sums from `before` on, and what is wrong with the term that ends them."""
    terms: list[tuple[Fraction, bool]] = []
    sums, total = list[Real](), before
    with balls.precision(_BITS):
        for k in indices:
            checkpoint()
            u = _rational(f.steps, k)
            if u is None and (u := real_values(f.steps, Fraction(k))[-1]) is None:
                return terms, sums, "has no real value"
            u = balls.ratio(u) if isinstance(u, Fraction) else u
            if abs(u) > _LARGEST:
                return terms, sums, "exceeds 10³⁰⁰"
            if not isinstance(u, arb):
                terms.append((balls.fraction(u), True))
            elif u.is_finite() and (u.rel_accuracy_bits() > _BITS / 3 or u.rad() < 1e-200):
                is_zero = not abs(u) > _NEGLIGIBLE
                terms.append((Fraction(0) if is_zero else balls.ends(u.mid())[0], False))
            else:
                return terms, sums, "cannot be worked out"
            total = total + u
            if not isinstance(total, arb) and total.height_bits() > _BITS:
                total = arb(total)
            sums.append(total)
    return terms, sums, ""


def rational_value(steps: Steps, x: Fraction) -> Fraction | None:
    """Of a formula whose operations are all rational there. None for any other, and at a pole."""
    value = _rational(steps, balls.ratio(x))
    return None if value is None else balls.fraction(value)


def _rational(steps: Steps, k: Real) -> Real:
    """The usual terms, several times as quickly as by `real_values`. None for all others."""
    values: list[Real] = []
    for step in steps:
        name, given = step.node.operator, [values[i] for i in step.inputs]
        if step.ratio is not None:
            value = balls.ratio(step.ratio)
        elif name == "x":
            value = fmpq(k)
        elif name in OPERATORS and (name != "/" or given[1] != 0):
            value = OPERATORS[name](*given)
        elif name == "^" and given[1].q == 1 and abs(given[0]) == 1:
            value = given[0] ** int(given[1].p % 2)
        elif name == "^" and given[1].q == 1 and 0 < given[0].height_bits() * abs(given[1]) < MAX_BITS and given[0]:
            value = given[0] ** int(given[1].p)
        elif name == "gamma" and given[0].q == 1 and 0 < given[0] <= _LARGEST_FACTORIAL:
            value = fmpq(fmpz.fac_ui(int(given[0].p) - 1))
        else:
            return None
        if value.height_bits() > MAX_BITS:
            return None
        values.append(value)
    return values[-1]


def difference(total: Real, before: Real) -> Claim:
    """The sum of the terms between two partial sums."""
    with balls.precision(_BITS):
        u = total - before
        if not isinstance(u, arb):
            return Claim.between(balls.fraction(u), balls.fraction(u))
        claim = Claim.between(*balls.ends(u + arb(0, _NEGLIGIBLE)))
        return claim if u.rel_accuracy_bits() > 64 and abs(u) > _NEGLIGIBLE else Claim(0.0, reason=NEARLY_ZERO)
