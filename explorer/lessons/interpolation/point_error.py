"""How far a polynomial is from its formula at x̄, and what the error formula allows there."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.model.certainty import has_value
from explorer.model.marks import Role
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import claims
from explorer.numerics.interpolation.polynomial_bounds import derivative_size
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim

_MOST_ORDER = 100
_ROOM = Fraction(1, 10**30)
"""What the 50 digits of irrational nodes may change of ω, with much to spare."""
_derivative_size = lru_cache(maxsize=8)(derivative_size)


@dataclass(frozen=True)
class PointError:
    order: int
    f_value: Claim
    error: Claim
    derivative: Claim
    """Its largest size between the nodes and x̄."""
    bound: Claim
    overall: Claim
    """The bound for every x there."""

    def values(self, letter: str = "p", bound_name: str = "bound") -> list[Value]:
        return [
            Value.of("f_value", r"$f(\bar x)$", self.f_value, digits=10),
            Value.of("true_error", rf"$|f - {letter}|$ at $\bar x$", self.error, Role.ERROR)
            .known_from()
            .giving_away(f"${letter}$"),
            _or_none(Value.of(bound_name, r"Bound at $\bar x$", self.bound, Role.GUIDE)),
            _or_none(Value.of("largest_derivative", f"max $|f^{{({self.order})}}|$", self.derivative, Role.GUIDE)),
        ]

    def interval_value(self) -> Value:
        return _or_none(Value.of("interval_bound", "Overall bound", self.overall, Role.GUIDE))

    def notices(self) -> list[Notice]:
        if not has_value(self.f_value.value):
            return [Notice("warning", r"The function has no finite value at $\bar x$, so there is no error to give.")]
        return [Notice("info", f"There is no bound to give. {self.bound.reason}")] * (self.bound.value is None)


def _or_none(value: Value) -> Value:
    return value if has_value(value.value) else replace(value, text="none")


def point_error(f: Formula, z: Array, at: Fraction, p_value: Scalar, *, overall: bool = False) -> PointError:
    """`z` holds each node once for each of its data."""
    nodes, n = tuple(z), len(z)
    a, b = min(*nodes, at), max(*nodes, at)
    precise = f.precise(at)
    if is_finite(precise) and is_finite(to_float(precise)):
        f_value = _or_estimate(questions.value_at(f, at), to_float(precise))
        missed = abs(_ratio(precise) - exact(p_value)) if is_finite(p_value) else math.nan
        error = _or_estimate(claims.error_at(f, nodes, at), 0.0 if at in nodes else to_float(missed))
    else:
        f_value = error = Claim(None, reason=r"$f$ has no finite value at $\bar x$.")
    derivative = _derivative(f, a, b, n)
    if derivative.value is None:
        return PointError(n, f_value, error, derivative, derivative, derivative)
    size, least = (
        abs(math.prod((at - node for node in nodes), start=Fraction(1))) / math.factorial(n),
        error.value if error.is_proven else 0,
    )
    room = _ROOM * (size.denominator.bit_length() > 150)
    bound = claims.error_bound(derivative, Claim.between(size * (1 - room), size * (1 + room)), least)
    everywhere = claims.error_bound(derivative, _largest_factor(nodes, a, b), least) if overall else Claim(None)
    return PointError(n, f_value, error, derivative, bound, everywhere)


def _ratio(value: Scalar) -> Fraction:
    return exact(value) if to_float(value) else Fraction(0)


def _or_estimate(found: Claim | None, estimate: float) -> Claim:
    if found is None:
        return Claim(estimate, reason="It has not been enclosed yet.")
    return found if has_value(found.value) else Claim(estimate, reason=found.reason)


def _derivative(f: Formula, a: Fraction, b: Fraction, n: int) -> Claim:
    if n > _MOST_ORDER:
        return Claim(None, reason=f"It is worked out for at most {_MOST_ORDER} data.")
    if a == b:
        return Claim(None, reason=r"$\bar x$ is the only node.")
    return claims.derivative_claim(f, a, b, n, lambda: float(np.log(_derivative_size(f, float(a), float(b), n))))


def _largest_factor(nodes: claims.Nodes, a: Fraction, b: Fraction) -> Claim:
    """max |ω|/n!."""
    omega = questions.largest_node_product(a, b, nodes)
    if not omega or not omega.is_proven:
        t = np.array([float((node - a) / (b - a)) for node in nodes])
        places = np.linspace(0, 1, 40 * len(t))[:, None]
        omega = Claim(exact(np.abs(places - t).prod(axis=1).max()) * (b - a) ** len(t))
    return omega.times(Fraction(1, math.factorial(len(nodes))))
