"""Lines of a table that are not its rows, and yet tell how to read them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from explorer.numerics.errors import InputError
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.doubts import Doubt
from explorer.tabular.separators import Line
from explorer.tabular.table import Row

_COUNT = re.compile(r"([1-9][0-9]{0,6})(?:\.0*)?")
_TOUCHING = re.compile(r"(?<=[\d.][eEdD][-+]\d\d)(?=-[\d.])|(?<=\.\d\d\d)(\d*)(?=-\d*\.\d\d\d)")
_FORTRAN_LINE = re.compile(r"[-+\d.eEdD ]+")
_OF_A_PRINTOUT = re.compile(r"\s*(?:[\d.]+e[-+]\d+ +\*\s*$|Columns? \d+ (?:through|and) \d+:?\s*$|\[,\d+\] |[⋮⋱])")
_FACTOR = re.compile(r"[×*x] ?(?:10\^|10[⁰¹²³⁴-⁹⁻]|1e[-+]?\d|1,?000)|\bin (?:thousands|millions)|\bscale factor", re.I)
_LIKE_NUMBERS = re.compile(r"[-+(\[]*\.?\d[-+\d.eEdD*^()\[\] ]*")


def parted_numbers(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """Fortran lets a minus sign take the only space between two numbers."""
    parted = {
        k: (number, apart)
        for k, (number, line) in enumerate(lines)
        if "-" in line and _FORTRAN_LINE.fullmatch(line) and (apart := _TOUCHING.sub(r"\1 ", line)) != line
    }
    if not parted:
        return lines, []
    number, line = lines[min(parted)]
    notice = f"Numbers that touch were parted at the minus sign, first in line {number}."
    return [parted.get(k, old) for k, old in enumerate(lines)], [notice if "e" in line.lower() else Doubt(notice)]


def refuse_printouts(lines: Sequence[Line]) -> None:
    """A printout is read only as a whole; amid other text, its factor or its blocks would be lost."""
    for number, line in lines:
        if _OF_A_PRINTOUT.match(line):
            raise InputError(f"Line {number}, {quoted(line)}, belongs to a printout; give all of it and nothing else.")


def doubts_about(above: Sequence[Row], among: Sequence[Row]) -> list[str]:
    """Of the lines that are left out, those that may change what the numbers mean."""
    doubts: list[str] = []
    for rows, is_among in ((above, False), (among, True)):
        for line, cells in rows:
            text = " ".join(cells).strip()
            if is_among and _LIKE_NUMBERS.fullmatch(text):
                raise InputError(f"Line {line}, {quoted(text)}, is not plain numbers; correct it or remove it.")
            if _FACTOR.search(text):
                doubts.append(Doubt(f"Line {line}, {quoted(text)}, may give a factor, which was not applied."))
    return doubts[:1]


def without_counts(rows: list[Row]) -> tuple[list[Row], list[str], bool]:
    """The rows without a first one that counts the others; a notice; and whether it declared a matrix."""
    found = [_COUNT.fullmatch(cell) for cell in rows[0].cells[:4] if cell]
    counts, body = [int(count[1]) for count in found if count], rows[1:]
    if not 0 < len(counts) == len(found) <= 2 or len(body) < 2 or len(body) not in (counts[0], sum(counts)):
        return rows, [], False
    widths = {sum(map(bool, row.cells)) for row in body}
    width, line = max(widths), rows[0].line
    if len(widths) > 1 or kind_of(body[0].cells[0]) is not Kind.NUMBER:
        return rows, [], False
    if width > len(counts) and counts in ([len(body)], [len(body), width]):
        notice = f"Line {line} was read as the size of the {len(body)}×{width} table below it."
        return body, [notice], width > 2 and counts[-1] == width
    # As for the two sides of a wing, each after an empty line.
    gaps = [k for k, (before, after) in enumerate(pairwise(rows)) if after.line > before.line + 1]
    if len(counts) == 2 and len(body) == sum(counts) and min(counts) > 1 and gaps in ([0, counts[0]], [counts[0]]):
        notice = f"Line {line} was left out: it seems to count the {counts[0]} and {counts[1]} rows below it."
        return body, [Doubt(notice)], False
    return rows, [], False
