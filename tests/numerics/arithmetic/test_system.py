import decimal
import math
import operator
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from explorer.numerics.arithmetic import IEEE_FORMATS, ROUNDINGS, System, exact, is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.number import read_number

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
DECIMAL_RULES = {"half-away": decimal.ROUND_HALF_UP, "half-even": decimal.ROUND_HALF_EVEN, "chop": decimal.ROUND_DOWN}
HARDWARE = {"half": (np.float16, np.uint16), "single": (np.float32, np.uint32), "double": (np.float64, np.uint64)}


def same(ours, theirs):
    """Equal as doubles, telling the two zeros apart and taking nan for nan."""
    return repr(float(ours)) == repr(float(theirs))


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("digits", [1, 3, 12])
def test_base_ten_agrees_with_decimal(rounding, digits):
    system = System(10, digits, -20, 20, True, rounding)
    context = decimal.Context(digits, DECIMAL_RULES[rounding], Emin=-20, Emax=20, traps=[])
    rng = random.Random(digits)
    for _ in range(400):
        spread = rng.choice([1, 24])
        texts = [
            f"{rng.randint(-(10 ** (digits + 1)), 10 ** (digits + 1))}e{rng.randint(-spread, spread) - digits}"
            for _ in "xy"
        ]
        x, y = (system.round(Fraction(text)) for text in texts)
        a, b = map(context.create_decimal, texts)
        assert same(x, a)
        for operation, theirs in zip(
            OPERATIONS, [context.add, context.subtract, context.multiply, context.divide], strict=True
        ):
            assert same(operation(x, y), theirs(a, b)), (operation, texts)
        assert same(abs(x).sqrt(), context.plus(decimal.Context(60).sqrt(a.copy_abs())))


def test_every_half_pattern_is_a_member():
    half = IEEE_FORMATS["half"]
    for pattern, value in enumerate(np.arange(2**16, dtype=np.uint16).view(np.float16).tolist()):
        x = half.round(value)
        assert same(x, value)
        if math.isfinite(value):
            biased = pattern >> 10 & 31
            assert (abs(x.mantissa), x.exponent) == ((pattern & 1023) + 1024 * (biased > 0), max(biased, 1) - 15)


def test_ties_between_halves_round_like_the_hardware():
    members = np.arange(0x7C00, dtype=np.uint16).view(np.float16).astype(float)
    ties = ((members + np.append(members[1:], 2.0**16)) / 2)[::-7]
    values = np.concatenate([ties, np.nextafter(ties, 0), np.nextafter(ties, np.inf), [2.0**-25]])
    with np.errstate(over="ignore"):
        assert [float(IEEE_FORMATS["half"].round(x)) for x in values] == values.astype(np.float16).tolist()


@pytest.mark.parametrize("name", HARDWARE)
def test_operations_agree_with_the_hardware(name):
    system, (dtype, bits) = IEEE_FORMATS[name], HARDWARE[name]
    limits, rng = np.finfo(dtype), np.random.default_rng(1)
    edges = [0, 0.5, 1, 1 + limits.eps, limits.eps / 2, 3, limits.smallest_subnormal, limits.tiny, limits.max, np.inf]
    edges = np.array([*edges, *(-dtype(x) for x in edges), np.nan], dtype=dtype)
    patterns = rng.integers(0, np.iinfo(bits).max, (500, 2), dtype=bits)
    with np.errstate(all="ignore"):
        near = rng.normal(size=(300, 2)).astype(dtype)
        for a, b in [*product(edges, edges), *patterns.view(dtype), *near, *near * limits.tiny, *near * limits.max]:
            x, y = system.round(a), system.round(b)
            for operation in OPERATIONS + COMPARISONS:
                assert same(operation(x, y), operation(a, b)), (operation, a, b)
            assert same(x.sqrt(), np.sqrt(a))
    assert (system.xmin, system.xmax, system.smallest) == tuple(
        map(exact, (limits.tiny, limits.max, limits.smallest_subnormal))
    )


def test_bfloat16_is_the_upper_half_of_a_single():
    singles = np.random.default_rng(2).integers(0, 0x7F80_0000, 500, dtype=np.uint32)
    rounded = (singles + 0x7FFF + (singles >> 16 & 1)) >> 16 << 16
    ours = [float(IEEE_FORMATS["bfloat16"].round(x)) for x in singles.view(np.float32)]
    assert ours == rounded.view(np.float32).tolist()


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [("half-away", ["2.68", "1.01"]), ("half-even", ["2.68", "1.00"]), ("chop", ["2.67", "1.00"])],
)
def test_typed_ties(rounding, expected):
    assert [str(System(10, 3, -9, 9, False, rounding).round(Fraction(x))) for x in ("2.675", "1.005")] == expected


