"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import math

import numpy as np
import pytest

import explorer
from tests.calling import chebyshev, notices, values


@pytest.mark.parametrize("scheme", ["newton", "neville", "horner"])
def test_a_long_table_is_computed_in_double_beside_its_true_value(scheme):
    x = np.random.default_rng(2).permutation(chebyshev(45))
    found = values("divided-differences", points=np.c_[x, np.exp(x)], at=0.3, scheme=scheme)
    assert found["value"] == pytest.approx(math.exp(0.3), rel=1e-9)
    assert found["true_value"] == pytest.approx(math.exp(0.3), rel=1e-14)
    assert len(found["coefficients"]) == 45


def test_a_long_table_knows_its_zeros_and_says_when_rounding_spoils_it():
    cubic = [[3 * k, k**3] for k in range(45)]
    assert values("divided-differences", points=cubic)["degree"] == 3
    with pytest.raises(explorer.InputError, match="at most 40 points; choose double"):
        explorer.compute("divided-differences", points=cubic, arithmetic="exact")
    x = chebyshev(80)
    assert "1.34986" in notices("divided-differences", points=np.c_[x, np.exp(x)], at=0.3, arithmetic="single")


def test_results_of_irrational_data_do_not_pose_as_exact():
    found = values("divided-differences", points="[0 0; pi/2 1; pi 0]", at="pi/4")
    np.testing.assert_allclose(found["value"], 0.75, rtol=1e-15)
