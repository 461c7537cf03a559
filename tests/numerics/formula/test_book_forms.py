"""Formulas as books, LaTeX and programs write them."""

import json
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.model import listing
from explorer.numerics.arithmetic import EXACT, arithmetic_named
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, MissingConstants
from explorer.numerics.number import read_number

TENT = [
    "{x < 1: x^2, 2 - x}",
    "{x<1:x^2,2-x}",
    "if(x < 1, x^2, 2 - x)",
    "np.where((x < 1) | (x > 9), x**2, 2 - x)",
    "(x < 1).*x.^2 + (x >= 1).*(2 - x)",
    "x^2 if x < 1, else 2 - x",
    "x**2 if (x < 1) else 2 - x",
    "if x < 1 then x^2 else 2 - x",
    "x², 0 ≤ x < 1; 2 − x, 1 ≤ x ≤ 2.",
    "f(t) = { t², for t < 1\n 2 − t, otherwise",
    "x^2 on [0,1), 2 - x on [1, ∞)",
    "x^2, x ∈ (-inf, 1); 2 - x, x >= 1 and x <= 2",
    "{x < a: x^2, 2a - x}, a = 1",
    r"$$f(x) = \begin{cases} x^2, & \text{if } x < 1, \\ 2-x & \text{otherwise.} \end{cases}$$",
    r"\left\{\begin{array}{ll} x^2 & 0 \le x \lt 1 \\[2pt] 2-x & x \geq 1 \\ \end{array}\right.",
]
FORMS = [
    ("E - 0.9 sin E - 1", "E", lambda u: u - 0.9 * math.sin(u) - 1),
    ("e^(-t) cos t dt", "t", lambda u: math.exp(-u) * math.cos(u)),
    ("E^(-t)", "t", lambda u: math.exp(-u)),
    ("e^X + E + PI", "x", lambda u: math.exp(u) + math.e + math.pi),
    ("λ³ − 2", "λ", lambda u: u**3 - 2),
    ("γ^2 + Γ(γ)", "γ", lambda u: u**2 + math.gamma(u)),
    ("𝑒⁻ᵗ", "t", lambda u: math.exp(-u)),
    ("g = lambda theta: np.cos(theta)", "θ", math.cos),
    ("@(s) s.^2", "s", lambda u: u * u),
    ("x(t) = 3t", "t", lambda u: 3 * u),
    ("power(x) = x^2", "x", lambda u: u * u),
    ("sinh(x) = (e^x - e^-x)/2", "x", math.sinh),
    ("cos(x) = x", "x", lambda u: math.cos(u) - u),
    ("x − 2^{−x} = 0, for 0 ≤ x ≤ 1.", "x", lambda u: u - 2**-u),
    ("x/(x + 1) dx.", "x", lambda u: u / (u + 1)),
    ("y = cos y", "y", lambda u: u - math.cos(u)),
    ("M = E - e sin E where e = 0,9 and M = pi/4.", "E", lambda u: math.pi / 4 - u + 0.9 * math.sin(u)),
    ("ax^2+bx+c1; a = 2; b = a^2, c_1 = -1", "x", lambda u: 2 * u * u + 4 * u - 1),
    ("Asin(ωt) with A=2, omega=3", "t", lambda u: 2 * math.sin(3 * u)),
    ("(x - x₀)^n/n! for x_0 = 1, n = 3", "x", lambda u: (u - 1) ** 3 / 6),
    (r"\frac{1}{1+25x^2}", "x", lambda u: 1 / (1 + 25 * u * u)),
    (r"\frac{dx}{1+x^2}", "x", lambda u: 1 / (1 + u * u)),
    (r"\frac12\sin^2\theta \cdot e^{-\theta^2}", "θ", lambda u: math.sin(u) ** 2 / 2 * math.exp(-u * u)),
    (r"\sqrt[3]{-x} + \sqrt[4]{x} \, \mathrm{d}x", "x", lambda u: u**0.25 - u ** (1 / 3)),
    (r"\ln\left|x\right| + \log_{3}\left(\pi x\right)", "x", lambda u: math.log(u) + math.log(math.pi * u, 3)),
    ("log₃(x) + log_b x where b = 5", "x", lambda u: math.log(u, 3) + math.log(u, 5)),
    ("x! + sin 30°", "x", lambda u: math.gamma(u + 1) + 0.5),
    ("sinc x + np.sinc(x)", "x", lambda u: math.sin(u) / u + np.sinc(u)),
    ("sincos x", "x", lambda u: math.sin(math.cos(u))),
    ("{x < 0,5: 1, 2}", "x", lambda u: 1 if u < 0.5 else 2),
    ("(x > 1).*log(x - 1)", "x", lambda u: math.log(u - 1) if u > 1 else 0),
    ("(x > 0).*(x < 1).*sqrt(1 - x)/2", "x", lambda u: math.sqrt(1 - u) / 2 if u < 1 else 0),
    *((text, "t" if "(t)" in text else "x", lambda u: u * u if u < 1 else 2 - u) for text in TENT),
]


