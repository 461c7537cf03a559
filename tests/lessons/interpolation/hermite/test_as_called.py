"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline

import explorer
from tests.calling import chebyshev, values


def test_hermite_takes_many_points():
    x = chebyshev(60)
    assert values("hermite", points=np.c_[x, np.exp(x), np.exp(x)], at=0.3)["value"] == pytest.approx(math.exp(0.3))
    x, y, slopes = np.arange(2000.0), *np.random.default_rng(3).normal(size=(2, 2000))
    found = values("hermite", points=np.c_[x, y, slopes], at=1234.3, piecewise=True)["value"]
    assert found == pytest.approx(CubicHermiteSpline(x, y, slopes)(1234.3))


def test_the_marker_lands_on_zero_between_nodes_that_mirror_up_to_rounding():
    x = chebyshev(6)
    assert explorer.compute("hermite", points=np.c_[x, x, x])["parameters"]["at"] == 0
