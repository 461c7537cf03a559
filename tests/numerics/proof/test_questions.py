"""Answers that are known in closed form, and the inputs on which a careless proof goes wrong."""

import math
from fractions import Fraction

import pytest

from explorer.numerics.formula import Formula
from explorer.numerics.number import read_number
from explorer.numerics.proof import questions
from tests.numerics.proof.random_formulas import mp, number


def ask(question, f, *arguments):
    """Text is read as if typed."""

    def read(x):
        return read_number(x) if isinstance(x, str) else tuple(map(read, x)) if isinstance(x, tuple) else x

    return getattr(questions, question)(*([Formula(f)] if f else []), *map(read, arguments))


def assert_encloses(claim, truth):
    low, high = map(number, claim.enclosure)
    assert claim.is_proven
    assert low - abs(low) * mp.eps * 4 <= truth <= high + abs(high) * mp.eps * 4
    assert high - low <= 2**-43 * abs(truth)


@pytest.mark.parametrize(
    ("question", "truth"),
    [
        (("largest_derivative", "sin(3x)", "0", "1", 4), 81),
        (("largest_derivative", "x", "0", "pi", 0), mp.pi),
        (("largest_derivative", "e^(-1e8 (x-7.3)^2)", "0", "1000", 0), 1),
        (("largest_derivative", "1/(1+e^x)", "0", "800", 2), mp.sqrt(3) / 18),
        (("largest_derivative", "sin(x)/x", "-1", "2", 2), mp.mpf(1) / 3),
        (("largest_derivative", "|x|^3", "-1", "2", 2), 12),
        (("largest_derivative", "x^3", "0", "2", 4), 0),
        (("largest_derivative", "sin(x)", "0", "1e-300", 2), mp.mpf("1e-300")),
        (("largest_derivative", "atan(x)", "-1e30", "1e30", 1), 1),
        (("largest_derivative", "asinh(x)", "-1e9", "-1", 0), mp.asinh(10**9)),
        (("smallest_derivative", "-e^x", "1", "2", 1), mp.e),
        (("smallest_derivative", "x^3+x/7", "-1", "2", 1), mp.mpf(1) / 7),
        (("smallest_derivative", "x^3+1e-20x", "-1", "2", 1), mp.mpf("1e-20")),
        (("smallest_derivative", "(x-0.1)^3", "-1", "2", 1), 0),
        (("smallest_derivative", "sin(x)", "-1", "5", 1), 0),
        (("interpolation_error", "x^3", "-1", "1", ("-1", "0", "1")), 2 / mp.sqrt(27)),
        (("interpolation_error", "x^4", "0", "1", ("0", "0", "1", "1")), mp.mpf(1) / 16),
        (("interpolation_error", "x^2/3", "0", "pi", ("0", "sqrt(2)", "pi")), 0),
        (("interpolation_error", "|x|", "-1", "1", ("-1", "0", "1")), 0.25),
        (("interpolation_error", "sin(x)", "0", "2pi", ("0", "pi", "2pi")), 1),
        (("piecewise_error", "x^2", (0, 1, 3), ((0, 1), (1, 4))), 1),
        (("piecewise_error", "x^2", (0, 1, 3), ((0, 1), (1, 4)), 1), 2),
        (("piecewise_error", "x^2", (0, 1, 3), ((0, 1), (1, 4)), 2), 2),
        (("piecewise_error", "sin(x)", ("0", "pi"), ((0, 0),)), 1),
        (("largest_node_product", "", "-1", "1", ("-1", "0", "1")), 2 / mp.sqrt(27)),
        (("largest_node_product", "", "0", "pi", ("0", "pi")), mp.pi**2 / 4),
        (("value_at", "x^2", "sqrt(2)"), 2),
        (("value_at", "x-0.1", "0.1"), 0),
        (("value_at", "sin(x)/x", "0", 2), mp.mpf(-1) / 3),
        (("value_at", "x|x|", "0", 1), 0),
        (("value_at", "x ln(x)", "0"), 0),
    ],
    ids=lambda case: " ".join(map(str, case)) if isinstance(case, tuple) else "",
)
def test_known_values_are_enclosed(question, truth):
    assert_encloses(ask(*question), truth)


@pytest.mark.parametrize(
    "question",
    [
        ("value_at", "sin(x)", "pi"),
        ("value_at", "x^2-2", "sqrt(2)"),
        ("smallest_derivative", "sin(x)", "0", "pi/2", 1),
        ("smallest_derivative", "x+sin(x)", "0", "4", 1),
        ("piecewise_error", "x-pi", ("pi", "4"), ((0, 1),)),
    ],
    ids=str,
)
def test_what_is_really_zero_is_never_a_proven_speck(question):
    claim = ask(*question)
    assert claim.value == 0 and not claim.is_proven


@pytest.mark.parametrize(
    ("f", "x", "order"),
    [("tan(x)", "pi/2", 0), ("sqrt(x^2)", "0", 1), ("|x|", "0", 1), ("e^(1/x)", "0", 0), ("|x|/x", "0", 0)],
)
def test_no_value_is_given_where_there_is_none(f, x, order):
    claim = ask("value_at", f, x, order)
    assert math.isnan(claim.value) and not claim.is_proven


