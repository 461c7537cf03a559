"""The one QApplication."""

import gc
import os
import sys
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from explorer import system
from explorer.views.paint.fonts import font

_NAME = "Numerics Explorer"


def application(on_screen: bool = False) -> QApplication:
    """The running one, or a new one, which needs no display if there is none."""
    running = QApplication.instance()
    return running if isinstance(running, QApplication) else _made(on_screen)


@cache
def _made(on_screen: bool) -> QApplication:
    is_headless = not on_screen and not system.can_open_window()
    if is_headless:
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)
    return _new([_NAME, *(["-platform", "offscreen"] if is_headless else [])])


def _new(arguments: list[str]) -> QApplication:
    if sys.platform == "darwin":
        from explorer.views.widgets.finder import MacApplication

        return MacApplication(arguments)
    return QApplication(arguments)


def dress(app: QApplication) -> None:
    app.setApplicationName(_NAME)
    app.setStyle("Fusion")
    # By default, Tab on a Mac passes over buttons and sliders.
    app.styleHints().setTabFocusBehavior(Qt.TabFocusBehavior.TabFocusAllControls)
    app.setFont(font(13))
    # The GUI thread must get its turn quickly while the worker computes.
    sys.setswitchinterval(0.0005)
    # A frame leaves next to no cycles, and at Python's own threshold the collector would run in each.
    gc.set_threshold(10_000)
