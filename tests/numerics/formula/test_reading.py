import copy
import json
import math
import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.numerics.arithmetic import EXACT, HALF, arithmetic_named
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import FUNCTIONS

PIECES = [*"xxe120 .,;+-*/^()|[]²⁻√½π=⌊⌋", "0,5", "sin", "max", "log10", "gamma", "1e999"]
FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "0", "1", "2", "0.5", "1e-3", "1e400", "pi", "e"]),
    lambda part: st.one_of(
        st.builds("({}){}({})".format, part, st.sampled_from(["+", "-", "*", "/", "^", ""]), part),
        st.builds("{}{}{}".format, part, st.sampled_from("+-*/^"), part),
        st.builds("{}({})".format, st.sampled_from(["-", *sorted({*FUNCTIONS} - {"min", "max", "polygamma"})]), part),
        st.builds("max({}, {})".format, part, part),
    ),
    max_leaves=7,
)


@pytest.mark.parametrize(
    ("text", "x", "value"),
    [
        ("-x^2", 3, -9),
        ("2^3^2", 0, 512),
        ("e^-x^2", 1.5, 0.10539922),
        ("2^-x*x", 3, 0.375),
        ("2e-3", 0, 0.002),
        ("2e-x", 1, 2 * math.e - 1),
        ("sin 2x", 1.5, 0.14112001),
        ("sin x cos x", 1.5, 0.07056000),
        ("sin^2(x)", 1.5, 0.99499625),
        ("x^(1/3)", -27, -3),
        ("x^(2/3)", -27, 9),
        ("2³", 0, 8),
    ],
)
def test_values(text, x, value):
    assert Formula(text)(x) == pytest.approx(value, abs=1e-8)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2x", "2*x"),
        ("x(x+3)", "x*(x + 3)"),
        ("xln(x)", "x*ln(x)"),
        ("1,5*x", "1.5*x"),
        ("max(x,0)", "max(x, 0)"),
        ("max(1,5; x)", "max(1.5, x)"),
        ("max(sin(0,5), x, 2)", "max(max(sin(0.5), x), 2)"),
        ("x−2", "x - 2"),
        ("y = 1./(1+25*x.^2);", "1/(1 + 25*x^2)"),
        ("f = @(x) 2.*x", "2*x"),
        ("f(x) = np.arcsin(x)**2", "asin(x)^2"),
        ("lambda x: math.pow(x, 2)", "x^2"),
        ("Sin(X)", "sin(x)"),
        ("||x|-1| |x|", "abs(abs(x) - 1)*abs(x)"),
        ("2×π÷𝑥⁻²·√x", "2*pi/x^(-2)*sqrt(x)"),
        ("½x + log₁₀(x) + e^{x}", "1/2*x + log10(x) + e^x"),
        ("log 100", "ln(100)"),
        ("xexp(x)e^x", "x*exp(x)*e^x"),
    ],
)
def test_plain_input_needs_no_notice(text, printed):
    assert (Formula(text).printed, Formula(text).notices) == (printed, ())


