"""One difference quotient, and where its error comes from."""

import math
from dataclasses import dataclass
from fractions import Fraction

from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.integration.quotient_error import Differencing
from explorer.numerics.proof.claim import Claim

TITLES = {"forward": "Forward", "central": "Central", "richardson": "Richardson", "second": "Second derivative"}
COMPUTED, TRUE = "quotient", "true"
SMALLEST_STEP, LARGEST_STEP = 1e-60, 1e12


@dataclass(frozen=True)
class Study:
    problem: Differencing
    h: Fraction
    value: Scalar
    true: Claim
    error: Claim
    bound: Claim
    samples: list[tuple[Scalar, Scalar]]
    """The places and the values of f, as the arithmetic has them."""
    unrounded: Scalar
    truncation: float
    rounding: float
    order: float | None
    """From the truncation errors at h and h/2."""


def study(problem: Differencing, h: Fraction) -> Study:
    number, true, value = problem.arithmetic.number, problem.true(), problem.value(h)
    places = [number(problem.x) + number(h) / round(1 / p) if p else number(problem.x) for p in problem.scheme.places]
    unrounded, target = problem.unrounded(h), math.nan if true.value is None else problem.estimate
    truncation, halved = _distance(unrounded, target), _distance(problem.unrounded(h / 2), target)
    # What is left of an exact quotient is the noise of the many digits.
    noise = max(1e-30 * min(float(h), 1) ** 4, 1e-100) * sum(
        abs(c) for c in problem.coefficients[:3] if math.isfinite(c)
    )
    truncation = 0.0 if truncation < noise else truncation
    order = math.log2(truncation) - math.log2(halved) if truncation > 0 and noise < halved < math.inf else None
    samples, error = [(x, problem.sample(x)) for x in places], problem.error(value, true)
    rounding = 0.0 if problem.arithmetic.is_exact and problem.f.is_rational else _distance(value, unrounded)
    bound = true if true.value is None else problem.bound(h)
    return Study(problem, h, value, true, error, bound, samples, unrounded, truncation, rounding, order)


def _distance(a: Scalar, b: Scalar) -> float:
    return to_float(abs(exact(a) - exact(b))) if is_finite(a) and is_finite(b) else math.nan
