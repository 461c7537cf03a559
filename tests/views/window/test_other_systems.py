"""The window with a Mac's keyboard, with files that Windows holds open, and from a memory stick."""

import errno
import os
import re
import sys

import pytest
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit, QPushButton, QWidget

from explorer.files import atomic
from explorer.model.figure import FigureOptions
from explorer.views.export.formats import figure_export
from explorer.views.lecturing.recovery import Draft, abandoned_draft
from explorer.views.widgets import keyboard

NEEDS_FN = r"\b(F\d+|Home|End|PgUp|PgDown|Page Up|Page Down|Del|Ins|Insert)\b"
RESERVED = r"Ctrl\+([HMW`,?]|Space|Tab|Shift\+[345Q/]|Alt\+([DHM]|Esc|Space))|Meta\+.*"


@pytest.fixture
def mac(open_window, monkeypatch):
    monkeypatch.setattr(keyboard, "sys", type("sys", (), {"platform": "darwin"}))
    return open_window("elimination")


def press(driver, keys):
    chord = QKeySequence(keys)[0]
    QTest.keyClick(QApplication.focusWidget(), chord.key(), chord.keyboardModifiers())
    driver.settle()


@pytest.mark.parametrize(
    ("platform", "written"), [("darwin", "⇧⌘S ⌘Return ⌫ ⌘− ⌘+"), ("win32", "Ctrl+Shift+S F5 Delete Ctrl+− Ctrl++")]
)
def test_keys_are_written_as_the_system_writes_them(monkeypatch, platform, written):
    monkeypatch.setattr(sys, "platform", platform)
    assert keyboard.with_keys("{Ctrl+Shift+S} {F5} {Del} {Ctrl+-} {Ctrl++}") == written


def test_every_command_has_a_free_key_of_a_mac_laptop_and_no_text_names_another(mac):
    window = mac.window
    for action in window.findChildren(QAction):
        first = action.shortcut().toString()
        assert not re.search(NEEDS_FN, first) and not re.fullmatch(RESERVED, first), action.text()
    keys = [key.toString() for action in window.menus.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    roles = {title.split()[0]: it.menuRole().name for title, it in window.menus.actions.items()}
    assert roles.pop("Quit") == "QuitRole" and roles.pop("About", "AboutRole") == "AboutRole"
    assert set(roles.values()) == {"NoRole"}

    window.menus.show_shortcuts()
    window.presenter.present(True, full_screen=False)
    texts = [it.toolTip() for it in window.findChildren(QWidget)] + [it.text() for it in window.findChildren(QLabel)]
    assert {"Add to lecture (⌘L)", "First step (⌘←)", "Control-click; or ⌫"} <= set(texts)
    wrong = NEEDS_FN + r"|Ctrl|Shift\+|Alt\+|\{"
    assert [text for text in texts if re.search(wrong, text) and not text.startswith("Insert a")] == []


def test_a_lecture_is_given_and_edited_with_the_keys_of_a_mac(mac):
    window = mac.window
    for keys, step in (("Ctrl+Left", 0), ("Ctrl+Alt+Right", 1), ("PgDown", 2), ("Ctrl+Alt+Left", 1)):
        press(mac, keys)
        assert mac.lesson.step == step
    press(mac, "Ctrl+I")
    assert window.menus.actions["Notes"].isChecked()
    press(mac, "Ctrl+L")
    window.slide_panel.slides.setFocus()
    press(mac, "Return")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    press(mac, "Esc")
    window.slide_panel.slides.setFocus()
    press(mac, "Backspace")
    assert not window.desk.slides


def test_a_save_or_an_export_onto_an_open_file_loses_nothing(open_window, monkeypatch, tmp_path, qtbot):
    def held(draft, target):
        if target.parent == tmp_path:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(draft, target)

    window, replace = open_window("norms").window, os.replace
    exporter, banner = window.exporter, window.banner
    window.add_slide()
    monkeypatch.setattr(atomic, "_PAUSES", ())
    monkeypatch.setattr(os, "replace", held)
    saves = {
        "a.lecture.json": window.desk.save,
        "a.pdf": exporter.save_handout,
        "a.svg": lambda path: exporter.with_picture(
            lambda picture: exporter.start(path, figure_export(picture, "svg", FigureOptions()))
        ),
    }
    for name, save in saves.items():
        (path := tmp_path / name).write_bytes(b"old")
        save(path)
        qtbot.waitUntil(lambda: not exporter.is_busy)
        assert f"{name}: it seems to be open in another program" in banner.text.text() and path.read_bytes() == b"old"
    assert window.desk.is_unsaved

    monkeypatch.setattr(os, "replace", replace)
    next(it for it in banner.findChildren(QPushButton) if it.text() == "Save again" and it.isVisible()).click()
    qtbot.waitUntil(lambda: not exporter.is_busy)
    assert b"<svg" in path.read_bytes()


@pytest.mark.parametrize(
    "lock", [f"{os.getpid()}\nnumerics-explorer\nlecture-hall\n0123abcd\n4567\n", ""], ids=["foreign", "empty"]
)
def test_a_recovery_copy_is_offered_whoever_left_its_lock_unless_a_window_has_it(lock):
    (left := Draft()).write(())
    left.release()
    left.path.with_name(f"{left.path.name}.lock").write_text(lock)
    left.path.with_name(f"._{left.path.name}").touch()
    found = abandoned_draft()
    assert found.path == left.path and abandoned_draft() is None
    found.discard()
