"""The algorithms with a record of each step. `iteration.iterate` decides when to stop.

`keep` stores a new iterate: exact arithmetic passes one that stops its fractions from growing without end.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, cast

from explorer.numerics.arrays import Scalar
from explorer.numerics.root_finding import algorithms
from explorer.numerics.root_finding.algorithms import Map, Point, Steps

Model = Literal["start", "midpoint", "chord", "halved", "tangent", "secant", "parabola", "nudge", "free"]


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


def bisection(f: Map, a: Scalar, b: Scalar, tol: Scalar) -> Iterator[Iterate]:
    for c, fc, close, *ends in algorithms.bisection(f, a, b, tol):
        yield Iterate(c, fc, "midpoint", bracket=tuple(ends), close=close)


def regula_falsi(f: Map, a: Scalar, b: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    return (_chord(*step) for step in _keeping(keep, algorithms.regula_falsi, [f], [a, b], tol))


def illinois(f: Map, a: Scalar, b: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    return (_chord(*step) for step in _keeping(keep, algorithms.illinois, [f], [a, b], tol))


def _chord(
    c: Scalar, fc: Scalar, close: bool, a: Scalar, fa: Scalar, b: Scalar, fb: Scalar, halved: bool = False
) -> Iterate:
    return Iterate(c, fc, "halved" if halved else "chord", ((a, fa), (b, fb)), (a, b), close)


def newton(f: Map, df: Map, x: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    for new, f_new, close, *touching in _keeping(keep, algorithms.newton, [f, df], [x], tol):
        yield Iterate(new, f_new, "tangent", (tuple(touching),), close=close)


def secant(f: Map, x0: Scalar, x1: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    for x, fx, close, *through in _keeping(keep, algorithms.secant, [f], [x0, x1], tol):
        yield Iterate(x, fx, "secant", tuple(through), close=close)


def inverse_quadratic(f: Map, x0: Scalar, x1: Scalar, tol: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    for x, fx, close, *through in _keeping(keep, algorithms.inverse_quadratic, [f], [x0, x1], tol):
        yield Iterate(x, fx, "parabola" if len(through) == 3 else "secant", tuple(through), close=close)


def manual(f: Map, a: Scalar, b: Scalar, picks: Sequence[Scalar], keep: Map = as_is) -> Iterator[Iterate]:
    """A pick is a number or the name of a candidate. It ends at a candidate that is not on offer.

    There is no stopping test, so the referee looks at every point.
    """
    waiting = iter(picks)

    def choose(offered: dict[str, Scalar]) -> Scalar:
        x = offered.get(pick) if isinstance(pick := next(waiting, None), str) else pick
        return None if x is None else keep(x)

    for pick, (x, fx, *ends, latest) in zip(picks, algorithms.manual(f, a, b, choose), strict=False):
        model = cast(Model, pick if isinstance(pick, str) else "free")
        yield Iterate(x, fx, model, points_used(model, latest), tuple(ends), close=True)


def points_used(candidate: str, points: Sequence[Point]) -> tuple[Point, ...]:
    return tuple({"secant": points[-2:], "parabola": points[-3:]}.get(candidate, ()))


def brent(f: Map, a: Scalar, b: Scalar, tol: Scalar, eps: Scalar, keep: Map = as_is) -> Iterator[Iterate]:
    for x, fx, close, c, fc, model, points in _keeping(keep, algorithms.brent, [f], [a, b], tol, eps):
        through = points if model in ("secant", "parabola") else ()
        best = (c, fc) if abs(fc) < abs(fx) else (x, fx)
        yield Iterate(x, fx, model, through, (min(a, b), max(a, b)), close, best)
        a, b = x, c


@dataclass(frozen=True)
class _Place:
    """A point of the x-axis. A step from it leads to a kept place, and the way between two is a plain number."""

    x: Scalar
    keep: Map

    def __add__(self, step: Scalar) -> "_Place":
        return _Place(self.keep(self.x + step), self.keep)

    def __sub__(self, other: Scalar) -> Scalar:
        return self.x - other.x if isinstance(other, _Place) else _Place(self.keep(self.x - other), self.keep)

    def __abs__(self) -> Scalar:
        return abs(self.x)


def _keeping(
    keep: Map, algorithm: Callable[..., Steps], functions: Sequence[Map], starts: Sequence[Scalar], *limits: Scalar
) -> Steps:
    """Runs the algorithm on places, so that it need not know of `keep`."""
    if keep is as_is:
        return algorithm(*functions, *starts, *limits)
    of_place = [lambda place, g=g: g(place.x) for g in functions]
    return map(_plain, algorithm(*of_place, *(_Place(x, keep) for x in starts), *limits))


def _plain(item: Scalar) -> Scalar:
    if isinstance(item, tuple):
        return tuple(map(_plain, item))
    return item.x if isinstance(item, _Place) else item
