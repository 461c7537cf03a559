"""The operations of a formula as a table, and a subtraction digit by digit."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile

from explorer.lessons.floating_point.cancellation.study import (
    COMPUTED,
    MOST_SHOWN,
    TRUE,
    Working,
    true_text,
)
from explorer.lessons.floating_point.number_text import stored_text
from explorer.lessons.stepping import iterate_table, step_table
from explorer.model.marks import Role
from explorer.model.numerals import decimal, power_of_ten
from explorer.model.panels import Cell, Column, LazyRows, Table
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.arrays import Scalar
from explorer.numerics.floating_point.digit_loss import Entry
from explorer.numerics.floating_point.members import exponent_of


def with_operations(work: Working, side: Layout, current: int, blames: bool) -> Layout:
    operations: Layout = operations_table(work, current, blames)
    if (entry := work.subtraction) and work.arithmetic.digits <= MOST_SHOWN:
        digits, height = subtraction_table(work, entry, current >= work.row_of(entry)), min(max(len(work.rows), 4), 9)
        if current < work.row_of(entry):
            digits = replace(digits, shown=len(list(takewhile(lambda u: work.row_of(u) <= current, entry.operands))))
        operations = below(operations, digits, weights=[height + 1.5, 5])
    return beside(operations, side, weights=[3, 2])


def operations_table(work: Working, current: int, blames: bool = True) -> Table:
    def row(i: int) -> list[Cell]:
        entry, right = work.rows[i], work.right(work.rows[i])
        blame = Role.ERROR if entry is work.culprit and blames else None
        result = "$f$ = " if entry is work.f else "$g$ = " if entry is work.g else ""
        return [
            Cell(i + 1, role=Role.GUIDE),
            Cell(result + work.names[i], lit=blame, role=blame or (Role.RIVAL if i >= work.f_rows else None)),
            Cell(entry.computed, text=work.text(entry), correct=right, lost=True, gives_away=work.entries(entry)),
            Cell(entry.true, text=_marked(work, entry, true_text(entry, work.true_shown))),
            Cell(right, role=blame, text=_marked(work, entry, str(right)), gives_away=work.entries(entry)),
        ]

    columns = [
        Column("#"),
        Column("operation", align="left"),
        Column("computed", align="left"),
        Column("≈ true" if work.awaits_proof else "true", align="left", gives_away=TRUE),
        Column("right", optional=True),
    ]
    rows = LazyRows(len(work.rows), row)
    if current == len(rows):
        # The last step gives the verdict.
        return step_table("operations", columns, rows, work.rows.index((blames and work.culprit) or work.f))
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
        return Cell(
            term.computed, text=fixed(term.computed, digits), correct=work.right(term), lost=True, gives_away=COMPUTED
        )

    digits = work.shown if work.shown <= 8 else min(work.shown, max(work.right(entry) + 3, 4))
    true = true_text(entry, 1) if entry.is_far else fixed(entry.true, digits + (digits < 8 or work.shown > 8))
    rows: list[Sequence[str | Cell]] = [
        ["", cell(u, work.shown)],
        ["+" if entry.tree.operator == "+" else "−", cell(v, work.shown)],
        ["=", cell(entry, digits)],
        ["true", Cell(entry.true, text=_marked(work, entry, true), gives_away=TRUE)],
    ]
    heading = f"Row {work.rows.index(entry) + 1}, digit by digit" + f" (×{power_of_ten(e)})" * bool(e)
    columns = [Column(""), Column(heading, align="point")]
    return Table("subtraction", columns, rows, shown=4 if has_happened else 2)
