"""Three hints, each of which points at its part of the window."""

from typing import Protocol

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPolygon
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from explorer.views.canvas.host import Host
from explorer.views.controls.formula_field import FormulaField
from explorer.views.controls.grids import GridField
from explorer.views.controls.side_panel import SidePanel
from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import qcolor
from explorer.views.widgets.application import application
from explorer.views.widgets.basic import button, label, stack, theme_of
from explorer.views.widgets.keyboard import native

_WIDTH, _POINT, _EDGE = 300, 9, 6
_DRAG, _TYPE, _PROJECT = range(3)


class Hinted(Host, Protocol):
    side_panel: SidePanel
    buttons: dict[str, QPushButton]


@guarded
class Hints(QWidget):
    """It blocks nothing: whoever does what one of them says gets the next."""

    dismissed = Signal()

    def __init__(self, window: Hinted) -> None:
        super().__init__(frame := window.window())
        self._window, self._frame = window, frame
        self.number, self.tip = _DRAG, QPoint()
        """The tip is in the window's pixels."""
        self.text, self._count = label(name="plain"), label(wraps=False)
        self.next, self._skip = button("Next", self._advance, "primary"), button("Skip", self.dismiss, "link")
        row = stack(self._count, None, self._skip, self.next, across=True, gap=14)
        self.setLayout(stack(self.text, row, gap=8, margins=(14, 12 + _POINT, 14, 10 + _POINT)))
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._settling = QTimer(self, singleShot=True, interval=0)
        self._settling.timeout.connect(self._follow)
        window.canvas.painted.connect(self._settling.start)
        application().focusChanged.connect(self._make_way)
        self._present = window.buttons["Present"]
        self._present.installEventFilter(self)
        self._follow()

    def dismiss(self) -> None:
        if self.isAncestorOf(self._frame.focusWidget()):
            self._window.canvas.setFocus()
        self._window.canvas.painted.disconnect(self._settling.start)
        application().focusChanged.disconnect(self._make_way)
        self._present.removeEventFilter(self)
        self._settling.stop()
        self.hide()
        self.deleteLater()
        self.dismissed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # Present mode has begun.
            self.dismiss()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(key := self.focusWidget(), QPushButton):
            key.click()
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, tip = theme_of(self), self.tip - self.pos()
        base = _POINT + 1 if tip.y() < self.height() / 2 else self.height() - _POINT - 1
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(qcolor(theme.accent))
            painter.setBrush(qcolor(theme.tint(theme.accent, 0.08)))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, _POINT + 0.5, -0.5, -_POINT - 0.5), 8, 8)
            painter.setBrush(qcolor(theme.accent))
            painter.drawPolygon(QPolygon([tip, QPoint(tip.x() - _POINT, base), QPoint(tip.x() + _POINT, base)]))

    def _advance(self) -> None:
        if self.number == _PROJECT:
            self.dismiss()
        else:
            self.number += 1
            self._follow()

    def _make_way(self, _: QWidget | None, focused: QWidget | None) -> None:
        """The hint about typing would cover the field's message."""
        if self.number == _TYPE and focused and self._window.side_panel.isAncestorOf(focused):
            self._advance()

    def _follow(self) -> None:
        if self.number == _DRAG and self._window.canvas.is_held:
            self.number = _TYPE
        text, target = (self._drag, self._type, self._project)[self.number]()
        if text != self.text.text():
            self.text.setText(text)
            self.setAccessibleName(f"Hint: {text}")
            self._count.setText(f"{self.number + 1} of 3")
            self._skip.setVisible(self.number != _PROJECT)
            self.next.setText("Done" if self.number == _PROJECT else "Next")
            self.next.setAccessibleName(self.next.text())
        self.ensurePolished()
        height = self.heightForWidth(_WIDTH)
        is_below = target.bottom() + height + _EDGE <= self._frame.height()
        tip = QPoint(target.center().x(), target.bottom() + 2 if is_below else target.top() - 2)
        left = min(max(tip.x() - _WIDTH // 2, _EDGE), self._frame.width() - _WIDTH - _EDGE)
        place = QRect(left, tip.y() if is_below else tip.y() - height, _WIDTH, height)
        if (tip, place) != (self.tip, self.geometry()):
            self.tip = tip
            self.setGeometry(place)
            self.update()
        self.show()

    def _drag(self) -> tuple[str, QRect]:
        canvas = self._window.canvas
        spots = [spot for _, spot in canvas.spots() if spot.drag]
        spots = [spot for spot in spots if spot.is_handle] or spots
        if not spots:
            middle = self._in_window(canvas, QRect(canvas.rect().center(), canvas.rect().center()))
            return "Wherever a picture has hollow circles, drag them. The wheel zooms.", middle
        spot = spots[len(spots) // 4]
        what = "a hollow circle" if spot.is_handle else "an entry sideways"
        pixels = canvas.mapFromScene(spot.rect).boundingRect()
        return f"Drag {what}, and everything follows.", self._in_window(canvas, pixels)

    def _type(self) -> tuple[str, QRect]:
        panel = self._window.side_panel
        fields = [it for it in (panel.form.fields.values() if panel.form else ()) if not it.visibleRegion().isEmpty()]
        field: QWidget = next(
            (it for it in fields if isinstance(it, FormulaField | GridField)), fields[0] if fields else panel.presets
        )
        field = next((it for it in field.findChildren(QLineEdit) if it.isVisible()), field)
        text = "Type your own problem here, as the book prints it, or drop a data file on the window."
        return text, self._in_window(field, field.visibleRegion().boundingRect())

    def _project(self) -> tuple[str, QRect]:
        key = native("F5")
        text = f"Present ({key}) fills the projector with the picture. Dragging still works there, and Esc leaves."
        return text, self._in_window(self._present, self._present.rect())

    def _in_window(self, part: QWidget, rect: QRect) -> QRect:
        return rect.translated(part.mapTo(self._frame, QPoint()))
