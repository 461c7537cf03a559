"""What someone without a mouse relies on."""

import pytest
from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QPushButton

from tests.driving import SHIFT


def test_an_entry_keeps_the_focus_after_it_is_typed_over(open_window):
    driver = open_window("substitution")
    driver.key("Tab")
    driver.key("Tab")
    entry = driver.canvas.focused[1].key
    driver.key("5")
    driver.key("Return")
    assert driver.canvas.focused[1].key == entry
    assert driver.canvas.focused[1].value == 5


def test_no_handle_stays_lit_once_the_focus_has_left_the_picture(open_window):
    driver = open_window("runge")
    driver.key("Tab")
    assert driver.canvas.highlight.rect.isValid()
    driver.menu("Next part of the window")
    assert not driver.canvas.highlight.rect.isValid()


def test_tab_lands_on_the_chosen_segment_and_then_leaves_the_choice(open_window):
    driver = open_window("runge", nodes="chebyshev")
    driver.entry("b").setFocus()
    driver.key("Tab")
    assert isinstance(chosen := QApplication.focusWidget(), QPushButton) and chosen.text() == "Chebyshev"
    driver.key("Tab")
    assert QApplication.focusWidget() is driver.window.side_panel.form.fields["n"].slider
    driver.key("Backtab", SHIFT)
    assert QApplication.focusWidget() is chosen


@pytest.mark.parametrize(
    ("start", "key", "end"),
    [({"n": 11}, "Up", 12), ({"n": 1}, "Down", 1), ({"b": 5}, "Down", 4.9), ({"b": 0}, "Up", 0.1)],
)
def test_the_arrows_step_a_number_in_its_field(open_window, start, key, end):
    driver, (name,) = open_window("runge", **start), start
    driver.entry(name).setFocus()
    driver.key(key)
    assert getattr(driver.lesson, name) == end
    assert driver.entry(name).text() == str(end)


def test_delete_takes_back_the_point_that_a_has_added(open_window):
    driver = open_window("spline")
    before = driver.lesson
    driver.key("Tab")
    driver.key("A")
    assert len(driver.lesson.points) == len(before.points) + 1
    driver.key("Delete")
    assert driver.lesson == before


def test_the_picture_shows_that_f6_has_come_round_to_it(open_window):
    driver = open_window("runge")
    for _ in range(3):
        driver.menu("Next part of the window")
    assert driver.canvas.hasFocus() and driver.canvas.highlight.rect.isValid()


def test_the_arrows_step_once_the_step_bar_has_been_used(open_window):
    driver = open_window("roots")
    driver.type("f", "x^2 - 2")
    driver.window.step_bar.go_to(0)
    driver.key("Right")
    assert driver.lesson.step == 1


def test_renaming_twice_keeps_what_was_typed(open_window):
    driver, warnings = open_window("runge"), []
    driver.menu("Add to lecture")
    rename = driver.window.slide_panel.slides.commands()["Rename"]
    rename()
    driver.key("Q")
    earlier = qInstallMessageHandler(lambda kind, place, text: warnings.append(text))
    rename()
    qInstallMessageHandler(earlier)
    driver.key("Return")
    assert (driver.window.desk.slides[0].caption, warnings) == ("q", [])
