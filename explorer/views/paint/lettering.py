"""Text in PDF and SVG, which a reader can select, search and copy.

Qt tells a PDF's reader the letter of a glyph only if the font maps one to it directly, and below U+10000. That leaves
out mathematical italics and tabular figures, so those get fonts of their own. In SVG, Qt neither embeds a font nor
names a second choice, so it writes a token that `with_text` replaces.
"""

import base64
import html
import re
import string
import unicodedata
import zlib
from functools import cache, lru_cache
from itertools import accumulate

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QPaintEngine, QPainter

from explorer.views.paint.fonts import Face, font, italic
from explorer.views.paint.small_fonts import EM, small_font

_SLANTED = {italic(letter): letter for letter in string.ascii_letters + "αβγδεζηθικλμνξοπρςστυφχψω"}
_UPRIGHT = str.maketrans(_SLANTED)
_ITALIC_RUN = re.compile(f"([{''.join(_SLANTED)}]+)")
_FIGURES = string.digits + " .,:;+-−×/()%=<>≈≤≥±·"
_NUMBER = re.compile("[0-9.−]+")
_SUBSTITUTIONS = ("calt", "liga", "ccmp", "locl")
_SANS, _SERIF = "Inter, Helvetica, Arial, sans-serif", "'STIX Two Text', 'Times New Roman', Times, serif"
_FALLBACKS = {"text": _SANS, "figures": _SANS, "math": _SERIF, "italic": _SERIF, "code": "monospace"}
_TOKEN = re.compile(r"<text ([^>]*?)font-family[^>]*>([a-z]+)_([01])_(\d+)_([0-9a-f]*)</text>")


def has_lettering(painter: QPainter) -> bool:
    return painter.paintEngine().type() in (QPaintEngine.Type.Pdf, QPaintEngine.Type.SVG)


def can_letter(letter: str) -> bool:
    return len(letter) == 1 and (letter in _SLANTED or ord(letter) < 0x10000) and not unicodedata.combining(letter)


def write_letters(painter: QPainter, x: float, baseline: float, words: str, face: Face) -> None:
    """In the colour of the painter's pen."""
    size, bold, typeface = face
    words = "".join(" " if unicodedata.category(letter) in ("Cc", "Cs", "Cn") else letter for letter in words)
    for k, run in enumerate(_ITALIC_RUN.split(words) if typeface == "math" else [words]):
        kind, letters = ("italic", run.translate(_UPRIGHT)) if k % 2 else (typeface, run)
        if letters.strip() and painter.paintEngine().type() == QPaintEngine.Type.SVG:
            painter.setFont(font(size))
            painter.drawText(QPointF(x, baseline), f"{kind}_{bold:d}_{size}_{letters.encode().hex()}")
        elif letters.strip():
            painter.setFont(_pdf_font(kind, face))
            painter.drawText(QPointF(x, baseline), letters.replace("\u00a0", " "))
        x += QFontMetricsF(font(*face)).horizontalAdvance(run)


@lru_cache(maxsize=256)
def _pdf_font(kind: str, face: Face) -> QFont:
    size, bold, typeface = face
    made = QFont(font(size, bold, "text" if kind == "figures" else typeface))
    if kind in ("italic", "figures"):
        made.setFamilies([*_own_families(kind, bold), *made.families()])
    for feature in _SUBSTITUTIONS:
        made.setFeature(QFont.Tag(feature), 0)
    return made


@cache
def _own_families(kind: str, bold: bool) -> list[str]:
    letters = "".join(_SLANTED.values()) if kind == "italic" else _FIGURES
    content = _font_of(f"Explorer {kind.title()}{' Heavy' * bold}", kind, bold, letters)
    return QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFontFromData(content))


def _source(kind: str, bold: bool) -> QFont:
    source = QFont(font(EM, bold, "math" if kind == "italic" else kind))
    if kind == "figures":  # Signs at the height that they take beside digits.
        source.setFeature(QFont.Tag("case"), 1)
    return source


def _font_of(family: str, kind: str, bold: bool, letters: str) -> bytes:
    return small_font(family, _source(kind, bold), {c: italic(c) if kind == "italic" else c for c in letters})


def with_text(svg: bytes) -> bytes:
    """Puts the words in place of the tokens, and embeds the letters that they use."""
    used: dict[tuple[str, bool], set[str]] = {}
    # Figures that stand in one web page share their font names.
    tag = f"{zlib.crc32(svg):08x}"

    def element(token: re.Match[str]) -> str:
        kind, bold, size, words = token[2], token[3] == "1", int(token[4]), bytes.fromhex(token[5]).decode()
        used.setdefault((kind, bold), set()).update(words)
        look = f'font-family="Explorer-{kind}{bold:d}-{tag}, {_FALLBACKS[kind]}" font-size="{size}"'
        look += f' font-weight="{600 if bold else 400}" font-style="{"italic" if kind == "italic" else "normal"}"'
        advance, content = QFontMetricsF(_source(kind, bold)).horizontalAdvance, html.escape(words, quote=False)
        if kind == "figures" and (left := re.search(r' x="([^"]+)"', token[1])) and _NUMBER.fullmatch(words):
            # Digits stay in their columns, also in a program that ignores the embedded font.
            places = accumulate((advance(letter) * size / EM for letter in words), initial=float(left[1]))
            content = "".join(f'<tspan x="{x:.1f}">{letter}</tspan>' for letter, x in zip(words, places, strict=False))
        elif kind in ("text", "figures"):  # The embedded font has no kerning, so the difference is spread out.
            look += f' letter-spacing="{(advance(words) - sum(map(advance, words))) * size / EM / len(words):.3f}"'
        return f"<text {token[1]}{look}>{content}</text>"

    text = _TOKEN.sub(element, svg.decode())
    faces = [
        _font_face(f"Explorer-{key[0]}{key[1]:d}-{tag}", *key, letters)
        for key, letters in used.items()
        if key[0] != "code"
    ]
    return text.replace("<defs>", f"<defs>\n<style>{''.join(faces)}</style>", 1).encode()


def _font_face(family: str, kind: str, bold: bool, letters: set[str]) -> str:
    """Scripts whose letters join or combine are left to the reader's own fonts."""
    ours = "".join(c for c in sorted(letters) if (c < "\u0530" or "\u1d00" <= c < "\u2c00") and can_letter(c))
    content = base64.b64encode(_font_of(family, kind, bold, ours)).decode()
    return (
        f"@font-face{{font-family:{family};font-weight:{600 if bold else 400};"
        f"font-style:{'italic' if kind == 'italic' else 'normal'};src:url(data:font/ttf;base64,{content})}}\n"
    )
