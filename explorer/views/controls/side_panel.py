"""The right of the window: examples, controls, values and things to try."""

import html
import math
from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QScrollArea, QSizePolicy, QToolTip, QWidget

from explorer.model.certainty import explanation
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.resources import notes
from explorer.model.scene import Value
from explorer.model.snapshot import Snapshot
from explorer.views.controls.challenge_list import ChallengeList
from explorer.views.controls.example_box import ExampleBox
from explorer.views.controls.fields import FIELD_WIDTH
from explorer.views.controls.form import Form
from explorer.views.paint.page import value_words, write_value
from explorer.views.paint.prose import Column, column_of, paint_column
from explorer.views.paint.sheet import BODY, SMALL, Sheet
from explorer.views.paint.text import Text, fitted, measured
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import Caption, Painted, announce, button, named, stack

_MARGIN = 18
_ROW = 27
_STRIP, _READABLE, _UNDER_HEADING = 32, 96, 38
_WIDEST_FIELD, _LARGEST_SHARE = 440, 0.36


@lru_cache(maxsize=64)
def _set_row(label: str | None, words: str, width: float) -> tuple[Text, Text]:
    """A label and its number, which share the width."""
    least = min(measured(label or "", SMALL + 1).width * 0.85, width * 0.55)
    number = fitted(words, width - least - 8, BODY + 1, True, "text" if " " in words.removeprefix("≈ ") else "figures")
    return fitted(label or "", width - number.width - 8, SMALL + 1), number


