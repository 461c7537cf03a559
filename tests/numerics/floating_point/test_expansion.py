import random
from fractions import Fraction

from explorer.numerics.floating_point.expansion import Expansion, expand


def test_a_seventh_and_a_tenth():
    assert expand(Fraction(1, 7), 10) == Expansion((1, 4, 2, 8, 5, 7, 1), -1, 6)
    assert expand(Fraction(1, 10), 2) == Expansion((1, 1, 0, 0, 1), -4, 4)
    assert expand(Fraction(0), 2) == Expansion((0,), 0, 0)
    assert expand(Fraction(1, 97), 10, most=50).period is None


def test_the_geometric_series_gives_the_number_back():
    rng = random.Random(1)
    for _ in range(100):
        x, base = Fraction(rng.randint(1, 999), rng.randint(1, 99)), rng.randint(2, 36)
        found = expand(x, base, most=5000)
        terms = [Fraction(d, base**i) for i, d in enumerate(found.digits)]
        tail = sum(terms[-found.period :]) / (base**found.period - 1) if found.period else 0
        assert (sum(terms) + tail) * Fraction(base) ** found.exponent == x
        assert found.digits[0] > 0
