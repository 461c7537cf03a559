"""Opens the window and runs it."""

import gc
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QIcon

from explorer.files.figures import Saved
from explorer.model.resources import RESOURCES
from explorer.model.snapshot import Snapshot
from explorer.views.widgets.application import application, dress
from explorer.views.window import memory
from explorer.views.window.window import Window

_BEFORE_HINTS_MS = 700


def run(
    first: Snapshot,
    theme: str | None = None,
    present: bool = False,
    lecture: tuple[Saved, Path] | None = None,
    resume: bool = False,
) -> None:
    """With `resume`, the last run's lesson takes the place of `first`."""
    app = application(on_screen=True)
    dress(app)
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    first = (memory.last_lesson() if resume else None) or first
    gc.freeze()  # What has been imported stays, and no collection need pause the start or a drag to look at it.
    window = Window(first, theme or memory.kept_theme())
    window.themes.picked.connect(memory.keep_theme)
    window.closing.connect(partial(memory.remember, window))
    memory.place(window)
    if handed := getattr(app, "file_opened", None):  # By the Finder.
        handed.connect(lambda path: window.importer.load(path))
    # Python would notice Ctrl+C only at the next event.
    is_main = threading.current_thread() is threading.main_thread()
    earlier_handler = signal.signal(signal.SIGINT, signal.SIG_DFL) if is_main else None
    try:
        with reporting_bugs(window):
            window.show()
            if lecture:
                window.library.take(*lecture)
            window.presenter.present(present)
            window.library.offer_recovery()
            window.needs.start()
            if not present:
                window.canvas.painted.connect(partial(_greet_soon, window), Qt.ConnectionType.SingleShotConnection)
            app.exec()
    finally:
        if earlier_handler:
            signal.signal(signal.SIGINT, earlier_handler)
    dispose(window)
    gc.unfreeze()


def _greet_soon(window: Window) -> None:
    def greet() -> None:
        if not window.presenter.is_on and memory.claim_first_start():
            window.help.show_hints()

    QTimer.singleShot(_BEFORE_HINTS_MS, window, greet)


@contextmanager
def reporting_bugs(window: Window) -> Iterator[None]:
    """An exception that nothing catches, on any thread, becomes a message in the window."""

    def report(kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in window.failures:  # A painter that fails would fail again under the message.
            with suppress(OSError, ValueError):  # The terminal may be gone.
                print(details, file=sys.stderr)
            window.session.failed.emit(details)

    def report_stray(stray: "threading.ExceptHookArgs | sys.UnraisableHookArgs") -> None:
        if stray.exc_type is not SystemExit:
            report(stray.exc_type, stray.exc_value, stray.exc_traceback)

    earlier = sys.excepthook, threading.excepthook, sys.unraisablehook
    sys.excepthook, threading.excepthook, sys.unraisablehook = report, report_stray, report_stray
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook, sys.unraisablehook = earlier


def dispose(window: Window) -> None:
    """Destroy it now, on this thread, and not whenever the collector gets to it."""
    window.discard_and_close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
