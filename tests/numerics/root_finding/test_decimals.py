import math
from decimal import Decimal

import mpmath
import pytest

from explorer.numerics.formula import Formula, context
from explorer.numerics.root_finding.decimals import decimal_evaluator, decimal_log_size
from explorer.numerics.root_finding.limits import evaluator

mp = mpmath.MPContext()
mp.dps = 200


@pytest.mark.parametrize(
    ("text", "x", "true"),
    [
        ("x^3 - 2x/7 - 5", "2.1", lambda x: x**3 - 2 * x / 7 - 5),
        ("sin(pi x) + e^-x", "0.3", lambda x: mp.sin(mp.pi * x) + mp.exp(-x)),
        ("x^(1/3) + x^-2 - |x|", "-8", lambda x: -10 + mp.mpf(1) / 64),
        ("x^2 - 2x + 1", "1." + "0" * 44 + "1", lambda x: (x - 1) ** 2),
        ("sqrt(e^x) + 1", "60000", lambda x: mp.exp(x / 2)),
        ("ln(e^x)", "-60000", lambda x: x),
        ("(x^2 - 1)/(x - 1)", "1", lambda x: 2),
    ],
)
def test_values_have_every_digit(text, x, true):
    value = decimal_evaluator(Formula(text), 50)(Decimal(x))
    assert abs(mp.mpf(str(value)) / true(mp.mpf(x)) - 1) < 1e-49


@pytest.mark.parametrize(("text", "x"), [("1/x", 0), ("sqrt(x) + 1", -1), ("ln(x)", 0)])
def test_no_value_is_nan(text, x):
    assert decimal_evaluator(Formula(text), 30)(Decimal(x)).is_nan()


def test_sizes_beyond_a_double():
    assert decimal_log_size(Decimal("-2e-1000")) == pytest.approx(math.log10(2) - 1000, abs=1e-12)
    assert decimal_log_size(Decimal(0)) == -math.inf


def test_mpmath_numbers_pass_through():
    assert abs(mp.mpf(evaluator(Formula("sqrt(x)"), 60)(context(60).mpf(2))) - mp.sqrt(2)) < 1e-59
