"""Where the picture and the controls are during a class, on one screen or two."""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

from PySide6.QtCore import QByteArray, QChildEvent, QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QDialog, QWidget

from explorer.model.cards import Card
from explorer.views.canvas.host import Host
from explorer.views.controls.side_panel import SidePanel
from explorer.views.lecturing.clicker import Clicker
from explorer.views.lecturing.screens import Screens, fill_screen
from explorer.views.lecturing.wakefulness import Wakefulness
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.magnifier import Magnifier

_PATIENCE_MS = 400


class SpeakersView(Protocol):
    def window(self) -> QWidget: ...
    def hold(self, controls: QWidget) -> None: ...


class VenueHost(Host, Protocol):
    side_panel: SidePanel
    middle: QBoxLayout

    @property
    def console(self) -> SpeakersView: ...


@guarded
class Venue(QObject):
    left = Signal()
    """The window manager has ended full screen."""

    def __init__(self, window: VenueHost, turn: Callable[[int], object]) -> None:
        super().__init__(frame := window.window())
        self._window, self._frame = window, frame
        self.screens, self._clicker, self._wakefulness = Screens(frame), Clicker(self, turn), Wakefulness()
        self.console: QWidget | None = None
        """While it is on show."""
        self._wants_controls = self.shows_controls = False
        """To the class."""
        self._is_open, self._scale = False, 1.0
        self._before: QByteArray | None = None
        """The window's place, while it fills a screen."""
        # A window that moves to another screen is out of full screen for a moment too.
        self._doubt = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._doubt.timeout.connect(self._check_full_screen)
        self.screens.changed.connect(self._place_windows)
        window.session.moved_on.connect(self._follow_lesson)

    @cached_property
    def magnifier(self) -> Magnifier:
        self._window.middle.addWidget(made := Magnifier(self._frame))
        return made

    @property
    def place_before(self) -> QByteArray | None:
        return self._before

    def open(self, full_screen: bool) -> None:
        self._is_open = True
        self._frame.installEventFilter(self)
        self._before = self._frame.saveGeometry() if full_screen else None
        self._wakefulness.keep(full_screen)
        self._place_windows()
        self._place_controls()

    def close(self) -> None:
        before, self._before = self._before, None
        self._is_open = self._wants_controls = False
        self._frame.removeEventFilter(self)
        self._wakefulness.keep(False)
        self._drop_console()
        self._place_controls()
        if before is not None:
            self._frame.setWindowState(Qt.WindowState.WindowNoState)
            self._frame.restoreGeometry(before)
            self._frame.activateWindow()

    def toggle_controls(self) -> None:
        """They come from the speaker's view, if there is one, and go back to it."""
        self._wants_controls = not self._wants_controls
        self._place_controls()

    def set_scale(self, scale: float) -> None:
        self._scale = scale
        if self.shows_controls:
            self.magnifier.magnify(scale)

    def release_focus(self) -> None:
        """From a field, so that the next keys turn the page."""
        self._window.canvas.setFocus()
        if self.console:
            self.console.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowStateChange and self._before is not None:
            self._doubt.start()
        child = event.child() if isinstance(event, QChildEvent) and event.polished() else None
        if self.console and isinstance(child, QDialog):  # It is for the speaker, and may list private files.
            child.move(self.console.geometry().topLeft() + QPoint(60, 60))
        return False

    def _check_full_screen(self) -> None:
        if self._before is not None and not (self._frame.isFullScreen() or self._frame.isMinimized()):
            self.left.emit()

    def _place_windows(self) -> None:
        if self._before is None:
            return
        projector, speakers = self.screens.roles()
        if speakers is None:
            self._drop_console()
        fill_screen(self._frame, projector)
        if speakers:
            self.console = self._window.console.window()
            fill_screen(self.console, speakers)
            self._window.banner.move_to(self.console)
        self._place_controls()
        (self.console or self._frame).activateWindow()

    def _drop_console(self) -> None:
        self._window.banner.move_to(None)
        if self.console:
            self.console.hide()
        self.console = None

    def _may_show_controls(self) -> bool:
        """A card has an editor in their place, which would give a question's answer away."""
        return self._wants_controls and not isinstance(self._window.session.lesson, Card)

    def _follow_lesson(self) -> None:
        if self.shows_controls != self._may_show_controls():
            self._place_controls()

    def _place_controls(self) -> None:
        self.shows_controls = self._may_show_controls()
        window, panel = self._window, self._window.side_panel
        if self.shows_controls:
            self.magnifier.hold(panel)
            self.magnifier.magnify(self._scale)
        elif self.console:
            window.console.hold(panel)
        else:
            if window.middle.indexOf(panel) < 0:
                window.middle.addWidget(panel)
            panel.setVisible(not self._is_open)
        if self.shows_controls or "magnifier" in vars(self):
            self.magnifier.setVisible(self.shows_controls)
        self._clicker.listen_in(*filter(None, (self._frame, self.console) if self._is_open else ()))
