"""What a right-click offers for a panel, an entry or a value."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtWidgets import QMenu

from explorer.model import transcripts
from explorer.model.numerals import jsonable
from explorer.model.panels import Matrices, Matrix, Plot, Table
from explorer.numerics.arrays import Array
from explorer.views.canvas.host import Host
from explorer.views.canvas.items import PanelItem
from explorer.views.controls.side_panel import SidePanel
from explorer.views.paint.sheet import Spot
from explorer.views.session.session import Cause
from explorer.views.widgets.basic import literal
from explorer.views.window import send_to
from explorer.views.window.menus import Menus

if TYPE_CHECKING:
    from explorer.views.export.exporter import Exporter


class MenuHost(Host, Protocol):
    menus: Menus
    side_panel: SidePanel

    @property
    def exporter(self) -> "Exporter": ...


class ContextMenu(QMenu):
    def __init__(self, window: MenuHost) -> None:
        super().__init__(window.window())
        self._window = window
        self._panel_count = 0
        window.session.scene_changed.connect(self._close_if_stale)
        window.canvas.menu_wanted.connect(self.show_for_panel)
        window.side_panel.values.menu_wanted.connect(self.show_for_value)

    def show_for_value(self, value: Any, place: QPoint) -> None:
        send_to.empty(self)
        self._add_value(value)
        self.popup(place)

    def show_for_panel(self, item: PanelItem | None, spot: Spot | None, place: QPoint) -> None:
        window = self._window
        self._panel_count = len(window.canvas.panels)
        send_to.empty(self)
        if spot and spot.value is not None and not isinstance(spot.value, np.ndarray | str):
            self._add_value(spot.value)
        if item in window.canvas.panels and item and (window.canvas.aside is None or item is window.canvas.panels[0]):
            number = window.canvas.panels.index(item) + 1
            self._add_data(item)
            self.addSeparator()
            if window.canvas.filled is not None:
                self.addAction("Show all panels", partial(window.session.fill, None))
            elif self._panel_count > 1 and window.canvas.aside is None:
                self.addAction("Fill the picture", partial(window.session.fill, number - 1))
            self.addAction("Copy this panel", lambda: window.exporter.copy_figure(panel=number))
            self.addAction("Export this panel…", partial(window.exporter.open_dialog, number))
        self.addActions([window.menus.actions[title] for title in ("Copy the picture", "Fit the picture")])
        self.popup(place)

    def _close_if_stale(self, cause: Cause) -> None:
        """Its entries are for a panel that may be gone."""
        if cause is Cause.OPEN or len(self._window.canvas.panels) < self._panel_count:
            self.close()

    def _add_value(self, value: Any) -> None:
        self._add_copy(self, "Copy the value", "the value", lambda: str(jsonable(value)).replace("'", ""))
        send_to.add_value(self, self._window, value)
        self.addSeparator()

    def _add_data(self, item: PanelItem) -> None:
        panel, frame = item.panel, item.frame
        if isinstance(panel, Table):
            self._add_cells(self, "the table", partial(transcripts.table_csv, panel))
            self._add_copy(self, "Copy as LaTeX", "the table", partial(transcripts.table_latex, panel))
            self._add_copy(self, "Copy as CSV", "the table", partial(transcripts.table_csv, panel))
            send_to.add_matrix(self, self._window, panel, "Send the matrix to")
        elif isinstance(panel, Plot) and frame:
            curves = partial(transcripts.curves_csv, panel, frame.x.values, item.viewing.hidden)
            self._add_cells(self, "the curves", curves)
            self._add_copy(self, "Copy the curves as CSV", "the curves", curves)
            send_to.add_points(self, self._window)
        elif isinstance(panel, Matrices):
            for name, matrix in send_to.named_matrices(panel):
                self._add_matrix(self.addMenu(literal(name)), matrix)

    def _add_matrix(self, menu: QMenu, matrix: Matrix) -> None:
        entries = _as_array(matrix)
        self._add_cells(menu, "the matrix", partial(transcripts.rows_csv, entries))
        self._add_copy(menu, "Copy as LaTeX", "the matrix", partial(transcripts.matrix_latex, entries))
        self._add_copy(menu, "Copy as CSV", "the matrix", partial(transcripts.rows_csv, entries))
        send_to.add_matrix(menu, self._window, matrix)

    def _add_cells(self, menu: QMenu, what: str, text: Callable[[str, str], str]) -> None:
        point = QLocale.system().decimalPoint()
        self._add_copy(menu, f"Copy {what} for a spreadsheet", what, partial(text, "\t", point))

    def _add_copy(self, menu: QMenu, title: str, what: str, text: Callable[[], str]) -> None:
        menu.addAction(title, lambda: self._window.exporter.copy_text(text, what))


def _as_array(matrix: Matrix) -> Array:
    entries = matrix.entries if isinstance(matrix.entries, np.ndarray) else np.array(matrix.entries, dtype=object)
    return entries.reshape(-1, 1) if entries.ndim < 2 else entries
