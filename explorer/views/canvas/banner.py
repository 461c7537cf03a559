"""Messages and progress that float over the picture, so that no dialog interrupts a lecture."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, QTimer
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from explorer.views.canvas.stage import Stage
from explorer.views.paint.sheet import LARGE
from explorer.views.paint.text import measured
from explorer.views.widgets.basic import announce, button, label, mark_invalid, stack

_READING_MS, _BEFORE_PROGRESS_MS = 4000, 250
_TITLE_LEFT, _TITLE_BOTTOM = 16, 53
"""In the units of the page."""
_ABOVE_KEYS = 62


class _Floating(QFrame):
    """Centred near the lower edge of the picture, clear of the notices, buttons and values under it."""

    lift = 6

    def __init__(self, parent: Stage) -> None:
        super().__init__(parent.viewport())  # Of a view's children, a screen reader is given only the viewport.
        self._ground = parent
        self._holder: QWidget = parent
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setObjectName("card")
        parent.installEventFilter(self)
        parent.session.scene_changed.connect(self._keep_place)
        self.hide()

    def appear(self) -> None:
        self.ensurePolished()
        width = min(self._wanted_width(), self._holder.width() - 40)
        height = max(self.heightForWidth(width), self.minimumSizeHint().height() * (not self.hasHeightForWidth()))
        self.resize(width, height)
        self.move(self._place(self.size()))
        self.show()
        self.raise_()

    def _hang_on(self, speakers_view: QWidget | None) -> None:
        holder, is_up = speakers_view or self._ground, not self.isHidden()
        if holder is not self._holder:
            self._holder.removeEventFilter(self)
            self._holder = holder
            holder.installEventFilter(self)
            self.setParent(speakers_view or self._ground.viewport())
            self.hide()
            if is_up:
                self.appear()

    def _place(self, size: QSize) -> QPoint:
        if self._holder is not self._ground:  # A line above the place of messages.
            return QPoint(_TITLE_LEFT, self._holder.height() - 2 * size.height() - _ABOVE_KEYS - self.lift)
        floor = self._ground.mapFromScene(self._ground.footer.rect.topLeft()).y() or self._ground.height()
        return QPoint((self._ground.width() - size.width()) // 2, max(floor - size.height() - self.lift, 0))

    def _wanted_width(self) -> int:
        return self.sizeHint().width()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            QTimer.singleShot(0, self, self._keep_place)  # Once the picture has been laid out anew.
        return False

    def _keep_place(self) -> None:
        if self.isVisible():
            self.appear()


class Banner(_Floating):
    """It stands in for the title, which is the part of the picture that can best be spared."""

    def __init__(self, parent: Stage) -> None:
        super().__init__(parent)
        self.text = label(name="plain")
        self._buttons = stack(across=True)
        close = button("×", self.hide, "quiet")
        close.setAccessibleName("Close the message")
        layout = stack(self.text, self._buttons, close, across=True, gap=10, margins=(12, 5, 6, 5))
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)

    def say(
        self, level: str, text: str, offers: Mapping[str, Callable[[], object]] | None = None, stays: bool = True
    ) -> None:
        """It goes away by itself, unless it offers something and `stays`."""
        while item := self._buttons.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        for title, action in (offers or {}).items():
            offer = button(title, partial(self._take, action))
            self._buttons.addWidget(offer)
            offer.show()
        self.text.setText(text)
        announce(self._ground, " ".join([text, *(f"Button: {title}." for title in offers or ())]))
        mark_invalid(self, level == "error")
        self.appear()
        self._timer.stop()
        if not (offers and stays):
            self._timer.start(_READING_MS * (2 if offers else 1) + 60 * len(text))

    def move_to(self, speakers_view: QWidget | None) -> None:
        """Out of the class's sight, or with None back over the picture. Any progress follows it."""
        self._ground.speakers_view = speakers_view
        self._hang_on(speakers_view)

    def fade(self) -> None:
        """Go now, if it was to go by itself."""
        if self._timer.isActive():
            self._timer.stop()
            self.hide()

    def _place(self, size: QSize) -> QPoint:
        if self._holder is not self._ground:
            return QPoint(_TITLE_LEFT, self._holder.height() - size.height() - _ABOVE_KEYS)
        left, bottom = self._pixels(_TITLE_LEFT), self._pixels(_TITLE_BOTTOM)
        return QPoint(min(left, self._ground.width() - size.width()), max(bottom - size.height(), 2))

    def _wanted_width(self) -> int:
        """Never so narrow that the end of the title shows."""
        words = self.text.fontMetrics().horizontalAdvance(self.text.text())
        title = self._ground.header.panel.title
        return max(words + self._buttons.sizeHint().width() + 78, self._pixels(measured(title, LARGE, True).width + 24))

    def _pixels(self, units: float) -> int:
        return round(units * self._ground.width() / max(self._ground.page.width(), 1))

    def _take(self, action: Callable[[], object]) -> None:
        self.hide()
        action()


class Progress(_Floating):
    """Appears only once work has lasted long enough to notice."""

    def __init__(self, parent: Stage, share: Callable[[], float | None], cancel: Callable[[], object]) -> None:
        super().__init__(parent)
        self._share = share
        self._text, self._bar = label(name="plain", wraps=False), QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(160, 6)
        self.setLayout(
            stack(self._text, self._bar, button("Cancel", cancel), across=True, gap=12, margins=(14, 8, 8, 8))
        )
        self._timer = QTimer(self, interval=_BEFORE_PROGRESS_MS)
        self._timer.timeout.connect(self._show_share)

    def set_busy(self, busy: bool, text: str = "Computing…") -> None:
        if busy:
            self._text.setText(text)
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()
            self._hang_on(None)

    def _show_share(self) -> None:
        self._hang_on(self._ground.speakers_view)
        share = self._share()
        self._bar.setMaximum(0 if share is None else 100)
        self._bar.setValue(round(100 * (share or 0)))
        self.appear()
