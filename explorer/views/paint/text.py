"""Measuring and wrapping text that holds inline mathematics."""

import atexit
import re
from dataclasses import dataclass
from functools import lru_cache
from threading import get_ident

from PySide6.QtGui import QFontMetricsF, QGlyphRun, QTextLayout, QTextOption

from explorer.model.markup import Run, plain, runs, verbatim
from explorer.views.paint.fonts import Face as Face
from explorer.views.paint.fonts import Typeface, font, italic
from explorer.views.paint.typeset import Typeset, typeset

MATH_SCALE = 1.16
"""The mathematical face has a smaller x-height."""
_ACCENTS = {"\u0304": "¯", "\u0302": "ˆ", "\u0303": "˜", "\u0307": "˙"}
_ALIKE = str.maketrans("012345679", "8" * 9)
_WORTH_KEEPING = 4
_WHOLE_LINE = QTextOption()
_WHOLE_LINE.setFlags(QTextOption.Flag.IncludeTrailingSpaces)
_WORD = re.compile(r"(?:\\[\\$]|\$[^$]+\$|[=≈] (?=[−0-9])|[^ \n])+")
"""A sign of equality stays with its number."""


@dataclass(eq=False, slots=True)
class Piece:
    x: float
    y: float
    content: str | Typeset
    face: Face


@dataclass(eq=False, slots=True)
class Text:
    """One line, with its baseline at y = 0."""

    pieces: tuple[Piece, ...]
    width: float
    size: float
    ascent: float
    descent: float


@lru_cache(maxsize=3072)
def measured(text: str, size: float, bold: bool = False, typeface: Typeface = "text") -> Text:
    pieces: list[Piece] = []
    x, ascent, descent, face = 0.0, 0.9 * size, 0.3 * size, (round(size), bold, typeface)
    if text and "$" not in text and "\\" not in text:  # Such as the numbers that change in every frame.
        width = _advance(_in_eights(text) if typeface == "figures" else text, face)
        return Text((Piece(0, 0, text, face),), width, size, ascent, descent)
    script_ends: dict[str, float] = {}
    base_end = 0.0
    for run in runs(text):
        if run.face == "typeset" and (formula := typeset(run.text, inline=True)):
            pieces.append(Piece(x, 0, formula, face))
            x += formula.width * size * MATH_SCALE
            ascent = max(ascent, formula.ascent * size * MATH_SCALE)
            descent = max(descent, formula.descent * size * MATH_SCALE)
        elif run.face in ("text", "typeset"):
            words = run.text if run.face == "text" else plain(f"${run.text}$")
            pieces.append(Piece(x, 0, words, face))
            x += _advance(words, face)
        else:
            # A subscript and a superscript on one base stand above each other.
            start = script_ends.get(run.scripts[0], base_end) if run.scripts else x
            end = _add_math(pieces, run, start, size)
            x = max(x, end)
            if run.scripts:
                script_ends[run.scripts[0]] = end
                continue
        script_ends, base_end = {}, x
    return Text(tuple(pieces), x, size, ascent, descent)


def _in_eights(words: str) -> str:
    """Figures are equally wide, so one measurement serves many numbers. Only 0x is set differently from 8x."""
    return words if "0x" in words else words.translate(_ALIKE)


def _add_math(pieces: list[Piece], run: Run, x: float, size: float) -> float:
    size *= MATH_SCALE
    y = 0.0
    for script in run.scripts:
        y += size * (0.2 if script == "_" else -0.38)
        size *= 0.74
    face: Face = (round(size), False, "math")
    letters = ""
    for letter in run.text:
        if letter in _ACCENTS and letters:
            base, accent = letters[-1], _ACCENTS[letter]
            middle = x + _advance(letters, face) - _advance(base, face) / 2 + 0.06 * size
            rise = max(-_metrics(face).tightBoundingRect(base).top() - 0.48 * size, 0)
            pieces.append(Piece(middle - _advance(accent, face) / 2, y - rise, accent, face))
        else:
            letters += italic(letter) if run.face == "italic" else letter
    pieces.append(Piece(x, y, letters, face))
    leans_over = run.face == "italic" and run.text[-1:] in tuple("fFTUVWY")
    return x + _advance(letters, face) + (0.07 * size if leans_over else 0.03 * size * bool(run.scripts))


