"""The problem that is made for a given κ, and each solver's error over all κ."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic, exact, to_floats, whole_numbers
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.least_squares.factored import Factored
from explorer.numerics.least_squares.solvers import SOLVERS, graded_matrix
from explorer.numerics.progress import checkpoint
from explorer.tabular.grid import Grid

LARGEST_KAPPA = 1e16
_NINTHS = np.array([3, 7, 10], dtype=object)
"""The solution. Its digits are easy to check by eye, and no arithmetic hits it by luck, as it may a whole number."""


class _Graded:
    """All that does not depend on the residual."""

    def __init__(self, kappa: float) -> None:
        entries, self._away = graded_matrix(kappa)
        self.A = Grid(entries)
        numerators, scale = whole_numbers(self.A.exact.ravel())
        whole = np.array(numerators, dtype=object).reshape(self.A.shape)
        self._in_range = Grid(np.array([Fraction(entry, 9 * scale) for entry in whole @ _NINTHS]))
        self._rounded = to_floats(self._in_range.exact)
        gram = whole.T @ whole
        adjugate = np.cross(gram[[1, 2, 0]], gram[[2, 0, 1]])
        self._pseudoinverse, self._denominator = scale * (adjugate @ whole.T), gram[0] @ adjugate[0]

    def side(self, residual: float) -> Grid:
        return Grid(self._rounded + residual * self._away) if residual else self._in_range

    def errors(self, factored: Factored, arithmetic: Arithmetic, residual: float) -> list[float]:
        """Relative, in the maximum norm. They are exact, in whole numbers, since fractions and grids are slow."""
        if residual and arithmetic == DOUBLE:
            b = self._rounded + residual * self._away
            ratios = [Decimal(repr(entry)).as_integer_ratio() for entry in b.tolist()]
        else:
            b = (side := self.side(residual)).rounded(arithmetic)
            ratios = [entry.as_integer_ratio() for entry in side.exact]
        scale = math.lcm(*(q for _, q in ratios))
        numerators = [p * (scale // q) for p, q in ratios]
        true, below = (self._pseudoinverse @ np.array(numerators, dtype=object)).tolist(), self._denominator * scale
        largest = max(map(abs, true))

        def error(computed: Scalar, wanted: int) -> float:
            p, q = (computed if isinstance(computed, float) else exact(computed)).as_integer_ratio()
            return float(abs(p * below - q * wanted) / (q * largest))

        return [math.nan if x is None else max(map(error, x.tolist(), true)) for x in factored.solutions(b)]


@lru_cache(maxsize=4)
def graded(kappa: float, residual: float) -> tuple[Grid, Grid]:
    problem = _Graded(kappa)
    return problem.A, problem.side(residual)


@lru_cache(maxsize=8)
def sweep(arithmetic: Arithmetic, residual: float) -> tuple[Floats, dict[str, Floats]]:
    """The error of each solver as κ grows to about 1/ε; nan where it breaks down."""
    kappas = np.geomspace(1, min(10 / arithmetic.unit_roundoff, LARGEST_KAPPA), 49 if arithmetic.is_hardware else 25)
    errors = []
    for kappa in kappas.tolist():
        checkpoint()
        problem, factored = _prepared(kappa, arithmetic)
        errors.append(problem.errors(factored, arithmetic, residual))
    return kappas, dict(zip(SOLVERS, np.array(errors).T, strict=True))


@lru_cache(maxsize=100)
def _prepared(kappa: float, arithmetic: Arithmetic) -> tuple[_Graded, Factored]:
    problem = _Graded(kappa)
    return problem, Factored(problem.A.rounded(arithmetic), arithmetic)
