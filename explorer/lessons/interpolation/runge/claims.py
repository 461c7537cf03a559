"""What the Runge lesson claims about the true polynomial, and how sure it is of each."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.interpolation.runge.study import (
    MOST_FOR_BOUNDS,
    NEGLIGIBLE,
    Problem,
    bounds,
    derivative_factor,
    exact_error,
    is_rough,
    omega_ratio,
    outline,
)
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import claims
from explorer.numerics.interpolation.node_families import FAMILIES
from explorer.numerics.interpolation.polynomial_error import Interpolation
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim, settled
from explorer.numerics.proof.effort import proof, remembered
from explorer.numerics.proof.facts import Survey
from explorer.tabular.grid import Grid

_exact_error = proof(exact_error)


@proof
def _exact_nodes(nodes: str | Grid, a: Fraction, b: Fraction, n: int) -> claims.Nodes:
    return claims.exact_nodes(nodes, a, b, n) if isinstance(nodes, str) else tuple(sorted(nodes.exact))


@remembered
def _family_error(f: Formula, a: Fraction, b: Fraction, family: str, n: int) -> Claim | None:
    """Looked up by the family, which is much quicker than by its nodes."""
    nodes = _exact_nodes(family, a, b, n)
    return questions.interpolation_error(f, a, b, nodes) if nodes else None


@dataclass(frozen=True, eq=False)
class Claims:
    """Made anew for each scene, since a frame has no time for proofs."""

    problem: Problem
    ends: tuple[Fraction, Fraction]
    """As typed."""
    given: str | Grid
    """A family, or the user's nodes."""
    n: int
    fit: Interpolation = field(repr=False)

    @cached_property
    def all_nodes(self) -> claims.Nodes | None:
        """None in a frame."""
        return _exact_nodes(self.given, *self.ends, self.n)

    @cached_property
    def nodes(self) -> claims.Nodes | None:
        """Without those that are left out."""
        if self.all_nodes is None or len(self.fit.p.x) == self.n:
            return self.all_nodes
        kept = np.isin(self._doubles, self.fit.p.x)
        return tuple(node for node, is_kept in zip(self.all_nodes, kept, strict=True) if is_kept)

    @property
    def _doubles(self) -> Floats:
        if isinstance(self.given, str):
            return FAMILIES[self.given](self.problem.a, self.problem.b, self.n)
        return np.sort(self.given.array)

    @cached_property
    def survey(self) -> Survey | None:
        return questions.survey(self.problem.f, *self.ends)

    @cached_property
    def _proof(self) -> Claim | None:
        if isinstance(self.given, str) and len(self.fit.p.x) == self.n:
            return _family_error(self.problem.f, *self.ends, self.given, self.n)
        return questions.interpolation_error(self.problem.f, *self.ends, self.nodes) if self.nodes else None

    @cached_property
    def error(self) -> Claim:
        """Of the exact polynomial, or of the one that is drawn where rounding makes up most of that."""
        found, worst = self._proof, self.fit.worst
        if (
            found
            and found.enclosure
            and not any(found.enclosure)
            and worst.height < NEGLIGIBLE * outline(self.problem).size
        ):
            return found
        return claims.unless_rounding(found, worst.height, worst.x)

    @cached_property
    def exact(self) -> Claim:
        """The error without rounding, where rounding comes near it. Otherwise, or where it is unknown, nan."""
        fit, found = self.fit, self._proof
        is_near = 0 < fit.worst.height < 100 * fit.floor and self.error.value < 100 * fit.floor
        if found and found.is_proven and (is_near or not self.error.is_proven):
            return found
        if is_near and self.given == "equidistant" and len(fit.p.x) == self.n > 1:
            unrounded = _exact_error(self.problem.f, *self.ends, self.n)
            return Claim(math.nan if unrounded is None else unrounded)
        return Claim(math.nan)

    @property
    def is_rounding(self) -> bool:
        """Whether rounding makes up most of the error, or else can."""
        error, exact = self.error, self.exact.value
        if error.is_proven or not 0 < error.value < math.inf:
            return False
        return bool(error.value <= self.fit.floor if math.isnan(exact) else error.value > 2 * exact)

    @cached_property
    def missed(self) -> list[float]:
        """The place of the largest error, if the samples missed it."""
        error, fit = self.error, self.fit
        return [error.at] if error.value > 1.01 * fit.worst.height + fit.floor and math.isfinite(error.at) else []

    @cached_property
    def lebesgue(self) -> Claim:
        found = claims.lebesgue_constant(*self.ends, self.nodes) if self.nodes else None
        return settled(found, self.fit.lebesgue.height, self.fit.lebesgue.x)

    @property
    def rough(self) -> int | None:
        """The lowest derivative that the prover finds not to be continuous."""
        if not self.survey or not self.survey.flaw(self.n + MOST_FOR_BOUNDS):
            return None
        return next(k for k in range(self.n + MOST_FOR_BOUNDS + 1) if self.survey.flaw(k))

    @property
    def is_rough(self) -> bool:
        if self.survey and (self.survey.flaw(self.n) or self.survey.is_smooth(self.n)):
            return not self.survey.is_smooth(self.n)
        return is_rough(self.problem, self.n)

    @property
    def _least_omega(self) -> Fraction:
        return 2 * ((self.ends[1] - self.ends[0]) / 4) ** self.n

    @cached_property
    def omega_ratio(self) -> Claim:
        """max |ω| as a multiple of Chebyshev's."""
        if self.given == "chebyshev":
            return Claim.between(1, 1)
        found = questions.largest_node_product(*self.ends, self.all_nodes) if self.all_nodes else None
        if found and found.is_proven:
            return found.times(1 / self._least_omega)
        return Claim(omega_ratio(self.problem, self._doubles))

    @cached_property
    def derivative(self) -> Claim:
        """max |f⁽ⁿ⁾| between the ends and the nodes."""
        n, (a, b), problem = self.n, self.ends, self.problem
        if not isinstance(self.given, str):
            x = self.given.array
            if not problem.a <= x.min() <= x.max() <= problem.b:
                a, b = min(a, *self.given.exact), max(b, *self.given.exact)
                problem = Problem(problem.f, float(a), float(b))
        return claims.derivative_claim(problem.f, a, b, n, lambda: derivative_factor(problem, n) + math.lgamma(n + 1))

    @cached_property
    def bounds(self) -> dict[str, Claim]:
        return {name: self.bound(name) for name in ("crude", "equidistant", "chebyshev", "node")}

    def bound(self, name: str) -> Claim:
        """From max |ω| of these very nodes, or from the crude, equidistant or Chebyshev bound on it."""
        n, length = self.n, self.ends[1] - self.ends[0]
        if n > MOST_FOR_BOUNDS or (name, n) == ("equidistant", 1):
            return Claim(math.nan)
        if len(self.fit.p.x) < n and self.derivative.value is not None:
            return Claim(math.inf, reason="Some nodes are left out.")
        least = self._least_error if self.holds(name) else 0.0
        if not self.derivative.is_proven and self.derivative.value is not None:
            return claims.unless_below(Claim(self._estimated_bounds[name], is_bound=True), least)
        omega: Claim | Fraction
        if name == "node":
            omega = self.omega_ratio.times(self._least_omega / math.factorial(n))
            if not omega.is_proven and math.isfinite(ratio := self.omega_ratio.value):
                omega = Claim(Fraction(ratio) * self._least_omega / math.factorial(n))
        elif name == "equidistant":
            omega = (length / (n - 1)) ** n / (4 * n)
        else:
            omega = (length**n if name == "crude" else self._least_omega) / math.factorial(n)
        return claims.error_bound(self.derivative, omega, least)

    @cached_property
    def _estimated_bounds(self) -> dict[str, float]:
        """In doubles, which a frame has time for."""
        found = bounds(self.problem, self.n, claims.logarithm(self.derivative) - math.lgamma(self.n + 1))
        return found | {"node": found["chebyshev"] * self.omega_ratio.value}

    def holds(self, name: str) -> bool:
        """Whether that bound is one for these nodes."""
        if isinstance(self.given, str):
            return name in ("node", "crude", self.given)
        x = self.given.array
        return name == "node" or (name == "crude" and self.problem.a <= x.min() <= x.max() <= self.problem.b)

    @property
    def _least_error(self) -> float:
        if not math.isnan(self.exact.value):
            return float(self.exact.value)
        return float(self.error.value) - (0.0 if self.error.is_proven else self.fit.floor)
