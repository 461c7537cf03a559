"""How much data is taken."""

from collections.abc import Callable

from explorer.numerics.errors import InputError

MAX_BYTES = 50 * 2**20
MAX_POINTS = 200_000
MAX_SIDE = 500
MAX_ENTRIES = MAX_SIDE**2
MAX_CELLS = 4_000_000
"""Of a sheet or an array, of which only some columns may be wanted."""

SizeCheck = Callable[[int, int], None]
"""Refuses too many rows and columns. Readers call it with lower bounds, as early as they know any."""


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The limit is {MAX_BYTES // 2**20} MB; use a part of the data.")


def check_unpacked(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The limit is {MAX_BYTES // 2**20} MB, also once unpacked; save only the data that you need.")


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The limit is {MAX_CELLS:,} cells, and the data reach over {rows:,} rows and {columns:,} columns; "
            "remove stray cells or use a part."
        )


def check_points(rows: int, columns: int = 2) -> None:
    if rows > MAX_POINTS:
        raise InputError(f"The limit is {MAX_POINTS:,} points; use fewer rows.")


def check_matrix(rows: int, columns: int) -> None:
    if columns > MAX_SIDE or rows * columns > MAX_ENTRIES:
        raise InputError(
            f"The limit is a {MAX_SIDE}×{MAX_SIDE} matrix, or a tall one with {MAX_ENTRIES:,} entries; "
            "use a smaller one."
        )


def check_entries(rows: int, columns: int) -> None:
    """For tables of which only some columns are wanted, or whose use is not known yet."""
    check_matrix(rows, 1)
