import threading

import pytest
from PySide6.QtWidgets import (
    QDialog,
    QLabel,
)
from scipy.interpolate import CubicSpline

from explorer.numerics.progress import checkpoint
from explorer.views.widgets.keyboard import native
from tests.driving import CONTROL


def test_titanium_dropped_on_the_window_gives_scipys_splines(open_window, shared):
    driver = open_window("spline")
    driver.drop(shared / "reference/tables/titanium.txt")
    x, y = driver.lesson.points.array.T
    assert (len(x), x[0], x[-1], y.max()) == (49, 595, 1075, 2.169)
    for boundary, ends in (("natural", "natural"), ("not-a-knot", "not-a-knot"), ("clamped", ((1, 0.01), (1, 0)))):
        for at in (597, 890, 1071):
            driver.session.change({"boundary": boundary, "slopes": [0.01, 0], "at": at})
            driver.settle()
            assert driver.values["value"] == pytest.approx(CubicSpline(x, y, bc_type=ends)(at), rel=1e-12)


def test_a_bad_file_changes_nothing(open_window, tmp_path):
    driver = open_window("spline")
    lesson, path = driver.lesson, tmp_path / "twice.csv"
    path.write_text("x,y\n0,1\n2,3\n2,4\n")
    driver.drop(path)
    assert "x = 2 is repeated" in driver.complaint("points")
    assert driver.lesson == lesson


def test_a_lesson_is_as_it_was_left(open_window):
    driver = open_window("runge")
    driver.type("n", "7")
    driver.key("6", CONTROL)
    assert driver.lesson.id == "roots"
    driver.key("2", CONTROL)
    assert (driver.lesson.id, driver.lesson.n, driver.entry("n").text()) == ("runge", 7, "7")


def test_long_work_leaves_the_window_live_and_can_be_cancelled(open_window, monkeypatch):
    driver = open_window("runge")
    kind, start, stopped = type(driver.lesson), driver.lesson, threading.Event()
    quick = kind.scene

    def endless(lesson):
        try:
            while lesson.n == 99:
                checkpoint(0.5)
        finally:
            stopped.set()
        return quick(lesson)

    monkeypatch.setattr(kind, "scene", endless)
    driver.session.change({"n": 99})
    assert driver.session.is_busy
    driver.key("Escape")
    assert stopped.is_set() and driver.lesson == driver.session.shown == start


def test_a_bug_keeps_the_work_and_offers_the_details(open_window, monkeypatch):
    driver = open_window("runge", n=5)
    monkeypatch.setattr(type(driver.lesson), "scene", lambda lesson: 1 / 0)
    driver.type("f", "x")
    assert "ZeroDivisionError" in driver.window.failures.pop()
    assert driver.window.banner.isVisible() and driver.lesson.n == 5


def test_f6_goes_round_the_parts_of_the_window(open_window):
    driver = open_window("elimination")
    for part in (driver.window.side_panel.presets, driver.window.lessons, driver.canvas):
        driver.key("F6")
        assert part.hasFocus()


def test_the_arrows_still_step_after_a_drag(open_window):
    driver = open_window("roots", step=0)
    driver.drag(driver.spots()[0], -30, 0)
    dragged = driver.lesson
    driver.key("Right")
    assert driver.lesson == dragged.replace(step=1)


def test_the_banner_leaves_the_notices_in_view(open_window):
    driver = open_window("runge")
    driver.window.banner.say("info", "Copied the picture.")
    driver.type("f", "sin(x)/x")
    assert driver.session.scene.notices
    assert driver.window.banner.geometry().bottom() < driver.place(driver.canvas.footer.rect.topLeft()).y()


def test_the_window_fits_a_1080p_screen_at_double_scale(open_window):
    driver = open_window("runge", size=(960, 500))
    driver.key("5", CONTROL)
    tabs = driver.window.tabs
    assert driver.window.height() == 500 and "Least squares" in tabs.tabText(4)
    assert all(tabs.rect().contains(tabs.tabRect(k)) for k in range(6))


def test_undo_and_redo_bring_back_the_example_with_its_state(open_window):
    driver = open_window("runge")
    presets = driver.window.side_panel.presets
    driver.type("n", "7")
    presets.activated.emit(4)
    driver.menu("Undo")
    assert (driver.lesson.n, presets.currentIndex(), driver.session.start.view) == (7, 0, "error")
    driver.menu("Redo")
    assert (driver.lesson.n, presets.currentIndex(), driver.session.start.view) == (11, 4, "semicircle")


def test_a_pinned_curve_stays_as_a_ghost(open_window):
    driver = open_window("runge")
    driver.key("P", CONTROL)
    driver.type("f", "2/(1+x^2)")
    hump = driver.place(driver.at(4.7, 1.959))
    red, _, blue = driver.picture()[hump.y(), hump.x()]
    assert blue > red
    driver.key("P", CONTROL)
    red, _, blue = driver.picture()[hump.y(), hump.x()]
    assert blue < red


def test_the_sheet_of_shortcuts_has_every_key_and_fits_the_screen(open_window):
    window = open_window("runge").window
    window.menus.show_shortcuts()
    sheet = window.findChild(QDialog)
    listed = {cell.text().removesuffix(", while presenting") for cell in sheet.findChildren(QLabel)}
    assert {native(action.shortcut().toString()) for action in window.menus.actions.values()} - listed == {""}
    assert sheet.size().boundedTo(window.screen().availableSize()) == sheet.size()


def test_lessons_beyond_the_notes_stand_under_a_heading_that_the_keys_pass(open_window):
    driver = open_window("quadrature-error")
    lessons = driver.window.lessons
    assert [lessons.item(k).text() for k in range(lessons.count())].index("Beyond the notes") == 4
    lessons.setFocus()
    driver.key("Down")
    assert (driver.lesson.id, lessons.currentRow()) == ("adaptive", 5)
