"""The time of day, and how long the class has run."""

from time import monotonic

from PySide6.QtCore import QTime, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from explorer.views.widgets.basic import button, label, stack


class Clock(QWidget):
    """It runs on while a cable is out or present mode is left."""

    def __init__(self) -> None:
        super().__init__()
        self.time, self.elapsed = label(name="plain", wraps=False), label(wraps=False)
        self.time.setStyleSheet("font-size: 34px; font-weight: 600;")
        self.elapsed.setStyleSheet("font-size: 22px;")
        restart = button("Restart", self.restart, "link")
        restart.setAccessibleName("Restart the clock")
        self.setLayout(stack(self.time, None, self.elapsed, restart, across=True, gap=10))
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._tick)
        self.restart()

    def restart(self) -> None:
        self._start = monotonic()
        self._tick()

    def showEvent(self, event: QShowEvent) -> None:
        self._tick()
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _tick(self) -> None:
        minutes, seconds = divmod(int(monotonic() - self._start), 60)
        self.time.setText(QTime.currentTime().toString("HH:mm"))
        self.elapsed.setText(f"{minutes} min {seconds:02} s")
