import platform
import sys
from pathlib import Path

import pytest

from explorer import system
from explorer.numerics.errors import InputError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the checks are for Linux")


@pytest.fixture(autouse=True)
def bare_machine(monkeypatch, tmp_path):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "X1").touch()
    (tmp_path / "open").write_text(f"0000: 0001 01 4711 @{tmp_path}/X22\n")
    monkeypatch.setattr(system, "_X_SOCKETS", tmp_path)
    monkeypatch.setattr(system, "_OPEN_SOCKETS", tmp_path / "open")


def remove(monkeypatch, *libraries):
    monkeypatch.setattr(system, "_loads", lambda library: library not in libraries)


@pytest.mark.parametrize(
    ("release", "command"),
    [
        ({"ID": "linuxmint", "ID_LIKE": "ubuntu debian"}, "apt install libegl1 libxcb-cursor0"),
        ({"ID": "fedora"}, "dnf install 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'"),
        ({"ID": "manjaro", "ID_LIKE": "arch"}, "pacman -S libglvnd xcb-util-cursor"),
        ({"ID": "opensuse-leap", "ID_LIKE": "suse opensuse"}, "zypper install 'libEGL.so.1()(64bit)'"),
        ({"ID": "gentoo"}, "your package manager"),
    ],
)
def test_missing_libraries_are_named_with_their_command(monkeypatch, release, command):
    remove(monkeypatch, "libEGL.so.1", "libxcb-cursor.so.0")
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    with pytest.raises(InputError, match=r"libEGL\.so\.1, libxcb-cursor\.so\.0") as error:
        system.check_qt_libraries(on_screen=True)
    assert command in str(error.value) and "\n" not in str(error.value)


def test_only_an_x11_screen_needs_xcb(monkeypatch):
    remove(monkeypatch, "libxcb-cursor.so.0")
    system.check_qt_libraries(on_screen=False)
    monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-0")
    system.check_qt_libraries(on_screen=True)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    with pytest.raises(InputError, match="xcb-cursor"):
        system.check_qt_libraries(on_screen=True)


def test_a_library_is_looked_for_by_loading_it():
    assert system._loads("libm.so.6")
    assert not system._loads("libnot-there.so.1")


def test_ci_installs_every_library_that_is_checked():
    words = (Path(__file__).parents[1] / ".ci/run").read_text().split()
    assert {debian for debian, _ in (system._ALWAYS | system._BY_PLUGIN["xcb"]).values()} <= set(words)


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({}, False),
        ({"DISPLAY": ":1"}, True),
        ({"DISPLAY": "unix:1.0"}, True),
        ({"DISPLAY": ":2"}, False),
        ({"DISPLAY": ":22"}, True),
        ({"DISPLAY": "localhost:10.0"}, True),
        ({"DISPLAY": "nonsense"}, False),
        ({"WAYLAND_DISPLAY": "wayland-0"}, True),
        ({"QT_QPA_PLATFORM": "offscreen"}, True),
        ({"QT_QPA_PLATFORM": "xcb", "DISPLAY": ":2"}, False),
    ],
)
def test_has_display(monkeypatch, environment, expected):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert system.has_display() is expected


@pytest.mark.parametrize("name", ["darwin", "win32"])
def test_other_systems_need_no_check(monkeypatch, name):
    remove(monkeypatch, "libEGL.so.1")
    monkeypatch.setattr(sys, "platform", name)
    system.check_qt_libraries(on_screen=True)
    assert system.has_display()
