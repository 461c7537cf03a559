"""The error of a difference quotient of a typed formula: its two parts, their theory, and its course against h."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula, context, precise
from explorer.numerics.integration.quotients import SCHEMES, Scheme
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import NEARLY_ZERO, Claim
from explorer.numerics.proof.effort import proof

_MANY_DIGITS = "It comes from many digits, and no proof has settled it."
_POINTS = 90


@dataclass(frozen=True)
class Differencing:
    """All but the step."""

    f: Formula
    x: Fraction
    name: str
    arithmetic: Arithmetic

    @property
    def scheme(self) -> Scheme:
        return SCHEMES[self.name]

    def sample(self, x: Scalar) -> Scalar:
        return self.f.evaluate(x, self.arithmetic)

    def value(self, h: Scalar) -> Scalar:
        return self.scheme.quotient(self.sample, self.arithmetic.number(self.x), self.arithmetic.number(h))

    def unrounded(self, h: Fraction) -> Scalar:
        """The quotient as it would be without rounding."""
        digits = 20 * math.ceil(3 + 6 * max(-math.log10(h), 0) / 20)
        step = precise.to_mpf(mp := context(digits), h)
        return self.scheme.quotient(lambda x: _precisely(self.f, x, digits), precise.to_mpf(mp, self.x), step)

    @cached_property
    def estimate(self) -> Scalar:
        """Of the derivative."""
        return _derivative(self.f, self.x, self.scheme.derivative)

    def true(self) -> Claim:
        """No value, with the reason, where the derivative does not exist."""
        order, reach = self.scheme.derivative, (abs(self.x) or Fraction(1, 10**10)) / 10**20
        found = questions.survey(self.f, self.x - reach, self.x + reach)
        for a, b in ((self.x, self.x + reach), (self.x - reach, self.x)):  # At an end of its domain, one side counts.
            found = questions.survey(self.f, a, b) if found and found.undefined is not None else found
        if found and (flaw := found.flaw(order)):
            return flaw
        claim = questions.value_at(self.f, self.x, order)
        if found and claim and claim.is_proven and claim.enclosure and found.is_smooth(order):
            return claim
        if not is_finite(self.estimate):
            return Claim(None, reason="The derivative could not be worked out here, and may not exist.")
        if claim and claim.reason == NEARLY_ZERO:
            return Claim(0.0, reason=NEARLY_ZERO)
        return Claim(to_float(self.estimate), reason=_MANY_DIGITS)

    def error(self, value: Scalar, true: Claim) -> Claim:
        if true.value is None or true.is_proven:
            return true.distance_to(value)
        return Claim(Claim.exactly(self.estimate).distance_to(value).value, reason=_MANY_DIGITS)

    def bound(self, h: Fraction) -> Claim:
        """On the truncation error. No value, with the reason, where f is not smooth enough."""
        scheme, a, b = self.scheme, self.x + int(self.scheme.places[0]) * h, self.x + h
        largest = questions.largest_derivative(self.f, a, b, order := scheme.derivative + scheme.order)
        if largest is None or (largest.value is not None and math.isnan(largest.value)):
            largest = Claim(float(np.abs(self.f.derivative(order)(np.linspace(float(a), float(b), 9))).max()))
        return largest.times(scheme.constant * h**scheme.order).as_bound()

    @cached_property
    def coefficients(self) -> Floats:
        """Taylor's, at x."""
        return self.f.taylor(float(self.x), 5)

    @cached_property
    def reach(self) -> float:
        """A length over which f changes markedly."""
        c = np.abs(self.coefficients)
        lengths = np.sqrt([c[1:3].sum() / c[3:5].sum(), c[1] / c[3], c[2] / c[4]])
        length = float(lengths[np.isfinite(lengths)].max(initial=0))
        return max(min(length or math.inf, max(abs(float(self.x)), 1)), 1e-40)

    def truncation(self, h: Floats) -> Floats:
        """Its leading term."""
        scheme, order = self.scheme, self.scheme.derivative + self.scheme.order
        size = float(scheme.constant * math.factorial(order)) * abs(float(self.coefficients[order]))
        return size * h**scheme.order

    def rounding(self, h: Floats) -> Floats:
        """About the most that comes of rounding each place and each value of f once."""
        c, x = np.abs(self.coefficients), abs(float(self.x))
        size = float(c[0]) + (x + h) * float(c[1]) + h * h * float(c[2])
        return self.scheme.weight * self.arithmetic.unit_roundoff * size / h**self.scheme.derivative

    def errors(self, low: float, high: float) -> tuple[Floats, Floats] | None:
        """Steps between these, and their errors. None in a frame that has no time for them."""
        if self.arithmetic != DOUBLE:
            return _errors(self, low, high)
        h = np.geomspace(low, high, 2 * _POINTS)
        return h, np.abs(self.scheme.quotient(self.f, np.float64(self.x), h) - to_float(self.estimate))


@lru_cache(maxsize=4)
def _derivative(f: Formula, x: Fraction, order: int) -> Scalar:
    found = (f.differentiated() if order == 2 else f).differentiated().precise(x, 110)
    return exact(found) if is_finite(found) and is_finite(f.precise(x)) else math.nan


@lru_cache(maxsize=32)
def _precisely(f: Formula, x: Scalar, digits: int) -> Scalar:
    return f.precise(x, digits)


@proof
def _errors(problem: Differencing, low: float, high: float) -> tuple[Floats, Floats]:
    steps, errors, sample = np.geomspace(low, high, _POINTS), [], cache(problem.sample)
    x, true = problem.arithmetic.number(problem.x), problem.estimate
    for k, h in enumerate(steps):
        checkpoint(k / _POINTS)
        value = problem.scheme.quotient(sample, x, problem.arithmetic.number(Fraction(f"{h:.4g}")))
        errors.append(to_float(abs(exact(value) - true)) if is_finite(value) and is_finite(true) else math.nan)
    return steps, np.array(errors)
