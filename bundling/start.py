"""What the bundle runs: the command, after making up for how a bundle is started."""

import io
import os
import sys
from collections.abc import MutableMapping
from types import ModuleType


def restore_environment(environment: MutableMapping[str, str]) -> None:
    """A browser that we start must not load our libraries. Linux has read their place already, and keeps it."""
    environment.pop("LD_LIBRARY_PATH", None)
    if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = original
    for name in list(environment):
        if name.startswith("_PYI_") or name in ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
            del environment[name]


def do_without_opengl() -> None:
    """pyqtgraph imports these 10 MB, only to define widgets that the program never makes."""
    for name in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
        sys.modules[name] = ModuleType(name)
    vars(sys.modules["PySide6.QtOpenGLWidgets"])["QOpenGLWidget"] = type("QOpenGLWidget", (), {})


def start() -> int:
    if sys.platform == "linux":
        restore_environment(os.environ)
    from explorer.cli import main

    if sys.stderr is not None:
        return main()
    # The windowed program of Windows has no streams, and a file that it refuses must not end it in silence.
    sys.stdout, sys.stderr = io.StringIO(), (complaints := io.StringIO())
    if status := main():
        _show(complaints.getvalue().strip().removeprefix("numerics-explorer: "))
    return status


def _show(complaint: str) -> None:
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QMessageBox

    from explorer.views.widgets.application import application

    application(on_screen=True)
    box = QMessageBox(QMessageBox.Icon.Warning, "Numerics Explorer", complaint)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


if __name__ == "__main__":
    do_without_opengl()
    sys.exit(start())
