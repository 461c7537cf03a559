"""Exercises on integration as books print them, with answers that were computed independently."""

import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

ROOT = "\\int_{1}^{2.5} \\frac{x^2}{\\sqrt{x^2+5}}\\,dx"
PENDULUM = "T = 4√(L/g) ∫₀^{π/2} dθ/√(1 − k² sin²θ), where k = sin(α/2), and L = 0.75 m, g = 9.81 m/s², α = 70°"
LOG = "∫_1^3 x^2 ln x dx"
SPEED = (
    "| t (s) | 0 | 5 | 10 | 15 | 20 | 25 | 30 | 35 | 40 |\n"
    "|---|---|---|---|---|---|---|---|---|---|\n"
    "| v (m/s) | 0 | 7.4 | 13.1 | 17.8 | 21.0 | 22.6 | 21.9 | 19.5 | 16.2 |"
)
GAS = "V (m³)\tp (kPa)\n0.5\t412\n0.8\t251\n1.0\t196\n1.6\t113\n2.5\t67.5\n3.0\t54.2"
COSINE = "I = \\displaystyle\\int_0^{\\pi/3} e^{2t}\\cos^2 t \\,\\mathrm{d}t"
CURRENT = "i(t) = \\begin{cases} 3t^2, & 0 \\le t < 2, \\\\ 12e^{-(t-2)/3}, & t \\ge 2. \\end{cases}"
EXERCISES = [
    ("rules", {"f": ROOT, "nodes": "open", "n": 1}, {"value": 1.6178285403733337, "reference": 1.6455918692357059}),
    ("rules", {"f": ROOT, "n": 2}, {"value": 1.7037287037852658}),
    ("rules", {"f": ROOT, "n": 3}, {"value": 1.6464619281773112}),
    ("rules", {"f": ROOT, "n": 4}, {"value": 1.645973500706979}),
    ("composite", {"f": PENDULUM, "rule": "trapezoid", "subintervals": 4}, {"value": 1.9147615467023198}),
    ("composite", {"points": SPEED, "rule": "trapezoid"}, {"value": 657.0}),
    ("composite", {"f": PENDULUM, "rule": "simpson", "subintervals": 4}, {"value": 1.9147273863314778}),
    ("composite", {"points": SPEED, "rule": "simpson"}, {"value": 662.3333333333334}),
    ("composite", {"f": LOG, "tol": "10^−5"}, {"panels_needed": 589}),
    (
        "composite",
        {"f": LOG, "tol": "10^−5", "rule": "simpson", "subintervals": 14},
        {"panels_needed": 7, "value": 6.99861864510014},
    ),
    ("composite", {"points": GAS}, {"value": 348.5}),
    ("gauss", {"f": COSINE, "n": 2}, {"value": 2.03097859229013, "reference": 2.0266717640810255}),
    ("gauss", {"f": COSINE, "n": 3}, {"value": 2.0261585127274024, "reference": 2.0266717640810255}),
    ("gauss", {"f": COSINE, "n": 4}, {"value": 2.026669195723798, "reference": 2.0266717640810255}),
    (
        "gauss",
        {"f": "∫₀^∞ e^(−E)/(2 + E) dE", "weight": "laguerre", "n": 3},
        {"value": 0.3604651162790697, "reference": 0.3613286168882226},
    ),
    ("composite", {"f": "\\int_0^1 \\frac{\\cos 2x}{\\sqrt[3]{x}}\\, dx"}, {"reference": 0.8802306176902479}),
    (
        "adaptive",
        {"f": "f = @(x) sin(6./x)./x;\na = 1; b = 4; tol = 1e-4;"},
        {"value": 0.10000415069432472, "panels": 7},
    ),
    ("composite", {"f": CURRENT, "b": 6, "rule": "midpoint", "panels": 6}, {"value": 33.88816580429908}),
    ("composite", {"f": CURRENT, "b": 6, "rule": "simpson", "subintervals": 6}, {"value": 34.512297532647345}),
    ("composite", {"f": CURRENT, "b": "∞"}, {"reference": 44}),
]


@pytest.mark.parametrize(("lesson", "given", "answers"), EXERCISES)
def test_an_exercise_as_printed(lesson, given, answers):
    values = explorer.compute(lesson, **given)["values"]
    for name, answer in answers.items():
        np.testing.assert_allclose(np.array(values[name], float), answer, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("∫₋₁¹ x² dx", 2 / 3),
        ("∫₀¹ 2x dx", 1),
        ("∫₀^π sin x dx", 2),
        ("∫_0^pi sin x dx.", 2),
        ("∫_0^π/2 cos x dx", 1),
        (r"$\frac{1}{2}\int\limits^{4}_{0} u\,du$", 4),
        (r"\int_{-\infty}^\infty \frac{dx}{1+x^2}", np.pi),
        (r"\int_0^1x\,dx", 0.5),
        ("-∫_0^2 x + 1 dx", -4),
        ("∫_0^1 k t dt where k = 4", 2),
    ],
)
def test_ways_to_write_an_integral(text, value):
    assert explorer.compute("gauss", f=text)["values"]["reference"] == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        "1 + ∫_0^1 x dx",
        "∫_0^1 x dx + 1",
        "1/∫_0^1 x dx",
        "x ∫_0^1 x dx",
        "∫_0^1 ∫_0^1 x dx dy",
        "∫_0 x dx",
        "∫_0^12x dx",
    ],
)
def test_what_is_more_or_less_than_one_integral_is_refused(text):
    with pytest.raises(InputError):
        lesson_named("rules")(f=text)


def test_a_weight_must_have_the_limits_of_the_integral():
    gauss = lesson_named("gauss")
    with pytest.raises(InputError, match="other limits"):
        gauss(f="∫_0^1 x dx").replace(weight="laguerre")
    with pytest.raises(InputError, match="other limits"):
        gauss(weight="hermite").replace(f="∫_0^∞ e^(-x) dx")
    later = gauss(f="∫_0^∞ x e^(-x) dx").replace(weight="laguerre")
    assert explorer.compute("gauss", **later.stored())["values"]["value"] == pytest.approx(1)


def test_a_unit_is_not_taken_for_a_constant():
    assert Formula("L x where m = 2, L = 3 m")(1) == 6
    with pytest.raises(InputError, match="unit or a constant"):
        Formula("m L x where m = 2 kg, L = 3 m")
