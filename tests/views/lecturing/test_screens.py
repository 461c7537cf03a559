import json
import os
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from explorer.lessons import lesson_named
from explorer.model.cards import QuestionCard
from explorer.model.snapshot import Snapshot
from explorer.views.console import clock
from explorer.views.lecturing import wakefulness
from explorer.views.paint.sheet import SMALL
from explorer.views.style.theme import DARK
from tests.driving import LEFT, NO_KEYS, coloured, pixels_of

ON_REAL_SCREENS = """
from tests.driving import *
from PySide6.QtWidgets import QMenu

driver = Driver("runge", size=(1000, 600))
window, venue, before = driver.window, driver.window.presenter.venue, driver.window.geometry()

def tell():
    driver.settle()
    main = QApplication.primaryScreen().geometry()
    print(*(part and ("main" if main.intersects(part.geometry()) else "second") for part in (window, venue.console)))

def choose(words):
    venue.screens.fill_menu(menu := QMenu())
    next(action for action in menu.actions() if words in action.text()).trigger()

for keys in (["F5"], ["X"], ["Escape", "F5"]):
    list(map(driver.key, keys))
    tell()
for words in ("The second", "Screen 1", "no speaker"):
    choose(words)
    tell()
driver.key("Escape")
assert window.size() == before.size() and not driver.dispose()
"""


def plug(driver, has_two):
    """The test's platform has one screen, which plays both parts."""
    screens, screen = driver.window.presenter.venue.screens, QGuiApplication.primaryScreen()
    screens.roles = lambda: (screen, screen if has_two else None)
    screens.changed.emit()
    driver.settle()


@pytest.fixture
def speaker(open_window):
    driver, runge = open_window("runge"), lesson_named("runge")
    slides = [Snapshot(runge(n=n), notes=f"Ask about ${n}$ nodes.") for n in (5, 7, 9)]
    driver.window.desk.begin(tuple(slides))
    plug(driver, True)
    driver.key("F5")
    return driver


