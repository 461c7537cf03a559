"""Typed numbers in the lessons number-line and ieee."""

import math
import struct
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import mpmath as mp

from tests.referee import number
from tests.referee.floating_point.rounding import FORMATS, exponent, fl, fraction, system_of

_ROUNDINGS = {"half-away": ROUND_HALF_UP, "half-even": ROUND_HALF_EVEN, "chop": ROUND_DOWN}
_PACKING = {"half": ">e", "single": ">f", "double": ">d"}


def _read(value):
    return float(value) if value in ("inf", "-inf") else Fraction(value)


def _irrational(rng):
    """Text, its value, and whether that is the whole truth. Some are rational, or within a hair of it."""
    k, n = rng.randint(2, 99), rng.randint(120, 500)
    text, value = rng.choice(
        [
            (f"{k}pi/{n}", lambda: k * mp.pi / n),
            (f"-sqrt({k}.5)", lambda: -mp.sqrt(k + mp.mpf(0.5))),
            (f"ln({k})/{n}", lambda: mp.ln(k) / n),
            (f"e^({k - 50}.25)", lambda: mp.exp(mp.mpf(f"{k - 50}.25"))),
            (f"{k} + exp(-{n})", lambda: k + mp.exp(-n)),
            (f"{k}.5 - exp(-{n})", lambda: k + mp.mpf(0.5) - mp.exp(-n)),
            (f"1 + 2^-24 + exp(-{n})", lambda: 1 + mp.mpf(2) ** -24 + mp.exp(-n)),
            (f"cos({k}e-40)", lambda: mp.cos(mp.mpf(f"{k}e-40"))),
            (f"sqrt({k * k}/{n * n})", lambda: Fraction(k, n)),
            (f"sqrt({k})^2/8", lambda: Fraction(k, 8)),
            (f"{k} sin(pi/6)", lambda: Fraction(k, 2)),
        ]
    )
    with mp.workdps(400):
        x = value()
    return text, fraction(x), isinstance(x, Fraction)


def _system(rng, most_digits):
    base, emin = rng.choice([2, 2, 3, 5, 10, 10, 16, 36]), rng.randint(-12, 1)
    digits, emax = rng.randint(1, most_digits), emin + rng.randint(0, 20)
    return base, digits, emin, emax, rng.random() < 0.5, rng.choice(list(_ROUNDINGS))


def _errors(trial, x, stored, names):
    error = abs(stored - x) if abs(stored) != math.inf else math.inf
    for name in names:
        trial.value(name, error / abs(x) if name == "relative_error" and x and error != math.inf else error)
    return error


def _on_the_line(trial, text, x, system, stored=None, is_rational=True):
    names = "base", "digits", "emin", "emax", "subnormals", "rounding"
    values = trial.compute("number-line", x=text, **dict(zip(names, system, strict=True)))
    base, digits, emin, emax, _, rounding = system
    stored, said = fl(x, *system) if stored is None else stored, trial.words
    trial.verdict(_read(values["fl"]) == stored, f"fl(x) is {stored}")
    error = _errors(trial, x, stored, ["absolute_error", "relative_error"])
    trial.verdict(("is a number of this system" in said) == (error == 0), "exactness")
    trial.verdict(("appears" in said) != trial.is_proven("relative_error"), "the sentence is as sure as the error")
    if not is_rational:
        trial.smooth("fl", "relative_error")
    unbounded = fl(x, base, digits, -2000, 2000, False, rounding)
    trial.verdict(("overflows" in said) == (abs(unbounded) >= Fraction(base) ** (emax + 1)), "overflow")
    trial.verdict(("underflows" in said) == (stored == 0 != x), "underflow")
    trial.verdict(("the subnormal" in said) == (bool(error) and 0 < abs(stored) < Fraction(base) ** emin), "subnormal")
    epsilon = Fraction(base) ** (1 - digits) / (1 if rounding == "chop" else 2)
    trial.verdict(Fraction(values["unit_roundoff"]) == epsilon, "unit roundoff")
    if "within" in said or ", above" in said:
        trial.verdict(("within" in said) == (error <= epsilon * abs(x)), "the bound")
    if "midway" in said:
        trial.verdict(2 * error == Fraction(base) ** (exponent(x, base) + 1 - digits), "no tie")
        trial.verdict("to the even digit" not in said or values["mantissa"][-1] % 2 == 0, "an odd digit")
        trial.verdict("away from zero" not in said or abs(stored) > abs(x), "towards zero")
    if "is nearer" in said:
        trial.verdict(2 * abs(x) > Fraction(base) ** emin, "0 is nearer")


def rational_in_a_system(rng, trial):
    system = base, _, emin, emax, *_ = _system(rng, 8)
    x = Fraction(rng.randint(-999, 999), rng.randint(1, 400)) * Fraction(base) ** rng.randint(emin - 3, emax + 1)
    _on_the_line(trial, str(x), x, system)


