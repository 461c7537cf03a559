"""One editor for each kind of parameter."""

import math
from collections.abc import Callable
from functools import singledispatch
from typing import Any

from PySide6.QtCore import QRectF, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.parameter import Parameter
from explorer.numerics.formula import Formula
from explorer.views.guard import guarded
from explorer.views.paint.sheet import Sheet
from explorer.views.paint.typeset import typeset
from explorer.views.widgets import Options, Painted, Slider, mark_invalid, stack

FIELD_WIDTH = 252
_TYPING_PAUSE_MS, _CATCH_UP_MS = 450, 200
_NARROWEST_LETTER = 3
_SLIDER_PLACES = 400
_OWN = "\0own"


class Field(QWidget):
    edited = Signal(object)
    """With the new value, as a lesson takes it. Edits until `finished` are undone together."""
    finished = Signal()
    file_wanted = Signal()
    paste_wanted = Signal()
    has_caption = True
    is_narrow = False
    """It fits beside its caption."""

    def __init__(self, parameter: Parameter[Any]) -> None:
        super().__init__()
        self.parameter = parameter
        self.name = plain(parameter.label) or parameter.name

    def show_value(self, value: Any, lesson: Lesson) -> None:
        raise NotImplementedError

    def show_invalid(self, invalid: bool, position: int | None = None) -> None:
        for entry in self.findChildren(Entry):
            entry.show_invalid(invalid, position)

    def choose(self, value: object) -> None:
        self.edited.emit(value)
        self.finished.emit()


