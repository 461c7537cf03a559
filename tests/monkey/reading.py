"""The random-input tester's moves with the help, and those of someone who has no mouse or listens to the window."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QAbstractButton

from tests.listening import nodes

_READING = (  # noqa: SIM905
    "R R Shift+R Left Right Right Up Down Down Shift+Right Shift+Down Return M W Shift+W H Shift+H + - F Shift+F"
).split()
_SAID = (QAccessible.Text.Name, QAccessible.Text.Value, QAccessible.Text.Description)


class Reader:
    def read_by_keys(self):
        if not self.canvas.hasFocus():
            self.press_keys("F6")
        for keys in ["R", *self.random.choices(_READING, k=self.random.randint(1, 4))]:
            if self.front() is self.window:
                self.press_keys(keys)

    def fill_panel(self):
        self.press_keys(self.random.choice(["Ctrl+F", "Ctrl+Shift+F"]))

    def listen(self):
        """As a screen reader: go through a part of the window, and perhaps press something in it."""
        if not QAccessible.isActive():
            self.read_by_keys()
            return
        part = self.random.choice([self.canvas] * 3 + [self.window.side_panel, self.window.left])
        self.note(f"listen to {type(part).__name__}")
        if self.random.random() < 0.7:  # Otherwise it reads what is left of the picture before.
            self.window.needs.narrate().catch_up()
        for node in nodes(QAccessible.queryAccessibleInterface(part), most=12):
            node.role(), node.state(), node.rect(), [node.text(kind) for kind in _SAID]
        if part is self.canvas and (key := self.visible(QAbstractButton, part.viewport())):
            self.note(f"press {key.accessibleName()[:60]!r} through the screen reader")
            key.click()

    def ask_for_help(self):
        if hints := self.window.help.hints:
            self.click_on(self.visible(QAbstractButton, hints))
        else:
            self.command(self.random.choice(["Manual", "Show the hints", "About Numerics Explorer", "Shortcuts"]))

    def use_manual(self, manual):
        random, move = self.random, self.random.choice(["search", "link", "link", "control", "control", "key", "leave"])
        if move == "search":
            self.click_on(manual.query)
            self.finish_typing(random.choice(["slide", "the", "csv file", "e", "$", "(", "\\", "<b>", "π", " ", "zzz"]))
        elif move == "link" and (links := _links(manual.reader.document())):
            self.note(f"follow {(link := random.choice(links))}")
            manual.reader.anchorClicked.emit(QUrl(link))
        elif move == "leave":
            self.escape()
        else:
            self.key() if move == "key" else self.control()


def _links(document):
    formats = (it.toCharFormat() for it in document.allFormats() if it.isCharFormat())
    return sorted({it.anchorHref() for it in formats} - {""})