def tie(rng, trial):
    system = base, digits, emin, emax, *_ = _system(rng, 4)
    mantissa = rng.choice([base**digits - 1, rng.randrange(base ** (digits - 1), base**digits)]) + Fraction(1, 2)
    mantissa += rng.choice([0, 0, 1, -1]) * Fraction(1, 10**70)
    x = rng.choice([1, -1]) * mantissa * Fraction(base) ** (rng.randint(emin - 1, emax) + 1 - digits)
    _on_the_line(trial, str(x), x, system)


def decimal_system(rng, trial):
    digits, rounding = rng.randint(2, 20), rng.choice(list(_ROUNDINGS))
    text = f"{rng.randint(1, 10 ** (digits + 1))}e{rng.randint(-50, 5)}"
    stored = Fraction(Context(digits, _ROUNDINGS[rounding], -30, 30).plus(Decimal(text)))
    _on_the_line(trial, text, Fraction(text), (10, digits, -30, 30, True, rounding), stored)


def irrational_in_a_system(rng, trial):
    text, x, is_rational = _irrational(rng)
    _on_the_line(trial, text, x, _system(rng, 64), is_rational=is_rational)


def _in_ieee(trial, text, x, name, **more):
    values, stored = trial.compute("ieee", x=text, format=name, **more), fl(x, *system_of(name))
    said, (digits, emax) = trial.words, FORMATS[name]
    trial.verdict(_read(values["stored"]) == stored, f"{stored} is stored")
    packed = struct.pack(_PACKING.get(name, ">f"), math.copysign(stored, -1 if x < 0 else 1)).hex().upper()
    trial.verdict(values["hex"] == packed[: 4 if name == "bfloat16" else None], f"the bits are {packed}")
    error = _errors(trial, x, stored, ["relative_error"])
    trial.verdict(("exactly" in said) == (error == 0) or not x, "exactness")
    trial.verdict(("overflows" in said) == (error == math.inf), "overflow")
    trial.verdict(("underflows" in said) == (stored == 0 != x), "underflow")
    trial.verdict(("subnormal" in said) == (0 < abs(stored) < Fraction(2) ** (1 - emax)), "subnormal")
    trial.verdict(trial.is_proven("relative_error") or "appears" in said, "an estimate is said as a fact")
    if "midway" in said:
        trial.verdict(2 * error == Fraction(2) ** (exponent(x, 2) + 1 - digits), "no tie")
    return values


def ieee_number(rng, trial):
    name = rng.choice(list(FORMATS))
    digits, emax = FORMATS[name]
    power = rng.choice([0, emax, 1 - emax, 1 - emax - digits]) + rng.randint(-3, 1)
    mantissa = rng.choice([Fraction(rng.randint(1000, 1999), 1000), 1 + Fraction(rng.getrandbits(digits), 2**digits)])
    x = rng.choice([1, -1]) * mantissa * Fraction(2) ** power
    _in_ieee(trial, str(x), x, name)


def irrational_in_ieee(rng, trial):
    text, x, is_rational = _irrational(rng)
    _in_ieee(trial, text, x, rng.choice(list(FORMATS)))
    if not is_rational:
        trial.smooth("stored", "relative_error")


def bit_pattern(rng, trial):
    name = rng.choice(list(_PACKING))
    pattern = rng.randbytes(struct.calcsize(_PACKING[name]))
    spaced = " ".join(f"{byte:08b}" for byte in pattern)
    given = rng.choice([{"hex": pattern.hex()}, {"bits": spaced}, {"bits": "0x" + pattern.hex()}])
    (x,), values = struct.unpack(_PACKING[name], pattern), trial.compute("ieee", format=name, **given)
    trial.verdict(values["hex"] == pattern.hex().upper(), "other bits")
    trial.verdict(values["kind"] == "nan" if math.isnan(x) else _read(values["stored"]) == x, f"they mean {x}")
    if math.isfinite(x):
        trial.verdict(number(values["relative_error"]) == 0, "an error")
        trial.verdict(values["computed_hex"] == values["hex"], "a machine gets other bits")


def expansion(rng, trial):
    x, base = Fraction(rng.randint(1, 9999), rng.randint(1, 2000)), rng.choice([2, 2, 3, 7, 10, 16, 36])
    text, x, is_rational = (str(x), x, True) if rng.random() < 0.5 else _irrational(rng)
    found = _in_ieee(trial, text, x, "double", view="expansion", base=base)["expansion"]
    digits, period = found["digits"], found["period"]
    unit = Fraction(base) ** (found["exponent"] + 1 - len(digits))
    whole, block = (sum(d * base**k for k, d in enumerate(part[::-1])) for part in (digits, digits[-(period or 1) :]))
    rest = abs(x) / unit - whole
    trial.verdict(digits[0] > 0 and 0 <= rest < 1, "wrong digits")
    trial.verdict("expansion" in trial.result["certainty"], "the expansion has no certainty")
    if period is not None:
        trial.verdict(is_rational and rest == (Fraction(block, base**period - 1) if period else 0), "a wrong tail")
    is_dyadic = is_rational and x.denominator.bit_count() == 1
    trial.verdict(("ends after" in trial.words or "to end after" in trial.words) == is_dyadic, "the end in binary")
    trial.verdict("repeats" not in trial.words or (is_rational and not is_dyadic), "it does not repeat")
