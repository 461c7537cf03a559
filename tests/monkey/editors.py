"""The random-input tester's moves with tables, and with the constants of formulas."""

from PySide6.QtWidgets import QAbstractButton, QAbstractSlider
from shiboken6 import isValid

from explorer.views.controls.formula_entry import FormulaEntry
from explorer.views.controls.formula_field import ConstantField
from explorer.views.controls.grids import GridField
from explorer.views.controls.playing import PlayKey
from tests.monkey import inputs
from tests.monkey.hands import RIGHT

TABLE_KEYS = (  # noqa: SIM905
    "Tab Return Shift+Backtab Down Right Shift+Down Shift+Right Del Ins Ctrl+- Ctrl+A Ctrl+C Ctrl+X Ctrl+V Ctrl+Z "
    "Ctrl+Z Ctrl+Y Ctrl+End F2 Esc"
).split()
WITH_LETTERS = [
    *("x^2 - k", "a sin(b x) + c", "e^(-t) sin t", "λ^3 - 2", "y^2 - c1 where c1 = 1/3", "x^n where n = 2"),
    *("E - k sin E - M where k = 0.9, M = 1", "1/(x - x_0) where x_0 = 1e-300", "x - b where a = 2, b = 2a"),
]


class Editor:
    def edit_table(self):
        """A few moves in a row, since it takes several to leave a table unfinished and to mend it."""
        random, field = self.random, self.visible(GridField)
        if field is None:
            return
        if not field.is_open:
            link = next(key for key in field.findChildren(QAbstractButton) if key.accessibleName() == "Table")
            self.click_on(link)
        if not (isValid(field) and field.is_open):  # A dropped file may have brought another lesson meanwhile.
            return
        view, size, lesson_id = field.editor.view, field.editor.size_entry, self.session.lesson.id
        self.click_on(view)
        for move in random.choices(
            ["type", "key", "paste", "size", "command"], [6, 5, 1, 1, 1], k=random.randint(1, 8)
        ):
            if not isValid(view) or self.session.lesson.id != lesson_id or self.front() is not self.window:
                break
            if move == "type":
                self.press_keys("7")
                self.finish_typing(inputs.number(random, 0.1))
            elif move == "key":
                self.press_keys(random.choice(TABLE_KEYS))
            elif move == "paste":
                self.paste()
            elif move == "size":
                self.click_on(size)
                self.finish_typing(random.choice(["1", "2", "3", "5", "2x3", "4 by 2", "0", "30", "1e9", "999999"]))
            else:
                self.mouse("mouseClick", view, self.reach(view), RIGHT)

    def play_slider(self):
        if key := self.visible(PlayKey):
            self.click_on(key)
            self.pause()

    def constants(self):
        """A formula with letters in it, and the sliders that are offered for them."""
        if entry := self.visible(FormulaEntry):
            self.click_on(entry)
            self.finish_typing(self.random.choice(WITH_LETTERS))
            form = self.window.side_panel.form
            for row in form.rows if form else ():
                if isValid(row) and row.offer.isVisible() and self.front() is self.window:
                    self.click_on(row.offer)

    def slide_constant(self):
        if (field := self.visible(ConstantField, self.window.side_panel)) is None:
            self.constants()
        elif slider := self.visible(QAbstractSlider, field):
            self.hold(slider, self.reach(slider))
