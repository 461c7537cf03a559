"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np

from tests.calling import values


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("products", A="[pi]", B=2)
    np.testing.assert_allclose(found["product"], [[2 * math.pi]], rtol=1e-15)
