"""Tables whose cells are entries as one types them, such as 1/3 or pi/2, and exact arithmetic on such entries."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from explorer.numerics.errors import InputError
from explorer.numerics.number import Number, read_number
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import quoted
from explorer.tabular.table import Row, Table

_MOST_DECIMALS = 30


def typed_table(rows: Sequence[Sequence[str]], *notices: str, side: Sequence[str] = ()) -> Table:
    if not rows or not rows[0]:
        raise InputError("There are no numbers here; type them like [1 2; 3 4].")
    for i, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            count = f"{len(row)} {'entry' if len(row) == 1 else 'entries'}"
            raise InputError(f"Row {i} has {count} but row 1 has {len(rows[0])}; make all rows equally long.")
    numbered = [Row(i, list(row)) for i, row in enumerate(rows, start=1)]
    return Table(numbered, notices=notices, is_array=True, is_matrix=True, is_typed=True, side=tuple(side))


def entries(table: Table) -> list[list[str]]:
    return [row.cells for row in table.rows]


def turned(table: Table) -> Table:
    if table.side:
        raise InputError("An augmented matrix cannot be transposed; leave out the bar or the transpose.")
    return replace(table, rows=typed_table(list(zip(*entries(table), strict=True))).rows)


def scaled(table: Table, factor: str) -> Table:
    by = number(factor)

    def times(entry: str) -> str:
        checkpoint()
        value = number(entry)
        is_exact = by.is_rational and value.is_rational
        return written(by.exact * value.exact) if is_exact else f"({by.text})*({value.text})"

    rows = [Row(line, list(map(times, cells))) for line, cells in table.rows]
    return replace(table, rows=rows, side=tuple(map(times, table.side)))


def number(text: str) -> Number:
    try:
        return read_number(text)
    except InputError as error:
        raise InputError(f"{quoted(text)}: {error}") from None


def is_number(text: str) -> bool:
    try:
        read_number(text)
    except InputError:
        return False
    return True


def written(value: Fraction) -> str:
    """As a decimal if it has a short one, and else as a fraction."""
    if value.denominator > 1 and 10**_MOST_DECIMALS % value.denominator == 0:
        digits = Decimal(value.numerator * 10**_MOST_DECIMALS // value.denominator).as_tuple()
        return f"{Decimal((digits.sign, digits.digits, -_MOST_DECIMALS)):f}".rstrip("0")
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")