@pytest.mark.parametrize(
    ("f", "a", "b", "order", "reason"),
    [
        ("tan(x)", "0", "pi/2", 0, "$f$ is unbounded at $x$ ≈ 1.5708."),
        ("1/(x^2-2)", "0", "2", 2, "$f$ is unbounded at $x$ ≈ 1.41421."),
        ("|x-1/3|", "0", "1", 2, "$f'$ does not exist at $x$ ≈ 0.333333."),
        ("sqrt(x^2)", "-1", "2", 1, "$f'$ does not exist at $x$ = 0."),
        ("x^2|x|", "-1", "2", 4, "$f'''$ does not exist at $x$ = 0."),
        ("x^2.5", "0", "1", 3, "$f'''$ does not exist at $x$ = 0."),
        ("floor(x)", "0.5", "1", 0, "$f$ jumps at $x$ = 1."),
        ("sqrt(x^2-1e-60)", "-1", "1", 0, "$f$ has no real value at $x$ = 0."),
    ],
)
def test_a_failed_hypothesis_is_named(f, a, b, order, reason):
    claim = ask("largest_derivative", f, a, b, order)
    assert (claim.value, claim.is_proven, claim.reason) == (None, True, reason)


def test_a_pole_just_beyond_the_end_is_not_inside():
    assert ask("integral", "tan(x)", "0", "1.570796326794896619231321").converges is not False


@pytest.mark.parametrize("f", ["sin(x)/x+1/(x-1e-30)", "x/(x(x-1e-30))", "1/(|x|-1e-30)", "|x|+sign(x-1e-30)"])
def test_a_singularity_cannot_hide_beside_another(f):
    assert not ask("survey", f, "-1", "1").is_smooth(0)


def test_the_error_at_a_pole_is_unbounded():
    claim = ask("interpolation_error", "1/(x-0.3)", "0", "1", ("0", "1"))
    assert (claim.value, claim.is_proven, claim.at) == (math.inf, True, 0.3)


def test_a_typed_knot_and_its_double_are_remembered_apart():
    typed, double = (ask("piecewise_error", "x-0.1", (knot, 1), ((0, 1),)) for knot in ("0.1", 0.1))
    assert typed.value == 0
    assert double.value == pytest.approx(float(Fraction(0.1) - Fraction(1, 10)), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("f", "a", "b", "truth"),
    [
        ("sin(x)", "0", "pi", 2),
        ("e^x", "0", "sqrt(2)", mp.expm1(mp.sqrt(2))),
        ("x cos(x)^3", "-pi", "pi", 0),
        ("3x^2-1/3", "0", "1/3", mp.mpf(-2) / 27),
        ("x^2-1/3", "0", "1", 0),
        ("sin(x)+1e-15", "-1", "1", mp.mpf("2e-15")),
        ("1/(1+e^x)", "0", "800", mp.ln(2)),
        ("e^(-x^2)", "-1e4", "1e4", mp.sqrt(mp.pi)),
        ("sin(x)/x", "0", "1", mp.si(1)),
        ("sqrt(2-x^2)", "0", "sqrt(2)", mp.pi / 2),
        ("floor(x)+|x|", "-1", "2.5", 4.625),
    ],
)
def test_integrals_are_enclosed(f, a, b, truth):
    assert_encloses(ask("integral", f, a, b).claim, truth)


@pytest.mark.parametrize(
    ("f", "a", "b", "truth"),
    [
        ("sin(x)", "0", "2pi", 0),
        ("sin(x)+1e-60", "-1", "1", 2e-60),
        ("x^(-0.99)", "0", "1", 100),
        ("ln(x)", "0", "1", -1),
    ],
)
def test_an_integral_that_cancels_or_is_improper_is_a_close_estimate(f, a, b, truth):
    found = ask("integral", f, a, b)
    assert found.converges and not found.claim.is_proven
    assert abs(found.claim.value - truth) <= found.error < 1e-12


@pytest.mark.parametrize(
    ("f", "a", "b"), [("1/x", "-1", "1"), ("tan(x)", "0", "pi/2"), ("1/(x ln(x))", "0", "0.5"), ("gamma(x)", "0", "1")]
)
def test_divergence_is_proven(f, a, b):
    found = ask("integral", f, a, b)
    assert found.converges is False and found.claim.value is None


@pytest.mark.parametrize(
    ("f", "a", "b", "roots"),
    [
        ("sin(x)", "0", "2pi", [(0, 1), (math.pi, 1), (2 * math.pi, 1)]),
        ("(x-1)^3(x-2.2)^2", "0", "3", [(1, 3), (2.2, 2)]),
        ("x^3-3x^2+3x-1", "0", "3", [(1, 3)]),
        ("(x-1)(x-1-1e-12)", "0", "3", [(1, 1), (1 + 1e-12, 1)]),
        ("(x-1)^2+1e-30", "0", "3", []),
        ("tan(x)", "1", "5", [(math.pi, 1)]),
        ("cbrt(x)", "-1", "2", [(0, Fraction(1, 3))]),
        ("x-1e-30", "-1", "0", []),
        ("floor(x)-0.5", "0.5", "1.5", []),
    ],
)
def test_every_root_is_found_with_its_multiplicity(f, a, b, roots):
    found = ask("roots", f, a, b)
    assert found.is_complete and all(root.claim.is_proven for root in found.roots)
    assert [(root.x, root.multiplicity) for root in found.roots] == roots


def test_a_limit_of_zero_from_one_side_is_no_root():
    assert not ask("roots", "|x|/x+1+x", "-0.5", "1").roots


def test_roots_too_close_to_part_are_not_called_all():
    assert not ask("roots", "x(x-1e-30)", "-1", "1").is_complete


def test_a_root_beside_zero_is_not_a_proven_zero():
    (root,) = ask("roots", "x^3-1e-90", "-1", "1").roots
    assert root.low < Fraction(1, 10**30) < root.high and not root.claim.is_proven
