"""The open lecture: its slides, its file, and every change to them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.files.lectures import SUFFIX, kept_slides
from explorer.model.history import History
from explorer.model.lecture import MOST_SLIDES, Lecture, Slide
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.lecturing.recovery import Draft
from explorer.views.lecturing.scribe import Scribe
from explorer.views.runtime.preferences import remember_file
from explorer.views.session.session import Session


class Desk(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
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

    @property
    def slides(self) -> Lecture:
        return self.history.present

    @property
    def is_unsaved(self) -> bool:
        return self.is_saving or self.slides != self._saved

    @property
    def is_saving(self) -> bool:
        return bool(self._saves)

    def begin(self, slides: Lecture = (), path: Path | None = None, name: str = "lecture", saved: bool = True) -> None:
        """Put another lecture on the desk. Without a `path`, saving asks for one."""
        self.history, self.path, self.current = History(slides), path, None
        self.name = path.name.removesuffix(SUFFIX).removesuffix(".json") if path else name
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
        """Save the slides as they are now. `then` follows only a success."""
        self._saves.append([then] if then else [])
        ended = partial(self._end_save, self.history, self.slides, path)
        self.scribe.in_turn(partial(self.scribe.write, self.slides, path, ended))
        if self.is_saving:
            self._session.message.emit("info", f"Saving {path.name}…")

    def after_saving(self, then: Callable[[], object]) -> None:
        """Go on if the newest of the saves under way succeeds."""
        self._saves[-1].append(then)

    def show(self, k: int) -> None:
        slide, self.current = self.slides[k], k
        if isinstance(slide, Snapshot):
            self._session.open(slide, is_slide=True)
        else:
            self._session.message.emit("warning", f"Slide {k + 1} is kept but cannot be shown: {slide.reason}")
        self.changed.emit()

    def neighbour(self, by: int) -> int | None:
        """The next or the previous slide that can be shown."""
        start = -1 if self.current is None else self.current
        ahead = range(start + 1, len(self.slides)) if by > 0 else range(start - 1, -1, -1)
        return next((k for k in ahead if isinstance(self.slides[k], Snapshot)), None)

    def add(self) -> bool:
        """The present state, after the current slide."""
        if len(self.slides) >= MOST_SLIDES:
            self._session.message.emit("error", f"The limit is {MOST_SLIDES} slides; start another lecture.")
            return False
        k = len(self.slides) if self.current is None else self.current + 1
        self._edit(lambda slides: slides.insert(k, replace(self._session.snapshot, caption="")), k)
        self._session.set_caption("")
        return True

    def update(self, k: int) -> None:
        self._put(k, replace(self._session.snapshot, caption=self.slides[k].caption))

    def rename(self, k: int, caption: str) -> None:
        self._put(k, replace(self.slides[k], caption=" ".join(caption.split())))
        slide = self.slides[k]
        if isinstance(slide, Snapshot) and slide.lesson.id == self._session.lesson.id:
            self._session.set_caption(slide.caption)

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
        self._drafted = self.slides  # So that no further copy is begun.
        self.scribe.finish()
        self._draft.discard()

    def _end_save(self, history: History[Lecture], slides: Lecture, path: Path, error: InputError | None) -> None:
        waiting = self._saves.pop(0)
        if error is None:
            remember_file(path)
            if history is self.history:
                self.path, self._saved, self.name = path, slides, path.name.removesuffix(SUFFIX)
        self._announce()
        self._session.message.emit(*(("error", str(error)) if error else ("info", f"Saved {path.name}.")))
        for then in () if error else waiting:
            then()

    def _travel(self, move: Callable[[], None], words: str) -> None:
        """A slide that comes back comes on show. Otherwise the list keeps to the slide that it was on."""
        before = self.slides
        move()
        slides, was_on = self.slides, None if self.current is None else before[self.current]
        self.current = next((k for k, slide in enumerate(slides) if slide is was_on), self.current)
        self._session.message.emit("info", words)
        self._announce()
        if len(slides) > len(before):
            self.show(next((k for k, slide in enumerate(before) if slide is not slides[k]), len(before)))
        elif was_on and self.current is not None and was_on.caption == self._session.caption:
            self._session.set_caption(slides[self.current].caption if len(slides) == len(before) else "")

    def _put(self, k: int, slide: Slide) -> None:
        self._edit(lambda slides: slides.__setitem__(k, slide), k)

    def _edit(self, change: Callable[[list[Slide]], object], current: int) -> None:
        slides = list(self.slides)
        change(slides)
        self.history.record(tuple(slides))
        self.current = current
        self._announce()

    def _announce(self) -> None:
        if self.current is not None:
            self.current = min(max(self.current, 0), len(self.slides) - 1) if self.slides else None
        self.scribe.in_turn(self._renew_draft)
        self.changed.emit()

    def _renew_draft(self) -> None:
        """From the newest slides, so that changes which come during one write share the next."""
        if not self.slides or self.slides == self._saved:
            self._drafted = ()
            self._draft.discard()
        elif self.slides is not self._drafted:
            self._drafted = self.slides
            self._draft.prepare()
            self.scribe.write(self.slides, self._draft.path, self._end_draft)

    def _end_draft(self, error: InputError | None) -> None:
        if error:  # A moment later, or the message on the change itself would replace it.
            text = f"Save the lecture soon: there is no safety copy. {error}"
            QTimer.singleShot(0, self, lambda: self._session.message.emit("warning", text) if self.is_unsaved else None)
