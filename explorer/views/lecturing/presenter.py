"""Present mode: the picture alone, a clicker's keys, a large pointer, a pen and a blank screen."""

from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QAction, QCursor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from explorer.views.canvas.banner import Progress
from explorer.views.controls.step_bar import StepBar
from explorer.views.lecturing.ahead import Ahead
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.turning import Turner
from explorer.views.lecturing.venue import Venue, VenueHost
from explorer.views.paint.buffers import polygon
from explorer.views.session.session import Cause
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import theme_of
from explorer.views.widgets.keyboard import with_keys

_HINT = "{PgDown} and {PgUp} move on and back. C: controls. P: pen. E: erase. B: blank. Esc: leave."
_ARROW = np.array([0, 17j, 4.2 + 13.2j, 7 + 19.6j, 10 + 18.2j, 7.2 + 12j, 12.6 + 12j])


class _Cover(QWidget):
    """Lies over the whole of its parent."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._ground = parent
        self.hide()

    def setVisible(self, visible: bool) -> None:
        """It follows its parent only while it shows, since a filter slows each frame."""
        (self._ground.installEventFilter if visible else self._ground.removeEventFilter)(self)
        self.setGeometry(self._ground.rect())
        super().setVisible(visible)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._ground.rect())
        return False


class Blank(_Cover):
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.black)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()


class Pen(_Cover):
    """Ink over the picture. It stays when the pen is put down, until it is erased or the slide changes."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.strokes: list[list[QPointF]] = []
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.take_up(False)

    @property
    def is_in_hand(self) -> bool:
        return not self.testAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def take_up(self, in_hand: bool) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not in_hand)
        self.setVisible(in_hand or bool(self.strokes))

    def erase(self) -> None:
        self.strokes = []
        self.take_up(self.is_in_hand)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The ink stretches with the picture, as when the controls come up."""
        old, new = event.oldSize(), event.size()
        if not old.isEmpty():
            across, down = new.width() / old.width(), new.height() / old.height()
            self.strokes = [[QPointF(p.x() * across, p.y() * down) for p in stroke] for stroke in self.strokes]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.strokes.append([event.position(), event.position() + QPointF(0.1, 0)])
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.strokes:
            self.strokes[-1].append(event.position())
            self.update(QPolygonF(self.strokes[-1][-2:]).boundingRect().toRect().adjusted(-12, -12, 12, 12))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            width = min(max(self.height() / 200, 3), 12)
            painter.setPen(
                QPen(qcolor(theme_of(self).danger), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
            )
            for stroke in self.strokes:
                painter.drawPolyline(stroke)


class PresenterHost(VenueHost, Protocol):
    desk: Desk
    step_bar: StepBar
    progress: Progress
    top: QFrame
    left: QFrame

    def menuBar(self) -> QWidget: ...


class Presenter(QObject):
    def __init__(self, window: PresenterHost) -> None:
        super().__init__(frame := window.window())
        self._window, self._frame = window, frame
        self.is_on = self._has_hinted = False
        self.venue = Venue(window, self.turn)
        self.venue.left.connect(partial(self.present, False))
        self.pen, self.blank = Pen(window.canvas), Blank(frame)
        self.turner, self.ahead = Turner(window), Ahead(window.desk, window.canvas)
        self.commands: list[QAction] = []
        self.blank.setCursor(Qt.CursorShape.BlankCursor)
        window.session.scene_changed.connect(lambda cause: self.pen.erase() if cause is Cause.OPEN else None)
        window.desk.changed.connect(self._show_place)

    def toggle(self) -> None:
        self.present(not self.is_on)

    def present(self, on: bool, full_screen: bool = True) -> None:
        window = self._window
        if on == self.is_on:
            return
        self.is_on = on
        (self._frame.installEventFilter if on else self._frame.removeEventFilter)(self)  # It costs each frame.
        for part in (window.menuBar(), window.top, window.left):
            part.setVisible(not on)
        for command in self.commands:
            command.setEnabled(on)
        window.banner.fade()
        self.blank.hide()
        self.pen.take_up(False)
        self.pen.erase()
        window.canvas.large_pointer = self._pointer() if on else None
        window.canvas.set_look(replace(window.canvas.look, presenting=on))
        window.session.posing.present(on)
        self._show_place()
        if on:
            self.venue.open(full_screen)
        else:
            self.venue.close()
        if on and full_screen and not (self._has_hinted or self.venue.console):
            self._has_hinted = True
            window.banner.say("info", with_keys(_HINT))
        window.canvas.setFocus()
        self.ahead.start_again()

    def toggle_controls(self) -> None:
        self.venue.toggle_controls()
        self.venue.release_focus()

    def toggle_pen(self) -> None:
        self.pen.take_up(not self.pen.is_in_hand)

    def toggle_blank(self) -> None:
        self.blank.setVisible(self.blank.isHidden())
        self.blank.raise_()

    def back_out(self) -> None:
        """Undo the innermost of the blank screen, the pen, the controls and present mode itself."""
        if self.blank.isVisible():
            self.blank.hide()
        elif self.pen.is_in_hand:
            self.toggle_pen()
        elif self.venue.shows_controls:
            self.toggle_controls()
        else:
            self.present(False)

    def turn(self, by: int, skip: bool = False) -> None:
        self._window.banner.fade()
        if self.is_on:
            self.venue.release_focus()
        if self.blank.isVisible():
            self.blank.hide()
        else:
            self.turner.turn(by, skip)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.is_on:
            self._show_place()
        return False

    def _show_place(self) -> None:
        desk, window = self._window.desk, self._window
        place = f"slide {desk.current + 1} / {len(desk.slides)}" if self.is_on and desk.current is not None else ""
        scale = max(self._frame.height() / 620, 1) if self.is_on else None
        self.venue.set_scale(scale or 1)
        window.step_bar.set_projection(scale, place)
        for floating in (window.banner, window.progress):
            if (sheet := f"* {{ font-size: {round(13 * scale)}px; }}" if scale else "") != floating.styleSheet():
                floating.setStyleSheet(sheet)

    def _pointer(self) -> QCursor:
        size, ratio = 48, self._frame.devicePixelRatio()
        picture = QPixmap(round(size * ratio), round(size * ratio))
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(Qt.GlobalColor.white, 2.5, j=Qt.PenJoinStyle.RoundJoin))
            painter.setBrush(qcolor("#c0262d"))
            corners = 2 + 2j + 2.2 * _ARROW
            painter.drawPolygon(polygon(corners.real, corners.imag))
        return QCursor(picture, 2, 2)
