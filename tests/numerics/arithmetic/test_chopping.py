import operator
import random
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction

import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.model.listing import script
from explorer.numerics.arithmetic import arithmetic_named, exact
from explorer.numerics.formula import Formula


@pytest.mark.parametrize(
    "text",
    ["3 chop", "3chop", "chop 3", "Three-digit chopping", "three-digit chopping arithmetic", "3 digits, chopped"],
)
def test_chopping_is_named_as_books_name_it(text):
    found = arithmetic_named(text)
    assert (found.name, found.unit_roundoff) == ("3 chop", 0.01)
    assert found == arithmetic_named(found.title) != arithmetic_named("three-digit rounding arithmetic")


@pytest.mark.parametrize(
    "text", ["chop", "0 chop", "-3 chop", "3 chop round", "3 4", "double chop", "3 decimal places"]
)
def test_what_names_no_arithmetic_is_refused(text):
    with pytest.raises(explorer.InputError, match="4 chop"):
        arithmetic_named(text)


def test_operations_agree_with_the_decimal_module():
    rng = random.Random(1)
    operations = {operator.add: "add", operator.sub: "subtract", operator.mul: "multiply", operator.truediv: "divide"}
    for _ in range(400):
        digits = rng.randint(1, 9)
        ours, theirs = arithmetic_named(f"{digits} chop"), Context(digits, ROUND_DOWN)
        u, v = (Decimal(f"{rng.choice('+-')}{rng.randint(1, 10**7)}e{rng.randint(-15, 5)}") for _ in "uv")
        x, y = ours.number(Fraction(u)), ours.number(Fraction(v))
        u, v = theirs.plus(u), theirs.plus(v)
        for operation, name in operations.items():
            assert exact(operation(x, y)) == getattr(theirs, name)(u, v)
        assert exact(ours.sqrt(abs(x))) == theirs.plus(Context(60).sqrt(abs(u)))


@pytest.mark.parametrize(
    ("f", "x", "right"),
    [
        ("cos x", "1e-20", "0.9999"),
        ("cos x", "1e-900", "0.9999"),
        ("cos x", "0", "1"),
        ("sin x", "1e-56", "9.999e-57"),
        ("e^x", "-1e-70", "0.9999"),
        ("tanh x", "-500", "-0.9999"),
        ("tanh x", "4", "0.9993"),
        ("expm1(x)", "-500", "-0.9999"),
        ("log10(x)", "1000", "3"),
        ("cbrt(x)", "0.008", "0.2"),
        ("pi + x", "0", "3.141"),
    ],
)
def test_a_value_a_hair_below_a_short_number_is_chopped_and_an_exact_one_is_not(f, x, right):
    assert exact(Formula(f).evaluate(Fraction(x), arithmetic_named("4 chop"))) == Fraction(right)


@pytest.mark.parametrize(
    "entry",
    [entry for entry in explorer.catalogue() if "arithmetic" in entry["parameters"]],
    ids=lambda entry: entry["id"],
)
def test_every_lesson_chops_and_so_does_its_copied_code(entry, capsys):
    lesson = lesson_named(entry["id"])(arithmetic="4 chop")
    assert type(lesson)(**lesson.stored()).arithmetic.chops
    scene = lesson.evaluate()
    code = script(scene.code, scene.call)
    exec(code, {})  # noqa: S102
    assert capsys.readouterr().out
    assert "arithmetic_named('4')" not in code
