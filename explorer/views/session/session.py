"""The state of the window: which lesson is open, its history, and its newest scene."""

from collections import deque
from collections.abc import Hashable
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from explorer.lessons import lesson_named
from explorer.model.challenges import Challenge
from explorer.model.history import History
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.panels import Panel
from explorer.model.parameter import Changes
from explorer.model.result import whole_scene
from explorer.model.scene import Scene
from explorer.model.snapshot import Posed, Ranges, Snapshot
from explorer.numerics.errors import InputError
from explorer.views.paint.typesetter import typesetter
from explorer.views.runtime.errands import Errands
from explorer.views.session.drafts import Drafts
from explorer.views.session.posing import Posing
from explorer.views.session.prepared import Prepared
from explorer.views.session.worker import Job, Worker

_REMEMBERED_STARTS = 100
_FRAME, _OPENING = 0.04, 0.15


class Cause(Enum):
    OPEN = auto()
    EDIT = auto()
    STEP = auto()
    PROOF = auto()


class Session(QObject):
    lesson_changed = Signal()
    moved_on = Signal()
    """Like `lesson_changed`, but not in the further frames of a gesture: for those who follow which lesson is open."""
    leaving = Signal()
    """Another lesson is about to be opened."""
    replacing = Signal()
    """What is on show, with its zoom, is about to make way for another lesson, example or slide."""
    scene_changed = Signal(object)
    """With a Cause. Declared as such, it would be converted anew for each listener."""
    busy_changed = Signal(bool)
    message = Signal(str, str)
    """A level and a plain sentence for the user."""
    failed = Signal(str)
    """A bug, with its traceback."""

    def __init__(self, parent: QObject, first: Snapshot) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.shown = first.lesson
        """The lesson that `scene` belongs to. It lags behind `lesson` during long work."""
        self.zoom: dict[int, Ranges] = dict(first.zoom)
        self.pinned: Lesson | None = None
        self.ghosts: tuple[Panel, ...] = ()
        """The panels of `pinned`, once they are computed."""
        self.caption = first.caption
        self.filled = first.filled
        self.is_busy = False
        self.drafts = Drafts(self)
        self.prepared = Prepared()
        self.posing = Posing(self)
        self.posing.attach(first.lesson, first.challenge)
        self._history = History(first.lesson)
        self._start = first.lesson
        self._slide: Snapshot | None = None
        self._starts: deque[tuple[Lesson, Lesson]] = deque(maxlen=_REMEMBERED_STARTS)
        """The states on either side of each `open`, with their starts, for an undo or redo that crosses it."""
        self._parked: dict[str, tuple[History[Lesson], Lesson, Snapshot]] = {}
        self._is_opening = True
        self._gesture: Hashable = None
        self._worker = Worker(self)
        self._worker.advanced.connect(self._collect)
        self._pinning = Errands(self)
        self._pinning.failed.connect(self.failed)
        typesetter().errands.failed.connect(self.failed)
        self.pin(first.pinned)

    @property
    def lesson(self) -> Lesson:
        return self._history.present

    @property
    def history(self) -> History[Lesson]:
        return self._history

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.lesson, dict(self.zoom), self.pinned, self.caption, filled=self.filled)

    @property
    def start(self) -> Lesson:
        """The preset or slide that was opened last, to which `reset` returns."""
        return self._start

    @property
    def is_opening(self) -> bool:
        """The picture on show is still that of the lesson or slide before."""
        return self._is_opening

    @property
    def progress(self) -> float | None:
        return self._worker.jobs[-1].progress if self._worker.jobs else None

    @property
    def is_settled(self) -> bool:
        jobs = self._worker.jobs
        if self.is_busy or self._pinning.is_busy or typesetter().is_busy or not all(job.finished for job in jobs):
            return False
        # The worker finishes a moment before this thread hears of it.
        return all(job.abandoned or not (job.error or (job.scene and job.scene is not self.scene)) for job in jobs[-1:])

    def switch(self, lesson_id: str) -> None:
        """Go to a lesson as it was left."""
        if lesson_id != self.lesson.id:
            self._look_as(self._unpark(lesson_named(lesson_id)))

    def open(self, snapshot: Snapshot, is_slide: bool = False) -> None:
        """Show a preset or a slide. What was there can be had back by undoing."""
        self.replacing.emit()
        if snapshot.lesson.id != self.lesson.id:
            self._unpark(type(snapshot.lesson), snapshot.lesson)
        if snapshot.challenge:
            self.posing.attach(snapshot.lesson, snapshot.challenge)
        changes_rules = self.posing.of(self._start) is not self.posing.of(snapshot.lesson)
        self._starts += [(self.lesson, self._start), (snapshot.lesson, snapshot.lesson)]
        self._start = snapshot.lesson
        before = self.lesson
        self._history.record(snapshot.lesson, is_minor=is_slide, even_if_equal=changes_rules)
        if not is_slide:
            self.drafts.set_aside(self.lesson, is_minor=self.lesson is not before)
        self._look_as(snapshot)

    def start_from(self, start: Snapshot | Lesson) -> None:
        """Count what is on show as an edit of this slide or example, to which `reset` then returns."""
        self._start, self._slide = (start.lesson, start) if isinstance(start, Snapshot) else (start, None)
        if isinstance(start, Snapshot):
            self.posing.attach(start.lesson, start.challenge)
        self._starts.append((self.lesson, self._start))
        self.posing.follow(self._start)
        self.lesson_changed.emit()

    def open_challenge(self, challenge: Challenge) -> None:
        """One of the lesson's own. Leaving it, or undoing, brings back what is on show now."""
        start, sitting = self.lesson.start_of(challenge).replace(), self.posing.of(self._start)
        before = (sitting and sitting.before) or (self.snapshot, self._start)
        self.posing.attach(start, Posed(challenge, start), before)
        self.open(Snapshot(start))

    def leave_challenge(self) -> None:
        """That of a slide leaves the attempt on show, to be changed at will."""
        if sitting := self.posing.open:
            shown, start = sitting.before or (replace(self.snapshot, lesson=self.lesson.replace()), None)
            self.open(shown)
            self.start_from(start or shown.lesson)

    def left(self, kind: type[Lesson]) -> Lesson:
        """A lesson as it is now, or as it was left."""
        if kind is type(self.lesson):
            return self.lesson
        return self._parked[kind.id][0].present if kind.id in self._parked else kind()

    def hand_over(self, lesson: Lesson) -> None:
        """Go to a lesson that has been given new data. Undoing brings back the data that it had."""
        if lesson == self.lesson:
            self.drafts.set_aside(self.lesson, is_minor=False)
        elif self.posing.objection(self.lesson, lesson):
            self.open(Snapshot(lesson))  # The data end the challenge.
        elif type(lesson) is type(self.lesson):
            self.put(lesson)
        else:
            self._unpark(type(lesson))
            if self.posing.of(self._start):
                self.open(Snapshot(lesson))
            else:
                self._history.record(lesson)
                self._look_as(Snapshot(lesson))

    def change(self, changes: Changes, gesture: Hashable = None, base: Lesson | None = None) -> None:
        """Raises InputError, and then nothing has changed."""
        lesson = (base or self.lesson).replace(**changes)
        if self.posing.open and (objection := self.posing.objection(self.lesson, lesson)):
            self.posing.refused.emit(objection)
            raise InputError(plain(objection))
        self.put(lesson, gesture)

    def attempt(self, changes: Changes, gesture: Hashable = None) -> None:
        """Like `change`, but a refusal becomes a message."""
        try:
            self.change(changes, gesture)
        except InputError as error:
            self.message.emit("error", str(error))

    def put(self, lesson: Lesson, gesture: Hashable = None) -> None:
        if type(lesson) is type(self.lesson) and lesson != self.lesson:
            self._history.record(lesson, gesture)
            is_held = gesture is not None and bool(QGuiApplication.mouseButtons())
            self.refresh(gesture is not None and gesture == self._gesture, is_held)
            self._gesture = gesture

    def step_to(self, step: int) -> None:
        if self.scene and self.scene.steps:
            self.attempt({"step": None if step >= self.scene.steps.last else max(step, 0)}, "stepping")

    @property
    def histories(self) -> list[History[Any]]:
        """The lesson's own, and those of its tables."""
        return [self._history, *self.drafts.histories(self.lesson)]

    def undo(self) -> None:
        max(self.histories, key=lambda it: (it.done_at, it.can_undo)).undo()
        self._recall_start()

    def redo(self) -> None:
        max(self.histories, key=lambda it: it.undone_at).redo()
        self._recall_start()

    def reset(self) -> None:
        slide = self._slide if self._slide and self._slide.lesson is self._start else None
        self.open(replace(slide or Snapshot(self._start, pinned=self.pinned), caption=self.caption))

    def cancel(self) -> None:
        """Give up long work, and go back to the state on show."""
        if self.is_busy:
            self._worker.abandon()
            is_other = type(self.shown) is not type(self.lesson) or self.shown == self.lesson
            self._history.record(type(self.lesson)() if is_other else self.shown)
            self.refresh()

    def pin(self, lesson: Lesson | None) -> None:
        """Keep the curves of this state under those on show. The picture may still be that of the lesson before."""
        lesson = lesson if type(lesson) is type(self.lesson) else None
        if lesson == self.pinned:
            return
        self._pinning.cancel()
        self.pinned, self.ghosts = lesson, ()
        if self.scene and lesson == self.shown and self.scene.is_final:
            self.ghosts = tuple(self.scene.panels)
        elif lesson and (scene := self.prepared.find(lesson)):
            self.ghosts = tuple(scene.panels)
        elif lesson:
            self._pinning.start(partial(whole_scene, lesson), self._show_ghosts)

    def set_caption(self, caption: str) -> None:
        self.caption = caption
        self.scene_changed.emit(Cause.EDIT)

    def fill(self, panel: int | None) -> None:
        """Let one panel fill the picture, or with None show them all."""
        if panel != self.filled and not self._is_opening:
            self.filled = panel
            self.scene_changed.emit(Cause.EDIT)

    def refresh(self, in_gesture: bool = False, is_held: bool = False) -> None:
        """`is_held` is for a frame of the mouse, which waits for no slow panel even if it is the first."""
        if not in_gesture:  # First, since a quick scene arrives at once, and the challenge before must not judge it.
            self.posing.follow(self._start)
        job = Job(self.lesson, in_gesture or is_held, self._is_opening, is_first=self.scene is None)
        if self._is_opening:
            job.scene = self.prepared.find(self.lesson)
        self._worker.submit(job, _OPENING if self._is_opening else _FRAME)
        if not in_gesture:
            self.moved_on.emit()
        self.lesson_changed.emit()

    def start_proving(self) -> None:
        self._worker.proofs_from = 0

    def close(self) -> None:
        self._worker.stop()
        self._pinning.stop()
        typesetter().finish()

    def _recall_start(self) -> None:
        self._start = next((start for state, start in reversed(self._starts) if state is self.lesson), self._start)
        self.refresh()

    def _show_ghosts(self, scene: Scene) -> None:
        self.ghosts = tuple(scene.panels)
        if not self._is_opening:
            self.scene_changed.emit(Cause.EDIT)

    def _unpark(self, kind: type[Lesson], first: Lesson | None = None) -> Snapshot:
        self.replacing.emit()
        self.leaving.emit()
        self._parked[self.lesson.id] = (self._history, self._start, replace(self.snapshot, caption=""))
        first = first or kind()
        self._history, self._start, snapshot = self._parked.pop(kind.id, (History(first), first, Snapshot(first)))
        return snapshot

    def _look_as(self, snapshot: Snapshot) -> None:
        self.zoom, self.caption, self.filled = dict(snapshot.zoom), snapshot.caption, snapshot.filled
        self.pin(snapshot.pinned)
        self._is_opening = True
        self._worker.abandon()
        self.refresh()

    def _collect(self) -> None:
        jobs = [job for job in self._worker.jobs if not job.abandoned]
        newest = next((job for job in reversed(jobs) if job.scene), None)
        if newest and newest.scene is not self.scene:
            stepped = not self._is_opening and newest.lesson.differences(self.shown) == ["step"]
            cause = Cause.OPEN if self._is_opening else Cause.STEP if stepped else Cause.EDIT
            if cause is Cause.EDIT and self.scene and self.scene.awaits_proof and newest.lesson is self.shown:
                cause = Cause.PROOF
            self.scene, self.shown, self._is_opening = newest.scene, newest.lesson, False
            self.scene_changed.emit(cause)
        if jobs and (error := jobs[-1].error):
            jobs[-1].error = None
            self._report(error, jobs[-1])
        is_busy = bool(jobs) and not jobs[-1].finished and jobs[-1].scene is None
        if is_busy != self.is_busy:
            self.is_busy = is_busy
            self.busy_changed.emit(is_busy)

    def _report(self, error: Exception, job: Job) -> None:
        if isinstance(error, InputError):
            self.message.emit("error", str(error))
        else:
            self.failed.emit(f"{job.lesson!r}\n{job.details}")
        # The controls must not describe another state than the picture does.
        if job.scene is None and type(self.shown) is type(job.lesson) and self.shown != job.lesson:
            self._history.record(self.shown)
            self.lesson_changed.emit()
