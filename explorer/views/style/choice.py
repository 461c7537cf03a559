"""Which theme the window wears: the one chosen, or the system's."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

SYSTEM = "system"


class ThemeChoice(QObject):
    changed = Signal()
    picked = Signal(str)
    """By the user."""

    def __init__(self, parent: QObject, chosen: str) -> None:
        super().__init__(parent)
        self.chosen = chosen
        self._scheme = QGuiApplication.styleHints().colorScheme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow)

    @property
    def name(self) -> str:
        if self.chosen != SYSTEM:
            return self.chosen
        return "dark" if self._scheme == Qt.ColorScheme.Dark else "light"

    def choose(self, name: str) -> None:
        self.chosen = name
        self.changed.emit()
        self.picked.emit(name)

    def _follow(self, scheme: Qt.ColorScheme) -> None:
        before, self._scheme = self.name, scheme
        if self.name != before:
            self.changed.emit()
