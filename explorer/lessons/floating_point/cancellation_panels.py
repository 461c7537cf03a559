"""The operations of a formula as a table, a subtraction digit by digit, and the error against x."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.floating_point.common import stored_text
from explorer.model.marks import Curve, Dots, Handles, Mark, Range, Role, Rule
from explorer.model.markup import shortened, verbatim
from explorer.model.numerals import correct_digits, decimal, power_of_ten
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.parameter import Changes
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.floating_point.digit_loss import Entry, culprit, follow_errors, relative_error, roundoff
from explorer.numerics.floating_point.members import exponent_of
from explorer.numerics.formula import Formula, Node
from explorer.numerics.formula.printing import printed
from explorer.numerics.progress import checkpoint

MOST_SHOWN = 17
_LONGEST_NAME = 15
_MOST_SAMPLES, _FEWEST_SAMPLES, _OPERATIONS_A_SWEEP = 140, 12, 2500


def right_digits(entry: Entry, arithmetic: Arithmetic) -> int:
    if entry.error == 0:
        return arithmetic.digits
    if not entry.error < 0.5:
        return 0
    return correct_digits(entry.computed, entry.true, arithmetic.digits)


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

    def name(self, entry: Entry) -> str:
        """For a sentence, which has room for more than a row has."""
        name = min(_pretty(entry.tree), self.names[self.rows.index(entry)], key=lambda text: len(text) > 30)
        return shortened(name, 30)

    def right(self, entry: Entry) -> int:
        return right_digits(entry, self.arithmetic)

    @property
    def shown(self) -> int:
        return min(self.arithmetic.digits, MOST_SHOWN)

    @property
    def true_shown(self) -> int:
        """In a table. Beyond these, the colour of the computed digits tells which are right."""
        return min(self.shown + 4, 10)

    def text(self, entry: Entry) -> str:
        """With its trailing zeros, which may be the digits that were lost."""
        value = entry.computed
        return decimal(value, self.shown, zeros=True) if value and is_finite(value) else stored_text(value, 1)


@lru_cache(maxsize=8)
def working(f: Formula, g: Formula | None, x: Fraction, arithmetic: Arithmetic, is_rational: bool) -> Working:
    first, second = (follow_errors(h, x, arithmetic, is_rational=is_rational) if h else () for h in (f, g))
    blamed = culprit(first[-1], roundoff(arithmetic)) or (culprit(second[-1], roundoff(arithmetic)) if second else None)
    rows, names = _rows([(f, first), (g, second)] if g else [(f, first)], blamed)
    sums = [entry for entry in first if entry.is_sum]
    worst = max(sums, key=lambda entry: entry.cancellation, default=None)
    worst = blamed if worst and blamed and blamed.is_sum else worst
    last = second[-1] if second else None
    return Working(arithmetic, first[-1], last, tuple(rows), tuple(names), rows.index(first[-1]) + 1, blamed, worst)


def _rows(runs: list[tuple[Formula, tuple[Entry, ...]]], blamed: Entry | None) -> tuple[list[Entry], list[str]]:
    """Signs and most constants get no row. Where a name would grow long, it calls its operands by their rows."""
    rows: list[Entry] = []
    names: list[str] = []
    known: dict[str, tuple[Node, Node]] = {}
    for formula, entries in runs:
        terms = {operand for entry in entries if entry.is_sum for operand in entry.operands}
        written: list[tuple[Node, Node]] = []
        for step, entry in zip(formula.steps, entries, strict=True):
            full, brief = (
                Node(step.node.operator, tuple(written[i][k] for i in step.inputs), step.node.decimal) for k in (0, 1)
            )
            key, text = printed(brief), _pretty(full)
            is_plain = full.operator == "neg" or not (step.inputs or step.varies or (entry in terms and entry.error))
            if entry is entries[-1] or entry is blamed or not (is_plain or key in known):
                rows.append(entry)
                fits = len(text) <= _LONGEST_NAME
                names.append(text if fits else _pretty(brief))
                number = Node(f"#{len(rows)}") if step.inputs else full
                known[key] = (full if fits else number, number)
            written.append(known.get(key, (full, brief)))
    return rows, names


def _pretty(tree: Node) -> str:
    text = re.sub(r"\^([23])(?![\d.e])", lambda power: "²³"[int(power[1]) - 2], printed(tree))
    return verbatim(text.replace("-", "−").replace("*", "·").replace("sqrt", "√"))


def operations_table(work: Working, current: int) -> Table:
    def row(i: int) -> list[Cell]:
        entry, right = work.rows[i], work.right(work.rows[i])
        blame = Role.ERROR if entry is work.culprit else None
        result = "$f$ = " if entry is work.f else "$g$ = " if entry is work.g else ""
        return [
            Cell(i + 1, role=Role.GUIDE),
            Cell(result + work.names[i], lit=blame, role=blame or (Role.RIVAL if i >= work.f_rows else None)),
            Cell(entry.computed, text=work.text(entry), correct=right, lost=True),
            Cell(entry.true, text=decimal(entry.true, work.true_shown)),
            Cell(right, role=blame),
        ]

    columns = [
        Column("#"),
        Column("operation", align="left"),
        Column("computed", align="left"),
        Column("true", align="left", optional=True),
        Column("right", optional=True),
    ]
    rows = LazyRows(len(work.rows), row)
    if current == len(rows):
        # The last step gives the verdict.
        current = work.rows.index(work.culprit or work.f)
        return Table("operations", columns, rows, current=current, pick=lambda i: {"step": i})
    return Table("operations", columns, rows, current=current, shown=current + 1, pick=lambda i: {"step": i})


def subtraction_table(work: Working, entry: Entry, has_happened: bool) -> Table:
    """Both terms over a common power of ten, so that the digits that cancel stand above each other."""
    u, v = entry.operands
    finite = [abs(exact(term.computed)) for term in (u, v) if is_finite(term.computed)]
    e = exponent_of(max(finite), 10) if any(finite) else 0
    e = 0 if e in (-1, 0) else e

    def fixed(value: Scalar, least: int) -> str:
        if not is_finite(value):
            return stored_text(value, 1)
        scaled = exact(value) / Fraction(10) ** e
        if not scaled:
            return "0"
        places = least - 1 - exponent_of(scaled, 10)
        if not 0 <= places <= work.shown + 8:
            return decimal(scaled, min(least, 6))
        return f"{Decimal(f'{round(scaled * 10**places)}e-{places}'):f}".replace("-", "−")

    def cell(term: Entry, digits: int) -> Cell:
        return Cell(term.computed, text=fixed(term.computed, digits), correct=work.right(term), lost=True)

    digits = work.shown if work.shown <= 8 else min(work.shown, max(work.right(entry) + 3, 4))
    rows: list[Sequence[str | Cell]] = [
        ["", cell(u, work.shown)],
        ["+" if entry.tree.operator == "+" else "−", cell(v, work.shown)],
        ["=", cell(entry, digits)],
        ["true", Cell(entry.true, text=fixed(entry.true, digits + (digits < 8)))],
    ]
    heading = f"Row {work.rows.index(entry) + 1}, digit by digit" + f" (×{power_of_ten(e)})" * bool(e)
    columns = [Column(""), Column(heading, align="point")]
    return Table("subtraction", columns, rows, shown=4 if has_happened else 2)


@dataclass(frozen=True)
class Sweep:
    x: Floats
    f: Floats
    g: Floats
    estimate: Floats
    from_limit: Floats
    cancels: bool
    """Whether a sum loses a digit anywhere in the range."""


def is_logarithmic(span: Range) -> bool:
    low, high = sorted(map(abs, span))
    return (span[0] > 0 or span[1] < 0) and high > 50 * low


@lru_cache(maxsize=8)
def sweep(f: Formula, g: Formula | None, limit: Fraction | None, span: Range, arithmetic: Arithmetic) -> Sweep:
    operations = len(f.steps) + (len(g.steps) if g else 0)
    count = min(max(_OPERATIONS_A_SWEEP // operations, _FEWEST_SAMPLES), _MOST_SAMPLES)
    # Evenly spaced points would beat against the evenly spaced numbers of the arithmetic, and draw false patterns.
    t = (np.arange(count) + np.random.default_rng(0).random(count)) / count
    low, high = span
    x = np.sign(low) * np.abs(low) ** (1 - t) * np.abs(high) ** t if is_logarithmic(span) else low * (1 - t) + high * t
    rows = []
    for point in map(Fraction, map(repr, x.tolist())):
        checkpoint()
        entries = follow_errors(f, point, arithmetic)
        rewritten = follow_errors(g, point, arithmetic)[-1].error if g else math.nan
        from_limit = math.nan if limit is None else relative_error(entries[-1].computed, limit, arithmetic)
        rows.append((entries[-1].error, rewritten, max(entry.cancellation for entry in entries), from_limit))
    errors, rewritten_errors, cancellation, distances = np.array(rows).T
    estimate = roundoff(arithmetic) * cancellation
    return Sweep(x, errors, rewritten_errors, estimate, distances, bool((cancellation > 10).any()))


def _unround(x: float) -> float:
    """A drag gives round numbers, at which a formula such as 1 − cos x is often right by luck."""
    mantissa, exponent = f"{x:.11e}".split("e")
    return float(f"{mantissa.rstrip('0').ljust(3, '0')}37e{exponent}")


def error_plot(work: Working, found: Sweep, span: Range, x: float, move: Callable[[float], Changes]) -> Plot:
    epsilon, is_log = roundoff(work.arithmetic), is_logarithmic(span)
    sign = -1 if is_log and span[1] < 0 else 1
    places, low = sign * found.x, epsilon / 100
    high = min(max(np.max(found.f, where=np.isfinite(found.f), initial=0), 2), 1e4) * 2
    marks: list[Mark] = [Rule(y=[epsilon], line="dotted", text=r"$\varepsilon$")]
    if work.subtraction and found.cancels:
        marks.append(Curve(places, found.estimate, Role.GUIDE, line="dashed", weight="thin", label="estimate"))
    for errors, role, label in [(found.f, Role.ERROR, "$f$"), (found.g, Role.RIVAL, "$g$")][: 1 + bool(work.g)]:
        marks.append(Dots(places, errors, role, label=label))
        if (beyond := errors > high).any():
            marks.append(Dots(places[beyond], np.full(beyond.sum(), high), role, shape="triangle", label="off scale"))
    if np.isfinite(found.from_limit).any():
        marks.append(Curve(places, found.from_limit, Role.THIRD, weight="thin", label="from the limit"))
    marks += [
        Rule(x=[sign * x], role=Role.EXACT, faint=True),
        Handles(
            "x",
            [sign * x],
            [min(max(work.f.error, low), high) if work.f.error >= 0 else low],
            lambda i, x, y: move(min(max(sign * (_unround(x) if is_log else x), span[0]), span[1])),
            Role.EXACT,
            axis="x",
            reading=lambda i: f"$x$ = {decimal(x)}, error {decimal(work.f.error, 2)}",
        ),
    ]
    ends = sorted(sign * end for end in span)
    return Plot(
        marks,
        Axis("$-x$" if sign < 0 else "$x$", (ends[0], ends[1]), log=is_log),
        Axis("relative error", (low, high), log=True),
    )
