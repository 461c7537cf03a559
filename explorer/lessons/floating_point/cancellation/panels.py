"""The operations of a formula as a table, a subtraction digit by digit, and the error against x."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from explorer.lessons.convergence_plot import guide, rounding_level
from explorer.lessons.floating_point.cancellation.study import (
    MOST_SHOWN,
    Sweep,
    Working,
    errors_by_digits,
    is_logarithmic,
    true_text,
)
from explorer.lessons.floating_point.number_text import stored_text
from explorer.lessons.stepping import iterate_table, step_table
from explorer.model.marks import Curve, Dots, Handles, Mark, Range, Role, Rule
from explorer.model.numerals import decimal, power_of_ten
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arithmetic import decimal_arithmetic, exact, is_finite
from explorer.numerics.arrays import Scalar
from explorer.numerics.floating_point.digit_loss import Entry, roundoff
from explorer.numerics.floating_point.members import exponent_of
from explorer.numerics.formula import Formula


def layout(work: Working, found: Sweep, span: Range, x: float, current: int) -> Layout:
    plot = error_plot(work, found, span, x, lambda x: {"x": x, "a": span[0], "b": span[1]})
    return with_operations(work, plot, found.cancels, current)


def with_operations(work: Working, side: Layout, cancels: bool, current: int) -> Layout:
    """The subtraction goes below a short table of operations, and otherwise above the plot."""
    operations: Layout = operations_table(work, current)
    is_short, height = len(work.rows) <= 8, max(len(work.rows), 4)
    if work.subtraction and work.arithmetic.digits <= MOST_SHOWN and (is_short or cancels):
        digits = subtraction_table(work, work.subtraction, current >= work.rows.index(work.subtraction))
        if is_short:
            operations = below(operations, digits, weights=[height + 1.5, 11.5 - height * 0.8])
        else:
            side = below(digits, side, weights=[1, 2])
    return beside(operations, side, weights=[3, 2])


def operations_table(work: Working, current: int) -> Table:
    def row(i: int) -> list[Cell]:
        entry, right = work.rows[i], work.right(work.rows[i])
        blame = Role.ERROR if entry is work.culprit else None
        result = "$f$ = " if entry is work.f else "$g$ = " if entry is work.g else ""
        return [
            Cell(i + 1, role=Role.GUIDE),
            Cell(result + work.names[i], lit=blame, role=blame or (Role.RIVAL if i >= work.f_rows else None)),
            Cell(entry.computed, text=work.text(entry), correct=right, lost=True),
            Cell(entry.true, text=_marked(work, entry, true_text(entry, work.true_shown))),
            Cell(right, role=blame, text=_marked(work, entry, str(right))),
        ]

    columns = [
        Column("#"),
        Column("operation", align="left"),
        Column("computed", align="left"),
        Column("≈ true" if work.awaits_proof else "true", align="left", optional=True),
        Column("right", optional=True),
    ]
    rows = LazyRows(len(work.rows), row)
    if current == len(rows):
        # The last step gives the verdict.
        return step_table("operations", columns, rows, work.rows.index(work.culprit or work.f))
    return iterate_table("operations", columns, rows, current + 1)


def _marked(work: Working, entry: Entry, text: str) -> str:
    """Until the proof comes, the heading marks all rows at once, so that the columns keep their widths."""
    return text if entry.proof or work.awaits_proof or not is_finite(entry.true) else f"≈ {text}"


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
    true = true_text(entry, 1) if entry.is_far else fixed(entry.true, digits + (digits < 8))
    rows: list[Sequence[str | Cell]] = [
        ["", cell(u, work.shown)],
        ["+" if entry.tree.operator == "+" else "−", cell(v, work.shown)],
        ["=", cell(entry, digits)],
        ["true", Cell(entry.true, text=_marked(work, entry, true))],
    ]
    heading = f"Row {work.rows.index(entry) + 1}, digit by digit" + f" (×{power_of_ten(e)})" * bool(e)
    columns = [Column(""), Column(heading, align="point")]
    return Table("subtraction", columns, rows, shown=4 if has_happened else 2)


def digits_plot(work: Working, f: Formula, g: Formula | None) -> Plot:
    """For an expression without x: its error in each number of digits, rounded or chopped as at present."""
    arithmetic = work.arithmetic
    most = 16 if not arithmetic.is_decimal or arithmetic.digits > 10 else 10
    digits, low = np.arange(1, most + 1), 10.0 ** -(most + 2)
    epsilons = [decimal_arithmetic(int(m), arithmetic.chops).unit_roundoff for m in digits]
    marks: list[Mark] = [guide(digits, np.array(epsilons), label=r"$\varepsilon$")]
    for h, role, label in [(f, Role.ERROR, "$f$"), (g, Role.RIVAL, "$g$")]:
        if h:
            marks.append(Dots(digits, errors_by_digits(h, arithmetic.chops, most), role, label=label))

    def move(i: int, m: float, y: float) -> Changes:
        return {"arithmetic": decimal_arithmetic(min(max(round(m), 1), most), arithmetic.chops)}

    if arithmetic.is_decimal and arithmetic.digits <= most:
        error = min(max(work.f.error, low), 1e4) if work.f.error >= 0 else low
        marks.append(Handles("digits", [arithmetic.digits], [error], move, Role.EXACT, axis="x"))
    ticks: dict[float, str] = {m: str(m) for m in range(2, most + 1, 2)}
    across = Axis(f"digits, {'chopped' if arithmetic.chops else 'rounded'}", (0.5, most + 0.5), ticks=ticks)
    return Plot(marks, across, Axis("relative error", including=(low, 10), log=True))


def _unround(x: float) -> float:
    """A drag gives round numbers, at which a formula such as 1 − cos x is often right by luck."""
    mantissa, exponent = f"{x:.11e}".split("e")
    return float(f"{mantissa.rstrip('0').ljust(3, '0')}37e{exponent}")


def error_plot(work: Working, found: Sweep, span: Range, x: float, move: Callable[[float], Changes]) -> Plot:
    epsilon, is_log = roundoff(work.arithmetic), is_logarithmic(span)
    sign = -1 if is_log and span[1] < 0 else 1
    places, low = sign * found.x, epsilon / 100
    high = min(max(np.max(found.f, where=np.isfinite(found.f), initial=0), 2), 1e4) * 2
    marks: list[Mark] = [rounding_level(epsilon, r"$\varepsilon$")]
    if work.subtraction and found.cancels:
        marks.append(guide(places, found.estimate, label="estimate"))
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
