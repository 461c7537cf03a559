"""LaTeX formulas, set by ziamath and kept as outlines."""

import re
import threading
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QByteArray, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from explorer.views.paint.formula_cache import kept

_EM = 100
_one_at_a_time = threading.Lock()  # ziamath reads its font through one shared file position.
_INK, _LIT = "#010101", "#020202"


@dataclass(frozen=True)
class Typeset:
    """Lengths are in units of the font size."""

    svg: str
    width: float
    ascent: float
    descent: float

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def draw(self, painter: QPainter, x: float, baseline: float, size: float, ink: str, lit: str) -> None:
        box = QRectF(x, baseline - self.ascent * size, self.width * size, self.height * size)
        _renderer(self.svg, ink, lit).render(painter, box)


@lru_cache(maxsize=512)
def typeset(latex: str, inline: bool = False) -> Typeset | None:
    """None for what cannot be set, such as a formula nested too deeply."""
    latex = _mended(latex)
    svg = kept(f"{inline} {_EM} {_INK} {latex}", lambda: _svg(latex, inline))
    box = re.search(r'viewBox="([^"]+)"', svg)
    if not box:
        return None
    _, top, width, height = (float(word) / _EM for word in box[1].split())
    return Typeset(svg, width, -top, height + top) if width > 0 and height > 0 else None


def _svg(latex: str, inline: bool) -> str:
    with _one_at_a_time:
        import ziamath

        ziamath.config.svg2 = False  # Qt does not know <symbol>.
        try:
            return str(ziamath.Latex(latex, size=_EM, color=_INK, inline=inline).svg())
        except Exception:  # ziamath and latex2mathml raise many kinds, with no common base.
            return ""


def _mended(latex: str) -> str:
    """Round what ziamath sets badly: it shrinks primes, spaces a leading minus, and has a kappa much like x."""
    latex = re.sub(r"(?<=[A-Za-z}])'+", lambda primes: rf"\text{{{'′″‴⁗'[min(len(primes[0]), 4) - 1]}}}", latex)
    latex = re.sub(r"([(\[=,]\s*)-", r"\1\\text{−}", latex)
    latex = re.sub(r"(?<!\\)!", r"\\text{!}", latex.replace(r"\kappa", r"{\text{κ}}"))
    return latex.replace(r"\lit{", rf"{{\color{{{_LIT}}}")


@lru_cache(maxsize=128)
def _renderer(svg: str, ink: str, lit: str) -> QSvgRenderer:
    return QSvgRenderer(QByteArray(svg.replace(_INK, ink).replace(_LIT, lit).encode()))
