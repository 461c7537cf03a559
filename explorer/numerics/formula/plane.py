"""A formula in two unknowns."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.parser import Reading, read_in_two
from explorer.numerics.formula.printing import name_latex, printed
from explorer.numerics.formula.symbolic import differentiate
from explorer.numerics.formula.tree import Node, fold
from explorer.numerics.formula.written import Written

_OTHER = {"x": "y", "y": "x"}


@dataclass(frozen=True)
class PlaneFormula(Written):
    """Such as `x^2 + y^2 = 4`, which is the left side minus the right. No limits are taken."""

    _read = staticmethod(lru_cache(maxsize=8)(read_in_two))

    @property
    def unknowns(self) -> tuple[str, str]:
        return self._reading.variable, self._reading.second

    @property
    def unknowns_latex(self) -> tuple[str, ...]:
        return tuple(map(name_latex, self.unknowns))

    @cached_property
    def partials(self) -> tuple["PlaneFormula", ...]:
        """The derivatives by x and by y, as formulas."""
        trees = differentiate(self.tree), _swapped(differentiate(_swapped(self.tree)))
        return tuple(self.assembled(printed(tree), Reading(tree, tree, second="y")) for tree in trees)

    @cached_property
    def compiled(self) -> Compiled:
        return Compiled(self.steps)

    @np.errstate(all="ignore")
    def __call__(self, x: Any, y: Any) -> Any:
        """Doubles in the shape that x and y have together, with nan where it is undefined."""
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        return np.broadcast_to(self.compiled.values(x[()], y[()])[-1], np.broadcast(x, y).shape)[()]


def _swapped(tree: Node) -> Node:
    return fold(tree, lambda u, parts: Node(_OTHER.get(u.operator, u.operator), tuple(parts), u.decimal))
