import math
import struct

import pytest

import explorer
from explorer.lessons import lesson_named

Ieee = lesson_named("ieee")


def values(lesson, **parameters):
    return explorer.compute(lesson, **parameters)["values"]


def test_nesting_a_polynomial_in_three_digit_chopping():
    found = values("cancellation", f="x*x*x-6*x*x+3*x-0.15", g="((x-6)*x+3)*x-0.15", x=4.71, arithmetic="3 chop")
    assert (found["computed"], found["rewritten"], found["true"]) == (-14.0, -14.5, pytest.approx(-14.637489))
    assert [found["absolute_error"], found["rewritten_absolute_error"]] == pytest.approx([0.637489, 0.137489])


@pytest.mark.parametrize(("arithmetic", "computed"), [("three-digit chopping", 0.060), ("3-digit rounding", 0.061)])
def test_an_expression_without_x_has_both_errors(arithmetic, computed):
    result = explorer.compute("cancellation", f="2/3 - 20/33", arithmetic=arithmetic)
    true = 2 / 33
    assert result["values"]["computed"] == computed
    assert result["values"]["absolute_error"] == pytest.approx(abs(computed - true))
    assert result["values"]["relative_error"] == pytest.approx(abs(computed / true - 1))
    assert result["certainty"]["absolute_error"] == "proven"


def test_the_errors_of_an_approximation_to_pi():
    result = explorer.compute("cancellation", f="22/7", limit="pi", arithmetic="exact")
    assert result["values"]["limit_absolute_error"] == pytest.approx(22 / 7 - math.pi)
    assert result["values"]["limit_error"] == pytest.approx(22 / 7 / math.pi - 1)
    assert result["certainty"]["limit_error"] == "proven"


def test_an_overflow_in_chopping_passes_for_no_result():
    assert "cycle" not in explorer.compute("roots", f="atan(x)", x0=3, method="newton", arithmetic="3 chop")["sentence"]
    assert "overflows" in explorer.compute("cancellation", f="e^x", x=3000, arithmetic="3 chop")["sentence"]


def test_a_power_says_that_it_is_rounded_once():
    assert "products" in explorer.compute("cancellation", f="x^3 - 2", arithmetic=3)["notices"][0]["text"]


@pytest.mark.parametrize(
    ("text", "machine"),
    [
        ("0.1+0.2", 0.1 + 0.2),
        ("(9.4 - 9) - 0.4", (9.4 - 9) - 0.4),
        ("(1 + 2^-53) - 1", 0.0),
        ("0.1*2", 0.2),
        ("0.3", 0.3),
    ],
)
def test_a_machine_rounds_every_operation(text, machine):
    result = explorer.compute("ieee", x=text, format="double")
    assert result["values"]["computed_hex"] == struct.pack(">d", machine).hex().upper()
    assert bool(result["notices"]) == (result["values"]["hex"] != result["values"]["computed_hex"])


def test_a_machine_does_not_cancel_a_fraction_and_has_bfloat16_too():
    assert values("ieee", x="70000/7", format="half")["computed"] == "inf"
    assert values("ieee", x="(256 + 1) - 256", format="bfloat16")["computed"] == "0"


def test_an_expression_is_kept_apart_from_its_value():
    lesson = Ieee(x="0.1+0.2", format="double")
    assert lesson != Ieee(x="0.3", format="double")
    found = values("ieee", **lesson.stored())
    assert (found["hex"], found["computed_hex"]) == ("3FD3333333333333", "3FD3333333333334")


@pytest.mark.parametrize(
    ("bits", "format", "stored"),
    [
        ("0 10000001 0100000 00000000 00000000", "single", "5"),
        ("1|10000000010|0110 ... 0", "double", "-11"),
        ("0 01111 10…", "half", "3/2"),
        ("0 10000000 1000000", "bfloat16", "3"),
        ("0 01111111 1…1", "single", "16777215/8388608"),
        ("c0a0 0000", "single", "-5"),
        ("0x4000000000000000", "double", "2"),
        ("0 11111 0000000001", "half", "nan"),
    ],
)
def test_typed_bits_choose_the_format_and_the_number(bits, format, stored):
    lesson = Ieee(bits=bits)
    assert (lesson.format, values("ieee", **lesson.stored())["stored"]) == (format, stored)
    assert lesson.replace(x=1).bits is None


@pytest.mark.parametrize(
    "given",
    [
        {"bits": "0 1000"},
        {"bits": "0 10000001 01…"},
        {"bits": "0101…0"},
        {"bits": "…"},
        {"bits": "five"},
        {"bits": "3C00", "format": "single"},
        {"bits": "3C00", "x": 2},
    ],
)
def test_doubtful_bits_are_refused(given):
    with pytest.raises(explorer.InputError) as refusal:
        Ieee(**given)
    assert refusal.value.parameter == "bits"


def test_a_rewriting_follows_the_slider_of_a_constant():
    lesson = lesson_named("cancellation")(
        f="sqrt(t + k) - sqrt(t) where k = 1", g="k/(sqrt(t + k) + sqrt(t)) where k = 1"
    )
    moved = lesson.replace(f=lesson.f.with_constant("k", "5"))
    assert moved.g(4) == 1
    assert "the same function" in moved.replace(f="t + k where k = 5").scene().notices[0].text
