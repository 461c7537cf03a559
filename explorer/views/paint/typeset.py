"""LaTeX formulas, set by ziamath and kept as outlines."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QByteArray, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgRenderer

from explorer.views.paint.formula_cache import kept
from explorer.views.paint.lettering import can_letter, has_lettering, write_letters

_EM = 100
_SCRIPT_FORM = 130
"""In thousandths of an em: a script's form of a letter differs by less than this from the usual one."""
_one_at_a_time = threading.Lock()  # ziamath reads its font through one shared file position.
_INK, _LIT = "#010101", "#020202"
_may_wait = ContextVar("may_wait", default=True)


class NotSetYet(Exception):
    """With the arguments for `typeset`."""


@contextmanager
def only_known() -> Iterator[None]:
    """In here, a formula that no cache has raises `NotSetYet`. No cache keeps a text that was laid out without it."""
    token = _may_wait.set(False)
    try:
        yield
    finally:
        _may_wait.reset(token)


@dataclass(frozen=True)
class Typeset:
    """Lengths are in units of the font size."""

    svg: str
    width: float
    ascent: float
    descent: float
    latex: str = ""
    inline: bool = False

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def draw(self, painter: QPainter, x: float, baseline: float, size: float, ink: str, lit: str) -> None:
        box = QRectF(x, baseline - self.ascent * size, self.width * size, self.height * size)
        svg, letters = (
            _taken_apart(self.latex, self.inline) if self.latex and has_lettering(painter) else (self.svg, ())
        )
        renderer = _renderer(svg, ink, lit)
        renderer.render(painter, box)
        for letter in letters:
            painter.save()
            painter.translate(
                x + (letter.x - renderer.viewBoxF().left()) * size / _EM, baseline + letter.y * size / _EM
            )
            painter.scale(letter.size * size / _EM**2, letter.size * size / _EM**2)
            painter.setPen(QColor(lit if letter.is_lit else ink))
            write_letters(painter, 0, 0, letter.text, (_EM, False, "math"))
            painter.restore()


class _Letter(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    is_lit: bool


def typeset(latex: str, inline: bool = False) -> Typeset | None:
    """None for what cannot be set, such as a formula nested too deeply."""
    return _typeset(latex, inline)  # One key in the cache, however the arguments are given.


def load_typesetter() -> None:
    """It takes a third of a second, which the first new formula would otherwise wait for."""
    _svg("x", inline=True)


@lru_cache(maxsize=256)
def _typeset(written: str, inline: bool) -> Typeset | None:
    def make() -> str:
        if not _may_wait.get():
            raise NotSetYet(written, inline)
        return _svg(latex, inline)

    latex = _mended(written)
    svg = kept(f"{inline} {_EM} {_INK} {latex}", make)
    box = re.search(r'viewBox="([^"]+)"', svg)
    if not box:
        return None
    _, top, width, height = (float(word) / _EM for word in box[1].split())
    return Typeset(svg, width, -top, height + top, latex, inline) if width > 0 and height > 0 else None


@lru_cache(maxsize=128)
def _taken_apart(latex: str, inline: bool) -> tuple[str, tuple[_Letter, ...]]:
    """The letters of a formula, and the outlines of the rest: bars, and signs that were stretched."""
    letters: list[_Letter] = []
    return _svg(latex, inline, letters), tuple(letters)


def _take_letters(node: Any, x: float, y: float, letters: list[_Letter]) -> None:
    from ziamath.styles import styledchr

    for (across, down), part in zip(getattr(node, "nodexy", ()), getattr(node, "nodes", ()), strict=False):
        _take_letters(part, x + across, y + down, letters)
    if hasattr(node, "char") and not node.phantom and can_letter(node.char):
        if not can_letter(text := styledchr(node.char, node.style.mathvariant)):
            return
        drawn, usual = node.glyph.path.bbox, node.glyph.font.glyph(text).path.bbox
        if all(abs(a - b) < _SCRIPT_FORM for a, b in zip(drawn, usual, strict=True)):
            letters.append(_Letter(text, x, y, node.size, node.style.mathcolor == _LIT))
            node.phantom = True


def _svg(latex: str, inline: bool, letters: list[_Letter] | None = None) -> str:
    """With `letters`, those go into the list and not into the picture."""
    with _one_at_a_time:
        import ziamath

        import explorer.views.paint.quick_rows  # noqa: F401

        ziamath.config.svg2 = False  # Qt does not know <symbol>.
        try:
            formula = ziamath.Latex(latex, size=_EM, color=_INK, inline=inline)
            if letters is not None:
                _take_letters(formula.node, 0, 0, letters)
            return str(formula.svg())
        except Exception:  # ziamath and latex2mathml raise many kinds, with no common base.
            return ""


def _mended(latex: str) -> str:
    """Round what ziamath sets badly: it shrinks primes, spaces a leading minus, and has a kappa much like x."""
    latex = re.sub(r"(?<=[A-Za-z}])'+", lambda primes: rf"\text{{{'′″‴⁗'[min(len(primes[0]), 4) - 1]}}}", latex)
    latex = re.sub(r"([(\[=,]\s*)-", r"\1\\text{−}", latex)
    latex = re.sub(r"(?<!\\)!", r"\\text{!}", latex.replace(r"\kappa", r"{\text{κ}}"))
    return latex.replace(r"\lit{", rf"{{\color{{{_LIT}}}")


@lru_cache(maxsize=24)
def _renderer(svg: str, ink: str, lit: str) -> QSvgRenderer:
    return QSvgRenderer(QByteArray(svg.replace(_INK, ink).replace(_LIT, lit).encode()))
