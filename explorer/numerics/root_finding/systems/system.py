"""Two typed equations, as the functions that a method takes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula.plane import PlaneFormula

_DIRECTIONS = np.array([(np.cos(t), np.sin(t)) for t in np.linspace(0, np.pi, 90, endpoint=False)])


@dataclass(frozen=True)
class System:
    f: PlaneFormula
    g: PlaneFormula

    @cached_property
    def partials(self) -> tuple[PlaneFormula, ...]:
        """The entries of the Jacobian, by rows."""
        return *self.f.partials, *self.g.partials

    @cached_property
    def operations(self) -> int:
        return sum(len(part.steps) for part in (self.f, self.g, *self.partials))

    def values(self, z: Floats) -> Floats:
        return np.array(evaluated((self.f, self.g), z[0], z[1]))

    def jacobian(self, z: Floats) -> Floats:
        return np.array(evaluated(self.partials, z[0], z[1])).reshape(2, 2)

    def newton_constant(self, root: Floats) -> float:
        """The least C for which Newton's errors near this root come to obey e' ≤ C e². It is nan if there is none."""
        second = evaluated(tuple(it for part in self.partials for it in part.partials), root[0], root[1])
        bends = np.einsum("ijk,nj,nk->in", np.reshape(second, (2, 2, 2)), _DIRECTIONS, _DIRECTIONS)
        (a, b), (c, d) = self.jacobian(root)
        return float(np.hypot(*(np.array([[d, -b], [-c, a]]) @ bends)).max() / abs(a * d - b * c) / 2)


def evaluated(formulas: tuple[PlaneFormula, ...], x: Any, y: Any) -> list[Any]:
    """Without a call's conversions, so a constant stays one number. Callers silence NumPy's warnings."""
    return [formula.compiled.values(x, y)[-1] for formula in formulas]
