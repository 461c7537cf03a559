"""The error of Hermite interpolation, beside what its formula allows."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from explorer.lessons.interpolation.hermite_curve import graphs_of
from explorer.model.marks import Area, Graph, Mark, Range, Role, Rule
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Plot
from explorer.model.scene import Scene, Value, below
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, error_factor
from explorer.numerics.interpolation.peaks import between, highest
from explorer.numerics.interpolation.polynomial_bounds import derivative_size

_FORMULA = r"f(x) - H(x) = \frac{f^{(2n)}(\xi)}{(2n)!} \prod_{i=1}^{n} (x - x_i)^2"
_ON_A_PIECE = r"f(x) - H(x) = \frac{f^{(4)}(\xi)}{4!} (x - x_i)^2 (x - x_{i+1})^2"

_derivative_size = lru_cache(maxsize=8)(derivative_size)


def error_scene(curve: Curve, f: Formula | None, span: Range, at: float, plot: Callable[[list[Mark]], Plot]) -> Scene:
    order = 4 if isinstance(curve, HermitePieces) else 2 * len(curve.x)
    places, factor = between(curve.x, *span, 12, 100), partial(error_factor, curve)
    largest_factor, derivative = highest(factor, places).height, f"$f^{{({order})}}$"
    upper = graphs_of(curve)
    lower: list[Mark] = [Rule(x=[at], line="dotted")]
    values = []
    if f is None:
        top, name = largest_factor, "factor"
        lower.append(Graph(factor, Role.ERROR, label=rf"$\prod (x-x_i)^2 / {order}!$", domain=span, through=curve.x))
        sentence = (
            f"For a smooth $f$ with these data, the error is {derivative} somewhere times a factor that reaches "
            f"{show(top, 3)}. Type a formula to measure it."
        )
    else:

        def error(x: Floats) -> Floats:
            return np.asarray(np.abs(f(x) - curve(x)))

        largest, size = highest(error, places).height, _derivative_size(f, *span, order)
        bound = size * largest_factor
        floor = 2.0**-48 * _noise(curve, places)
        top, name = max(largest, floor), "$|f - H|$"
        upper.insert(0, Area(f, curve, domain=span, through=curve.x))
        lower.append(Graph(error, Role.ERROR, label="error", domain=span, through=curve.x))
        if 0 < bound < math.inf:
            top = max(top, bound)
            lower.append(
                Graph(
                    lambda x: size * factor(x), Role.GUIDE, label="bound", line="dashed", domain=span, through=curve.x
                )
            )
        lower.append(Rule(y=[floor], text="rounding", line="dotted"))
        sentence = _error_words(len(curve.x), largest, bound, floor, derivative)
        values = [
            Value("max_error", "Largest error", largest, Role.ERROR, text=_above(largest, floor)),
            Value("bound", "Its bound", bound, Role.GUIDE, digits=3),
        ]
        largest_factor = max(largest, floor)
    main = plot(upper)
    is_usual = 1e-290 < largest_factor <= top < 1e290
    y_axis = Axis(name, (largest_factor * 1e-4, top * 3) if is_usual else (1e-16, 1.0), log=True)
    return Scene(
        below(main, Plot(lower, main.x, y_axis), weights=(3, 2)),
        sentence,
        formula=_ON_A_PIECE if isinstance(curve, HermitePieces) else _FORMULA,
        values=values,
    )


def _above(error: float, floor: float) -> str:
    return "rounding" if error <= floor < math.inf else show(error, 3)


def _error_words(n: int, error: float, bound: float, floor: float, derivative: str) -> str:
    if not math.isfinite(error):
        return "The error has no finite maximum here, and the formula does not apply."
    if error <= floor or bound < floor:
        return "The error is no larger than the rounding of the values and slopes can cause."
    measured = f"With {counted(n, 'node')}, $H$ misses $f$ by {show(error, 3)}."
    if not math.isfinite(bound):
        return f"{measured} There is no bound, because {derivative} is not continuous and finite here."
    size = f"$|{derivative.strip('$')}|$"
    if bound > 20 * error:
        return f"{measured} The bound, {show(bound, 3)}, takes the largest {size} for every $x$."
    return f"{measured} The largest {size} gives the bound {show(bound, 3)}."


def _noise(curve: Curve, places: Floats) -> float:
    """The size of the data, times how much the curve can magnify a change in them."""
    size = np.abs(curve.y).max() + np.abs(curve.slopes * curve.x).max()
    if isinstance(curve, HermitePieces):
        return float(size)
    signs = np.where(np.argsort(np.argsort(curve.x)) % 2, -1.0, 1.0)
    return float(size * max(np.abs(replace(curve, y=signs, slopes=0 * signs)(places)).max(), 1))