@pytest.mark.parametrize("base", [3, 5, 7])
@pytest.mark.parametrize("rounding", ["half-away", "half-even"])
def test_odd_bases_round_to_nearest(base, rounding):
    system = System(base, 2, 0, 1, False, rounding)
    members = {Fraction(m, base) * base**e for m in range(base, base**2) for e in (0, 1)}
    for x in (Fraction(k, 54) for k in range(54, 54 * 8, 5)):
        assert abs(exact(system.round(x)) - x) == min(abs(member - x) for member in members)


def test_the_toy_system_of_the_course(worked):
    outputs, toy = worked["1.3"]["outputs"], System(2, 3, -1, 2)
    members = {exact(toy.round(Fraction(k, 32))) for k in range(16, 225)}
    assert sorted(members) == list(map(Fraction, outputs["positive_normalized"]))
    for name in ("count", "xmin", "xmax", "unit_roundoff"):
        assert getattr(toy, name) == Fraction(outputs[name])


def test_the_ends_of_the_range():
    toy = System(2, 3, -1, 2)
    assert [toy.round(x) for x in (7.49, 7.5, -7.5, 0.47, 0.46)] == [7, math.inf, -math.inf, 0.5, 0]
    subnormal = System(2, 3, -1, 2, subnormals=True).round(0.4)
    assert (subnormal, subnormal.digits, subnormal.exponent) == (0.375, (0, 1, 1), -1)


def test_digits_and_exponent():
    x = System(2, 4, -9, 9).round(Fraction(-11, 2))
    assert (x.digits, x.exponent) == ((1, 0, 1, 1), 2)


@pytest.mark.parametrize(
    ("arguments", "parameter"),
    [((1, 3, 0, 1), "base"), ((2, 0, 0, 1), "digits"), ((2, 3, 2, 1), "emin"), ((2, 3, 0, 1, True, "up"), "rounding")],
)
def test_an_impossible_system_names_its_field(arguments, parameter):
    with pytest.raises(InputError) as error:
        System(*arguments)
    assert error.value.parameter == parameter


def test_every_half_pattern_computes_like_the_hardware():
    half, patterns = IEEE_FORMATS["half"], np.arange(2**16, dtype=np.uint16).view(np.float16)
    members = [half.round(value) for value in patterns.tolist()]
    rng = np.random.default_rng(3)
    partners = rng.permutation(2**16)
    for operation, chosen in zip(OPERATIONS, rng.permutation(2**16).reshape(4, -1), strict=True):
        with np.errstate(all="ignore"):
            expected = operation(patterns[chosen], patterns[partners[chosen]]).tolist()
        ours = [float(operation(members[k], members[partners[k]])) for k in chosen]
        assert list(map(repr, ours)) == list(map(repr, expected))


@pytest.mark.parametrize("name", ["single", "double"])
def test_seeded_ties_go_where_the_hardware_sends_them(name):
    system, (dtype, _), rng = IEEE_FORMATS[name], HARDWARE[name], np.random.default_rng(4)
    limits = np.finfo(dtype)
    normal = (rng.normal(size=200) * 10.0 ** rng.integers(-20, 20, 200)).astype(dtype)
    odd_subnormals = (2 * rng.integers(0, 1000, 100) + 1).astype(dtype) * limits.smallest_subnormal
    half_the_last_gap = (limits.max - np.nextafter(limits.max, dtype(0))) / 2
    with np.errstate(all="ignore"):
        for a, b in [*zip(normal, np.spacing(normal) / 2, strict=True), (limits.max, half_the_last_gap)]:
            assert same(system.round(a) + system.round(b), a + b)
        for a in odd_subnormals:
            assert same(system.round(a) / 2, a / dtype(2))


def test_typed_decimals_round_to_the_double_that_python_reads():
    rng = random.Random(5)
    for text in (f"{rng.randrange(10**25)}e{rng.randint(-355, 290)}" for _ in range(500)):
        assert same(IEEE_FORMATS["double"].round(read_number(text, finite=False)), float(text))


@pytest.mark.parametrize("text", ["1e400", "-1e400", "1e-400"])
def test_a_typed_number_beyond_the_doubles_keeps_its_value(text):
    number, wide = read_number(text, finite=False), System(10, 3, -999, 999)
    assert is_finite(number)
    assert exact(number) == exact(wide.round(number)) == Fraction(text)
    assert wide.round(number) == number
    assert not is_finite(read_number("inf", finite=False))


def test_chopping_a_huge_typed_number_gives_the_largest():
    assert System(2, 3, -1, 2, rounding="chop").round(read_number("1e400", finite=False)) == 7