def test_the_projector_is_found_chosen_and_remembered(tmp_path):
    places = {"laptop": (0, 1366, 768), "twin": (0, 1366, 768), "beamer": (1366, 1280, 720)}
    screens = [{"name": name, "x": x, "y": 0, "width": w, "height": h} for name, (x, w, h) in places.items()]
    (tmp_path / "screens.json").write_text(json.dumps({"screens": screens, "windowFrameMargins": False}))
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "NUMERICS_EXPLORER_HOME": str(tmp_path)}
    env["PYTHONPATH"] = os.pathsep.join(sys.path)
    run = subprocess.run([sys.executable, "-c", ON_REAL_SCREENS], env=env, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    usual, swapped = "second main", "main second"
    assert run.stdout.splitlines() == [usual, swapped, swapped, usual, swapped, "main None"]


def test_the_speaker_sees_the_notes_the_next_slide_and_the_picture(speaker, qtbot):
    console = speaker.window.console
    speaker.key("PageDown")
    speaker.window.set_theme("dark")
    assert (console.notes.text, console.place.text()) == ("Ask about $7$ nodes.", "Slide 2 of 3")
    assert console.upcoming.slide.lesson.n == 9 and speaker.window.side_panel.window() is console
    qtbot.waitUntil(lambda: not console.upcoming.image.isNull() and not console.mirror.image.isNull())
    qtbot.waitUntil(lambda: bool(coloured(pixels_of(console.upcoming.image), DARK.paper).mean() > 0.5))
    speaker.key("B")
    qtbot.waitUntil(lambda: not pixels_of(console.mirror.image).any())
    console.close()
    assert not speaker.window.presenter.is_on and speaker.window.side_panel.window() is speaker.window


@pytest.mark.parametrize(("forward", "back"), [("Down", "Up"), ("PageDown", "PageUp")])
def test_the_clicker_turns_wherever_the_focus_is(speaker, forward, back):
    def turn_from(widget):
        widget.window().activateWindow()
        widget.setFocus()
        speaker.settle()
        seen = []
        for key in (forward, back):
            speaker.key(key)
            seen.append(speaker.lesson.n)
        return seen

    for widget in (speaker.canvas, speaker.window.console, speaker.entry("n"), speaker.window.side_panel.presets):
        assert turn_from(widget) == [7, 5], widget
    speaker.key("C")
    assert turn_from(speaker.window.presenter.venue.magnifier) == [7, 5]


def test_a_cable_that_comes_out_loses_nothing(speaker, monkeypatch):
    window, now = speaker.window, [0]
    monkeypatch.setattr(clock, "monotonic", lambda: now[0])
    window.console.clock.restart()
    speaker.key("Right")
    speaker.type("n", "12")
    window.presenter.pen.strokes.append([QPointF(5, 5), QPointF(9, 9)])
    plug(speaker, False)
    assert window.presenter.is_on and window.isFullScreen() and not window.console.isVisible()
    now[0] = 125
    plug(speaker, True)
    assert (window.desk.current, speaker.lesson.n, len(window.presenter.pen.strokes)) == (1, 12, 1)
    assert window.console.clock.elapsed.text() == "2 min 05 s" and window.side_panel.isVisible()


def test_a_drag_in_the_speakers_copy_moves_the_real_handle(speaker, qtbot):
    mirror, window = speaker.window.console.mirror, speaker.window
    qtbot.waitUntil(lambda: not mirror.image.isNull())
    shrink, before = mirror.box.width() / window.width(), speaker.lesson
    start = speaker.canvas.mapTo(window, speaker.place(speaker.spots("node")[2])) * shrink
    QTest.mousePress(mirror, LEFT, NO_KEYS, start)
    QTest.mouseMove(mirror, start + QPoint(20, 0))
    QTest.mouseRelease(mirror, LEFT, NO_KEYS, start + QPoint(20, 0))
    speaker.settle()
    end = speaker.canvas.mapTo(window, speaker.place(speaker.spots("node")[2])) * shrink
    assert speaker.lesson != before and end.x() - start.x() == pytest.approx(20, abs=4)
    speaker.key("P")
    QTest.mouseClick(mirror, LEFT, NO_KEYS, start)
    assert window.presenter.pen.strokes[0][0].x() * shrink == pytest.approx(start.x(), abs=1)


def test_controls_that_were_left_up_do_not_give_an_answer_away(speaker):
    window = speaker.window
    speaker.key("C")
    window.desk.add(QuestionCard(question="How many?", answer="Twenty."))
    assert not window.presenter.venue.magnifier.isVisible() and window.card_editor.window() is window.console
    speaker.key("PageUp")
    assert window.presenter.venue.magnifier.isVisible()


def test_leaving_full_screen_leaves_present_mode(speaker, qtbot):
    speaker.window.setWindowState(Qt.WindowState.WindowNoState)
    qtbot.waitUntil(lambda: not speaker.window.presenter.is_on)
    assert speaker.window.menuBar().isVisible() and not speaker.window.console.isVisible()


def test_at_1080p_the_controls_and_the_picture_beside_them_have_large_type(open_window):
    driver = open_window("roots", size=(1920, 1080))
    driver.window.presenter.present(True, full_screen=False)
    driver.key("C")
    magnifier, entry = driver.window.presenter.venue.magnifier, driver.entry("x0")
    assert min(view.transform().m11() for view in (magnifier, driver.canvas)) * SMALL >= 22
    place = magnifier.mapFromScene(entry.mapTo(entry.window(), entry.rect().center()))
    QTest.mouseClick(magnifier.viewport(), LEFT, NO_KEYS, place)
    entry.selectAll()
    QTest.keyClicks(QApplication.focusWidget(), "3e0\r")
    driver.settle()
    assert driver.lesson.x0 == 3


def test_the_screen_stays_awake_while_presenting_even_if_the_system_is_slow(open_window, monkeypatch, qtbot):
    answers, log = threading.Event(), []

    @contextmanager
    def request():
        answers.wait(30)
        log.append("awake")
        yield
        log.append("free")

    monkeypatch.setattr(wakefulness, "_request", request)
    driver = open_window("runge")
    driver.key("F5")
    assert driver.window.presenter.is_on and not log
    answers.set()
    qtbot.waitUntil(lambda: log == ["awake"])
    driver.key("Escape")
    qtbot.waitUntil(lambda: log == ["awake", "free"])


def test_a_refusal_to_stay_awake_is_silent(monkeypatch, capsys, recwarn):
    monkeypatch.setenv("WAKEPY_FORCE_FAILURE", "yes")
    (ended := threading.Event()).set()
    wakefulness._hold(ended)
    monkeypatch.setitem(sys.modules, "wakepy", None)
    wakefulness._hold(ended)
    assert capsys.readouterr().err == "" and not recwarn


def test_progress_is_for_the_speaker_alone(speaker, qtbot):
    window, progress = speaker.window, speaker.window.progress
    speaker.settle()
    progress.set_busy(True)
    qtbot.waitUntil(progress.isVisible)
    assert progress.window() is window.console and window.console.rect().contains(progress.geometry())
    progress.set_busy(False)
    assert not progress.isVisible()


def test_messages_are_for_the_speaker_alone(speaker):
    window = speaker.window
    window.session.failed.emit("planted")
    speaker.settle()
    window.failures.clear()
    assert window.banner.isVisible() and window.banner.window() is window.console
    assert window.console.rect().contains(window.banner.geometry())
    plug(speaker, False)
    assert window.banner.isVisible() and window.banner.window() is window
