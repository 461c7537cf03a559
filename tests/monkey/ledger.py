"""Checks that no slide is lost: not from the list, not from its file, and not from the safety copy."""

from contextlib import ExitStack, contextmanager
from difflib import unified_diff
from unittest.mock import patch

from PySide6.QtWidgets import QMessageBox
from shiboken6 import isValid

from explorer.files.lectures import lecture_bytes, lecture_from
from explorer.model.lecture import KeptSlide, card_of
from explorer.model.own_challenges import document_of
from explorer.views.lecturing.desk import Desk

_MAY_REMOVE = ("delete", "update", "undo", "redo")
"""The commands that may take a slide out of the list, and then only one."""


class Ledger:
    def __init__(self, report, count):
        """`count` is called for each lecture that is read back."""
        self._report, self._count = report, count
        self._window, self._commands = None, []
        self._listed = self._opened = ()
        self._last_read = None

    @contextmanager
    def listening(self):
        with ExitStack() as stack:
            for name in ("begin", *_MAY_REMOVE):
                stack.enter_context(patch.object(Desk, name, self._heard(name, getattr(Desk, name))))
            yield

    def follow(self, window):
        self._window, self._listed, self._opened = window, (), ()
        window.desk.changed.connect(self._compare_lists)
        window.closing.connect(self._let_go)

    def stop(self):
        self._window = None

    def check(self):
        """Once nothing waits to be written, the disk holds what the window does."""
        desk = self._window.desk
        if (rows := self._window.slide_panel.slides.count()) != len(desk.slides):
            self._report("the list does not show every slide", f"{rows} rows for {len(desk.slides)} slides")
        for k, (edited, stored) in enumerate(zip(desk.as_edited, desk.slides, strict=True)):
            if (edited != stored) != (k in desk.edited):
                details = f"Slide {k + 1}, marked {set(desk.edited)}\n{stored!r:.900}\n{edited!r:.900}"
                self._report("the slides marked as edited are not those that a save would change", details)
        if desk.slides and not (desk._resting.isActive() or desk.scribe._errands.is_busy):
            path = desk._draft.path if desk._draft.path.exists() else desk.path
            if trouble := self._missing_from(path):
                self._report("a crash would lose a slide", trouble)

    def _heard(self, name, command):
        def run(desk, *arguments, **keywords):
            if name == "begin":
                self._let_go()
                self._listed = ()
            self._commands.append(name)
            try:
                command(desk, *arguments, **keywords)
            finally:
                self._commands.pop()
            if name == "begin":
                self._opened = desk.slides if keywords.get("saved", True) else ()

        return run

    def _compare_lists(self):
        if self._window:
            before, self._listed = self._listed, self._window.desk.slides
            gone = set(map(_identity, before)) - set(map(_identity, self._listed))
            if len(gone) > any(name in _MAY_REMOVE for name in self._commands):
                self._report("a slide has left the list unasked", f"{len(gone)} of {len(before)}, in {self._commands}")

    def _let_go(self):
        """The lecture makes way for another, or the window closes."""
        if self._window is None:
            return
        box, discard = self._window.library.question, QMessageBox.StandardButton.Discard
        is_given_up = box and isValid(box) and box.standardButton(box.clickedButton()) == discard
        if not is_given_up and (trouble := self._missing_from(self._window.desk.path)):
            self._report("slides were dropped without a question", trouble)

    def _missing_from(self, path):
        """With no path, the slides must be those that were opened."""
        slides, content = self._window.desk.as_edited, path and path.read_bytes()
        if self._last_read == (slides, content):
            return ""
        if path:
            self._count()
        kept = lecture_from(content) if path else self._opened
        if len(kept) != len(slides):
            return f"{path} has {len(kept)} slides, and the window {len(slides)}."
        for number, (stored, shown) in enumerate(zip(kept, slides, strict=True), start=1):
            if _gist(stored) != _gist(shown):
                ours, theirs = (lecture_bytes((slide,)).decode().splitlines() for slide in (stored, shown))
                changes = "\n".join(unified_diff(ours, theirs, n=0))
                return f"Slide {number} of {path} is\n{stored!r:.900}\nand not\n{shown!r:.900}\n{changes:.900}"
        self._last_read = (slides, content) if path else None
        return ""


def _identity(slide):
    return id(slide.document) if isinstance(slide, KeptSlide) else slide.key


def _gist(slide):
    if isinstance(slide, KeptSlide):
        return slide.reason, slide.caption, slide.notes
    if card := card_of(slide):
        return card.replace(step=None), slide.notes
    task = slide.challenge and dict(document_of(slide.challenge.challenge))
    return slide.lesson, dict(slide.zoom), slide.pinned, slide.caption, slide.notes, slide.filled, task
