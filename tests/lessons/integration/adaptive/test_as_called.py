"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import numpy as np
import pytest
from scipy import integrate, special

from tests.calling import values


def test_midpoints_of_typed_decimals_meet_a_removable_singularity():
    x = np.arange(-3, 2) / 10
    found = values("adaptive", f="(e^x-1)/x", a=-0.3, b=0.1)
    assert found["value"] == pytest.approx(integrate.simpson(special.exprel(x), x=x), rel=1e-14)
