"""An interpolatory rule, carried to [a, b] and applied to f."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.integration.outcome import Outcome
from explorer.numerics.arithmetic import to_float, whole_numbers
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import largest_derivative, rounding_floor, scaled_bound
from explorer.numerics.integration.newton_cotes import InterpolatoryRule, newton_cotes, spacing
from explorer.numerics.integration.reference import Reference, reference
from explorer.numerics.integration.truth import bound_from, true_derivative, true_integral, typed
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.polynomial_bounds import log_derivative_factors
from explorer.numerics.number import Number
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof, remembered
from explorer.tabular.grid import Grid

MOST_NODES = 60
_FINEST = 2**72
"""Nodes with a longer common denominator are rounded to this one, far below what doubles resolve."""


@dataclass(frozen=True, eq=False)
class Applied:
    f: Formula
    a: float
    b: float
    rule: InterpolatoryRule
    x: Floats
    interval: tuple[float, float] | None = None
    """As it was typed."""

    @property
    def n(self) -> int:
        return len(self.x)

    @cached_property
    def y(self) -> Floats:
        y: Floats = self.f(self.x)
        return y

    @cached_property
    def weights(self) -> Floats:
        """On the reference interval."""
        return np.array([to_float(weight) for weight in self.rule.weights])

    @cached_property
    def value(self) -> float:
        return (self.b - self.a) * float(self.weights @ self.y) if np.isfinite(self.y).all() else math.nan

    @cached_property
    def p(self) -> Barycentric:
        return Barycentric(self.x, self.y)

    @cached_property
    def outcome(self) -> Outcome:
        return self.against(true_integral(self.f, *(self.interval or (self.a, self.b))))

    def against(self, true: Reference) -> Outcome:
        rising = np.argsort(self.x)
        floor = rounding_floor(self.x[rising], self.y[rising], (self.b - self.a) * self.weights[rising])
        return Outcome(self.value, true, floor)

    @cached_property
    def family(self) -> str | None:
        """Also for nodes of the user's own that are Newton–Cotes nodes."""
        z = sorted(self.rule.nodes)
        closed = self.n > 1 and z[0] == 0
        h = spacing(self.n, closed=closed)
        return ("closed" if closed else "open") if z == [(i + (not closed)) * h for i in range(self.n)] else None

    @property
    def has_error_term(self) -> bool:
        """Whether the error is C f^(d+1)(ξ), as it is for the rules of Newton–Cotes and of Gauss."""
        return bool(self.family) or self.rule.degree == 2 * self.n - 1

    @cached_property
    def is_degree_sure(self) -> bool:
        """Typed nodes may gain a degree only up to rounding. Irrational ones are kept far more finely than that."""
        return all(abs(self.rule.monomial_error(k)) * _FINEST < 100 for k in range(self.n, self.rule.degree + 1))

    @property
    def order(self) -> int:
        """Of the derivative in the bound."""
        return self.rule.degree + 1 if self.has_error_term else self.n

    @property
    def crude_bound(self) -> float:
        return float(self.crude_claim.value)

    @property
    def bound(self) -> float:
        return float(self.bound_claim.value)

    @cached_property
    def crude_claim(self) -> Claim:
        return self._bound(self.rule.crude_constant, self.n)

    @cached_property
    def bound_claim(self) -> Claim:
        """From the error term where there is one, and otherwise (4.7)."""
        if not self.has_error_term:
            return self.crude_claim
        bound = self._bound(self.rule.error_constant, self.order)
        if self.is_degree_sure or bound.value == math.inf:
            return bound
        return bound.doubted("The nodes are Gauss’s only up to rounding.")

    def largest(self, k: int) -> Claim:
        return true_derivative(self.f, *(self.interval or (self.a, self.b)), k)

    def _bound(self, constant: Fraction, k: int) -> Claim:
        a, b = map(typed, self.interval or (self.a, self.b))
        return self.outcome.upheld(bound_from(self.largest(k), abs(constant) * (b - a) ** (k + 1)))

    @cached_property
    def mean_value(self) -> tuple[float, float] | None:
        """A ξ of the error term, and the derivative there."""
        k, outcome = self.rule.degree + 1, self.outcome
        if not (self.has_error_term and outcome.is_known and self.bound < math.inf) or outcome.exceeds(self.bound):
            return None
        unit = math.copysign(scaled_bound(self.rule.error_constant, self.b - self.a, k, 1), self.rule.error_constant)
        if not 0 < abs(unit) < math.inf or abs(outcome.error) <= 1e4 * (outcome.floor + outcome.doubt):
            return None
        level, left, right = outcome.error / unit, self.a, self.b
        for _ in range(2):
            x = np.linspace(left, right, 401)
            gaps = self.f.derivative(k)(x) - level
            if np.abs(gaps).max() <= 1e-4 * abs(level):
                break
            if not (crossings := np.flatnonzero(np.sign(gaps[:-1]) != np.sign(gaps[1:]))).size:
                return None
            left, right = x[crossings[0]], x[crossings[0] + 1]
        return float(left + right) / 2, level


def on_unit_interval(nodes: Grid, a: Fraction, b: Fraction) -> tuple[Fraction, ...]:
    z = tuple(min(max((x - a) / (b - a), Fraction(0)), Fraction(1)) for x in nodes.exact)
    if math.lcm(*(z_i.denominator for z_i in z)) > _FINEST:
        return tuple(Fraction(round(z_i * _FINEST), _FINEST) for z_i in z)
    return z


def carried(z: tuple[Fraction, ...], a: Number, b: Number) -> Grid:
    """The nodes carried to [a, b]: fractions where those are short."""
    x = [a.exact + (b.exact - a.exact) * z_i for z_i in z]
    nearest = placed(z, float(a), float(b)).tolist()
    is_short = [x_i.denominator < 1000 and abs(x_i) < 10**6 and 1000 % x_i.denominator for x_i in x]
    return Grid([x[i] if is_short[i] else nearest[i] for i in range(len(z))])


def placed(z: tuple[Fraction, ...], a: float, b: float) -> Floats:
    """Nodes carried from [0, 1] to [a, b], each rounded once, so that a node meant to be 0 is 0."""
    start, length = Fraction(repr(a)), Fraction(repr(b)) - Fraction(repr(a))
    (p, q), unit = whole_numbers((start, length))
    return np.array([(p * z_i.denominator + q * z_i.numerator) / (unit * z_i.denominator) for z_i in z])


@dataclass(frozen=True, eq=False)
class Growth:
    n: Floats
    errors: Floats
    bounds: Floats
    floors: Floats


@remembered
def growth(f: Formula, a: float, b: float, closed: bool, most: int, true: Reference | None = None) -> Growth:
    """A Newton–Cotes family, up to `most` nodes. Its bounds are estimates."""
    true = true or reference(f, a, b)
    is_continuous = largest_derivative(f, a, b, 0) < math.inf
    factors = log_derivative_factors(f, a, b, most + 1) if is_continuous else np.full(most + 2, np.inf)
    rows = []
    for n in range(1 + closed, most + 1):
        checkpoint()
        rule = newton_cotes(n, closed=closed)
        outcome, k = Applied(f, a, b, rule, placed(rule.nodes, a, b)).against(true), rule.degree + 1
        bound = scaled_bound(rule.error_constant * math.factorial(k), b - a, k, float(np.exp(factors[k])))
        rows.append(
            (n, abs(outcome.error), math.inf if outcome.exceeds(bound) else bound, outcome.floor + outcome.doubt)
        )
    return Growth(*np.array(rows).T)


growth_in_time = proof(growth)
"""None during a drag, unless it is known already."""
