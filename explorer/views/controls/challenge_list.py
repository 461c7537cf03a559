"""A lesson's challenges, under “Try this”, each with a tick once it has been met."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QPushButton, QWidget

from explorer.model.challenges import Challenge
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.views.paint.prose import Column, column_of, paint_column
from explorer.views.paint.sheet import SMALL, Sheet, Style
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import button, theme_of

_PAD, _INDENT = 5, 26


def paint_tick(sheet: Sheet, x: float, y: float, is_met: bool) -> None:
    """A square, since a hollow circle is something to drag."""
    theme, box = sheet.theme, QRectF(x - 7, y - 7, 14, 14)
    if is_met:
        sheet.box(box, theme.of(Role.RIVAL), radius=4)
        sheet.line(x - 3.6, y + 0.2, x - 1, y + 3, theme.paper, 1.8)
        sheet.line(x - 1, y + 3, x + 3.8, y - 3, theme.paper, 1.8)
    else:
        sheet.box(box, theme.paper, theme.axis, radius=4)


@guarded
class _Row(QPushButton):
    def __init__(self, challenge: Challenge, parent: QWidget) -> None:
        super().__init__(parent)
        self.challenge, self.is_met, self.is_open = challenge, False, False
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Open this challenge. What is on show now is kept.")

    def column(self, width: int) -> Column:
        return column_of(self.challenge.text, max(width - _INDENT - 2, 40), SMALL)

    def mark(self, is_met: bool, is_open: bool) -> None:
        self.is_met, self.is_open = is_met, is_open
        self.setAccessibleName(f"Challenge{', met' * is_met}{', open' * is_open}: {plain(self.challenge.text)}")
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            sheet = Sheet(painter, Style(theme := theme_of(self)))
            fill = theme.tint(theme.accent, 0.14) if self.is_open else theme.grid if self.underMouse() else None
            sheet.box(QRectF(self.rect()).adjusted(1, 1, -1, -1), fill, theme.accent if self.hasFocus() else None, 6)
            paint_tick(sheet, 13, _PAD + 10, self.is_met)
            paint_column(sheet, self.column(self.width()), QPointF(_INDENT, _PAD), theme.accent)


class ChallengeList(QWidget):
    changed = Signal()
    """It needs another height."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._lesson_id = ""
        self.rows: list[_Row] = []
        self.clear: QAbstractButton = button("Clear the ticks", self._forget, "link")
        self.clear.setParent(self)
        self.clear.hide()

    def attach(self, session: Session) -> None:
        self._session = session
        session.posing.changed.connect(self.follow)
        session.posing.presenting_changed.connect(self.follow)
        session.posing.met.changed.connect(self.follow)

    def follow(self) -> None:
        session, lesson = self._session, self._session.lesson
        if lesson.id != self._lesson_id:
            self._lesson_id = lesson.id
            for row in self.rows:
                row.hide()
                row.deleteLater()
            self.rows = [_Row(challenge, self) for challenge in lesson.challenges]
            for row in self.rows:
                row.clicked.connect(partial(self._open, row.challenge))
                row.show()
        sitting = session.posing.open
        for row in self.rows:
            is_open = sitting is not None and sitting.posed.challenge is row.challenge
            row.mark(session.posing.met.has(row.challenge, lesson), is_open)
        self.clear.setVisible(any(row.is_met for row in self.rows))
        self.setVisible(not session.posing.is_presenting)
        self.changed.emit()

    def fit(self, width: int) -> int:
        """Lays the rows out, and gives their height."""
        y = 0
        for row in self.rows:
            row.setGeometry(0, y, width, round(row.column(width).height) + 2 * _PAD)
            y += row.height()
        if not self.clear.isHidden():
            self.clear.setGeometry(_INDENT - 1, y, self.clear.sizeHint().width(), 20)
            y += 20
        self.resize(width, y)
        return 0 if self.isHidden() or not y else y + 6

    def _open(self, challenge: Challenge, *_: object) -> None:
        self._session.open_challenge(challenge)

    def _forget(self) -> None:
        self._session.posing.met.forget(self._lesson_id)
