"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np

from tests.calling import values


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("tridiagonal", d="pi", b=1, arithmetic="exact")
    np.testing.assert_allclose(found["x"], [1 / math.pi], rtol=1e-15)
