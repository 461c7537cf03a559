"""Romberg's table, with the error of each entry."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.integration.outcome import Outcome
from explorer.model.numerals import correct_digits
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import rounding_floor
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import Reference
from explorer.numerics.integration.romberg import Extrapolation, romberg
from explorer.numerics.integration.romberg_error import column_orders
from explorer.numerics.integration.truth import true_integral


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    run: Extrapolation
    x: Floats
    y: Floats
    outcome: Outcome
    """Of the last entry."""

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        """Row and column at each step."""
        return [(k, j) for k, row in enumerate(self.run.table) for j in range(len(row))]

    def entry(self, k: int, j: int) -> Outcome:
        return replace(self.outcome, value=self.run.table[k][j])

    @cached_property
    def errors(self) -> Floats:
        """Their sizes, in a square with nan above the diagonal."""
        errors = np.full((len(self.run.table),) * 2, np.nan)
        errors[np.tril_indices(len(errors))] = [abs(self.entry(k, j).error) for k, j in self.cells]
        return errors

    @cached_property
    def correct(self) -> list[int]:
        """The digits of each entry in turn that the reference can vouch for."""
        true = self.outcome.true.value if self.outcome.true.status == "sure" else np.nan
        sure = correct_digits(true, true + self.outcome.doubt)
        return [min(correct_digits(entry, true), sure) for row in self.run.table for entry in row]

    @cached_property
    def orders(self) -> list[float | None]:
        return column_orders(self.errors, self.outcome.floor + self.outcome.doubt)

    @property
    def is_fooled(self) -> bool:
        return abs(self.outcome.error) > 10 * (self.run.estimate + self.outcome.floor + self.outcome.doubt)


def study(f: Formula, a: float, b: float, levels: int) -> Study:
    return _study(f, float(a), float(b), levels, true_integral(f, a, b))


@lru_cache(maxsize=16)
def _study(f: Formula, a: float, b: float, levels: int, true: Reference) -> Study:
    run, x = romberg(f, a, b, levels), equal_ends(a, b, 2 ** (levels - 1))
    floor = rounding_floor(x, y := f(x), np.full(len(x), 2 * (b - a) / len(x)))
    return Study(f, run, x, y, Outcome(run.value, true, floor))
