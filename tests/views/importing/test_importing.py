import gc
import threading
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from explorer.files import imports
from explorer.numerics.progress import checkpoint
from tests.driving import CONTROL

WORKBOOK = Path(__file__).parents[2] / "files/samples/pendulum.xlsx"


def press(driver, parent, title):
    next(key for key in parent.findChildren(QPushButton) if key.text() == title and key.isVisible()).click()
    driver.settle()


def pick(driver, picker, title):
    picker.list.setCurrentIndex(index := picker.list.findText(title))
    assert index >= 0
    picker.list.activated.emit(index)
    driver.settle()


def paste(driver, text):
    QGuiApplication.clipboard().setText(text)
    driver.menu("Paste data")


def test_a_notice_that_finds_no_room_under_the_picture_goes_into_the_message(open_window, monkeypatch):
    monkeypatch.setattr("explorer.views.paint.footer._MOST_NOTICES", 1)
    driver = open_window("spline")
    paste(driver, "x,y,z\n0,1,5\n1,,5\n2,4,7\n3,9,1\n")
    assert "Left out 1 row" in driver.window.banner.text.text()


def test_an_obvious_file_loads_at_once_and_its_columns_can_be_changed(open_window, tmp_path):
    driver, path = open_window("spline"), tmp_path / "run.csv"
    window, before = driver.window, driver.lesson
    path.write_text("Messung\nZeit;Weg\n0,5;1\n1;\n1,5;4\n2;9\n", "utf-16")
    driver.drop(path)
    assert (driver.lesson.points.data(), window.importer.preview) == ([[0.5, 1], [1.5, 4], [2, 9]], None)
    assert window.banner.text.text() == "Read 3 points from run.csv, “Weg” against “Zeit”."
    assert any(notice.text.startswith("Left out 1 row") for notice in driver.canvas.footer.panel.scene.notices)
    assert window.banner.geometry().bottom() < driver.place(driver.canvas.panels[0].rect.topLeft()).y()
    assert "Zeit" in driver.session.scene.panels[0].x.label
    press(driver, window.banner, "Choose columns…")
    preview = window.importer.preview
    pick(driver, preview.axes[0], "1, 2, 3, …")
    press(driver, preview, "Load")
    assert driver.lesson.points.data() == [[1, 1], [3, 4], [4, 9]]
    driver.menu("Undo")
    driver.menu("Undo")
    assert driver.lesson == before


def test_a_workbook_asks_and_changes_nothing_until_it_is_loaded(open_window):
    driver = open_window("spline")
    before = driver.lesson
    driver.drop(WORKBOOK)
    preview = driver.window.importer.preview
    assert preview.isVisible() and not preview.isModal() and not preview.load.isEnabled()
    assert "holds dates" in preview.problem.text()
    pick(driver, preview.pickers["sheet"], "Cover")
    assert "no rows of numbers" in preview.problem.text()
    press(driver, preview, "Cancel")
    assert driver.lesson is before and not driver.session.history.can_undo
    driver.drop(WORKBOOK)
    pick(driver, preview.axes[0], "t (s)")
    pick(driver, preview.axes[1], "Größe")
    assert driver.lesson is before
    press(driver, preview, "Load")
    assert driver.lesson.points.data() == [[0.1, 2], [0.3, -1.5e-7], [1 / 3, 4.5]]


@pytest.mark.parametrize(
    ("text", "name", "title", "points"),
    [
        ("1,500\t2\n2,500\t3\n", "decimal", "Comma", [[1.5, 2], [2.5, 3]]),
        ("1,500\t2\n2,500\t3\n", "decimal", "Point", [[1500, 2], [2500, 3]]),
        ("1,05\n2,50\n", "separator", "Comma", [[1, 5], [2, 50]]),
        ("0,1\n0.5,1.5\n0.7,2.5\n", "header", "Line 1", [[0.5, 1.5], [0.7, 2.5]]),
    ],
)
def test_ambiguous_text_is_settled_in_the_preview(open_window, text, name, title, points):
    driver = open_window("spline")
    before = driver.lesson
    paste(driver, text)
    preview = driver.window.importer.preview
    assert driver.lesson is before
    pick(driver, preview.pickers[name], title)
    press(driver, preview, "Load")
    assert driver.lesson.points.data() == points


