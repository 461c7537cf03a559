import math
import random
from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.floating_point import add_up


def values(**parameters):
    return explorer.compute("series", **parameters)["values"]


def test_the_harmonic_series_stalls_as_in_numpy():
    totals = np.add.accumulate((1 / np.arange(1, 701)).astype(np.float16))
    found = values(last=700, arithmetic="half")
    assert (found["sum"], found["stall"]) == (totals[-1], np.argmax(totals) + 2)
    assert found["true"] == pytest.approx(math.fsum(1 / k for k in range(1, 701)), rel=1e-15)


@pytest.mark.parametrize("order", ["forward", "backward", "pairwise", "kahan"])
def test_no_order_saves_a_series_that_cancels(order):
    found = values(term="(-20)^k/k!", first=0, last=100, arithmetic="single", order=order)
    assert found["true"] == pytest.approx(math.exp(-20), rel=1e-14, abs=0)
    assert found["true"] < found["error"] <= found["bound"]


def test_kahan_equals_fsum_within_its_bound():
    rng = random.Random(1)
    terms = [rng.uniform(-0.2, 1) * 10 ** rng.uniform(-3, 3) for _ in range(3000)]
    bound = 2 * 2.0**-53 * math.fsum(map(abs, terms))
    assert abs(add_up(terms, "kahan") - math.fsum(terms)) <= bound < abs(add_up(terms) - math.fsum(terms))
    found = values(term="1/k^2", last=2000, arithmetic="double", order="kahan")
    assert abs(found["sum"] - math.fsum(1 / k**2 for k in range(1, 2001))) <= found["bound"] < 1e-15


def test_fractions_stay_exact_in_any_letter():
    found = values(term="(-1)^n/n!", first=0, last=60, arithmetic="exact", order="pairwise")
    assert Fraction(found["sum"]) == sum(Fraction((-1) ** n, math.factorial(n)) for n in range(61))
    assert found["error"] == 0


@pytest.mark.parametrize(("term", "words"), [("1/(k - 3)", "k = 3 has no real value"), ("k!", "k = 167 exceeds")])
def test_a_bad_term_is_named(term, words):
    result = explorer.compute("series", term=term)
    assert result["values"]["sum"] is None
    assert words in result["notices"][0]["text"]


def test_the_limit_is_stated():
    with pytest.raises(explorer.InputError, match="100,000 terms"):
        values(last=100_001)


def test_an_error_too_small_for_a_double_is_not_called_exact():
    assert "exact" not in explorer.compute("series", term="e^(-1000k)", last=3)["sentence"]


def test_chopping_keeps_a_term_that_only_a_ball_encloses():
    assert values(term="ln(e^k)/10", last=9, arithmetic="3 chop")["sum"] == 4.5


@pytest.mark.parametrize(("term", "mended"), [("1/(n ln(n)^2)", (2, 9)), ("1/(k - 5)", (1, 4))])
def test_a_button_leaves_out_the_term_that_has_no_value(term, mended):
    lesson = lesson_named("series")(term=term, last=9)
    (action,) = lesson.scene().actions
    lesson = lesson.replace(**action.changes)
    assert (lesson.first, lesson.last) == mended
    assert not lesson.scene().notices


@pytest.mark.parametrize(("term", "index"), [("1/n", "n"), ("0.1", "k"), ("x^k where x = 2", "k")])
def test_the_echo_has_the_index(term, index):
    lesson = lesson_named("series")(term=term)
    assert lesson.parameter("term").echo(lesson.term).startswith(f"a_{{{index}}} = ")


def test_the_formula_is_that_of_the_bound_on_show():
    assert values()["bound"] == pytest.approx((1.005**800 - 1) * math.fsum(1 / k for k in range(1, 801)))
    assert r"(1 + \varepsilon)^N - 1" in lesson_named("series")().scene().formula
