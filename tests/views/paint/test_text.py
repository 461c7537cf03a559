"""The short cuts in measuring and shaping text give what Qt gives without them."""

import random

import pytest
from PySide6.QtGui import QFontMetricsF, QTextLayout

from explorer.views.paint.cells import text_of
from explorer.views.paint.fonts import font
from explorer.views.paint.text import glyphs_of, measured
from explorer.views.widgets.application import application

FORMS = ["#", "−#.##", "≈ #.####×10¹⁰", "#x#", "#/#", "#:##", "(#.#, −##)", "#e-#", "# ∈ [#, #] ⊂ ℝ", " by #.## near "]


def samples():
    rng = random.Random(0)
    return ["".join(rng.choice("0123456789") if c == "#" else c for c in form) for form in FORMS * 12] + ["0x1", "0X1"]


def drawn(runs):
    return sorted(
        (index, place.x(), place.y())
        for run in runs
        for index, place in zip(run.glyphIndexes(), run.positions(), strict=True)
    )


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("typeface", ["text", "figures"])
def test_numbers_have_the_width_and_the_glyphs_of_a_fresh_layout(typeface, bold):
    application()
    face = (15, bold, typeface)
    for words in samples():
        layout = QTextLayout(words, font(*face))
        layout.beginLayout()
        line = layout.createLine()
        layout.endLayout()
        assert drawn(run for _, run in glyphs_of(words, face)) == drawn(line.glyphRuns()), words
        assert measured(words, *face).width == QFontMetricsF(font(*face)).horizontalAdvance(words), words


def test_estimates_in_a_table_line_up_as_other_numbers_do():
    application()
    assert text_of("≈ 0.111", 15).width == text_of("≈ 0.888", 15).width
