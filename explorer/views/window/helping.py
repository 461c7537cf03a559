"""The Help menu, and the line that follows an internal error. What they show is loaded on first use."""

from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

from explorer.model.lesson import Lesson
from explorer.views.canvas.host import Host
from explorer.views.controls.side_panel import SidePanel
from explorer.views.lecturing.presenter import Presenter
from explorer.views.window.menus import Menus

if TYPE_CHECKING:
    from explorer.views.help.hints import Hints
    from explorer.views.help.manual import Manual

_TROUBLE = "Something went wrong inside the program. Your work is kept."


class Helped(Host, Protocol):
    menus: Menus
    presenter: Presenter
    side_panel: SidePanel
    buttons: dict[str, QPushButton]


class Help(QObject):
    def __init__(self, window: Helped) -> None:
        super().__init__(window.window())
        self._window = window
        self.manual: Manual | None = None
        self.hints: Hints | None = None
        self._failure: tuple[str, Lesson] | None = None

    def fill_menu(self) -> None:
        menus = self._window.menus
        menus.add("Help", "Manual", self.show_manual, "Ctrl+Shift+M")
        menus.add("Help", "Show the hints", lambda: self.show_hints(focus=True))
        menus.separate("Help")
        menus.add("Help", "Copy a report", self.copy_report)
        menus.add("Help", "About Numerics Explorer", self.show_about)

    def show_manual(self) -> None:
        from explorer.views.help.manual import Manual

        frame, console = self._window.window(), self._window.presenter.venue.console
        self.manual = manual = self.manual or Manual(frame)
        if console or not manual.isVisible():
            manual.move((console or frame).screen().availableGeometry().center() - manual.rect().center())
        (manual.showNormal if manual.isMinimized() else manual.show)()
        manual.raise_()
        manual.activateWindow()

    def show_about(self) -> None:
        from explorer.views.help.about import About

        frame = self._window.window()
        about = next((it for it in frame.findChildren(About) if it.isVisible()), None) or About(frame)
        about.show()
        about.activateWindow()

    def show_hints(self, focus: bool = False) -> None:
        from explorer.views.help.hints import Hints

        self.dismiss_hints()
        if not self._window.presenter.is_on:
            self.hints = Hints(self._window)
            self.hints.dismissed.connect(self._forget_hints)
            if focus:
                self.hints.next.setFocus()

    def dismiss_hints(self) -> None:
        if self.hints:
            self.hints.dismiss()

    def report(self, details: str) -> None:
        self._failure = details, self._window.session.lesson
        QTimer.singleShot(0, self, self._own_up)  # The error may have come in the midst of painting.

    def copy_report(self) -> None:
        from explorer.views.help.report import report

        details, lesson = self._failure or ("", self._window.session.lesson)
        QGuiApplication.clipboard().setText(report(lesson, details))
        self._window.banner.say("info", "Copied the report. It holds what was typed in the lesson; nothing was sent.")

    def close(self) -> None:
        self.dismiss_hints()
        if self.manual:
            self.manual.hide()
            self.manual.deleteLater()
        self.manual = None

    def _forget_hints(self) -> None:
        self.hints = None

    def _own_up(self) -> None:
        presenter = self._window.presenter
        is_before_class = presenter.is_on and not presenter.venue.console
        self._window.banner.say("info", _TROUBLE, {"Copy a report": self.copy_report}, stays=not is_before_class)
