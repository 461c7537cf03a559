"""What is timed in each preset: its gestures, its sliders and its opening."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from benchmarks.frame_timing.clock import timed
from benchmarks.frame_timing.gestures import Step, Unmoved, main_gesture, stepping, until_painted
from benchmarks.frame_timing.ranking import Trial
from explorer.lessons import lesson_named
from explorer.model.snapshot import Snapshot
from explorer.views.controls.fields import NumberField
from tests.driving import LEFT, NO_KEYS

WARM_UP = 2
SUSPECT = 1 / 6
"""Of a redraw. A gesture whose first frames stay below this is not timed further."""


def show(driver, lesson, presenting=False):
    driver.window.presenter.present(presenting, full_screen=False)
    driver.session.open(Snapshot(lesson))
    driver.settle()


def gesture_trials(driver, presets, effort, yardstick):
    for mode in ("normal", "present"):
        for kind, name in presets:
            run = partial(_gestures, driver, kind.preset(name), mode == "present", effort, yardstick)
            yield Trial(f"{kind.id}: {name}", f"{mode}:", run)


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

    def frame(send, x):
        send(QPoint(round(x), slider.height() // 2))
        until_painted(driver)

    inset = 9
    for k, x in enumerate(np.linspace(inset, slider.width() - inset, places)):
        before = session.lesson
        send = partial(QTest.mouseMove, slider) if k else partial(QTest.mousePress, slider, LEFT, NO_KEYS)
        duration = timed(partial(frame, send, x))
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

    def frame():
        driver.session.open(Snapshot(lesson))
        until_painted(driver)

    return {"": timed(frame)}
