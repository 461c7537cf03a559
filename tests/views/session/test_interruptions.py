"""Slow work and events out of order, as the random-input tester brings them about."""

import json
import subprocess
import sys
import threading

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QMouseEvent
from PySide6.QtTest import QTest

from explorer.files.lectures import lecture_bytes
from explorer.lessons import lesson_named
from explorer.model.figure import FigureOptions
from explorer.model.lesson import Lesson
from explorer.model.panels import LazyRows
from explorer.model.snapshot import Snapshot
from explorer.tabular.grid import Grid
from explorer.views.export.formats import figure_export
from explorer.views.paint.marks import Easel
from explorer.views.session.worker import Job
from explorer.views.window.app import reporting_bugs
from tests.driving import CONTROL, NO_KEYS


@pytest.fixture
def computing_threads(monkeypatch):
    threads, evaluate = [], Lesson.evaluate

    def noted(lesson):
        threads.append(threading.current_thread())
        return evaluate(lesson)

    monkeypatch.setattr(Lesson, "evaluate", noted)
    return threads


def test_pins_handouts_and_animations_are_computed_off_the_gui_thread(open_window, computing_threads, tmp_path):
    driver = open_window("roots")
    exporter = driver.window.exporter
    driver.session.open(Snapshot(driver.lesson, pinned=driver.lesson.replace(step=1)))
    driver.settle()
    assert driver.canvas.panels[0].viewing.ghost is not None
    driver.menu("Add to lecture")
    exporter.save_handout(tmp_path / "handout.pdf")
    driver.settle()
    small = FigureOptions((3, 2), 72)
    exporter.with_picture(lambda picture: exporter.start(tmp_path / "steps.gif", figure_export(picture, "gif", small)))
    driver.settle()
    assert {path.name for path in tmp_path.iterdir()} == {"handout.pdf", "steps.gif"}
    assert len(computing_threads) > 5 and threading.main_thread() not in computing_threads


def test_a_drag_ends_when_its_release_went_elsewhere(open_window):
    driver = open_window("spline")
    driver.press(next(spot for spot in driver.spots() if spot.is_handle))
    driver.move(0, 15)
    dragged, none, place = driver.lesson, Qt.MouseButton.NoButton, QPointF(300, 300)
    driver.send(driver.canvas.viewport(), QMouseEvent(QEvent.Type.MouseMove, place, place, none, none, NO_KEYS))
    assert driver.lesson is dragged and not driver.canvas.is_held
    driver.release()


def test_a_bug_in_a_painter_leaves_the_window_up_and_offers_the_details(open_window, monkeypatch):
    driver = open_window("runge", n=7)
    with monkeypatch.context() as patch, reporting_bugs(driver.window):
        patch.setattr(Easel, "curve", lambda *_: {}["planted"])
        driver.session.change({"n": 9})
        driver.settle()
    assert "planted" in driver.window.failures[0] and driver.window.banner.isVisible()
    assert driver.session.shown.n == 9
    driver.window.failures.clear()


def test_rows_that_are_made_on_demand_may_overflow_quietly():
    rows = LazyRows(1, lambda i: [np.float64(1e300) * 1e300])
    assert rows[0] == [np.inf]


def test_copied_text_is_written_off_the_gui_thread(open_window):
    driver = open_window()
    driver.window.exporter.copy_text(lambda: threading.current_thread().name, "the name")
    driver.settle()
    assert QGuiApplication.clipboard().text() == "errand"


def test_a_slide_is_turned_into_text_only_once(monkeypatch):
    rows = [[k, k / 7] for k in range(30)]
    slide = Snapshot(lesson_named("spline")(points=rows))
    first = lecture_bytes((slide,))
    assert json.loads(first)["slides"][0]["parameters"]["points"] == rows
    monkeypatch.setattr(Grid, "data", None)
    assert lecture_bytes((slide,)) == first
    assert lecture_bytes((Snapshot(slide.lesson, caption="New"),)) == first.replace(b'""', b'"New"', 1)


def test_the_menu_of_a_panel_closes_when_the_panel_goes(open_window):
    driver = open_window("runge")
    driver.right_click(driver.canvas.panels[1].rect.topLeft() + QPointF(5, 5))
    assert driver.window.context_menu.isVisible()
    driver.session.switch("spline")
    driver.settle()
    assert not driver.window.context_menu.isVisible()


def test_pasted_rows_drop_what_was_half_typed(open_window):
    driver = open_window("elimination")
    entry = driver.entry("A")
    before = entry.text()
    entry.setFocus()
    QTest.keyClick(entry, "+")
    QGuiApplication.clipboard().setText("no\nnumbers")
    QTest.keyClick(entry, Qt.Key.Key_V, CONTROL)
    assert entry.text() == before


def test_the_program_ends_cleanly_with_a_figure_on_the_clipboard():
    program = (
        "from PySide6.QtGui import QGuiApplication, QImage;"
        "from explorer.views.export.clipboard import put_figure;"
        "app = QGuiApplication([]);"
        "put_figure(QImage(1, 1, QImage.Format.Format_RGB32), b'')"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_the_window_is_not_settled_until_a_finished_scene_is_on_show(open_window):
    driver = open_window("spline")
    worker = driver.session._worker
    worker.submit(job := Job(driver.lesson.replace(boundary="not-a-knot")), 0)
    driver.settle()
    job.scene = job.lesson.evaluate()  # As the worker leaves it, just before it signals.
    assert not driver.session.is_settled
    worker.advanced.emit()
    assert driver.session.is_settled


@pytest.mark.parametrize("span", [(-1e300, 1e300), (-400.0, -399.9), (-330.0, -328.5), (400.0, 400.2)])
def test_a_stored_zoom_beyond_the_reach_of_a_log_axis_is_shown_at_its_edge(open_window, span):
    driver = open_window("runge")
    driver.session.open(Snapshot(driver.lesson, zoom={1: ((-5.0, 5.0), span)}))
    driver.settle()
    assert all(0 < end < np.inf for end in driver.canvas.panels[1].frame.y.values)


def test_a_zoom_in_the_old_picture_is_not_handed_to_the_one_that_is_opening(open_window, monkeypatch):
    driver = open_window("runge")
    go_on, evaluate = threading.Event(), Lesson.evaluate
    monkeypatch.setattr(Lesson, "evaluate", lambda lesson: go_on.wait(10) and evaluate(lesson))
    driver.session.open(Snapshot(driver.lesson.replace(view="bounds")))
    driver.canvas.navigator.look_about(driver.canvas.panels[0], 50, 0, 0)
    go_on.set()
    driver.settle()
    assert driver.session.shown.view == "bounds" and not driver.session.zoom


def test_a_click_in_the_old_picture_is_not_handed_to_the_one_that_is_opening(open_window, monkeypatch):
    driver = open_window("runge")
    go_on, evaluate = threading.Event(), Lesson.evaluate
    monkeypatch.setattr(Lesson, "evaluate", lambda lesson: go_on.wait(10) and evaluate(lesson))
    driver.session.switch("spline")
    driver.canvas.activate(driver.spots("legend")[0])
    go_on.set()
    driver.settle()
    assert (driver.lesson.id, driver.lesson.hidden) == ("spline", ())
