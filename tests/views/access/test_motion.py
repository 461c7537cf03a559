import ctypes
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QAbstractAnimation

from explorer.views.access import motion
from explorer.views.runtime.preferences import settings


@pytest.mark.parametrize("is_still", [False, True])
@pytest.mark.parametrize("system", ["win32", "darwin", "GNOME", "KDE"])
def test_each_system_is_asked_in_its_own_way(monkeypatch, tmp_path, system, is_still):
    def parameters(action, _, answer, __):
        answer._obj.value = int(not is_still) if action == 0x1042 else answer._obj.value

    answers = {"reduceMotion": str(int(is_still)), "enable-animations": str(not is_still).lower()}
    if system == "KDE":
        (tmp_path / "kdeglobals").write_text(f"[KDE]\nAnimationDurationFactor={0 if is_still else 0.5}\n")
    with monkeypatch.context() as patch:
        patch.setenv("XDG_CURRENT_DESKTOP", system)
        patch.setenv("XDG_CONFIG_HOME", str(tmp_path))
        patch.setattr(
            ctypes, "windll", SimpleNamespace(user32=SimpleNamespace(SystemParametersInfoW=parameters)), False
        )
        patch.setattr(subprocess, "run", lambda words, **_: SimpleNamespace(stdout=f"{answers[words[-1]]}\n".encode()))
        patch.setattr(sys, "platform", system if system.islower() else "linux")
        assert motion.system_reduces_motion() is is_still


def test_a_system_that_cannot_be_asked_keeps_its_motion(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert motion._answer("gsettings") == ""


def test_nothing_glides_when_the_system_says_so_unless_the_switch_says_otherwise(open_window, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path))
    monkeypatch.setattr(motion, "system_reduces_motion", lambda: True)
    driver = open_window("roots", step=0)

    def glides():
        driver.settle()
        driver.window.step_bar.move_by(1)
        driver.wait_for_scene()
        return driver.canvas.glide.state() == QAbstractAnimation.State.Running

    driver.window.needs.ask_system(wait=10)
    assert not glides()
    assert all(it.viewing.progress == 1 and it.viewing.ranges == it.target for it in driver.canvas.panels)
    driver.menu("Reduce motion")
    driver.window.needs.ask_system(wait=10)
    assert glides() and settings().value("reduce motion") == "no"
    driver.menu("Reduce motion")
    assert not glides() and not settings().contains("reduce motion")
