"""Each lesson's main gesture, made with real events and timed to the finished paint of the whole window."""

from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np
from PySide6.QtCore import QAbstractAnimation, QCoreApplication, QEvent, QEventLoop, QObject, QPoint, Qt
from PySide6.QtTest import QTest

from benchmarks.frame_timing.clock import timed
from explorer.model.panels import Later
from explorer.numerics.errors import InputError
from tests.driving import LEFT, NO_KEYS

_REACHES = (24, 60, 150, 400)
"""Pixels. A handle with few places, such as a whole number, needs a longer drag to reach the next."""
_MOST_IDLE_EVENTS = 60


def wander(k, reach):
    """Pixels from the start of a drag."""
    return QPoint(round(reach * np.sin(0.17 * k + 0.1)), round(0.7 * reach * np.sin(0.37 * k + 0.3)))


def frame(driver, send):
    """Milliseconds from an event until its picture. It fails if a new lesson's main panel was not painted by then."""
    session, before, painted = driver.session, driver.session.shown, []
    connection = driver.canvas.painted.connect(lambda: painted.append(session.shown))
    duration = timed(lambda: (send(), until_painted(driver)))
    is_early = session.shown != before and painted[-1:] != [session.lesson] and _is_soiled(driver, painted)
    QObject.disconnect(connection)
    if is_early:
        raise RuntimeError(f"{session.lesson.id}: a frame ended before the new lesson was painted")
    return duration


def _is_soiled(driver, painted):
    """A change may leave the picture as it was, and then no paint follows."""
    count = len(painted)
    QCoreApplication.sendPostedEvents()
    return len(painted) > count


def delete_discarded():
    """As the event loop does after each event, and `processEvents` never does."""
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def until_painted(driver):
    """Return once the main panel is that of the newest lesson, and the window has been painted."""
    session, canvas = driver.session, driver.canvas

    def is_due():
        main = canvas.panels[canvas.filled or 0]
        if session.pinned and not session.ghosts:
            return True
        return session.is_busy or session.shown != session.lesson or main.is_pending or isinstance(main.panel, Later)

    delete_discarded()
    if is_due():
        alarm = canvas.startTimer(100)
        while is_due() and not session.is_settled:
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        canvas.killTimer(alarm)
    QCoreApplication.processEvents()
    # A layout that changes in one pass is painted in the next. In a glide that would be its second picture.
    if canvas.glide.state() != QAbstractAnimation.State.Running:
        QCoreApplication.processEvents()


class Unmoved(RuntimeError):
    """A gesture has no effect in this example."""


class Gesture:
    """Counts only the frames in which the lesson changed, and insists that each of them was painted."""

    name = ""

    def __init__(self, driver):
        self.driver, self._events, self._painted = driver, count(), None
        driver.canvas.painted.connect(self._note_paint)

    def send(self, k):
        raise NotImplementedError

    def frames(self, number):
        """Milliseconds of each."""
        return [self._frame() for _ in range(number)]

    def end(self):
        self.driver.canvas.painted.disconnect(self._note_paint)

    def _note_paint(self):
        self._painted = self.driver.session.shown

    def _frame(self):
        session = self.driver.session
        before = session.shown
        for _ in range(_MOST_IDLE_EVENTS):
            duration = timed(partial(self._send_and_paint, next(self._events)))
            if session.shown != before:
                if not self._painted == session.shown == session.lesson:
                    raise RuntimeError(f"{before.id}: a frame ended before the new lesson was painted")
                return duration
        raise Unmoved(f"{before!r:.80}: '{self.name}' does not change the lesson")

    def _send_and_paint(self, k):
        self.send(k)
        until_painted(self.driver)


class Drag(Gesture):
    def __init__(self, driver, spot, reach=_REACHES[0]):
        super().__init__(driver)
        self.name = f"drag {spot.name}" if spot.is_handle else "scrub an entry"
        self._start = self._last = driver.place(spot)
        self._reach = reach
        driver.press(spot)

    def send(self, k):
        self._last = self._start + wander(k, self._reach)
        QTest.mouseMove(self.driver.canvas.viewport(), self._last)

    def end(self):
        QTest.mouseRelease(self.driver.canvas.viewport(), LEFT, NO_KEYS, self._last)
        super().end()


class Click(Gesture):
    name = "click a digit"

    def send(self, k):
        spots = self.driver.spots("digit")
        QTest.mouseClick(self.driver.canvas.viewport(), LEFT, NO_KEYS, self.driver.place(spots[-1 - 7 * k % 20]))


class Step(Gesture):
    name = "step"

    def send(self, k):
        steps = self.driver.window.step_bar.steps
        QTest.keyClick(self.driver.window, Qt.Key.Key_Home if steps.current == steps.last else Qt.Key.Key_Right)


def main_gesture(driver):
    """A click on a digit; else a drag of the middle one of the main handles, or of a matrix entry; else stepping."""
    if len(driver.spots("digit")) >= 20:
        return Click(driver)
    movable = [spot for spot in driver.spots() if spot.drag]
    first = next((item.spots for item in driver.canvas.panels if any(spot.is_handle for spot in item.spots)), [])
    # The points of the main plot come before its single x̄, whose drag has little to recompute.
    families = [name for name, _ in Counter(spot.key[0] for spot in first if spot.is_handle).most_common()]
    for family in dict.fromkeys([*families, *(spot.key[0] for spot in movable)]):
        spots = [spot for spot in movable if spot.key[0] == family]
        spot = spots[len(spots) // 2]
        if reach := next((reach for reach in _REACHES if _answers(driver.lesson, spot, reach)), None):
            return Drag(driver, spot, reach)
    return stepping(driver)


def stepping(driver):
    """None for a lesson without steps."""
    driver.canvas.focus_on(None)
    return Step(driver) if driver.window.step_bar.steps else None


def _answers(lesson, spot, reach):
    """Whether a drag of this reach leads to several other lessons, or at the longest reach to any."""
    reached = []
    for k in range(0, 28, 3):
        with suppress(InputError):
            other = lesson.replace(**spot.drag(spot.rect.center() + wander(k, reach).toPointF()))
            reached += [other] * (other not in reached)
    return len(reached) >= (2 if reach == _REACHES[-1] else 4)
