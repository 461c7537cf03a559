"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import numpy as np
import pytest

from tests.calling import values


def test_the_opening_b_does_not_pass_to_another_matrix():
    assert values("qr", A=np.vander(np.arange(5), 3))["x_basic"] == pytest.approx([1, 1, 1])
    edited = [[2, 2, 1], [1, 4, -1], [1, 1, 3], [1, 2, 2], [0, 0, 1]]
    assert values("qr", A=edited)["x_basic"] == pytest.approx(np.linalg.lstsq(edited, [3, 5, 4, 6, 2])[0])
