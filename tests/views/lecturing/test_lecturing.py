import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QPushButton

from explorer.files.figures import open_saved
from explorer.views.runtime.preferences import recent_files
from explorer.views.style.theme import LIGHT
from tests.driving import CONTROL, LEFT, NO_KEYS, SHIFT, coloured, pixels_of

AWKWARD = r"<b>& =1+1 \input{x}_% $5$"


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path / "home"))


@pytest.fixture
def lecturer(open_window):
    """With three slides: 5, 7 and 9 nodes."""
    driver = open_window("runge")
    for n in (5, 7, 9):
        driver.session.change({"n": n})
        driver.key("L", CONTROL)
    return driver


def nodes(driver):
    return [slide.lesson.n for slide in driver.window.desk.slides]


def test_slides_are_moved_renamed_deleted_and_undone(lecturer):
    slides = lecturer.window.slide_panel.slides
    slides.setFocus()
    lecturer.key("Up", SHIFT)
    assert nodes(lecturer) == [5, 9, 7]
    lecturer.key("F2")
    lecturer.type_into(QGuiApplication.focusObject(), AWKWARD)
    assert lecturer.window.desk.slides[1].caption == lecturer.canvas.header.panel.title == AWKWARD
    lecturer.key("Delete")
    assert nodes(lecturer) == [5, 7]
    lecturer.key("Z", CONTROL)
    assert nodes(lecturer) == [5, 9, 7]


def test_a_slide_keeps_its_zoom_and_exploring_does_not_alter_it(lecturer):
    lecturer.wheel(lecturer.at(4, 0.2), 3)
    zoomed = lecturer.canvas.panels[0].frame
    lecturer.key("L", CONTROL)
    lecturer.key("PageUp")
    assert lecturer.canvas.panels[0].frame != zoomed
    lecturer.key("PageDown")
    assert lecturer.canvas.panels[0].frame == zoomed
    before = lecturer.window.desk.slides[3].zoom.copy()
    lecturer.wheel(lecturer.at(4, 0.2), 1)
    lecturer.type("n", "20")
    assert nodes(lecturer) == [5, 7, 9, 9] and lecturer.window.desk.slides[3].zoom == before


def test_the_clicker_goes_through_steps_and_then_slides(open_window):
    driver = open_window("roots", step=0)
    driver.key("L", CONTROL)
    driver.session.switch("runge")
    driver.key("L", CONTROL)
    driver.key("F5")
    assert driver.window.isFullScreen() and not driver.window.side_panel.isVisible()
    driver.key("PageUp")
    last = driver.session.scene.steps.last
    for step in range(last + 1):
        assert driver.session.scene.steps.current == step
        driver.key("PageDown")
    assert driver.lesson.id == "runge"
    driver.key("C")
    assert driver.window.side_panel.isVisible()
    driver.key("Escape")
    driver.key("Escape")
    assert driver.window.left.isVisible() and not driver.window.isFullScreen()


def test_the_pen_marks_the_picture_and_b_blanks_it(open_window):
    driver = open_window("runge")
    start, pen = driver.lesson, driver.window.presenter.pen
    driver.key("B")
    assert not driver.window.presenter.blank.isVisible()
    driver.window.presenter.present(True, full_screen=False)
    driver.key("P")
    QTest.mousePress(pen, LEFT, NO_KEYS, QPoint(200, 200))
    QTest.mouseMove(pen, QPoint(400, 220))
    QTest.mouseRelease(pen, LEFT, NO_KEYS, QPoint(400, 220))
    assert coloured(driver.picture(), LIGHT.danger)[210, 300] and driver.lesson == start
    driver.key("E")
    assert not coloured(driver.picture(), LIGHT.danger).any()
    driver.key("B")
    assert not pixels_of(driver.window.grab().toImage()).any()
    driver.key("B")
    assert pixels_of(driver.window.grab().toImage()).mean() > 200


def test_closing_with_unsaved_slides_asks(lecturer, tmp_path):
    window, path = lecturer.window, tmp_path / "mine.lecture.json"
    for answer in (QMessageBox.StandardButton.Cancel, QMessageBox.StandardButton.Save):
        window.close()
        window.library.question.button(answer).click()
        lecturer.settle()
        assert window.isVisible()
    lecturer.choose_file(path)
    assert not window.isVisible()
    assert [slide.lesson.n for slide in open_saved(path).lecture] == [5, 7, 9]
    assert recent_files() == [path.resolve()]


def test_a_failed_save_says_so_and_keeps_the_slides(lecturer, tmp_path):
    assert not lecturer.window.desk.save(tmp_path / "gone" / "mine.lecture.json")
    assert "Could not save" in lecturer.window.banner.text.text() and lecturer.window.desk.is_unsaved


def test_after_a_kill_the_slides_are_offered_back(open_window):
    program = "from tests.driving import *; d = Driver('runge', n=4); d.window.add_slide(); import os; os._exit(9)"
    assert (
        subprocess.run(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        ).returncode
        == 9
    )
    driver = open_window("roots")
    driver.window.library.offer_recovery()
    next(key for key in driver.window.banner.findChildren(QPushButton) if key.text() == "Restore").click()
    assert nodes(driver) == [4] and driver.window.desk.is_unsaved
    other = open_window("roots")
    other.window.library.offer_recovery()
    assert not other.window.banner.isVisible()


def test_undo_takes_back_slides_and_edits_in_the_order_they_were_made(lecturer):
    states = []
    for key, modifiers in [("Z", CONTROL)] * 3 + [("Z", CONTROL | SHIFT)] * 2:
        lecturer.key(key, modifiers)
        states.append((nodes(lecturer), lecturer.lesson.n))
    assert states == [([5, 7], 9), ([5, 7], 7), ([5], 7), ([5, 7], 7), ([5, 7], 9)]


def test_deleted_slides_come_back_one_by_one_and_on_show(lecturer):
    for k in (2, 0):
        lecturer.window.desk.show(k)
        lecturer.window.desk.delete(k)
    lecturer.key("Z", CONTROL)
    assert (nodes(lecturer), lecturer.lesson.n) == ([5, 7], 5)
    lecturer.key("Z", CONTROL)
    assert (nodes(lecturer), lecturer.lesson.n) == ([5, 7, 9], 9)


def test_ink_stretches_with_the_picture(open_window):
    driver = open_window("runge")
    driver.window.presenter.present(True, full_screen=False)
    driver.key("P")
    pen = driver.window.presenter.pen
    QTest.mouseClick(pen, LEFT, NO_KEYS, pen.rect().center())
    driver.key("C")
    assert pen.width() < 1100 and pen.strokes[0][0].x() == pytest.approx(pen.width() / 2, abs=2)


def test_the_first_click_of_the_clicker_clears_the_hint(lecturer):
    lecturer.key("F5")
    assert "Page Down" in lecturer.window.banner.text.text() and lecturer.window.banner.isVisible()
    lecturer.key("PageUp")
    assert not lecturer.window.banner.isVisible()


def test_adding_a_slide_does_not_hide_that_there_is_no_safety_copy(open_window, tmp_path):
    (tmp_path / "home").mkdir(exist_ok=True)
    (tmp_path / "home" / "unsaved").write_text("a file where the folder belongs")
    driver = open_window("runge")
    driver.key("L", CONTROL)
    assert "no safety copy" in driver.window.banner.text.text()
