"""Telling the rows of a table from the header, the prose around it and further tables."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.doubts import Doubt, NoNumbers, Undecided
from explorer.tabular.preamble import doubts_about
from explorer.tabular.separators import TELLING_CELLS
from explorer.tabular.table import Row, left_out

_UNIT = re.compile(r"[(\[].*[)\]]|[-%]?|°[CF]?|[kMmµμnc]?(m|s|g|V|A|K|N|J|W|Pa|Hz|mol|l)(/\w+|\^?[23²³])?|min|h|ppm")
_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average|mittelwert|median|std|min|max)\W*", re.I)


@dataclass
class Block:
    """One table of a text, with rows as they were split."""

    above: list[Row]
    rows: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)


def first_row(rows: Sequence[Row]) -> int:
    """Where the data begin. Prose holds numbers too, so the commonest pattern of numbers and words decides."""
    kinds = [_kinds(row) for row in rows]
    patterns = [tuple(kind in (Kind.NUMBER, Kind.MISSING) for kind in row) for row in kinds]
    weights: dict[tuple[bool, ...], float] = defaultdict(float)
    for pattern, row in zip(patterns, kinds, strict=True):
        if Kind.NUMBER in row:
            weights[pattern] += (row.count(Kind.NUMBER) / len(row)) ** 2
    if not weights:
        raise _no_numbers(rows)
    usual = max(weights, key=weights.__getitem__)
    start = next(
        k
        for k, pattern in enumerate(patterns)
        if Kind.NUMBER in kinds[k]
        and (pattern == usual or (len(pattern) > 1 and all(pattern) and patterns[k + 1 : k + 2] == [pattern]))
    )
    # Flawed rows at the top belong to the data, where they are reported, and not to the prose.
    while start and _is_flawed_row(kinds[max(start - 2, 0) : start + 1]):
        start -= 1
    return start + 1 if start + 1 < len(rows) and _is_numbered_header(rows[start].cells) else start


def find_blocks(rows: Sequence[Row], start: int) -> list[Block]:
    """A further table begins after a gap, with a header of its own or with rows of another length."""
    blocks = [Block(list(rows[:start]), [rows[start]])]
    words: list[Row] = []
    for k in range(start + 1, len(rows)):
        checkpoint()
        row, block = rows[k], blocks[-1]
        if _is_words(row):
            words.append(row)
            continue
        if row.line - block.rows[-1].line > len(words) + 1 and _starts_anew(block, words, rows[k : k + 3]):
            blocks.append(Block(words, [row]))
        else:
            block.remarks += words
            block.rows.append(row)
        words = []
    blocks[-1].remarks += words
    return blocks


def arrange(
    block: Block, separator: str, comment: list[str], given: list[str] | None
) -> tuple[list[Row], tuple[str, ...], list[str]]:
    """The block's rows at one width, its header, and notices of all else.

    Unless the header is `given`, it is the line above the rows, or else the `comment` there.
    """
    rows, footer = _without_footer(block.rows)
    width = Counter(_filled(row.cells) for row in rows if any(row.cells)).most_common(1)[0][0]
    above = list(block.above)
    if given is None and len(above) > 1 and _are_units(above[-1].cells, above[-2].cells):
        above.pop()
    header = _header(above[-1].cells, rows, width, separator) if above and given is None else []
    notices: list[str] = []
    if given is not None:
        header = given and _header(given, rows, width, separator)
        if given and not header:
            raise InputError(f"The chosen header does not name the {width} columns; choose another line.")
    elif header:
        line, cells = above.pop()
        if Kind.NUMBER in map(kind_of, cells):
            notices.append(Doubt(f"Line {line} was taken for the header, though it holds numbers."))
    elif len(names := _glued(comment, width, separator)) == width and Kind.NUMBER not in map(kind_of, names):
        header = names
    if separator != " ":
        # Spreadsheets pad every row to the last column in use.
        width = max(width, len(header), _padded_width(rows))
    if not header or any(Kind.NUMBER in _kinds(row) or _filled(row.cells) == len(header) for row in above):
        notices += left_out([row.line for row in above], "line", "of text above the table")
    notices += left_out(sorted(row.line for row in block.remarks + footer), "row", "of text or totals")
    notices += doubts_about(above, block.remarks)
    names = [unicodedata.normalize("NFC", " ".join(name.split())) for name in header]
    return [_fitted(row, width, separator) for row in rows], tuple(_padded(names, width) if names else ()), notices


def _kinds(row: Row) -> list[Kind]:
    return [kind_of(cell) for cell in row.cells[: min(_filled(row.cells), TELLING_CELLS)]]


def _filled(cells: list[str]) -> int:
    """The length without empty cells at the end."""
    count = len(cells)
    while count and not cells[count - 1]:
        count -= 1
    return count


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))


def _padded_width(rows: list[Row]) -> int:
    return max(_filled(row.cells) for row in rows) if len({len(row.cells) for row in rows}) == 1 else 0


def _is_words(row: Row) -> bool:
    return Kind.NUMBER not in map(kind_of, row.cells) and Kind.TEXT in map(kind_of, row.cells)


def _no_numbers(rows: Sequence[Row]) -> InputError:
    cells = [cell for row in rows[-1:] for cell in row.cells if cell]
    found = f", only {kind_of(cells[0])} such as {quoted(cells[0])}" if cells else ""
    return NoNumbers(f"There are no rows of numbers{found}; give plain numbers parted by commas, tabs or spaces.")


def _is_flawed_row(lines: list[list[Kind]]) -> bool:
    """Whether the last line but one is a row like the last, and no header or title."""
    *above, kinds, below = lines
    is_under_header = above == [[Kind.TEXT] * len(below)] and len(below) > 1
    if Kind.TEXT not in kinds or (is_under_header and Kind.NUMBER in kinds):
        return True
    first = next((j for j, kind in enumerate(below) if kind is Kind.NUMBER), 0)
    return len(kinds) <= len(below) + 1 and kinds[first : first + 1] == [Kind.NUMBER] and kinds[0] is below[0]


def _is_numbered_header(cells: list[str]) -> bool:
    """As pandas saves an array: `,0,1,2`."""
    return len(cells) > 2 and cells == ["", *map(str, range(len(cells) - 1))]


def _starts_anew(block: Block, words: list[Row], rows: Sequence[Row]) -> bool:
    width = len(rows[0].cells)
    if words and len(words[-1].cells) == width and _filled(words[-1].cells) >= _filled(rows[0].cells):
        return all(words[-1].cells != row.cells for row in block.above[-2:])
    usual = {len(row.cells) for row in (block.rows[0], *block.rows[-2:])}
    return (
        len(rows) > 1
        and len(block.rows) > 1
        and width not in usual
        and all(len(row.cells) == width and Kind.TEXT not in _kinds(row) for row in rows)
    )


def _without_footer(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    top = _kinds(rows[0])
    end = len(rows)
    while end > 1:
        checkpoint()
        cells = rows[end - 1].cells
        is_prose = top[0] is not Kind.TEXT and kind_of(cells[0]) is Kind.TEXT and cells[0][0] not in "-+.0123456789"
        is_like_data = _kinds(rows[end - 1])[1:] == top[1:] and not cells[0].endswith(":")
        is_summary = _SUMMARY.fullmatch(cells[0]) and not _SUMMARY.fullmatch(rows[0].cells[0])
        if not (is_summary or (is_prose and not is_like_data and top[0] is not Kind.MISSING)):
            break
        end -= 1
    return rows[:end], rows[end:]


def _are_units(cells: list[str], names: list[str]) -> bool:
    return _filled(names) >= max(len(cells), 2) and all(map(_UNIT.fullmatch, cells))


def _glued(cells: list[str], width: int, separator: str) -> list[str]:
    """Where spaces part the cells, a label such as `Data:` and a unit such as `(m)` are no names of their own."""
    if separator != " " or len(cells) <= width:
        return cells[: _filled(cells)]
    names: list[str] = []
    for cell in cells[1:] if cells[0].endswith(":") else cells:
        if names and cell.startswith(("(", "[")):
            names[-1] += " " + cell
        else:
            names.append(cell)
    return names


def _header(cells: list[str], rows: list[Row], width: int, separator: str) -> list[str]:
    """The names in the line above the rows; none if it is a title."""
    names = _glued(cells, width, separator)
    if len(names) == width or (separator != " " and (len(names) > width or 1 < len(names) < width <= len(cells))):
        return names
    labels = [row.cells[0] for row in rows[:100]]
    is_numbered = any(labels == [str(k + first) for k in range(len(labels))] for first in (0, 1))
    if 1 < len(names) == width - 1 and (kind_of(labels[0]) is Kind.TEXT or (is_numbered and separator != ",")):
        return ["", *names]  # R and pandas leave the column of row names without a name.
    if separator != " " and len(names) > 1:
        advice = "if commas mark decimals, part the cells with semicolons" if separator == "," else "name every column"
        raise Undecided(f"The header has {len(names)} names but line {rows[0].line} has {width} cells; {advice}.")
    return []


def _fitted(row: Row, width: int, separator: str) -> Row:
    if len(row.cells) == width:
        return row
    checkpoint()
    if (count := _filled(row.cells)) > width:
        raise Undecided(
            f"Line {row.line} has {count} cells but the table has {width} columns; "
            "remove the extra ones, or put quotes around a cell that holds the separator."
        )
    # Spaces do not show which cell is the missing one.
    return Row(row.line, _padded([] if separator == " " else row.cells, width))
