import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from explorer.views.controls.stand_in import StandIn
from tests.driving import pixels_of


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_in_a_drag_a_field_looks_just_as_it_will_with_the_new_text_set(open_window, theme):
    driver = open_window("spline", points="0 1; 1 3; 2.5 2; 4 5; 5.25 1; 6.125 2; 7.5 4; 8.75 0.5; 9.5 3")
    driver.window.set_theme(theme)
    entry = driver.entry("points")
    before = pixels_of(entry.grab().toImage())
    driver.press(spot := driver.spots("point")[1])
    QTest.mouseMove(driver.canvas.viewport(), driver.place(spot) + QPoint(7, -30))
    assert entry.findChild(StandIn).isVisible()
    meanwhile = pixels_of(entry.grab().toImage())
    assert driver.lesson.parameter("points").parse(entry.text()) == driver.lesson.points
    assert entry.findChild(StandIn).isHidden()
    assert (meanwhile == pixels_of(entry.grab().toImage())).all() and (meanwhile != before).any()
    driver.release()
