"""The two typefaces, both from pip, so that text is laid out alike on every machine."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

from PySide6.QtGui import QFont, QFontDatabase

Typeface = Literal["text", "figures", "math", "code"]
Face = tuple[int, bool, Typeface]
"""The arguments of `font`. Unlike a QFont, they are quick to look up."""

_FILES = {"text": ("fontpkg_inter", "files/Inter[opsz,wght].ttf"), "math": ("ziamath", "fonts/STIXTwoMath-Regular.ttf")}
_SEMIBOLD = 600


@cache
def _family(name: str) -> str:
    package, file = _FILES[name]
    spec = find_spec(package)  # Importing ziamath would cost a fifth of a second.
    assert spec and spec.origin
    families = QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(Path(spec.origin).parent / file))
    )
    return families[0] if families else "sans-serif"


@lru_cache(maxsize=256)
def font(pixels: int, bold: bool = False, typeface: Typeface = "text") -> QFont:
    """`figures` has digits of equal width."""
    if typeface == "code":
        made = QFont(["JetBrains Mono", "Menlo", "Consolas", "DejaVu Sans Mono", "monospace"])
        made.setStyleHint(QFont.StyleHint.Monospace)
        made.setBold(bold)
    elif typeface == "math":
        made = QFont([_family("math"), _family("text")])
    else:
        made = QFont([_family("text"), _family("math")])
        if bold:
            made.setVariableAxis(QFont.Tag("wght"), _SEMIBOLD)
        if typeface == "figures":
            made.setFeature(QFont.Tag("tnum"), 1)
    made.setPixelSize(max(pixels, 1))
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return made


@lru_cache(maxsize=256)
def italic(letter: str) -> str:
    name = re.sub(r"^(LATIN|GREEK) (\w+) LETTER", r"MATHEMATICAL ITALIC \2", unicodedata.name(letter, ""))
    try:
        return "ℎ" if letter == "h" else unicodedata.lookup(name)
    except KeyError:
        return letter
