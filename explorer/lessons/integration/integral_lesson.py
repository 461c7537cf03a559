"""A lesson on the integral of f over an interval."""

from typing import Self

from explorer.lessons import statements
from explorer.lessons.integration.ends import End, is_infinite, require_ends
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, MissingConstants
from explorer.numerics.formula.frame import definitions
from explorer.numerics.formula.integral import written_integral
from explorer.numerics.integration.infinite import carried, span
from explorer.numerics.number import Number

_SETTINGS = ("a", "b", "tol")


class IntegralLesson(Lesson):
    """On the integral of f from a to b. Each lesson declares the three with its own defaults."""

    f: kinds.Function
    a: End
    b: End

    @property
    def posed(self) -> tuple[Formula, Number, Number]:
        """What the rules work on: with an infinite end, the integral after its change of variable."""
        return carried(self.f, self.a, self.b), *span(self.a, self.b)

    @property
    def problem(self) -> tuple[Formula, float, float]:
        f, a, b = self.posed
        return f, float(a), float(b)

    def statement(self, *method: str) -> str:
        problem = statements.function(self.f, on=(self.a, self.b))
        if is_infinite(self.a, self.b):
            problem += f", carried to {statements.interval(*span(self.a, self.b))}"
        return statements.statement(problem, *method)

    def check(self) -> None:
        require_ends(self.f, self.a, self.b)

    def replace(self, /, **changes: object) -> Self:
        """The text for f may be a whole integral, or a script that also sets a, b and tol."""
        if not isinstance(text := changes.get("f"), str):
            return super().replace(**changes)
        try:
            stated = self._stated(text)
        except InputError as error:
            error.parameter = "f"
            raise
        for name in stated.keys() & changes.keys() & set(_SETTINGS):
            if self._parsed({name: stated[name]}) != self._parsed({name: changes[name]}):
                raise InputError(f"The text for f gives {name} = {stated[name]}; give it once.", parameter=name)
        return super().replace(**{**stated, **changes, "f": stated["f"]})

    def whole_integral(self, limits: Changes) -> Changes:
        """What an integral with these limits sets, besides f."""
        return limits

    def _stated(self, text: str) -> Changes:
        if (integral := written_integral(text)) is None:
            return self._with_settings(Formula(text))
        try:
            f = Formula(integral.integrand)
        except MissingConstants as error:
            added = error.offer.removeprefix(integral.integrand.rstrip(";,. "))
            offer = text.rstrip(";,. ") + added if added != error.offer else ""
            raise MissingConstants(str(error), names=error.names, offer=offer) from None
        except InputError as error:
            raise InputError(f"In the integrand: {error}") from None
        try:
            limits = self._parsed(integral.limits)
        except InputError as error:
            raise InputError(f"The {'lower' if error.parameter == 'a' else 'upper'} limit: {error}") from None
        return {**self.whole_integral(limits), "f": f}

    def _with_settings(self, f: Formula) -> Changes:
        unused = [name for name in _SETTINGS if f"The formula does not use {name}." in f.notices]
        settings = {name: value for name, value in f.constants if name in unused and name in self.declared()}
        if not {"a", "b"} <= settings.keys():  # One alone may be a constant that is about to be used.
            return {"f": f}
        rest = ", ".join(f"{name} = {value}" for name, value in f.constants if name not in settings)
        return {**settings, "f": f.text[: definitions(f.text)[0]] + f" where {rest}" * bool(rest)}
