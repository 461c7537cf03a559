"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import struct

import numpy as np
import pytest

from tests.calling import values


@pytest.mark.parametrize(("name", "code", "kind"), [("half", ">e", np.float16), ("single", ">f", np.float32)])
def test_a_python_float_on_a_tie_is_stored_as_the_hardware_stores_it(name, code, kind):
    for below in (10 ** np.random.default_rng(1).uniform(-6, 4, 20)).astype(kind):
        tie = (float(below) + float(np.nextafter(below, kind(np.inf)))) / 2
        assert values("ieee", x=tie, format=name)["hex"] == struct.pack(code, tie).hex().upper()
