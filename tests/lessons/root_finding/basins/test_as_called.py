"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest

import explorer
from tests.calling import notices, values


@pytest.mark.parametrize(
    ("f", "root"), [("(x-1)^5 (x+1)", 1), ("(x-1)^12", 1), ("(x+0.14)^5 (x+0.15)^3 (x+0.89)", -0.14)]
)
def test_a_root_of_high_multiplicity_has_a_basin(f, root):
    assert values("basins", f=f, x0=0.6)["root"] == pytest.approx(root)


def test_creeping_up_to_a_root_is_not_running_away():
    assert "creeping" in explorer.compute("basins", f="(x-1)^20", x0=-1000)["sentence"]


def test_roots_outside_the_interval_are_named():
    assert "outside the interval: −3, 3" in notices("basins", f="x^2 - 9", a=-1, b=1)
