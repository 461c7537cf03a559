"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import pytest

from tests.calling import values


@pytest.mark.parametrize("start", [{"x0": 6.5}, {"x1": 7}])
def test_a_bracket_brings_the_missing_start(start):
    roots = values("convergence", f="sin(x)", a=6, b=7, digits=20, **start)["roots"]
    assert list(roots.values()) == pytest.approx([2 * math.pi] * 6)
