"""Small widgets that several parts of the window use."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from PySide6 import QtGui
from PySide6.QtCore import QCoreApplication, QEvent, QObject, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QFrame,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QWidget,
)

from explorer.model.markup import plain
from explorer.views.paint.sheet import SMALL, Sheet, Style
from explorer.views.paint.text import fitted, measured
from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import LIGHT, Theme

W = TypeVar("W", bound=QWidget)
_BY_TAB = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
_SLIDER_HEIGHT, _SLIDER_INSET = 22, 9


def named(widget: W, name: str) -> W:
    """With the name by which the style sheet knows it."""
    widget.setObjectName(name)
    return widget


def stack(
    *parts: QWidget | QBoxLayout | None,
    across: bool = False,
    gap: int = 4,
    margins: tuple[int, int, int, int] = (0, 0, 0, 0),
) -> QBoxLayout:
    """None stands for a stretch."""
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight if across else QBoxLayout.Direction.TopToBottom)
    layout.setSpacing(gap)
    layout.setContentsMargins(*margins)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def label(text: str = "", name: str = "caption", wraps: bool = True) -> QLabel:
    """Never rich text, so that what users type stays text."""
    made = named(QLabel(), name)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wraps)
    made.setText(text)
    return made


def literal(text: str) -> str:
    """For a button or a menu, where & would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], name: str = "") -> QPushButton:
    made = named(QPushButton(literal(text)), name)
    made.setAccessibleName(text)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


def mark_invalid(widget: QWidget, invalid: bool) -> None:
    if bool(widget.property("invalid")) != invalid:
        widget.setProperty("invalid", invalid)
        widget.style().polish(widget)


def bring_into_view(widget: QWidget) -> None:
    """Scroll to a widget that has just been shown."""

    def scroll() -> None:
        area = widget.parentWidget()
        while area and not isinstance(area, QScrollArea):
            area = area.parentWidget()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)  # Its size reaches one parent a pass.
        if isinstance(area, QScrollArea):
            area.ensureWidgetVisible(widget, 0, 6)

    QTimer.singleShot(0, widget, scroll)


def theme_of(widget: QWidget) -> Theme:
    window = widget.window()
    return getattr(window, "theme", None) or (theme_of(parent) if (parent := window.parentWidget()) else LIGHT)


class Annex(QWidget):
    """A window with no parent, which wears the theme of the main one."""

    def __init__(self, frame: QWidget) -> None:
        super().__init__()
        self._frame = frame
        self.setObjectName("chrome")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setStyleSheet(frame.styleSheet())
        frame.installEventFilter(self)

    @property
    def theme(self) -> Theme:
        return theme_of(self._frame)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.StyleChange:
            self.setStyleSheet(self._frame.styleSheet())
        return False


def is_listened_to() -> bool:
    """Whether a screen reader is running. The class is looked up late, since building it would slow the start."""
    return QtGui.QAccessible.isActive()


def announce(source: QWidget, text: str) -> None:
    """Have a screen reader say this plain text."""
    if is_listened_to():
        from explorer.model.speech import aloud

        QtGui.QAccessible.updateAccessibility(QtGui.QAccessibleAnnouncementEvent(source, aloud(text)))


@guarded
class Painted(QWidget):
    """A widget drawn with the painters of the canvas."""

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw(Sheet(painter, Style(theme_of(self)), exposed=event.region()), QRectF(self.rect()))


class Caption(Painted):
    """The label of a control, which may hold mathematics."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text
        self.setFixedHeight(19)

    def set_text(self, text: str) -> None:
        self._text = text
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(round(measured(self._text, SMALL).width) + 4, 19)

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        sheet.write(fitted(self._text, rect.width(), SMALL), 1, rect.center().y(), sheet.theme.muted)


class Dropdown(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMaxVisibleItems(24)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the panel must not change what the pointer passes over.

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            sheet, x, y = Sheet(painter, Style(theme_of(self))), self.width() - 15, self.height() / 2
            for side in (-4, 4):
                sheet.line(x + side, y - 2, x - side / 8, y + 2.5, sheet.theme.muted, 1.5)


class Slider(QSlider):
    """Jumps to the pointer, and looks like every other handle."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumHeight(_SLIDER_HEIGHT)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            inset = _SLIDER_INSET * self.minimumHeight() / _SLIDER_HEIGHT
            share = (event.position().x() - inset) / max(self.width() - 2 * inset, 1)
            self.setValue(round(self.minimum() + min(max(share, 0), 1) * (self.maximum() - self.minimum())))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            scale = self.minimumHeight() / _SLIDER_HEIGHT
            painter.scale(scale, scale)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            sheet, y = Sheet(painter, Style(theme_of(self))), self.height() / 2 / scale
            theme, length = sheet.theme, self.width() / scale - 2 * _SLIDER_INSET
            x = _SLIDER_INSET + length * (self.value() - self.minimum()) / max(self.maximum() - self.minimum(), 1)
            sheet.box(QRectF(3, y - 2, length + 12, 4), theme.border, radius=2)
            sheet.box(QRectF(3, y - 2, x - 3, 4), theme.accent, radius=2)
            sheet.box(QRectF(x - 8, y - 8, 16, 16), theme.accent, radius=8)
            sheet.box(QRectF(x - 6, y - 6, 12, 12), theme.paper, radius=6)
            if self.hasFocus():
                sheet.box(QRectF(x - 4, y - 4, 8, 8), theme.accent, radius=4)
                sheet.box(QRectF(1, y - 10, length + 16, 20), None, theme.accent, radius=10)


@guarded
class _Segment(QPushButton):
    def __init__(self, title: str) -> None:
        super().__init__(literal(title), autoDefault=False)
        self.setCheckable(True)
        self.setAccessibleName(title)
        self.setObjectName("segment")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Tab lands on the chosen one, so that the arrows start from there."""
        super().focusInEvent(event)
        if event.reason() in _BY_TAB and (chosen := self.group().checkedButton()) and chosen is not self:
            chosen.setFocus()


class Options(QFrame):
    """One of a few words: side by side where they fit, and otherwise in a list that drops down."""

    chosen = Signal(str)

    def __init__(self, options: Mapping[str, str], name: str, room: int) -> None:
        super().__init__()
        self._words = list(options)
        titles = [plain(title) for title in options.values()]
        self._group, self._list = QButtonGroup(self), None
        widths = [measured(title, SMALL, True).width + 13 for title in titles]
        if sum(widths) > room - 6:
            self._list = Dropdown()
            self._list.addItems(titles)
            self._list.setAccessibleName(name)
            self._list.activated.connect(self._pick)
            self.setLayout(stack(self._list))
            return
        self.setObjectName("segments")
        for k, title in enumerate(titles):
            self._group.addButton(_Segment(title), k)
        self._group.idClicked.connect(self._pick)
        row = stack(*self._group.buttons(), across=True, gap=0, margins=(2, 2, 2, 2))
        if max(widths) * len(widths) > room - 6:  # Equal shares would cut the longest title.
            for k, width in enumerate(widths):
                row.setStretch(k, round(width))
        self.setLayout(row)

    def select(self, word: str) -> None:
        if self._list:
            self._list.setCurrentIndex(self._words.index(word))
        else:
            self._group.button(self._words.index(word)).setChecked(True)

    def _pick(self, k: int) -> None:
        self.chosen.emit(self._words[k])
