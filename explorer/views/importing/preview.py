"""What was understood of a table, beside the choices that change it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QTableWidget, QTableWidgetItem, QWidget

from explorer.files.imports import Choices, Reading
from explorer.model import kinds
from explorer.model.numerals import counted
from explorer.tabular import Row, Table
from explorer.tabular.cells import Kind, kind_of
from explorer.tabular.doubts import Doubt, Undecided
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import Caption, Dropdown, button, label, stack, theme_of

_SIZE, _SIDE, _ROW = (900, 560), 250, 24
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL, _WIDEST = 60, 500, 120, 220
_HEADER_LINES = 12
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Vertical bar", "": "None"}
_MARKS = {".": "Point", ",": "Comma"}
_COUNTING = -1


class _Picker(QWidget):
    """A caption over a list whose entries stand for any values."""

    picked = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.list = Dropdown()
        self._values: list[Any] = []
        self.list.setAccessibleName(name)
        self.list.setPlaceholderText("Choose…")
        self.list.activated.connect(self._pick)
        self.setLayout(stack(Caption(name), self.list, gap=2))

    @property
    def value(self) -> Any:
        return self._values[self.list.currentIndex()] if self.list.currentIndex() >= 0 else None

    def offer(self, titles: Mapping[Any, str], value: object) -> None:
        self._values = list(titles)
        self.list.clear()
        self.list.addItems(list(titles.values()))
        self.list.setCurrentIndex(self._values.index(value) if value in titles else -1)
        self.setVisible(bool(titles))

    def _pick(self) -> None:
        self.picked.emit(self.value)


class ImportPreview(QDialog):
    chosen = Signal(object)
    """With new choices, for which a new reading is wanted."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._reading: Reading | None = None
        self._choices = Choices()
        self._sheets: tuple[str, ...] = ()
        self.cells = QTableWidget()
        self.cells.setAccessibleName("The first rows")
        self.cells.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.cells.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.cells.setTabKeyNavigation(False)
        self.cells.setWordWrap(False)
        self.cells.verticalHeader().setDefaultSectionSize(_ROW)
        self.cells.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.cells.horizontalHeader().setMinimumSectionSize(72)
        self.cells.horizontalHeader().setFixedHeight(_ROW + 6)
        self.cells.horizontalHeader().sectionClicked.connect(self._toggle)
        self.cells.cellActivated.connect(lambda i, j: self._toggle(j))
        self.summary, self.notes, self.problem = label(name="plain"), label(), label(name="problem")
        titles = {"sheet": "Sheet", "separator": "Separator", "decimal": "Decimal mark", "header": "Header"}
        self.pickers = {name: _Picker(title) for name, title in titles.items()}
        for name, picker in self.pickers.items():
            picker.picked.connect(partial(self._choose, name))
        self.axes: list[_Picker] = []
        self._axes, self._hint = stack(gap=8), label("Click the name of a column to take it in or leave it out.")
        self.load = button("Load", self.accept, "primary")
        self.load.setDefault(True)
        sheet, *others = self.pickers.values()
        buttons = stack(button("Cancel", self.reject), self.load, across=True, gap=6)
        side = QWidget()
        side.setFixedWidth(_SIDE)
        side.setLayout(stack(sheet, self._axes, self._hint, *others, None, buttons, gap=8))
        main = stack(self.cells, self.summary, self.notes, self.problem, gap=6)
        self.setLayout(stack(main, side, across=True, gap=18, margins=(18, 18, 18, 18)))
        self.resize(QSize(*_SIZE).boundedTo(self.screen().availableSize() * 0.9))

    def offer(self, reading: Reading, lesson_title: str) -> None:
        is_same_source = self.isVisible() and self._reading is not None and self._reading.origin == reading.origin
        self._sheets = reading.sheets or (self._sheets if is_same_source else ())
        self._reading, self._choices = reading, reading.choices
        self.setWindowTitle(f"Read {reading.name} into “{lesson_title}”")
        self._show_layout(reading)
        self._show_axes(reading)
        self._show_cells(reading)
        self._show_outcome(reading)
        if not self.isVisible():
            self.show()
            self.raise_()

    def wait(self) -> None:
        self.load.setEnabled(False)
        self.summary.setText("Reading…")

    def hideEvent(self, event: object) -> None:
        if not self.isVisible():
            self._reading = None  # It may hold a large table.

    def _show_layout(self, reading: Reading) -> None:
        table, choices, pickers = reading.table, reading.choices, self.pickers
        is_text, has_lines = bool(reading.excerpt), table is None or not table.is_array
        pickers["sheet"].offer({name: name for name in self._sheets}, table.sheet if table else choices.sheet)
        separators = _with_automatic(_SEPARATORS, table.separator if table else None, choices.separator)
        pickers["separator"].offer(separators if is_text else {}, choices.separator)
        marks = _with_automatic(_MARKS, table.decimal if table else None, choices.decimal)
        pickers["decimal"].offer(marks if has_lines else {}, choices.decimal)
        first = table.rows[0].line if table else _HEADER_LINES
        near = {*range(max(first - _HEADER_LINES, 1), first + 2), choices.header or 1}
        lines = {0: "None", **{k: f"Line {k}" for k in sorted(near)}}
        headers = _with_automatic(lines, 0 if table and not table.header else None, choices.header)
        pickers["header"].offer(headers if has_lines else {}, choices.header)

    def _show_axes(self, reading: Reading) -> None:
        names, table, columns = _axis_names(reading), reading.table, list(reading.columns)
        if names != tuple(axis.list.accessibleName() for axis in self.axes):
            for axis in self.axes:
                axis.hide()
                axis.deleteLater()
            self.axes = [_Picker(name) for name in names]
            for axis in self.axes:
                axis.picked.connect(self._choose_axes)
                self._axes.addWidget(axis)
            for before, after in pairwise([self.pickers["sheet"], *self.axes]):
                self.setTabOrder(before.list, after.list)
        titles = {j: _title(table, j) for j in range(min(table.width, _MOST_COLUMNS))} if table else {}
        if len(names) == 2 and len(columns) == 1:
            columns.insert(0, _COUNTING)
        for k, axis in enumerate(self.axes):
            counting = {_COUNTING: "1, 2, 3, …"} if table and len(names) == 2 and k == 0 else {}
            axis.offer(titles | counting, columns[k] if k < len(columns) else None)
        self._hint.setVisible(table is not None and not names)

    def _show_cells(self, reading: Reading) -> None:
        table, theme, cells = reading.table, theme_of(self), self.cells
        raw = enumerate(reading.excerpt.expandtabs().splitlines()[:_MOST_ROWS], start=1)
        rows = table.rows[:_MOST_ROWS] if table else [Row(number, [line]) for number, line in raw]
        titles = [_title(table, j) for j in range(min(table.width, _MOST_COLUMNS))] if table else ["Text"]
        if len(names := _axis_names(reading)) > 1:
            for name, j in zip(reversed(names), reversed(reading.columns), strict=False):
                titles[j : j + 1] = [f"{name}: {title}" if title != name else title for title in titles[j : j + 1]]
        cells.setRowCount(len(rows))
        cells.setColumnCount(len(titles))
        cells.setHorizontalHeaderLabels(titles)
        cells.setVerticalHeaderLabels([f" {row.line} " for row in rows])
        cells.horizontalHeader().setStretchLastSection(table is None)
        chosen, side = set(reading.columns), Qt.AlignmentFlag.AlignRight if table else Qt.AlignmentFlag.AlignLeft
        cells.horizontalHeader().setDefaultAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        for j in range(len(titles)):
            for i, row in enumerate(rows):
                item = QTableWidgetItem(row.cells[j][:_LONGEST_CELL])
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                if j in chosen:
                    is_number = kind_of(row.cells[j]) is Kind.NUMBER
                    item.setBackground(qcolor(theme.tint(theme.accent if is_number else theme.danger, 0.12)))
                elif table:
                    item.setForeground(qcolor(theme.muted))
                cells.setItem(i, j, item)
            longest = max([titles[j], *(row.cells[j][:_LONGEST_CELL] for row in rows)], key=len)
            cells.setColumnWidth(j, min(cells.fontMetrics().horizontalAdvance(longest) + 24, _WIDEST))

    def _show_outcome(self, reading: Reading) -> None:
        table, error = reading.table, reading.error
        shown = f" The first {_MOST_ROWS} rows are shown." if table and len(table.rows) > _MOST_ROWS else ""
        found = f"The table has {counted(len(table.rows), 'row')}." if table else "This is the text as it stands."
        self.summary.setText((found if error else f"This gives {reading.summary}.") + shown)
        notices = reading.grid.notices if reading.grid is not None else table.notices if table else ()
        self.notes.setText(" ".join(map(_without_advice, notices)))
        problem = str(error or "")
        if isinstance(error, Undecided) and "add the first line" in problem:
            problem = f"{problem.rpartition('; ')[0]}; choose the decimal mark or the separator."
        self.problem.setText(problem)
        for message in (self.notes, self.problem):
            message.setVisible(bool(message.text()))
        self.load.setEnabled(error is None)

    def _choose(self, name: str, value: Any) -> None:
        choices = replace(self._choices, **{name: value})
        if name in ("sheet", "separator"):
            choices = replace(choices, columns=None, header=None if name == "sheet" else choices.header)
        self._choices = choices
        self.chosen.emit(choices)

    def _choose_axes(self) -> None:
        if None not in (columns := [axis.value for axis in self.axes]):
            self._choose("columns", tuple(j for j in columns if j != _COUNTING))

    def _toggle(self, j: int) -> None:
        if self._reading and self._reading.table and not self.axes:
            chosen = self._reading.columns if self._choices.columns is None else self._choices.columns
            self._choose("columns", tuple(sorted(set(chosen) ^ {j})))


def _axis_names(reading: Reading) -> tuple[str, ...]:
    """None for a matrix, which takes any number of columns."""
    kind = reading.kind
    return kind.columns if isinstance(kind, kinds.Points) else ("Column",) if isinstance(kind, kinds.Vector) else ()


def _title(table: Table, j: int) -> str:
    return (table.header[j][:40] if table.header else "") or f"Column {j + 1}"


def _with_automatic(titles: Mapping[Any, str], found: object, chosen: object) -> dict[Any, str]:
    what = f" ({titles[found].lower()})" if found in titles and chosen is None else ""
    return {None: f"Automatic{what}", **titles}


def _without_advice(notice: str) -> str:
    """Advice on editing the file is for those who have no preview."""
    is_advice = isinstance(notice, Doubt) and "add the first line" in notice
    return f"{notice.partition('. ')[0]}; they may mark decimals instead." if is_advice else notice
