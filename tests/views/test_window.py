import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit, QPushButton, QSlider
from scipy.interpolate import CubicSpline

from explorer.lessons import lesson_named
from explorer.numerics.progress import checkpoint
from tests.driving import CONTROL, LEFT, NO_KEYS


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


@pytest.mark.parametrize(("name", "typed", "advice"), [("f", "sin(x", ")"), ("n", "0", "1 to 500"), ("a", "7", "less")])
def test_bad_input_marks_its_field_and_leaves_the_picture(open_window, name, typed, advice):
    driver = open_window("runge")
    lesson, picture = driver.lesson, driver.picture()
    driver.type(name, typed)
    assert driver.entry(name).property("invalid") and driver.entry(name).text() == typed
    assert advice in driver.complaint(name)
    assert driver.lesson == lesson
    assert np.array_equal(driver.picture(), picture)
    driver.key("Escape")
    assert not driver.entry(name).property("invalid") and not driver.complaint(name)


def test_a_refused_end_is_taken_once_the_other_fits(open_window):
    driver = open_window("runge")
    driver.type("a", "7")
    driver.type("b", "9,5")
    assert (driver.lesson.a, driver.lesson.b) == (7, 9.5)
    assert not driver.complaint("a")


def test_a_bad_file_changes_nothing(open_window, tmp_path):
    driver = open_window("spline")
    lesson, path = driver.lesson, tmp_path / "twice.csv"
    path.write_text("x,y\n0,1\n2,3\n2,4\n")
    driver.drop(path)
    assert "x = 2 is repeated" in driver.complaint("points")
    assert driver.lesson == lesson


def test_a_slider_is_one_undo_and_reset_restores_the_example(open_window):
    driver = open_window("runge")
    slider = driver.window.side_panel.form.fields["n"].slider
    QTest.mousePress(slider, LEFT, NO_KEYS, QPoint(60, 10))
    QTest.mouseMove(slider, QPoint(slider.width(), 10))
    QTest.mouseRelease(slider, LEFT, NO_KEYS, QPoint(slider.width(), 10))
    driver.settle()
    assert driver.entry("n").text() == str(driver.lesson.n) == str(type(driver.lesson).n.slider[1])
    driver.key("Z", CONTROL)
    assert driver.lesson.n == 11
    driver.type("f", "x^2")
    driver.key("R", CONTROL)
    assert driver.lesson == lesson_named("runge")()


def test_a_lesson_is_as_it_was_left(open_window):
    driver = open_window("runge")
    driver.type("n", "7")
    driver.key("6", CONTROL)
    assert driver.lesson.id == "roots"
    driver.key("2", CONTROL)
    assert (driver.lesson.id, driver.lesson.n, driver.entry("n").text()) == ("runge", 7, "7")


def test_control_k_jumps_to_a_preset(open_window):
    driver = open_window("runge")
    driver.key("K", CONTROL)
    driver.type_into(driver.window.jump.search, "newton in a cycle")
    assert (driver.lesson.id, driver.values["status"]) == ("roots", "cycle")


def test_play_runs_from_the_first_step_to_the_last(open_window, qtbot):
    driver = open_window("roots")
    seen = []
    driver.session.scene_changed.connect(lambda: seen.append(driver.session.scene.steps.current))
    driver.window.step_bar.speed.setCurrentText("20×")
    driver.key("Space")
    qtbot.waitUntil(lambda: not driver.window.step_bar.is_playing)
    driver.settle()
    assert seen == list(range(driver.session.scene.steps.last + 1))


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


def test_all_controls_have_accessible_names(open_window):
    driver = open_window("roots")
    controls = [
        w for kind in (QAbstractButton, QComboBox, QLineEdit, QSlider) for w in driver.window.findChildren(kind)
    ]
    assert [control for control in controls if control.isVisible() and not control.accessibleName()] == []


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


def test_a_marked_bracket_is_closed_and_not_typed_over(open_window):
    driver = open_window("runge")
    driver.type("f", "sin(x")
    driver.key("ParenRight")
    driver.key("Return")
    assert driver.lesson.f.text == "sin(x)"


def test_the_table_takes_the_keys_and_its_complaint_is_in_view(open_window):
    driver = open_window("spline", size=(1280, 600))
    form = driver.window.side_panel.form
    next(key for key in form.fields["points"].findChildren(QPushButton) if key.text() == "Table").click()
    driver.key("Z")
    driver.key("Return")
    driver.settle()
    message = next(row.message for row in form.rows if row.message.isVisible())
    assert message.visibleRegion().boundingRect() == message.rect()


def test_the_window_fits_a_1080p_screen_at_double_scale(open_window):
    driver = open_window("runge", size=(960, 500))
    driver.key("5", CONTROL)
    tabs = driver.window.tabs
    assert driver.window.height() == 500 and "Least squares" in tabs.tabText(4)
    assert all(tabs.rect().contains(tabs.tabRect(k)) for k in range(6))


def test_escape_keeps_a_matrix_that_is_too_large_to_write_out(open_window):
    driver = open_window("svd", A=np.eye(30))
    lesson = driver.lesson
    driver.type("A", "[1 2")
    driver.key("Escape")
    assert driver.lesson == lesson and not driver.complaint("A")


def test_the_jump_takes_either_apostrophe(open_window):
    jump = open_window("runge").window.jump
    counts = []
    for text in ("runge's f", "runge’s f"):
        jump.search.setText(text)
        counts.append(jump.found.count())
    assert counts[0] == counts[1] > 0


def test_my_own_nodes_start_from_those_on_show(open_window):
    driver = open_window("runge")
    driver.type("n", "3")
    driver.type("b", "7")
    next(key for key in driver.window.side_panel.findChildren(QPushButton) if key.text() == "Mine").click()
    assert list(driver.lesson.x) == [-5, 1, 7]


def test_undo_and_redo_bring_back_the_example_with_its_state(open_window):
    driver = open_window("runge")
    presets = driver.window.side_panel.presets
    driver.type("n", "7")
    presets.activated.emit(4)
    driver.menu("Undo")
    assert (driver.lesson.n, presets.currentIndex(), driver.session.start.view) == (7, 0, "error")
    driver.menu("Redo")
    assert (driver.lesson.n, presets.currentIndex(), driver.session.start.view) == (11, 4, "semicircle")
