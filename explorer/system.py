"""Checks on the machine before Qt is loaded, since Qt aborts the process where it lacks a library or a display."""

import ctypes
import os
import platform
import re
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from explorer.numerics.errors import InputError

_MOST_ARENAS = -8
"""glibc's M_ARENA_MAX."""
_X_SOCKETS = Path("/tmp/.X11-unix")
_OPEN_SOCKETS = Path("/proc/net/unix")

# What PySide6's wheels link against and do not bring along, with the Debian and the Arch package of each.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_BY_PLUGIN = {
    "xcb": {
        "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
        "libxcb.so.1": ("libxcb1", "libxcb"),
        "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
        "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
        "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
        "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
        "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
        "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
        "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
        "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
        "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
        "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
        "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
        "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
        "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
        "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    },
    "wayland": {
        "libwayland-client.so.0": ("libwayland-client0", "wayland"),
        "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    },
}


def check_qt_libraries(on_screen: bool) -> None:
    """Raise InputError naming the system libraries that Qt would miss, and the command that installs them."""
    if sys.platform != "linux":
        return
    needed = _ALWAYS | (_BY_PLUGIN.get(_plugin(), {}) if on_screen else {})
    missing = {library: packages for library, packages in needed.items() if not _loads(library)}
    if missing and _qt_is_from_a_wheel():
        raise InputError(f"Qt needs system libraries that are missing: {', '.join(missing)}. {_advice(missing)}")


def check_screen() -> None:
    """Raise InputError unless a window can be opened."""
    if not has_display():
        raise InputError(
            "There is no display to open the window on. The commands list, compute, figure and gallery need none."
        )
    check_qt_libraries(on_screen=True)


def can_open_window() -> bool:
    try:
        check_screen()
    except InputError:
        return False
    return True


def has_display() -> bool:
    """Whether Qt has somewhere to put a window."""
    return sys.platform in ("darwin", "win32") or _plugin() != "xcb" or _has_x_server()


def _plugin() -> str:
    """The platform plugin that Qt tries first."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return re.split("[;:-]", chosen)[0].lower()
    return "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"


def _has_x_server() -> bool:
    display = os.environ.get("DISPLAY", "")
    local = re.fullmatch(r"(?:unix)?:([0-9]+)(?:\.[0-9]+)?", display)
    if not local:
        return ":" in display  # A remote or forwarded display is taken on trust.
    socket = _X_SOCKETS / f"X{int(local[1])}"
    try:
        # With a private /tmp, as in a container, there may be only the abstract socket of the same name.
        return socket.exists() or b"@" + bytes(socket) in _OPEN_SOCKETS.read_bytes().split()
    except OSError:
        return False


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _qt_is_from_a_wheel() -> bool:
    """A Qt from conda, Nix or the distribution finds its libraries in places of its own."""
    spec = find_spec("PySide6")
    return bool(spec and spec.origin and (Path(spec.origin).parent / "Qt" / "lib").is_dir())


def _advice(missing: dict[str, tuple[str, str]]) -> str:
    debian, arch = (" ".join(dict.fromkeys(packages)) for packages in zip(*missing.values(), strict=True))
    # RPM finds a package by the library that it provides, whatever each distribution calls the package.
    rpm = " ".join(f"'{library}()(64bit)'" for library in missing)
    apt, dnf = f"apt install {debian}", f"dnf install {rpm}"
    commands = {
        "debian": apt,
        "ubuntu": apt,
        "fedora": dnf,
        "rhel": dnf,
        "arch": f"pacman -S {arch}",
        "suse": f"zypper install {rpm}",
    }
    for family in _distribution_families():
        if family in commands:
            return f"Install them with: sudo {commands[family]}"
    return f"Install them with your package manager; on Debian that is: sudo {apt}"


def _distribution_families() -> list[str]:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return []
    return f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()


def share_one_heap() -> None:
    """glibc gives each thread a heap of its own, whose free memory no other can use. Ours take turns anyway."""
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)
