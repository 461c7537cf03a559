"""The one QApplication."""

import gc
import os
import sys
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from explorer import system
from explorer.views.paint.fonts import font
from explorer.views.runtime.text_size import text_scale

_NAME = "Numerics Explorer"
SMALLEST_WINDOW = (800, 420)
"""What 1280×720 leaves beside a task bar and a title bar, with text at 150%."""
_TITLE_BAR = 32


def application(on_screen: bool = False) -> QApplication:
    """The running one, or a new one, which needs no display if there is none."""
    running = QApplication.instance()
    return running if isinstance(running, QApplication) else _made(on_screen)


@cache
def _made(on_screen: bool) -> QApplication:
    system.share_one_heap()
    is_headless = not on_screen and not system.can_open_window()
    if is_headless:
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)
    app = _new([_NAME, *(["-platform", "offscreen"] if is_headless else [])])
    return _enlarged(app) if on_screen and "QT_SCALE_FACTOR" not in os.environ else app


def _enlarged(app: QApplication) -> QApplication:
    """Everything grows with the system's text, as far as the window still fits the screen.

    Qt takes a scale only as it starts, and tells of the font and the screen only afterwards, so it starts twice.
    """
    room, (width, height) = app.primaryScreen().availableSize(), SMALLEST_WINDOW
    scale = min(text_scale(app.font().pointSizeF()), room.width() / width, (room.height() - _TITLE_BAR) / height)
    if not scale > 1.04:
        return app
    app.shutdown()
    os.environ["QT_SCALE_FACTOR"] = f"{scale:.2f}"
    try:
        return _new([_NAME])
    finally:
        del os.environ["QT_SCALE_FACTOR"]  # A browser that Help opens would inherit it.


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
