"""Finding what parts the cells of a line, and parting them."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.doubts import Doubt, Undecided
from explorer.tabular.table import Row

Line = tuple[int, str]

TELLING_CELLS = 40
"""So many cells tell what kind of line this is."""

# In order of trust: a comma may also be a decimal mark, and the empty one stands for a single column.
_SEPARATORS = ("\t", ";", "|", " ", ",", "")
_WORD = re.compile(r'"([^"]*)"(?!\S)|((?:\S|(?<=\d)[\u00a0\u202f\u2009](?=\d{3}(?!\d)))+)')
_UNPARTED_NUMBERS = re.compile(r"(?=.*[;,|\s])[-+\d.eE;,|\s]+")
_WRAPPED = re.compile(r"""="(.*)"|'(.*?)'?|[“„](.*)[”“]""")
_LONGEST_CELL = 20


def split(line: str, separator: str) -> list[str]:
    if separator == "|" and len(ruled := line.strip()) > 1 and ruled[0] == ruled[-1] == "|":
        line = ruled[1:-1]  # Markdown's outer bars part nothing.
    if separator == " ":
        plain = line.isascii() and '"' not in line
        cells = line.split() if plain else [inner or word for inner, word in _WORD.findall(line)]
    elif '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator or "\0", skipinitialspace=True))
        except csv.Error:
            cells = [line]
    else:
        cells = line.split(separator) if separator else [line]
    if line.isascii() and "'" not in line and "=" not in line:
        return [cell.strip() for cell in cells]
    return [_unwrapped(cell.strip()) for cell in cells]


def split_rows(lines: Sequence[Line], separator: str) -> Iterator[Row]:
    """Lines as cells. A quoted cell may span lines."""
    k = 0
    while k < len(lines):
        checkpoint(k / len(lines))
        number, line = lines[k]
        span = _span(lines[k : k + _LONGEST_CELL], separator) if line.count('"') % 2 else 1
        if span > 1:
            line = " ".join(text for _, text in lines[k : k + span])
        k += span
        if any(cells := split(line, separator)):
            yield Row(number, cells)


def find_separator(lines: Sequence[Line], decimal: str | None) -> tuple[str, list[str]]:
    """The separator under which most lines are rows of numbers of one length, and a notice if there is doubt."""
    texts = [text for _, text in lines]
    support = {separator: _support(texts, separator) for separator in _SEPARATORS if separator != decimal}
    best = next(separator for separator in support if support[separator] >= 0.7 * max(support.values()))
    if best == "\t" and support[" "] > support["\t"]:
        filled = {sum(map(bool, split(text, "\t"))) for text in texts if "\t" in text}
        return " " if len(filled) == 1 else "\t", []  # Runs of tabs that only line the columns up.
    return _comma_or_nothing(lines, best) if best in (",", "") and not decimal else (best, [])


def _unwrapped(cell: str) -> str:
    wrapped = _WRAPPED.fullmatch(cell)
    return "".join(wrapped.groups("")).strip() if wrapped else cell


def _span(lines: Sequence[Line], separator: str) -> int:
    """How many lines the first one's open quote covers. A stray quote must not swallow rows of numbers."""
    before = lines[0][1].replace('""', "").rpartition('"')[0]
    if separator.strip(" ") and before[-1:] in ("", separator):
        for span, (_, text) in enumerate(lines[1:], start=2):
            inside = text.partition('"')[0].split(separator)
            if len(inside) > 1 and Kind.NUMBER in map(kind_of, (cell.strip() for cell in inside)):
                break
            if text.count('"') % 2:
                return span
    return 1


def _support(texts: list[str], separator: str) -> float:
    widths: dict[int, float] = defaultdict(float)
    for text in texts:
        if separator not in text and separator != " ":
            continue
        cells = split(text, separator)
        kinds = [kind_of(cell) for cell in cells[:TELLING_CELLS]]
        if Kind.NUMBER in kinds and (len(cells) > 1 or not separator):
            words = [cell for cell, kind in zip(cells, kinds, strict=False) if kind is Kind.TEXT]
            is_prose = separator == " " and words
            widths[len(cells)] += 0.1 if any(map(_UNPARTED_NUMBERS.fullmatch, words)) else 0.3 if is_prose else 1
    return max(widths.values(), default=0)


def _comma_or_nothing(lines: Sequence[Line], best: str) -> tuple[str, list[str]]:
    """Lines like 1,5 are two whole numbers or one decimal."""
    data = [k for k, (_, text) in enumerate(lines) if kind_of(split(text, ",")[0]) in (Kind.NUMBER, Kind.MISSING)]
    titles = sorted(set(range(data[-1] if data else 0)) - set(data))
    texts = [lines[k][1].strip() for k in data]
    above = next((lines[k][1] for k in titles if "," in lines[k][1]), lines[titles[0]][1] if titles else "")
    with_comma = [text for text in texts if "," in text]
    if not with_comma or any(kind_of(split(text, "")[0]) is not Kind.NUMBER for text in with_comma):
        return best, []
    if any('"' in text for text in with_comma):
        if best or "," not in above:
            return best, []
        raise Undecided(
            f"Whole lines such as {quoted(with_comma[0])} are in quotes, so the comma may part two columns or mark "
            "decimals; remove the quotes, or add the first line “decimal=,”."
        )
    if "," in above or (best and any("." in text for text in with_comma)):
        return ",", []
    like_decimals = len(with_comma) < len(texts) or any(re.search(r",0\d", text) for text in with_comma)
    if above and like_decimals:
        return "", []
    if not above and not like_decimals:
        return ",", [Doubt("Commas were taken to part columns. If they mark decimals, add the first line “decimal=,”.")]
    raise Undecided(
        f"The comma in {quoted(with_comma[0])} may part two columns or mark decimals; "
        "add the first line “sep=,” or “decimal=,” to say which."
    )
