"""What is timed: each preset's gestures, sliders and opening, the turns of a lecture, and drags of large data."""

import time
from functools import partial
from itertools import groupby
from operator import itemgetter

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from benchmarks.frame_timing.gestures import Step, Unmoved, delete_discarded, frame, main_gesture, stepping
from benchmarks.frame_timing.ranking import Trial
from explorer.files.lectures import lecture_from
from explorer.lessons import lesson_named
from explorer.model.snapshot import Snapshot
from explorer.views.controls.fields import NumberField
from tests.driving import LEFT, NO_KEYS, SHIFT

WARM_UP = 2
SUSPECT = 1 / 6
"""Of a redraw. A gesture whose first frames stay below this is not timed further."""
_LONGEST_PAUSE = 5
_MANY = 200_000


def show(driver, lesson, presenting=False):
    driver.window.presenter.present(presenting, full_screen=False)
    driver.session.open(Snapshot(lesson))
    delete_discarded()
    driver.settle()


def gesture_trials(driver, presets, effort, yardstick):
    """Each must be taken before the next is asked for: a lesson's slowest preset is then also presented."""

    def trial(kind, name, mode):
        run = partial(_gestures, driver, kind.preset(name), mode == "present", effort, yardstick)
        return Trial(f"{kind.id}: {name}", f"{mode}:", run)

    for kind, of_lesson in groupby(presets, key=itemgetter(0)):
        trials = {name: trial(kind, name, "normal") for _, name in of_lesson}
        yield from trials.values()
        ratios = {name: it.slowest for name, it in trials.items() if it.runs[0][0]}
        if ratios:
            yield trial(kind, max(ratios, key=ratios.get), "present")


def _gestures(driver, lesson, presenting, effort, yardstick):
    """The 95th percentile of each."""
    found = {}
    for begin in (main_gesture, stepping):
        show(driver, lesson, presenting)
        has_steps = bool(driver.window.step_bar.steps)
        if gesture := begin(driver):
            try:
                times = gesture.frames(WARM_UP + effort.first_frames)[WARM_UP:]
                if max(times) > SUSPECT * yardstick.redraw():
                    times += gesture.frames(effort.frames - len(times))
                found[gesture.name] = np.percentile(times, 95)
            except Unmoved as reason:
                print(f"Not timed: {reason}")
            gesture.end()
        if Step.name in found or not has_steps:
            break
    return found


def slider_trials(driver, presets, effort, caches):
    for kind, name in presets:
        run = partial(_sliders, driver, kind.preset(name), effort.places, caches)
        yield Trial(f"{kind.id}: {name}", "slide", run)


def _sliders(driver, lesson, places, caches):
    """Each starts from the preset. Every frame counts, the first too, and none has been seen before."""
    caches.forget()
    found, k = {}, 0
    while k < len(fields := _sliding_fields(driver, lesson)):
        found |= _sweep(driver, fields[k], places)
        if (k := k + 1) == len(fields):
            break
    return found


def _sliding_fields(driver, lesson):
    show(driver, lesson)
    form = driver.window.side_panel.form
    for more in form.findChildren(QAbstractButton):
        if more.text() == "▸ More" and more.isVisible():
            more.click()
            driver.settle()
    fields = [field for field in form.findChildren(NumberField) if hasattr(field, "slider")]
    return [field for field in fields if field.slider.isVisible() and field.slider.isEnabled()]


def _sweep(driver, field, places):
    slider, session, found = field.slider, driver.session, {}

    inset = 9
    for k, x in enumerate(np.linspace(inset, slider.width() - inset, places)):
        before = session.lesson
        send = partial(QTest.mouseMove, slider) if k else partial(QTest.mousePress, slider, LEFT, NO_KEYS)
        duration = frame(driver, partial(send, QPoint(round(x), slider.height() // 2)))
        if session.lesson != before:
            found[f"{field.name[:22]} = {field.entry.text()}"] = duration
    QTest.mouseRelease(slider, LEFT, NO_KEYS)
    return found


def opening_trials(driver, presets, caches):
    for kind, name in presets:
        yield Trial(f"{kind.id}: {name}", "open", partial(_opening, driver, kind, name, caches))


def _opening(driver, kind, name, caches):
    """A lesson's first example is reached from another lesson, and the others from an example of their own."""
    first, lesson = next(iter(kind.presets)), kind.preset(name)
    here = driver.lesson
    if name == first:
        here = lesson_named("rules" if kind.id == "runge" else "runge")() if type(here) is kind else here
    elif type(here) is not kind or here == lesson:
        here = kind()
    if here is not driver.lesson or driver.window.presenter.is_on:
        show(driver, here)
    driver.settle()
    lesson = kind(**lesson.stored())  # Its formulas and matrices have worked nothing out yet.
    caches.forget()
    return {"": frame(driver, partial(driver.session.open, Snapshot(lesson)))}


def slide_trials(driver, lectures, effort, caches):
    for title, path in lectures:
        yield Trial(title, "turn", partial(_turns, driver, path, caches, effort.slides))


def _turns(driver, path, caches, most=None):
    """In present mode, to the end and back. Nothing is known when it opens, and the lecturer pauses on each slide."""
    window, found = driver.window, {}
    window.presenter.present(True, full_screen=False)
    slides = lecture_from(path.read_bytes())[:most]
    caches.forget()
    window.desk.begin(slides)
    for key, by, word in ((Qt.Key.Key_PageDown, 1, "on"), (Qt.Key.Key_PageUp, -1, "back")):
        while (k := window.desk.neighbour(by)) is not None:
            _pause(driver)
            past_the_steps = partial(QTest.keyClick, window, key, SHIFT)
            found[f"{word} to {k + 1}, {slides[k].lesson.id}"] = frame(driver, past_the_steps)
            if window.desk.current != k or driver.session.shown.id != slides[k].lesson.id:
                raise RuntimeError(f"{path.name}: the key did not turn to slide {k + 1}")
    window.desk.begin()
    return found


def _pause(driver):
    driver.settle()
    end = time.perf_counter() + _LONGEST_PAUSE
    while driver.window.presenter.ahead.is_busy and time.perf_counter() < end:
        QTest.qWait(1)
        time.sleep(0.002)


def large_trials(driver, effort):
    for lesson_id, changes in (("fit", {"degree": 3}), ("spline", {})):
        yield Trial(f"{lesson_id}: {_MANY:,} points", "", partial(_large_drag, driver, lesson_id, changes, effort))


def _large_drag(driver, lesson_id, changes, effort):
    """First x̄, and then a point, which has a handle only once the view is narrow enough."""
    x = np.linspace(0, 10, _MANY)
    y = np.sin(x) + 0.1 * np.random.default_rng(time.perf_counter_ns()).normal(size=_MANY)  # New to every cache.
    show(driver, lesson_named(lesson_id)(points=np.column_stack([x, y]), at=3, **changes))
    found = {}
    for view in (None, ((x[_MANY // 2], x[_MANY // 2 + 20]), (-1.5, -0.5))):
        driver.canvas.zoom(driver.canvas.panels[0], view)
        driver.settle()
        if not (gesture := main_gesture(driver)) or gesture.name in found:
            raise RuntimeError(f"{lesson_id} has nothing new to drag at {_MANY:,} points")
        found[gesture.name] = np.percentile(gesture.frames(WARM_UP + effort.first_frames)[WARM_UP:], 95)
        gesture.end()
    return found
