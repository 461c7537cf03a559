"""The tables under the fields, driven by real keys."""

from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from explorer.lessons import lesson_ids, lesson_named
from explorer.model import kinds
from explorer.model.snapshot import Snapshot
from explorer.tabular.draft import Draft
from explorer.tabular.grid import Grid
from explorer.views.controls.grids import GridField
from explorer.views.controls.table.pasting import read_block
from explorer.views.controls.table.plans import plan_for
from tests.driving import CONTROL, LEFT, SHIFT

KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


class Table:
    def __init__(self, driver, name):
        self.driver, self.name = driver, name
        self.press("Table")

    @property
    def field(self):
        return self.driver.window.side_panel.form.fields[self.name]

    @property
    def editor(self):
        return self.field.editor

    @property
    def message(self):
        return self.editor.message.text() if self.editor.message.isVisible() else ""

    def cells(self, role=Qt.ItemDataRole.EditRole):
        model = self.editor.cells
        return [[model.index(i, j).data(role) for j in range(model.columnCount())] for i in range(model.draft.shape[0])]

    def rows(self):
        return "; ".join(" ".join(cell or "_" for cell in row) for row in self.cells())

    def marked(self):
        colours = self.cells(Qt.ItemDataRole.BackgroundRole)
        return [(i, j) for i, row in enumerate(colours) for j, colour in enumerate(row) if colour]

    def press(self, name):
        QTest.mouseClick(
            next(key for key in self.field.findChildren(QPushButton) if key.accessibleName() == name), LEFT
        )
        self.driver.settle()

    def click(self, i, j):
        view = self.editor.view
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(i, j)).center())

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), KEYS.get(letter, letter))
        self.driver.settle()

    def resize(self, text):
        self.driver.type_into(self.editor.size_entry, text)

    def choose(self, title):
        next(action for action in self.editor.view.actions() if action.text() == title).trigger()
        self.driver.settle()

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.driver.key("V", CONTROL)


def test_five_points_of_a_book_are_typed_over_an_example(open_window):
    driver = open_window("polynomial")
    points = [(1, 0.7651977), (1.3, 0.620086), (1.6, 0.4554022), (2, 0.2818186), (2.2, 0.1103623)]
    table = Table(driver, "points")
    table.type("".join(f"{x}\t{y}\t" for x, y in points))
    assert driver.lesson.points.data() == [list(point) for point in points] and not table.message
    assert driver.session.shown == driver.lesson


def test_a_repeated_x_is_kept_and_marked_also_after_turning_away(open_window):
    driver = open_window("polynomial", points="[0 1; 1 2; 2 5]")
    table, lesson, picture = Table(driver, "points"), driver.lesson, driver.picture()
    table.type("2\t")
    assert driver.lesson is lesson and np.array_equal(driver.picture(), picture)
    table.type("7")  # Still in its open cell.
    driver.menu("Next lesson")
    driver.menu("Previous lesson")
    assert table.rows() == "2 7; 1 2; 2 5" and table.marked() == [(0, 0), (2, 0)]
    assert "rows 1 and 3" in table.message
    table.press("Table")
    assert "rows 1 and 3" in table.message


def test_undo_and_redo_go_through_good_and_unfinished_tables_in_order(open_window):
    driver = open_window("spline", points="[0 1; 1 2]")
    table = Table(driver, "points")
    states = [table.rows()]
    for keys in ("1\t", "9\t", "3\t", "oops\t", "4\t"):
        table.type(keys)
        states.append(table.rows())
    assert states[-1] == "1 9; 3 oops; 4 _" and table.marked() == [(1, 1)] and "Row 2, y" in table.message
    for state in states[-2::-1]:
        driver.key("Z", CONTROL)
        assert table.rows() == state
    for state in states[1:]:
        driver.key("Y", CONTROL)
        assert table.rows() == state
    assert driver.lesson.points.data() == [[1, 9], [3, 2]]


@pytest.mark.parametrize("way", ["line", "reset", "revert"])
def test_an_unfinished_table_gives_way_openly_and_can_be_had_back(open_window, way):
    driver = open_window("spline", points="[0 1; 1 2]")
    table = Table(driver, "points")
    table.press("Clear all")
    table.type("5\t6\n")
    assert "at least 2" in table.message
    if way == "line":
        driver.type("points", "(0,1), (1,4)")
    else:
        driver.menu("Reset the example") if way == "reset" else table.press("Back to the last good table")
    assert table.rows() == ("0 1; 1 4" if way == "line" else "0 1; 1 2") and not table.message
    assert ("Undo brings it back" in table.editor.note.text()) == (way != "revert")
    driver.menu("Undo")
    assert table.rows() == "5 6"


