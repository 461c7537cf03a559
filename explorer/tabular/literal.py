"""Matrices and points as typed in MATLAB, Python or on a blackboard."""

import re

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.limits import check_points

Rows = list[list[str]]

BAR = "¦"
"""Stands in a row before its right side."""
TRANSPOSE = re.compile(r"(?<=[\])}])\s{0,3}(?:\.?['’′]|\.T|ᵀ|\^?[Tt]|\^\{? ?(?:[Tt⊤]|\\top|\\intercal) ?\}?)$")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 100
_NUMPY_LINE = range(58, 76)
_ENDS = 50_000
"""So many characters at either end tell the form of a long text."""
_ASSIGNMENT = re.compile(r"\s*[^\W\d]\w*\s*(?::?=|<-)\s*")
_CALL = re.compile(r"(?:(?:np|numpy|sp|sympy)\.)?(?:array|asarray|matrix|Matrix)\s*(?=\()|c(?=\()")
_DTYPE = re.compile(r"(?:,\s*shape=\([\d, ]+\))?,\s*dtype\s*=[\w.'\" ]+(?=\)$)")
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_COMMENT = re.compile(r"(?<!\S)[%#].*")
_CONTINUATION = re.compile(r"\.\.\.[ \t]*\n")
_OPERATORS = "+-−*/^×·"


def is_literal(text: str) -> bool:
    """Whether this is program text or one typed line, as opposed to rows of a table."""
    text = text.strip()
    if "\n" not in text and "\r" not in text:
        return "\t" not in text or text[0] in _CLOSERS
    body = _body(text if len(text) < 2 * _ENDS else text[:_ENDS] + "\n" + text[-_ENDS:])
    first, _, rest = body.partition("\n")
    body = body[call.end() :] if (call := _CALL.match(body)) else body
    if body[:1] in _CLOSERS and (body[-1] in ")]}" or TRANSPOSE.search(body)):
        return True
    # In a table a semicolon parts cells; here it ends rows whose entries are parted by spaces.
    return not rest or bool(re.fullmatch(r"[^;\t]*;\s*", first) and re.search(r"\d,? +[-+.\d]", first))


def read_literal(text: str) -> Rows:
    """The entries of each row, still as text."""
    body = _body(text)
    transposed = TRANSPOSE.search(body, max(len(body) - 20, 0))
    body = body[: transposed.start()] if transposed else body
    if call := _CALL.match(body):
        body = _DTYPE.sub("", body[call.end() :]).replace("\n", " ")
    body = _SCALAR.sub(r"\1", body) if "np." in body else body
    body = _unwrapped(body)
    rows = _bracketed_rows(body) or _plain_rows(body)
    if _is_wrapped_list(body, rows):
        rows = [[entry for row in rows for entry in row]]
    if not any(rows):
        raise InputError("There are no numbers here; type them like [1 2; 3 4].")
    return [list(column) for column in zip(*rows, strict=True)] if transposed and _is_even(rows) else rows


def _is_wrapped_list(body: str, rows: Rows) -> bool:
    """NumPy breaks a long list into full lines and a shorter last one."""
    *full, _ = body.split("\n")
    is_full = bool(full) and all(len(line) in _NUMPY_LINE for line in full) and not re.search(r"[;\[,]", body)
    return is_full and len(rows) > 1 and _is_even(rows[:-1]) and len(rows[-1]) < len(rows[0])


def _body(text: str) -> str:
    text = _CONTINUATION.sub(" ", _COMMENT.sub("", "\n".join(text.splitlines())))
    assignment = _ASSIGNMENT.match(text)
    return text[assignment.end() if assignment else 0 :].strip().rstrip("; \t\n")


