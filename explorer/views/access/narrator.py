"""Keeps the accessibility tree up with the picture, and says what has changed once the hand rests."""

import numpy as np
from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from explorer.views.access.mirror import Mirror
from explorer.views.access.outline import heading, notices, outline, spot_words
from explorer.views.canvas.canvas import Canvas
from explorer.views.widgets.basic import announce

_REST_MS = 150


class Narrator(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._mirror = Mirror(canvas.viewport(), lambda rect: canvas.mapFromScene(rect).boundingRect())
        self._said: list[str] = []
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._catch_up_at_rest)
        canvas.painted.connect(self._rest.start)  # A move of the focus repaints too.
        canvas.session.scene_changed.connect(self._wait)
        self._wait()

    def catch_up(self) -> None:
        canvas = self._canvas
        self._rest.stop()
        with np.errstate(all="ignore"):
            self._mirror.reflect(outline(canvas), canvas.page)
            focus = [spot_words(*canvas.focused)] if canvas.focused and canvas.hasFocus() else []
        steps = canvas.session.scene.steps if canvas.session.scene else None
        lines = [*focus, *(words for kind, words in heading(canvas).items() if kind != "Formula"), *notices(canvas)]
        lines += [f"Step {steps.current} of {steps.last}"] if steps else []
        news, self._said = [line for line in lines if line not in self._said], lines
        if news:
            announce(canvas, " ".join(line if line[-1:] in ".?!" else f"{line}." for line in news))

    def _wait(self) -> None:
        self._rest.start()

    def _catch_up_at_rest(self) -> None:
        if self._canvas.is_held or QGuiApplication.mouseButtons() & Qt.MouseButton.LeftButton:
            self._wait()
        else:
            self.catch_up()
