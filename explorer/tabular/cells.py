"""What one cell holds, and its number under either decimal mark."""

import re
from collections.abc import Iterable
from enum import StrEnum

from explorer.numerics.progress import checkpoint


class Kind(StrEnum):
    NUMBER = "numbers"
    DATE = "dates or times"
    TEXT = "text"
    MISSING = "no values"


_SPELLING = str.maketrans("−–‐‑－\u00a0\u202f\u2009’٫．０１２３４５６７８９", "-----   '..0123456789")
_MISSING = re.compile(
    r"|-+|\*+|—|\.+|\?|n[/.]?a\.?|<na>|nat|null|none|nil|missing|k\.a\.|[-+]?(nan|inf|infinity|∞)|#(n/a|nv|[\w/]+[!?])",
    re.IGNORECASE,
)
_MONTH = r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_DATE = re.compile(
    r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d|\d{4})|\d\d?\.\d\d?\.|\d{4}-\d\d|(19|20)\d\d/[01]\d"
    rf"|0\d/\d+|1[012]/(19|20)\d\d|(\d\d?\.?[- ]?)?{_MONTH}[- ]?\d{{1,4}}(,? \d{{4}})?|\d\d?\.?[- ]{_MONTH})"
    r"([ T]\d\d?:\d\d.*)?|\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"[-+]?[0-9]+/[1-9][0-9]*")
_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
_PLAIN = {
    ".": re.compile(rf"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}"),
    ",": re.compile(rf"[-+]?(?:[0-9]+(?:,[0-9]+)?|,[0-9]+){_EXPONENT}"),
}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}([ '{other}])[0-9]{{3}}(?:\1[0-9]{{3}})*(?:[{mark}][0-9]+)?")
    for mark, other in (".,", ",.")
}
_ENOUGH_VOTES = 5000


def kind_of(cell: str) -> Kind:
    if _PLAIN["."].fullmatch(cell) or _PLAIN[","].fullmatch(cell):
        return Kind.NUMBER
    if _MISSING.fullmatch(cell.translate(_SPELLING)):
        return Kind.MISSING
    if _DATE.fullmatch(cell):
        return Kind.DATE
    return Kind.NUMBER if readings(cell) else Kind.TEXT


def number_in(cell: str, mark: str) -> str | None:
    """The number as a program would write it, with all its digits; None if it is none under this decimal mark."""
    if not _PLAIN[mark].fullmatch(cell):
        cell = cell.translate(_SPELLING)
        if grouped := _GROUPED[mark].fullmatch(cell):
            cell = cell.replace(grouped[1], "")
        elif not _PLAIN[mark].fullmatch(cell) and (not _FRACTION.fullmatch(cell) or _DATE.fullmatch(cell)):
            return None
    return cell.replace(",", ".").lower().replace("d", "e")


def readings(cell: str) -> dict[str, str]:
    """The cell's number under each decimal mark that fits it."""
    return {mark: number for mark in ".," if (number := number_in(cell, mark))}


def decimal_mark(rows: Iterable[list[str]], separator: str) -> str | None:
    """The mark that the cells agree on. None if they use both, or if all are like 1,234 and nothing else tells."""
    sure: list[str] = []
    unsure: set[str] = set()
    for row in rows:
        checkpoint()
        for cell in row:
            if "." in cell or "," in cell:
                marks = list(readings(cell))
                if len(marks) == 1:
                    sure += marks
                elif marks:
                    unsure.add("," if "," in cell else ".")
        if len(sure) > _ENOUGH_VOTES:
            break
    if sure:
        return sure[0] if len(set(sure)) == 1 else None
    # Spreadsheets write semicolons exactly where the comma is the decimal mark.
    usual = "," if separator == ";" else "."
    return usual if unsure <= {usual} else None


def quoted(text: str) -> str:
    """A cell or a name, fit for a message of one line."""
    text = " ".join(text[:200].split())
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"
