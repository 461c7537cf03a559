"""Matrices between brackets that are drawn over several lines, as a PDF or SymPy gives them."""

import re

from explorer.numerics.errors import InputError

_ROW = re.compile(r"([^⎡⎢⎣⎛⎜⎝]*)[⎡⎢⎣⎛⎜⎝]([^⎤⎥⎦⎞⎟⎠]*)[⎤⎥⎦⎞⎟⎠](.*)")
_BLOCK = re.compile(r"^[^\n⎡⎛]*[⎡⎛][^⎣⎝]*[⎣⎝].*", re.MULTILINE)


def without_tall_brackets(text: str) -> str:
    """Each as `A = [1 2; 3 4]`, on whichever line its name stood."""
    is_drawn = ("⎡" in text and "⎣" in text) or ("⎛" in text and "⎝" in text)
    return _BLOCK.sub(_on_one_line, text) if is_drawn and len(text) <= 20_000 else text


def _on_one_line(block: re.Match[str]) -> str:
    lines = [line for line in block[0].split("\n") if line.strip()]
    rows = [row for line in lines if (row := _ROW.fullmatch(line))]
    before = [row[1].strip() for row in rows if row[1].strip()]
    if len(rows) < len(lines) or len(before) > 1 or "─" in block[0] or any(row[3].strip(" ,.;") for row in rows):
        raise InputError("Give one matrix at a time, with each row on one line and nothing to its right.")
    return f"{''.join(before)} [{'; '.join(row[2].strip() for row in rows if row[2].strip())}]".strip()
