"""Opens the window and runs it."""

import gc
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtGui import QIcon

from explorer.files.figures import Saved
from explorer.model.resources import RESOURCES
from explorer.model.snapshot import Snapshot
from explorer.views.runtime.preferences import settings
from explorer.views.style.theme import THEMES
from explorer.views.widgets.application import application, dress
from explorer.views.window.window import Window


def run(
    first: Snapshot, theme: str | None = None, present: bool = False, lecture: tuple[Saved, Path] | None = None
) -> None:
    app = application(on_screen=True)
    dress(app)
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    kept = str(settings().value("theme", "light"))
    gc.freeze()  # What has been imported stays, and no collection need pause the start or a drag to look at it.
    window = Window(first, theme or (kept if kept in THEMES else "light"))
    opened_with = window.theme

    room = window.screen().availableSize()
    window.resize(min(1600, round(0.94 * room.width())), min(950, round(0.92 * room.height())))
    window.show()
    if lecture:
        window.library.take(*lecture)
    window.presenter.present(present)
    window.library.offer_recovery()
    window.needs.start()
    if handed := getattr(app, "file_opened", None):  # By the Finder.
        handed.connect(lambda path: window.importer.load(path))
    # Python would notice Ctrl+C only at the next event.
    is_main = threading.current_thread() is threading.main_thread()
    earlier_handler = signal.signal(signal.SIGINT, signal.SIG_DFL) if is_main else None
    try:
        with reporting_bugs(window):
            app.exec()
    finally:
        if earlier_handler:
            signal.signal(signal.SIGINT, earlier_handler)
    if window.theme is not opened_with:
        settings().setValue("theme", window.theme.name)
    dispose(window)
    gc.unfreeze()


@contextmanager
def reporting_bugs(window: Window) -> Iterator[None]:
    """An exception in an event handler becomes a message in the window."""

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in window.failures:  # A painter that fails would fail again under the message.
            print(details, file=sys.stderr)
            window.session.failed.emit(details)

    earlier, sys.excepthook = sys.excepthook, report
    try:
        yield
    finally:
        sys.excepthook = earlier


def dispose(window: Window) -> None:
    """Destroy it now, on this thread, and not whenever the collector gets to it."""
    window.discard_and_close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
