import math
from decimal import Decimal

import mpmath
import pytest

from explorer.numerics.formula import Formula, context
from explorer.numerics.root_finding.decimals import decimal_evaluator, decimal_log_size
from explorer.numerics.root_finding.limits import evaluator, limit_of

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


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "atan", "exp", "ln", "sqrt", "sinh", "cosh", "tanh"])
def test_functions_keep_hundreds_of_digits_even_beside_a_zero(name):
    with mpmath.workdps(900):
        for x in ("0.7", "3e-200", "812.5", mpmath.nstr(+mpmath.pi, 300)):
            found = decimal_evaluator(Formula(f"{name}(x)"), 300)(Decimal(x))
            assert abs(mpmath.mpf(str(found)) / getattr(mpmath, name)(mpmath.mpf(x)) - 1) < mpmath.mpf("1e-299")


@pytest.mark.parametrize("text", ["x^2 - 2", "x^4 - 4x^2 + 4", "(x^2 - 2 + 10^150) - 10^150"])
def test_the_limit_has_every_digit_also_where_f_cancels(text):
    with mpmath.workdps(320):
        true = mpmath.sqrt(2)
        assert abs(true - limit_of(Formula(text), [true, true], None, 300)) < mpmath.mpf("1e-300")
