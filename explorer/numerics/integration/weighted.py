"""Weight functions, classical or typed: their recurrences, and the integrals of ω·f."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import Recurrence, classical, gauss_rule, stieltjes
from explorer.numerics.integration.placement import middle
from explorer.numerics.integration.reference import Reference, point_masses, reference
from explorer.numerics.integration.truth import confirmed, true_integral, typed
from explorer.numerics.proof import questions
from explorer.numerics.proof.effort import remembered
from explorer.numerics.proof.facts import Integral
from explorer.numerics.proof.substitution import substituted

UNBOUNDED = {"hermite": ("exp(-x^2)", -26.0, 26.0), "laguerre": ("exp(-x)", 0.0, 700.0)}
"""Each weight, and how far it stays above underflow."""


@dataclass(frozen=True)
class Weight:
    """Its polynomials are built in t = (x − centre)/scale, which keeps their digits on any interval."""

    kind: str | Formula
    a: float = -1.0
    b: float = 1.0

    @property
    def centre(self) -> float:
        return 0.0 if self.kind in UNBOUNDED else middle(self.a, self.b)

    @property
    def scale(self) -> float:
        return 1.0 if self.kind in UNBOUNDED else self.b / 2 - self.a / 2

    def t(self, x: Floats) -> Floats:
        return (x - self.centre) / self.scale

    def x(self, t: Floats) -> Floats:
        return self.centre + self.scale * t

    def __call__(self, x: Floats) -> Floats:
        match self.kind:
            case "legendre":
                return np.ones(np.shape(x))
            case "chebyshev":
                return 1 / np.sqrt(x - self.a) / np.sqrt(self.b - x)
            case str():
                return np.exp(-x * x if self.kind == "hermite" else -x)
        y: Floats = self.kind(x)
        return y


@lru_cache(maxsize=256)
def recurrence_of(weight: Weight, n: int) -> Recurrence:
    """In t, but with the mass in x. A typed formula that is no weight raises InputError."""
    if isinstance(weight.kind, str):
        known = classical(weight.kind, n)
        return replace(known, mass=known.mass * weight.scale) if weight.kind == "legendre" else known
    with np.errstate(all="ignore"):
        x, mass = masses_of(weight, n)
        found = stieltjes(weight.t(x), mass, n)
    if not (found.gamma[1:] > 1e-9).all():
        raise InputError("The weight is too concentrated for distinct nodes; narrow the interval round its peak.")
    return found


@lru_cache(maxsize=256)
def rule_of(weight: Weight, n: int) -> tuple[Floats, Floats]:
    """The nodes in t, and the weights."""
    with np.errstate(all="ignore"):
        t, w = gauss_rule(recurrence_of(weight, n))
    if not (np.isfinite(t).all() and np.isfinite(w).all()):
        raise InputError("The polynomials of this weight overflow; take fewer nodes.")
    return t, w


def masses_of(weight: Weight, n: int) -> tuple[Floats, Floats]:
    """Places and masses that stand for a typed weight in the inner products of p_0 … p_n."""
    assert isinstance(weight.kind, Formula)
    return _masses(weight.kind, weight.a, weight.b, 64 * math.ceil(n / 100))


@lru_cache(maxsize=16)
def _masses(omega: Formula, a: float, b: float, pieces: int) -> tuple[Floats, Floats]:
    total = reference(omega, a, b)
    # The negative part has kinks where it begins, so subdivision finds even a narrow dip.
    probes = np.union1d(total.edges, _reference_of(f"min({omega.printed}, 0)", a, b).edges)
    probes = probes[:-1] / 2 + probes[1:] / 2
    heights = np.nan_to_num(omega.raw(probes))
    lowest = float(probes[heights.argmin()])
    if heights.min() < 0 and omega.precise(lowest, 20) < -1e-14 * np.quantile(np.abs(heights), 0.5):
        place = f"{lowest:.4g}".replace("-", "−")
        raise InputError(f"The weight must be positive to give an inner product, but it is negative at x = {place}.")
    if total.status != "sure":
        raise InputError(f"Give a weight with a finite integral. {total.reason}")
    if total.value <= max(total.error, 1e-300):
        raise InputError("The weight must be positive, but it is zero throughout the interval.")
    # Polynomials of high degree turn quickly near the ends, and wherever the weight is concentrated.
    cuts = np.clip(Weight(omega, a, b).x(np.cos(np.linspace(0, np.pi, pieces + 1))), a, b)
    if len(total.edges) < 400:
        cuts = np.append(
            cuts, np.interp(np.arange(0, len(total.edges) - 1, 1 / 8), np.arange(len(total.edges)), total.edges)
        )
    x, mass = point_masses(omega, a, b, cuts)
    return x[mass != 0], mass[mass != 0]


@lru_cache(maxsize=16)
def without_weight(integrand: Formula, weight: Weight) -> Formula:
    """The f for which ω·f is this integrand."""
    if isinstance(weight.kind, Formula):
        inverse = f"1/({weight.kind.printed})"
    elif weight.kind == "chebyshev":
        inverse = f"sqrt(x - ({weight.a!r}))*sqrt(({weight.b!r}) - x)"
    else:
        inverse = {"legendre": "1", "hermite": "exp(x^2)", "laguerre": "exp(x)"}[weight.kind]
    return Formula(f"({integrand.printed})*({inverse})")


def weighted_reference(f: Formula, weight: Weight, ends: tuple[float, float] | None = None) -> Reference:
    """The integral of ω·f. `ends` are those of the weight, as they were typed."""
    a, b = ends or (weight.a, weight.b)
    if weight.kind == "legendre":
        return true_integral(f, a, b)
    sampled = _sampled(f, weight)
    if weight.kind in UNBOUNDED:  # It has its own interval, whatever the ends are.
        a = b = 0
    try:
        return confirmed(sampled, _proven(f, weight.kind, typed(a), typed(b)))
    except InputError:  # The product is too long a formula.
        return sampled


@remembered
def _proven(f: Formula, kind: str | Formula, a: Fraction, b: Fraction) -> Integral | None:
    if isinstance(kind, Formula):
        return questions.integral(substituted(f, "x", kind.printed), a, b)
    if kind in UNBOUNDED:
        omega, low, _ = UNBOUNDED[kind]
        return questions.endless_integral(substituted(f, "x", omega), -math.inf if low else 0, math.inf)
    found = questions.integral(substituted(f, f"({(a + b) / 2}) + ({(b - a) / 2})*cos(pi*x)", "pi"), 0, 1)
    if found is None or (found.claim.is_proven and found.claim.value is not None):
        return found
    # Trouble is named by its place in x, and not by an angle.
    return questions.integral(substituted(f, "x", f"1/sqrt(x - ({a}))/sqrt(({b}) - x)"), a, b)


@lru_cache(maxsize=64)
def _sampled(f: Formula, weight: Weight) -> Reference:
    match weight.kind:
        case "chebyshev":
            with suppress(InputError):
                along = substituted(f, f"({weight.centre!r}) + ({weight.scale!r})*cos(x)")
                if (found := reference(along, 0, math.pi)).status == "sure":
                    return found
            # Near an end, the cosine hides how f behaves.
            omega = f"1/sqrt(x - ({weight.a!r}))/sqrt(({weight.b!r}) - x)"
            return _reference_of(f"({f.printed})*({omega})", weight.a, weight.b)
        case str():
            return _over_all(f, *UNBOUNDED[weight.kind])
    return _reference_of(f"({f.printed})*({weight.kind.printed})", weight.a, weight.b)


def _over_all(f: Formula, omega: str, low: float, high: float) -> Reference:
    """Cut off where the integrand has died away, and nearer if f overflows before that."""
    text = f"({f.printed})*{omega}"
    for share in (1, 1 / 2, 1 / 4, 1 / 8):
        whole = _reference_of(text, share * low, share * high)
        if whole.status in ("divergent", "undefined"):
            return whole
        if whole.status == "sure":
            inner = _reference_of(text, 0.7 * share * low, 0.7 * share * high)
            outer = abs(whole.value - inner.value)
            if outer <= 1e-11 * whole.size:
                return replace(whole, error=whole.error + outer)
            return Reference(math.nan, math.inf, "unsure", "The integrand dies away too slowly, if at all.")
    return whole


def _reference_of(text: str, a: float, b: float) -> Reference:
    try:
        return reference(Formula(text), a, b)
    except InputError:
        return Reference(math.nan, math.inf, "unsure", "The formula is too long to combine with the weight.")
