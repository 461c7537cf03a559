"""What formulas in one variable and in two have in common: their text, their constants and their tree."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from explorer.numerics.errors import InputError
from explorer.numerics.formula import continuity, printing
from explorer.numerics.formula.parser import Reading
from explorer.numerics.formula.tokens import canonical
from explorer.numerics.formula.tree import Node, Steps, steps_of


@dataclass(frozen=True)
class Written(ABC):
    text: str
    tree: Node = field(init=False, compare=False, repr=False)
    """In x (and y), whatever the letters typed, and with the constants put in."""
    _reading: Reading = field(init=False, compare=False, repr=False)
    notices: tuple[str, ...] = field(init=False, compare=False, repr=False)
    """How ambiguous input was read."""

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError("Give the formula as text, such as x^2 - 2.")
        reading = self._read(self.text)
        self.__dict__.update(tree=reading.tree, notices=reading.notices, _reading=reading)

    @classmethod
    def assembled(cls, text: str, reading: Reading) -> Self:
        """One that is not read from its text: a derivative may be longer than anything one may type."""
        formula = cls.__new__(cls)
        formula.__dict__.update(text=text, tree=reading.tree, notices=reading.notices, _reading=reading)
        return formula

    @staticmethod
    @abstractmethod
    def _read(text: str, /) -> Reading: ...

    def __reduce__(self) -> tuple[Any, ...]:
        return self.assembled, (self.text, self._reading)

    def __str__(self) -> str:
        return self.text

    @property
    def is_equation(self) -> bool:
        """If so, the function is its left side minus its right."""
        return self._reading.written.operator == "="

    @property
    def constants(self) -> tuple[tuple[str, str], ...]:
        """Each name with its value as typed."""
        return tuple((d.name, self.text[d.start : d.stop]) for d, _ in self._reading.constants)

    @property
    def constant_values(self) -> dict[str, float]:
        return {definition.name: value for definition, value in self._reading.constants}

    def with_constant(self, name: str, text: str) -> Self:
        """The same text but for the value of this constant."""
        for definition, _ in self._reading.constants:
            if canonical(definition.name) == canonical(name):
                return type(self)(self.text[: definition.start] + text.strip() + self.text[definition.stop :])
        raise InputError(f"The formula has no constant {name}; add “where {name} = 1”.")

    @cached_property
    def latex(self) -> str:
        """As it was written, with its own letters."""
        return printing.latex(self._reading.written, self._reading.variable)

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.tree)

    @property
    def is_constant(self) -> bool:
        return not self.steps[-1].varies

    @cached_property
    def is_continuous(self) -> bool:
        """Whether its form rules out poles and jumps. False says nothing."""
        return continuity.is_continuous(self.steps)