@guarded
class Entry(QLineEdit):
    """Takes effect after a pause in the typing, and is not written over while it is being typed in."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._field, self._text = field, ""
        self._position: int | None = None
        self.setMaxLength(10**8)
        self.setAccessibleName(field.name)
        self.setPlaceholderText(kinds.placeholder(field.parameter))
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._send)
        self.textEdited.connect(lambda: self._pause.start())
        self._behind = QTimer(self, singleShot=True, interval=_CATCH_UP_MS)
        self._behind.timeout.connect(self._catch_up)

    def show_text(self, text: str) -> None:
        """A change beyond the right edge waits until someone looks, which spares a drag a repaint in each frame."""
        in_view = self.width() // _NARROWEST_LETTER
        is_unseen = len(text) > in_view and text[:in_view] == self._text[:in_view] and text != self._text
        self._text = text
        if is_unseen and not self.hasFocus():
            self._behind.start()
        else:
            self._catch_up()

    def text(self) -> str:
        if self._behind.isActive():
            self._catch_up()
        return super().text()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._behind.isActive():
            self._catch_up()
        super().focusInEvent(event)

    def _catch_up(self) -> None:
        self._behind.stop()
        if not self.property("invalid") and not (self.hasFocus() and self.isModified()) and self._text != self.text():
            self.setText(self._text)
            self.setCursorPosition(0)

    def show_invalid(self, invalid: bool, position: int | None) -> None:
        self._position = position
        mark_invalid(self, invalid)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
            if self.property("invalid") and self._position is not None:
                self.setSelection(min(self._position, max(len(self.text()) - 1, 0)), 1)
        elif event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("invalid")):
            self.setText(self._text)
            self.setModified(True)
            self._pause.start()
            self._finish()
        else:
            if self.property("invalid") and self.selectedText() + event.text() in ("()", "[]", "{}", "||"):
                self.end(False)  # The marked bracket is to be closed, not typed over.
            super().keyPressEvent(event)

    def event(self, event: Any) -> bool:
        # With nothing typed, Ctrl+Z belongs to the lesson and not to this field.
        is_undo = event.type() == event.Type.ShortcutOverride and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y)
        if is_undo and event.modifiers() & Qt.KeyboardModifier.ControlModifier and not self.isModified():
            return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.isModified():
            self._finish()

    def _send(self) -> None:
        self._pause.stop()
        self._field.edited.emit(self.text())

    def _finish(self) -> None:
        if self._pause.isActive():
            self._send()
        self.setModified(False)
        self._field.finished.emit()
        self.show_text(self._text)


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
        self._kind, self.is_narrow = kind, kind.slider is None
        self._is_log = isinstance(kind, kinds.Real) and kind.log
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
        self.entry.setFixedWidth(56 if isinstance(kind, kinds.Integer) and parameter is kind else 84)
        self.box.setDirection(self.box.Direction.LeftToRight)
        self.box.setSpacing(10)
        self.box.insertWidget(0, self.slider)

    def show_value(self, value: Any, lesson: Lesson) -> None:
        self.entry.show_text(self.parameter.text(value).replace("-", "−"))
        if self._kind.slider and value is not None and not self.slider.isSliderDown():
            low, high = self._ends
            place = (math.log10(value) if value > 0 else low) if self._is_log else value
            with QSignalBlocker(self.slider):
                share = (min(max(place, low), high) - low) / (high - low or 1) if place == place else 0
                self.slider.setValue(round(share * self._places))

    def _slid(self, place: int) -> None:
        low, high = self._ends
        value = low + (high - low) * place / max(self._places, 1)
        self.entry.setModified(False)
        if isinstance(self._kind, kinds.Integer):
            self.edited.emit(round(value))
        elif self._is_log:
            self.edited.emit(float(f"{10**value:.{2 if high - low > 5 else 3}g}"))
        else:
            self.edited.emit(round(value, -math.floor(math.log10((high - low) / 100))))


class _Echo(Painted):
    """The formula as it was read."""

    def __init__(self) -> None:
        super().__init__()
        self._latex = ""

    def show_formula(self, latex: str) -> None:
        if latex != self._latex:
            self._latex = latex
            formula = self._formula()
            self.setFixedHeight(round(formula[0].height * formula[1]) + 6 if formula else 0)
            self.update()

    def _formula(self) -> Any:
        formula = typeset(self._latex) if 0 < len(self._latex) < 500 else None
        return formula and (formula, min(16, (FIELD_WIDTH - 8) / formula.width, 70 / formula.height))

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        if found := self._formula():
            formula, size = found
            formula.draw(sheet.painter, 5, 3 + formula.ascent * size, size, sheet.theme.muted, sheet.theme.muted)


class FormulaField(TextField):
    def __init__(self, parameter: Parameter[Any], kind: kinds.Function) -> None:
        super().__init__(parameter)
        self._symbol, self._echo = kind.symbol, _Echo()
        self.box.addWidget(self._echo)

    def show_value(self, value: Any, lesson: Lesson) -> None:
        super().show_value(value, lesson)
        self._echo.show_formula(f"{self._symbol} = {value.latex}" if isinstance(value, Formula) else "")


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
        self._lesson: Lesson | None = None
        self._options = Options(options, self.name, FIELD_WIDTH)
        self._options.chosen.connect(lambda word: self.choose(self._start(self._lesson) if word == _OWN else word))
        for signal in ("edited", "finished", "file_wanted", "paste_wanted"):
            getattr(own, signal).connect(getattr(self, signal))
        self.setLayout(stack(self._options, own, gap=6))

    def show_value(self, value: Any, lesson: Lesson) -> None:
        word = self._word(value)
        self._lesson = lesson
        self._options.select(word)
        if self._own.isHidden() or word != _OWN:
            self._own.setVisible(word == _OWN)
        if word == _OWN:
            self._own.show_value(self._own_value(value), lesson)

    def _word(self, value: Any) -> str:
        return value if isinstance(value, str) else _OWN

    def _own_value(self, value: Any) -> Any:
        return value


class ArithmeticField(_OptionsOr):
    def __init__(self, parameter: Parameter[Any]) -> None:
        titles = {"exact": "Exact fractions", "double": "Double precision", "single": "Single precision"}
        titles |= {"half": "Half precision", _OWN: "A few decimal digits"}
        titles = {"": kinds.placeholder(parameter).capitalize(), **titles} if kinds.placeholder(parameter) else titles
        digits = kinds.Integer(3, "Decimal digits", low=1, high=100, slider=(1, 16))
        super().__init__(parameter, titles, NumberField(digits, digits), lambda lesson: 3)

    def _word(self, value: Any) -> str:
        return "" if value is None else value.name if value.name in self._words else _OWN

    def _own_value(self, value: Any) -> Any:
        return value.digits


@singledispatch
def _field(kind: Parameter[Any], parameter: Parameter[Any]) -> Field:
    return TextField(parameter)


_field.register(kinds.Real, lambda kind, parameter: NumberField(parameter, kind))
_field.register(kinds.Integer, lambda kind, parameter: NumberField(parameter, kind))
_field.register(kinds.Function, lambda kind, parameter: FormulaField(parameter, kind))
_field.register(kinds.Choice, lambda kind, parameter: ChoiceField(parameter, kind))
_field.register(kinds.Switch, lambda kind, parameter: SwitchField(parameter))
_field.register(kinds.Precision, lambda kind, parameter: ArithmeticField(parameter))
register = _field.register


def field_for(parameter: Parameter[Any]) -> Field:
    if isinstance(parameter, kinds.ChoiceOr):
        options = {**parameter.options, _OWN: parameter.own_title}
        own = field_for(parameter.inner)
        for entry in own.findChildren(Entry):
            entry.setAccessibleName(plain(parameter.label))
        return _OptionsOr(parameter, options, own, parameter.start)
    return _field(parameter.core, parameter)
