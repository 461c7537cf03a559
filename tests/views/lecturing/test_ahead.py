"""The neighbouring slides are prepared while idle, and new formulas are typeset off the GUI thread."""

import threading
import time

import numpy as np
from PySide6.QtWidgets import QApplication

from explorer.lessons import lesson_named
from explorer.model.altering import altered
from explorer.model.snapshot import Snapshot
from explorer.views.paint import typeset
from explorer.views.paint.formula_cache import kept


def rest(driver):
    driver.settle()
    while driver.window.presenter.ahead.is_busy:
        QApplication.processEvents()
        time.sleep(0.001)


def test_a_prepared_slide_is_not_computed_again_and_looks_the_same(open_window, monkeypatch):
    driver, kind = open_window("substitution"), lesson_named("substitution")
    lessons = [kind(step=k) for k in range(3)]
    driver.window.desk.begin(tuple(map(Snapshot, [*lessons, lessons[-1]])))
    driver.window.presenter.present(True, full_screen=False)
    for k in range(1, 4):
        rest(driver)
        assert len(driver.session.prepared) <= 3
        before = driver.session.scene
        with monkeypatch.context() as patch:
            patch.setattr(kind, "scene", None)
            driver.window.presenter.turn(1, skip=True)
            assert driver.session.shown.step == min(k, 2)
            assert driver.session.scene is not before
    driver.settle()
    prepared = driver.picture()
    driver.session.prepared.clear()
    driver.window.desk.show(3)
    driver.settle()
    assert np.array_equal(prepared, driver.picture())


def test_hidden_controls_are_those_of_the_slide_when_they_show(open_window):
    driver = open_window("substitution")
    driver.window.presenter.present(True, full_screen=False)
    driver.session.open(Snapshot(lesson_named("ieee")()))
    driver.window.presenter.toggle_controls()
    driver.settle()
    panel = driver.window.side_panel
    assert panel.form.kind is lesson_named("ieee")
    assert panel.form.isVisible()
    assert panel.presets.currentIndex() == 0


def test_a_new_formula_follows_the_picture(open_window, monkeypatch):
    driver, threads, svg = open_window("substitution"), [], typeset._svg
    kind, formula = type(driver.lesson), r"\frac{q_{7}}{31415}"
    scene = kind.scene
    monkeypatch.setattr(kind, "scene", lambda lesson: altered(scene(lesson), formula=formula))
    monkeypatch.setattr(typeset, "_svg", lambda *given: threads.append(threading.current_thread()) or svg(*given))
    monkeypatch.setattr(typeset, "kept", lambda key, make: make() if "31415" in key else kept(key, make))
    driver.session.refresh()
    driver.settle()
    assert driver.canvas.header.panel.formula == formula
    assert threads
    assert threading.main_thread() not in threads
