"""Whether the system asks programs to keep still. Asking may take a moment, and needs no Qt."""

import ctypes
import os
import re
import subprocess
import sys
from pathlib import Path

_SPI_GETCLIENTAREAANIMATION = 0x1042
_PATIENCE = 2


def system_reduces_motion() -> bool:
    if sys.platform == "win32":
        animates = ctypes.c_int(1)
        ctypes.windll.user32.SystemParametersInfoW(_SPI_GETCLIENTAREAANIMATION, 0, ctypes.byref(animates), 0)
        is_still = not animates.value
    elif sys.platform == "darwin":
        is_still = _answer("/usr/bin/defaults", "read", "com.apple.universalaccess", "reduceMotion") == "1"
    elif "KDE" in os.environ.get("XDG_CURRENT_DESKTOP", ""):
        is_still = _kde_is_instant()
    else:
        is_still = _answer("gsettings", "get", "org.gnome.desktop.interface", "enable-animations") == "false"
    return is_still


def _answer(*command: str) -> str:
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):  # The bundle's own libraries are not those of the system's programs.
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    try:
        done = subprocess.run(command, capture_output=True, timeout=_PATIENCE, check=False, env=environment)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace").strip()


def _kde_is_instant() -> bool:
    try:
        text = (Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "kdeglobals").read_bytes()
    except OSError:
        return False
    return bool(re.search(rb"(?m)^AnimationDurationFactor\s*=\s*0(\.0*)?\s*$", text))
