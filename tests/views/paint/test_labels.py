from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.marks import Dots, Label
from explorer.model.panels import Axis, Plot
from explorer.views.paint import plot  # noqa: F401
from explorer.views.paint.sheet import Sheet, Style, Viewing, paint_panel
from explorer.views.style.theme import THEMES


def box_of_label(*others):
    marks = [Dots([0], [0]), *others, Label(0, 0, "the origin", side="right")]
    picture, viewing = QImage(400, 300, QImage.Format.Format_RGB32), Viewing()
    with QPainter(picture) as painter:
        panel = Plot(marks, Axis("", (-1, 1)), Axis("", (-1, 1)))
        paint_panel(panel, Sheet(painter, Style(THEMES["light"])), QRectF(picture.rect()), viewing)
    ((_, box),) = viewing.memory["captions"].values()
    return box.translated(-viewing.memory["frame"].x.pixel(0), 0)


def test_a_label_keeps_its_side_unless_it_would_cover_a_dot(qapp):
    assert box_of_label().left() > 0
    assert box_of_label(Dots([0.2], [0])).right() < 0
