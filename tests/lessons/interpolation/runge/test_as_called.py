"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import numpy as np
import pytest

import explorer
from tests.calling import notices, values


def test_a_parameter_that_goes_unused_is_named():
    assert "not used" in notices("runge", nodes=[0, 1, 3], n=5)


def test_the_end_that_is_not_given_follows_the_nodes():
    x = np.linspace(0, 10, 20001)
    error = abs(x * (x - 5) * (x - 10)).max()
    assert values("runge", f="x^3", nodes=[0, 5, 10], a=0, at=1)["max_error"] == pytest.approx(error)
    assert explorer.compute("runge", nodes=[0, 5, 10], a=0)["parameters"]["b"] == 10
