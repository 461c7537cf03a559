"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest
from scipy import special

from tests.calling import assert_named_as_unused, values


def test_midpoints_of_typed_decimals_meet_a_removable_singularity():
    assert values("gauss", f="(x^2-0.09)/(x-0.3)", a=0.2, b=0.4, n=3)["value"] == pytest.approx(0.12, rel=1e-13)


@pytest.mark.parametrize("weight", ["legendre", "1"])
def test_gauss_takes_as_many_nodes_as_a_polynomial(weight):
    assert values("gauss", weight=weight, n=500)["nodes"] == pytest.approx(special.roots_legendre(500)[0], abs=1e-13)


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("a and b", "gauss", weight="hermite", a=0, b=1)
