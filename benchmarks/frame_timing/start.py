"""Time and memory at the first paint, of our window and of a bare pyqtgraph one, each in a new process."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path


def resident():
    """Megabytes of this process that are in memory. Without /proc, the most that there have been."""
    status = Path("/proc/self/statm")
    if status.exists():
        return int(status.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def started(which):
    """Seconds from the launch of `ours` or `bare` to its first picture and to its first answer, and its megabytes."""
    command, root = [sys.executable, "-m", __name__, which], Path(__file__).resolve().parents[2]
    # Without its bytecode our source would be compiled at each start, while the installed pyqtgraph never is.
    usual = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root, env=usual) as process:
        times = []
        for line in process.stdout:
            waited, megabytes = json.loads(line)
            times.append(time.perf_counter() - start - waited)
    if process.returncode:
        raise RuntimeError(f"The window {which!r} failed, or did not answer the mouse.")
    return times[0], times[-1], megabytes


def _report():
    own = Path("/proc/thread-self/schedstat")
    print(json.dumps([int(own.read_text().split()[1]) / 1e9 if own.exists() else 0, resident()]), flush=True)


def _bare():
    import pyqtgraph as pg

    application, window = pg.mkQApp(), pg.PlotWidget()
    window.plot([0, 1, 2], [0, 1, 0])
    window.resize(1600, 950)
    window.show()
    application.processEvents()
    _report()
    os._exit(0)


def _zoom(canvas):
    """Turn the wheel over the first plot, and wait until that is painted with its new ranges."""
    from PySide6.QtCore import QCoreApplication, QPoint, QPointF, Qt
    from PySide6.QtGui import QWheelEvent

    plot = canvas.panels[0]
    before, place = plot.frame.x.span, QPointF(canvas.mapFromScene(plot.frame.rect.center()))
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(
        place, canvas.mapToGlobal(place), QPoint(), QPoint(0, 120), *keys, Qt.ScrollPhase.NoScrollPhase, False
    )
    QCoreApplication.postEvent(canvas.viewport(), turn)
    end = time.monotonic() + 10
    while plot.frame.x.span == before:
        if time.monotonic() > end:
            os._exit(1)
        QCoreApplication.processEvents()


def _ours():
    """The real command, with its event loop cut short."""
    from PySide6.QtWidgets import QApplication

    from explorer.cli import main

    def until_painted(*_):
        window = next(widget for widget in QApplication.topLevelWidgets() if hasattr(widget, "canvas"))
        window.resize(1600, 950)
        while not (window.canvas.panels and all(item.frame for item in window.canvas.panels)):
            QApplication.processEvents()
            time.sleep(0.0005)
        _report()
        QApplication.processEvents()
        _zoom(window.canvas)
        _report()
        os._exit(0)

    QApplication.exec = until_painted
    sys.argv[1:] = []
    main()


if __name__ == "__main__":
    {"bare": _bare, "ours": _ours}[sys.argv[1]]()
