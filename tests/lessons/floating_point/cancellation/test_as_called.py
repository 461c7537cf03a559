"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest

from tests.calling import values


@pytest.mark.parametrize(
    ("f", "x", "true"),
    [("sin(x)", "pi", 0), ("x^2 - 2", "sqrt(2)", 0), ("tan(x)", "pi/2", "nan"), ("cos(x)", "pi", -1)],
)
def test_the_true_value_at_an_irrational_zero_or_pole(f, x, true):
    assert values("cancellation", f=f, x=x, arithmetic="double")["true"] == true
