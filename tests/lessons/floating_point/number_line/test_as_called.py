"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

from fractions import Fraction

import pytest

import explorer
from tests.calling import values


def test_a_power_of_two_is_not_chopped_but_its_typed_repr_is():
    system = {"digits": 24, "emin": -126, "emax": 127, "rounding": "chop"}
    for x, fl in [(2.0**-30, Fraction(1, 2**30)), (repr(2.0**-30), Fraction(2**24 - 1, 2**54))]:
        result = explorer.compute("number-line", x=x, **system)
        assert result["values"]["fl"] == str(fl)
        assert explorer.compute("number-line", **result["parameters"]) == result


@pytest.mark.parametrize(("x", "fl"), [(1234, "1230"), (999.9, "1000"), (0.001234, "123/100000")])
def test_a_system_without_exponents_holds_its_number(x, fl):
    assert values("number-line", base=10, digits=3, x=x)["fl"] == fl


def test_given_exponents_stand():
    assert values("number-line", base=10, digits=3, emax=2, x=1234)["fl"] == "inf"
    assert values("number-line", x=8)["fl"] == "inf"
