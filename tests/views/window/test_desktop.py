import os
import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from explorer.command_line import obey
from explorer.views.runtime import text_size
from explorer.views.runtime.preferences import recent_files, setting
from explorer.views.window import app, memory
from explorer.views.window.gallery import settle
from explorer.views.window.window import Window


@pytest.fixture
def start(qapp, tmp_path, monkeypatch):
    """Runs the command, acts in its window, closes it, and tells how it had opened."""
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path))
    monkeypatch.setattr(app, "_BEFORE_HINTS_MS", 0)

    def started(*words, act=lambda window: None):
        seen = SimpleNamespace()

        def session():
            window = next(it for it in qapp.topLevelWidgets() if isinstance(it, Window) and it.isVisible())
            settle(window)
            seen.lesson, seen.theme, seen.hinted = window.session.lesson.id, window.theme.name, bool(window.help.hints)
            seen.place, seen.state = window.normalGeometry(), window.windowState()
            act(window)
            window.close()
            assert not window.failures

        monkeypatch.setattr(QApplication, "exec", staticmethod(session))
        assert obey(list(words)) == 0
        return seen

    return started


def test_the_next_start_is_where_the_last_one_ended(start):
    def work(window):
        window.setGeometry(0, 90, 800, 500)
        window.session.switch("products")
        window.showMaximized()
        window.menus.actions["Print theme"].trigger()
        window.presenter.present(True)

    assert not start("ieee", "--present").hinted
    first, second = start(act=work), start()
    assert (first.lesson, first.hinted) == ("ieee", True)
    assert (second.lesson, second.theme, second.hinted) == ("products", "print", False)
    assert (second.state, second.place.height()) == (Qt.WindowState.WindowMaximized, 500)


def test_the_command_line_wins_and_a_lost_screen_loses_no_window(start, tmp_path):
    (tmp_path / "settings.ini").write_text("[General]\nrecent=a.lecture.json, b.lecture.json\ntheme=dark\nlesson=fit\n")
    first = start("ieee", act=lambda window: window.setGeometry(5000, 3000, 800, 500))
    second = start("--set", "n=4", "--theme", "light")
    assert (first.lesson, first.theme, second.lesson, second.theme) == ("ieee", "dark", "runge", "light")
    assert QGuiApplication.primaryScreen().geometry().contains(second.place.center())
    assert setting("theme") == "dark" and [path.name for path in recent_files()] == ["a.lecture.json", "b.lecture.json"]


@pytest.mark.qt_log_ignore("^QVariant::load", extend=True)
def test_damaged_settings_count_as_absent(start, tmp_path):
    damage = b"[General]\nlesson=a, b\ntheme=@Point(1 2)\nwindow=AdnQywAD\xff\nhinted=@Variant(\\0\\0\\0\\x7f)\n[\0\n"
    (tmp_path / "settings.ini").write_bytes(damage)
    seen = start()
    assert (seen.lesson, seen.theme) == ("runge", "light") and setting("lesson") == "runge"


def test_hints_do_not_nag_where_nothing_can_be_noted(qapp, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path / "file" / "home"))
    assert not memory.claim_first_start()


def test_dark_mode_is_followed_unless_a_theme_is_chosen(open_window):
    window, worn = open_window("ieee").window, []
    for command, scheme in (("System", "Dark"), ("System", "Light"), ("Light", "Dark")):
        window.menus.actions[f"{command} theme"].trigger()
        QGuiApplication.styleHints().colorSchemeChanged.emit(Qt.ColorScheme[scheme])
        worn.append(window.canvas.look.theme.name)
    assert worn == ["dark", "light", "light"] and window.menus.actions["Light theme"].isChecked()


@pytest.mark.parametrize(("stored", "scale"), [([150], 1.5), (["?"], 1), (None, 1)])
def test_the_text_size_of_windows(monkeypatch, stored, scale):
    def query(key, name):
        if (key, name) != (r"Software\Microsoft\Accessibility", "TextScaleFactor") or not stored:
            raise FileNotFoundError
        return stored

    registry = SimpleNamespace(HKEY_CURRENT_USER=1, OpenKey=lambda root, key: nullcontext(key), QueryValueEx=query)
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(sys, "platform", "win32")
    assert text_size.text_scale(13.5) == scale


def test_the_text_size_of_macos_and_linux(monkeypatch):
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(stdout=b"1.25\n"))
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setattr(sys, "platform", "darwin")
    assert text_size.text_scale(13) == 1
    monkeypatch.setattr(sys, "platform", "linux")
    assert [text_size.text_scale(points) for points in (-1, 9, 11, 15)] == [1, 1, 1, 1.5]
    for name, value in {"WAYLAND_DISPLAY": "w", "QT_QPA_PLATFORM": "wayland", "XDG_CURRENT_DESKTOP": "GNOME"}.items():
        monkeypatch.setenv(name, value)
    assert text_size.text_scale(11) == 1.25


def test_large_text_enlarges_as_far_as_the_window_fits(tmp_path):
    (tmp_path / "screen.json").write_text('{"screens": [{"name": "laptop", "width": 1280, "height": 720}]}')
    program = """
from explorer.views.widgets import application
application.text_scale = lambda points: 2.25
print(*application.application(on_screen=True).primaryScreen().size().toTuple())
"""
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screen.json", "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, "-c", program], env=env, cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.split() == [b"800", b"450"]


def test_a_narrow_window_folds_its_list_away(open_window):
    driver = open_window("runge", size=(853, 427))
    window = driver.window
    assert window.size().toTuple() == (853, 427) and not window.lessons.isVisible() and driver.canvas.width() > 550
    assert window.tabs.sizeHint().width() <= window.tabs.width()
    window.fold.key.click()
    assert window.lessons.isVisible()
    window.fold.key.click()
    window.resize(1280, 720)
    driver.settle()
    assert driver.canvas.x() == window.left.width() and window.buttons["Code"].isVisible()
