"""Difference quotients, for the numbers of any arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from explorer.numerics.arrays import Scalar

Sampled = Callable[[Scalar], Scalar]


def forward(f: Sampled, x: Scalar, h: Scalar) -> Scalar:
    return (f(x + h) - f(x)) / h


def central(f: Sampled, x: Scalar, h: Scalar) -> Scalar:
    return (f(x + h) - f(x - h)) / (2 * h)


def richardson(f: Sampled, x: Scalar, h: Scalar) -> Scalar:
    """Halving h quarters the error of the central quotient, so a third of the change is still to come."""
    coarse, fine = central(f, x, h), central(f, x, h / 2)
    return fine + (fine - coarse) / 3


def second(f: Sampled, x: Scalar, h: Scalar) -> Scalar:
    return (f(x + h) - 2 * f(x) + f(x - h)) / (h * h)


@dataclass(frozen=True)
class Scheme:
    """Its error is constant · h^order · f^(derivative + order) at some point between its outer places."""

    quotient: Callable[[Sampled, Scalar, Scalar], Scalar]
    derivative: int
    order: int
    constant: Fraction
    places: tuple[float, ...]
    """In steps from x."""
    weight: int
    """The sizes of its coefficients, added up."""


SCHEMES = {
    "forward": Scheme(forward, 1, 1, Fraction(1, 2), (0, 1), 2),
    "central": Scheme(central, 1, 2, Fraction(1, 6), (-1, 1), 1),
    "richardson": Scheme(richardson, 1, 4, Fraction(1, 480), (-1, -0.5, 0.5, 1), 3),
    "second": Scheme(second, 2, 2, Fraction(1, 12), (-1, 0, 1), 4),
}
