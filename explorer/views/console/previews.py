"""Small pictures of what is on the projector, and of what comes next."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPointF, QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QHideEvent, QImage, QMouseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from explorer.model.figure import FigureOptions
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.canvas.canvas import Canvas
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.paint.sheet import BODY, Sheet
from explorer.views.paint.text import fitted
from explorer.views.runtime.errands import Errands, or_refusal
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import Painted, theme_of

_REFRESH_MS, _DRAGGING_MS = 200, 50
_SLIDE_INCHES = (10, 5.625)


class _Preview(Painted):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.image, self.words = QImage(), ""
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._timer = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)

    @property
    def box(self) -> QRectF:
        shape = QSizeF(*_SLIDE_INCHES) if self.image.isNull() else QSizeF(self.image.size())
        return QRectF(QPointF(), shape.scaled(QSizeF(self.size()), Qt.AspectRatioMode.KeepAspectRatio))

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._timer.start()

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        box = self.box
        if self.image.isNull():
            words = fitted(self.words, box.width() - 16, BODY)
            sheet.write(words, box.center().x(), box.center().y(), sheet.theme.muted, 0.5)
        else:
            sheet.painter.drawImage(box.toRect(), self.image)
        sheet.box(box.adjusted(0.5, 0.5, -0.5, -0.5), None, sheet.theme.axis, radius=0)

    def _refresh(self) -> None:
        raise NotImplementedError

    def _show(self, image: QImage) -> None:
        room, keep = self.size() * self.devicePixelRatioF(), Qt.AspectRatioMode.KeepAspectRatio
        self.image = image.scaled(room, keep, Qt.TransformationMode.SmoothTransformation)
        self.update()


@guarded
class Mirror(_Preview):
    """The mouse acts through it on the real picture, so that the speaker can drag and draw while facing the class."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__("On the projector")
        self._canvas, self._frame = canvas, canvas.window()
        self._pressed: QWidget | None = None
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._frame.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_stale = event.type() in (QEvent.Type.UpdateRequest, QEvent.Type.Resize)
        if is_stale and self.isVisible() and not self._timer.isActive():
            self._timer.start(_DRAGGING_MS if self._pressed else _REFRESH_MS)
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.box.contains(event.position()):
            self._pressed = self._frame.childAt(self._on_frame(event).toPoint())
            self._pass_on(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pass_on(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pass_on(event)
            self._pressed = None
            self._canvas.leaveEvent(QEvent(QEvent.Type.Leave))  # Or what was touched would stay lit.
            if self._frame.focusWidget() is not self._canvas:  # The click has opened an entry, which needs the keys.
                self._frame.activateWindow()

    def _on_frame(self, event: QMouseEvent) -> QPointF:
        return event.position() * (self._frame.width() / max(self.box.width(), 1))

    def _pass_on(self, event: QMouseEvent) -> None:
        if target := self._pressed:
            place = self._frame.mapToGlobal(self._on_frame(event))
            state = event.button(), event.buttons(), event.modifiers()
            QCoreApplication.sendEvent(target, QMouseEvent(event.type(), target.mapFromGlobal(place), place, *state))

    def _refresh(self) -> None:
        if self._canvas.is_held and not self._pressed:  # A drag on the projector must stay smooth.
            self._timer.start(_REFRESH_MS)
        elif self.isVisible():
            self._show(self._frame.grab().toImage())


@guarded
class Upcoming(_Preview):
    """It is computed off this thread, once the slide on show has been."""

    def __init__(self, session: Session) -> None:
        super().__init__("The next slide")
        self._session = session
        self.slide: Snapshot | None = None
        self._picture: Picture | None = None
        self._errands = Errands(self)
        self._errands.failed.connect(session.failed)

    def show_slide(self, slide: Snapshot | None, words: str) -> None:
        """The words stand in for the picture until it is ready."""
        if slide is not self.slide or words != self.words:
            self.slide, self.words, self._picture, self.image = slide, words, None, QImage()
            self._errands.cancel()
            self._timer.start()
            self.update()

    def hideEvent(self, event: QHideEvent) -> None:
        self._errands.cancel()

    def stop(self) -> None:
        self._errands.stop()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self._timer.start()

    def _refresh(self) -> None:
        if self.slide is None or not self.isVisible() or self._errands.is_busy:
            return
        if self._picture:
            self._take(self._picture)
        elif self._session.is_settled:
            self._errands.start(partial(or_refusal, partial(Picture.of, self.slide)), self._take)
        else:
            self._timer.start()

    def _take(self, picture: Picture | InputError) -> None:
        if isinstance(picture, Picture):
            self._picture, options = picture, FigureOptions(_SLIDE_INCHES, theme=theme_of(self).name)
            self._show(figure_image(picture, options, round(2 * self.width() * self.devicePixelRatioF())))
