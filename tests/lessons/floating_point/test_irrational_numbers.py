import math
from fractions import Fraction

import mpmath
import pytest

import explorer


def test_pi_has_more_than_50_digits():
    found = explorer.compute("number-line", x="pi", base=10, digits=64)
    with mpmath.workdps(100):
        assert Fraction(found["values"]["fl"]) == Fraction(mpmath.nstr(mpmath.pi, 64))
    assert set(found["certainty"].values()) == {"proven"} and "rounds to" in found["sentence"]


def test_a_hair_decides_a_tie_and_an_error():
    assert explorer.compute("ieee", x="1 + 2^-24 + exp(-200)")["values"]["hex"] == "3F800001"
    values = explorer.compute("ieee", x="1 + exp(-200)")["values"]
    assert values["relative_error"] == pytest.approx(math.exp(-200), abs=0)
    assert values["expansion"]["period"] is None


@pytest.mark.parametrize(
    ("x", "certainty", "said"),
    [("sqrt(4)", "proven", "x ends after"), ("sqrt(2)^2", "estimate", "appears to end"), ("pi", "proven", "no end")],
)
def test_digits_are_said_to_end_only_where_that_is_proven(x, certainty, said):
    found = explorer.compute("ieee", x=x, view="expansion")
    assert found["certainty"]["expansion"] == certainty and said in found["sentence"]


def test_a_tie_between_two_odd_digits_is_not_said_to_go_to_an_even_one():
    found = explorer.compute("number-line", x=3, digits=1, rounding="half-even")
    assert found["values"]["fl"] == "4" and "neither neighbour" in found["sentence"]
