"""Drives the real window with real mouse and key events."""

import time

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QLineEdit

from explorer.lessons import lesson_named
from explorer.model.snapshot import Snapshot
from explorer.views.widgets.application import application, dress
from explorer.views.window.app import dispose
from explorer.views.window.gallery import settle
from explorer.views.window.window import Window

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def pixels_of(image):
    """Rows of red, green and blue."""
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3].astype(np.int32)


def coloured(pixels, colour, tolerance=40):
    return sum(np.abs(pixels[..., k] - level) for k, level in enumerate(bytes.fromhex(colour[1:]))) <= tolerance


class Driver:
    def __init__(self, lesson_id="runge", preset=None, size=(1280, 720), **parameters):
        dress(application())
        self.window = Window(Snapshot(lesson_named(lesson_id).preset(preset).replace(**parameters)))
        self.session, self.canvas = self.window.session, self.window.canvas
        self.window.resize(*size)
        self.window.show()
        self.window.activateWindow()
        self.settle()

    @property
    def lesson(self):
        return self.session.lesson

    @property
    def values(self):
        return {value.name: value.value for value in self.session.scene.values}

    def settle(self):
        settle(self.window)

    def wait_for_scene(self):
        """Unlike `settle`, this leaves any motion under way."""
        while not self.session.is_settled:
            QApplication.processEvents()
            time.sleep(0.001)

    def dispose(self):
        failures = self.window.failures
        dispose(self.window)
        return failures

    def spots(self, family=None):
        return [spot for _, spot in self.canvas.spots() if family in (None, spot.key[0])]

    def place(self, target):
        """The widget pixel of a spot, or of a point on the page."""
        return self.canvas.mapFromScene(target.rect.center() if hasattr(target, "rect") else target)

    def at(self, x, y, panel=0):
        frame = self.canvas.panels[panel].frame
        return QPointF(frame.x.pixel(x), frame.y.pixel(y))

    def press(self, target):
        self._pointer = self.place(target)
        QTest.mouseMove(self.canvas.viewport(), self._pointer)
        QTest.mousePress(self.canvas.viewport(), LEFT, NO_KEYS, self._pointer)

    def move(self, dx, dy):
        self._pointer += QPoint(round(dx), round(dy))
        QTest.mouseMove(self.canvas.viewport(), self._pointer)
        self.settle()

    def release(self):
        QTest.mouseRelease(self.canvas.viewport(), LEFT, NO_KEYS, self._pointer)
        self.settle()

    def drag(self, target, dx, dy, moves=2):
        self.press(target)
        for _ in range(moves):
            self.move(dx / moves, dy / moves)
        self.release()

    def drag_to(self, spot, x=None, y=None, panel=0):
        """To a place in the data's units, as nearly as pixels allow."""
        frame, centre = self.canvas.panels[panel].frame, spot.rect.center()
        goal = QPointF(centre.x() if x is None else frame.x.pixel(x), centre.y() if y is None else frame.y.pixel(y))
        way = self.place(goal) - self.place(spot)
        self.press(spot)
        if way.manhattanLength() < 12:  # Or it would be taken for a click.
            self.move(12, 12)
            way -= QPoint(12, 12)
        self.move(way.x(), way.y())
        self.release()

    def click(self, target):
        self.press(target)
        self.release()

    def double_click(self, target):
        self.click(target)
        QTest.mouseDClick(self.canvas.viewport(), LEFT, NO_KEYS, self.place(target))
        self.release()

    def right_click(self, target):
        place, viewport = self.place(target), self.canvas.viewport()
        self.send(viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, viewport.mapToGlobal(place)))

    def wheel(self, target, notches):
        place, viewport = QPointF(self.place(target)), self.canvas.viewport()
        turn, idle = QPoint(0, 120 * notches), (Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False)
        self.send(viewport, QWheelEvent(place, viewport.mapToGlobal(place), QPoint(), turn, *idle))

    def key(self, name, modifiers=NO_KEYS):
        QTest.keyClick(QApplication.focusWidget() or self.window, getattr(Qt.Key, f"Key_{name}"), modifiers)
        self.settle()

    def entry(self, name):
        return self.window.side_panel.form.fields[name].entries()[0]

    def type(self, name, text):
        self.type_into(self.entry(name), text)

    def type_into(self, entry, text):
        entry.setFocus()
        entry.selectAll()
        QTest.keyClick(entry, Qt.Key.Key_Backspace)
        QTest.keyClicks(entry, text)
        QTest.keyClick(entry, Qt.Key.Key_Return)
        self.settle()

    def choose(self, name, title):
        """Clicks the option or the switch with this title, in the control of a parameter."""
        field = self.window.side_panel.form.fields[name]
        if buttons := [it for it in field.findChildren(QAbstractButton) if it.text() == title]:
            buttons[0].click()
        else:
            box = field.findChild(QComboBox)
            assert box.isEnabled()
            assert box.findText(title) >= 0, f"{name} has no option {title}"
            box.setCurrentIndex(box.findText(title))
            box.activated.emit(box.currentIndex())
        self.settle()

    def open_challenge(self, challenge):
        next(row for row in self.window.side_panel.try_this.challenges.rows if row.challenge is challenge).click()
        self.settle()

    def complaint(self, name):
        form = self.window.side_panel.form
        message = next(row.message for row in form.rows if form.fields[name] in row.fields)
        return message.text() if message.isVisible() else ""

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        common = (Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(500, 300), *common))
        self.send(self.window, QDropEvent(QPointF(500, 300), *common))

    def choose_file(self, path):
        dialog = next(dialog for dialog in self.window.findChildren(QFileDialog) if dialog.isVisible())
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.settle()

    def menu(self, title):
        self.window.menus.actions[title].trigger()
        self.settle()

    def send(self, widget, event):
        QApplication.sendEvent(widget, event)
        self.settle()

    def open_unpainted(self, lesson):
        """Leaves out the frames on the way, so the canvas has no spots until a picture is taken."""
        self.canvas.setUpdatesEnabled(False)
        self.session.open(Snapshot(lesson))
        self.settle()
        self.canvas.setUpdatesEnabled(True)

    def picture(self):
        return pixels_of(self.canvas.grab().toImage())

    def empty_panels(self, picture):
        for item in self.canvas.panels:
            box = self.canvas.mapFromScene(item.frame.rect if item.frame else item.rect).boundingRect()
            inside = picture[box.top() + 3 : box.bottom() - 3 : 2, box.left() + 3 : box.right() - 3]
            if np.count_nonzero(inside < 225) <= 30:
                yield f"{item.panel.title} is empty"
