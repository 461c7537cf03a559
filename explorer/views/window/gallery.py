"""Screenshots of the real window."""

import re
import time
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path

from PySide6.QtCore import QAbstractAnimation, QCoreApplication, Qt

from explorer.files.atomic import write_atomically
from explorer.model.lesson import Lesson
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.export.formats import png_bytes
from explorer.views.widgets.application import application, dress
from explorer.views.window.app import dispose, reporting_bugs
from explorer.views.window.window import Window


def settle(window: Window) -> None:
    """Return once the window shows its lesson whole and at rest."""
    window.warm_up.finish()
    while not window.session.is_settled or window.exporter.is_busy or window.importer.is_busy:
        QCoreApplication.processEvents()
        time.sleep(0.001)
    for _ in range(7):  # Each level of nested layouts takes a pass.
        QCoreApplication.processEvents()
        if window.canvas.glide.state() == QAbstractAnimation.State.Running:
            window.canvas.glide.setCurrentTime(window.canvas.glide.duration())


def save_gallery(
    lessons: Mapping[str, Lesson], folder: Path, size: tuple[int, int], theme: str, present: bool = False
) -> Iterator[Path]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Could not make the folder {folder}: {error.strerror}. Choose another.") from None
    dress(application())
    window = Window(Snapshot(next(iter(lessons.values()))), theme)
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    window.resize(*size)
    window.show()
    window.presenter.present(present, full_screen=False)
    try:
        for name, lesson in lessons.items():
            with reporting_bugs(window):
                window.session.open(Snapshot(lesson))
                settle(window)
                picture = window.grab().toImage()
            if window.failures:
                raise RuntimeError(window.failures[0])
            path = folder / f"{_slug(name)}.png"
            write_atomically(path, png_bytes(picture))
            yield path
    finally:
        dispose(window)


def _slug(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().replace("'", "")
    return "-".join(re.findall(r"[a-z0-9]+", letters.lower()))
