"""Which screen is the projector and which the speaker's, and how a window gets there."""

from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QActionGroup, QGuiApplication, QScreen
from PySide6.QtWidgets import QMenu, QWidget

from explorer.views.runtime.preferences import settings
from explorer.views.widgets.basic import literal

_SETTING, _AUTOMATIC, _ALONE = "projector", "", "one screen"
_SETTLING_MS = 150


class Screens(QObject):
    changed = Signal()
    """A screen came, went or moved, or another was chosen."""

    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self._frame = frame
        # Plugging a cable in brings a burst of changes, during which a screen that is going is still listed.
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._settling.timeout.connect(self.changed)
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        app.screenAdded.connect(self._watch)
        app.screenAdded.connect(self._stir)
        app.screenRemoved.connect(self._stir)
        for screen in app.screens():
            self._watch(screen)

    def roles(self) -> tuple[QScreen, QScreen | None]:
        """The projector, and the speaker's screen if there is one. Screens that mirror each other count as one."""
        choice, own, first = _choice(), self._frame.screen(), QGuiApplication.primaryScreen()
        if choice == _ALONE:
            return own, None
        screens = QGuiApplication.screens()
        chosen = [screen for screen in screens if _identity(screen) == choice]
        projector = [*chosen, *(screen for screen in (own, *screens) if _are_apart(screen, first)), own][0]
        return projector, next((screen for screen in (first, *screens) if _are_apart(screen, projector)), None)

    def swap(self) -> None:
        if speakers := self.roles()[1]:
            self._choose(_identity(speakers))

    def fill_menu(self, menu: QMenu) -> None:
        menu.clear()
        titles = {_AUTOMATIC: "The second screen, if there is one"}
        titles |= {_identity(screen): _title(k, screen) for k, screen in enumerate(QGuiApplication.screens(), 1)}
        titles[_ALONE] = "The window’s screen, with no speaker’s view"
        group = menu.findChild(QActionGroup) or QActionGroup(menu)
        ticked = _choice() if _choice() in titles else _AUTOMATIC
        for choice, title in titles.items():
            action = menu.addAction(literal(title), partial(self._choose, choice))
            action.setCheckable(True)
            group.addAction(action).setChecked(choice == ticked)

    def _choose(self, choice: str) -> None:
        settings().setValue(_SETTING, choice)
        self.changed.emit()

    def _watch(self, screen: QScreen) -> None:
        screen.geometryChanged.connect(self._stir)

    def _stir(self) -> None:
        self._settling.start()


def fill_screen(window: QWidget, screen: QScreen) -> None:
    if window.isFullScreen() and window.isVisible() and window.geometry() == screen.geometry():
        return
    if window.screen() is not screen or not window.isVisible() or window.isFullScreen():
        window.setWindowState(Qt.WindowState.WindowNoState)  # A window manager moves no window that fills a screen.
        room = screen.availableGeometry()
        window.setScreen(screen)
        window.setGeometry(room.adjusted(40, 40, -40, -40))
    window.showFullScreen()


def _choice() -> str:
    return str(settings().value(_SETTING, _AUTOMATIC))


def _are_apart(one: QScreen, other: QScreen) -> bool:
    return not one.geometry().intersects(other.geometry())


def _identity(screen: QScreen) -> str:
    """Two monitors of one model can have the same name."""
    twins = [other for other in QGuiApplication.screens() if other.name() == screen.name()]
    return f"{screen.name()} #{twins.index(screen) + 1}"


def _title(number: int, screen: QScreen) -> str:
    size = screen.size() * screen.devicePixelRatio()
    return f"Screen {number}: {screen.model() or screen.name() or 'unnamed'}, {size.width()}×{size.height()}"
