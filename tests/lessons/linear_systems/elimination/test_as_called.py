"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math
from fractions import Fraction

import numpy as np
import pytest

from tests.calling import values


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("elimination", A="[pi 1; 1 2]")
    np.testing.assert_allclose(found["det"], 2 * math.pi - 1, rtol=1e-15)


@pytest.mark.parametrize("A", [5, 5.0, [5], "5", [[5]], Fraction(5), np.int64(5)])
def test_a_number_is_a_matrix_of_order_one(A):
    assert values("elimination", A=A, b=Fraction(1, 2))["x"] == ["1/10"]
