"""Opening and saving lectures, so that no slide is lost on the way."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMenu, QMessageBox

from explorer.files.figures import Saved
from explorer.files.lectures import SUFFIX
from explorer.files.names import is_same_file
from explorer.files.reading import stamp_of
from explorer.model.numerals import counted
from explorer.model.resources import ready_made_lectures
from explorer.model.snapshot import Snapshot
from explorer.views.canvas.host import Host
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.recovery import Draft, abandoned_draft
from explorer.views.runtime.preferences import recent_files
from explorer.views.widgets.basic import literal
from explorer.views.widgets.file_dialogs import ask_where_to_save


class LibraryHost(Host, Protocol):
    desk: Desk

    def read_saved(self, path: Path, then: Callable[[Saved], object]) -> None: ...


class Library(QObject):
    def __init__(self, window: LibraryHost) -> None:
        super().__init__(window.window())
        self._window, self._desk = window, window.desk
        self.question: QMessageBox | None = None

    def new(self) -> None:
        self.when_safe(self._desk.begin)

    def open(self, path: Path) -> None:
        self._window.read_saved(path, partial(self.take, path=path))

    def take(self, saved: Saved, path: Path) -> None:
        """One figure opens in its lesson. Anything more becomes the lecture, but is never saved over a figure."""
        slides = saved.lecture
        if saved.is_figure and len(slides) == 1 and isinstance(slides[0], Snapshot):
            self._window.session.open(slides[0])
            return
        is_own = not saved.is_figure and not any(is_same_file(path, it) for it in ready_made_lectures().values())

        def begin() -> None:
            if is_own and saved.stamp and not self._desk.is_unsaved and stamp_of(path) not in (saved.stamp, ()):
                self.open(path)  # The slides that made way for it were saved into this very file.
            else:
                self._desk.begin(slides, path if is_own else None, path.name.partition(".")[0])

        self.when_safe(begin)

    def save(self, then: Callable[[], object] | None = None, ask: bool = False) -> None:
        write = partial(self._desk.start_saving, then=then)
        if self._desk.path and not ask:
            write(self._desk.path)
        else:
            name = "untitled" if self._desk.name == "lecture" else self._desk.name  # Not lecture.lecture.json.
            ask_where_to_save(self._window.window(), "Save the lecture", name, SUFFIX, write)

    def when_safe(self, then: Callable[[], object]) -> None:
        """Go on once the slides are saved or given up."""
        self._desk.notice_edits()
        if self._desk.is_saving:
            self._desk.after_saving(partial(self.when_safe, then))
            return
        if not self._desk.is_unsaved:
            then()
            return
        keys = QMessageBox.StandardButton
        text = f"Save the changes to the lecture? It has {counted(len(self._desk.slides), 'slide')}."
        answers, parent = keys.Save | keys.Discard | keys.Cancel, self._window.window()
        self.question = box = QMessageBox(QMessageBox.Icon.Question, "Unsaved slides", text, answers, parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(keys.Save)
        box.finished.connect(box.deleteLater)
        again = partial(self.when_safe, then)  # A large lecture can be changed while it is being saved.
        box.finished.connect(
            lambda key: self.save(again) if key == keys.Save else then() if key == keys.Discard else None
        )
        box.open()

    def offer_recovery(self) -> None:
        if draft := abandoned_draft():
            restore = partial(self._restore, draft)
            text = "Last time the program ended with slides that were not saved."
            self._window.banner.say("warning", text, {"Restore": restore, "Discard": draft.discard})

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(literal(path.name), partial(self.open, path)).setToolTip(str(path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _restore(self, draft: Draft) -> None:
        def begin(saved: Saved) -> None:
            self._desk.begin(saved.lecture, name="restored", saved=False)
            self._desk.scribe.in_turn(draft.discard)  # Not before the new copy is written.

        self._window.read_saved(draft.path, lambda saved: self.when_safe(partial(begin, saved)))