def test_a_system_of_five_is_typed_with_its_right_side_and_is_all_in_view(open_window):
    driver = open_window("elimination", size=(1366, 768))
    system = np.random.default_rng(1).integers(-9999, 9999, (5, 6)) / 100
    table = Table(driver, "A")
    table.resize("5")
    assert len(driver.lesson.A) == 3 and "Fill in row 1, column 4" in table.message
    table.type("".join("\t".join(map(str, row)) + "\n" for row in system))
    assert np.array_equal(np.c_[driver.lesson.A.array, driver.lesson.b.array], system)
    assert np.allclose(
        np.array([float(Fraction(x)) for x in driver.values["x"]]), np.linalg.solve(system[:, :5], system[:, 5])
    )
    view = table.editor.view
    assert not view.horizontalScrollBar().maximum() and not view.verticalScrollBar().maximum()
    wide = driver.window.side_panel.width()
    table.press("Table")
    assert driver.window.side_panel.width() < wide


def test_b_keeps_its_entries_through_every_change_of_size(open_window):
    driver = open_window("elimination", A="[1 2 3; 4 5 6; 7 8 10]", b="[1/3 12 13]")
    table = Table(driver, "A")
    table.press("Larger")
    assert table.rows() == "1 2 3 _ 1/3; 4 5 6 _ 12; 7 8 10 _ 13; _ _ _ _ _"
    table.choose("Put 0 in the empty cells")
    assert driver.lesson.b.data() == ["1/3", 12, 13, 0]
    table.press("Smaller")
    table.click(1, 1)
    table.choose("Delete the rows")
    assert "square" in table.message and table.marked() == [(0, 2), (1, 2)]
    table.choose("Delete the columns")
    assert (driver.lesson.A.data(), driver.lesson.b.data()) == ([[1, 3], [7, 10]], ["1/3", 13])
    driver.type("A", "[1 3 0; 7 10 0; 0 0 1]")
    assert table.rows() == "1 3 0 1/3; 7 10 0 13; 0 0 1 0"


@pytest.mark.parametrize(
    ("lesson_id", "cell", "text", "rows"),
    [
        ("spline", (1, 1), "7\n8\n", "0 1; 1 7; 2 8"),
        ("spline", (2, 0), "5\t6\r\n7\t1/3\r\n", "0 1; 1 2; 5 6; 7 1/3"),
        ("spline", (3, 0), "4\t5\t6\n7\t8\t9", "0 1; 1 2; 2 5; 4 7; 5 8; 6 9"),
        ("spline", (1, 0), "5\t\n7\t8", "0 1; 5 _; 7 8"),
        ("spline", (1, 1), "5\t6\n7\t8", "0 1; 1 2; 2 5"),
        ("spline", (1, 0), "no numbers", "0 1; 1 2; 2 5"),
        ("spline", None, "5\t6\n7\t8", "5 6; 7 8"),
        ("elimination", (0, 2), "8 9", "1 2 8; 3 4 9"),
        ("elimination", (1, 0), "7\t8\t9", "1 2 5; 7 8 9"),
        ("elimination", (0, 0), "[1 0 0; 0 2 0; 0 0 3]", "1 0 0 5; 0 2 0 6; 0 0 3 _"),
        ("elimination", None, "1\t0\t0\t7\n0\t2\t0\t8\n0\t0\t3\t9", "1 0 0 7; 0 2 0 8; 0 0 3 9"),
        ("qr", None, "1\t0\n0\t2\n1\t1", "1 0 _; 0 2 _; 1 1 _"),
    ],
)
def test_a_block_is_pasted_at_the_cursor(open_window, lesson_id, cell, text, rows):
    given = {"points": "[0 1; 1 2; 2 5]"} if lesson_id == "spline" else {"A": "[1 2; 3 4]", "b": "[5 6]"}
    table = Table(open_window(lesson_id, **given), next(iter(given)))
    before = table.rows()
    table.click(*cell) if cell else table.driver.key("A", CONTROL)
    table.paste(text)
    assert table.rows() == rows
    assert ("Nothing was pasted" in table.editor.note.text()) == (rows == before)


def test_cells_are_copied_as_typed_and_rows_come_and_go(open_window):
    driver = open_window("spline", points="[0 1/3; 1 pi; 2 0.12345678901234567890]")
    table = Table(driver, "points")
    driver.key("A", CONTROL)
    driver.key("C", CONTROL)
    assert QGuiApplication.clipboard().text() == "0\t1/3\n1\tpi\n2\t0.12345678901234567890"
    table.click(2, 0)
    driver.key("Right", SHIFT)
    driver.key("Delete")
    table.click(1, 0)
    driver.key("Insert")
    table.type(".5\t-2\n")
    assert driver.lesson.points.data() == [[0, "1/3"], [0.5, -2], [1, "pi"]]


def test_hermite_rows_may_end_early_but_not_skip_a_derivative(open_window):
    driver = open_window("hermite", at=1.5)
    table = Table(driver, "points")
    table.press("Clear all")
    table.type("0\t1\t0\t2\n1\t3\n2\t5\t\t-1\n")
    assert table.marked() == [(2, 2)] and "row 3, y′" in table.message
    table.click(2, 2)
    table.type("-1\t")
    driver.key("Delete")
    assert table.rows() == "0 1 0 2 _; 1 3 _ _ _; 2 5 -1 _ _" and not table.message
    assert driver.lesson.points.data() == [[0, 1, 0, 2], [1, 3], [2, 5, -1]]


