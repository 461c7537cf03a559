"""A caption, its fields, and what is wrong with them."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from explorer.model import kinds
from explorer.model.markup import plain, shortened
from explorer.model.parameter import Parameter
from explorer.model.variable import Variable
from explorer.numerics.errors import InputError
from explorer.numerics.formula import MissingConstants
from explorer.views.controls import formula_field  # noqa: F401  (Importing it registers its field.)
from explorer.views.controls.entry import Field
from explorer.views.controls.fields import field_for
from explorer.views.widgets.basic import Caption, announce, button, label, stack

_CONTEXT = 12


class Row(QWidget):
    """One caption over one or more fields."""

    offer_taken = Signal(str, str)
    """A parameter's name, and the text that mends it."""

    def __init__(self, parameters: list[Parameter[Any]]) -> None:
        super().__init__()
        self.fields = [field_for(parameter) for parameter in parameters]
        self.is_rare = parameters[0].shown.get("rare", False)
        self.message = label(name="problem")
        self._offered = ("", "")
        self.offer = button("Add slider", lambda: self.offer_taken.emit(*self._offered))
        first, fields = self.fields[0], stack(*self.fields, across=True, gap=8)
        caption = [Caption(parameters[0].label)] if first.has_caption else []
        self._captions = caption
        is_inline = first.is_narrow and len(self.fields) == 1
        if is_inline:
            first.setFixedWidth(110)
        self.setLayout(stack(stack(*caption, fields, across=is_inline, gap=2), self.offer, self.message, gap=3))
        self.hide_message()
        for field in self.fields:
            field.setToolTip(plain(field.parameter.shown.get("hint", "")))

    def show_variable(self, variable: Variable) -> None:
        for caption in self._captions:
            caption.set_text(variable.in_text(self.fields[0].parameter.label))

    def show_message(self, field: Field, error: InputError) -> None:
        typed = next((entry.text() for entry in field.entries() if entry.property("invalid")), "")
        is_offer = isinstance(error, MissingConstants) and isinstance(field.parameter.core, kinds.AnyFormula)
        if is_offer and isinstance(error, MissingConstants):
            self._offered = (field.parameter.name, error.offer)
            self.offer.setText(shortened(f"Add slider{'s' * (len(error.names) > 1)}: {', '.join(error.names)}", 34))
            self.offer.setAccessibleName(self.offer.text())
        self.offer.setVisible(is_offer)
        words = str(error) + ("" if is_offer else _place(typed, error.position))
        if self.message.isHidden() or words != self.message.text():
            announce(self, words)
        self.message.setText(words)
        self.message.show()

    def hide_message(self) -> None:
        self.message.hide()
        self.offer.hide()


def _place(typed: str, position: int | None) -> str:
    if position is None or len(typed.strip()) < 3:
        return ""
    if position >= len(typed.rstrip()):
        return " At the end."
    start, end = max(position - _CONTEXT, 0), position + _CONTEXT
    before, after = "…" * bool(start) + typed[start:position], typed[position:end] + "…" * (end < len(typed))
    return f" At character {position + 1}: {before}▸{after}"
