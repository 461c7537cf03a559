"""A formula, its echo, and a slider for each of its constants."""

import math
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import Any

from PySide6.QtWidgets import QWidget

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.numerics.formula import name_latex
from explorer.numerics.number import read_number
from explorer.views.controls.echo import Echo
from explorer.views.controls.entry import Field
from explorer.views.controls.fields import NumberField, register
from explorer.views.controls.formula_entry import FormulaEntry
from explorer.views.widgets.basic import Caption, stack

_USUAL = (-5.0, 5.0)
_MOST_SLIDERS = 12


def slider_range(value: float) -> tuple[float, float]:
    """Round ends, with room on both sides. Only a small whole number is thought likely to change its sign."""
    if value in range(-3, 4) or not 1e-290 < abs(value) < 1e290:
        return _USUAL
    power = math.floor(math.log10(2 * abs(value)))
    end = next(end for first in (1, 2, 5, 10) if (end := float(f"{first}e{power}")) >= 2 * abs(value))
    return (0.0, end) if value > 0 else (-end, 0.0)


class ConstantField(NumberField):
    def __init__(self, name: str) -> None:
        kind = kinds.Real(0, name, slider=_USUAL)
        super().__init__(kind, kind)
        self._is_ranged = False
        caption = Caption(f"${name_latex(name)}$")
        caption.setMinimumWidth(18)
        self.box.insertWidget(0, caption)
        self.box.setStretchFactor(self.slider, 1)
        self.entry.setFixedWidth(72)

    def show_typed(self, text: str, lesson: Lesson) -> None:
        """The range stays as long as it serves the value. One that is given by other constants cannot slide."""
        try:
            value = read_number(text)
        except InputError:
            value = None
            self.entry.show_text(text)
        self.slider.setEnabled(value is not None)
        self.play.setEnabled(value is not None)
        if value is None:
            return
        low, high = self._ends
        serves = self._is_ranged and low <= value <= high and not 0 < abs(value) < (high - low) / 100
        if not (serves or self.is_moving or self.slider.hasFocus()):
            self._ends, self._is_ranged = list(slider_range(value)), True
            self.slider.setToolTip("From {:g} to {:g}. Type a value to go further.".format(*self._ends))
        self.show_value(value, lesson)


class FormulaField(Field):
    def __init__(self, parameter: Parameter[Any], kind: kinds.WithConstants[Any]) -> None:
        super().__init__(parameter)
        self._kind, self.entry, self.echo = kind, FormulaEntry(self), Echo()
        self.constants: dict[str, ConstantField] = {}
        self._value: Any = None
        self._in_hand: ConstantField | None = None
        """The constant that was edited last, unless the formula itself has been since."""
        self.box = stack(self.entry, self.echo)
        self.setLayout(self.box)
        self.entry.textEdited.connect(self._typed)
        self.finished.connect(self._let_go)

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._value = value
        self.entry.keeps_height = any(field.is_moving for field in self.constants.values())
        self.entry.show_text(self.parameter.text(value))
        kind = self._kind
        self.echo.show_formula(kind.echo(value) if isinstance(kind, kinds.AnyFormula) and value is not None else "")
        typed = {} if value is None else dict(islice(self._kind.constants(value).items(), _MOST_SLIDERS))
        if list(typed) != list(self.constants):
            self._list_constants(list(typed))
        for name, text in typed.items():
            self.constants[name].show_typed(text, lesson)

    def show_invalid(self, invalid: bool, position: int | None = None) -> None:
        """The sliders rest while the text is at fault, since they would write over it."""
        self.entry.show_invalid(invalid and self._in_hand is None, position)
        for field in self.constants.values():
            field.show_invalid(invalid and field is self._in_hand)
            field.setEnabled(not invalid or self._in_hand is not None)

    def _list_constants(self, names: list[str]) -> None:
        old, self._in_hand = self.constants, None
        self.constants = {name: old.pop(name) if name in old else self._constant(name) for name in names}
        for field in old.values():
            field.play.pause()
            field.hide()
            field.setParent(None)
            field.deleteLater()
        stops: list[QWidget] = [self.entry]
        for field in self.constants.values():
            self.box.removeWidget(field)
            self.box.addWidget(field)
            stops += [field.slider, field.play, field.entry]
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)

    def _constant(self, name: str) -> ConstantField:
        field = ConstantField(name)
        field.edited.connect(partial(self._set, name))
        field.finished.connect(self.finished)
        return field

    def _set(self, name: str, value: object) -> None:
        if (field := self.constants.get(name)) is None:
            return
        self.entry.send_typing()
        if self._value is not None and name in self.constants and not self.entry.property("invalid"):
            self._in_hand = field
            for other in self.constants.values():
                if other is not field:
                    other.play.stop()
            text = str(value)
            with suppress(InputError):  # It may name other constants.
                text = read_number(value).text
            self.edited.emit(partial(self._kind.with_constant, self._value, name, text))

    def _typed(self) -> None:
        self._in_hand = None
        for field in self.constants.values():
            field.play.stop()

    def _let_go(self) -> None:
        self.entry.keeps_height = False
        self.entry.fit_height()


register(kinds.WithConstants, lambda kind, parameter: FormulaField(parameter, kind))
