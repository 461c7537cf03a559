import math

import numpy as np
import pytest

from explorer.numerics.arithmetic import IEEE_FORMATS
from explorer.numerics.floating_point.encoding import Word, decode, encode


@pytest.mark.parametrize(("name", "size"), [("half", 2), ("single", 4), ("double", 8)])
def test_patterns_and_neighbours_agree_with_the_hardware(name, size):
    system, floats, whole = IEEE_FORMATS[name], np.dtype(f"f{size}"), np.dtype(f"u{size}")
    limits = np.finfo(floats)
    edges = np.array([0, limits.smallest_subnormal, limits.tiny, 1, limits.max, np.inf, np.nan], floats)
    seeded = np.random.default_rng(1).integers(0, np.iinfo(whole).max, 400, dtype=whole).view(floats)
    for value in np.concatenate([edges, -edges, seeded]):
        word = Word(system, int(value.view(whole)))
        assert repr(float(decode(word))) == repr(float(value))
        if math.isnan(value):
            assert word.kind == encode(value, system).kind == "nan"
            continue
        assert encode(value, system) == word
        for step in (-1, 1):
            with np.errstate(all="ignore"):
                expected = np.nextafter(value, floats.type(step * np.inf))
            assert float(decode(word.neighbour(step) or word)) == expected
