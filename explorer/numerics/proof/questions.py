"""What a lesson may ask about the typed function. Each gives None in a frame that has no time for a proof.

Give numbers as they were typed: a `Number` or a fraction means its exact value, and a plain float its binary one.
The prover is imported only here and only when needed, since the window opens without it.
"""

from collections.abc import Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any

from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.numerics.proof.facts import CommonRoot, Integral, Roots, Survey


def survey(f: Formula, a: Scalar, b: Scalar) -> Survey | None:
    """Where f and each of its derivatives exist on [a, b]."""
    found: Survey | None = _ask("survey.survey", f, exact(a), exact(b))
    return found


def largest_derivative(f: Formula, a: Scalar, b: Scalar, order: int) -> Claim | None:
    """max |f⁽ᵏ⁾|. Its value is None, with the reason, where that derivative is not continuous."""
    return _claim("largest_derivative", f, exact(a), exact(b), order)


def smallest_derivative(f: Formula, a: Scalar, b: Scalar, order: int) -> Claim | None:
    """min |f⁽ᵏ⁾|, likewise."""
    return _claim("smallest_derivative", f, exact(a), exact(b), order)


def interpolation_error(f: Formula, a: Scalar, b: Scalar, nodes: Sequence[Scalar]) -> Claim | None:
    """max |f − p| for the exact polynomial through f at these nodes, where f is defined. Nodes may repeat."""
    return _claim("interpolation_error", f, exact(a), exact(b), _exactly(nodes))


def piecewise_error(
    f: Formula, ends: tuple[Scalar, ...], rows: tuple[tuple[Scalar, ...], ...], order: int = 0
) -> Claim | None:
    """max |f⁽ᵏ⁾ − S⁽ᵏ⁾| where both exist. Row i holds the finite coefficients of S in rising powers of x − ends[i]."""
    # A typed 0.1 equals its double, so its text keeps the two apart in the cache.
    return _piecewise_error(f, ends, rows, order, tuple(getattr(x, "text", None) for x in ends))


def largest_node_product(a: Scalar, b: Scalar, nodes: Sequence[Scalar]) -> Claim | None:
    """max |ω|."""
    return _claim("largest_node_product", exact(a), exact(b), _exactly(nodes))


def value_at(f: Formula, x: Scalar, order: int = 0) -> Claim | None:
    """f⁽ᵏ⁾(x), to over 100 digits (40 at an irrational x) unless they cancel; nan where it has no value."""
    return _claim("value_at", f, exact(x), order)


def integral(f: Formula, a: Scalar, b: Scalar) -> Integral | None:
    found: Integral | None = _ask("quadrature.integral", f, exact(a), exact(b))
    return found


def endless_integral(f: Formula, a: Scalar, b: Scalar) -> Integral | None:
    """Either end may be infinite."""
    found: Integral | None = _ask("endless.integral", f, *(exact(x) if is_finite(x) else float(x) for x in (a, b)))
    return found


def roots(f: Formula, a: Scalar, b: Scalar) -> Roots | None:
    found: Roots | None = _ask("zeros.roots", f, exact(a), exact(b))
    return found


def common_root(f: PlaneFormula, g: PlaneFormula, near: tuple[float, float]) -> CommonRoot | None:
    """The root of f = g = 0 that this point approximates. None also where no proof is found."""
    found: CommonRoot | None = _ask("krawczyk.common_root", f, g, near)
    return found


def _exactly(numbers: Sequence[Scalar]) -> tuple[Fraction, ...]:
    return tuple(map(exact, numbers))


def _claim(name: str, *arguments: Any) -> Claim | None:
    found: Claim | None = _ask(f"distances.{name}", *arguments)
    return found


@proof
def _piecewise_error(f: Formula, ends: Any, rows: Any, order: int, _texts: Any) -> Claim | None:
    """The many coefficients become fractions only once there is time."""
    return _claim("piecewise_error", f, _exactly(ends), tuple(map(_exactly, rows)), order)


@proof
def _ask(question: str, *arguments: Any) -> Any:
    module, _, name = question.partition(".")
    return getattr(import_module(f"{__package__}.{module}"), name)(*arguments)