@guarded
class Values(Painted):
    menu_wanted = Signal(object, QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.values: list[Value] = []
        self._words: list[tuple[str | None, str, Role, int | None]] = []
        self._is_stale = False
        self._current = 0
        self.setAccessibleName("Values")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_values(self, values: Sequence[Value], is_stale: bool) -> None:
        self.values = [value for value in values if value.label]
        words = [(v.label, value_words(v), v.role, v.correct) for v in self.values]
        if (words, is_stale) != (self._words, self._is_stale):
            if len(words) != len(self._words) or not words:
                self.setFixedHeight(len(words) * _ROW + 19 if words else 1)
            before, is_whole = self._words, is_stale != self._is_stale or len(words) != len(self._words)
            self._words, self._is_stale = words, is_stale
            self.setAccessibleDescription("; ".join([f"{plain(row[0] or '')}: {plain(row[1])}" for row in words]))
            if is_whole:
                self.update()
                return
            width = self.width() - 2 * _MARGIN
            for k, (old, new) in enumerate(zip(before, words, strict=True)):
                if old != new:
                    label = _set_row(*new[:2], width)[0]
                    kept = math.ceil(label.width) + 5 if label is _set_row(*old[:2], width)[0] else 0
                    self.update(_MARGIN - 2 + kept, 9 + k * _ROW, width + 4 - kept, _ROW)

    def _row(self, k: int) -> QRect:
        return QRect(_MARGIN - 2, 9 + k * _ROW, self.width() - 2 * _MARGIN + 4, _ROW)

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        sheet.painter.fillRect(rect, qcolor(sheet.theme.chrome))
        width = self.width() - 2 * _MARGIN
        for y in (0, self.height() - 1):
            sheet.painter.fillRect(_MARGIN, y, width, 1, qcolor(sheet.theme.border))
        if self._is_stale:
            sheet.painter.setOpacity(0.35)
        for k, (value, words) in enumerate(zip(self.values, self._words, strict=True)):
            top, (label, number) = 9 + k * _ROW, _set_row(*words[:2], width)
            if sheet.exposes(QRectF(0, top, _MARGIN + label.width + 2, _ROW)):
                sheet.write(label, _MARGIN, top + 0.5 + _ROW / 2, sheet.theme.muted)
            if sheet.exposes(QRectF(0, top, _MARGIN + width + 2, _ROW)):
                write_value(sheet, value, number, _MARGIN + width, top + 0.5 + _ROW / 2)
        if self.hasFocus() and self._current < len(self.values):
            sheet.box(QRectF(self._row(self._current)).adjusted(-4, 1, 4, -1), None, sheet.theme.accent)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        self._open_menu(self._row(self._current).center() if by_key else event.pos())

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._read(self._current)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._read(self._current + (1 if event.key() == Qt.Key.Key_Down else -1))
        elif event.key() in (Qt.Key.Key_M, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open_menu(self._row(self._current).center())
        else:
            event.ignore()

    def _read(self, k: int) -> None:
        self._current = max(min(k, len(self.values) - 1), 0)
        self.update()
        if value := self._value_at((row := self._row(self._current)).center()):
            self._explain(row.center(), self.mapToGlobal(row.bottomLeft()))
            announce(self, plain(f"{value.label}: {value.words}. {explanation(value.claim) if value.claim else ''}"))

    def _open_menu(self, point: QPoint) -> None:
        if value := self._value_at(point):
            self.menu_wanted.emit(value.value, self.mapToGlobal(point))

    def _explain(self, point: QPoint, on_screen: QPoint) -> None:
        claim = value.claim if (value := self._value_at(point)) else None
        words = f"<p>{html.escape(plain(explanation(claim)))}</p>" if claim else ""
        QToolTip.showText(on_screen, words, self, self._row((point.y() - 9) // _ROW) if self.underMouse() else QRect())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            self._explain(event.pos(), event.globalPos())
            return True
        return super().event(event)

    def _value_at(self, point: QPoint) -> Value | None:
        return self.values[k] if 0 <= (k := (point.y() - 9) // _ROW) < len(self.values) else None


class _Paragraphs(Painted):
    text, margin = "", _MARGIN

    def __init__(self) -> None:
        super().__init__()
        self.challenges, self._top = ChallengeList(self), _UNDER_HEADING

    def column(self) -> Column:
        return column_of(self.text, max(self.width() - self.margin - 12, 50), SMALL, bullets=False)

    def resizeEvent(self, event: object) -> None:
        self.challenges.move(self.margin - 6, _UNDER_HEADING - 4)
        self._top = _UNDER_HEADING + self.challenges.fit(self.width() - self.margin)
        self.setMinimumHeight(self._top + round(self.column().height) + 12)

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        sheet.write(measured("Try this", SMALL, True), self.margin, 21, sheet.theme.ink)
        paint_column(sheet, self.column(), QPointF(self.margin, self._top), sheet.theme.muted)
        if (focused := self.window().focusWidget()) and isinstance(focused, TryThis):
            sheet.box(QRectF(3, 3, 3, rect.height() - 6), sheet.theme.accent, radius=1.5)


class _Scroller(QScrollArea):
    """As tall as its content, where there is room."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content.setAutoFillBackground(False)

    def sizeHint(self) -> QSize:
        content = self.widget()
        assert content
        height = content.heightForWidth(self.width()) if content.hasHeightForWidth() else content.sizeHint().height()
        return QSize(FIELD_WIDTH, height)

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().eventFilter(watched, event)  # type: ignore[arg-type]


class TryThis(_Scroller):
    """It takes the room that the controls leave. In a mere strip it is a button, which makes room for the text."""

    def __init__(self) -> None:
        self._paragraphs = _Paragraphs()
        super().__init__(self._paragraphs)
        self.challenges = self._paragraphs.challenges
        self.challenges.changed.connect(self._refit)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(_STRIP)
        self.opener = button("Try this", self._toggle, "link")
        self.opener.setParent(self)
        self._is_open = False

    def _toggle(self) -> None:
        self._is_open = not self._is_open
        self._fit()

    def _fit(self) -> None:
        wanted = min(self._paragraphs.minimumHeight(), self.window().height() // 3)
        self.setMinimumHeight(max(wanted, _READABLE) if self._is_open else _STRIP)
        has_room, policies = self.height() >= _READABLE, Qt.ScrollBarPolicy
        self.viewport().setVisible(has_room)
        self.setVerticalScrollBarPolicy(policies.ScrollBarAsNeeded if has_room else policies.ScrollBarAlwaysOff)
        self.opener.setText("Fold away" if self._is_open else "Try this…")
        self.opener.adjustSize()
        left = self.width() - self.opener.width() - _MARGIN if self._is_open else self._paragraphs.margin
        self.opener.move(left, 6 + 6 * self._is_open)
        self.opener.setVisible(self._is_open or not has_room)
        is_cut = has_room and self._paragraphs.minimumHeight() > self.height()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if is_cut else Qt.FocusPolicy.NoFocus)  # The arrows scroll it.

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._paragraphs.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._paragraphs.update()

    def show_text(self, text: str) -> None:
        self._paragraphs.text = text
        self.setAccessibleName(plain(text))
        self._refit()

    def _refit(self) -> None:
        self._paragraphs.resizeEvent(None)
        self._paragraphs.update()
        self._fit()

    def move_to(self, column: QWidget) -> None:
        if self.parent() is not column and isinstance(layout := column.layout(), QBoxLayout):
            self._paragraphs.margin = _MARGIN if isinstance(column, SidePanel) else 11
            layout.insertWidget(layout.count() - 1, self, 1)


class SidePanel(QFrame):
    file_wanted = Signal(str)
    paste_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("chrome")
        self.setFixedWidth(FIELD_WIDTH + 2 * _MARGIN)
        self.presets, self.values, self.try_this = ExampleBox(), Values(), TryThis()
        self.try_this.challenges.attach(session)
        self.presets.activated.connect(self._open_preset)
        self.form: Form | None = None
        self._start: object = None
        self._reset = button("Reset", session.reset, "link")
        heading = stack(Caption("Example"), None, self._reset, across=True)
        self._controls = stack(stack(heading, self.presets, gap=2), None, gap=8, margins=(_MARGIN, 12, _MARGIN, 10))
        self._column = controls = named(QWidget(), "clear")
        controls.setFixedWidth(self.width())
        controls.setLayout(self._controls)
        upper = _Scroller(controls)
        upper.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.setLayout(stack(upper, self.values, None, gap=0))
        self.try_this.move_to(self)
        session.lesson_changed.connect(self._show_lesson)
        session.posing.changed.connect(self._show_example)
        session.scene_changed.connect(self._show_values)
        session.busy_changed.connect(self._show_values)

    def showEvent(self, event: QShowEvent) -> None:
        if self.form is None:
            self._show_lesson()

    def _show_lesson(self) -> None:
        lesson, start = self._session.lesson, self._session.start
        if self.form and self.form.kind is not type(lesson):
            if self.form.isAncestorOf(self.window().focusWidget()):
                self.window().setFocus()  # Qt would hand it on to the values.
            self.form.hide()
            self.form.deleteLater()
            self.form = None
        if self.form is None:
            if self.isHidden() and self._session.posing.is_presenting:
                return  # Building it would take half of a slide's turn.
            self.form = Form(self._session)
            self.form.file_wanted.connect(self.file_wanted)
            self.form.paste_wanted.connect(self.paste_wanted)
            self._controls.insertWidget(1, self.form)
            self.form.table_changed.connect(self._make_room)
            self._make_room()
            self._start = None
            self.presets.clear()
            self.presets.addItems(list(lesson.presets))
            self.try_this.challenges.follow()
            self.try_this.show_text(notes(lesson.id).try_this)
        self.form.refresh()
        if start is not self._start:
            self._start = start
            self._show_example()
        changed = set(lesson.differences(start))
        self._reset.setEnabled(bool(changed))
        self.presets.show_edited(bool(changed - {"step", "hidden"}))

    def _show_example(self) -> None:
        start, is_challenge = self._session.start, self._session.posing.open is not None
        names = () if is_challenge else start.presets
        self.presets.setPlaceholderText("A challenge" if is_challenge else "Your own")
        self.presets.setCurrentIndex(next((k for k, name in enumerate(names) if start.preset(name) == start), -1))

    def _make_room(self) -> None:
        """The panel widens while a table of many columns is open."""
        if self.form is None:  # The one that is going has closed its table.
            return
        room = min(_WIDEST_FIELD, round(self.window().width() * _LARGEST_SHARE) - 2 * _MARGIN)
        for part in (self, self._column):
            part.setFixedWidth(max(min(self.form.wanted_width, room), FIELD_WIDTH) + 2 * _MARGIN)
        self._chain_focus(self.form)

    def _chain_focus(self, form: Form) -> None:
        widgets = [widget for widget in form.findChildren(QWidget) if widget.window() is self.window()]
        stops = [widget for widget in widgets if widget.focusPolicy() & Qt.FocusPolicy.TabFocus]
        for first, second in zip([self.presets, *stops], [*stops, self.values], strict=True):
            self.setTabOrder(first, second)

    def _show_values(self) -> None:
        scene = self._session.scene
        self.values.show_values(scene.values if scene else (), self._session.is_busy)

    def _open_preset(self, k: int) -> None:
        lesson = self._session.lesson
        self._session.open(Snapshot(lesson.preset(list(lesson.presets)[k]), pinned=self._session.pinned))
