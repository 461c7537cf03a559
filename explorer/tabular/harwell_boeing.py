"""Harwell–Boeing and Rutherford–Boeing files.

SciPy's `hb_read` takes neither symmetric matrices nor right sides, and parts fields at spaces, which these files need
not have. So the fields are cut here, and go to SciPy in the form of Matrix Market.
"""

import re
from dataclasses import replace
from itertools import pairwise

from explorer.numerics.errors import InputError
from explorer.tabular.limits import SizeCheck, check_matrix
from explorer.tabular.matrix_market import matrix_market_table
from explorer.tabular.table import Table

_HEADER = re.compile(
    r".*\n((?: *\d{1,14}\b){4,5}) *\n([RPCI][SUHZR][AE]) +(\d{1,14}) +(\d{1,14}) +(\d{1,14})\b.*\n( *\(.*)\n",
    re.IGNORECASE | re.ASCII,
)
_FORMAT = re.compile(r"\((?:([-+]?\d+)P,?)?\d*([IEDFG])([1-9]\d?)(?:\.\d+)?(?:E\d)?\)", re.IGNORECASE | re.ASCII)
_REAL = re.compile(r"([-+]?(?:\d+\.\d*|\.\d+))(?:[ED]([-+]?\d{1,3})|([-+]\d{1,3}))?", re.IGNORECASE | re.ASCII)
_SYMMETRY = {"S": "symmetric", "H": "symmetric", "Z": "skew-symmetric"}
_DAMAGED = "The lines of this Harwell–Boeing file do not fit its header; get the file again."


def is_harwell_boeing(text: str) -> bool:
    return bool(_HEADER.match(text, 0, 1000))


def read_harwell_boeing(text: str, check: SizeCheck) -> Table:
    header = _HEADER.match(text, 0, 1000)
    assert header is not None
    field, symmetry, storage = list(header[2].upper())
    if field == "C" or storage == "E":
        raise InputError(f"The matrix is {'complex' if field == 'C' else 'not assembled'}; use a real, assembled one.")
    m, n, count = map(int, header.group(3, 4, 5))
    check(m, n)
    check_matrix(m, n)
    *cards, side_cards = [*map(int, header[1].split()), 0][1:5]
    formats = list(_FORMAT.finditer(header[6].replace(" ", "")))
    lines = text[header.end() :].split("\n")
    sides = lines.pop(0).split() if side_cards else []
    if len(formats) < 2 + (field != "P") or count > m * n:
        raise InputError(_DAMAGED)
    pointers = _fields(lines[: cards[0]], formats[0], n + 1)
    rows = _fields(lines[cards[0] : sum(cards[:2])], formats[1], count)
    values = ["1"] * count if field == "P" else _fields(lines[sum(cards[:2]) : sum(cards)], formats[2], count)
    starts = [int(word) if word.isdecimal() else 0 for word in pointers]
    if starts[0] != 1 or starts[-1] != count + 1 or starts != sorted(starts):
        raise InputError(_DAMAGED)
    listed = [f"{rows[k - 1]} {j} {values[k - 1]}" for j, ends in enumerate(pairwise(starts), 1) for k in range(*ends)]
    banner = f"%%MatrixMarket matrix coordinate real {_SYMMETRY.get(symmetry, 'general')}"
    table = matrix_market_table("\n".join([banner, f"{m} {n} {count}", *listed]), check)
    if [word.upper() for word in sides[:2]] == ["F", "1"] and len(formats) > 3:
        return replace(table, side=tuple(_fields(lines[sum(cards) :][:side_cards], formats[3], m)))
    return replace(table, notices=(*table.notices, "The file’s right sides were left out.")) if side_cards else table


def _fields(lines: list[str], form: re.Match[str], count: int) -> list[str]:
    """By spaces where that gives them all, since some writers miss their own width by one."""
    width, words = int(form[3]), " ".join(lines).split()
    if len(words) != count:
        cut = (line[k : k + width].replace(" ", "") for line in lines for k in range(0, len(line[:80]), width))
        words = [word for word in cut if word]
    if len(words) != count or max(map(len, words), default=0) > 99:
        raise InputError(_DAMAGED)
    return words if form[2].upper() == "I" else [_real(word, int(form[1] or 0)) for word in words]


def _real(word: str, scale: int) -> str:
    """Fortran's scale factor counts only where there is no exponent. Without a point, the format would imply one."""
    if not word.strip("+-0"):
        return "0"
    if not (real := _REAL.fullmatch(word)):
        raise InputError(_DAMAGED)
    return f"{real[1]}e{real[2] or real[3] or -scale}"
