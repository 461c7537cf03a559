"""Computes scenes off the GUI thread. The newest request wins."""

import gc
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from queue import SimpleQueue

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from explorer.model.lesson import Lesson
from explorer.model.scene import Scene
from explorer.numerics.progress import Cancelled, watched_by
from explorer.views.paint.typeset import typeset
from explorer.views.runtime import collector
from explorer.views.runtime.after_paint import AfterPaint

_PATIENCE = 0.3
"""Seconds for which an overtaken request runs on, so that a slow drag still shows pictures."""
_QUICK = 0.012
_STEPS_AHEAD = 8
_QUIET = 0.08
"""Seconds without a new request before the slow panels and the proofs of a drag are made."""
_START = 1.0
_GRACE = 0.02
"""Seconds for which a scene waits for its slow panels, since it would flash to show them a frame late."""
_HANDING, _LONGEST_PAINT = 0.002, 0.25


@dataclass(eq=False)
class Job:
    lesson: Lesson
    in_gesture: bool = False
    is_opening: bool = False
    scene: Scene | None = None
    """One that is there from the start was prepared, and is final."""
    error: Exception | None = None
    details: str = ""
    progress: float | None = None
    estimated: threading.Event = field(default_factory=threading.Event, init=False)
    ready: threading.Event = field(default_factory=threading.Event)
    overtaken: threading.Event = field(default_factory=threading.Event)
    abandoned: bool = False
    finished: bool = False
    is_first: bool = False
    """Its slow panels are computed while the window is being built."""


