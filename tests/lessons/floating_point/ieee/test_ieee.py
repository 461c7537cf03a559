import struct
from fractions import Fraction

import mpmath
import pytest

import explorer
from explorer.lessons.floating_point.ieee.lesson import Ieee
from explorer.numerics.arithmetic import arithmetic_named
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied


def values(**parameters):
    return explorer.compute("ieee", **parameters)["values"]


@pytest.mark.parametrize(("name", "code"), [("half", ">e"), ("single", ">f"), ("double", ">d")])
@pytest.mark.parametrize("x", ["1", "0.1", "-2.5e-7", "1e-320", "-0", "inf", "-inf", "nan", "1e400", "-1e-400"])
def test_the_bits_are_those_of_the_hardware(name, code, x):
    assert values(x=x, format=name)["hex"] == struct.pack(code, float(x)).hex().upper()


def test_the_stored_value_is_exact():
    assert Fraction(values(x=0.1, format="double")["stored"]) == Fraction(0.1)
    numeral = Ieee(format="double").scene().panels[1]
    assert Fraction(numeral.text.replace(" ", "")) == Fraction(0.1)
    assert numeral.correct == len("10000000000000000")


def test_each_kind_of_pattern_can_be_reached_from_nan():
    lesson = Ieee(x="nan")
    table = lesson.scene().panels[2]
    patterns = [lesson.replace(**table.pick(i)).word().hex for i in range(len(table.rows))]
    assert patterns == ["00000000", "00000001", "3F800000", "7F800000", "7FC00000"]


def test_a_number_beyond_the_doubles_overflows_and_is_not_infinite():
    assert "10⁴⁰⁰ overflows" in explorer.compute("ieee", x="1e400")["sentence"]


def test_it_takes_the_numbers_of_every_arithmetic():
    for x in (arithmetic_named(3).number(-2.5), mpmath.mpf(-2.5), Fraction(-5, 2)):
        assert values(x=x)["hex"] == "C0200000"


@pytest.mark.parametrize("pattern", ["0000", "7C00", "FE01", "3555", "7F7FFFFF", "3FB999999999999A", "0" * 15 + "1"])
def test_a_click_flips_exactly_one_bit(pattern):
    lesson, width = Ieee(hex=pattern), 4 * len(pattern)
    panel = lesson.scene().panels[0]
    assert "".join(field.digits for field in panel.fields) == f"{int(pattern, 16):0{width}b}"
    for k in range(width):
        clicked = lesson.replace(**panel.click(k))
        assert clicked.word().bits == Ieee(**clicked.stored()).word().bits == int(pattern, 16) ^ 1 << (width - 1 - k)


def test_a_pattern_must_fit_its_format():
    with pytest.raises(InputError, match="16 hexadecimal"):
        Ieee(hex="3F800000", format="double")


@pytest.mark.parametrize("base", [2, 10])
def test_examples_1_1_and_1_2(worked, base):
    found, expected = values(x="11/2", base=base)["expansion"], worked["1.1"]["outputs"][f"base{base}"]
    assert found == {"digits": list(map(int, expected["digits"])), "exponent": int(expected["exponent"]), "period": 0}
    found, expected = values(x="1/3", base=base)["expansion"], worked["1.2"]["outputs"][f"base{base}"]
    assert (found["digits"] + found["digits"][-found["period"] :] * 12)[:12] == list(map(int, expected["first_digits"]))
    assert found["exponent"] == int(expected["exponent"])


def test_an_irrational_number_neither_ends_nor_repeats():
    found = values(x="pi", base=10)["expansion"]
    assert (found["digits"][:6], found["period"]) == ([3, 1, 4, 1, 5, 9], None)


def test_the_digits_of_a_subnormal_have_less_room():
    bits = int.from_bytes(struct.pack(">f", 1e-40)).bit_length()
    assert f"room for only {bits} " in Ieee(x="1e-40", view="expansion").scene().sentence
    assert "room for 24," in Ieee(x="1e-30", view="expansion").scene().sentence


@pytest.mark.parametrize("x", ["-2.7", "-0", "inf", "1e-42"])
def test_the_copied_code_gives_the_bits_of_the_hardware(x):
    assert run_copied(Ieee(x=x))["word"].hex == struct.pack(">f", float(x)).hex().upper()


def test_the_copied_code_expands_a_seventh():
    printed = run_copied(Ieee(x="1/7", base=10, view="expansion"))["printed"]
    assert "digits=(1, 4, 2, 8, 5, 7, 1), exponent=-1, period=6" in printed
