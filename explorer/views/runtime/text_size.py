"""The size of text that the user has asked of the system, where Qt does not follow it by itself."""

import os
import sys

_USUAL_POINTS, _LARGEST_USUAL_POINTS = 10, 11


def text_scale(points: float) -> float:
    """`points` is the size of the system's font. macOS has no such setting for programs like this one."""
    if sys.platform == "win32":
        return _of_windows()
    elif sys.platform == "darwin":  # noqa: RET505
        return 1.0
    else:
        return (points / _USUAL_POINTS if points > _LARGEST_USUAL_POINTS else 1.0) * _of_gnome()


def _of_windows() -> float:
    """Settings ▸ Accessibility ▸ Text size. The value is absent until it is first changed."""
    percent = 100.0
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Software\Microsoft\Accessibility") as key:
                percent = float(winreg.QueryValueEx(key, "TextScaleFactor")[0])
        except (OSError, TypeError, ValueError):
            pass
    return percent / 100


def _of_gnome() -> float:
    """Large Text. Under X11 it reaches Qt as the screen's resolution."""
    is_wayland = os.environ.get("WAYLAND_DISPLAY") and os.environ.get("QT_QPA_PLATFORM", "wayland").startswith(
        "wayland"
    )
    if not (is_wayland and "GNOME" in os.environ.get("XDG_CURRENT_DESKTOP", "")):
        return 1.0
    import subprocess

    command = ["gsettings", "get", "org.gnome.desktop.interface", "text-scaling-factor"]
    try:
        return float(subprocess.run(command, capture_output=True, timeout=1, check=True).stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        return 1.0
