"""Puts the speaker's view together."""

from functools import partial
from typing import Protocol

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from explorer.model.lecture import name_of
from explorer.model.markup import verbatim
from explorer.model.snapshot import Snapshot
from explorer.views.canvas.host import Host
from explorer.views.console.clock import Clock
from explorer.views.console.notes import Notes
from explorer.views.console.previews import Mirror, Upcoming
from explorer.views.controls.step_bar import StepBar
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.presenter import Presenter
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import Annex, button, label, stack


class ConsoleHost(Host, Protocol):
    desk: Desk
    step_bar: StepBar
    presenter: Presenter


@guarded
class Console(Annex):
    """It has no parent, or a window manager would keep it on the projector, above the picture."""

    def __init__(self, window: ConsoleHost) -> None:
        super().__init__(frame := window.window())
        self._window = window
        self._lecture = window.desk.history
        self.setWindowTitle("Speaker’s view – Numerics Explorer")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.addActions(frame.actions())
        self.mirror, self.upcoming = Mirror(window.canvas), Upcoming(window.session)
        self.notes, self.clock = Notes(), Clock()
        self.place, self.ahead = label(name="heading"), label(name="caption")
        for heading in (self.place, self.ahead):
            heading.setStyleSheet("font-size: 16px;")
        self._lay_out()
        window.desk.changed.connect(self._follow)
        window.session.scene_changed.connect(self._show_place)

    def hold(self, controls: QWidget) -> None:
        self._row.addWidget(controls)
        controls.show()

    def dismiss(self) -> None:
        """For good, as the main window closes."""
        self.upcoming.stop()
        self.deleteLater()

    def showEvent(self, event: QShowEvent) -> None:
        self.setFocus()
        self._follow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.focusWidget() is not self:
            self.setFocus()
        else:
            QCoreApplication.sendEvent(self._window.canvas, event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._window.presenter.present(False)

    def _lay_out(self) -> None:
        pictures = stack(across=True, gap=18)
        pictures.addLayout(stack(self.place, self.mirror, gap=6), 3)
        pictures.addLayout(stack(self.ahead, self.upcoming, self.clock, gap=6), 2)
        column = stack(gap=12, margins=(18, 14, 12, 14))
        column.addLayout(pictures, 6)
        column.addWidget(self.notes, 5)
        column.addLayout(self._keys())
        self.setLayout(row := stack(column, across=True, gap=0))
        self._row = row
        for key in self.findChildren(QPushButton):  # So that they fit a small screen with large text.
            key.setStyleSheet("padding: 6px 7px;")

    def _keys(self) -> QBoxLayout:
        presenter = self._window.presenter
        return stack(
            button("Back", partial(presenter.turn, -1)),
            button("Forward", partial(presenter.turn, 1), "primary"),
            button("Next slide", partial(presenter.turn, 1, skip=True)),
            button("Play", self._window.step_bar.toggle),
            None,
            button("Pen", presenter.toggle_pen),
            button("Blank", presenter.toggle_blank),
            None,
            button("Swap screens", presenter.venue.screens.swap),
            button("End", partial(presenter.present, False)),
            across=True,
            gap=6,
        )

    def _follow(self) -> None:
        desk = self._window.desk
        if not self.isVisible():
            return
        if desk.history is not self._lecture:
            self._lecture = desk.history
            self.clock.restart()
        self.notes.show_text("" if desk.current is None else desk.slides[desk.current].notes)
        if (k := desk.neighbour(1)) is not None and isinstance(following := desk.as_edited[k], Snapshot):
            self.upcoming.show_slide(following, verbatim(name_of(following)))
        else:
            self.upcoming.show_slide(None, "The end of the lecture" if desk.slides else "No lecture is open")
        self._show_place()

    def _show_place(self) -> None:
        desk, steps = self._window.desk, self._window.step_bar.steps
        slide = "On the projector" if desk.current is None else f"Slide {desk.current + 1} of {len(desk.slides)}"
        left = steps.last - steps.current if steps else 0
        self.place.setText(f"{slide}, step {steps.current} of {steps.last}" if steps else slide)
        self.ahead.setText(f"Next, after {left} more step{'s' * (left > 1)}" if left else "Next")
