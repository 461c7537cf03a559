"""The open lecture: its slides, its file, and every change to them."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.files.lectures import kept_slides
from explorer.files.names import lecture_name
from explorer.model.cards import Card
from explorer.model.history import History
from explorer.model.lecture import MOST_SLIDES, Lecture, Slide, caption_of, card_of, with_caption
from explorer.model.parameter import Changes
from explorer.model.snapshot import Posed, Snapshot
from explorer.numerics.errors import InputError
from explorer.views.lecturing.recovery import Draft
from explorer.views.lecturing.scribe import Scribe
from explorer.views.lecturing.visits import Visits, save_remarks
from explorer.views.runtime.preferences import remember_file
from explorer.views.session.session import Session

_RESTING_MS = 700


class Desk(QObject):
    changed = Signal()
    edits_changed = Signal()
    """A slide has become edited, or is so no longer."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self.met = session, session.posing.met
        self.history: History[Lecture] = History(())
        self.path: Path | None = None
        self.name = "lecture"
        self.current: int | None = None
        """The slide that was opened last."""
        self._saved: Lecture = ()
        self._saves: list[list[Callable[[], object]]] = []
        """For each save that is under way, what waits for its success."""
        self._draft = Draft()
        self._drafted: Lecture = ()
        self.scribe = Scribe(self)
        self.scribe.failed.connect(session.failed)
        self.edited: frozenset[int] = frozenset()
        """The slides that were left, or are on show, in another state than the stored one."""
        self._visits = Visits(session)
        self._resting = QTimer(self, singleShot=True, interval=_RESTING_MS)
        self._resting.timeout.connect(lambda: self.scribe.in_turn(self._renew_draft))
        session.replacing.connect(self.notice_edits)
        session.leaving.connect(lambda: self._visits.leave())
        session.lesson_changed.connect(self.notice_edits)

    @property
    def slides(self) -> Lecture:
        return self.history.present

    @property
    def as_edited(self) -> Lecture:
        """What saving would write."""
        return tuple(self._visits.with_edits(it) if isinstance(it, Snapshot) else it for it in self.slides)

    @property
    def on_show(self) -> Snapshot | None:
        """The current slide, unless another lesson or example has taken its place."""
        return self._visits.on_show

    @property
    def is_unsaved(self) -> bool:
        return self.is_saving or bool(self.edited) or self.slides != self._saved

    @property
    def is_saving(self) -> bool:
        return bool(self._saves)

    def begin(self, slides: Lecture = (), path: Path | None = None, name: str = "lecture", saved: bool = True) -> None:
        """Put another lecture on the desk. Without a `path`, saving asks for one."""
        self._visits.leave()
        self._visits = Visits(self._session)
        self.history, self.path, self.current = History(slides), path, None
        self.name = lecture_name(path) if path else name
        self._saved = slides if saved else ()
        self._announce()
        if path:
            remember_file(path)
        if (first := self.neighbour(1)) is not None:
            self.show(first)
        if reports := kept_slides(slides):
            others = f" So are {len(reports) - 1} more." if len(reports) > 1 else ""
            self._session.message.emit("warning", reports[0] + others)

    def save(self, path: Path) -> bool:
        """Like `start_saving`, but it waits, and tells whether the file was written."""
        written: list[Path] = []
        self.start_saving(path, partial(written.append, path))
        self.scribe.finish()
        return bool(written)

    def start_saving(self, path: Path, then: Callable[[], object] | None = None) -> None:
        """Save the slides as they are now, with their edits. `then` follows only a success."""
        self.notice_edits()
        remarks = save_remarks(self.slides, self.edited, self.on_show, self._session.lesson)
        if self.edited:
            self.history.record(self.as_edited, is_minor=True)
            self._announce(is_resting=True)
        self._saves.append([then] if then else [])
        ended = partial(self._end_save, self.history, self.slides, path, remarks)
        self.scribe.in_turn(partial(self.scribe.write, self.slides, path, ended))
        if self.is_saving:
            self._session.message.emit("info", f"Saving {path.name}…")

    def after_saving(self, then: Callable[[], object]) -> None:
        """Go on if the newest of the saves under way succeeds."""
        self._saves[-1].append(then)

    def notice_edits(self) -> None:
        """Quick enough for each frame of a drag."""
        if self.current is None or self.on_show is None:
            return
        self._visits.note()
        is_edited = self._visits.is_edited(self.slides[self.current])
        if is_edited or self.current in self.edited:
            self._resting.start()
        if is_edited != (self.current in self.edited):
            self.edited ^= {self.current}
            self.edits_changed.emit()

    def point_at(self, k: int) -> None:
        """Make it the current slide without showing it."""
        self.notice_edits()
        self._visits.leave()
        self.current = k
        self.changed.emit()

    def show(self, k: int, as_left: bool = False) -> None:
        self.notice_edits()
        self._visits.leave()
        slide, self.current = self.slides[k], k
        if isinstance(slide, Snapshot):
            self._visits.enter(slide, as_left)
        else:
            self._session.message.emit("warning", f"Slide {k + 1} is kept but cannot be shown: {slide.reason}")
        self.changed.emit()

    def neighbour(self, by: int) -> int | None:
        """The next or the previous slide that can be shown."""
        start = -1 if self.current is None else self.current
        ahead = range(start + 1, len(self.slides)) if by > 0 else range(start - 1, -1, -1)
        return next((k for k in ahead if isinstance(self.slides[k], Snapshot)), None)

    def upcoming(self, by: int) -> Snapshot | None:
        """That slide as a turn would show it."""
        slide = None if (k := self.neighbour(by)) is None else self.slides[k]
        return self._visits.as_entered(slide, as_left=by < 0) if isinstance(slide, Snapshot) else None

    def add(self, card: Card | None = None) -> bool:
        """A card, or the present state, after the current slide. An edit on show moves to the new slide."""
        if len(self.slides) >= MOST_SLIDES:
            self._session.message.emit("error", f"The limit is {MOST_SLIDES} slides; start another lecture.")
            return False
        k, origin = len(self.slides) if self.current is None else self.current + 1, self.on_show
        slide = Snapshot(card) if card else self._present_state()
        if (sitting := self._session.posing.open) and sitting.before and not card:  # It goes on with its start.
            start = sitting.posed.start.replace()
            slide = Snapshot(start, challenge=sitting.posed._replace(start=start))
        self._visits.leave()
        if origin and not card and not origin.challenge:
            self._visits.forget(origin)
        self._edit(lambda slides: slides.insert(k, slide), k)
        if card or slide.challenge:
            self.show(k)
        else:
            self._visits.adopt(slide)
            self._session.set_caption("")
        return True

    def update(self, k: int) -> None:
        old, slide, origin = self.slides[k], self._present_state(), self.on_show
        self._visits.leave()
        self._visits.forget(origin or old)
        slide = slide if card_of(slide) else replace(slide, caption=caption_of(old))
        if (sitting := self._session.posing.open) and not card_of(slide):
            slide = replace(slide, challenge=sitting.posed._replace(start=slide.lesson))
        self._put(k, slide := replace(slide, notes=old.notes))
        self._visits.adopt(slide)
        self._session.set_caption(slide.caption)

    def pose(self, posed: Posed | None) -> None:
        """Put a challenge on the slide on show, which becomes its start; or take it off."""
        old, k = self.on_show, self.current
        if old and k is not None:
            is_on_show = posed is not None and posed.start == self._session.lesson
            slide = self._present_state() if is_on_show else Snapshot(posed.start) if posed else old
            lesson = posed.start if posed else old.lesson.replace()
            self._visits.leave()
            self._visits.forget(old)
            self._put(
                k, replace(slide, lesson=lesson, caption=old.caption, notes=old.notes, challenge=posed, key=old.key)
            )
            self.show(k)

    def revert(self, k: int) -> None:
        """Show it as it is stored. Undoing brings the edit back."""
        if k != self.current or self.on_show is None:
            self.show(k)
        if self.on_show:
            self._session.reset()

    def rename(self, k: int, caption: str, is_typing: bool = False) -> None:
        try:
            slide = with_caption(self.slides[k], " ".join(caption.split()))
        except InputError as error:
            self._session.message.emit("error", str(error))
            slide = self.slides[k]
        self._put(k, slide, ("caption", k) if is_typing else None)
        if isinstance(slide, Snapshot) and slide.lesson.id == self._session.lesson.id:
            self._session.set_caption(slide.caption)

    def write_notes(self, k: int, notes: str) -> None:
        self._put(k, replace(self.slides[k], notes=notes), ("notes", k))

    def write_on_card(self, changes: Changes, step: int | None) -> None:
        """Change the card on show, and show it at this step. Raises InputError."""
        if (slide := self.on_show) and self.current is not None:
            card = slide.lesson.replace(**changes)
            self._put(self.current, replace(slide, lesson=card), (*changes, self.current))
            if step != self._session.lesson.step:
                self._show_card(replace(slide, lesson=card), step)
        else:
            self._session.change({**changes, "step": step}, tuple(changes))

    def end_typing(self) -> None:
        self.history.end_gesture()

    def move(self, k: int, to: int) -> None:
        if 0 <= to < len(self.slides):
            if k != self.current:
                self.show(k)
            self._edit(lambda slides: slides.insert(to, slides.pop(k)), to)

    def delete(self, k: int) -> None:
        """Its neighbour comes on show, so that the list and the picture agree."""
        if len(self.slides) > 1:
            self.show(k + 1 if k + 1 < len(self.slides) else k - 1)
        self._edit(lambda slides: slides.pop(k), k)

    def undo(self) -> None:
        self._travel(self.history.undo, "Undid a change to the slides. Redo brings it back.")

    def redo(self) -> None:
        self._travel(self.history.redo, "Redid a change to the slides.")

    def forget_draft(self) -> None:
        self._resting.stop()
        self._drafted = self.as_edited  # So that no further copy is begun.
        self.scribe.finish()
        self._draft.discard()

    def _present_state(self) -> Snapshot:
        """With a lesson of its own, which tells it from the example that it equals. A question opens unanswered."""
        lesson = self._session.lesson
        step = type(lesson)().step if isinstance(lesson, Card) else lesson.step
        return replace(self._session.snapshot, lesson=lesson.with_step(step), caption="")

    def _follow_slide(self) -> None:
        """After a change to the slide on show. A card shows its new words; a picture stays, perhaps as an edit."""
        shown = self.on_show
        slide = self.slides[self.current] if self.current is not None and self.current < len(self.slides) else None
        if shown is None or slide is shown:
            return
        if not isinstance(slide, Snapshot) or slide.key is not shown.key:
            self._visits.leave()
        elif card_of(slide) and slide.lesson is not shown.lesson:
            self._show_card(slide, self._session.lesson.step)
        else:
            self._visits.adopt(slide)

    def _show_card(self, slide: Snapshot, step: int | None) -> None:
        self._session.open(Snapshot(slide.lesson.replace(step=step)), is_slide=True)
        self._visits.adopt(slide)

    def _end_save(
        self, history: History[Lecture], slides: Lecture, path: Path, remarks: str, error: InputError | None
    ) -> None:
        waiting = self._saves.pop(0)
        if error is None:
            remember_file(path)
            if history is self.history:
                self.path, self._saved, self.name = path, slides, lecture_name(path)
        self._announce()
        self._session.message.emit(*(("error", str(error)) if error else ("info", f"Saved {path.name}{remarks}")))
        for then in () if error else waiting:
            then()

    def _travel(self, move: Callable[[], None], words: str) -> None:
        """A slide that comes back comes on show. Otherwise the list keeps to the slide that it was on."""
        before = self.slides
        move()
        slides, was_on = self.slides, None if self.current is None else before[self.current]
        self.current = next((k for k, slide in enumerate(slides) if _is_same(slide, was_on)), self.current)
        self._session.message.emit("info", words)
        self._announce()
        if len(slides) > len(before):
            self.show(next((k for k, slide in enumerate(before) if slide is not slides[k]), len(before)))
        elif was_on and card_of(was_on) and self.on_show is None and self.current is not None:
            self.show(self.current)
        elif was_on and self.current is not None and was_on.caption == self._session.caption:
            self._session.set_caption(slides[self.current].caption if len(slides) == len(before) else "")

    def _put(self, k: int, slide: Slide, typing: Hashable = None) -> None:
        self._edit(lambda slides: slides.__setitem__(k, slide), k, typing)

    def _edit(self, change: Callable[[list[Slide]], object], current: int, typing: Hashable = None) -> None:
        slides = list(self.slides)
        change(slides)
        self.history.record(tuple(slides), typing)
        self.history.present = tuple(slides)  # Equal slides may have changed places.
        self.current = current
        self._announce(is_resting=typing is not None)

    def _announce(self, is_resting: bool = False) -> None:
        """With `is_resting`, the safety copy waits for a pause."""
        if self.current is not None:
            self.current = min(max(self.current, 0), len(self.slides) - 1) if self.slides else None
        self._follow_slide()
        self.edited = frozenset(k for k, slide in enumerate(self.slides) if self._visits.is_edited(slide))
        if is_resting:
            self._resting.start()
        else:
            self.scribe.in_turn(self._renew_draft)
        self.changed.emit()

    def _renew_draft(self) -> None:
        """From the newest slides, so that changes which come during one write share the next."""
        slides = self.as_edited
        if not slides or slides == self._saved:
            self._drafted = ()
            self._draft.discard()
        elif slides != self._drafted:
            self._drafted = slides
            self._draft.prepare()
            self.scribe.write(slides, self._draft.path, self._end_draft)

    def _end_draft(self, error: InputError | None) -> None:
        if error:  # A moment later, or the message on the change itself would replace it.
            text = f"Save the lecture soon: there is no safety copy. {error}"
            QTimer.singleShot(0, self, lambda: self._session.message.emit("warning", text) if self.is_unsaved else None)


def _is_same(slide: Slide, other: Slide | None) -> bool:
    return slide.key is other.key if isinstance(slide, Snapshot) and isinstance(other, Snapshot) else slide is other
