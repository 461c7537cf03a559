"""In present mode every preset paints its panels, and all text is whole, apart, and large enough for the back row."""

from itertools import combinations

import pytest
from PySide6.QtCore import QRectF

from explorer.views.paint.sheet import Sheet
from explorer.views.paint.typeset import typeset

SMALLEST_AT_1080 = 22


@pytest.fixture
def written(monkeypatch):
    """Every line of text that is painted: its words, its box on the page, its size and the clip round it."""
    lines, start, write = [], Sheet.__init__, Sheet.write

    def start_and_note(sheet, painter, *others, **named):
        start(sheet, painter, *others, **named)
        sheet.to_page = painter.transform().inverted()[0]

    def write_and_note(sheet, text, x, y, colour, align=0.0):
        words = "".join(piece.content if isinstance(piece.content, str) else "□" for piece in text.pieces)
        turn = sheet.painter.transform() * sheet.to_page
        box = turn.mapRect(QRectF(x - align * text.width, y - 0.4 * text.size, text.width, 0.8 * text.size))
        clip = turn.mapRect(sheet.painter.clipBoundingRect()) if sheet.painter.hasClipping() else None
        if words.strip() and (clip is None or clip.contains(box.center())):
            lines.append((words, box.adjusted(1, 0, -1, 0), text.size, clip))
        write(sheet, text, x, y, colour, align)

    monkeypatch.setattr(Sheet, "__init__", start_and_note)
    monkeypatch.setattr(Sheet, "write", write_and_note)
    return lines


def faults(lines, scale, least):
    lines = list({(words, box.getRect()): (words, box, size, clip) for words, box, size, clip in lines}.values())
    for words, box, size, clip in lines:
        if clip and not clip.adjusted(-1, -1, 1, 1).contains(box):
            yield f"{words!r} is cut off"
        if words.endswith("…") and words[-2:-1].isalpha():
            yield f"{words!r} is cut short"
        if size * scale < least:
            yield f"{words!r} is {size * scale:.0f} px"
    for (first, a, *_), (second, b, *_) in combinations(lines, 2):
        if a.intersects(b):
            yield f"{first!r} overlaps {second!r}"


def test_every_preset_is_painted_with_its_text_whole_apart_and_large(kind, open_window, written):
    driver = open_window(kind.id, size=(1280, 720))
    driver.window.presenter.present(True, full_screen=False)
    found = {}
    # The two sizes are laid out almost alike, so the smaller one tries only the first preset.
    for width, height, names in [(1280, 720, list(kind.presets)[:1]), (1920, 1080, kind.presets)]:
        driver.window.resize(width, height)
        for name in names:
            driver.open_unpainted(kind.preset(name))
            for item in (driver.canvas.header, *driver.canvas.parts):
                item.viewing.memory.clear()
            written.clear()
            picture = driver.picture()
            assert picture.shape[1] == width
            assert written and typeset(driver.session.scene.formula), name
            assert driver.spots() or driver.session.scene.steps, f"{name} has nothing to grab"
            least = SMALLEST_AT_1080 * height / 1080 - 0.5
            if problems := [*driver.empty_panels(picture), *faults(written, driver.canvas.transform().m11(), least)]:
                found[name, height] = problems[:4]
    assert not found
