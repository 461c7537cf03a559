"""Six ways to a root. Each yields its iterates for as long as it is asked; `iteration.iterate` decides when to stop.

They use the ordinary operators only, so they run on the numbers of every arithmetic and on mpmath's.
`keep` stores a new iterate: exact arithmetic passes one that stops its fractions from growing without end.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from explorer.numerics.arithmetic import is_finite
from explorer.numerics.arrays import Scalar

Map = Callable[[Scalar], Scalar]
Point = tuple[Scalar, Scalar]
Model = Literal["start", "midpoint", "chord", "halved", "tangent", "secant", "parabola", "nudge"]


@dataclass(frozen=True)
class Iterate:
    x: Scalar
    fx: Scalar
    model: Model = "start"
    """What stood in for f to give x."""
    through: tuple[Point, ...] = ()
    """The points that the model was laid through."""
    bracket: tuple[Scalar, Scalar] | None = None
    """The one in which x was chosen."""
    close: bool = False
    """Whether the method's own stopping test holds. That alone does not make x a root."""
    best: Point | None = None
    """The method's answer so far, where that need not be x."""


def as_is(x: Scalar) -> Scalar:
    return x


def opposite(u: Scalar, v: Scalar) -> bool:
    """Compares signs, because the product u·v can underflow."""
    return bool(u < 0 < v or v < 0 < u)


def bisection(f: Map, a: Scalar, b: Scalar, tol: Scalar) -> Iterator[Iterate]:
    fa = f(a)
    while True:
        c = a + (b - a) / 2
        fc = f(c)
        yield Iterate(c, fc, "midpoint", bracket=(a, b), close=b - a < tol)
        if opposite(fa, fc):
            b = c
        else:
            a, fa = c, fc


def regula_falsi(f: Map, a: Scalar, b: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    fa, fb = f(a), f(b)
    while True:
        c = keep(chord_root(a, fa, b, fb))
        fc = f(c)
        yield Iterate(c, fc, "chord", ((a, fa), (b, fb)), (a, b), close=b - a < tol or abs(fc) < tol)
        if opposite(fa, fc):
            b, fb = c, fc
        else:
            a, fa = c, fc


def illinois(f: Map, a: Scalar, b: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    """Regula falsi, but an end that stays twice in a row has its value halved."""
    fa, fb = f(a), f(b)
    stayed, halved = "", False
    while True:
        c = keep(chord_root(a, fa, b, fb))
        fc = f(c)
        close = b - a < tol or abs(fc) < tol
        yield Iterate(c, fc, "halved" if halved else "chord", ((a, fa), (b, fb)), (a, b), close)
        if opposite(fc, fb):
            halved, stayed = stayed == "b" or c == a, "b"
            a, fa, fb = c, fc, fb / 2 if halved else fb
        else:
            halved, stayed = stayed == "a" or c == b, "a"
            b, fb, fa = c, fc, fa / 2 if halved else fa


def chord_root(a: Scalar, fa: Scalar, b: Scalar, fb: Scalar) -> Scalar:
    """Measured from the nearer end, so that rounding cannot push it out of [a, b]."""
    if abs(fb) < abs(fa):
        a, fa, b, fb = b, fb, a, fa
    return a - fa / (fb - fa) * (b - a)


def newton(f: Map, df: Map, x: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    """Ends where the tangent is level, upright or missing."""
    fx = f(x)
    while (slope := df(x)) != 0 and is_finite(slope):
        s = -fx / slope
        touching = (x, fx)
        x = keep(x + s)
        fx = f(x)
        yield Iterate(x, fx, "tangent", (touching,), close=abs(s) < tol)


def secant(f: Map, x0: Scalar, x1: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    """Ends where the secant is level."""
    f0, f1 = f(x0), f(x1)
    while f0 != f1:
        s = -f1 / (f0 - f1) * (x0 - x1)
        x2 = keep(x1 + s)
        f2 = f(x2)
        yield Iterate(x2, f2, "secant", ((x0, f0), (x1, f1)), close=abs(s) < tol)
        x0, f0, x1, f1 = x1, f1, x2, f2


def brent(f: Map, a: Scalar, b: Scalar, tol: Scalar, eps: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    """Brent (1973). b is the best point, a the one before it, and [b, c] the bracket. eps is the unit roundoff."""
    fa, fb = f(a), f(b)
    c, fc = a, fa
    s = earlier = b - a
    while True:
        if abs(fc) < abs(fb):
            a, fa, b, fb, c, fc = b, fb, c, fc, b, fb
        half, least = (c - b) / 2, tol / 2 + 2 * eps * abs(b)
        through: tuple[Point, ...] = ((a, fa), (b, fb)) if a == c else ((a, fa), (b, fb), (c, fc))
        model: Model = "secant" if a == c else "parabola"
        trial = interpolation_step(through) if abs(earlier) > least and abs(fb) < abs(fa) else None
        # Interpolate only while that stays well inside the bracket and the steps keep halving.
        if (
            trial is not None
            and not opposite(trial, half)
            and 2 * abs(trial) < min(abs(earlier), 3 * abs(half) - least)
        ):
            earlier, s = s, trial
        else:
            earlier, s, model, through = half, half, "midpoint", ()
        x = keep(b + s)
        if abs(s) < least < abs(half):
            x, model, through = keep(b + least if half > 0 else b - least), "nudge", ()
        bracket = (min(b, c), max(b, c))
        a, fa, b, fb = b, fb, x, f(x)
        if not opposite(fb, fc):
            c, fc, s, earlier = a, fa, b - a, b - a
        best = (c, fc) if abs(fc) < abs(fb) else (b, fb)
        yield Iterate(b, fb, model, through, bracket, close=abs(c - b) / 2 <= least, best=best)


def interpolation_step(points: tuple[Point, ...]) -> Scalar | None:
    """From the second point to where x, as a polynomial in y through all of them, has y = 0."""
    values = [y for _, y in points]
    if len(set(values)) < len(values) or not all(map(is_finite, values)):
        return None
    step = 0
    for x, y in points[::2]:
        term = x - points[1][0]
        for other in values:
            if other != y:
                term = term * (other / (other - y))
        step = step + term
    return step
