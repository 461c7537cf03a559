"""Copying and saving from the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from explorer.files.atomic import FileInUse
from explorer.model.figure import FigureOptions
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.canvas.banner import Progress
from explorer.views.canvas.host import Host
from explorer.views.export.clipboard import put_figure
from explorer.views.export.dialog import ExportDialog
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.export.formats import (
    Export,
    Saving,
    figure_export,
    finished_export,
    format_of,
    handout_export,
    reopening_png,
    saving,
)
from explorer.views.export.handout_dialog import HandoutDialog
from explorer.views.lecturing.desk import Desk
from explorer.views.runtime.errands import Errands, T, or_refusal
from explorer.views.widgets.file_dialogs import ask_where_to_save

_QUICK = 0.03


class ExportHost(Host, Protocol):
    desk: Desk


class Exporter(QObject):
    def __init__(self, window: ExportHost) -> None:
        super().__init__(window.window())
        self._window = window
        self.dialog: ExportDialog | None = None
        self.handout_dialog: HandoutDialog | None = None
        self._running: tuple[Saving, Path] | None = None
        self._done = 0.0
        self._errands, self._copying = Errands(self), Errands(self)
        self._copying.failed.connect(window.session.failed)
        self._errands.failed.connect(self.cancel)
        self._errands.failed.connect(window.session.failed)
        self._progress = Progress(window.canvas, lambda: self._done, self.cancel)

    @property
    def is_busy(self) -> bool:
        return self._errands.is_busy or self._copying.is_busy

    def with_picture(self, then: Callable[[Picture], object]) -> None:
        """Go on with what is on show: at once if it is whole, and otherwise when the rest has been computed."""
        session = self._window.session
        snapshot = Snapshot(session.shown, dict(session.zoom), session.pinned, session.caption, filled=session.filled)
        if session.scene and session.scene.is_final and (session.ghosts or not session.pinned):
            then(Picture(snapshot, session.scene, session.ghosts))
        elif self._running:
            self._window.banner.say("info", "The picture is not finished yet; try again in a moment.")
        else:
            self._progress.set_busy(True)
            self._errands.start(partial(Picture.of, snapshot, session.scene), partial(self._finish_wait, then))

    def copy_text(self, write: Callable[[], str], what: str) -> None:
        """`write` runs on another thread, since a large table takes seconds."""
        self._copy(write, QGuiApplication.clipboard().setText, what, _QUICK)

    def copy_figure(
        self, options: FigureOptions | None = None, panel: int | None = None, picture: Picture | None = None
    ) -> None:
        if picture is None:
            self.with_picture(partial(self.copy_figure, options, panel))
            return
        image = figure_image(picture, options or FigureOptions(theme=self._window.canvas.look.theme.name, panel=panel))
        self._copy(partial(reopening_png, image, picture.snapshot), partial(put_figure, image), "the picture")

    def open_dialog(self, panel: int | None = None) -> None:
        if self.dialog is None:
            self.dialog = ExportDialog(self._window.window())
            self.dialog.copy_wanted.connect(lambda picture, options: self.copy_figure(options, picture=picture))
            self.dialog.save_wanted.connect(self._ask_and_save)
        self.with_picture(partial(self.dialog.offer, panel=panel))

    def export_handout(self) -> None:
        desk = self._window.desk
        if not desk.slides:
            self._window.banner.say("error", "The lecture has no slides yet; add one first.")
            return
        if self.handout_dialog is None:
            self.handout_dialog = HandoutDialog(self._window.window())
            self.handout_dialog.save_wanted.connect(self._ask_and_save_handout)
        self.handout_dialog.show()
        self.handout_dialog.raise_()

    def save_handout(self, path: Path, options: FigureOptions | None = None) -> None:
        try:
            self.start(path, handout_export(self._window.desk.as_edited, options or FigureOptions()))
        except InputError as error:
            self._window.banner.say("error", str(error))

    def start(self, path: Path, export: Export) -> None:
        self.cancel()
        self._running, self._done = (saving(path, export), path), 0.0
        self._progress.set_busy(True, "Exporting…")
        self._advance(None)

    def cancel(self) -> None:
        running, self._running = self._running, None
        self._errands.cancel()
        self._progress.set_busy(False)
        if running:
            running[0].close()

    def stop(self) -> None:
        self.cancel()
        self._errands.stop()
        self._copying.stop()

    def _copy(self, write: Callable[[], T], put: Callable[[T], object], what: str, wait: float = 0) -> None:
        def arrive(content: T | InputError) -> None:
            if isinstance(content, InputError):
                self._window.banner.say("error", str(content))
            else:
                put(content)
                self._window.banner.say("info", f"Copied {what}.")

        self._window.banner.say("info", f"Copying {what}…")
        self._copying.start(partial(or_refusal, write), arrive, wait)

    def _finish_wait(self, then: Callable[[Picture], object], picture: Picture) -> None:
        self._progress.set_busy(False)
        then(picture)

    def _ask_and_save(self, picture: Picture, options: FigureOptions, kind: str) -> None:
        def save(path: Path) -> None:
            try:  # The ending that was typed counts, so that no file belies its name.
                self.start(path, figure_export(picture, format_of(path), options))
            except InputError as error:
                self._window.banner.say("error", str(error))

        ask_where_to_save(self._window.window(), "Save the figure", picture.snapshot.lesson.id, f".{kind}", save)

    def _ask_and_save_handout(self, options: FigureOptions) -> None:
        save = partial(self.save_handout, options=options)
        ask_where_to_save(self._window.window(), "Export a handout", self._window.desk.name, ".pdf", save)

    def _advance(self, result: object) -> None:
        if self._running is None:
            return
        steps, path = self._running
        is_over = True
        try:
            self._done, compute = steps.throw(result) if isinstance(result, InputError) else steps.send(result)
            self._errands.start(partial(or_refusal, compute), self._advance)
            is_over = False
        except StopIteration:
            self._window.banner.say("info", f"Saved {path.name}.")
        except FileInUse as error:
            again = partial(self.start, path, finished_export(error.content))
            self._window.banner.say("error", str(error), {"Save again": again})
        except InputError as error:
            self._window.banner.say("error", str(error))
        finally:
            if is_over:
                self.cancel()
