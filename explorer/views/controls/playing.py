"""The keys of a player, and the one that runs a slider to and fro."""

from collections.abc import Callable
from typing import ClassVar
from weakref import WeakSet

import numpy as np
from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QSlider

from explorer.views.paint.buffers import polygon
from explorer.views.paint.sheet import Sheet, Style
from explorer.views.widgets.basic import theme_of

_SWEEP_MS, _FRAME_MS, _LONGEST_STAY_MS = 6000, 30, 700


class Key(QPushButton):
    def __init__(self, symbol: str, name: str, action: Callable[[], object]) -> None:
        super().__init__()
        self.symbol = symbol
        self.setObjectName("key")
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAutoRepeat(symbol in ("back", "forward"))
        self.clicked.connect(lambda: action())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            sheet = Sheet(painter, Style(theme_of(self)))
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            painter.translate(self.width() / 2, self.height() / 2)
            painter.scale(self.height() / (-32 if self.symbol in ("first", "back") else 32), self.height() / 32)
            if self.symbol == "pause":
                for left in (-7, 2):
                    sheet.box(QRectF(left, -8, 5, 16), sheet.theme.accent, radius=1)
            elif self.symbol in ("back", "forward"):
                sheet.pen(sheet.theme.muted, 2.2)
                painter.drawPolyline(polygon(np.array([-3.0, 3, -3]), np.array([-6.0, 0, 6])))
            else:
                size, colour = (1.4, sheet.theme.accent) if self.symbol == "play" else (1, sheet.theme.muted)
                sheet.box(QRectF() if self.symbol == "play" else QRectF(5, -6.5, 2.2, 13), colour, radius=0)
                painter.drawPolygon(polygon(size * np.array([-5.0, 6, -5]), size * np.array([-6.5, 0, 6.5])))


class PlayKey(Key):
    stopped = Signal()
    """By the user."""
    running: ClassVar[WeakSet["PlayKey"]] = WeakSet()
    """While it is empty, no frame need search the controls for one to pause."""

    def __init__(self, slider: QSlider, name: str, is_busy: Callable[[], bool]) -> None:
        super().__init__("play", f"Play or pause: {name}", self._toggle)
        self.setObjectName("play")
        self.setFixedSize(20, 22)
        self._slider, self._is_busy, self._direction = slider, is_busy, 1
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.advance)
        slider.sliderPressed.connect(self.stop)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def stop(self) -> None:
        if self.is_playing:
            self.pause()
            self.stopped.emit()

    def pause(self) -> None:
        """For when another gesture has begun, which must not be ended."""
        if self.is_playing:
            self._timer.stop()
            self.running.discard(self)
            self.symbol = "play"
            self.update()

    def advance(self) -> None:
        """A slow picture slows the slider down, so that every place is seen."""
        slider = self._slider
        if not self.window().isVisible():
            self.pause()
        elif not self._is_busy():
            self._direction = {slider.minimum(): 1, slider.maximum(): -1}.get(slider.value(), self._direction)
            stride = max(round(slider.maximum() * _FRAME_MS / _SWEEP_MS), 1)
            slider.setValue(slider.value() + self._direction * stride)

    def _toggle(self) -> None:
        if self.is_playing:
            self.stop()
            return
        self.stopped.emit()  # What was typed before is a step of its own.
        self.running.add(self)
        self._timer.start(min(max(_SWEEP_MS // max(self._slider.maximum(), 1), _FRAME_MS), _LONGEST_STAY_MS))
        self.symbol = "pause"
        self.update()