def test_retyping_one_diagonal_leaves_the_other_lists_alone(open_window):
    driver = open_window("tridiagonal", d="4 4 4", c="1 2", e="3 5", b="7 8 9")
    table = Table(driver, "d")
    table.press("Clear all")
    table.type("10\n11\n12\n")
    assert [getattr(driver.lesson, name).data() for name in "cdeb"] == [[1, 2], [10, 11, 12], [3, 5], [7, 8, 9]]
    assert Table(driver, "b").rows() == "7; 8; 9"


@pytest.mark.parametrize("text", ["(0,1), (1,4), (3,2)", "0 1 3; 1 4 2"])
def test_points_are_typed_in_one_line(open_window, text):
    driver = open_window("polynomial")
    driver.type("points", text)
    assert driver.lesson.points.data() == [[0, 1], [1, 4], [3, 2]]


def test_a_refused_line_is_still_there_after_turning_away(open_window):
    driver = open_window("polynomial")
    driver.type("points", "(0,1), (0,4)")
    driver.menu("Next lesson")
    driver.menu("Previous lesson")
    assert driver.entry("points").text() == "(0,1), (0,4)" and "repeated" in driver.complaint("points")


def test_a_long_paste_keeps_its_last_column_for_b():
    system = np.random.default_rng(2).normal(size=(80, 81))
    block, _ = read_block("\n".join("\t".join(map(str, row)) for row in system), may_import=True, has_side=True)
    plan = plan_for(lesson_named("elimination"), "A")
    changes = plan.changes(plan.pasted(Draft.blank(2, 3), 0, 0, block)[0])
    assert np.array_equal(np.c_[changes["A"].array, changes["b"].array], system)


def test_a_long_column_is_pasted_in_the_background_and_keeps_its_gaps(open_window):
    driver = open_window("fit", points="[0 1; 1 2]")
    table, column = Table(driver, "points"), np.arange(9000) + 0.123456789
    table.editor.view.go_to(0, 1)
    QGuiApplication.clipboard().setText("\r\n".join("" if k == 7 else f"{y:.9f}" for k, y in enumerate(column)))
    table.editor._paste()
    assert table.editor.note.text() == "Pasting…"
    table.editor.finish()
    column[7] = np.nan
    assert np.allclose(table.editor.cells.draft.numbers[:, 1], column, rtol=1e-15, equal_nan=True)
    assert not table.editor.note.text()


def test_a_refused_size_changes_nothing(open_window):
    table = Table(open_window("elimination"), "A")
    before = table.rows()
    for size, advice in (("501", "500×500"), ("0", "at least one"), ("big", "like 5")):
        table.resize(size)
        assert table.rows() == before and advice in table.editor.note.text()


def test_a_long_table_asks_only_for_the_cells_in_view(open_window, monkeypatch):
    driver = open_window("spline")
    table, asked = Table(driver, "points"), []
    table.resize("200000")
    monkeypatch.setattr(Draft, "text", lambda self, i, j: asked.append(i) or "")
    driver.key("A", CONTROL)
    table.editor.grab()
    assert table.editor.cells.rowCount() == 200_001 and 0 < len(asked) < 500


@pytest.mark.parametrize("lesson_id", lesson_ids())
def test_the_table_of_every_example_stands_for_its_values(lesson_id):
    kind = lesson_named(lesson_id)
    names = [name for name, it in kind.declared().items() if it.label and isinstance(it.core, kinds.GridKind)]
    for lesson in map(kind.preset, kind.presets if names else ()):
        for name in names:
            if isinstance(getattr(lesson, name), Grid):
                plan = plan_for(kind, name)
                assert kind.parameter(name).parse(plan.changes(plan.draft(lesson))[name]) == getattr(lesson, name)


@pytest.mark.parametrize("where", ["cell", "line"])
def test_what_is_half_typed_goes_to_the_problem_before_and_not_to_the_next_slide(open_window, where):
    driver = open_window("runge", nodes="-5, 0, 5")
    field, slide = Table(driver, "nodes").field.findChild(GridField), lesson_named("runge")(nodes="chebyshev", n=9)
    if where == "cell":
        field.editor.view.go_to(1, 0)
        QTest.keyClick(field.editor.view, Qt.Key.Key_2)
    else:
        field.entry.setFocus()
        field.entry.selectAll()
        QTest.keyClicks(field.entry, "-5 2 5")
    driver.session.open(Snapshot(slide))
    driver.settle()
    assert driver.lesson == slide and driver.entry("n").text() == "9"
    driver.session.undo()
    assert list(driver.lesson.x) == [-5, 2, 5]
