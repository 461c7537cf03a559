"""One editor for each kind of parameter."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import singledispatch
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.parameter import Parameter
from explorer.views.controls.entry import Entry, Field
from explorer.views.controls.playing import PlayKey
from explorer.views.widgets.basic import Options, Slider, stack

FIELD_WIDTH = 252
_SLIDER_PLACES = 400
_OWN = "\0own"


class TextField(Field):
    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        self.entry = Entry(self)
        self.box = stack(self.entry)
        self.setLayout(self.box)

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self.entry.show_text(self.parameter.text(value))


class NumberField(TextField):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Real | kinds.Integer) -> None:
        super().__init__(parameter)
        self._kind, self.is_narrow = kind, kind.slider is None and not kind.shown.get("wide")
        self._is_log = isinstance(kind, kinds.Real) and kind.log
        self._value: Any = None
        if kind.slider is None:
            return
        self.slider = Slider()
        self._ends = [math.log10(end) if self._is_log else end for end in kind.slider]
        self._places = int(kind.slider[1] - kind.slider[0]) if isinstance(kind, kinds.Integer) else _SLIDER_PLACES
        self.slider.setRange(0, self._places)
        self.slider.setSingleStep(1 if isinstance(kind, kinds.Integer) else 4)
        self.slider.setAccessibleName(self.name)
        self.slider.valueChanged.connect(self._slid)
        self.slider.sliderReleased.connect(self.finished)
        self.play = PlayKey(self.slider, self.name, lambda: self.is_busy())
        self.play.stopped.connect(self.finished)
        self.entry.textEdited.connect(self.play.stop)
        self.entry.setFixedWidth(56 if isinstance(kind, kinds.Integer) and parameter is kind else 84)
        self.box.setDirection(self.box.Direction.LeftToRight)
        self.box.insertWidget(0, self.slider)
        self.box.insertWidget(1, self.play)
        self.entry.raise_()  # Tab follows the order of the children.

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._value = value
        self.entry.show_text(self.parameter.text(value).replace("-", "−"))
        if self._kind.slider and value is not None and not self.is_moving:
            low, high = self._ends
            place = (math.log10(value) if value > 0 else low) if self._is_log else value
            with QSignalBlocker(self.slider):
                share = (min(max(place, low), high) - low) / (high - low or 1) if place == place else 0
                self.slider.setValue(round(share * self._places))

    @property
    def is_moving(self) -> bool:
        return bool(self._kind.slider) and (self.slider.isSliderDown() or self.play.is_playing)

    def nudge(self, by: int) -> None:
        """To the next whole number, the slider's next place, or by one in the second digit."""
        kind, value = self._kind, self._value
        if isinstance(kind, kinds.Integer) and value is not None:
            self.edited.emit(min(max(value + by, kind.low), kind.high))
        elif kind.slider:
            self.slider.setValue(self.slider.value() + by * self.slider.singleStep())
        elif value is not None and math.isfinite(value):
            typed = Decimal(repr(float(value)))
            unit = Decimal(by).scaleb(typed.adjusted() - 1 if value else -1)
            self.edited.emit(float(typed + unit))

    def _slid(self, place: int) -> None:
        low, high = self._ends
        value = low + (high - low) * place / max(self._places, 1)
        self.entry.drop_typing()
        if isinstance(self._kind, kinds.Integer):
            self.edited.emit(round(value))
        elif self._is_log:
            self.edited.emit(float(f"{10**value:.{2 if high - low > 5 else 3}g}"))
        else:
            finest = (high - low) / (200 if self.play.is_playing else 100)  # Each frame of a play must move.
            self.edited.emit(round(value, -math.floor(math.log10(finest))) + 0.0)


class ChoiceField(Field):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Choice) -> None:
        super().__init__(parameter)
        unset = {} if parameter is kind else {"": kinds.placeholder(parameter).capitalize()}
        self._options = Options({**unset, **kind.options}, self.name, FIELD_WIDTH)
        self._options.chosen.connect(self.choose)
        self.setLayout(stack(self._options))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._options.select(value or "")


