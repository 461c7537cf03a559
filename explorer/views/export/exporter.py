"""Copying and saving from the window."""

from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, QTimer
from PySide6.QtGui import QGuiApplication

from explorer.files.figures import png_with_state
from explorer.model.figure import FigureOptions
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.banner import Progress
from explorer.views.export.dialog import ExportDialog
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.export.formats import Export, figure_export, handout_export, png_bytes, saving
from explorer.views.file_dialogs import ask_where_to_save

if TYPE_CHECKING:
    from explorer.views.window import Window


class Exporter(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.dialog: ExportDialog | None = None
        self._running: tuple[Generator[float, None, None], Path] | None = None
        self._done = 0.0
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._advance)
        self._progress = Progress(window.canvas, lambda: self._done, self.cancel)

    @property
    def is_busy(self) -> bool:
        return self._running is not None

    def picture(self) -> Picture:
        session = self._window.session
        return Picture.of(Snapshot(session.shown, dict(session.zoom), session.pinned, session.caption), session.scene)

    def copy_text(self, text: str, what: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self._window.banner.say("info", f"Copied {what}.")

    def copy_figure(
        self, options: FigureOptions | None = None, panel: int | None = None, picture: Picture | None = None
    ) -> None:
        picture = picture or self.picture()
        image = figure_image(picture, options or FigureOptions(theme=self._window.theme.name, panel=panel))
        data = QMimeData()
        data.setImageData(image)
        data.setData("image/png", png_with_state(png_bytes(image), (picture.snapshot,)))
        QGuiApplication.clipboard().setMimeData(data)
        self._window.banner.say("info", "Copied the picture.")

    def open_dialog(self, panel: int | None = None) -> None:
        if self.dialog is None:
            self.dialog = ExportDialog(self._window)
            self.dialog.copy_wanted.connect(lambda picture, options: self.copy_figure(options, picture=picture))
            self.dialog.save_wanted.connect(self._ask_and_save)
        self.dialog.offer(self.picture(), panel)

    def export_handout(self) -> None:
        desk = self._window.desk
        ask_where_to_save(self._window, "Export a handout", desk.name, ".pdf", self.save_handout)

    def save_handout(self, path: Path) -> None:
        try:
            self.start(path, handout_export(self._window.desk.slides, FigureOptions()))
        except InputError as error:
            self._window.banner.say("error", str(error))

    def start(self, path: Path, export: Export) -> None:
        self.cancel()
        self._running, self._done = (saving(path, export), path), 0.0
        self._progress.set_busy(True, "Exporting…")
        self._timer.start()

    def cancel(self) -> None:
        running, self._running = self._running, None
        self._timer.stop()
        self._progress.set_busy(False)
        if running:
            running[0].close()

    def _ask_and_save(self, picture: Picture, options: FigureOptions, kind: str) -> None:
        def save(path: Path) -> None:
            self.start(path, figure_export(picture, kind, options))

        ask_where_to_save(self._window, "Save the figure", picture.snapshot.lesson.id, f".{kind}", save)

    def _advance(self) -> None:
        if self._running is None:
            return
        steps, path = self._running
        is_over = True
        try:
            self._done, is_over = next(steps), False
        except StopIteration:
            self._window.banner.say("info", f"Saved {path.name}.")
        except InputError as error:
            self._window.banner.say("error", str(error))
        finally:
            if is_over:
                self.cancel()
