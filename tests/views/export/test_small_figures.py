"""A figure as wide as a journal's column keeps the point of its view."""

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from explorer.lessons import lesson_named
from explorer.model.figure import FigureOptions
from explorer.model.marks import Curve, Segments
from explorer.model.panels import Axis, Matrices, Plot
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.views.export.adjusting import for_paper
from explorer.views.export.bands import statement_lines
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.export.layout import laid_out
from explorer.views.paint.sheet import Sheet, Style, Viewing, paint_panel
from explorer.views.paint.text import measured
from explorer.views.style.theme import LIGHT
from tests.driving import pixels_of

COLUMN = (3.4, 2.6)
pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize(
    ("name", "changes", "kept"),
    [
        ("cancellation", {}, [1, 4]),
        ("hermite", {"f": "cos(x)", "view": "error"}, [1, 2]),
        ("ieee", {"view": "limits"}, [1, 2]),
    ],
)
def test_the_essential_panel_stays(name, changes, kept):
    lesson = lesson_named(name)().replace(**changes)
    scene = lesson.scene().with_later_panels(build=True)
    laid = laid_out(scene, Snapshot(lesson), (), FigureOptions(COLUMN), Style(LIGHT, live=False))
    shown = [(type(panel), panel.title) for panel, _, _ in laid.parts[2:]]
    assert shown == [(type(scene.panels[k - 1]), scene.panels[k - 1].title) for k in kept]


def test_a_column_heading_invites_no_click():
    (_, table) = for_paper(lesson_named("ieee")(view="limits").scene()).panels
    assert [column.title for column in table.columns][:2] == ["", "Half"]


def test_a_statement_breaks_between_its_phrases():
    width = measured("natural cubic spline · n =", 12).width + 2
    lines = statement_lines("natural cubic spline  ·  n = 12345", width, 12)
    assert [line.pieces[0].content for line in lines] == ["natural cubic spline", "n = 12345"]


def test_the_guide_of_a_drag_goes_with_the_handles():
    def drawn(*marks, handles):
        scene = Scene(Plot([Curve([0, 1], [0, 1]), *marks], Axis("x", (0, 1)), Axis("y", (0, 1))), "")
        picture = Picture(Snapshot(lesson_named("rules")()), scene)
        return pixels_of(figure_image(picture, FigureOptions(COLUMN, handles=handles)))

    bar = Segments(0, 0.5, 1, 0.5, with_handles=True)
    assert np.array_equal(drawn(bar, handles=False), drawn(handles=False))
    assert not np.array_equal(drawn(bar, handles=True), drawn(handles=True))


LONG = "0.123456 2.718281 3.141592; 1/7 5.5555e-12 6; 7.000001 8.12345 10.25"


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("qr", {}),
        ("elimination", {"view": "inverse"}),
        ("elimination", {"A": LONG}),
        ("products", {"A": LONG, "B": LONG}),
    ],
)
def test_small_matrices_stay_numbers(name, changes):
    lesson = lesson_named(name)().replace(**changes)
    scene = lesson.scene().with_later_panels(build=True)
    parts = laid_out(scene, Snapshot(lesson), (), FigureOptions(COLUMN), Style(LIGHT, live=False)).parts
    equations = [(panel, rect) for panel, rect, _ in parts if isinstance(panel, Matrices)]
    assert equations
    image = QImage(1, 1, QImage.Format.Format_RGB32)
    for panel, rect in equations:
        with QPainter(image) as painter:
            paint_panel(panel, Sheet(painter, Style(LIGHT, live=False)), rect, viewing := Viewing())
        assert not any(item.chart for item in viewing.memory["equation"].items)


def test_words_that_fill_a_tiny_figure_cost_it_no_panel():
    lesson = lesson_named("qr").preset("Noise mistaken for rank")
    scene, options = (
        lesson.evaluate(),
        FigureOptions((1.5, 1), statement=True, sentence=True, values=True, all_panels=True),
    )
    laid = laid_out(scene, Snapshot(lesson), (), options, Style(LIGHT, live=False))
    assert len(laid.parts[2:]) == len(scene.panels)
