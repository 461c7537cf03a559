"""The kinds of parameter that hold a formula."""

from abc import abstractmethod
from typing import TypeVar, Unpack

from explorer.model.parameter import Parameter, Shown
from explorer.model.variable import Variable
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.formula.written import Written

T = TypeVar("T")
F = TypeVar("F", bound=Written)


class WithConstants(Parameter[T]):
    """Text that may end in “where a = 2”. Each such constant gets a slider."""

    @abstractmethod
    def constants(self, value: T) -> dict[str, str]:
        """Each name with its value as typed."""

    @abstractmethod
    def with_constant(self, value: T, name: str, text: str) -> T: ...


class AnyFormula(WithConstants[F]):
    """`symbol` stands to the left of its typeset echo."""

    def __init__(self, default: str, label: str = "Function", *, symbol: str = "f(x)", **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)
        self.symbol = symbol

    @abstractmethod
    def echo(self, value: F) -> str:
        """How it was read, in LaTeX."""

    def text(self, value: F) -> str:
        return value.text

    def notices(self, value: F) -> tuple[str, ...]:
        return tuple(value.notices)

    def constants(self, value: F) -> dict[str, str]:
        return dict(value.constants)

    def with_constant(self, value: F, name: str, text: str) -> F:
        return value.with_constant(name, text)


class Function(AnyFormula[Formula]):
    """A formula in one variable."""

    takes_equations = False

    def parse(self, value: object) -> Formula:
        if isinstance(value, bool) or not isinstance(value, Formula | str | int | float):
            raise InputError("Give the formula as text, such as sin(x).")
        f = value if isinstance(value, Formula) else Formula(str(value))
        if f.is_equation and not self.takes_equations:
            place = max(f.text.find("="), 0)
            raise InputError("Type only one side of this equation: no root is sought here.", position=place)
        return f

    def echo(self, value: Formula) -> str:
        return f"{Variable(value.variable, value.variable_latex).in_latex(self.symbol)} = {value.latex}"


class Equation(Function):
    """A formula whose root is sought, so that it may be typed as cos x = x."""

    takes_equations = True


class PlaneEquation(AnyFormula[PlaneFormula]):
    """An equation in two unknowns, or its left side. `symbol` is the bare name of the function."""

    def parse(self, value: object) -> PlaneFormula:
        if isinstance(value, bool) or not isinstance(value, Written | str | int | float):
            raise InputError("Give the equation as text, such as x^2 + y^2 = 4.")
        return value if isinstance(value, PlaneFormula) else PlaneFormula(str(value))

    def echo(self, value: PlaneFormula) -> str:
        return f"{self.symbol}({', '.join(value.unknowns_latex)}) = {value.latex}"
