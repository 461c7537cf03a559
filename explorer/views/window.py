"""The main window, which puts the parts together."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QMainWindow, QWidget

from explorer.lessons import chapters, lesson_ids
from explorer.model.panels import Prose
from explorer.model.resources import notes
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.banner import Banner, Progress
from explorer.views.canvas.canvas import Canvas
from explorer.views.controls.side_panel import SidePanel
from explorer.views.importing import Importer
from explorer.views.menus import Menus
from explorer.views.navigation import ChapterTabs, Jump, LessonList
from explorer.views.paint.sheet import Style
from explorer.views.session import Session
from explorer.views.step_bar import StepBar
from explorer.views.stylesheet import palette, stylesheet
from explorer.views.theme import THEMES
from explorer.views.widgets import button, named, stack

_LIST_WIDTH, _TALL = 212, 860


class Window(QMainWindow):
    def __init__(self, first: Snapshot, theme: str = "light") -> None:
        super().__init__()
        self.theme = THEMES[theme]
        self.setPalette(palette(self.theme))
        self.setStyleSheet(stylesheet(self.theme))
        self.failures: list[str] = []
        self.session = session = Session(self, first)
        self.canvas, self.step_bar, self.side_panel = Canvas(session), StepBar(session), SidePanel(session)
        self.tabs, self.lessons = ChapterTabs(session), LessonList(session)
        self.banner = Banner(self.canvas)
        self.progress = Progress(self.canvas, lambda: session.progress, session.cancel)
        self.importer, self.menus = Importer(self), Menus(self)
        self._lay_out()
        self.jump = Jump(session, self)
        self._fill_menus()
        self.setAcceptDrops(True)
        self.setFocusProxy(self.canvas)
        self.side_panel.file_wanted.connect(self.importer.ask)
        session.message.connect(self.banner.say)
        session.failed.connect(self.report_bug)
        session.busy_changed.connect(self.progress.set_busy)
        session.lesson_changed.connect(self._follow_lesson)
        self.canvas.set_look(Style(self.theme))
        session.refresh()
        self.canvas.setFocus()

    def set_theme(self, name: str) -> None:
        self.theme = THEMES[name]
        self.setPalette(palette(self.theme))
        self.setStyleSheet(stylesheet(self.theme))
        self.canvas.set_look(Style(self.theme, presenting=self.canvas.look.presenting))
        self.menus.actions[f"{name.capitalize()} theme"].setChecked(True)

    def complain(self, name: str, error: InputError) -> None:
        """At the parameter's field where that is in view, and otherwise over the picture."""
        form = self.side_panel.form
        if form and name in form.fields and form.fields[name].isVisible():
            form.complain(name, error)
        else:
            self.banner.say("error", str(error))

    def report_bug(self, details: str) -> None:
        self.failures = [*self.failures[-20:], details]
        copy = partial(QGuiApplication.clipboard().setText, details)
        self.banner.say(
            "error", "Something went wrong inside the program. Your work is kept.", {"Copy the details": copy}
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The keys that no control has taken."""
        keys, bar = Qt.Key, self.step_bar
        actions: dict[int, Callable[[], object]] = {
            keys.Key_Left: partial(bar.move_by, -1),
            keys.Key_Right: partial(bar.move_by, 1),
            keys.Key_Home: partial(bar.go_to, 0),
            keys.Key_End: partial(bar.go_to, 10**9),
            keys.Key_Space: bar.toggle,
            keys.Key_Escape: self._escape,
        }
        if action := actions.get(event.key()):
            action()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # In a low window the controls need the right side to themselves.
        self.side_panel.try_this.move_to(self.left if self.height() < _TALL else self.side_panel)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.importer.take(event.mimeData())

    def discard_and_close(self) -> None:
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.step_bar.pause()
        self.canvas.glide.stop()
        self.session.close()
        super().closeEvent(event)

    def _lay_out(self) -> None:
        self._notes = button("Notes", self._toggle_notes)
        self._notes.setCheckable(True)
        self.buttons = stack(self._notes, across=True, gap=8)
        self.top, self.left = named(QFrame(), "top"), named(QFrame(), "chrome")
        self.top.setLayout(stack(self.tabs, None, self.buttons, across=True, margins=(10, 0, 18, 0)))
        self.left.setLayout(stack(self.lessons, None, margins=(8, 12, 8, 0)))
        self.left.setFixedWidth(_LIST_WIDTH)
        middle = stack(self.left, stack(self.canvas, self.step_bar, gap=0), self.side_panel, across=True, gap=0)
        centre = QWidget()
        centre.setLayout(stack(self.top, middle, gap=0))
        self.setCentralWidget(centre)
        self.setMinimumSize(960, 560)

    def _fill_menus(self) -> None:
        menus, session = self.menus, self.session
        menus.add("File", "Open data…", self.importer.ask, "Ctrl+O")
        menus.separate("File")
        menus.add("File", "Quit", self.close, "Ctrl+Q")
        menus.add("Edit", "Undo", session.undo, "Ctrl+Z")
        menus.add("Edit", "Redo", session.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menus.add("Edit", "Reset the example", session.reset, "Ctrl+R")
        menus.separate("Edit")
        menus.add("Edit", "Paste data", lambda: self.importer.take(QGuiApplication.clipboard().mimeData()), "Ctrl+V")
        menus.add("View", "Notes", self._toggle_notes, "F2", checkable=True)
        menus.add("View", "Fit the picture", self.canvas.fit_all, "Ctrl+0")
        menus.separate("View")
        themes = QActionGroup(self)
        for name in THEMES:
            action = menus.add("View", f"{name.capitalize()} theme", partial(self.set_theme, name), checkable=True)
            themes.addAction(action).setChecked(name == self.theme.name)
        menus.add("Go", "Jump to a lesson or example…", self.jump.open, "Ctrl+K")
        menus.add("Go", "Next lesson", partial(self._turn, 1), "Ctrl+Down")
        menus.add("Go", "Previous lesson", partial(self._turn, -1), "Ctrl+Up")
        menus.separate("Go")
        for k, chapter in enumerate(chapters()):
            menus.add("Go", chapter.title, partial(self.tabs.setCurrentIndex, k), f"Ctrl+{chapter.number}")
        menus.add("Help", "Shortcuts", menus.show_shortcuts, "F1")

    def _follow_lesson(self) -> None:
        self.setWindowTitle(f"{self.session.lesson.title} – Numerics Explorer")
        self.menus.actions["Undo"].setEnabled(self.session.history.can_undo)
        self.menus.actions["Redo"].setEnabled(self.session.history.can_redo)

    def _turn(self, by: int) -> None:
        ids = lesson_ids()
        self.session.switch(ids[(ids.index(self.session.lesson.id) + by) % len(ids)])

    def _toggle_notes(self) -> None:
        shown = self.canvas.aside is None
        self.canvas.set_aside((lambda: Prose(notes(self.session.shown.id).mathematics)) if shown else None)
        self._notes.setChecked(shown)
        self.menus.actions["Notes"].setChecked(shown)

    def _escape(self) -> None:
        self.session.cancel()
        self.banner.hide()
        self.canvas.setFocus()
