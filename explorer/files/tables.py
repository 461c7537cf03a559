"""Points and matrices from a file of any kind."""

import gzip
import io
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from explorer.files.arrays import read_mat, read_npy
from explorer.files.images import is_image, read_image
from explorer.files.matrix_market import read_matrix_market
from explorer.files.plain_text import read_plain_text
from explorer.files.reading import Location, naming, read_bytes, refusing_damage
from explorer.files.source import Source
from explorer.files.spreadsheets import read_spreadsheet
from explorer.numerics.errors import InputError
from explorer.tabular import Columns, Table, matrix_of, points_of
from explorer.tabular.convert import joined
from explorer.tabular.grid import Grid
from explorer.tabular.limits import MAX_BYTES, SizeCheck, check_entries, check_matrix, check_points, check_unpacked


class FileKind(NamedTuple):
    suffixes: tuple[str, ...]
    marks: tuple[bytes, ...]
    """What such a file starts with, in lower case. This counts before the suffix."""
    read: Callable[[Source], Table]


_GZIP = b"\x1f\x8b"


def _read_gzipped(source: Source) -> Table:
    with refusing_damage("This .gz file is damaged; get it again."), gzip.open(io.BytesIO(source.data)) as file:
        data = file.read(MAX_BYTES + 1)
    check_unpacked(len(data))
    if data.startswith(_GZIP) or data[257:262] == b"ustar":
        raise InputError("This is an archive; unpack it, and open the file in it that holds the numbers.")
    return table_in(replace(source, data=data), "")


KINDS = (
    FileKind((), (_GZIP,), _read_gzipped),
    FileKind((".mtx",), (b"%%matrixmarket", b"%matrixmarket"), read_matrix_market),
    FileKind((), (b"pk\x03\x04", b"\xd0\xcf\x11\xe0"), read_spreadsheet),
    FileKind((".npy",), (b"\x93numpy",), read_npy),
    FileKind((".mat",), (b"matlab 5.0 mat-file", b"matlab 7.3 mat-file", b"\x89hdf"), read_mat),
)
"""Any other file is read as plain text, which instruments often save under the name .xls."""


def read_points(path: Location, columns: Columns = None, sheet: str | int | None = None, width: int = 2) -> Grid:
    """Exactly the given columns, or `width` likely ones. A single column becomes y against 1, 2, 3, …"""
    table = open_table(path, sheet, check=check_points)
    with naming(path):
        return points_of(table, columns, width)


def read_columns(path: Location, columns: Columns = None, sheet: str | int | None = None) -> Grid:
    """The columns of points; but all of what was written as a matrix, with its right side as the last."""
    table = open_table(path, sheet, check=check_points)
    with naming(path):
        is_whole = table.is_matrix and not table.labels and columns is None
        return matrix_of(joined(table)) if is_whole else points_of(table, columns)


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
        source = Source(read_bytes(Path(path)), check, sheet, separator, decimal, header)
        return table_in(source, Path(path).suffix)


def table_in(source: Source, suffix: str) -> Table:
    if is_image(source.data, suffix):
        raise InputError("A picture holds no table; open it as the matrix of the lesson “Singular values”.")
    return _reader(source.data, suffix)(source)


def is_plain_text(data: bytes, suffix: str) -> bool:
    return _reader(data, suffix) is read_plain_text


def _reader(data: bytes, suffix: str) -> Callable[[Source], Table]:
    start = data[:64].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    readers = [kind.read for kind in KINDS if start.startswith(kind.marks)]
    readers += [kind.read for kind in KINDS if suffix.lower() in kind.suffixes]
    return (*readers, read_plain_text)[0]
