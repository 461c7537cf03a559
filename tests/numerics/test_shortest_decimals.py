import math
from fractions import Fraction

import numpy as np
import pytest

from explorer.numerics.shortest_decimals import over_one_denominator


def samples(count, seed=0):
    rng = np.random.default_rng(seed)
    edges = np.array([*(10.0 ** np.arange(-8, 18)), *(2.0 ** np.arange(-20, 55))])
    return {
        "short": rng.normal(size=count).round(8),
        "even": 2.0 * rng.integers(-99, 99, count),
        "quarters": rng.integers(-99, 99, count) / 4,
        "full": rng.normal(size=count) * 10.0 ** rng.integers(-7, 17, count),
        "few bits": rng.integers(1, 2**20, count) / 2.0 ** rng.integers(0, 30, count),
        "edges": np.concatenate([edges, np.nextafter(edges, 0), -np.nextafter(edges, np.inf), [0, 5e-324, 1.7e308]]),
    }


@pytest.mark.parametrize("name", samples(1))
def test_they_are_what_repr_writes(name):
    values = samples(2000)[name]
    whole, denominator = over_one_denominator(values)
    expected = [Fraction(repr(value)) for value in values.tolist()]
    assert [Fraction(entry, denominator) for entry in whole] == expected
    assert denominator == math.lcm(*(entry.denominator for entry in expected))
