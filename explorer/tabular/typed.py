"""Tables whose cells are entries as one types them, such as 1/3 or pi/2, and exact arithmetic on such entries."""

import math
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
_SHIFT = 10**_MOST_DECIMALS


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
    return written_ratio(value.numerator, value.denominator)


def written_ratio(top: int, bottom: int) -> str:
    """The bottom is positive."""
    common = math.gcd(top, bottom)
    top, bottom = top // common, bottom // common
    if bottom == 1:
        return _digits(top)
    if _SHIFT % bottom:
        return f"{_digits(top)}/{_digits(bottom)}"
    whole, rest = divmod(abs(top), bottom)
    return f"{'-' * (top < 0)}{_digits(whole)}.{rest * _SHIFT // bottom:0{_MOST_DECIMALS}}".rstrip("0")


def _digits(whole: int) -> str:
    """Decimal prints integers of any length; str refuses beyond 4,300 digits."""
    return str(whole if whole.bit_length() < 2000 else Decimal(whole))
