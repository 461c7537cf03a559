"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator

from tests.calling import chebyshev, notices, values


def test_the_linear_families_take_many_points():
    x = chebyshev(70)
    found = values("families", points=np.c_[x, abs(x)], at=0.3, family="polynomial")["value"]
    assert found == pytest.approx(BarycentricInterpolator(x, abs(x))(0.3), rel=1e-12)
    t = 2 * np.pi * np.arange(201) / 201
    assert values("families", points=np.c_[t, np.sin(90 * t)], at=1)["value"] == pytest.approx(math.sin(90))
    assert "magnify rounding" in notices("families", points=np.c_[x, np.sin(x)], at=3)