class SwitchField(Field):
    has_caption = False

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        self._box = QCheckBox(self.name)
        self._box.setAccessibleName(self.name)
        self._box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._box.clicked.connect(lambda: self.choose(self._box.isChecked()))
        self.setLayout(stack(self._box))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._box.setChecked(bool(value))


class _OptionsOr(Field):
    """Some words, and a last option that brings up another field."""

    def __init__(
        self, parameter: Parameter[Any], options: dict[str, str], own: Field, start: Callable[[Any], object]
    ) -> None:
        super().__init__(parameter)
        self._own, self._start, self._words = own, start, options
        self._options = Options(options, self.name, FIELD_WIDTH)
        self._options.chosen.connect(lambda word: self.choose(self._start(self.lesson_now()) if word == _OWN else word))
        for signal in ("edited", "finished", "file_wanted", "paste_wanted"):
            getattr(own, signal).connect(getattr(self, signal))
        self.setLayout(stack(self._options, own, gap=6))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        word = self._word(value)
        self._options.select(word)
        if self._own.isHidden() or word != _OWN:
            self._own.setVisible(word == _OWN)
        if word == _OWN:
            self._own.show_value(self._own_value(value), lesson)

    def _word(self, value: Any) -> str:
        return value if isinstance(value, str) else _OWN

    def _own_value(self, value: Any) -> Any:
        return value


class _DigitsField(Field):
    """How many decimal digits are kept, and whether the rest are chopped."""

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__(parameter)
        digits = kinds.Integer(3, "Decimal digits", low=1, high=100, slider=(1, 16))
        self._digits, self._chop = NumberField(digits, digits), SwitchField(kinds.Switch(False, "Chop, do not round"))
        self._count, self._chops = 3, False
        self._digits.edited.connect(lambda count: self._send(count, self._chops))
        self._chop.edited.connect(lambda chops: self._send(self._count, chops))
        for part in (self._digits, self._chop):
            part.finished.connect(self.finished)
        self.setLayout(stack(self._digits, self._chop, gap=4))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self._count, self._chops = value.digits, value.chops
        self._digits.show_value(value.digits, lesson)
        self._chop.show_value(value.chops, lesson)

    def _send(self, count: object, chops: bool) -> None:
        self.edited.emit(f"{count} chop" if chops and str(count).strip().isdigit() else count)


class ArithmeticField(_OptionsOr):
    def __init__(self, parameter: Parameter[Any]) -> None:
        titles = {"exact": "Exact fractions", "double": "Double precision", "single": "Single precision"}
        titles |= {"half": "Half precision", _OWN: "A few decimal digits"}
        titles = {"": kinds.placeholder(parameter).capitalize(), **titles} if kinds.placeholder(parameter) else titles
        super().__init__(parameter, titles, _DigitsField(parameter), lambda lesson: 3)

    def _word(self, value: Any) -> str:
        return "" if value is None else value.name if value.name in self._words else _OWN


@singledispatch
def _field(kind: Parameter[Any], parameter: Parameter[Any]) -> Field:
    return TextField(parameter)


_field.register(kinds.Real, lambda kind, parameter: NumberField(parameter, kind))
_field.register(kinds.Integer, lambda kind, parameter: NumberField(parameter, kind))
_field.register(kinds.Choice, lambda kind, parameter: ChoiceField(parameter, kind))
_field.register(kinds.Switch, lambda kind, parameter: SwitchField(parameter))
_field.register(kinds.Precision, lambda kind, parameter: ArithmeticField(parameter))
register = _field.register


def field_for(parameter: Parameter[Any]) -> Field:
    if isinstance(parameter, kinds.ChoiceOr):
        options = {**parameter.options, _OWN: parameter.own_title}
        own = field_for(parameter.inner)
        for entry in own.entries():
            entry.setAccessibleName(plain(parameter.label))
        return _OptionsOr(parameter, options, own, parameter.start)
    return _field(parameter.core, parameter)
