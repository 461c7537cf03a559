import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QPushButton,
    QSlider,
    QToolTip,
)

from explorer.lessons import lesson_named
from tests.driving import CONTROL, LEFT, NO_KEYS


def test_a_narrow_window_leaves_room_for_the_scrubber(open_window):
    assert open_window("roots", size=(900, 500)).window.step_bar.scrubber.width() > 50


def test_the_jump_puts_examples_that_match_by_name_first(open_window):
    jump = open_window("runge").window.jump
    jump.open()
    jump.search.setText("newton")
    titles = [jump.found.item(k).text() for k in range(jump.found.count())]
    assert titles.index("Newton’s method on a cubic") < titles.index("A weight is an area")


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


def test_all_controls_have_accessible_names(open_window):
    driver = open_window("roots")
    controls = [
        w for kind in (QAbstractButton, QComboBox, QLineEdit, QSlider) for w in driver.window.findChildren(kind)
    ]
    assert [control for control in controls if control.isVisible() and not control.accessibleName()] == []


def test_a_marked_bracket_is_closed_and_not_typed_over(open_window):
    driver = open_window("runge")
    driver.type("f", "sin(x")
    driver.key("ParenRight")
    driver.key("Return")
    assert driver.lesson.f.text == "sin(x)"


def test_the_table_takes_the_keys_and_its_complaint_is_in_view(open_window):
    driver = open_window("spline", size=(1280, 600))
    form = driver.window.side_panel.form
    next(key for key in form.fields["points"].findChildren(QPushButton) if key.accessibleName() == "Table").click()
    driver.key("Z")
    driver.key("Return")
    driver.settle()
    message = form.fields["points"].editor.message
    assert message.visibleRegion().boundingRect() == message.rect()


def test_escape_keeps_a_matrix_that_is_too_large_to_write_out(open_window):
    driver = open_window("svd", A=np.eye(30))
    lesson = driver.lesson
    driver.type("A", "[1 2")
    driver.key("Escape")
    assert driver.lesson == lesson and not driver.complaint("A")


def test_the_jump_takes_what_a_plain_keyboard_types(open_window):
    jump = open_window("runge").window.jump
    typed = {"runge's f": "Runge’s f", "runge’s f": "Runge’s f", "bezier": "Bézier", "gauss-jordan": "Gauss–Jordan"}
    for text, title in (typed | {"manual": "Pick the points"}).items():
        jump.search.setText(text)
        assert any(title in jump.found.item(k).text() for k in range(jump.found.count())), text


def test_my_own_nodes_start_from_those_on_show(open_window):
    driver = open_window("runge")
    driver.type("n", "3")
    driver.type("b", "7")
    next(key for key in driver.window.side_panel.findChildren(QPushButton) if key.text() == "Mine").click()
    assert list(driver.lesson.x) == [-5, 1, 7]


def test_chopping_is_ticked_or_typed_and_outlasts_a_change_of_digits(open_window):
    app = open_window("cancellation")
    (box,) = (box for box in app.window.findChildren(QCheckBox) if box.text().startswith("Chop"))
    box.click()
    app.settle()
    assert app.lesson.arithmetic.name == "6 chop"
    for typed, name in [("4", "4 chop"), ("5 round", "5"), ("three-digit chopping", "3 chop")]:
        app.type("arithmetic", typed)
        assert (app.lesson.arithmetic.name, box.isChecked()) == (name, "chop" in name)


def test_a_huge_paste_is_refused_whole_by_a_number_and_read_whole_by_a_list(open_window):
    driver = open_window("spline", at=1.5)
    QGuiApplication.clipboard().setText("; ".join(f"{k} {k % 7}" for k in range(5000)))
    for name in ("at", "points"):
        driver.entry(name).setFocus()
        driver.entry(name).selectAll()
        driver.key("V", CONTROL)
        if name == "at":
            assert driver.entry(name).text() == "1.5" and "too long" in QToolTip.text()
    assert len(driver.lesson.points) == 5000
