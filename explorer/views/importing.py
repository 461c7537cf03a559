"""Bringing a file into the open lesson: by dialog, by dropping it, or by pasting."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject

from explorer.files.figures import is_saved_state
from explorer.files.parameters import file_parameter, with_values
from explorer.numerics.errors import InputError
from explorer.views.file_dialogs import ask_what_to_open

if TYPE_CHECKING:
    from explorer.views.window import Window


class Importer(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window

    def ask(self, name: str | None = None) -> None:
        """For one parameter's data; with none named, for data, a lecture or a figure."""
        ask_what_to_open(self._window, "Open data" if name else "Open", [], lambda path: self.load(path, name))

    def take(self, data: QMimeData) -> None:
        paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        if paths or data.hasText():
            self.load(paths[0] if paths else data.text())

    def load(self, source: Path | str, name: str | None = None) -> None:
        if name is None and isinstance(source, Path) and is_saved_state(source):
            self._window.library.open(source)
            return
        session = self._window.session
        name = name or file_parameter(session.lesson)
        if name is None:
            self._window.banner.say(
                "error", "This lesson takes no points or matrix; open one that does, such as Splines."
            )
            return
        try:
            session.put(with_values(session.lesson, {name: source}))
            self._window.canvas.fit_all()
        except InputError as error:
            self._window.complain(name, error)