@pytest.mark.parametrize(
    ("text", "printed", "words"),
    [
        ("1/2x", "1/2*x", "(1/2)·x"),
        ("e^2x", "e^2*x", "(e^2)"),
        ("sin x/2", "sin(x)/2", "sin(x)"),
        ("√2x", "sqrt(2)*x", "sqrt(2)"),
        ("sin⁻¹ x", "asin(x)", "inverse"),
        ("1,000x", "1.000*x", "decimal"),
        ("max(1,5*x)", "max(1, 5*x)", "two arguments"),
    ],
)
def test_ambiguous_input_says_how_it_was_read(text, printed, words):
    (notice,) = Formula(text).notices
    assert Formula(text).printed == printed
    assert words in notice


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("", 0, "Type a formula"),
        ("x +", 3, "at the end"),
        ("2*(x+1", 2, "Close"),
        ("x+1)", 3, "Remove"),
        ("1+foo(x)", 2, "“foo”"),
        ("x2", 1, "* or ^"),
        ("1 000", 2, "operator"),
        ("log(x, 2)", 5, "separator"),
        ("max(x)", 0, "two arguments"),
        ("x^2 = 2 = x", 8, "just one"),
        ("__import__('os')", 0, "Remove"),
        ("x+" * 1000 + "x", 2000, "2,000"),
        ("(" * 101 + "x" + ")" * 101, 101, "100 levels"),
        ("-" * 500 + "x", 101, "100 levels"),
        ("x^" * 500 + "x", 202, "100 levels"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_point_at_their_place(text, position, words):
    with pytest.raises(InputError) as caught:
        Formula(text)
    assert caught.value.position == position
    assert words in str(caught.value)


def test_the_longest_and_deepest_formulas_work():
    long = Formula("+".join("x" * 1000))
    assert long(2) == long.precise(2) == long.evaluate(2, EXACT) == 2000
    assert long.differentiated().printed == "1000"
    assert pickle.loads(pickle.dumps(long)).tree == copy.deepcopy(long).tree == long.tree
    assert Formula("abs(" * 100 + "x" + ")" * 100).differentiated()(-2) == -1


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/2x", r"\frac{1}{2} x"),
        ("(-x)^2-(x-1)", "(-x)^{2} - (x - 1)"),
        ("2*3e-5^x", r"2 \left(3 \cdot 10^{-5}\right)^{x}"),
        ("-(x+1)/2", r"-\frac{x + 1}{2}"),
        ("sin(x)^2", r"\sin^{2}(x)"),
    ],
)
def test_latex(text, latex):
    assert Formula(text).latex == latex


def test_every_function_can_be_typeset():
    import ziamath

    text = "+".join(f"{name}(2, x)" if name in ("min", "max", "polygamma") else f"{name}(x)" for name in FUNCTIONS)
    assert "\\" not in "".join(ziamath.Latex(Formula(text).latex).mathml.itertext())


def test_kinds_and_equality():
    assert [Formula(t).is_rational for t in ("x^-2/0.3", "x^0.5", "2^x", "pi*x", "|x|")] == [True] + 4 * [False]
    assert [Formula(t).is_constant for t in ("exp(1)", "0*x")] == [True, False]
    assert len({Formula("x"), Formula("x"), Formula(" x")}) == 2
    with pytest.raises(AttributeError):
        Formula("x").text = "1"


def test_reference_formulas_mean_what_they_mean_in_python(shared):
    names = {**vars(math), "abs": abs, "max": max, "min": min}
    for file in ("roots.json", "integrals.json"):
        for problem in json.loads((shared / "reference" / file).read_text(encoding="utf-8"))["problems"]:
            x = 0.37 * problem["a"] + 0.63 * problem["b"]
            try:
                expected = eval(problem["formula"].replace("^", "**"), names, {"x": x})  # noqa: S307
            except OverflowError:
                expected = None
            f = Formula(problem["formula"])
            assert expected is None or f(x) == pytest.approx(expected, rel=1e-11), problem["id"]


@settings(max_examples=400)
@given(st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        f = Formula(text)
    except InputError as error:
        assert 0 <= error.position <= len(text)
        assert len(str(error).splitlines()) == 1
    else:
        assert Formula(f.printed).tree == f.tree


@settings(max_examples=120)
@given(FORMULAS, st.sampled_from([0, 1, -1, 0.3, -1e300, math.inf, math.nan]))
def test_any_formula_reads_back_and_never_raises(text, x):
    f = Formula(text)
    for g in (f, f.differentiated()):
        assert Formula(g.printed).tree == g.tree
        assert g.latex.count("{") == g.latex.count("}")
    assert f.taylor([x, 2], 3)[0, 0] == pytest.approx(f(x), nan_ok=True)
    assert f.precise(x, 20).imag == 0
    for arithmetic in (EXACT, HALF, arithmetic_named(3)):
        value = f.evaluate(x, arithmetic)
        assert type(value) is type(arithmetic.number(value))


def test_reading_and_drawing_import_nothing_heavy():
    script = (
        "import sys; from explorer.numerics.formula import Formula; Formula('sin(x)/x')([1, 2]); print(*sys.modules)"
    )
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"mpmath", "scipy"} & set(modules)
