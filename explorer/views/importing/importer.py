"""The one way in for data: by dialog, by dropping, or by pasting."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QGuiApplication

from explorer.files.figures import Saved, is_saved_state, open_saved
from explorer.files.imports import Choices, Origin, Reading, read, read_again, suitable_targets
from explorer.files.parameters import file_parameter
from explorer.lessons.sending import Target
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.markup import verbatim
from explorer.numerics.errors import InputError
from explorer.views.canvas.banner import Progress
from explorer.views.canvas.host import Host
from explorer.views.importing.preview import ImportPreview
from explorer.views.lecturing.library import Library
from explorer.views.paint.page import footer_of
from explorer.views.runtime.errands import Errands, or_refusal
from explorer.views.widgets.file_dialogs import ask_what_to_open

_SMALL_BYTES = 100_000


class ImportHost(Host, Protocol):
    library: Library

    def complain(self, name: str, error: InputError) -> None: ...


class Importer(QObject):
    def __init__(self, window: ImportHost) -> None:
        super().__init__(window.window())
        self._window = window
        self.preview: ImportPreview | None = None
        self._previewed: tuple[Target, Reading] | None = None
        self._unchecked: tuple[Lesson, list[str], Callable[[list[str]], object]] | None = None
        self._errands = errands = Errands(self)
        self.progress = Progress(window.canvas, lambda: errands.share, self.cancel)
        errands.busy_changed.connect(self._show_busy)
        errands.failed.connect(window.session.failed)
        window.session.scene_changed.connect(self._say_the_rest)

    @property
    def is_busy(self) -> bool:
        return self._errands.is_busy

    def ask(self, name: str | None = None) -> None:
        """For one parameter's data; with none named, for data, a lecture or a figure."""
        ask_what_to_open(self._window.window(), "Open data" if name else "Open", [], lambda path: self.load(path, name))

    def paste(self, name: str | None = None) -> None:
        self.take(QGuiApplication.clipboard().mimeData(), name)

    def take(self, data: QMimeData | None, name: str | None = None) -> None:
        paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()] if data else []
        if len(paths) > 1:
            self._window.banner.say("error", f"These are {len(paths)} files; bring one at a time.")
        elif data and (paths or data.text().strip()):
            self.load(paths[0] if paths else data.text(), name)
        else:
            self._window.banner.say("error", "There is no text or file here; copy some rows of numbers first.")

    def load(self, origin: Origin, name: str | None = None) -> None:
        """Into the named parameter of the open lesson, or wherever it fits."""
        self.cancel()
        if name is None and isinstance(origin, Path) and is_saved_state(origin):
            self._window.library.open(origin)
            return
        lesson = self._window.session.lesson
        if taker := name or file_parameter(lesson):
            self._read(Target(type(lesson), taker), origin, is_aimed=name is not None)
        else:
            self._look_for_lessons(origin)

    def read_saved(self, path: Path, then: Callable[[Saved], object]) -> None:
        """A lecture, or the slides in a figure. A small file is open when this returns."""

        def arrive(saved: Saved | InputError) -> None:
            if isinstance(saved, InputError):
                self._window.banner.say("error", str(saved))
            else:
                then(saved)

        self.cancel()
        self._errands.start(partial(or_refusal, partial(open_saved, path)), arrive)
        if _is_small(path):
            self._errands.finish()

    def cancel(self) -> None:
        self._errands.cancel()
        if self.preview:
            self.preview.hide()
        self._previewed = None

    def stop(self) -> None:
        self._errands.stop()

    def _read(self, target: Target, origin: Origin, is_aimed: bool = True) -> None:
        self._errands.start(partial(read, origin, target.kind), partial(self._arrived, target, is_aimed))

    def _arrived(self, target: Target, is_aimed: bool, reading: Reading) -> None:
        lesson = self._lesson_with(target, reading)
        if lesson is None and not is_aimed and _is_of_another_sort(reading):
            self._look_for_lessons(reading.origin)
        elif reading.needs_choices:
            self._show_preview(target, reading)
        elif lesson:
            self._put(target, reading, lesson)
        elif reading.error and type(self._window.session.lesson) is target.lesson:
            self._window.complain(target.name, reading.error)
        else:
            self._window.banner.say("error", str(reading.error))

    def _lesson_with(self, target: Target, reading: Reading) -> Lesson | None:
        """None where the reader or the lesson refuses the data; the reading then holds the reason."""
        if reading.grid is not None:
            try:
                reading.error = None
                return self._window.session.left(target.lesson).replace(**{target.name: reading.grid})
            except InputError as error:
                reading.error = error
        return None

    def _put(self, target: Target, reading: Reading, lesson: Lesson) -> None:
        """The notices on how the data were read stand under the picture, so the message leaves them out."""
        self._window.session.hand_over(lesson)
        self._window.canvas.fit_all()
        again = partial(self._reopen, target, reading.origin, reading.choices)
        offers = {"Choose columns…": again} if reading.table else None
        say = partial(self._window.banner.say, "info", offers=offers, stays=False)
        say(summary := f"Read {reading.summary}.")
        self._unchecked = lesson, reading.notices, lambda rest: say(" ".join([summary, *rest]))
        self._say_the_rest()

    def _say_the_rest(self) -> None:
        """Only a few notices fit under the picture. Which, is known once it is on show."""
        session = self._window.session
        if self._unchecked is None or session.shown != session.lesson:
            return
        (lesson, notices, say), self._unchecked = self._unchecked, None
        if session.scene and session.shown == lesson:
            standing = [notice.text for notice in footer_of(session.scene, self._window.canvas.look).scene.notices]
            if rest := [notice for notice in notices if verbatim(notice) not in standing]:
                say(rest)

    def _reopen(self, target: Target, origin: Origin, choices: Choices) -> None:
        self._errands.start(partial(read, origin, target.kind, choices), partial(self._show_preview, target))

    def _show_preview(self, target: Target, reading: Reading) -> None:
        if self.preview is None:
            self.preview = ImportPreview(self._window.window())
            self.preview.chosen.connect(self._read_again)
            self.preview.accepted.connect(self._accept)
            self.preview.rejected.connect(self.cancel)
        self._lesson_with(target, reading)
        self._previewed = target, reading
        self.preview.offer(reading, target.lesson.title)

    def _read_again(self, choices: Choices) -> None:
        if self._previewed:
            target, earlier = self._previewed
            self._errands.start(partial(read_again, earlier, choices), partial(self._show_preview, target))

    def _accept(self) -> None:
        previewed, self._previewed = self._previewed, None
        if previewed and (lesson := self._lesson_with(*previewed)):
            self._put(*previewed, lesson)
        elif previewed:
            self._show_preview(*previewed)

    def _look_for_lessons(self, origin: Origin) -> None:
        self._errands.start(partial(suitable_targets, origin), partial(self._offer_lessons, origin))

    def _offer_lessons(self, origin: Origin, found: list[Target] | InputError) -> None:
        if isinstance(found, InputError):
            self._window.banner.say("error", str(found))
        else:
            offers = {target.lesson.title: partial(self._read, target, origin) for target in found}
            self._window.banner.say("info", "This lesson does not take such data. Open them in", offers)

    def _show_busy(self, is_busy: bool) -> None:
        self.progress.set_busy(is_busy, "Reading…")
        if self.preview and is_busy:
            self.preview.wait()


def _is_small(path: Path) -> bool:
    try:
        return path.stat().st_size < _SMALL_BYTES
    except (OSError, ValueError):
        return True


def _is_of_another_sort(reading: Reading) -> bool:
    """A picture where no matrix is taken, or a table where only a list is."""
    if isinstance(reading.kind, kinds.Vector) and not reading.is_picture:
        grid = reading.grid
        return grid is None or min(grid.shape[0], grid.shape[-1]) > 1
    return reading.is_picture and not isinstance(reading.kind, kinds.Matrix)
