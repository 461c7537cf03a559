"""A formula that claims to be continuous is drawn without a search for jumps, so the claim must be safe."""

import numpy as np
import pytest

from explorer.numerics.formula import Formula

UNBROKEN = ["1/(1+25x^2)", "x^3-2x/3", "e^(-x^2) sin(3x)", "|x|", "sqrt(1+x*x)", "ln(2+|x|)", "2^x", "1/cosh(x)", "pi"]
BROKEN = [
    *("1/x", "1/(1-x^2)", "1/x^2", "x^-2", "1/(1+x^3)", "1/(x^2+x)", "tan(x)", "sign(x)", "floor(x)", "|x|/x"),
    *("atan(1/x)", "ln(x^2)", "1/sin(x)", "1/(e^x-1)", "1/(x^2 e^x)", "1/min(x,1)", "1/tanh(x^2)", "gamma(x)"),
    *("1/(x*(x+1))", "1/(-1+x^2)", "1/(1+sin(x))", "|x|^-0.5", "0^(x^2)", "acot(x)", "1/sqrt(|x|)"),
]


@pytest.mark.parametrize("text", UNBROKEN)
def test_the_usual_examples_are_recognised(text):
    assert Formula(text).is_continuous


@pytest.mark.parametrize("text", BROKEN)
def test_a_pole_or_jump_is_never_overlooked(text):
    assert not Formula(text).is_continuous


def test_random_formulas_that_claim_it_have_a_value_at_every_whole_number():
    random = np.random.default_rng(8)
    forms = ["({})+({})", "({})-({})", "({})*({})", "({})/({})", "({})^2", "({})^3", "({})^-1", "abs({})", "sqrt({})"]
    forms += ["ln({})", "atan({})", "-({})", "min({},{})", "max({},{})", "tanh({})"]

    def grown(depth):
        return random.choice(forms).format(grown(depth - 1), grown(depth - 1)) if depth else random.choice(list("xx12"))

    formulas = [Formula(grown(random.integers(1, 4))) for _ in range(400)]
    claimed = [f for f in formulas if f.is_continuous and all(step.varies or step.ratio for step in f.steps)]
    assert len(claimed) > 100
    assert [f.text for f in claimed if not np.isfinite(f.raw(np.arange(-4.0, 5))).all()] == []
