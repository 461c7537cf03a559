"""The interpolating polynomial written in one basis, as the curves and numbers that its lesson draws."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.interpolation.typed_points import exact_data
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats, Function
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.bases import Expansion, basis_matrix, log_condition, true_expansion
from explorer.numerics.interpolation.horner import horner
from explorer.tabular.grid import Grid

_DWARFING = 1000
_MOST_EXACT = 30


@dataclass(frozen=True, eq=False)
class Form:
    """Basis functions are counted from 0."""

    basis: str
    points: Grid
    expansion: Expansion

    @property
    def n(self) -> int:
        return len(self.points)

    @property
    def x(self) -> Floats:
        return self.points.array[:, 0]

    @property
    def f(self) -> Floats:
        return self.points.array[:, 1]

    @cached_property
    def a(self) -> Floats:
        return to_floats(self.expansion.coefficients)

    @cached_property
    def p(self) -> Barycentric:
        return Barycentric(self.x, self.f)

    @cached_property
    def matrix(self) -> Floats:
        return basis_matrix(self.basis, self.x)

    def unrounded_matrix(self) -> Array:
        """In fractions, while those stay short enough to compute with."""
        is_short = self.n <= _MOST_EXACT and self.points.is_rational
        return basis_matrix(self.basis, self.points.exact[:, 0]) if is_short else self.matrix

    @cached_property
    def log_condition(self) -> float:
        return log_condition(self.basis, self.x)

    @cached_property
    def samples(self) -> Floats:
        """The nodes, and a few places in each gap."""
        nodes = np.sort(self.x)
        share = np.arange(8)[:, None] / 8
        return np.append(nodes[:-1] * (1 - share) + nodes[1:] * share, nodes[-1])

    @cached_property
    def tallest_cardinal(self) -> tuple[int, float]:
        """Which of Lagrange's functions makes the largest term at the samples, and its own size there."""
        sizes = np.nan_to_num(np.abs(self.p.basis(self.samples))).max(axis=0)
        j = int((sizes * np.abs(self.f)).argmax())
        return j, float(sizes[j])

    @cached_property
    def miss(self) -> float:
        """How far from the points this form lands when its true weights are rounded to doubles and summed in them."""
        return float(np.abs(self._nested(self.a, self.x) - self.f).max()) if self.basis != "lagrange" else 0.0

    @cached_property
    def terms_dwarf_data(self) -> bool:
        return not np.abs(self.matrix * self.a).max() <= _DWARFING * np.abs(self.f).max()

    @cached_property
    def magnification(self) -> float:
        """The most by which these nodes magnify errors in the data."""
        return float(self.p.lebesgue(self.samples).max())

    def name(self, j: int) -> str:
        """The course counts Lagrange's functions from 1, and the others by their degree."""
        if self.basis == "monomial":
            return "$1$" if j == 0 else "$x$" if j == 1 else f"$x^{{{j}}}$"
        return f"$L_{{{j + 1}}}$" if self.basis == "lagrange" else f"$N_{{{j}}}$"

    def function(self, j: int) -> Function:
        if self.basis == "monomial":
            return lambda x: x**j
        if self.basis == "newton":
            return lambda x: np.subtract.outer(x, self.x[:j]).prod(axis=-1)
        return _cardinal(self, j)

    def scaled_function(self, j: int) -> Function:
        """With a largest size of 1 between the nodes."""
        psi = self.function(j)
        height = np.abs(psi(self.samples)).max() or 1.0
        return lambda x: psi(x) / height

    def term(self, j: int) -> Function:
        psi = self.function(j)
        return lambda x: self.a[j] * psi(x)

    def partial_sum(self, count: int) -> Function:
        if count == self.n:
            return self.p
        if self.basis == "lagrange":
            return Barycentric(self.x, self.f * (np.arange(self.n) < count))
        if self.basis == "newton":
            return Barycentric(self.x[:count], self.f[:count])
        return lambda x: self._nested(self.a[:count], x)

    def sum_at(self, count: int, at: float) -> float:
        return float(self.partial_sum(count)(np.array([float(at)]))[0])

    def _nested(self, a: Floats, x: Floats) -> Floats:
        return np.asarray(horner(a, np.asarray(x), self.x if self.basis == "newton" else None).value)


@lru_cache(maxsize=16)
def _cardinal(form: Form, j: int) -> Barycentric:
    return Barycentric(form.x, np.arange(form.n) == j)


@lru_cache(maxsize=8)
def form_of(basis: str, points: Grid, at: Fraction) -> Form:
    x, f = exact_data(points)
    return Form(basis, points, true_expansion(basis, x, f, at))
