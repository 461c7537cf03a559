"""Fonts of a few letters, made from our typefaces, for PDF and SVG to carry."""

import io
from collections.abc import Mapping

from PySide6.QtGui import QFont, QFontMetricsF, QPainterPath

EM = 1000
_ASCENT, _DESCENT = 950, 250


def small_font(family: str, source: QFont, letters: Mapping[str, str]) -> bytes:
    """A TrueType font in which each key looks as its value does in `source`, whose size is `EM`."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    metrics, glyphs, widths = QFontMetricsF(source), {".notdef": TTGlyphPen(None).glyph()}, {".notdef": (EM // 2, 0)}
    names = {ord(letter): f"u{ord(letter):04X}" for letter in letters}
    for name, shown in zip(names.values(), letters.values(), strict=True):
        path, glyph = QPainterPath(), TTGlyphPen(None)
        path.addText(0, 0, source, shown)
        pen, elements = Cu2QuPen(glyph, max_err=1), (path.elementAt(k) for k in range(path.elementCount()))
        for k, element in enumerate(elements):
            if element.isMoveTo():
                if k:
                    pen.closePath()
                pen.moveTo(_point(element))
            elif element.isLineTo():
                pen.lineTo(_point(element))
            else:
                pen.curveTo(_point(element), _point(next(elements)), _point(next(elements)))
        if path.elementCount():
            pen.closePath()
        glyphs[name] = glyph.glyph()
        left = min((x for x, _ in glyphs[name].coordinates), default=0)
        widths[name] = (round(metrics.horizontalAdvance(shown)), round(left))
    builder, content = FontBuilder(EM), io.BytesIO()
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(widths)
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=-_DESCENT)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family.replace(" ", "")})
    builder.setupOS2(fsType=0, usWeightClass=400, usWinAscent=_ASCENT, usWinDescent=_DESCENT)
    builder.setupPost()
    builder.save(content)
    return content.getvalue()


def _point(element: QPainterPath.Element) -> tuple[float, float]:
    return element.x, -element.y
