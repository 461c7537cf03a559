"""Notices a screen reader, and keeps the wish for less motion. What either needs is loaded only then."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication

from explorer.views.canvas.canvas import Canvas
from explorer.views.runtime.errands import Errands
from explorer.views.runtime.preferences import settings
from explorer.views.widgets.basic import is_listened_to

if TYPE_CHECKING:
    from explorer.views.access.narrator import Narrator

_LOOK_MS, _ASK_MS = 1000, 250
_KEY = "reduce motion"


class Needs(QObject):
    def __init__(self, canvas: Canvas, switch: QAction) -> None:
        super().__init__(canvas)
        self._canvas, self._switch = canvas, switch
        self.narrator: Narrator | None = None
        self._system_is_still = False
        self._errands = Errands(self)
        self._errands.failed.connect(canvas.session.failed)
        self._looking = QTimer(self, interval=_LOOK_MS)  # PySide is not told when a reader starts.
        self._looking.timeout.connect(self._look_for_reader)
        self._asking = QTimer(self, singleShot=True, interval=_ASK_MS)
        self._asking.timeout.connect(self.ask_system)
        switch.toggled.connect(self._keep_still)
        switch.triggered.connect(self._remember)

    def start(self) -> None:
        """All of it waits until the first picture is up."""
        self._looking.start()
        self._asking.start()
        if isinstance(app := QGuiApplication.instance(), QGuiApplication):
            app.applicationStateChanged.connect(self._ask_on_return)

    def stop(self) -> None:
        self._looking.stop()
        self._asking.stop()
        self._errands.stop()

    def narrate(self) -> "Narrator":
        from explorer.views.access.narrator import Narrator

        self.narrator = self.narrator or Narrator(self._canvas)
        return self.narrator

    def ask_system(self, wait: float = 0) -> None:
        from explorer.views.access.motion import system_reduces_motion

        self._follow(self._system_is_still)
        self._errands.start(system_reduces_motion, self._follow, wait)

    def _ask_on_return(self, state: Qt.ApplicationState) -> None:
        """The user may come from the system's settings."""
        if state == Qt.ApplicationState.ApplicationActive:
            self._asking.start()

    def _look_for_reader(self) -> None:
        if is_listened_to():
            self._looking.stop()
            self.narrate()

    def _follow(self, system_is_still: bool) -> None:
        self._system_is_still = system_is_still
        self._switch.setChecked({"yes": True, "no": False}.get(str(settings().value(_KEY)), system_is_still))

    def _remember(self) -> None:
        """A choice that agrees with the system goes back to following it."""
        if (is_still := self._switch.isChecked()) == self._system_is_still:
            settings().remove(_KEY)
        else:
            settings().setValue(_KEY, "yes" if is_still else "no")

    def _keep_still(self, is_still: bool) -> None:
        self._canvas.is_still = is_still