def test_the_columns_of_a_matrix_are_switched_by_their_names(open_window):
    driver = open_window("solvability")
    entry = driver.entry("A")
    QGuiApplication.clipboard().setText("1\t2\t3\n4\t5\t6\n")
    entry.setFocus()
    driver.key("V", CONTROL)
    press(driver, driver.window.banner, "Choose columns…")
    preview = driver.window.importer.preview
    names = preview.cells.horizontalHeader()
    place = names.rect().center()
    place.setX(names.sectionViewportPosition(1) + 20)
    QTest.mouseClick(names.viewport(), Qt.MouseButton.LeftButton, pos=place)
    driver.settle()
    press(driver, preview, "Load")
    assert driver.lesson.A.data() == [[1, 3], [4, 6]]


def test_every_way_of_pasting_points_is_the_same_way(open_window):
    driver = open_window("spline")
    field, clipboard = driver.window.side_panel.form.fields["points"], QGuiApplication.clipboard()
    clipboard.setText("[0 1/3; 1 2]")
    press(driver, field, "Paste")
    assert driver.lesson.points.data() == [[0, "1/3"], [1, 2]]
    press(driver, field, "▸ Table")
    clipboard.setText("x\ty\n1\t2\n3\t4\n5\t0")
    driver.key("V", CONTROL)
    assert driver.window.banner.text.text().startswith("Read 3 points from the clipboard")
    before = driver.lesson
    paste(driver, "Dear all,\nsee you soon")
    assert driver.lesson is before and "no rows of numbers" in driver.complaint("points")


@pytest.mark.parametrize(
    ("start", "text", "target", "name"),
    [
        ("roots", "1 2\n3 4\n5 7\n", "spline", "points"),
        ("runge", "1 2\n3 4\n5 7\n", "fit", "points"),
        ("roots", "1 2 3\n4 5 6\n7 8 0\n", "elimination", "A"),
        ("spline", None, "svd", "A"),
    ],
)
def test_a_lesson_that_takes_no_such_data_offers_one_that_does(open_window, tmp_path, start, text, target, name):
    from explorer.lessons import lesson_named

    driver, path = open_window(start), tmp_path / ("data.txt" if text else "data.png")
    expected = np.loadtxt(text.splitlines()) if text else np.eye(3, dtype=np.uint8) * 200
    path.write_text(text) if text else Image.fromarray(expected).save(path)
    driver.drop(path)
    assert driver.lesson.id == start
    press(driver, driver.window.banner, lesson_named(target).title)
    assert driver.lesson.id == target and np.array_equal(getattr(driver.lesson, name).array, expected)


def test_long_reading_shows_progress_leaves_the_window_alive_and_can_be_cancelled(open_window, qtbot, monkeypatch):
    ended = threading.Event()

    def endless(*arguments, **options):
        try:
            while not ended.wait(0.005):
                checkpoint(0.5)
        finally:
            ended.set()

    driver = open_window("spline")
    importer = driver.window.importer
    monkeypatch.setattr(imports, "read_text", endless)
    importer.load("1 2\n3 4\n")
    qtbot.waitUntil(importer.progress.isVisible)
    driver.session.change({"at": 3})
    qtbot.waitUntil(lambda: driver.session.is_settled)
    assert not gc.isenabled()
    edited = driver.lesson
    press(driver, importer.progress, "Cancel")
    qtbot.waitUntil(lambda: ended.is_set() and gc.isenabled())
    assert driver.lesson is edited and not importer.progress.isVisible()
