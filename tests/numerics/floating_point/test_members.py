from fractions import Fraction

import numpy as np
import pytest

from explorer.numerics.arithmetic import ROUNDINGS, System
from explorer.numerics.floating_point.members import cells_at, exponent_of, overflow_edge, underflow_edge


@pytest.mark.parametrize("base", [2, 3, 10])
def test_exponents_next_to_a_power(base):
    for e in (-900, -3, 0, 3, 900):
        power = Fraction(base) ** e
        assert (exponent_of(-power, base), exponent_of(power * (1 - Fraction(1, 10**30)), base)) == (e, e - 1)


@pytest.mark.parametrize("subnormals", [False, True])
@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize(("base", "digits"), [(2, 1), (2, 3), (3, 2), (10, 1)])
def test_the_cells_tile_the_range_and_round_to_their_members(base, digits, rounding, subnormals):
    system = System(base, digits, -1, 2, subnormals, rounding)
    cells = cells_at(system, np.geomspace(1e-3, 2e3, 5000))
    mantissas = {e: range(1 if subnormals and e == -1 else base ** (digits - 1), base**digits) for e in range(-1, 3)}
    assert cells.member == pytest.approx([k * base ** (e + 1 - digits) for e, ks in mantissas.items() for k in ks])
    left, right = cells.member - cells.below, cells.member + cells.above
    assert [*left, float(overflow_edge(system))] == pytest.approx([float(underflow_edge(system)), *right])
    for inside in (left + 1e-9, right - 1e-9):
        assert [float(system.round(x)) for x in inside] == pytest.approx(cells.member)
    assert system.round(left[0] - 1e-9) == 0
