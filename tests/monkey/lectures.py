"""The random-input tester's moves with slides, screens and exports."""

from itertools import zip_longest

from PySide6.QtWidgets import QAbstractButton

from tests.monkey import inputs

_IN_LIST = ["Up", "Down", "Shift+Up", "Shift+Down", "Del", "Ctrl+Z", "Ctrl+Y", "Ctrl+L"]
_IN_CLASS = ["PgDown"] * 5 + "PgUp Shift+PgDown Shift+PgUp Right Left Up Down Space C P E B X F Shift+F".split()  # noqa: SIM905


class Lecturer:
    def write_slide(self):
        """A new text or question, or more words on the slide that is there."""
        if self.random.random() < 0.4:
            self.press_keys(self.random.choice(["Ctrl+T", "Ctrl+Shift+T"]))
        editor, words = self.window.card_editor, self.window.slide_panel.words
        for entry in self.random.sample([editor.heading, *editor.boxes.values(), words.caption, words.notes], 3):
            if entry.isVisible() and self.front() is self.window:
                self.click_on(entry)
                self.finish_typing(inputs.words(self.random))

    def open_slide(self):
        slides = self.window.slide_panel.slides
        if slides.isVisible() and slides.count():
            slides.scrollToItem(item := slides.item(self.random.randrange(slides.count())))
            self.mouse("mouseClick", slides, slides.visualItemRect(item).center())
        else:
            self.press_keys("Ctrl+L")

    def arrange_slides(self):
        self.open_slide()
        if self.random.random() < 0.5:
            self.press_keys(self.random.choice(_IN_LIST))
        elif key := self.visible(QAbstractButton, self.window.slide_panel):
            self.click_on(key)

    def delete_and_undo(self):
        self.open_slide()
        desk, before = self.window.desk, self.window.desk.as_edited
        # Data that arrived after the deletion would be the latest change, and be undone first.
        if self.window.slide_panel.slides.hasFocus() and not self.window.importer.is_busy:
            self.press_keys("Del")
            if len(desk.slides) < len(before):
                self.press_keys("Ctrl+Z")
                changed = [pair for pair in zip_longest(before, desk.as_edited) if pair[0] != pair[1]]
                assert not changed, f"Undo did not bring the deleted slide back as it was: {changed[0]}"

    def save(self):
        self.press_keys(self.random.choice(["Ctrl+S"] * 4 + ["Ctrl+Shift+S"]))

    def lecture(self):
        """Begin to present, or use a clicker or the speaker's view."""
        console = self.window.presenter.venue.console
        if not self.window.presenter.is_on:
            self.press_keys("F5")
        elif console and self.random.random() < 0.5:
            self.click_on(self.random.choice([console.mirror, console.notes, self.visible(QAbstractButton, console)]))
        else:
            self.press_keys(self.random.choice(_IN_CLASS))

    def cable(self):
        """Plug the projector in, or pull it out. Where the platform has one screen, that plays both parts."""
        screens, self.is_plugged = self.window.presenter.venue.screens, not self.is_plugged
        self.note("plug the projector in" if self.is_plugged else "pull the projector out")
        self.wire()
        screens.changed.emit()

    def wire(self):
        screens, is_plugged = self.window.presenter.venue.screens, self.is_plugged

        def roles():
            projector, speakers = type(screens).roles(screens)
            has_one = len(projector.virtualSiblings()) == 1
            return projector, (projector if has_one and not speakers else speakers) if is_plugged else None

        screens.roles = roles

    def export(self):
        self.command(self.random.choice(["Export a figure…", "Export a handout…"]))

    def answer_banner(self):
        """Restore, Discard, Save again, and whatever else a message offers."""
        if key := self.visible(QAbstractButton, self.random.choice([self.window.banner] * 4 + [self.window.progress])):
            self.click_on(key)
        else:
            self.key()
