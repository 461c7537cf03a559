"""Constants with sliders, playing, long formulas, and the mark on an edited example."""

import math

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import explorer
from explorer.files.figures import open_saved
from explorer.views.controls.formula_field import slider_range
from tests.driving import CONTROL, LEFT, NO_KEYS


def field(driver, name="f"):
    return driver.window.side_panel.form.fields[name]


def click(driver, widget):
    QTest.mouseClick(widget, LEFT)
    driver.settle()


def test_an_edited_example_is_marked_and_picking_it_again_restores_it(open_window):
    driver = open_window("roots")
    box, start = driver.window.side_panel.presets, driver.lesson
    driver.key("Left")
    assert not box.is_edited
    driver.type("f", "x^2 - 3")
    assert box.is_edited and box.currentIndex() == 0
    box.showPopup()
    QTest.keyClick(box.view(), "\r")
    driver.settle()
    assert driver.lesson == start and not box.is_edited
    driver.session.undo()
    assert driver.lesson.f.text == "x^2 - 3" and box.is_edited


def test_an_unknown_letter_offers_a_slider_that_drags_in_one_undo_step(open_window):
    driver = open_window("roots")
    start, row = driver.lesson, next(row for row in driver.window.side_panel.form.rows if field(driver) in row.fields)
    driver.type("f", "x^2 - k")
    assert driver.lesson == start and row.offer.isVisible() and row.offer.text() == "Add slider: k"
    click(driver, row.offer)
    assert not row.offer.isVisible() and not driver.complaint("f")
    assert driver.values["root"] == pytest.approx(1)
    slider = field(driver).constants["k"].slider
    QTest.mousePress(slider, LEFT, NO_KEYS, QPoint(slider.width() - 30, 10))
    QTest.mouseMove(slider, QPoint(slider.width(), 10))
    QTest.mouseRelease(slider, LEFT, NO_KEYS, QPoint(slider.width(), 10))
    driver.settle()
    assert driver.values["root"] == pytest.approx(math.sqrt(5))
    assert driver.entry("f").text().endswith("k = 5")
    driver.key("Z", CONTROL)
    assert driver.lesson.f.constants == (("k", "1"),)


def test_a_typed_constant_may_leave_the_range_and_a_bad_one_marks_only_itself(open_window, tmp_path):
    driver = open_window("roots", f="x^2 - k where k = 2")
    constant = field(driver).constants["k"]
    driver.type_into(constant.entry, "49")
    assert driver.values["root"] == pytest.approx(7)
    assert 0 < constant.slider.value() < constant.slider.maximum()
    driver.type_into(constant.entry, "4 +")
    assert constant.entry.property("invalid") and not driver.entry("f").property("invalid")
    driver.key("Escape")
    assert constant.entry.text() == "49" and not driver.complaint("f")
    figure = explorer.figure("roots", tmp_path / "k.png", f=driver.lesson.f.text)
    assert "k = 49" in repr(open_saved(figure))


def test_a_slider_does_not_write_over_a_faulty_formula(open_window):
    driver = open_window("roots", f="x^2 - k where k = 2")
    driver.type("f", "x^2 -* k where k = 2")
    click(driver, field(driver).constants["k"].slider)
    assert driver.entry("f").text() == "x^2 -* k where k = 2"
    assert "At character 6: x^2 -▸* k" in driver.complaint("f")


@pytest.mark.parametrize("name", ["n", "k"])
@pytest.mark.usefixtures("without_proofs")
def test_playing_turns_at_the_end_and_is_one_undo_step(open_window, name):
    driver = open_window("runge", f="k x where k = 4.9", n=3)
    start, played = driver.lesson, field(driver).constants.get(name) or field(driver, name)
    driver.window.presenter.present(True, full_screen=False)
    driver.key("C")
    played.slider.setValue(played.slider.maximum() - played.slider.singleStep())
    driver.session.history.end_gesture()
    start, places = driver.lesson, []
    QTest.mouseClick(played.play, LEFT)
    played.play._timer.setInterval(10**6)
    for _ in range(5):
        driver.settle()
        played.play.advance()
        places.append(played.slider.value())
    assert played.slider.maximum() in places and places[-1] < places[-2]
    driver.key("Escape")
    assert not played.play.is_playing and driver.window.side_panel.isVisible() and driver.lesson != start
    driver.key("Z", CONTROL)
    assert driver.lesson == start
    QTest.mouseClick(played.play, LEFT)
    driver.session.reset()
    assert not played.play.is_playing


def test_a_long_formula_is_all_in_view_and_its_echo_legible(open_window):
    driver = open_window("runge")
    low = driver.entry("f").height()
    driver.type("f", "1 + 2x + 3x^2 - 4x^3 + 5 sin(x) - 6 cos(2x) + 7 exp(-x^2) - 8 atan(x) + 9x^4")
    assert driver.entry("f").height() > low and driver.entry("f").verticalScrollBar().maximum() == 0
    assert field(driver).echo.size_in_use >= 11


@pytest.mark.parametrize("value", [0, 1, -3, 0.9, 9.81, -250, 6.67e-11, 3e8])
def test_a_range_has_room_on_both_sides(value):
    low, high = slider_range(value)
    assert 0.19 <= (value - low) / (high - low) <= 0.81


def test_a_constant_of_a_basis_gets_a_slider_that_moves_it_in_every_function(open_window):
    driver = open_window("fit", basis="1; sin(k x); cos(k x) where k = 2")
    constant = field(driver, "basis").constants["k"]
    assert constant.slider.isVisible()
    driver.type_into(constant.entry, "3")
    assert [f(1.0) for f in driver.lesson.basis] == pytest.approx([1, math.sin(3), math.cos(3)])
    driver.type("basis", "")
    assert driver.lesson.basis is None and not field(driver, "basis").constants
