import math
from fractions import Fraction

import mpmath
import pytest

from explorer.numerics.floating_point.truth import true_steps
from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import FUNCTIONS

_ORACLES = {"abs": abs, "log2": lambda u: mpmath.log(u, 2), "cbrt": lambda u: mpmath.sign(u) * mpmath.cbrt(abs(u))}


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"min", "max", "polygamma"}))
def test_every_function_is_enclosed_or_has_no_value(name):
    for tenths in (-17, -3, 3, 17):
        claim = true_steps(Formula(f"{name}(x)"), Fraction(tenths, 10))[-1]
        with mpmath.workdps(60):
            true = (_ORACLES.get(name) or getattr(mpmath, name))(mpmath.mpf(tenths) / 10)
            assert claim.is_proven
            if isinstance(true, mpmath.mpc):
                assert math.isnan(claim.value)
            else:
                assert all(abs(end - Fraction(str(true))) < 1e-55 for end in claim.enclosure)


@pytest.mark.parametrize(
    ("f", "x", "true"),
    [("x^(2/3)", "-8/27", "4/9"), ("log10(x)", "0.001", -3), ("min(x, pi)", "0.1", "0.1"), ("floor(pi x)", 1, 3)],
)
def test_what_is_rational_is_exact(f, x, true):
    assert true_steps(Formula(f), Fraction(x))[-1].enclosure == (Fraction(true),) * 2


@pytest.mark.parametrize("f", ["sin(x)", "1/sin(x)", "floor(cos(x))", "sign(sin(x))", "sqrt(sin(x))"])
def test_nothing_is_proven_from_a_zero_that_balls_cannot_settle(f):
    claim = true_steps(Formula(f), Formula("pi"))[-1]
    assert not claim.is_proven
