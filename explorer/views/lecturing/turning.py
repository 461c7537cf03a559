"""What Page Down and Page Up do. Neither drops anything that the user has made."""

from dataclasses import replace
from typing import Protocol

from explorer.model.lesson import Lesson
from explorer.model.snapshot import Snapshot
from explorer.numerics.formula.written import Written
from explorer.tabular.grid import Grid
from explorer.views.canvas.host import Host
from explorer.views.controls.step_bar import StepBar
from explorer.views.lecturing.desk import Desk
from explorer.views.widgets.keyboard import native


class TurnerHost(Host, Protocol):
    desk: Desk
    step_bar: StepBar


class Turner:
    def __init__(self, window: TurnerHost) -> None:
        self._window, self._session, self._desk = window, window.session, window.desk
        self._examples: dict[tuple[str, int], tuple[Snapshot, Lesson]] = {}
        """Each as it was left, with its start. Number −1 is a problem that began from no example."""
        self._detours: dict[object, Snapshot] = {}
        """The user's own problems that are on no slide, by the key of the slide before them."""
        self._detour_start: Lesson | None = None
        self._arrival: Lesson | None = None
        """A slide that came on show at the step where it opens. Until it changes, Page Up leaves it at once."""

    def turn(self, by: int, skip: bool = False) -> None:
        """Through the steps unless they are skipped, then the slides; with no lecture, through the examples."""
        has_just_come = by < 0 and self._session.lesson is self._arrival and self._desk.neighbour(-1) is not None
        if not (skip or has_just_come) and self._window.step_bar.move_by(by):
            return
        if self._desk.slides:
            self._turn_slide(by)
        else:
            self._turn_example(by, skip)

    def _turn_slide(self, by: int) -> None:
        desk, session, here = self._desk, self._session, self._desk.current
        is_own = desk.on_show is None and _has_own_problem(session.lesson) and not self._is_on_a_slide(session.lesson)
        is_detour = desk.on_show is None and (is_own or session.start is self._detour_start)
        k = here if is_detour and by < 0 and here is not None else desk.neighbour(by)
        if k is None:
            return
        if is_detour:
            self._keep_detour(is_own)
        elif detour := self._detour_after(here if by > 0 else k):
            if by < 0:
                desk.point_at(k)
            session.open(detour, is_slide=True)
            self._detour_start = session.start
            return
        desk.show(k, as_left=by < 0)
        slide = desk.on_show
        self._arrival = session.lesson if slide and slide.lesson.step == session.lesson.step else None
        if is_own:
            self._say_kept(by)

    def _keep_detour(self, is_own: bool) -> None:
        key = self._key(self._desk.current)
        earlier = self._detours.pop(key, None)
        if is_own:
            self._detours[key] = replace(self._session.snapshot, caption="")
        elif earlier and self._session.start is not self._detour_start:
            self._detours[key] = earlier

    def _detour_after(self, k: int | None) -> Snapshot | None:
        detour = self._detours.get(self._key(k))
        return detour if detour and not self._is_on_a_slide(detour.lesson) else None

    def _key(self, k: int | None) -> object:
        return None if k is None else getattr(self._desk.slides[k], "key", None)

    def _is_on_a_slide(self, lesson: Lesson) -> bool:
        others = [slide.lesson for slide in (*self._desk.slides, *self._desk.as_edited) if isinstance(slide, Snapshot)]
        return any(type(other) is type(lesson) and other.differences(lesson) in ([], ["step"]) for other in others)

    def _turn_example(self, by: int, skip: bool) -> None:
        session, lesson = self._session, self._session.lesson
        presets = [lesson.preset(name) for name in lesson.presets]
        here = presets.index(session.start) if session.start in presets else -1
        k, is_own = here + by, _has_own_problem(lesson)
        if not (0 <= k < len(presets) or (lesson.id, k) in self._examples):
            return
        if is_own and not skip:
            key = native("Shift+PgDown" if by > 0 else "Shift+PgUp")
            session.message.emit("info", f"This is your own problem, so it stays. {key} turns to an example.")
            return
        self._examples[lesson.id, here] = (session.snapshot, session.start)
        if left := self._examples.get((lesson.id, k)):
            shown, start = left
        else:
            shown, start = Snapshot(presets[k]), presets[k]
        session.open(shown)
        session.start_from(start)
        if by > 0:
            session.attempt({"step": 0})
        if is_own:
            self._say_kept(by)

    def _say_kept(self, by: int) -> None:
        key = native("PgUp" if by > 0 else "PgDown")
        self._session.message.emit("info", f"Your own problem is kept: {key} returns to it.")


def _has_own_problem(lesson: Lesson) -> bool:
    """A formula, a matrix or data that came with no example."""
    examples = [lesson.preset(name) for name in lesson.presets]
    return any(
        isinstance(value := getattr(lesson, name), Written | Grid)
        and all(value != getattr(example, name) for example in examples)
        for name in lesson.declared()
    )