def _groups(text: str) -> list[tuple[int, int]]:
    """Where each outermost pair of brackets starts and ends."""
    groups: list[tuple[int, int]] = []
    opened: list[int] = []
    for bracket in re.finditer(r"[][(){}]", text):
        if bracket[0] in _CLOSERS:
            opened.append(bracket.start())
            if len(opened) > _DEEPEST:
                raise InputError(f"Brackets may be nested at most {_DEEPEST} levels deep.")
        elif not opened or _CLOSERS[text[(start := opened.pop())]] != bracket[0]:
            raise InputError(f"The bracket {bracket[0]} has no partner; add one or remove it.")
        elif not opened:
            groups.append((start, bracket.end()))
    if opened:
        raise InputError(f"A closing {_CLOSERS[text[opened[-1]]]} is missing.")
    return groups


def _unwrapped(text: str) -> str:
    while _groups(text) == [(0, len(text))]:
        text = text[1:-1].strip().removesuffix(",").rstrip()
    return text


def _masked(text: str) -> str:
    """The text with all brackets and their contents blotted out, so that only outer separators show."""
    pieces, done = [], 0
    for start, end in _groups(text):
        pieces += [text[done:start], "\0" * (end - start)]
        done = end
    return "".join(pieces) + text[done:]


def split_outside_brackets(text: str, separator: str) -> list[str]:
    if not any(bracket in text for bracket in _CLOSERS):
        return re.split(separator, text)
    cuts = [0, *(edge for match in re.finditer(separator, _masked(text)) for edge in match.span()), len(text)]
    return [text[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _bracketed_rows(text: str) -> Rows:
    """Rows like `[1, 2], [3, 4]` or `(0,1), (1,4)`; none if the text is of another form."""
    if text[:1] not in _CLOSERS or _masked(text).strip("\0,; \t\n"):
        return []
    rows: Rows = []
    for start, end in (groups := _groups(text)):
        checkpoint()
        if len(rows) == 1 and len(rows[0]) > 1:
            check_points(len(groups))  # So many rows are too many for a matrix too.
        inner = text[start + 1 : end - 1].replace("\n", " ")
        if "[" in inner:
            raise InputError("The brackets are nested too deeply; write rows like [[1, 2], [3, 4]].")
        rows.append([entry for row in _plain_rows(inner, decimal_comma=";" in inner) for entry in row])
    only_arithmetic = text[0] == "(" and all(len(row) == 1 for row in rows)
    return [] if only_arithmetic else rows


def _plain_rows(text: str, decimal_comma: bool = False) -> Rows:
    lines = [words for line in split_outside_brackets(text, r"[;\n]") if (words := _words(line))]
    outer = [_masked(word) for words in lines for word in words if "," in word]
    if not outer:
        return lines
    parted = [_parted_at_commas(words) for words in lines]
    if all(re.fullmatch(r"[^,.]*\d,\d[^,.]*", word) for word in outer):
        # Each comma could be a decimal mark. It is one where something else parts the entries.
        spaced = any(len(words) > 1 for words in lines)
        if decimal_comma or (_is_even(lines) and (spaced or not _is_even(parted))):
            return lines
    elif sum(bool(re.fullmatch(r"[-+−]?\d+,\d+,?", word)) for word in outer) > 1 and all(
        "." not in word and word.rstrip(",").count(",") < 2 for word in outer
    ):
        raise InputError("Commas seem to mark both decimals and entries; write 0.5, 1.5 or 0,5 1,5.")
    return parted


def _words(line: str) -> list[str]:
    """Split at spaces as MATLAB does: `1 -2` is two entries, `1 - 2` is one."""
    checkpoint()
    words: list[list[str]] = []
    for word in filter(None, split_outside_brackets(line, r"\s+")):
        last = words[-1][-1][-1] if words else ","
        if last != "," and (last in _OPERATORS or word in _OPERATORS or word[0] in "*/^×·"):
            words[-1].append(word)
        else:
            words.append([word])
    return ["".join(pieces) for pieces in words]


def _parted_at_commas(words: list[str]) -> list[str]:
    line = " ".join(words).removesuffix(",").rstrip()
    entries = split_outside_brackets(line, r" ?, ?| ")
    if "" in entries:
        raise InputError("An entry is missing beside a comma; fill it in or remove the comma.")
    return entries


def _is_even(rows: Rows) -> bool:
    return len({len(row) for row in rows}) == 1