class Worker(QObject):
    advanced = Signal()
    """A job has a scene, a fuller scene or an error."""
    _stirred = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs: list[Job] = []
        """From the oldest that may still matter to the newest."""
        self._queue: SimpleQueue[Job | None] = SimpleQueue()
        self._stirred.connect(self._look, Qt.ConnectionType.QueuedConnection)
        self.proofs_from = time.perf_counter() + _START
        """Until the window has started, a proof would only compete with it."""
        self._is_stopped = self._is_quick = False
        self._put_off: Job | None = None
        """A frame that is on show. Waking the thread for its proofs and slow panels would slow the next one."""
        self._rest = QTimer(self, singleShot=True, interval=round(1000 * _QUIET))
        self._rest.timeout.connect(self._take_up)
        self._painted = threading.Event()
        """Clear from when a scene is handed over until it is on show. What would only add to it waits meanwhile."""
        self._painted.set()
        self._after_paint = AfterPaint(self, self._painted.set)
        self._handed: Job | None = None
        self._thread = threading.Thread(target=self._serve, name="scenes", daemon=True)
        self._thread.start()

    def submit(self, job: Job, wait: float) -> None:
        """Wait a moment for the scene, since most are quick enough to be shown in this very frame."""
        self._drop_put_off()
        was_idle = all(earlier.ready.is_set() for earlier in self.jobs)
        for earlier in self.jobs:
            earlier.overtaken.set()
            earlier.abandoned = earlier.abandoned or type(earlier.lesson) is not type(job.lesson)
        collector.hold(self)
        self.jobs = [earlier for earlier in self.jobs if not earlier.finished] + [job]
        if job.in_gesture and self._is_quick and was_idle and not job.scene:
            self._try_here(job)
        elif job.scene:
            job.finished = not job.scene.steps
            job.ready.set()
        if job.scene and not job.finished:
            self._put_off = job
            self._rest.start()
        elif not job.finished:
            self._painted.set()
            self._queue.put(job)
            if was_idle and job.estimated.wait(wait):
                job.ready.wait(_GRACE)
        self._look()

    def abandon(self) -> None:
        self._drop_put_off()
        for job in self.jobs:
            job.abandoned = True
            job.overtaken.set()

    def stop(self) -> None:
        self.abandon()
        self._is_stopped = True
        self._painted.set()
        self._queue.put(None)
        self._thread.join(2)
        collector.release(self)

    def _drop_put_off(self) -> None:
        if self._put_off:
            self._put_off.finished, self._put_off = True, None

    def _take_up(self) -> None:
        if job := self._put_off:
            job.in_gesture, self._put_off = False, None
            self._queue.put(job)

    def _try_here(self, job: Job) -> None:
        """Handing over to the thread costs as much as a quick scene does. One that turns out slow is handed over."""
        deadline = time.perf_counter() + 3 * _QUICK

        def watch(done: float | None) -> None:
            if time.perf_counter() > deadline:
                raise Cancelled

        # The thread meets any error again, and reports it.
        with suppress(Cancelled, Exception), watched_by(watch):
            job.scene = self._timed_scene(job, time.perf_counter)
            job.finished = job.scene.is_final
            job.ready.set()

    def _timed_scene(self, job: Job, clock: Callable[[], float]) -> Scene:
        start, self._is_quick = clock(), False
        scene = job.lesson.estimate().with_later_panels(build=False)
        self._is_quick = clock() - start < _QUICK
        return scene

    def _look(self) -> None:
        if self._is_stopped:
            return
        job = self.jobs[-1]
        if job.scene and job is not self._handed and not (job.finished or job.in_gesture or job.is_first):
            self._handed = job
            self._painted.clear()
            self._after_paint.begin()
        self.advanced.emit()
        if all(job.finished for job in self.jobs):
            collector.release(self)
        elif gc.get_count()[0] > 20_000:
            gc.collect(1)

    def _serve(self) -> None:
        while job := self._queue.get():
            try:
                if not job.overtaken.is_set():
                    self._compute(job)
            except Cancelled:
                pass
            except Exception as error:
                job.details, job.error = traceback.format_exc(), error.with_traceback(None)
            job.finished = True
            job.estimated.set()
            job.ready.set()
            self._stir()

    def _stir(self) -> None:
        if not self._is_stopped:
            self._stirred.emit()

    def _compute(self, job: Job) -> None:
        deadline = time.perf_counter() + _PATIENCE

        def watch(done: float | None) -> None:
            job.progress = job.progress if done is None else done
            if job.abandoned or (job.overtaken.is_set() and (job.scene or time.perf_counter() > deadline)):
                raise Cancelled
            if job.scene and not self._painted.is_set() and not self._painted.wait(_LONGEST_PAINT):
                self._painted.set()

        with watched_by(watch):
            job.scene = scene = job.scene or self._timed_scene(job, time.thread_time)
            job.estimated.set()
            if not scene.is_whole:
                if job.in_gesture or job.is_first:
                    job.ready.set()
                self._stir()
                if not job.overtaken.wait(_QUIET if job.in_gesture else 0):
                    job.scene = scene.with_later_panels(build=True)
            if scene.awaits_proof:
                self._prove(job, _QUIET if job.in_gesture and scene.is_whole else 0)
            if scene.steps and job.is_opening:
                self._hand_over(job)
                self._typeset_ahead(job, scene.steps.last)

    def _hand_over(self, job: Job) -> None:
        job.ready.set()
        self._stir()
        job.overtaken.wait(_HANDING)
        self._painted.wait(_LONGEST_PAINT)

    def _prove(self, job: Job, quiet: float) -> None:
        """The estimate is on show meanwhile."""
        self._hand_over(job)
        while not job.overtaken.wait(quiet):
            if time.perf_counter() >= self.proofs_from:
                job.scene = job.lesson.evaluate().with_later_panels(build=True)
                return
            quiet = 0.01

    @staticmethod
    def _typeset_ahead(job: Job, last: int) -> None:
        """A formula that is new to the cache would hold up its step for several frames."""
        deadline = time.perf_counter() + _PATIENCE
        for step in range(min(last, _STEPS_AHEAD)):
            if job.overtaken.is_set() or time.perf_counter() > deadline:
                return
            if formula := job.lesson.replace(step=step).estimate().formula:
                start = time.perf_counter()
                typeset(formula)
                deadline += time.perf_counter() - start
