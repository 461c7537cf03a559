"""Typing over an entry of a matrix or a table, in place."""

from fractions import Fraction
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from explorer.model.numerals import jsonable
from explorer.numerics.errors import InputError
from explorer.views.canvas.stage import Stage
from explorer.views.paint.fonts import font
from explorer.views.paint.sheet import Spot
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import mark_invalid


def typed_form(value: Any) -> str:
    """A number as one would type it."""
    if isinstance(value, Fraction) and value.denominator > 100 and Fraction(repr(float(value))) == value:
        value = float(value)
    return "" if value is None else str(jsonable(value)).removesuffix(".0")


@guarded
class SpotEditor(QLineEdit):
    def __init__(self, canvas: Stage) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._spot: Spot | None = None
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAccessibleName("Entry")
        self.hide()

    def open(self, spot: Spot, first_key: str = "") -> None:
        self._spot = spot
        box = self._canvas.mapFromScene(spot.rect).boundingRect()
        spare = max(110 - box.width(), 0) // 2
        self.setGeometry(box.adjusted(-spare, -2, spare, 2))
        self.setFont(font(max(round(box.height() / 2), 13)))
        self.setText(first_key or typed_form(spot.value))
        self.setModified(bool(first_key))
        mark_invalid(self, False)
        self.show()
        self.setFocus()
        if not first_key:
            self.selectAll()

    def dismiss(self) -> None:
        self._spot = None
        if self.hasFocus():  # First, since Qt presses Tab for a widget that is hidden with the focus.
            self._canvas.setFocus()
        self.hide()

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return super().event(event)
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape:
            self.dismiss()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            if self._commit() and key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
                self._canvas.focusNextPrevChild(key == Qt.Key.Key_Tab)
        else:
            super().event(event)
        return True

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self._spot and event.reason() != Qt.FocusReason.PopupFocusReason and not self._commit():
            self.dismiss()

    def _commit(self) -> bool:
        try:
            if self._spot and self._spot.edit and self.isModified() and not self._canvas.session.is_opening:
                self._canvas.session.change(self._spot.edit(self.text()))
        except InputError as error:
            mark_invalid(self, True)
            self._canvas.session.message.emit("error", str(error))
            return False
        self.dismiss()
        return True
