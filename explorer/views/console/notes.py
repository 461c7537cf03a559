"""The speaker's notes, as large as will fit."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea

from explorer.model.markup import plain
from explorer.views.paint.prose import Column, column_of, paint_column
from explorer.views.paint.sheet import Sheet
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import Painted, named

_MARGIN, _SIZES = 14, (26, 23, 20, 18, 16)


class _Page(Painted):
    column, is_faint = Column((), (), 0), False

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        colour = sheet.theme.muted if self.is_faint else sheet.theme.ink
        paint_column(sheet, self.column, QPointF(_MARGIN, _MARGIN), colour)


@guarded
class Notes(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.text, self._page = "", _Page()
        named(self, "card").setAccessibleName("Speaker’s notes")
        self.setWidget(self._page)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.viewport().setObjectName("clear")
        self._page.setAutoFillBackground(False)

    def show_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setAccessibleDescription(plain(text))
            self.verticalScrollBar().setValue(0)
            self._lay_out()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _lay_out(self) -> None:
        page, width = self._page, max(self.width() - 3 * _MARGIN, 80)
        for size in _SIZES if self.text else _SIZES[-1:]:
            page.column = column_of(self.text or "No notes.", width, size)
            if page.column.height <= self.height() - 2 * _MARGIN - 4:
                break
        page.is_faint = not self.text
        page.setMinimumHeight(round(page.column.height) + 2 * _MARGIN)
        page.update()
