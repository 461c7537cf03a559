"""The operations of a formula with their errors, at one x and over a range."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.floating_point.number_text import pretty, stored_text
from explorer.model.marks import Range
from explorer.model.markup import shortened
from explorer.model.numerals import correct_digits, decimal, power_of_ten
from explorer.numerics.arithmetic import Arithmetic, decimal_arithmetic, is_finite, to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.floating_point.digit_loss import (
    Entry,
    culprit,
    follow_errors,
    in_force,
    relative_error,
    roundoff,
    true_digits,
)
from explorer.numerics.floating_point.truth import pinned, true_steps
from explorer.numerics.formula import Formula, Node, precise
from explorer.numerics.formula.printing import printed
from explorer.numerics.number import Number
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.effort import proof, remembered

MOST_SHOWN = 17
COMPUTED, REWRITTEN, TRUE, FROM_LIMIT = "$f$", "$g$", "true", "from the limit"
"""The legend entries."""
_FAR = 29_000
_ROUNDED_FROM_50 = 30
"""An arithmetic with more digits needs an irrational x to more than 50."""
_LONGEST_NAME = 15
_MOST_SAMPLES, _FEWEST_SAMPLES, _OPERATIONS_A_SWEEP = 140, 12, 4500


def right_digits(entry: Entry, arithmetic: Arithmetic) -> int:
    if entry.error == 0:
        return arithmetic.digits
    if not entry.error < 0.5:
        return 0
    return correct_digits(entry.computed, entry.proof.value if entry.proof else entry.true, arithmetic.digits)


def true_text(entry: Entry, digits: int) -> str:
    if not entry.is_far:
        return decimal(entry.true, digits)
    sign = "−" * (entry.true < 0)
    return f"beyond {sign}{power_of_ten(_FAR)}" if abs(entry.true) > 1 else f"between 0 and {sign}{power_of_ten(-_FAR)}"


def _differ(f: Entry, g: Entry, arithmetic: Arithmetic) -> bool:
    """Whether two true values differ by more than their own last digits could."""
    return relative_error(g.true, f.true, arithmetic) > 10.0 ** (10 - true_digits(arithmetic))


@dataclass(frozen=True)
class Working:
    """f and then g, as the rows that are stepped through. What g shares with f is not repeated."""

    arithmetic: Arithmetic
    f: Entry
    g: Entry | None
    rows: tuple[Entry, ...]
    names: tuple[str, ...]
    f_rows: int
    culprit: Entry | None
    """In f, or in g where f has none."""
    subtraction: Entry | None
    """The sum or difference of f that cancels most, unless another is the culprit."""
    awaits_proof: bool = False
    letter: str = "x"

    def name(self, entry: Entry) -> str:
        """For a sentence, which has room for more than a row has."""
        name = min(pretty(entry.tree, self.letter), self.names[self.rows.index(entry)], key=lambda text: len(text) > 30)
        return shortened(name, 30)

    @property
    def agree(self) -> bool:
        """Whether g has the true value of f."""
        if self.g is None or not (is_finite(self.f.true) and is_finite(self.g.true)):
            return False
        return not _differ(self.f, self.g, self.arithmetic)

    def row_of(self, entry: Entry) -> int:
        """The step at which it is known. One without a row of its own is known with its operands."""
        return self.rows.index(entry) if entry in self.rows else max(map(self.row_of, entry.operands), default=0)

    def entries(self, entry: Entry) -> tuple[str, ...]:
        """The legend entry of the formula that it belongs to."""
        return (COMPUTED,) if self.row_of(entry) < self.f_rows else (REWRITTEN,)

    def right(self, entry: Entry) -> int:
        if entry not in self._right:
            self._right[entry] = right_digits(entry, self.arithmetic)
        return self._right[entry]

    @cached_property
    def _right(self) -> dict[Entry, int]:
        return {}

    @property
    def shown(self) -> int:
        return min(self.arithmetic.digits, MOST_SHOWN)

    @property
    def true_shown(self) -> int:
        """Enough to show what rounding drops, and so what a subtraction lays bare."""
        return self.shown + (4 if self.shown <= 8 else 3)

    def text(self, entry: Entry) -> str:
        """With its trailing zeros, which may be the digits that were lost."""
        value = entry.computed
        return decimal(value, self.shown, zeros=True) if value and is_finite(value) else stored_text(value, 1)


def point_of(x: Number, arithmetic: Arithmetic) -> Fraction:
    """x to as many digits as the arithmetic needs to round it."""
    return pinned(x).x.exact if arithmetic.digits > _ROUNDED_FROM_50 else x.exact


@remembered
def working(
    f: Formula, g: Formula | None, x: Fraction, arithmetic: Arithmetic, is_rational: bool, typed: Formula | None = None
) -> Working:
    """`typed` is the constant formula of an irrational x. Without it nothing about such an x is proven."""
    proofs = [true_steps(h, typed or x) if h and (typed or is_rational) else None for h in (f, g)]
    first, second = (
        follow_errors(h, x, arithmetic, is_rational=is_rational, proofs=known) if h else ()
        for h, known in zip((f, g), proofs, strict=True)
    )
    blamed = culprit(first[-1], roundoff(arithmetic)) or (culprit(second[-1], roundoff(arithmetic)) if second else None)
    rows, names = _rows([(f, first), (g, second)] if g else [(f, first)], blamed)
    sums = [entry for entry in in_force(first) if entry.is_sum]
    worst = max(sums, key=lambda entry: entry.cancellation, default=None)
    worst = blamed if worst and blamed and blamed.is_sum else worst
    last = second[-1] if second else None
    f_rows = rows.index(first[-1]) + 1
    return Working(
        arithmetic, first[-1], last, tuple(rows), tuple(names), f_rows, blamed, worst, proofs[0] is None, f.variable
    )


def _rows(runs: list[tuple[Formula, tuple[Entry, ...]]], blamed: Entry | None) -> tuple[list[Entry], list[str]]:
    """Signs and most constants get no row. Where a name would grow long, it calls its operands by their rows."""
    letter = runs[0][0].variable
    rows: list[Entry] = []
    names: list[str] = []
    known: dict[str, tuple[Node, Node]] = {}
    for formula, entries in runs:
        terms = {operand for entry in entries if entry.is_sum or formula.is_constant for operand in entry.operands}
        used = set(in_force(entries))
        written: list[tuple[Node, Node]] = []
        for step, entry in zip(formula.steps, entries, strict=True):
            full, brief = (
                Node(step.node.operator, tuple(written[i][k] for i in step.inputs), step.node.decimal) for k in (0, 1)
            )
            key, text = printed(brief), pretty(full, letter)
            is_plain = full.operator == "neg" or not (step.inputs or step.varies or (entry in terms and entry.error))
            if entry is entries[-1] or entry is blamed or (entry in used and not (is_plain or key in known)):
                rows.append(entry)
                fits = len(text) <= _LONGEST_NAME
                names.append(text if fits else pretty(brief, letter))
                number = Node(f"#{len(rows)}") if step.inputs else full
                known[key] = (full if fits else number, number)
            written.append(known.get(key, (full, brief)))
    return rows, names


@dataclass(frozen=True)
class Sweep:
    x: Floats
    f: Floats
    g: Floats
    estimate: Floats
    from_limit: Floats
    cancels: bool
    """Whether a sum loses a digit anywhere in the range."""
    parting: Fraction | None = None
    """A sample at which the true values of f and g appear to differ."""


@lru_cache(maxsize=8)
def errors_by_digits(f: Formula, chops: bool, most: int) -> Floats:
    """The relative error of an expression without x in 1, 2, … decimal digits."""
    errors = []
    for digits in range(1, most + 1):
        checkpoint()
        errors.append(follow_errors(f, Fraction(0), decimal_arithmetic(digits, chops))[-1].error)
    return np.array(errors)


def range_of(x: float, a: float | None, b: float | None, digits: int) -> Range:
    """An end that is not given lies some powers of ten from x."""
    low, high = -1.0, 1.0
    if x:
        middle, reach = round(math.log10(abs(x))), min(digits // 3 + 1, 6)
        ends = (float(f"1e{min(max(middle + k, -320), 300)}") for k in (-reach, reach))
        low, high = sorted(math.copysign(end, x) for end in ends)
    a, b = (low if a is None else float(a)), (high if b is None else float(b))
    return (a, b) if a < b else (low, high)


def is_automatic(span: Range, digits: int) -> bool:
    """Whether `range_of` would choose it. A drag stores that range, to keep the axis still."""
    middle = math.copysign(math.sqrt(abs(span[0])) * math.sqrt(abs(span[1])), span[0])
    return is_logarithmic(span) and span == range_of(middle, None, None, digits)


def is_logarithmic(span: Range) -> bool:
    low, high = sorted(map(abs, span))
    return (span[0] > 0 or span[1] < 0) and high > 50 * low


def _samples(f: Formula, g: Formula | None, span: Range) -> tuple[Floats, list[Fraction]]:
    """As doubles, and as the decimals that stand for them."""
    operations = len(f.steps) + (len(g.steps) if g else 0)
    count = min(max(_OPERATIONS_A_SWEEP // operations, _FEWEST_SAMPLES), _MOST_SAMPLES)
    # Evenly spaced points would beat against the evenly spaced numbers of the arithmetic, and draw false patterns.
    t = (np.arange(count) + np.random.default_rng(0).random(count)) / count
    low, high = span
    x = np.sign(low) * np.abs(low) ** (1 - t) * np.abs(high) ** t if is_logarithmic(span) else low * (1 - t) + high * t
    return x, [Fraction(repr(place)) for place in x.tolist()]


@lru_cache(maxsize=8)
def _true_heights(f: Formula, g: Formula | None, span: Range, digits: int) -> list[float]:
    from explorer.numerics.proof.terms import rational_value

    found = []
    for point in _samples(f, g, span)[1]:
        checkpoint()
        value = rational_value(f.steps, point) if f.is_rational else None
        found.append(to_float(precise.values(f.steps, point, digits)[-1] if value is None else value))
    return found


@lru_cache(maxsize=8)
def heights(f: Formula, g: Formula | None, span: Range, arithmetic: Arithmetic) -> Floats:
    """Three rows: the x of `sweep`, the true f, and the computed one. Far quicker than the errors of all operations."""
    (x, points), computed = _samples(f, g, span), []
    for point in points:
        checkpoint()
        computed.append(to_float(f.evaluate(point, arithmetic, limits=False)))
    return np.array([x, _true_heights(f, g, span, true_digits(arithmetic)), computed])


@lru_cache(maxsize=8)
def sweep(f: Formula, g: Formula | None, limit: Fraction | None, span: Range, arithmetic: Arithmetic) -> Sweep:
    (x, points), rows, partings = _samples(f, g, span), [], []
    for point in points:
        checkpoint()
        entries = follow_errors(f, point, arithmetic)
        other = follow_errors(g, point, arithmetic)[-1] if g else None
        rewritten = other.error if other else math.nan
        if other and is_finite(other.true) and _differ(entries[-1], other, arithmetic):
            partings.append(point)
        from_limit = math.nan if limit is None else relative_error(entries[-1].computed, limit, arithmetic)
        rows.append((entries[-1].error, rewritten, max(entry.cancellation for entry in entries), from_limit))
    errors, rewritten_errors, cancellation, distances = np.array(rows).T
    estimate = roundoff(arithmetic) * cancellation
    parting = partings[len(partings) // 2] if partings else None
    return Sweep(x, errors, rewritten_errors, estimate, distances, bool((cancellation > 10).any()), parting)


sweep_in_time, heights_in_time, errors_by_digits_in_time = proof(sweep), proof(heights), proof(errors_by_digits)
"""None during a drag, unless they are known already."""