@pytest.mark.parametrize(("text", "variable", "meant"), FORMS, ids=[form[0][:30] for form in FORMS])
def test_each_form_has_its_value_and_slope_in_every_arithmetic(text, variable, meant):
    f = pickle.loads(pickle.dumps(Formula(text)))
    assert f.variable == variable
    assert Formula(f.printed).tree == f.tree
    for x in (0.375, 1.625):
        values = [f(x), f([x])[0], f.precise(x), f.evaluate(x, EXACT), f.evaluate(x, arithmetic_named(15))]
        assert list(map(float, values)) == pytest.approx([meant(x)] * 5, abs=1e-12)
        slope = (meant(x + 1e-6) - meant(x - 1e-6)) / 2e-6
        assert [f.derivative()(x), f.differentiated()(x)] == pytest.approx([slope] * 2, abs=1e-7)


def test_each_form_is_typeset_and_its_echo_reads_back():
    import ziamath

    for text, _, meant in FORMS:
        f = Formula(text)
        assert "\\" not in "".join(ziamath.Latex(f.latex).mathml.itertext()), text
        if "Γ" not in text:
            clause = ", ".join(f"{name} = {value}" for name, value in f.constants)
            assert Formula(f.latex + f" where {clause}" * bool(clause))(0.375) == pytest.approx(meant(0.375)), text


def test_the_echo_keeps_the_letters_and_the_cases():
    assert Formula("θ - k_1 = M where k1 = 2, M = 1").latex == r"\theta - k_{1} - M"
    assert (
        Formula("t, 0 <= t < 1; 1, else").latex == r"\begin{cases} t & 0 \leq t < 1 \\ 1 & \text{otherwise} \end{cases}"
    )
    assert Formula("t^2").differentiated().latex == "2 t"


def test_a_constant_changes_in_the_text_and_later_ones_follow():
    f = Formula("k x + M  where k = 1/2,  M = 2k").with_constant("k", "-3")
    assert (f.text, f.constants, f(1)) == ("k x + M  where k = -3,  M = 2k", (("k", "-3"), ("M", "2k")), -9)
    assert "Formula('k x + M  where k = -3,  M = 2k')" in listing.script([], listing.Call("print(f(1))", f=f))


