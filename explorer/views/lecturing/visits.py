"""How each slide was left, and so which of them are edited."""

from dataclasses import replace

from explorer.model.lecture import Lecture, Slide, card_of
from explorer.model.lesson import Lesson
from explorer.model.snapshot import Snapshot
from explorer.views.session.session import Session
from explorer.views.widgets.keyboard import native


class Visits:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._left: dict[object, Snapshot] = {}
        self._slide: Snapshot | None = None
        self._starts: list[Lesson] = []
        """Those of the slide on show. Each save gives it a new one, and an undo may lead back to an earlier one."""

    @property
    def on_show(self) -> Snapshot | None:
        """The slide as it is stored, unless another lesson or example has taken its place."""
        return self._slide if any(start is self._session.start for start in self._starts) else None

    def enter(self, slide: Snapshot, as_left: bool = False) -> None:
        """Show it with its edits, at the step where it opens or where it was left."""
        self.leave()
        self._session.open(self.as_entered(slide, as_left), is_slide=True)
        self.adopt(slide)

    def as_entered(self, slide: Snapshot, as_left: bool) -> Snapshot:
        shown, left = self.with_edits(slide), self._left.get(slide.key)
        if slide.challenge and left and not slide.challenge.challenge.broken(slide.challenge.start, left.lesson):
            shown = replace(left, caption=slide.caption)  # The attempt is kept, but never stored.
        elif as_left and left:
            shown = replace(shown, lesson=shown.lesson.with_step(left.lesson.step))
        return shown

    def adopt(self, slide: Snapshot) -> None:
        """From now on, what is on show is this slide or an edit of it."""
        is_same = self._slide is not None and self._slide.key is slide.key
        self._slide, self._starts = slide, [*self._starts * is_same, slide.lesson]
        self._session.start_from(slide)

    def note(self) -> None:
        if slide := self.on_show:
            self._left[slide.key] = self._session.snapshot
            if self._session.start is not slide.lesson:
                self._session.start_from(slide)

    def leave(self) -> None:
        self.note()
        self._slide, self._starts = None, []

    def forget(self, slide: Slide) -> None:
        if isinstance(slide, Snapshot):
            self._left.pop(slide.key, None)

    def is_edited(self, slide: Slide) -> bool:
        """Stepping is no edit. Nor is writing on a card, which goes straight into the slide, or work on a challenge."""
        if not isinstance(slide, Snapshot) or card_of(slide) or (left := self._left.get(slide.key)) is None:
            return False
        if slide.challenge or type(left.lesson) is not type(slide.lesson):
            return False
        changed = left.lesson.differences(slide.lesson)
        # A step that brings other axes ends their zoom.
        is_zoomed = not left.zoom.items() <= slide.zoom.items() if changed == ["step"] else left.zoom != slide.zoom
        return changed not in ([], ["step"]) or is_zoomed or (left.pinned, left.filled) != (slide.pinned, slide.filled)

    def with_edits(self, slide: Snapshot) -> Snapshot:
        """It still opens at its own step."""
        if not self.is_edited(slide):
            return slide
        left = self._left[slide.key]
        lesson = left.lesson.with_step(slide.lesson.step)
        return replace(left, lesson=lesson, caption=slide.caption, notes=slide.notes, key=slide.key)


def save_remarks(slides: Lecture, edited: frozenset[int], slide: Snapshot | None, lesson: Lesson) -> str:
    """What a save takes in, and what it leaves out of the lesson and the slide on show."""
    numbers = [str(k + 1) for k in sorted(edited)]
    text = f", with the edits to slide{'s' * (len(numbers) > 1)} {_listed(numbers)}." if numbers else "."
    if slide is None and not any(isinstance(it, Snapshot) and it.lesson == lesson for it in slides):
        return f"{text} The picture on show is on no slide, so it was not saved; {native('Ctrl+L')} adds it."
    if slide and slide.challenge and lesson.differences(slide.lesson) not in ([], ["step"]):
        return f"{text} This challenge keeps its start; {native('Ctrl+L')} adds your attempt as a slide of its own."
    if slide and slide.lesson.step != lesson.step and not card_of(slide):
        step = "its last step" if slide.lesson.step is None else f"step {slide.lesson.step}"
        return f"{text} This slide still opens at {step}; “Replace by what is on show” changes that."
    return text


def _listed(words: list[str]) -> str:
    words = words if len(words) <= 8 else [*words[:7], f"{len(words) - 7} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
