"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np

from tests.calling import values


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("cholesky", A="[4]", b="pi", arithmetic="exact")
    np.testing.assert_allclose(found["x"], [math.pi / 4], rtol=1e-15)
