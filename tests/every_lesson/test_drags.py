"""A drag leaves numbers that one could have typed."""

import re

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.panels import Matrices, Plot
from explorer.numerics.errors import InputError
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.page import paint_panel
from explorer.views.paint.sheet import Sheet, Style, Viewing
from explorer.views.style.theme import LIGHT

MOST_DIGITS = 5


def draggable(lesson):
    """The first and the middle spot of each family."""
    image, families = QImage(1, 1, QImage.Format.Format_RGB32), {}
    for k, panel in enumerate(lesson.estimate().panels):
        has_handles = isinstance(panel, Plot) and any(hasattr(mark, "move") for mark in panel.marks)
        if has_handles or isinstance(panel, Matrices):
            with QPainter(image) as painter:
                sheet, viewing = Sheet(painter, Style(LIGHT)), Viewing()
                viewing.ranges = fitted_ranges(panel) if has_handles else None
                paint_panel(panel, sheet, QRectF(0, 0, 700, 420), viewing)
            for spot in filter(lambda spot: spot.drag, sheet.spots):
                families.setdefault((k, spot.key[0]), []).append(spot)
    return [spots[k] for spots in families.values() for k in {0, len(spots) // 2}]


def numbers(lesson, names):
    text = " ".join(lesson.parameter(name).text(getattr(lesson, name)) for name in names)
    return set(re.findall(r"\d+\.?\d*", re.sub(r"e[-+]?\d+", "", text)))


@pytest.mark.usefixtures("qapp")
def test_a_drag_leaves_short_numbers(kind):
    lessons = [kind.preset(name) for name in kind.presets]
    if "arithmetic" in kind.declared():
        lessons.append(kind(arithmetic="exact"))
    faults = []
    for lesson in lessons:
        for spot in draggable(lesson):
            for shift in (QPointF(13, -7), QPointF(-23, 0)):
                try:
                    moved = lesson.replace(**spot.drag(spot.rect.center() + shift))
                except InputError:
                    continue
                changed = moved.differences(lesson)
                new = numbers(moved, changed) - numbers(lesson, changed)
                if long := [text for text in new if len(text.replace(".", "").strip("0")) > MOST_DIGITS]:
                    faults.append((spot.name, changed, len(long), long[0]))
    assert not faults, str(faults)
