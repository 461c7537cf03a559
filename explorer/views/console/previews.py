"""Small pictures of what is on the projector, and of what comes next."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QHideEvent, QImage, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy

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

_REFRESH_MS = 200
_SLIDE_INCHES = (10, 5.625)


class _Preview(Painted):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.image, self.words = QImage(), ""
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._timer = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._timer.start()

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        shape = QSizeF(*_SLIDE_INCHES) if self.image.isNull() else QSizeF(self.image.size())
        box = QRectF(rect.topLeft(), shape.scaled(rect.size(), Qt.AspectRatioMode.KeepAspectRatio))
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
    """With the pen's marks and the blank screen. It waits during a drag, which must stay smooth."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__("On the projector")
        self._canvas = canvas
        canvas.window().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.UpdateRequest, QEvent.Type.Resize) and not self._timer.isActive():
            self._timer.start()
        return False

    def _refresh(self) -> None:
        if self._canvas.is_held:
            self._timer.start()
        elif self.isVisible():
            self._show(self._canvas.window().grab().toImage())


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
