"""Loads what the first picture did not need, while the window goes on answering."""

import time
from collections.abc import Iterator
from importlib import import_module

from PySide6.QtCore import QObject, QTimer

from explorer.lessons import chapter_of, lesson_ids, lesson_named
from explorer.views.canvas.navigator import Navigator
from explorer.views.controls.navigation import LessonList
from explorer.views.paint.typeset import load_typesetter
from explorer.views.runtime.errands import Errands
from explorer.views.session.session import Session

_SLICE, _PATIENCE = 0.005, 0.2
_FIRST_LOOK_MS = 100
"""A new window is resized and painted again, which loading must not hold up."""
_QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtTest", "QtOpenGL", "QtOpenGLWidgets")
"""pyqtgraph asks for all of their classes. PySide builds each on first use, which two threads must not do at once."""


class WarmUp(QObject):
    def __init__(self, session: Session, lessons: LessonList, navigator: Navigator) -> None:
        super().__init__(lessons)
        self._session, self._lessons, self._navigator = session, lessons, navigator
        self._steps, self._latest_start = self._all_steps(), 0.0
        self._errands = Errands(self)
        self._errands.failed.connect(session.failed)
        self._timer = QTimer(self, interval=_FIRST_LOOK_MS)
        self._timer.timeout.connect(self._work)

    def start(self) -> None:
        self._latest_start = time.perf_counter() + _PATIENCE
        self._timer.start()

    def finish(self) -> None:
        for _ in self._steps:
            pass
        while self._errands.is_busy:
            self._errands.finish()

    def stop(self) -> None:
        self._steps = iter(())
        self._errands.stop()

    def _work(self) -> None:
        if (scene := self._session.scene) and not scene.is_whole and time.perf_counter() < self._latest_start:
            return  # The picture's slow panels come first.
        self._timer.setInterval(1)
        end = time.perf_counter() + _SLICE
        if not any(time.perf_counter() > end for _ in self._steps):
            self._timer.stop()

    def _all_steps(self) -> Iterator[object]:
        if (shown := self._session.lesson.id) in lesson_ids():
            yield from map(lesson_named, chapter_of(shown).ids)
        self._lessons.fill()
        self._session.start_proving()
        for name in _QT_MODULES:
            module = import_module(f"PySide6.{name}")
            yield from (getattr(module, part) for part in dir(module))
        self._errands.start(lambda: import_module("pyqtgraph"), self._after_pyqtgraph)

    def _after_pyqtgraph(self, _: object) -> None:
        self._navigator.prepare()
        self._errands.start(_load_the_rest, lambda _: None)


def _load_the_rest() -> None:
    load_typesetter()
    for name in ("numpy.ma", "explorer.tabular.library"):  # The first drag of a list of nodes would wait for these.
        import_module(name)
