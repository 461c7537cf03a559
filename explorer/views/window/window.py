"""The main window, which puts the parts together."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QMainWindow, QPushButton, QWidget

from explorer.files.figures import Saved
from explorer.model.cards import Card
from explorer.model.listing import script, source
from explorer.model.panels import Panel, Prose
from explorer.model.resources import notes
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.canvas.banner import Banner, Progress
from explorer.views.canvas.canvas import Canvas
from explorer.views.controls.navigation import ChapterTabs, Jump, LessonList
from explorer.views.controls.side_panel import SidePanel
from explorer.views.controls.step_bar import StepBar
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.library import Library
from explorer.views.lecturing.presenter import Presenter
from explorer.views.lecturing.slide_list import SlidePanel
from explorer.views.lecturing.writing import CardEditor
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.style.choice import ThemeChoice
from explorer.views.style.stylesheet import palette, stylesheet
from explorer.views.style.theme import THEMES
from explorer.views.widgets.application import SMALLEST_WINDOW
from explorer.views.widgets.basic import Options, button, named, stack
from explorer.views.widgets.keyboard import native
from explorer.views.window.commands import fill_menus
from explorer.views.window.context_menu import ContextMenu
from explorer.views.window.helping import Help
from explorer.views.window.menus import Menus
from explorer.views.window.narrow import Fold
from explorer.views.window.needs import Needs
from explorer.views.window.warm_up import WarmUp

if TYPE_CHECKING:
    from explorer.views.challenging.coach import Coach
    from explorer.views.console.console import Console
    from explorer.views.export.exporter import Exporter
    from explorer.views.importing.importer import Importer

_LIST_WIDTH, _TALL = 212, 860
_ONCE_LATER = Qt.ConnectionType.QueuedConnection.value | Qt.ConnectionType.SingleShotConnection.value
_NO_CODE = "This picture shows no algorithm of ours."
_BUTTONS = {
    "Notes": "Notes",
    "Code": "Show the code",
    "Pin": "Pin the curves",
    "Add to lecture": "Add to lecture",
    "Export": "Export a figure…",
    "Present": "Present",
}


@guarded
class Window(QMainWindow):
    closing = Signal()

    def __init__(self, first: Snapshot, theme: str = "light") -> None:
        super().__init__()
        self.themes = ThemeChoice(self, theme)
        self._wear(self.themes.name)
        self.failures: list[str] = []
        self._aside = ""
        self._may_close = False
        self.session = session = Session(self, first)
        self.desk = Desk(session)
        self.canvas, self.step_bar, self.side_panel = Canvas(session), StepBar(session), SidePanel(session)
        self.tabs, self.lessons, self.slide_panel = ChapterTabs(session), LessonList(session), SlidePanel(self.desk)
        self.canvas.set_look(replace(self.canvas.look, theme=self.theme))
        self._lay_out()
        self.presenter, self.jump, self.banner = Presenter(self), Jump(session, self), Banner(self.canvas)
        self.progress = Progress(self.canvas, lambda: session.progress, session.cancel)
        self.library, self.card_editor = Library(self), CardEditor(self.desk, session, self.side_panel)
        self.menus, self.context_menu = Menus(self), ContextMenu(self)
        self.help = Help(self)
        fill_menus(self)
        self.help.fill_menu()
        self.needs = Needs(self.canvas, self.menus.actions["Reduce motion"])
        self.buttons = {title: self._button(title, command) for title, command in _BUTTONS.items()}
        self.setAcceptDrops(True)
        self.setFocusProxy(self.canvas)
        self.side_panel.file_wanted.connect(lambda name: self.importer.ask(name))
        self.side_panel.paste_wanted.connect(lambda name: self.importer.paste(name))
        self.themes.changed.connect(self._follow_theme)
        self.closing.connect(self.help.close)
        session.message.connect(self.banner.say)
        session.leaving.connect(self.banner.fade)
        session.failed.connect(self.report_bug)
        session.busy_changed.connect(self.progress.set_busy)
        session.moved_on.connect(self._follow)
        session.lesson_changed.connect(self._follow_history)
        session.drafts.changed.connect(self._follow)
        self.desk.changed.connect(self._follow_desk)
        self.desk.edits_changed.connect(self._follow)
        self.canvas.painted.connect(self.desk.notice_edits)  # A zoom has no signal of its own.
        session.posing.changed.connect(lambda: self.coach.follow())
        self.slide_panel.challenge_wanted.connect(lambda: self.coach.set_on_slide())
        self.slide_panel.card_wanted.connect(self.add_card)
        self.slide_panel.words.caption.textEdited.connect(self.banner.fade)
        self.slide_panel.slides.itemChanged.connect(self.banner.fade)  # It would cover the new caption.
        self.warm_up = WarmUp(session, self.lessons, self.canvas.navigator)
        self.canvas.painted.connect(self.warm_up.start, Qt.ConnectionType(_ONCE_LATER))
        session.refresh()
        self.canvas.setFocus()

    @cached_property
    def importer(self) -> "Importer":
        """Made on first use, like the exporter: loading them would delay the first picture."""
        from explorer.views.importing.importer import Importer

        return Importer(self)

    @cached_property
    def exporter(self) -> "Exporter":
        from explorer.views.export.exporter import Exporter

        return Exporter(self)

    @cached_property
    def console(self) -> "Console":
        from explorer.views.console.console import Console

        return Console(self)

    @cached_property
    def coach(self) -> "Coach":
        from explorer.views.challenging.coach import Coach

        return Coach(self)

    def read_saved(self, path: Path, then: Callable[[Saved], object]) -> None:
        self.importer.read_saved(path, then)

    def set_theme(self, name: str) -> None:
        self.themes.choose(name)

    def toggle_aside(self, command: str) -> None:
        self._aside = "" if command == self._aside else command
        self.canvas.set_aside(self._aside_panel if self._aside else None)
        self._follow()

    def copy_code(self) -> None:
        if (scene := self.session.scene) and scene.code:
            write = partial(script, scene.code, scene.call) if scene.call else partial(source, scene.code)
            self.exporter.copy_text(write, "the code")
        else:
            self.banner.say("info", _NO_CODE)

    def toggle_pin(self) -> None:
        self.session.pin(None if self.session.pinned else self.session.shown)
        self.canvas.arrange()
        self._follow()

    def add_slide(self) -> None:
        if self.desk.add():
            self.fold.unfold()
            number = (self.desk.current or 0) + 1
            what = "The challenge and its start were added" if self.session.posing.open else "Added"
            self.banner.say("info", f"{what} as slide {number}. Give it a caption and notes under the list.")

    def add_card(self, kind: type[Card]) -> None:
        if self.desk.add(kind()):
            self.banner.fade()
            self.card_editor.begin_typing()

    def focus_next_part(self) -> None:
        """The picture, the controls, the list: quicker than Tab through every entry of a matrix."""
        starts: dict[QWidget, QWidget] = {self.canvas: self.canvas, self.side_panel: self.side_panel.presets}
        starts |= {self.lessons: self.lessons, self.slide_panel: self.slide_panel.slides}
        if self.session.posing.open:
            starts[self.coach.strip] = self.coach.strip.again
        parts = [part for part in starts if part.isVisible()]
        here = next((k for k, part in enumerate(parts) if part.isAncestorOf(self.focusWidget())), -1)
        starts[parts[(here + 1) % len(parts)]].setFocus(Qt.FocusReason.TabFocusReason)

    def complain(self, name: str, error: InputError) -> None:
        """At the parameter's field where that is in view, and otherwise over the picture."""
        form = self.side_panel.form
        if form and name in form.fields and form.fields[name].isVisible():
            form.complain(name, error)
        else:
            self.banner.say("error", str(error))

    def report_bug(self, details: str) -> None:
        self.failures = [*self.failures[-20:], details]
        self.help.report(details)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The keys that no control has taken."""
        keys, bar = Qt.Key, self.step_bar
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        actions: dict[int, Callable[[], object]] = {
            keys.Key_Left: partial(self.presenter.turn if self.presenter.is_on else bar.move_by, -1),
            keys.Key_Right: partial(self.presenter.turn if self.presenter.is_on else bar.move_by, 1),
            keys.Key_Home: partial(bar.go_to, 0),
            keys.Key_End: partial(bar.go_to, 10**9),
            keys.Key_Space: bar.toggle,
            keys.Key_F: self.canvas.fill_with_next if is_shifted else self.canvas.toggle_fill,
            keys.Key_Escape: self._escape,
        }
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:  # A Mac's Home and End.
            actions |= {keys.Key_Left: actions[keys.Key_Home], keys.Key_Right: actions[keys.Key_End]}
        if action := actions.get(event.key()):
            action()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fold.fit(self.width(), (self.buttons["Code"], self.buttons["Pin"]))
        self.tabs.fit(self.width() - self._button_row.sizeHint().width() - 40)
        self._place_try_this()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.importer.take(event.mimeData())

    def discard_and_close(self) -> None:
        self._may_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.desk.notice_edits()
        if self.desk.is_unsaved and not self._may_close:
            event.ignore()
            self.library.when_safe(self.discard_and_close)
            return
        if self.isVisible():
            self.closing.emit()
        self.presenter.present(False)
        self.desk.forget_draft()
        if console := vars(self).pop("console", None):
            console.dismiss()
        self.warm_up.stop()
        self.presenter.ahead.stop()
        self.needs.stop()
        self.exporter.stop()
        self.importer.stop()
        self.step_bar.pause()
        self.canvas.let_go()
        self.canvas.glide.stop()
        self.session.close()
        super().closeEvent(event)

    def _follow_theme(self) -> None:
        self._wear(self.themes.name)
        self.canvas.set_look(replace(self.canvas.look, theme=self.theme))
        self.menus.actions[f"{self.themes.chosen.capitalize()} theme"].setChecked(True)

    def _wear(self, theme: str) -> None:
        self.theme = THEMES[theme]
        QGuiApplication.setPalette(palette(self.theme))
        self.setStyleSheet(stylesheet(self.theme))

    def _lay_out(self) -> None:
        self._button_row = stack(across=True, gap=6)
        self.top, self.left = named(QFrame(), "top"), named(QFrame(), "chrome")
        self.top.setLayout(stack(self.tabs, None, self._button_row, across=True, margins=(10, 0, 18, 0)))
        self.lists = Options({"lessons": "Lessons", "slides": "Slides"}, "List", _LIST_WIDTH)
        self.lists.chosen.connect(self._show_list)
        self.lists.hide()
        self.slide_panel.hide()
        column = stack(self.lists, self.lessons, self.slide_panel, None, gap=6, margins=(8, 12, 8, 0))
        column.setStretchFactor(self.slide_panel, 1)
        self.left.setLayout(column)
        self.left.setFixedWidth(_LIST_WIDTH)
        self.fold = Fold(self.left)
        self._button_row.addWidget(self.fold.key)
        self.over_picture = stack(self.canvas, self.step_bar, gap=0)
        self.middle = stack(self.fold, self.over_picture, self.side_panel, across=True, gap=0)
        centre = QWidget()
        centre.setLayout(stack(self.top, self.middle, gap=0))
        self.setCentralWidget(centre)
        self.setMinimumSize(*SMALLEST_WINDOW)
        self.tabs.tabBarClicked.connect(lambda: self._show_list("lessons"))

    def _button(self, title: str, command: str) -> QPushButton:
        action = self.menus.actions[command]
        made = button(title, action.trigger, "primary" if title == "Present" else "tool")
        made.setCheckable(action.isCheckable())
        made.setToolTip(f"{command} ({native(action.shortcut().toString())})")
        action.toggled.connect(made.setChecked)
        self._button_row.addWidget(made)
        return made

    def _show_list(self, name: str) -> None:
        self.lists.select(name)
        self.lessons.setVisible(name == "lessons")
        self.slide_panel.setVisible(name == "slides")
        self._place_try_this()

    def _place_try_this(self) -> None:
        """In a low window the controls need the right side to themselves."""
        is_left = self.height() < _TALL and self.slide_panel.isHidden()
        self.side_panel.try_this.move_to(self.left if is_left else self.side_panel)

    def _follow_desk(self) -> None:
        self.lists.show()
        self._show_list("slides")
        self._follow()

    def _follow(self) -> None:
        session, desk, actions = self.session, self.desk, self.menus.actions
        lecture = f" – {desk.name}{' (not saved)' * desk.is_unsaved}" if desk.slides else ""
        self.setWindowTitle(f"{session.lesson.title}{lecture} – Numerics Explorer")
        self._follow_history()
        actions["Pin the curves"].setChecked(session.pinned is not None)
        for command in ("Notes", "Show the code"):
            actions[command].setChecked(command == self._aside)

    def _follow_history(self) -> None:
        histories, actions = (self.desk.history, *self.session.histories), self.menus.actions
        actions["Undo"].setEnabled(any(it.can_undo for it in histories))
        actions["Redo"].setEnabled(any(it.can_redo for it in histories))

    def _aside_panel(self) -> Panel:
        scene = self.session.scene
        if self._aside == "Notes":
            return Prose(notes(self.session.shown.id).mathematics)
        if not (scene and scene.code):
            return Prose(_NO_CODE)
        from explorer.views.paint.code import Listing

        return Listing(scene.code, scene.call.text if scene.call else "", self.copy_code, title="The code that runs")

    def _escape(self) -> None:
        if (form := self.side_panel.form) and form.stop_playing():
            return
        if self.session.is_busy or self.exporter.is_busy or self.importer.is_busy:
            self.importer.cancel()
            self.session.cancel()
            self.exporter.cancel()
        elif self.presenter.is_on:
            self.presenter.back_out()
        self.banner.hide()
        self.help.dismiss_hints()
        self.canvas.setFocus()
