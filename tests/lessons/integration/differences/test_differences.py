import math

import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.integration import difference_quotient


def values(**parameters):
    return explorer.compute("differences", **parameters)["values"]


@pytest.mark.parametrize(
    ("scheme", "order", "quotient"),
    [
        ("forward", 1, math.expm1(0.1) / 0.1),
        ("central", 2, math.sinh(0.1) / 0.1),
        ("richardson", 4, (4 * math.sinh(0.05) / 0.05 - math.sinh(0.1) / 0.1) / 3),
        ("second", 2, (math.sinh(0.05) / 0.05) ** 2),
    ],
)
def test_each_scheme_has_its_order_and_a_tight_bound(scheme, order, quotient):
    found = values(f="e^t", x=0, h=0.1, scheme=scheme)
    assert (found["value"], found["true"]) == (pytest.approx(quotient, rel=1e-12), 1)
    assert difference_quotient(math.exp, 0, 0.1, scheme) == pytest.approx(quotient, rel=1e-12)
    assert found["order"] == pytest.approx(order, abs=0.05)
    assert found["error"] < found["bound"] < 1.11 * found["error"]


def test_the_error_makes_a_v_and_the_sentence_names_its_arm():
    large, best, small = (explorer.compute("differences", h=h) for h in (1e-3, 1e-8, 1e-13))
    assert best["values"]["error"] < 1e-7 < 1e-4 < min(it["values"]["error"] for it in (large, small))
    assert "from truncation" in large["sentence"]
    assert "from rounding" in small["sentence"]


def test_four_digits_by_hand():
    assert values(f="ln x", x=1.8, h=0.002, arithmetic=4)["value"] == 0.55  # (0.5889 − 0.5878)/0.002


@pytest.mark.parametrize(("f", "scheme"), [("|x|", "central"), ("sqrt(x)", "forward"), ("x|x|", "second")])
def test_a_missing_derivative_has_no_value(f, scheme):
    result = explorer.compute("differences", f=f, x=0, scheme=scheme)
    assert (result["values"]["true"], result["values"]["error"]) == (None, None)
    assert "does not exist at x = 0" in result["notices"][0]["text"]


def test_exact_arithmetic_still_rounds_what_is_irrational():
    assert "from rounding" in explorer.compute("differences", h=1e-40, arithmetic="exact")["sentence"]


def test_at_a_kink_there_is_no_true_line_and_no_digit_is_called_wrong():
    secant, table, _ = lesson_named("differences")(f="|x|", x=0).evaluate().panels
    assert "true" not in [mark.label for mark in secant.marks]
    assert [cell.correct for name, cell in table.rows if name == "quotient"] == [None]
