"""Prepares the slides on either side of the one on show, while nothing else is going on."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractAnimation, QObject, QTimer
from PySide6.QtGui import QGuiApplication

from explorer.files.lectures import is_large
from explorer.model.lesson import Lesson
from explorer.model.result import whole_scene
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.numerics.progress import checkpoint
from explorer.views.canvas.rehearsal import rehearse
from explorer.views.canvas.stage import Stage
from explorer.views.lecturing.desk import Desk
from explorer.views.paint.typeset import NotSetYet, only_known, typeset
from explorer.views.runtime.errands import Errands

_IDLE_MS = 80


class Ahead(QObject):
    """It keeps the scenes of three slides at most. Any change or gesture stops it until things are at rest again."""

    def __init__(self, desk: Desk, stage: Stage) -> None:
        super().__init__(stage)
        self._desk, self._stage, self._session = desk, stage, stage.session
        self._steps: Iterator[object] | None = None
        self._errands = Errands(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)
        desk.changed.connect(self.start_again)
        self._session.lesson_changed.connect(self.start_again)
        stage.painted.connect(self._give_way)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive() or self._errands.is_busy

    def start_again(self) -> None:
        self._steps = None
        if self._errands.is_busy:
            self._errands.cancel()
        if self._desk.slides:
            self._timer.start(_IDLE_MS)
        else:
            self._session.prepared.clear()

    def stop(self) -> None:
        self._timer.stop()
        self._errands.stop()

    def _give_way(self) -> None:
        """To a pan or the pen, which change no lesson."""
        if self._errands.is_busy and QGuiApplication.mouseButtons():
            self.start_again()

    def _work(self, _: object = None) -> None:
        is_gliding = self._stage.glide.state() == QAbstractAnimation.State.Running
        if is_gliding or QGuiApplication.mouseButtons() or not self._session.is_settled:
            self.start_again()
            return
        self._steps = self._steps or self._all_steps()
        if next(self._steps, self) is not self and not self._errands.is_busy:
            self._timer.start(0)

    def _all_steps(self) -> Iterator[object]:
        """Each is short, or starts an errand."""
        session, prepared = self._session, self._session.prepared
        slides = [slide for by in (1, -1) if (slide := self._desk.upcoming(by)) and not is_large((slide,))]
        wanted = [lesson for slide in slides for lesson in (slide.lesson, slide.pinned) if lesson]
        prepared.keep_only(wanted)
        if session.scene and session.scene.is_final and self._desk.on_show:
            prepared.add(session.shown, session.scene)
        for slide in slides:
            for lesson in filter(None, (slide.lesson, slide.pinned)):
                if not prepared.find(lesson):
                    self._errands.start(partial(_scene_of, lesson, session.shown), partial(self._take, lesson))
                    yield None
            if scene := prepared.find(slide.lesson):
                yield from self._rehearse(slide, scene)

    def _take(self, lesson: Lesson, scene: Scene | None) -> None:
        if scene:
            self._session.prepared.add(lesson, scene)
        self._work()

    def _rehearse(self, slide: Snapshot, scene: Scene) -> Iterator[object]:
        for part in rehearse(self._stage, slide, scene):
            while missing := _attempt(part):
                self._errands.start(partial(typeset, *missing), self._work)
                yield None
            yield None


def _attempt(part: partial[None]) -> tuple[Any, ...] | None:
    """The formula that it lacks."""
    with suppress(Exception), only_known():  # As for a scene.
        try:
            part()
        except NotSetYet as missing:
            return missing.args
    return None


def _scene_of(lesson: Lesson, shown: Lesson) -> Scene | None:
    """A fault is met again, and reported, when the slide comes on show."""
    with suppress(Exception):
        scene = whole_scene(lesson)
        if type(shown) is type(lesson):  # They share small caches, and a step or a drag needs what was in them.
            checkpoint()
            shown.estimate()
        return scene
    return None
