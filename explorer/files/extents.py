"""How far the sheets of a workbook reach. Calamine allocates that whole rectangle, however few cells are filled."""

import re
import struct

from explorer.numerics.progress import checkpoint
from explorer.tabular.limits import SizeCheck, check_cells

_CHUNK = 2**20
_PROSE_ROWS = 1000
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s(?:[^>]*?\s)??r=[\"']([A-Za-z]{1,9})([0-9]{1,12})[^>]*(?<!/)>")
_XLSX_NUMBER = rb'<c r="(%s)[0-9]+"(?: s="[0-9]+")?(?: t="n")?><v>'
_XLSX_UNPLACED = re.compile(rb"<(?:\w+:)?c(?:>|\s(?!r=)(?![^>]*\sr=))")
_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)\b([^>]*)>")
_XLSX_PLACE = re.compile(rb"\sr=[\"']([A-Za-z]{0,9})([0-9]{1,12})")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)((?:\s[^>]*)?)/?>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated=[\"']([0-9]{1,18})")
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0.[\0\1])\0\0", re.DOTALL)


def check_xlsx(sheet: bytes, check: SizeCheck) -> None:
    """By the cells themselves, since the size that a sheet declares is often wrong."""
    # Counting the numbers of one column, as most programs spell them, refuses a long table in a tenth of the time.
    if first := re.search(_XLSX_NUMBER % b"[A-Z]+", sheet):
        check(len(re.findall(_XLSX_NUMBER % first[1], sheet)), 1)
    height = width = filled = start = 0
    while start < len(sheet):
        checkpoint()
        end = sheet.find(b"row>", start + _CHUNK) + 1 or len(sheet)
        if _XLSX_UNPLACED.search(sheet, start, end):
            _check_counted_xlsx(sheet)
            return
        if places := _XLSX_CELL.findall(sheet, start, end):
            columns, rows = map(set, zip(*places, strict=True))
            height, width = max(height, *map(int, rows)), max(width, *map(_column_number, columns))
            filled += len(rows)
            check_cells(height, width)
            check(filled - _PROSE_ROWS, 1)
        start = end


def _check_counted_xlsx(sheet: bytes) -> None:
    """A row or a cell that does not name its place follows the one before."""
    i = j = height = width = 0
    for tag in _XLSX_TAG.finditer(sheet):
        place = _XLSX_PLACE.search(tag[2])
        if tag[1] == b"row":
            checkpoint()
            i, j = int(place[2]) if place else i + 1, 0
            continue
        j = _column_number(place[1]) if place else j + 1
        if not tag[2].endswith(b"/"):
            height, width = max(height, int(place[2]) if place else i), max(width, j)
            check_cells(height, width)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters.upper())))


def check_ods(content: bytes) -> None:
    """All sheets together, since they are loaded together. One tag may stand for a million rows."""
    i = j = width = area = earlier = 0
    for tag in _ODS_TAG.finditer(content):
        part, attributes = tag.groups()
        repeat = _ODS_REPEAT.search(attributes) if b"-repeated" in attributes else None
        count = int(repeat[1]) if repeat else 1
        if part == b"-cell":
            j += count
            if b"value" in attributes or b"formula" in attributes:
                width = max(width, j)
                area = i * width
                check_cells(i + earlier // width, width)
        elif part == b"-row":
            checkpoint()
            i, j = i + count, 0
        else:
            i, width, area, earlier = 0, 0, 0, earlier + area


def check_xls(data: bytes) -> None:
    """By the record in which each sheet declares its size. The format itself stops at 65,536 rows of 256 cells."""
    for record in _XLS_DIMENSIONS.finditer(data):
        _, rows, _, columns = struct.unpack("<IIHH", record[1])
        check_cells(rows, columns)
