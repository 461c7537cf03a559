"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np
import pytest

from tests.calling import values


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("substitution", A="[pi]", b=[1])
    np.testing.assert_allclose(found["x"], [1 / math.pi], rtol=1e-15)


@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_triangle_without_b_is_solved_by_ones_whatever_its_order(n):
    assert values("substitution", A=np.tri(n))["x"] == ["1"] * n
