"""Points and matrices from a file of any kind."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from explorer.files.images import is_image, read_image
from explorer.files.matrix_market import read_matrix_market
from explorer.files.plain_text import read_plain_text
from explorer.files.reading import Location, naming, read_bytes
from explorer.files.source import Source
from explorer.model.grid import Grid
from explorer.model.tabular import Columns, Table, matrix_of, points_of
from explorer.model.tabular.limits import SizeCheck, check_entries, check_matrix, check_points
from explorer.numerics.errors import InputError


class FileKind(NamedTuple):
    suffixes: tuple[str, ...]
    marks: tuple[bytes, ...]
    """What such a file starts with, in lower case. This counts before the suffix."""
    read: Callable[[Source], Table]


KINDS = (FileKind((".mtx",), (b"%%matrixmarket", b"%matrixmarket"), read_matrix_market),)
"""Any other file is read as plain text."""


def read_points(path: Location, columns: Columns = None, sheet: str | int | None = None, width: int = 2) -> Grid:
    """Exactly the given columns, or `width` likely ones. A single column becomes y against 1, 2, 3, …"""
    table = open_table(path, sheet, check=check_points)
    with naming(path):
        return points_of(table, columns, width)


def read_matrix(path: Location, columns: Columns = None, sheet: str | int | None = None) -> Grid:
    """The given columns, or all that hold numbers. A picture gives its greys."""
    with naming(path):
        if is_image(data := read_bytes(Path(path)), Path(path).suffix):
            return read_image(data)
    table = open_table(path, sheet, check=check_matrix if columns is None else check_entries)
    with naming(path):
        return matrix_of(table, columns)


def open_table(
    path: Location,
    sheet: str | int | None = None,
    *,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    check: SizeCheck = check_entries,
) -> Table:
    """The file as it is understood, for a preview or for `points_of` and `matrix_of`."""
    with naming(path):
        data = read_bytes(Path(path))
        if is_image(data, Path(path).suffix):
            raise InputError("A picture holds no table; open it as the matrix of the lesson “Singular values”.")
        start, suffix = data[:64].removeprefix(b"\xef\xbb\xbf").lstrip().lower(), Path(path).suffix.lower()
        readers = [kind.read for kind in KINDS if start.startswith(kind.marks)]
        readers += [kind.read for kind in KINDS if suffix in kind.suffixes]
        return (*readers, read_plain_text)[0](Source(data, check, sheet, separator, decimal, header))
