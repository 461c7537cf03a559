"""Where the random-input tester points, and its single events.

They enter at the native window, so that Qt routes them as it does a user's: through grabs, menus, dialogs and
shortcuts.
"""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QInputMethodEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QTextEdit,
)

from tests.driving import LEFT, NO_KEYS

RIGHT, MIDDLE = Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
TYPED_IN = (QLineEdit, QTextEdit, QPlainTextEdit)


class Hands:
    def __init__(self, window, random, folder, note, breathe):
        """`note` takes a line for the journal. `breathe` is called whenever the window has answered an event."""
        self.window, self.canvas, self.session = window, window.canvas, window.session
        self.random, self.folder, self.note, self.breathe = random, folder, note, breathe
        self.held = None
        self.behind = []
        """Dialogs that were left open, to go on in the main window."""
        self.pointer = QPoint(1, 1)

    def front(self):
        """What has the user's attention. The main window stands for the speaker's view too."""
        if popup := QApplication.activePopupWidget():
            return popup
        manual, console = self.window.help.manual, self.window.presenter.venue.console
        others = (top for top in QApplication.topLevelWidgets() if isinstance(top, QDialog) or top is manual)
        others = (top for top in others if top.isVisible() and top not in self.behind)
        top = QApplication.activeModalWidget() or next(others, self.window)
        active = QApplication.activeWindow()
        if active is not top and not (top is self.window and console and active is console):
            _activate(top)
        return top

    def inside(self, rect):
        return QPoint(*(self.random.randint(a, max(a, b)) for a, b in _sides(rect)))

    def target(self, wanted=lambda spot: True):
        """Mostly something that answers, with each family as likely as any other."""
        families = {}
        for item, spot in self.canvas.spots():
            if wanted(spot):
                families.setdefault((id(item), spot.key[0]), []).append(spot)
        if families and self.random.random() < 0.7:
            spot = self.random.choice(self.random.choice(list(families.values())))
            return self.canvas.mapFromScene(spot.rect.center())
        return self.inside(self.canvas.rect())

    def visible(self, kinds, ground=None):
        window = self.window
        if ground is None and (ground := self.front()) is window:
            parts = [window.side_panel] * 5 + [window.step_bar, window.left]
            whole = window.presenter.venue.console or window
            ground = self.random.choice(parts) if self.random.random() < 0.85 else whole
        kinds = kinds if isinstance(kinds, tuple) else (kinds,)
        found = [part for kind in kinds for part in ground.findChildren(kind) if part.isVisible()]
        return self.random.choice(found) if found else None

    def reach(self, widget):
        """Scroll it into view."""
        parent = widget
        while parent := parent.parentWidget():
            if hasattr(parent, "ensureWidgetVisible"):
                parent.ensureWidgetVisible(widget, 0, 0)
        return self.inside(widget.rect().adjusted(2, 2, -2, -2))

    def click_on(self, widget):
        self.mouse("mouseClick", widget, self.reach(widget))

    def hold(self, widget, place):
        self.held = _on_screen(widget, place)[0]
        self.mouse("mousePress", widget, place)

    def mouse(self, event, widget, place, button=LEFT):
        top, self.pointer = _on_screen(widget, place)
        self.note(f"{event} {button.name} at {place.toTuple()} of {_named(widget)}")
        is_press = event not in ("mouseMove", "mouseRelease")
        if is_press and top.isVisible() and not top.isActiveWindow() and self.front() is self.window:
            _activate(top)
        buttons = () if event == "mouseMove" else (button, NO_KEYS)
        getattr(QTest, event)(top.windowHandle(), *buttons, self.pointer)
        self.breathe()

    def press_keys(self, keys):
        combination, top = QKeySequence(keys)[0], self.front()
        self.note(f"key {keys} in {_named(QApplication.focusWidget())}")
        if top is self.window:
            top = QApplication.activeWindow() or top
        if not isinstance(top, QFileDialog):  # Stray keys there could touch files that are not ours.
            QTest.keyClick(top.windowHandle(), combination.key(), combination.keyboardModifiers())
        self.breathe()

    def write(self, text):
        """The last letter is a key, and the others arrive at once, as from an input method."""
        self.note(f"type {text[:300]!r}")
        if not isinstance(entry := QApplication.focusWidget(), TYPED_IN):
            return
        entry.selectAll()
        has_key = text[-1:].isascii() and text[-1:].isalnum()
        event = QInputMethodEvent()
        event.setCommitString(text[:-1] if has_key else text)
        QApplication.sendEvent(entry, event)
        if has_key or not text:
            QTest.keyClick(entry, text[-1] if text else Qt.Key.Key_Backspace)
        self.breathe()

    def let_fall(self, data):
        self.note(f"drop {data.text()[:300]!r}")
        common = (Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(500, 300), *common))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(500, 300), *common))


def _activate(top):
    """A window manager's job."""
    top.activateWindow()
    QApplication.processEvents()


def _on_screen(widget, place):
    """The native window and the place in it. The controls may be enlarged inside a graphics view."""
    top = widget.window()
    if proxy := top.graphicsProxyWidget():
        view = proxy.scene().views()[0]
        return _on_screen(view, view.mapFromScene(proxy.mapToScene(widget.mapTo(top, place))))
    return top, widget.mapTo(top, place)


def _sides(rect):
    return (rect.left(), rect.right()), (rect.top(), rect.bottom())


def _named(widget):
    return f"{type(widget).__name__} {widget.accessibleName()[:40]}".strip() if widget else "nothing"
