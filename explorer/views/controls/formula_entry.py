"""The box in which a formula is typed. It wraps, and grows with its text."""

import math

from PySide6.QtCore import QMimeData, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QTextEdit

from explorer.views.controls.entry import LONGEST_LINE, Field, Typing
from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import theme_of

_MOST_LINES, _FRAME = 6, 10


@guarded
class _Wrapping(QTextEdit):
    """Answers to the calls of a QLineEdit."""

    textEdited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("formula")
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(2)
        self._is_modified = False
        self.keeps_height = False
        """While a slider under it is moving, which must stay where it is."""
        self.textChanged.connect(self._edited)
        self.document().documentLayout().documentSizeChanged.connect(self.fit_height)
        self.fit_height()

    def fit_height(self) -> None:
        line, wanted = self.fontMetrics().height() + 1, math.ceil(self.document().size().height())
        height = min(max(wanted, line + 3), _MOST_LINES * line + 4) + _FRAME
        if not self.keeps_height:
            policies = Qt.ScrollBarPolicy
            is_cut = wanted + _FRAME > height
            self.setVerticalScrollBarPolicy(policies.ScrollBarAsNeeded if is_cut else policies.ScrollBarAlwaysOff)
            self.setFixedHeight(height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_height()

    def insertFromMimeData(self, source: QMimeData) -> None:
        """The cut lies far beyond the limit of a formula, so that what is cut is refused in any case."""
        self.insertPlainText(" ".join(source.text()[:LONGEST_LINE].splitlines()))

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        with QSignalBlocker(self):
            self.setPlainText(text)
        self._is_modified = False

    def isModified(self) -> bool:
        return self._is_modified

    def setModified(self, is_modified: bool) -> None:
        self._is_modified = is_modified

    def selectedText(self) -> str:
        return self.textCursor().selectedText()

    def setSelection(self, start: int, length: int) -> None:
        self.setTextCursor(self._span(start, length))

    def setCursorPosition(self, position: int) -> None:
        self.setSelection(position, 0)

    def end(self, mark: bool) -> None:
        self.moveCursor(QTextCursor.MoveOperation.End)

    def underline(self, position: int | None) -> None:
        fault = QTextEdit.ExtraSelection()
        look, theme = QTextCharFormat(), theme_of(self)
        look.setBackground(qcolor(theme.tint(theme.danger, 0.25)))
        look.setFontUnderline(True)
        fault.cursor, fault.format = self._span(min(position or 0, max(len(self.text()) - 1, 0)), 1), look
        self.setExtraSelections([] if position is None else [fault])

    def _span(self, start: int, length: int) -> QTextCursor:
        cursor, text = self.textCursor(), self.text()
        first, last = (len(text[:k].encode("utf-16-le", "surrogatepass")) // 2 for k in (start, start + length))
        cursor.setPosition(first)
        cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _edited(self) -> None:
        self._is_modified = True
        self.underline(None)
        self.textEdited.emit()


class FormulaEntry(Typing, _Wrapping):  # type: ignore[misc]
    arrows_nudge = False

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.serve(field)

    def show_invalid(self, invalid: bool, position: int | None) -> None:
        super().show_invalid(invalid, position)
        self.underline(position if invalid else None)
