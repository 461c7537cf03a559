"""The first stage for saved or pasted text: from lines to an understood table."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, decimal_mark, kind_of, quoted
from explorer.tabular.doubts import Doubt, header_of_numbers
from explorer.tabular.layout import Block, arrange, find_blocks, first_row
from explorer.tabular.limits import MAX_ENTRIES, MAX_POINTS, SizeCheck, check_bytes, check_entries
from explorer.tabular.plain_rows import plain_rows
from explorer.tabular.preamble import parted_numbers, refuse_printouts, without_counts
from explorer.tabular.separators import Line, find_separator, split, split_rows
from explorer.tabular.table import Row, Table, left_out

_MOST_LINES = 4 * MAX_ENTRIES
_LONGEST_LINE = 200_000
_HEAD_LINES, _HEAD_CHARACTERS = 1000, 60_000
_HINT = re.compile(r'^[#% "]*(sep|decimal) ?= ?([^\w\n"])["\t ,;]*$', re.MULTILINE | re.IGNORECASE)
# Excel's #N/A and #DIV/0! are cells. Lines of dashes only rule a table off.
_NO_CONTENT = re.compile(r'[\s,;|"]*$|[-=_+|:*\s]{5,}$|[\s"]*(?:#(?!N/A|NV\b|[A-Z/0]+[!?])|%|//)')
_COMMENT = re.compile(r"\s*(?:#+|%+|//)")
_REMARK = re.compile(r"(?<=\d)\s+(?:#|//) [^\"]*$")
_DIGIT = re.compile(r"\d")


def read_table(
    text: str,
    *,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    sheet: str | int | None = None,
    check: SizeCheck = check_entries,
) -> Table:
    """Understand a text. The lines `sep=;` and `decimal=,` at its top stand in for the arguments.

    `header` is the number of the line with the names, or 0 for none.
    Where the text holds several tables, `sheet` numbers them from 1.
    """
    check_bytes(len(text))
    if decimal not in (None, ".", ",") or len(separator or "") > 1 or separator in ('"', "\n", "\r"):
        raise InputError("The decimal mark must be a point or a comma, and the separator one character.")
    text = plain_lines(text)
    read = partial(_line_by_line, separator=separator, decimal=decimal, header=header, sheet=sheet, check=check)
    with suppress(InputError):  # A refusal is left to the whole text, which may give another reason.
        if table := _at_once(text, read, check):
            return table
    return read(text)


def _at_once(text: str, read: Callable[[str], Table], check: SizeCheck) -> Table | None:
    """A long table that is plain numbers from its first row to the end. Its top is read like any other text."""
    count = _HEAD_LINES + _HEAD_LINES // 10
    if not 2 * count < text.count("\n") < MAX_ENTRIES + _HEAD_LINES:
        return None
    *lines, _ = text.split("\n", count)
    table = read("\n".join(lines))
    first = table.rows[0].line
    above = "".join(line + "\n" for line in lines[: first - 1])
    # Above the rows, their number in the top alone might have been taken for the table's size.
    if len(table.rows) != count - first + 1 or len(table.rows) < _HEAD_LINES or str(len(table.rows)) in above:
        return None
    body = text[len(above) :].rstrip("\n")
    check(body.count("\n") + 1, max(table.width - 1, 1))
    rows = plain_rows(body, table.separator, table.decimal, first) if table.decimal else None
    if rows is None or rows[0] != table.rows[0] or rows.numbers.shape[1] != table.width:
        return None
    return replace(table, rows=rows)


def _line_by_line(
    text: str, separator: str | None, decimal: str | None, header: int | None, sheet: str | int | None, check: SizeCheck
) -> Table:
    all_lines, hints = _lines_and_hints(text)
    separator = hints.get("sep") if separator is None else separator
    decimal = decimal or {".": ".", ",": ","}.get(hints.get("decimal", ""))
    lines = list(islice(_content(all_lines), MAX_ENTRIES + _HEAD_LINES + 1))
    check(len(lines) - _HEAD_LINES, 1)
    if header and not 0 < header <= len(all_lines):
        raise InputError(f"The header must be a line from 1 to {len(all_lines):,}, or 0 for none.")
    refuse_printouts(lines)
    lines, notices = parted_numbers(lines)
    if separator is None:
        separator, doubts = find_separator(_head(lines), decimal)
        notices += doubts
    given: list[str] | None = None if header is None else []
    if header:
        given = _names_in(all_lines[header - 1], separator)
        notices += left_out([number for number, _ in lines if number < header], "line", "above the header")
        lines = [line for line in lines if line[0] > header]
    head_rows = list(split_rows(_head(lines), separator))
    start = first_row(head_rows)
    _check_early(lines, head_rows[start], separator, check)

    blocks = find_blocks(list(split_rows(lines, separator)), start)
    block = _chosen(blocks, sheet, notices)
    comment, is_matrix = _comment_above(all_lines, block, separator), False
    if header is None:  # Whoever chooses the header has settled what the first row is.
        block.rows, counted, is_matrix = without_counts(block.rows)
        notices += counted
    rows, names, remarks = arrange(block, separator, comment, given)
    decimal = decimal or decimal_mark((row.cells for row in rows), separator)
    sheets = tuple(str(k + 1) for k in range(len(blocks))) if len(blocks) > 1 else ()
    remarks += header_of_numbers(rows) if header is None and not names else []
    return Table(rows, names, separator, decimal, sheets, (*notices, *remarks), str(sheet or 1), is_matrix=is_matrix)


def plain_lines(text: str) -> str:
    """With line feeds alone, and without invisible characters."""
    if max(text.count("\n"), text.count("\r") // 2) > _MOST_LINES:
        raise _too_many_lines()
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), *((end, "\n") for end in "\r\f\v\x85\u2028\u2029")):
        text = text.replace(old, new) if old[0] in text else text
    for invisible in "\ufeff\u200b\u200e\u200f\x1a":
        text = text.replace(invisible, "")
    return text


def _lines_and_hints(text: str) -> tuple[list[str], dict[str, str]]:
    top = text[:1000]
    hints = {name.lower(): value for name, value in _HINT.findall(top)}
    lines = (_HINT.sub("", top) + text[1000:] if hints else text).split("\n", _MOST_LINES)
    if len(lines) > _MOST_LINES:
        raise _too_many_lines()
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"The limit is {_LONGEST_LINE:,} characters in a line; give each point or row its own line.")
    return lines, hints


def _too_many_lines() -> InputError:
    return InputError(f"The limit is {MAX_POINTS:,} points or {MAX_ENTRIES:,} entries of a matrix; use fewer lines.")


def _content(lines: list[str]) -> Iterator[Line]:
    for number, line in enumerate(lines, start=1):
        if number % 4096 == 0:
            checkpoint()
        if line and (line[0].isdigit() or not _NO_CONTENT.match(line)):
            yield number, _REMARK.sub("", line) if "#" in line or "//" in line else line


def _head(lines: list[Line]) -> list[Line]:
    """Enough lines to see past any prose."""
    size = 0
    for k, (_, line) in enumerate(lines[:_HEAD_LINES]):
        size += len(line)
        if size > _HEAD_CHARACTERS and k > 3:
            return lines[:k]
    return lines[:_HEAD_LINES]


def _check_early(lines: list[Line], first: Row, separator: str, check: SizeCheck) -> None:
    """Refuse before the cells are made, allowing for a column of row numbers and for a footer."""
    body = [line for number, line in lines if number >= first.line and _DIGIT.search(line)]
    footer = sum(kind_of(split(line, separator)[0]) is not kind_of(first.cells[0]) for line in body[-20:])
    numbers = sum(kind_of(cell) is Kind.NUMBER for cell in first.cells)
    check(len(body) - footer, max(numbers - 1, 1))


def _chosen(blocks: list[Block], sheet: str | int | None, notices: list[str]) -> Block:
    numbers = [str(k + 1) for k in range(len(blocks))]
    if sheet is not None and str(sheet) not in numbers:
        advice = f"choose a number from 1 to {len(blocks)}" if len(blocks) > 1 else "this text is a single table"
        raise InputError(f"There is no sheet {quoted(str(sheet))}; {advice}.")
    block = blocks[int(sheet or 1) - 1]
    if others := sum(len(other.rows) for other in blocks if other is not block):
        notice = (
            f"There are {len(blocks)} tables. Read the one from line {block.rows[0].line} and left out "
            f"{others:,} {'row' if others == 1 else 'rows'}; choose another by its number, as the sheet."
        )
        notices.append(Doubt(notice) if sheet is None else notice)
    return block


def _comment_above(lines: list[str], block: Block, separator: str) -> list[str]:
    """NumPy and gnuplot write the header as a comment."""
    line = next((line for line in reversed(lines[: block.rows[0].line - 1]) if line.strip("-=#% \t")), "")
    return _names_in(line, separator) if _COMMENT.match(line) else []


def _names_in(line: str, separator: str) -> list[str]:
    comment = _COMMENT.match(line)
    return split(line[comment.end() if comment else 0 :].lstrip(" "), separator)
