"""The list of a lesson's examples."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionComboBox

from explorer.views.paint.sheet import SMALL, Sheet, Style
from explorer.views.paint.text import measured
from explorer.views.widgets.basic import Dropdown, theme_of

_MARK, _ARROW, _PADDING = "edited", 28, 12


class ExampleBox(Dropdown):
    def __init__(self) -> None:
        super().__init__()
        self.is_edited = False
        self.setAccessibleName("Example")
        self.setPlaceholderText("Your own")

    def show_edited(self, is_edited: bool) -> None:
        if is_edited != self.is_edited:
            self.is_edited = is_edited
            self.setAccessibleDescription(_MARK * is_edited)
            self.setToolTip("Edited. Reset, or pick the example again, to have it back." * is_edited)
            self.update()

    def initStyleOption(self, option: QStyleOptionComboBox) -> None:
        super().initStyleOption(option)
        room = round(self._mark().left() if self.is_edited else self.width() - _ARROW) - _PADDING
        option.currentText = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_edited:
            with QPainter(self) as painter:
                sheet, box = Sheet(painter, Style(theme_of(self))), self._mark()
                sheet.box(box, sheet.theme.tint(sheet.theme.accent, 0.14), radius=9)
                sheet.write(measured(_MARK, SMALL), box.center().x(), box.center().y(), sheet.theme.accent, 0.5)

    def _mark(self) -> QRectF:
        width = measured(_MARK, SMALL).width + 14
        return QRectF(self.width() - _ARROW - width, self.height() / 2 - 9.5, width, 19)
