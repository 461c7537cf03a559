from fractions import Fraction

import pytest

from explorer.numerics.arithmetic import arithmetic_named
from explorer.numerics.floating_point.digit_loss import culprit, follow_errors, roundoff
from explorer.numerics.formula import Formula


@pytest.mark.parametrize(
    ("f", "x", "arithmetic", "blamed"),
    [
        ("(1 - cos(x))/x^2", "1e-5", "double", "1 - cos(x)"),
        ("(e^x - 1)/x", "1.234e-5", 8, "e^x - 1"),
        ("3(x + -1.0001)", "1.0002", 4, "x + -1.0001"),
        ("2 ln(1 + x)", "1.234e-5", 6, "ln(1 + x)"),
        ("2 sin(x)", "3.14159", 5, "sin(x)"),
        ("sqrt(x^2 + 1)", "300", "half", "x^2"),
        ("sqrt(x^2)", "1e-30", "single", "x^2"),
        ("x/2", "1e5", "half", "x"),
        ("1/(1 - cos(x))", "1e-9", "double", "1 - cos(x)"),
        # The first difference loses every digit, but it is too small to matter.
        ("(1 - cos(x/1e9)) + (sqrt(x + 1) - sqrt(x))", "1234", 6, "sqrt(x + 1) - sqrt(x)"),
        ("1 + (1 - cos(x))", "1e-4", 6, None),
        ("x - 2551", "2552", 4, None),
        ("2 sin(x/2)^2", "1e-5", "double", None),
        ("1/x", "0", 4, None),
        ("pi", "1", 4, None),
    ],
)
def test_the_culprit(f, x, arithmetic, blamed):
    arithmetic = arithmetic_named(arithmetic)
    found = culprit(follow_errors(Formula(f), Fraction(x), arithmetic)[-1], roundoff(arithmetic))
    assert (found and found.tree) == (blamed and Formula(blamed).tree)
