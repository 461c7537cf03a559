from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.model.history import History
from explorer.model.markup import plain, verbatim
from explorer.model.numerals import correct_digits, decimal, jsonable, show, split_at_digit
from explorer.numerics.number import read_number


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (-1.9156588, 5, "−1.9157"),
        (0.000123456, 3, "0.000123"),
        (1.5e-8, 3, "1.5×10⁻⁸"),
        (1e20, 3, "10²⁰"),
        (999.96, 4, "1000"),
        (40002.0, 4, "40002"),
        (-1234.5678, 2, "−1235"),
        (996.4, 2, "996"),
        (9.96, 1, "10"),
        (123456.0, 2, "1.2×10⁵"),
        (Fraction(-11, 5), 3, "−11/5"),
        (Fraction(10**400, 3), 3, "3.33×10³⁹⁹"),
        (np.float32(0.1), 9, "0.100000001"),
        (read_number("-1e-400", finite=False), 3, "−10⁻⁴⁰⁰"),
        (-np.inf, 3, "−∞"),
        ([1, 0.5], 3, "(1, 0.5)"),
    ],
)
def test_numbers_look_like_mathematics(value, digits, text):
    assert show(value, digits) == text


@pytest.mark.parametrize(
    ("value", "true", "count"),
    [
        (2.891, 2.0946, 1),
        (3.0, 2.0946, 0),
        (1.9999, 2, 4),
        (3.1416, np.pi, 5),
        (-1, 1, 0),
        (10.54, 6.36, 0),
        (1e-9, 0, 0),
        (2, 2, 17),
    ],
)
def test_correct_digits(value, true, count):
    assert correct_digits(value, true) == count


@given(st.floats(-1e17, 1e17) | st.integers(-(10**6), 10**6).map(lambda k: k / 64), st.integers(1, 18), st.booleans())
def test_a_double_is_written_as_its_exact_value_is(value, digits, zeros):
    assert decimal(value, digits, zeros=zeros) == decimal(Fraction(value), digits, zeros=zeros)


def test_a_digit_that_is_shown_wrong_is_not_counted_as_correct():
    assert show(9.583333333333336, 15) == "9.58333333333334"
    assert correct_digits(9.583333333333336, Fraction(115, 12), 15) == 14
    assert correct_digits(9.583333333333334, Fraction(115, 12), 15) == 15
    assert correct_digits(Fraction("0.666"), Fraction(2, 3), 3) == 3


def test_a_number_splits_after_its_significant_digits():
    assert split_at_digit("−0.01234", 2) == ("−0.012", "34")
    assert split_at_digit("1.25×10⁻⁸", 2) == ("1.2", "5×10⁻⁸")


def test_json_has_exact_and_infinite_values_as_words():
    assert jsonable([Fraction(-11, 5), Fraction(3), np.nan, -np.inf, np.int64(2)]) == ["-11/5", "3", "nan", "-inf", 2]


def test_mathematics_becomes_plain_unicode():
    assert plain(r"Step $x_{k+1}=\lambda^2-1$ of $\|A\|_F$") == "Step xₖ₊₁ = λ² − 1 of ‖A‖_F"


@given(st.text(r"$\{}_^<b>&a 1"))
def test_a_users_text_stays_text(text):
    assert plain(verbatim(text)) == text


def test_a_gesture_is_undone_as_one():
    history = History(0)
    for state, gesture in ((1, "drag"), (2, "drag"), (3, None)):
        history.record(state, gesture)
    seen = []
    for move in (history.undo, history.undo, history.undo, history.redo):
        move()
        seen.append(history.present)
    assert seen == [2, 0, 0, 2]
