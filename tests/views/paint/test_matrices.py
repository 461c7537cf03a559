import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.lessons.linear_systems.elimination.lesson import Elimination
from explorer.model.panels import Matrices, Matrix
from explorer.views.paint import page  # noqa: F401
from explorer.views.paint.heat_map import heat_map
from explorer.views.paint.plot import reading_at
from explorer.views.paint.sheet import Sheet, Style, Viewing, paint_panel
from explorer.views.style.theme import LIGHT

pytestmark = pytest.mark.usefixtures("qapp")


def boxes(panel, viewing):
    image = QImage(460, 260, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        sheet = Sheet(painter, Style(LIGHT))
        paint_panel(panel, sheet, QRectF(image.rect()), viewing)
    return [spot.rect for spot in sheet.spots if spot.key[0] == "matrix"]


def test_the_working_matrix_stands_still_from_the_first_step():
    viewing = Viewing()
    places = [boxes(Elimination(step=k).evaluate().panels[0], viewing) for k in range(6)]
    assert places[0] and all(place == places[0] for place in places)


def test_columns_do_not_narrow_again():
    viewing, wide, narrow = Viewing(), Matrices([Matrix([[-1234, 1]])]), Matrices([Matrix([[0, 1]])])
    assert boxes(wide, viewing) == boxes(narrow, viewing) != boxes(narrow, Viewing())


def test_hovering_a_heat_map_reads_the_entry():
    viewing, entries = Viewing(), np.zeros((21, 21))
    entries[10, 10] = -2.5
    (box,) = boxes(Matrices([Matrix(entries)]), viewing)
    assert reading_at(viewing, box.center())[2] == "row 11, column 11: −2.5"


def test_a_lone_entry_of_a_large_matrix_stays_visible():
    entries = np.zeros((499, 499))
    entries[497, 498] = -1000
    assert heat_map(entries, []).span == (3, 3)


@pytest.mark.parametrize("entry", [0, np.nan, np.inf, 1.7e308, 5e-324])
def test_extreme_heat_maps_are_painted(entry):
    assert boxes(Matrices([Matrix(np.full((13, 13), float(entry)))]), Viewing())


def test_dragging_an_entry_changes_its_mirror_image_too(open_window):
    window = open_window("cholesky")
    window.drag(next(spot for spot in window.spots("entry") if spot.key[2:] == (0, 1)), 25, 0)
    assert window.lesson.A.array[0, 1] == window.lesson.A.array[1, 0] > 2


def test_neighbouring_brackets_keep_apart():
    left, right = sorted(boxes(Matrices([Matrix(np.eye(3))] * 2), Viewing()), key=QRectF.left)
    assert right.left() - left.right() > left.width() / 8


def test_a_long_equation_breaks_before_its_sign():
    row = Matrix([list(range(1000, 1009))])
    first, second = boxes(Matrices([row, "$=$", row]), Viewing())
    assert abs(first.top() - second.top()) > first.height()
