"""What someone without a mouse relies on."""

import re

import pytest
from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QPushButton

from explorer.lessons import lesson_named
from explorer.model.panels import Table
from explorer.model.snapshot import Snapshot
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


def test_r_reads_a_curve_and_gives_each_panel_the_keys(open_window):
    driver = open_window("runge", f="x^3", n=2)
    driver.key("R")
    for _ in range(5):
        driver.key("Right")
    name, x, y = re.fullmatch(r"(\S+) +\((.+), (.+)\)", driver.canvas.highlight.text).groups()
    assert name == "$f$" and float(x) > 0 and float(y) == pytest.approx(float(x) ** 3, rel=1e-5)
    driver.key("Down")
    name, same_x, y = re.fullmatch(r"(\S+) +\((.+), (.+)\)", driver.canvas.highlight.text).groups()
    assert (name, same_x) == ("$p$", x) and float(y) == pytest.approx(25 * float(x))  # The chord over [−5, 5].
    driver.key("R")
    driver.key("R")
    (low, high), upright = driver.canvas.panels[2].viewing.ranges
    driver.key("W")
    (new_low, new_high), new_upright = driver.session.zoom[2]
    assert new_high - new_low == pytest.approx((high - low) / 1.4) and new_upright == pytest.approx(upright)
    driver.key("M")
    menu = driver.window.context_menu
    next(action for action in menu.actions() if action.text() == "Fill the picture").trigger()
    menu.close()
    assert driver.session.filled == 2


def test_r_reads_a_table_beyond_its_edge_and_a_heat_map(open_window):
    driver = open_window("roots", f="x^2 - 2", method="bisection")
    table = next(item for item in driver.canvas.panels if isinstance(item.panel, Table))
    while not (driver.canvas.focused and driver.canvas.focused[0] is table):
        driver.key("R")
    first, _, _ = table.viewing.memory["rows"]
    driver.key("Up")
    driver.key("Up")
    assert driver.canvas.focused[1].name.endswith(f"row {first - 2}")
    driver.session.open(Snapshot(lesson_named("elimination")().replace(A="hilb(20)", b=[1] * 20, step=0)))
    driver.settle()
    driver.key("R")
    driver.key("Down", SHIFT)
    driver.key("Right")
    assert driver.canvas.highlight.text.endswith(("row 11, column 2: 1/12", "row 11, column 2: 0.08333"))


def test_a_value_has_its_menu_on_a_key(open_window):
    driver = open_window("runge", n=7)
    driver.window.side_panel.values.setFocus()
    driver.key("Down")
    driver.key("Down")
    wanted = []
    driver.window.side_panel.values.menu_wanted.connect(lambda value, place: wanted.append(value))
    driver.key("M")
    driver.window.context_menu.close()
    assert wanted == [6]
