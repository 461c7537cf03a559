"""Everything in the menu bar, with its keys."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Protocol

from PySide6.QtGui import QActionGroup

from explorer.lessons import chapters, lesson_ids
from explorer.model import transcripts
from explorer.model.cards import Card, QuestionCard, TextCard
from explorer.model.lesson import Lesson
from explorer.model.resources import ready_made_lectures
from explorer.views.canvas.host import Host
from explorer.views.controls.navigation import ChapterTabs, Jump
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.library import Library
from explorer.views.lecturing.presenter import Presenter
from explorer.views.style.choice import SYSTEM, ThemeChoice
from explorer.views.style.theme import THEMES
from explorer.views.window.menus import Menus
from explorer.views.window.send_to import fill_with_everything

if TYPE_CHECKING:
    from explorer.views.challenging.coach import Coach
    from explorer.views.export.exporter import Exporter
    from explorer.views.importing.importer import Importer


class Commanded(Host, Protocol):
    menus: Menus
    desk: Desk
    library: Library
    presenter: Presenter
    tabs: ChapterTabs
    jump: Jump
    themes: ThemeChoice

    @property
    def importer(self) -> "Importer": ...
    @property
    def exporter(self) -> "Exporter": ...
    @property
    def coach(self) -> "Coach": ...
    def set_theme(self, name: str) -> None: ...
    def toggle_aside(self, command: str) -> None: ...
    def copy_code(self) -> None: ...
    def toggle_pin(self) -> None: ...
    def add_slide(self) -> None: ...
    def add_card(self, kind: type[Card]) -> None: ...
    def focus_next_part(self) -> None: ...


def fill_menus(window: Commanded) -> None:
    for fill in (_file, _edit, _view, _lecture, _go):
        fill(window)
    window.menus.add("Help", "Shortcuts", window.menus.show_shortcuts, "F1")


def _file(window: Commanded) -> None:
    menus, library = window.menus, window.library
    add = partial(menus.add, "File")
    add("Open…", lambda: window.importer.ask(), "Ctrl+O")
    recent = menus.menu("File").addMenu("Recent lectures")
    recent.aboutToShow.connect(partial(library.fill_recent, recent))
    menus.separate("File")
    add("New lecture", library.new, "Ctrl+N")
    add("Save the lecture", library.save, "Ctrl+S")
    add("Save the lecture as…", partial(library.save, ask=True), "Ctrl+Shift+S")
    menus.separate("File")
    add("Export a figure…", lambda: window.exporter.open_dialog(), "Ctrl+E")
    add("Export a handout…", lambda: window.exporter.export_handout())
    menus.separate("File")
    add("Quit", window.window().close, "Ctrl+Q")


def _edit(window: Commanded) -> None:
    menus, session, desk = window.menus, window.session, window.desk
    add = partial(menus.add, "Edit")

    def undo() -> None:
        (desk if desk.history.done_at > max(it.done_at for it in session.histories) else session).undo()

    def redo() -> None:
        (desk if desk.history.undone_at > max(it.undone_at for it in session.histories) else session).redo()

    def copy(write: Callable[[Lesson], str], what: str) -> None:
        if isinstance(session.lesson, Card):
            session.message.emit("info", "A slide of words has no parameters to copy.")
        else:
            window.exporter.copy_text(partial(write, session.lesson), what)

    add("Undo", undo, "Ctrl+Z")
    add("Redo", redo, "Ctrl+Shift+Z", "Ctrl+Y")
    add("Reset the example", session.reset, "Ctrl+R")
    menus.separate("Edit")
    add("Copy the picture", lambda: window.exporter.copy_figure(), "Ctrl+C")
    add("Copy the code", window.copy_code, "Ctrl+Shift+C")
    add("Copy as a Python call", partial(copy, transcripts.python_call, "the Python call"))
    add("Copy as a command line", partial(copy, transcripts.command_line, "the command"))
    add("Paste data", lambda: window.importer.paste(), "Ctrl+V")
    send = menus.menu("Edit").addMenu("Send to")
    send.aboutToShow.connect(partial(fill_with_everything, send, window))


def _view(window: Commanded) -> None:
    menus = window.menus
    add = partial(menus.add, "View")
    add("Notes", partial(window.toggle_aside, "Notes"), "F3", checkable=True)
    add("Show the code", partial(window.toggle_aside, "Show the code"), "F4", checkable=True)
    add("Pin the curves", window.toggle_pin, "Ctrl+P", checkable=True)
    add("Fit the picture", window.canvas.fit_all, "Ctrl+0")
    add("Fill the picture with a panel", window.canvas.toggle_fill, "Ctrl+F")
    add("Fill it with the next panel", window.canvas.fill_with_next, "Ctrl+Shift+F")
    add("Reduce motion", lambda: None, checkable=True)  # `Needs` follows it.
    menus.separate("View")
    themes = QActionGroup(window.window())
    for name in (SYSTEM, *THEMES):
        action = add(f"{name.capitalize()} theme", partial(window.set_theme, name), checkable=True)
        themes.addAction(action).setChecked(name == window.themes.chosen)


def _lecture(window: Commanded) -> None:
    menus, presenter = window.menus, window.presenter
    add = partial(menus.add, "Lecture")
    add("Present", presenter.toggle, "F5", "Shift+F5")
    projector = menus.menu("Lecture").addMenu("Projector")
    projector.aboutToShow.connect(partial(presenter.venue.screens.fill_menu, projector))
    add("Add to lecture", window.add_slide, "Ctrl+L")
    add("Add a text slide", partial(window.add_card, TextCard), "Ctrl+T")
    add("Add a question", partial(window.add_card, QuestionCard), "Ctrl+Shift+T")
    add("Set a challenge…", lambda: window.coach.set_on_slide())
    ready = menus.menu("Lecture").addMenu("Ready-made lectures")
    for title, path in ready_made_lectures().items():
        ready.addAction(title, partial(window.library.open, path))
    menus.separate("Lecture")
    add("Next step or slide", partial(presenter.turn, 1), "PgDown")
    add("Previous step or slide", partial(presenter.turn, -1), "PgUp")
    add("Next slide, skipping steps", partial(presenter.turn, 1, skip=True), "Shift+PgDown")
    add("Previous slide, skipping steps", partial(presenter.turn, -1, skip=True), "Shift+PgUp")
    # Bare letters: a stray B must not blank the window of someone who meant to type in a field.
    presenter.commands = [
        add("Controls", presenter.toggle_controls, "C"),
        add("Pen", presenter.toggle_pen, "P"),
        add("Erase the pen’s marks", presenter.pen.erase, "E"),
        add("Blank the screen", presenter.toggle_blank, "B", "."),
        add("Swap the screens", presenter.venue.screens.swap, "X"),
    ]
    for command in presenter.commands:
        command.setEnabled(False)


def _go(window: Commanded) -> None:
    menus, session = window.menus, window.session
    add = partial(menus.add, "Go")

    def turn(by: int) -> None:
        ids = lesson_ids()
        session.switch(ids[(ids.index(session.lesson.id) + by) % len(ids) if session.lesson.id in ids else 0])

    add("Jump to a lesson or example…", window.jump.open, "Ctrl+K")
    add("Next lesson", partial(turn, 1), "Ctrl+Down")
    add("Previous lesson", partial(turn, -1), "Ctrl+Up")
    add("Next part of the window", window.focus_next_part, "F6")
    menus.separate("Go")
    add("Next challenge", lambda: window.coach.open_next(), "Ctrl+G")
    add("Hint", lambda: window.coach.strip.toggle_hint(), "Ctrl+Shift+H")
    add("Leave the challenge", session.leave_challenge, "Ctrl+Shift+G")
    add("Clear the ticks of all challenges", session.posing.met.forget)
    menus.separate("Go")
    for k, chapter in enumerate(chapters()):
        add(chapter.title, partial(window.tabs.setCurrentIndex, k), f"Ctrl+{chapter.number}")
