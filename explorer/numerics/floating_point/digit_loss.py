"""The error of every operation of a formula, and the operation that is to blame for the error of the whole."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.floating_point.truth import is_apart
from explorer.numerics.formula import Formula, Node, context
from explorer.numerics.formula.precise import apply, leaf, to_mpf
from explorer.numerics.formula.rounded import whole_exponent
from explorer.numerics.formula.tree import steps_of
from explorer.numerics.proof.claim import Claim

_NOTICEABLE = 5
"""An error that grows by this factor has cost about a digit."""
_IRRATIONAL_ROUNDOFF = 5e-50
_NUDGE = Fraction(1, 10**40)


@dataclass(frozen=True, eq=False)
class Entry:
    """x, a constant or an operation."""

    tree: Node
    operands: tuple["Entry", ...]
    computed: Scalar
    true: Any
    error: float
    """Relative: inf where only one of the two values is a number or the true one is 0, nan where there is none."""
    proof: Claim | None = None
    """Of the true value."""
    is_error_proven: bool = False

    @property
    def is_exact(self) -> bool:
        """Surely: an error of 0 may only be too small to see."""
        return self.error == 0 and self.is_error_proven

    @property
    def is_far(self) -> bool:
        """Whether the true value is too large or too small to write out, so that `true` only stands in for it."""
        return self.proof is not None and self.proof.enclosure is None and is_finite(self.proof.value)

    @property
    def is_sum(self) -> bool:
        return self.tree.operator in ("+", "-")

    @property
    def cancellation(self) -> float:
        return magnification(self)


def magnification(entry: Entry) -> float:
    """(|u| + |v|) / |u ± v|, by which a sum can magnify the relative errors of its terms. Otherwise 1."""
    size = sum(abs(operand.true) for operand in entry.operands) if entry.is_sum else 0
    if not (size and is_finite(size)):
        return 1.0
    return to_float(size / abs(entry.true)) if entry.true else math.inf


def roundoff(arithmetic: Arithmetic) -> float:
    """Even exact arithmetic rounds what is irrational."""
    return arithmetic.unit_roundoff or _IRRATIONAL_ROUNDOFF


def true_digits(arithmetic: Arithmetic) -> int:
    return max(50, arithmetic.working_digits)


def relative_error(computed: Scalar, true: Any, arithmetic: Arithmetic) -> float:
    digits = true_digits(arithmetic)
    mp = context(digits)
    computed, true = to_mpf(mp, computed), to_mpf(mp, true)
    if not mp.isfinite(true):
        return math.nan
    if not (mp.isfinite(computed) and true):
        return math.inf if computed else 0.0
    error = to_float(abs((computed - true) / true))
    return error if error > 10.0 ** (3 - digits) else 0.0


def follow_errors(
    f: Formula, x: Fraction, arithmetic: Arithmetic, *, is_rational: bool = True, proofs: Sequence[Claim] | None = None
) -> tuple[Entry, ...]:
    """Every input and operation in order of evaluation. The last is f itself. `proofs` are those of `true_steps`."""
    mp, trace = context(true_digits(arithmetic)), f.trace(x, arithmetic)
    if not is_rational:
        nudged = f.trace(x * (1 + _NUDGE), arithmetic)
        trace = tuple(replace(at, true=_uncut(at.true, by.true)) for at, by in zip(trace, nudged, strict=True))
    places = [k for k, step in enumerate(f.steps) if step.inputs]
    operations = dict(zip(places, trace, strict=True))
    inputs = {i: u for k in places for i, u in zip(f.steps[k].inputs, operations[k].operands, strict=True)}
    entries: list[Entry] = []
    for k, step in enumerate(f.steps):
        if step.inputs:
            computed, true = operations[k].computed, operations[k].true
        else:
            computed, true = inputs[k] if trace else f.evaluate(x, arithmetic), leaf(mp, step, x)
        operands = tuple(entries[i] for i in step.inputs)
        # The e of e^u and a whole exponent are never rounded.
        if step.node.operator == "^" and operands[0].tree.operator == "e":
            operands = operands[1:]
        elif whole_exponent(step, f.steps) is not None:
            operands = operands[:1]
        elif step.node.operator == "if":
            operands = (operands[1 if operands[0].computed else 2],)
        if proofs and (proof := proofs[k]).is_proven:
            error, is_proven = _error_from(proof, computed)
            entries.append(Entry(step.node, operands, computed, to_mpf(mp, proof.value), error, proof, is_proven))
        else:
            entries.append(Entry(step.node, operands, computed, true, relative_error(computed, true, arithmetic)))
    return tuple(entries)


def in_force(entries: Sequence[Entry]) -> list[Entry]:
    """Those that the result comes from: no conditions, and no other pieces."""
    used = {entries[-1]}
    for entry in reversed(entries):
        used.update(entry.operands if entry in used else ())
    has_pieces = any(entry.tree.operator == "if" for entry in entries)
    return [entry for entry in entries if entry in used or not has_pieces]


def _error_from(true: Claim, computed: Scalar) -> tuple[float, bool]:
    """The relative error, and whether it is proven. One that hides in the enclosure, or below all doubles, is 0."""
    if not is_finite(true.value):
        return math.nan, True
    if not (is_finite(computed) and true.value):
        return math.inf if computed else 0.0, True
    error = abs(exact(computed) / true.value - 1)
    if (true.enclosure and not is_apart(true.enclosure, exact(computed))) or 0 < error < sys.float_info.min:
        return 0.0, False
    return to_float(error), True


def absolute_error(entry: Entry) -> Fraction | float:
    """As sure as the relative error, unless the true value is too far out to be written."""
    if not is_finite(entry.true):
        return math.nan
    if not is_finite(entry.computed):
        return math.inf
    if entry.error == 0:
        return 0.0
    if entry.proof and not entry.is_far:
        error = abs(exact(entry.computed) - exact(entry.proof.value))
        return float(error) if sys.float_info.min < error < sys.float_info.max else error
    return to_float(abs(to_mpf(entry.true.context, entry.computed) - entry.true))


def unrounded(entry: Entry, arithmetic: Arithmetic) -> Any:
    """The exact result of this one operation on its computed operands; nan at a pole or outside the domain."""
    if not entry.operands:
        return entry.true
    mp, steps = context(true_digits(arithmetic)), steps_of(entry.tree)
    name, exponent = entry.tree.operator, steps[steps[-1].inputs[-1]].ratio
    operands = [to_mpf(mp, operand.computed) for operand in entry.operands]
    if name == "if":
        return operands[0]
    if name == "^" and len(operands) == 1:
        is_exponential = entry.tree.operands[0].operator == "e"
        name, operands = ("exp", operands) if is_exponential else (name, [*operands, to_mpf(mp, exponent)])
    return apply(mp, name, operands, exponent)


def _uncut(true: Any, nudged: Any) -> Any:
    """An x such as π is cut to 50 digits. A value that a nudge changes beyond recognition is a zero or a pole."""
    if abs(nudged) > 100 * abs(true):
        return 0 * true
    return math.nan * true if abs(true) > 100 * abs(nudged) else true


def culprit(result: Entry, epsilon: float) -> Entry | None:
    """Follow the largest share of the error back to an input, and find where on that way it grew most."""
    if not result.error > min(_NOTICEABLE * epsilon, 0.75):
        return None
    growth: dict[Entry, float] = {}
    entry: Entry | None = result
    while entry:
        source = main_source(entry)
        inherited = max(epsilon, source.error) if source else epsilon
        # An error of 1 has taken every digit; nothing is left to lose after that.
        growth[entry] = min(entry.error, 1) / min(inherited, 1)
        entry = source
    worst = max(growth, key=growth.__getitem__)
    return worst if growth[worst] > min(_NOTICEABLE, 0.5 / epsilon) else None


def main_source(entry: Entry) -> Entry | None:
    """The operand that brings in most error: absolute error for a sum, and relative error otherwise."""

    def share(operand: Entry) -> Any:
        if not entry.is_sum or not is_finite(operand.computed):
            return operand.error
        return abs(operand.true) * operand.error if operand.true else abs(to_float(operand.computed))

    return max((operand for operand in entry.operands if operand.error >= 0), key=share, default=None)