@lru_cache(maxsize=2048)
def _advance(words: str, face: Face) -> float:
    if len(words) < _WORTH_KEEPING or not words.isprintable():
        return _metrics(face).horizontalAdvance(words)
    return _layout(words, face, get_ident()).lineAt(0).horizontalAdvance()


@lru_cache(maxsize=64)
def _layout(words: str, face: Face, thread: int) -> QTextLayout:
    """Kept so that what was just measured is not shaped again to be drawn. Each thread has its own fonts."""
    layout = QTextLayout(words, font(*face))
    layout.setCacheEnabled(True)
    layout.setTextOption(_WHOLE_LINE)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return layout


@lru_cache(maxsize=256)
def _metrics(face: Face) -> QFontMetricsF:
    return QFontMetricsF(font(*face))


@lru_cache(maxsize=2048)
def glyphs_of(words: str, face: Face) -> tuple[tuple[float, QGlyphRun], ...]:
    """Runs of glyphs, each with the shift that puts it on the baseline. Shaping costs more than drawing does."""
    if face[2] != "figures" or (pattern := _in_eights(words)) == words:
        return _shaped(words, face)
    # A number that changes in each frame keeps its pattern, and only its digits are exchanged.
    glyph = _digit_glyphs(face)
    digits, made = [glyph[letter] for letter in words if letter in glyph], []
    for drop, run, indexes, places in _pattern(pattern, face):
        if places:
            if len(places) != len(digits):
                return _shaped(words, face)
            run, indexes = QGlyphRun(run), indexes.copy()
            for place, digit in zip(places, digits, strict=True):
                indexes[place] = digit
            run.setGlyphIndexes(indexes)
        made.append((drop, run))
        digits = [] if places else digits
    return _shaped(words, face) if digits else tuple(made)


@lru_cache(maxsize=64)
def _digit_glyphs(face: Face) -> dict[str, int]:
    return {digit: _shaped(digit, face)[0][1].glyphIndexes()[0] for digit in "0123456789"}


@lru_cache(maxsize=512)
def _pattern(pattern: str, face: Face) -> list[tuple[float, QGlyphRun, list[int], list[int]]]:
    """Each run with its glyphs, and the places among them of the eights."""
    eight, found = _digit_glyphs(face)["8"], []
    for drop, run in _shaped(pattern, face):
        indexes = list(run.glyphIndexes())
        found.append((drop, run, indexes, [k for k, index in enumerate(indexes) if index == eight]))
    return found


def _shaped(words: str, face: Face) -> tuple[tuple[float, QGlyphRun], ...]:
    layout = _layout(words, face, get_ident())
    line = layout.lineAt(0)
    drop = -line.ascent()
    return tuple((drop, run) for run in line.glyphRuns())


atexit.register(glyphs_of.cache_clear)  # Glyphs must not outlive Qt's fonts.
atexit.register(_pattern.cache_clear)
atexit.register(_layout.cache_clear)


@lru_cache(maxsize=512)
def wrapped(text: str, width: float, size: float, bold: bool = False) -> tuple[Text, ...]:
    if (whole := measured(text, size, bold)).width <= width and "\n" not in text:
        return (whole,)
    space = measured(" ", size, bold).width
    lines: list[list[str]] = [[]]
    used = 0.0
    for word in _WORD.findall(text):
        length = measured(word, size, bold).width
        if lines[-1] and used + length > width:
            lines.append([])
            used = 0.0
        lines[-1].append(word)
        used += length + space
    return tuple(fitted(" ".join(words), width + 2, size, bold) for words in lines)


@lru_cache(maxsize=1024)
def fitted(text: str, width: float, size: float, bold: bool = False, typeface: Typeface = "text") -> Text:
    """One line within the width: set up to a fifth smaller, and beyond that cut short with an ellipsis."""
    line = measured(text, size, bold, typeface)
    if line.width <= width:
        return line
    size = int(max(size * width / line.width, 0.8 * size))
    line, words = measured(text, size, bold, typeface), plain(text)
    while line.width > width and words:
        words = words[: min(int(len(words) * max(width, 0) / line.width), len(words) - 1)]
        line = measured(verbatim(words) + "…", size, bold, typeface)
    return line
