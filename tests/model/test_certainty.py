"""A claim is written with no more than is proven."""

import math
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from explorer.model.certainty import claim_text, explanation, in_words
from explorer.numerics.proof.claim import Claim, settled

HAIR = Fraction(1, 2**60)


def read(text):
    digits = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--", ",  ")
    text = f"1×{text}" if "×" not in text and text[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹" else text
    return Fraction(Decimal(text.translate(digits).replace("×10", "e")))


def test_an_estimate_is_marked():
    assert claim_text(Claim(1.92)) == "≈ 1.92"
    assert in_words(Claim(1.9234)) == "about 1.92"
    assert explanation(Claim(1.92)).startswith("An estimate.")
    assert "≈" not in claim_text(Claim(math.nan))


def test_only_the_digits_on_which_both_ends_agree_are_shown():
    claim = Claim.between(Fraction("1.23412"), Fraction("1.23438"))
    assert claim_text(claim) == "1.234"
    assert explanation(claim) == "Proven: it lies between 1.23412 and 1.23438."


def test_a_bound_is_never_rounded_inwards():
    random = Random(0)
    for _ in range(300):
        true = Fraction(random.randint(1, 10 ** random.randint(1, 9))) * Fraction(10) ** random.randint(-30, 20)
        true *= 1 + random.choice((0, HAIR))
        bound, digits = Claim.between(true, true * (1 + HAIR)).as_bound(), random.randint(1, 16)
        assert Fraction(bound.value) >= true
        assert true <= read(claim_text(bound, digits)) <= 2 * true


def test_a_round_bound_stays_round():
    assert claim_text(Claim.between(Fraction(1, 4) - HAIR, Fraction(1, 4) + HAIR).as_bound(), 3) == "0.25"


@pytest.mark.parametrize("exponent", [400, -400])
def test_beyond_the_doubles_the_text_is_right_and_the_double_is_not_called_proven(exponent):
    size = 3 * Fraction(10) ** exponent
    claim = Claim.between(size * (1 - HAIR), size * (1 + HAIR))
    assert read(claim_text(claim)) == size
    assert claim.certainty == "estimate"
    assert claim.times(1 / size).value == 1 and claim.times(1 / size).certainty == "proven"


def test_a_product_is_as_sure_as_its_weaker_factor():
    sure, failed = Claim.between(2, 3), Claim.exactly(None, "No.")
    assert sure.times(sure).enclosure == (4, 9)
    assert Claim.between(-1, 1).times(sure).enclosure == (-3, 3)
    assert not sure.times(Claim(2.0)).is_proven and not Claim(2.0).times(sure).is_proven
    assert sure.times(failed) == failed
    assert Claim.exactly(math.inf).times(Fraction(1, 10**400)).value == math.inf
    assert not Claim.exactly(math.inf).times(0).is_proven


def test_without_a_proof_the_largest_that_was_seen_stands():
    assert settled(None, 2.0).value == 2 and not settled(None, 2.0).is_proven
    assert settled(Claim.between(1, 1), 2.0).value == 1
    assert [settled(Claim(seen), 2.0).value for seen in (1.0, 3.0, math.nan)] == [2, 3, 2]