@pytest.mark.parametrize(
    ("text", "names", "offer"),
    [
        ("x - k sin x - M", ("k", "M"), "x - k sin x - M where k = 1, M = 1"),
        ("rt(1 - t) + x_0 where r = 2.", ("x_0",), "rt(1 - t) + x_0 where r = 2, x_0 = 1."),
        (r"$e^{-\alpha t}$", ("α",), r"$e^{-\alpha t}$ where α = 1"),
    ],
)
def test_a_letter_without_a_value_is_offered_one(text, names, offer):
    with pytest.raises(MissingConstants) as caught:
        Formula(text)
    assert (caught.value.names, caught.value.offer) == (names, offer)
    assert {*names} <= dict(Formula(offer).constants).keys()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + E", "E was read as e"),
        ("x where k = 2", "does not use k"),
        ("s = t^2", "name of"),
        ("x > 0", "1 where"),
        ("x^2 = 2, x > 0", "range"),
    ],
)
def test_a_doubtful_reading_has_a_notice(text, words):
    (notice,) = Formula(text).notices
    assert words in notice


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("1 + sen(x)", 4, "“sen”"),
        ("k x where k =", 10, "a value"),
        ("k x where k = 1, k = 2", 17, "only one"),
        ("k x where k = M, M = k", 14, "without it"),
        ("k x where k = 1/0", 14, "finite"),
        ("k = 2; sin(k x)", 0, "after the formula"),
        ("x where sin = 1", 8, "another name"),
        ("x^2 where x = 1", 10, "needs a variable"),
        ("sin(x = 1)", 6, "just one"),
        ("{x: 1, 2}", 1, "condition"),
        ("1 if x < 0, 2, 3", 15, "condition"),
        ("x + ∞", 4, "finite"),
        (r"1 + \frac{x}", 4, "two parts"),
        (r"x + \binom{2}{1}", 4, r"\binom"),
        (r"\int_0^1 x dx", 0, "only the function"),
        ("sinc(" * 20 + "x" + ")" * 20, 0, "10,000"),
        (r"\frac{1}{" * 101 + "x" + "}" * 101, 906, "100 levels"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_point_at_their_place(text, position, words):
    with pytest.raises(InputError) as caught:
        Formula(text)
    assert (caught.value.position, words in str(caught.value)) == (position, True)


def test_a_border_belongs_to_the_piece_that_says_so_and_outside_there_is_no_value():
    f = Formula("1, 0 <= 3x <= 1; 2, 1 < 3x <= 3")
    assert f.precise(Fraction(1, 3)) == f.evaluate(Fraction(1, 3), EXACT) == 1
    assert f([-1, 0, 1, 2]) == pytest.approx([math.nan, 1, 2, math.nan], nan_ok=True)
    assert math.isnan(f.precise(2))
    assert math.isnan(f.differentiated()(2))
    assert Formula("{x < 1: x, x > 1: 2 - x}").limits_used([0, 1]) == [1]


def test_the_series_at_a_gap_stays_in_its_piece():
    for text in ("sinc x", "sin t/t, t ≠ 0; 1, t = 0"):
        assert Formula(text).derivative(2)([0, 1e-9, -1e-9]) == pytest.approx([-1 / 3] * 3)
        assert Formula(text).limits_used([0]) == []
    assert Formula("{x < 0.01: sin(x)/x, 5x}").derivative()([0, 0.02]) == pytest.approx([0, 5])
    assert Formula("{x = 0: 0, x}").differentiated()(0) == Formula("{x = 0: 0, x}").derivative()(0) == 1


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("30°", math.pi / 6),
        ("5!", 120),
        (r"\frac{\pi}{2}", math.pi / 2),
        ("-∞", -math.inf),
        (r"$-\infty$", -math.inf),
        ("1.5×10^-3", 0.0015),
        ("2*E", 2 * math.e),
        ("sin(pi) + 0*exp(-1e6)", 0),
    ],
)
def test_numbers_take_the_constant_forms(text, value):
    assert read_number(text, finite=False) == pytest.approx(value, abs=1e-15)


@pytest.mark.parametrize("text", ["exp(-1e6)", "2*0.1^1e6", "1/9^9^9", "2t", "1 = 2", "1 < 2"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="number"):
        read_number(text)


@pytest.mark.parametrize(
    ("f", "root"),
    [
        ("E - 0.9 sin E - 1", 1.8620866869),
        ("x - k sin x - M where k = 0.9, M = 1", 1.8620866869),
        ("cos x = x", 0.7390851332),
    ],
)
def test_roots_of_exercises(f, root):
    assert explorer.compute("roots", f=f, a=0, b=4)["values"]["root"] == pytest.approx(root, abs=1e-9)


def test_an_equation_is_no_integrand():
    with pytest.raises(InputError, match="one side"):
        explorer.compute("composite", f="cos x = x")


def test_the_integral_of_pieces_is_proven():
    result = explorer.compute("quadrature-error", f=TENT[0], a=0, b=2)
    assert (result["values"]["reference"], result["certainty"]["reference"]) == (pytest.approx(5 / 6), "proven")


def test_a_piece_that_is_not_in_force_is_not_worked_out_or_blamed():
    result = explorer.compute("cancellation", f="{x > 0: 2x, 1 - cos x}", g=None, x="1e-5")
    rows = json.dumps(result["tables"])
    assert result["values"]["culprit"] is None
    assert '"cos(x)"' not in rows
    assert '"cos(x)"' in json.dumps(explorer.compute("cancellation", f="{x < 0: 2x, 1 - cos x}", x="1e-5")["tables"])
