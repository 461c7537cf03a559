import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from tests.driving import CONTROL, NO_KEYS

MOVING, COASTING = Qt.ScrollPhase.ScrollUpdate, Qt.ScrollPhase.ScrollMomentum


def swipe(widget, place, shift, phase=MOVING, keys=NO_KEYS):
    places = QPointF(place), widget.mapToGlobal(QPointF(place))
    QApplication.sendEvent(widget, QWheelEvent(*places, shift, shift * 2, Qt.MouseButton.NoButton, keys, phase, False))


def test_the_picture_follows_two_fingers_and_stops_when_they_lift(open_window):
    driver = open_window("runge")
    start, size = driver.place(driver.at(0.5, 0.5)), driver.at(1, 1) - driver.at(0, 0)
    for phase in (MOVING, MOVING, COASTING):
        swipe(driver.canvas.viewport(), start, QPoint(20, -15), phase)
    driver.settle()
    assert (driver.place(driver.at(0.5, 0.5)) - start).toTuple() == pytest.approx((40, -30), abs=4)
    assert (driver.at(1, 1) - driver.at(0, 0)).toTuple() == pytest.approx(size.toTuple(), rel=0.02)


def test_a_pinch_zooms_about_the_fingers(open_window):
    driver = open_window("runge")
    viewport, start = driver.canvas.viewport(), QPointF(driver.place(driver.at(0.5, 0.5)))

    def width():
        low, high = driver.canvas.panels[0].frame.x.span
        return high - low

    before, kind = width(), Qt.NativeGestureType.ZoomNativeGesture
    for growth in (0.25, 0.6):
        places = start, start, viewport.mapToGlobal(start)
        event = QNativeGestureEvent(kind, QPointingDevice.primaryPointingDevice(), 2, *places, growth, QPointF())
        driver.send(viewport, event)
    assert width() == pytest.approx(before / 2)
    assert driver.place(driver.at(0.5, 0.5)).toTuple() == pytest.approx(start.toTuple(), abs=8)
    swipe(viewport, start, QPoint(0, 40), keys=CONTROL)
    driver.settle()
    assert width() < 0.9 * before / 2


@pytest.mark.parametrize("lesson", ["runge", "roots"])
def test_momentum_changes_nothing_whatever_it_passes_over(open_window, lesson):
    driver = open_window(lesson)
    before = driver.session.snapshot
    for widget in driver.window.findChildren(QWidget):
        for shift in (QPoint(0, -120), QPoint(0, 60), QPoint(-120, 0)) if widget.isVisible() else ():
            swipe(widget, widget.rect().center(), shift, COASTING)
            assert driver.session.snapshot == before, widget
