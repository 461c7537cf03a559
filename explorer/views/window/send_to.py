"""The menus that send points, a matrix or a value to another lesson."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from explorer.lessons import sending
from explorer.lessons.sending import Sort
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.panels import Matrices, Matrix, Table
from explorer.numerics.errors import InputError
from explorer.views.canvas.host import Host
from explorer.views.widgets.basic import literal


class SendMenu(QMenu):
    """One entry for each lesson that takes such data. They are asked only when it opens."""

    def __init__(self, parent: QMenu, title: str, window: Host, sort: Sort, data: Callable[[], object]) -> None:
        super().__init__(literal(title), parent)
        self._window, self._sort, self._data = window, sort, data
        self.setToolTipsVisible(True)
        self.aboutToShow.connect(self._fill)
        parent.addMenu(self)

    def _fill(self) -> None:
        self.clear()
        try:
            data = self._data()
        except InputError as error:
            self.addAction(literal(str(error))).setEnabled(False)
            return
        session = self._window.session
        for target in sending.targets(self._sort):
            action, present = self.addAction(literal(target.lesson.title)), session.left(target.lesson)
            try:
                lesson = target.given(data, present)
            except InputError as error:
                action.setEnabled(False)
                action.setToolTip(str(error))
            else:
                action.setVisible(lesson != session.lesson)
                action.triggered.connect(partial(self._send, lesson))
        if self.isEmpty():
            self.addAction("No other lesson takes this").setEnabled(False)

    def _send(self, lesson: Lesson, checked: bool = False) -> None:
        session = self._window.session
        origin = session.lesson.title
        session.hand_over(lesson)
        self._window.canvas.fit_all()
        self._window.banner.say("info", f"Took the {self._sort} from “{origin}”. Undo brings back what was here.")


def add_value(menu: QMenu, window: Host, value: object, title: str = "Send the value to") -> None:
    if sending.is_number(value):
        SendMenu(menu, title, window, "value", partial(sending.stored, value))


def add_points(menu: QMenu, window: Host, title: str = "Send the points to") -> None:
    if (points := sending.data_of(window.session.shown, "points")) is not None:
        SendMenu(menu, title, window, "points", lambda: points)


def add_matrix(menu: QMenu, window: Host, shown: Matrix | Table, title: str = "Send to") -> None:
    if whole := sending.whole(shown):
        SendMenu(menu, title, window, "matrix", whole)


def empty(menu: QMenu) -> None:
    menu.clear()
    for submenu in menu.findChildren(QMenu):
        submenu.deleteLater()


def fill_with_everything(menu: QMenu, window: Host) -> None:
    """For the menu bar, which the keyboard reaches."""
    empty(menu)
    lesson, scene = window.session.shown, window.session.scene
    add_points(menu, window, "The points")
    if (own := sending.data_of(lesson, "matrix")) is not None:
        SendMenu(menu, "The matrix", window, "matrix", lambda: own)
    for panel in scene.panels if scene else ():
        if isinstance(panel, Table):
            add_matrix(menu, window, panel, plain(panel.title) or "The matrix of the table")
        elif isinstance(panel, Matrices):
            for name, matrix in named_matrices(panel):
                add_matrix(menu, window, matrix, f"{name} in “{plain(panel.title)}”" if panel.title else name)
    menu.addSeparator()
    for value in scene.values if scene else ():
        if value.label:
            add_value(menu, window, value.value, plain(value.label))
    if all(action.isSeparator() for action in menu.actions()):
        menu.addAction("There are no points, matrices or values here").setEnabled(False)


def named_matrices(panel: Matrices) -> list[tuple[str, Matrix]]:
    matrices = [part for part in panel.items if isinstance(part, Matrix)]
    return [(plain(matrix.name) or f"Matrix {k}", matrix) for k, matrix in enumerate(matrices, start=1)]
