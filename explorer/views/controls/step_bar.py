"""First, back, play, forward, last, a scrubber and a speed."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QTextEdit

from explorer.model.scene import Steps
from explorer.views.controls.playing import Key
from explorer.views.session.session import Cause, Session
from explorer.views.widgets.basic import Dropdown, Slider, label, stack
from explorer.views.widgets.keyboard import with_keys

_SPEEDS = {"½×": 0.5, "1×": 1, "2×": 2, "5×": 5, "20×": 20}
_STEP_MS = 1100
_NARROW = 520


class StepBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("steps")
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._play = Key("play", "Play or pause (Space)", self.toggle)
        self.scrubber, self._count, self.speed = Slider(), label(name="count", wraps=False), Dropdown()
        self.scrubber.setAccessibleName("Step")
        self.scrubber.valueChanged.connect(self.go_to)
        self.speed.addItems(list(_SPEEDS))
        self.speed.setCurrentText("1×")
        self.speed.setAccessibleName("Speed")
        self.speed.setObjectName("speed")
        self.speed.setSizePolicy(self.speed.sizePolicy().Policy.Fixed, self.speed.sizePolicy().Policy.Fixed)
        self.speed.currentTextChanged.connect(self._set_speed)
        self._set_speed("1×")
        keys = (
            Key("first", with_keys("First step ({Home})"), lambda: self.go_to(0)),
            Key("back", "Back (←)", lambda: self.move_by(-1)),
            self._play,
            Key("forward", "Forward (→)", lambda: self.move_by(1)),
            Key("last", with_keys("Last step ({End})"), lambda: self.go_to(10**9)),
        )
        parts = stack(*keys, across=True, gap=0), self.scrubber, self._count, self.speed
        self.row = stack(*parts, across=True, gap=14, margins=(18, 6, 18, 6))
        self.setLayout(self.row)
        self._place = label(name="count", wraps=False)
        self._place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.row.addWidget(self._place)
        self._stepping = (*keys[1:-1], self.scrubber, self._count, self.speed)
        self._ends = keys[0], keys[-1]
        self._scale: float | None = None
        self._shown: object = None
        self.hide()
        session.scene_changed.connect(self._show_steps)

    @property
    def steps(self) -> Steps | None:
        """Where the lesson is, even if its picture has not caught up."""
        scene, lesson = self._session.scene, self._session.lesson
        return lesson.steps(scene.steps.last + 1) if scene and scene.steps and scene.steps.last else None

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def set_projection(self, scale: float | None, place: str) -> None:
        """In present mode the bar is larger, and also says which slide is on show."""
        self._place.setText(place)
        if scale != self._scale:
            self._scale, side = scale, round(28 * (scale or 1))
            text = f"* {{ font-size: {round(13 * (scale or 1))}px; }}"
            self.setStyleSheet(f"{text} #key {{ min-width: {side}px; min-height: {side}px; }}" if scale else "")
            self.scrubber.setMinimumHeight(round(22 * (scale or 1)))
        self._show_steps(Cause.EDIT)

    def go_to(self, step: int) -> None:
        self._leave_field()
        self.pause()
        self._session.step_to(step)

    def move_by(self, count: int) -> bool:
        """Whether there was a step to move to."""
        steps = self.steps
        if steps is None or not 0 <= steps.current + count <= steps.last:
            return False
        self.go_to(steps.current + count)
        return True

    def toggle(self) -> None:
        self._leave_field()
        if self.is_playing or not (steps := self.steps):
            self.pause()
            return
        self._session.step_to(0 if steps.current == steps.last else steps.current + 1)
        self._timer.start()
        self._show_symbol()

    def pause(self) -> None:
        self._timer.stop()
        self._show_symbol()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_ends()

    def _leave_field(self) -> None:
        """Once someone steps, the arrows and Space are meant for the steps and not for a caret."""
        if isinstance(self.window().focusWidget(), QLineEdit | QTextEdit):
            self.window().setFocus()

    def _show_ends(self) -> None:
        """In a narrow bar these two keys give their room to the scrubber."""
        for key in self._ends:
            key.setVisible(not self.scrubber.isHidden() and self.width() >= _NARROW)

    def _show_symbol(self) -> None:
        if (symbol := "pause" if self.is_playing else "play") != self._play.symbol:
            self._play.symbol = symbol
            self._play.update()

    def _set_speed(self, name: str) -> None:
        self._timer.setInterval(round(_STEP_MS / _SPEEDS[name]))

    def _tick(self) -> None:
        steps = self.steps
        if steps and not self._session.is_busy:
            self._session.step_to(steps.current + 1)
        if steps is None or self._session.lesson.step is None:
            self.pause()

    def _show_steps(self, cause: Cause) -> None:
        steps = self._session.scene.steps if self._session.scene else None
        if cause is Cause.OPEN:
            self.pause()
        state = steps, self._place.text(), self._scale
        if state == self._shown and (cause is Cause.EDIT or not steps):
            return
        self._shown = state
        self.setVisible(steps is not None or bool(self._place.text()))
        self._place.setVisible(bool(self._place.text()))
        for part in self._stepping:
            part.setVisible(steps is not None and not (part is self.speed and self._scale))
        self._show_ends()
        if steps:
            with QSignalBlocker(self.scrubber):
                self.scrubber.setRange(0, steps.last)
                if not self.scrubber.isSliderDown():
                    self.scrubber.setValue(steps.current)
            self._count.setText(f"step {steps.current} of {steps.last}" if steps.last else "no steps")
            self._count.setMinimumWidth(self._count.fontMetrics().horizontalAdvance("step 00 of 00"))
