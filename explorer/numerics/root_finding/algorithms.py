"""The ways to a root, in the ordinary operators only, so that they run on the numbers of every arithmetic.

For as long as it is asked, each yields the new point, f there, and whether its own stopping test holds. After these
come the numbers that the point was found from.
"""

from collections.abc import Callable, Iterator, Sequence

from explorer.numerics.arithmetic import is_finite
from explorer.numerics.arrays import Scalar

Map = Callable[[Scalar], Scalar]
Point = tuple[Scalar, Scalar]
Steps = Iterator[tuple[Scalar, ...]]


def opposite(u: Scalar, v: Scalar) -> bool:
    """Compares signs, because the product u·v can underflow."""
    return bool(u < 0 < v or v < 0 < u)


def bisection(f: Map, a: Scalar, b: Scalar, tol: Scalar) -> Steps:
    fa = f(a)
    while True:
        c = a + (b - a) / 2
        fc = f(c)
        done = b - a < tol
        yield c, fc, done, a, b
        if opposite(fa, fc):
            b = c
        else:
            a, fa = c, fc


def regula_falsi(f: Map, a: Scalar, b: Scalar, tol: Scalar) -> Steps:
    fa, fb = f(a), f(b)
    while True:
        c = chord_root(a, fa, b, fb)
        fc = f(c)
        done = b - a < tol or abs(fc) < tol
        yield c, fc, done, a, fa, b, fb
        if opposite(fa, fc):
            b, fb = c, fc
        else:
            a, fa = c, fc


def illinois(f: Map, a: Scalar, b: Scalar, tol: Scalar) -> Steps:
    """Regula falsi, but an end that stays twice in a row has its value halved."""
    fa, fb = f(a), f(b)
    stayed, halved = "", False
    while True:
        c = chord_root(a, fa, b, fb)
        fc = f(c)
        done = b - a < tol or abs(fc) < tol
        yield c, fc, done, a, fa, b, fb, halved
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


def newton(f: Map, df: Map, x: Scalar, tol: Scalar) -> Steps:
    """Ends where the tangent is level, upright or missing."""
    fx = f(x)
    while (slope := df(x)) != 0 and is_finite(slope):
        s = -fx / slope
        x_new = x + s
        f_new = f(x_new)
        yield x_new, f_new, abs(s) < tol, x, fx
        x, fx = x_new, f_new


def secant(f: Map, x0: Scalar, x1: Scalar, tol: Scalar) -> Steps:
    """Ends where the secant is level."""
    f0, f1 = f(x0), f(x1)
    while f0 != f1:
        s = -f1 / (f0 - f1) * (x0 - x1)
        x2 = x1 + s
        f2 = f(x2)
        yield x2, f2, abs(s) < tol, (x0, f0), (x1, f1)
        x0, f0, x1, f1 = x1, f1, x2, f2


def inverse_quadratic(f: Map, x0: Scalar, x1: Scalar, tol: Scalar) -> Steps:
    """A secant step gives the third point. Ends where two of the three values are equal."""
    points: tuple[Point, ...] = ((x0, f(x0)), (x1, f(x1)))
    while (s := interpolation_step(points)) is not None:
        x = points[1][0] + s
        fx = f(x)
        yield x, fx, abs(s) < tol, *points
        points = (points[1], (x, fx), points[0])  # The newest stands second.


def brent(f: Map, a: Scalar, b: Scalar, tol: Scalar, eps: Scalar) -> Steps:
    """Brent (1973). b is the best point, a the one before it, and [b, c] the bracket. eps is the unit roundoff."""
    fa, fb = f(a), f(b)
    c, fc = a, fa
    s = earlier = b - a
    while True:
        if abs(fc) < abs(fb):
            a, fa, b, fb, c, fc = b, fb, c, fc, b, fb
        half, least = (c - b) / 2, tol / 2 + 2 * eps * abs(b)
        points = ((a, fa), (b, fb)) if a == c else ((a, fa), (b, fb), (c, fc))
        trial: Scalar = interpolation_step(points) if abs(earlier) > least and abs(fb) < abs(fa) else None
        # Interpolate only while that stays well inside the bracket and the steps go on halving.
        is_inward = trial is not None and not opposite(trial, half)
        if is_inward and 2 * abs(trial) < min(abs(earlier), 3 * abs(half) - least):
            earlier, s, how = s, trial, "secant" if a == c else "parabola"
        else:
            earlier, s, how = half, half, "midpoint"
        x = b + s
        if abs(s) < least < abs(half):
            x, how = b + least if half > 0 else b - least, "nudge"
        a, fa, b, fb = b, fb, x, f(x)
        if not opposite(fb, fc):
            c, fc, s, earlier = a, fa, b - a, b - a
        yield b, fb, abs(c - b) / 2 <= least, c, fc, how, points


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


def manual(f: Map, a: Scalar, b: Scalar, choose: Callable[[dict[str, Scalar]], Scalar]) -> Steps:
    """`choose` is offered the candidates, and gives one of them, any other point, or None to stop."""
    points = [(a, f(a)), (b, f(b))]
    while (x := choose(candidates(points))) is not None:
        fx = f(x)
        yield x, fx, *bracket_of(points), points[-3:]
        points.append((x, fx))


def candidates(points: Sequence[Point]) -> dict[str, Scalar]:
    """The middle of the bracket, and the roots of the secant and the sideways parabola through the latest points."""
    a, b = bracket_of(points)
    offered = {"midpoint": a + (b - a) / 2}
    for name, count in (("secant", 2), ("parabola", 3)):
        if len(points) >= count and (s := interpolation_step((points[-2], points[-1], *points[-count:-2]))) is not None:
            offered[name] = points[-1][0] + s
    return {name: x for name, x in offered.items() if is_finite(x)}


def bracket_of(points: Sequence[Point]) -> tuple[Scalar, Scalar]:
    """The first two points are a bracket. Each later one inside it replaces the end that has its sign."""
    (a, fa), (b, _) = points[:2]
    for x, fx in points[2:]:
        if a < x < b:
            a, b = (a, x) if opposite(fa, fx) else (x, b)
    return a, b


def fixed_point(g: Map, x: Scalar, tol: Scalar) -> Steps:
    """Here f is g(x) − x."""
    x_new = g(x)
    while True:
        done = abs(x_new - x) < tol
        x, x_new = x_new, g(x_new)
        yield x, x_new - x, done


def aitken(x0: Scalar, x1: Scalar, x2: Scalar) -> Scalar | None:
    """The limit of the geometric sequence that starts like this. None if the two steps are equal."""
    step, bend = x2 - x1, (x2 - x1) - (x1 - x0)
    return x2 - step * (step / bend) if bend != 0 else None
