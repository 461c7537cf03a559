import math

import mpmath
import pytest

import explorer
from explorer.lessons.floating_point.cancellation.lesson import Cancellation
from explorer.model.result import result


def run(f, x, arithmetic=6, **more):
    return explorer.compute("cancellation", f=f, x=x, arithmetic=arithmetic, **more)


@pytest.mark.parametrize("name", Cancellation.presets)
def test_every_preset_is_proven(name):
    found = result(Cancellation.preset(name))
    assert {found["certainty"][key] for key in ("true", "relative_error", "correct_digits")} == {"proven"}
    assert not found["notices"]


@pytest.mark.parametrize(
    ("f", "x", "arithmetic", "error", "said"),
    [
        ("1 - tanh(x)", 1000, 6, 1, "cancels digits"),
        ("e^(-x)", 1e6, 6, 1, "underflows"),
        ("e^x", 1e6, "double", "inf", "overflows"),
        ("cos(x)", "1e-30", 6, pytest.approx(5e-61, abs=0), "No single operation"),
        ("1 - cos(x)", 0.2, 1, 1, "cancels digits"),
        ("atanh(x)", "0.9999999", 4, "inf", "gives ∞ in place of 8.41"),
        ("sin(x)", 3.14159, "half", pytest.approx(math.sin(3.140625) / math.sin(3.14159) - 1, 1e-3), "magnifies"),
        ("x - 1.00004", 1.00104, 4, 0, "is exact"),
        ("sqrt(x) - 0.1", "0.01", 4, 0, "carry no error"),
    ],
)
def test_the_error_is_proven_and_the_cause_is_the_true_one(f, x, arithmetic, error, said):
    found = run(f, x, arithmetic)
    assert (found["values"]["relative_error"], found["certainty"]["relative_error"]) == (error, "proven")
    assert said in found["sentence"]


def test_an_irrational_x_has_as_many_digits_as_the_arithmetic():
    with mpmath.workdps(150):
        error = float(abs(mpmath.mpf(mpmath.nstr(mpmath.pi, 100)) - mpmath.pi) / (mpmath.pi - 3))
    assert run("x - 3", "pi", 100)["values"]["relative_error"] == pytest.approx(error, abs=0)


def test_an_irrational_zero_or_pole_is_an_estimate():
    found = run("sin(x)", "pi")
    assert found["certainty"]["true"] == "estimate" and "about 0" in found["sentence"]
    assert "was found" in run("tan(x)", "pi/2")["sentence"]
    assert "has no finite true value" in run("sin(x)/x", 0)["sentence"]


def test_a_rewriting_that_holds_for_only_part_of_the_range_is_exposed():
    (notice,) = run("sqrt(x^2 + 1)", 1, g="x sqrt(1 + 1/x^2)", a=-3, b=3)["notices"]
    assert "is not the same function" in notice["text"] and "near x ≈ −" in notice["text"]


def test_a_drag_shows_an_estimate_until_the_proof_comes():
    lesson = Cancellation(x="0.0123987")
    scenes = lesson.estimate(), lesson.evaluate(), lesson.estimate()
    assert [scene.values[2].words.startswith("≈") for scene in scenes] == [True, False, False]


def test_a_result_that_underflows_to_0_is_not_put_down_to_magnification():
    assert "magnifies" not in explorer.compute("cancellation", f="exp(-1.8x)", x=26470, arithmetic="half")["sentence"]
