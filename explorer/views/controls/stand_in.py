"""Shows a field's text during a drag. Setting and repainting the field itself would take a tenth of each frame."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QStyle, QStyleOptionFrame, QWidget

from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import theme_of

_PAUSE_MS = 200
_NARROWEST_LETTER, _TEXT_MARGIN = 3, 2


@guarded
class StandIn(QWidget):
    def __init__(self, line: QLineEdit, on_pause: Callable[[], None]) -> None:
        super().__init__(line)
        self._line, self._text, self._baseline = line, "", 0
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(on_pause)

    def show_text(self, text: str) -> None:
        if self.isHidden():
            self._cover()
        if (in_view := text[: self.width() // _NARROWEST_LETTER]) != self._text:
            self._text = in_view
            self.update()
        self._pause.start()

    def withdraw(self) -> None:
        self._pause.stop()
        self.hide()

    def _cover(self) -> None:
        line, option = self._line, QStyleOptionFrame()
        line.initStyleOption(option)
        room = line.style().subElementRect(QStyle.SubElement.SE_LineEditContents, option, line)
        metrics = line.fontMetrics()
        self._baseline = (room.height() - metrics.height() + 1) // 2 + metrics.ascent()
        self.setGeometry(room)
        self.setFont(line.font())
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), qcolor(theme.paper))
            painter.setPen(qcolor(theme.ink))
            painter.drawText(_TEXT_MARGIN, self._baseline, self._text)
