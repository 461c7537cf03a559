"""A drag leaves numbers that one could have typed."""

import re

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.dragging import dragged
from explorer.model.marks import Handles
from explorer.model.panels import Matrices, Plot
from explorer.numerics.errors import InputError
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.page import paint_panel
from explorer.views.paint.sheet import Sheet, Style, Viewing
from explorer.views.style.theme import LIGHT

MOST_DIGITS = 5
MORE_DIGITS = {
    "cancellation": 6,  # One example is zoomed in on a root.
    "ieee": 20,  # It is zoomed in to neighbouring machine numbers.
    "conditioning": 7,  # So is b, and a change of b must be finer than the change of x that it causes.
    "basins": 6,  # One example is zoomed in on a border.
    "polynomial": 6,  # Years, to a hundredth.
    "fit": 6,
}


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
    return set(re.findall(r"\d+\.?\d*(?:e[-+]?\d+)?", text))


def is_given(text, lesson, moved):
    """Not by the hand: a node that stayed where it was, or a height that f dictates."""
    if lesson.id == "rules" and (moved.a, moved.b) != (lesson.a, lesson.b):
        return True  # Rounding the nodes that move with the interval would change the rule's degree.
    marks = [mark for panel in lesson.estimate().panels for mark in getattr(panel, "marks", ())]
    known = [np.ravel(mark.x) for mark in marks if isinstance(mark, Handles)]
    known += [[getattr(lesson, end)] for end in "ab" if isinstance(getattr(lesson, end, None), float)]
    if getattr(moved, "points", None) is not None and (f := getattr(moved, "f", None)):
        x = moved.points.array[:, 0]
        known += [f(x), f.derivative()(x)]
    return np.isclose(np.abs(np.concatenate([[], *known]).astype(float)), float(text), rtol=1e-13, atol=0).any()


@pytest.mark.usefixtures("qapp")
def test_a_drag_leaves_short_numbers(kind):
    lessons, most = [kind.preset(name) for name in list(kind.presets)[::2]], MORE_DIGITS.get(kind.id, MOST_DIGITS)
    for lesson in [*lessons, kind(arithmetic="exact")] if "arithmetic" in kind.declared() else lessons:
        for spot in draggable(lesson):
            for shift in (QPointF(13, -7), QPointF(-23, 0)):
                try:
                    moved = lesson.replace(**dragged(lesson, spot.drag(spot.rect.center() + shift)))
                except InputError:
                    continue
                changed = moved.differences(lesson)
                for text in numbers(moved, changed) - numbers(lesson, changed):
                    digits = len(text.partition("e")[0].replace(".", "").strip("0"))
                    assert digits <= most or is_given(text, lesson, moved), (spot.name, changed, text)


@pytest.mark.parametrize(
    ("lesson_id", "given", "name", "family"),
    [
        ("polynomial", {"points": "[0 1/3; 1 2/3; 2 1/7]"}, "points", "point"),
        ("conditioning", {"A": "[2 1; 1 3]", "b": "[1/7 1/3]"}, "b", "b"),
    ],
)
def test_a_level_drag_leaves_the_height_a_fraction(open_window, lesson_id, given, name, family):
    driver = open_window(lesson_id, **given)
    before = driver.lesson
    driver.drag(driver.spots(family)[0], 30, 0)
    assert driver.lesson != before
    assert "1/3" in driver.lesson.parameter(name).text(getattr(driver.lesson, name))
