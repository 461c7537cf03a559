"""Points that a formula gives at typed nodes, for lessons with the parameters `points`, `f`, `nodes` and `at`."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation.marker import marker_following
from explorer.model import kinds
from explorer.model.marks import Graph, Handles, Role
from explorer.model.numerals import counted, is_short_fraction, show
from explorer.model.panels import Panel, Plot
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import EXACT, exact, is_finite, to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.number import Number, read_number
from explorer.tabular.grid import Grid
from explorer.tabular.ragged import Ragged

_CHEBYSHEV = re.compile(r"\s*cheb(?:yshev)?\s*\(\s*([0-9]{1,9})\s*(?:,([^,]+),([^,]+))?\)\s*", re.IGNORECASE)
_MOST_CHEBYSHEV = 500
_NOISE = Fraction(1, 10**45)


class Nodes(kinds.Vector):
    """Distinct numbers, or `chebyshev(n, a, b)`."""

    def read_text(self, text: str) -> Grid:
        if not (call := _CHEBYSHEV.fullmatch(text)):
            if text.strip().lower().startswith("cheb"):
                raise InputError("Type chebyshev(n, a, b) for n nodes in the interval from a to b.")
            return super().read_text(text)
        n, a, b = int(call[1]), read_number(call[2] or -1), read_number(call[3] or 1)
        if not (0 < n <= _MOST_CHEBYSHEV and a < b):
            raise InputError(f"In chebyshev(n, a, b), give n from 1 to {_MOST_CHEBYSHEV}, and a less than b.")
        if a.is_rational and b.is_rational:
            middle, radius = str((a.exact + b.exact) / 2), str((b.exact - a.exact) / 2)
        else:
            middle, radius = f"(({a.text})+({b.text}))/2", f"(({b.text})-({a.text}))/2"
        start = f"{middle}+" * (middle != "0") + f"{radius}*" * (radius != "1")
        return Grid([middle if k == n else f"{start}cos({k}pi/{2 * n})" for k in range(2 * n - 1, 0, -2)])

    def checked(self, grid: Grid) -> Grid:
        kinds.require_distinct((grid := super().checked(grid)).array)
        return grid


def function_field(label: str = "Or values of a function") -> Parameter[Formula | None]:
    return kinds.maybe(kinds.Function("x", label), "none")


def nodes_field(
    most: int, fewest: int = 1, *, rare: bool = False, empty: str = "those of the points"
) -> Parameter[Grid | None]:
    hint = "Such as 1, 2, 4 or chebyshev(4, 0, pi)."
    return kinds.maybe(Nodes([0], "At the nodes", fewest=fewest, most=most, hint=hint, rare=rare), empty)


def following(lesson: Any, changes: Changes, sample: Callable[[Formula, Grid], Grid] | None = None) -> dict[str, Any]:
    """For `follow`. A formula and nodes make the points, and points given alone dismiss both."""
    f, nodes, points = changes.get("f", lesson.f), changes.get("nodes", lesson.nodes), changes.get("points")
    sample, more = sample or stored_points, dict[str, Any]()
    if points is not None:
        more = {"nodes": None} | ({} if changes.get("f") else {"f": None})
    elif f and changes.keys() & {"f", "nodes"}:
        wanted = nodes or lesson.points.column(0)
        if nodes is None and not np.isfinite(f(wanted.array)).all() and _shows_an_example(lesson):
            wanted = more["nodes"] = _elsewhere(f, len(wanted)) or wanted
        more["points"] = replacing(lesson, sample(f, wanted))
        points = None if wanted == lesson.points.column(0) else more["points"]
    elif lesson.f and not f:
        more["nodes"] = None
    return more if points is None else more | dict(marker_following(points.array[:, 0], lesson))


def replacing(lesson: Any, samples: Grid) -> Grid:
    """The samples of a formula, with a notice if they take the place of the user's own points."""
    if lesson.f or samples == lesson.points or _shows_an_example(lesson):
        return samples
    told = [
        f"Samples of the formula took the place of your {counted(len(lesson.points), 'point')}. Undo brings yours back."
    ]
    if isinstance(samples, Ragged):
        return Ragged(samples, samples.lengths, told)
    return Grid(samples, samples.names, told)


def _shows_an_example(lesson: Any) -> bool:
    return lesson.from_example("points") is not None


def _elsewhere(f: Formula, n: int) -> Grid | None:
    """An example's nodes are no reason to refuse ln x, whose own nodes are typed next."""
    tried = (np.round(unit * np.arange(1, n + 1), 1) for unit in (1, 0.1, 10, -1))
    return next((Grid(x) for x in tried if np.isfinite(f(x)).all()), None)


def data_of(lesson: Any) -> Grid:
    """The points, or with a formula its values to 50 digits."""
    return true_points(lesson.f, lesson.nodes or lesson.points.column(0)) if lesson.f else lesson.points


@lru_cache(maxsize=8)
def true_points(f: Formula, nodes: Grid) -> Grid:
    x = [nodes.entry(i) for i in range(len(nodes))]
    return Grid([[node, _value(f, node.exact, node.is_rational)] for node in x])


def stored_points(f: Formula, nodes: Grid) -> Grid:
    """For the table of points: short fractions, and otherwise doubles."""
    points = true_points(f, nodes)
    values = [y if is_short_fraction(y) else to_float(y) for y in points.exact[:, 1]]
    return Grid([[nodes.entry(i), y] for i, y in enumerate(values)])


def with_value(data: Grid, i: int, text: str) -> Grid:
    """Typing over a value dismisses a formula. Its other values stay as doubles, which read back the same."""
    for j in range(len(data)):
        if not (value := data.entry(j, 1)).is_rational:
            data = data.with_entry((j, 1), value.text)
    return data.with_entry((i, 1), text)


@lru_cache(maxsize=1024)
def _value(f: Formula, x: Fraction, is_rational: bool) -> Number:
    """sin(π/6) becomes 1/2 and sin π becomes 0, but neither counts as known exactly."""
    value = f.precise(x, 70)
    if not is_finite(value) or not is_finite(to_float(value)):
        text = f"The formula has no finite value at the node {show(to_float(x))}; change the nodes first."
        raise InputError(text, parameter="f")
    value = exact(value) if abs(value) * 10**1000 > 1 else Fraction(0)
    if is_rational and f.is_rational and is_short_fraction(ratio := f.evaluate(x, EXACT), 10**40):
        return read_number(ratio)
    slope = float(f.derivative()(np.array(to_float(x))))
    noise = _NOISE * (abs(value) + (abs(x * exact(slope)) if np.isfinite(slope) else 0))
    if abs((short := value.limit_denominator(10**12)) - value) <= noise:
        value = short
    return read_number(to_float(value)).refined(value, False)


def along_formula(panel: Panel, f: Formula | None, data: Grid, at: float) -> Panel:
    """Puts f into the plot of the points, which then slide along it."""
    if not f or not isinstance(panel, Plot) or panel.add is None:
        return panel
    *others, handles = panel.marks
    assert isinstance(handles, Handles)
    nodes = data.column(0)

    def placed(moved: Grid, x: float | None = None) -> Changes:
        return {"at": at} | ({"nodes": moved} if x is None or np.isfinite(f(x)) else {})

    sliding = replace(
        handles,
        axis="x",
        move=lambda i, x, y: placed(nodes.with_entry(i, x), x),
        remove=lambda i: placed(nodes.without_row(i)),
    )
    marks = [*others, Graph(f, Role.EXACT, label="$f$", line="dashed"), sliding]
    return replace(panel, marks=marks, add=lambda x, y: placed(nodes.inserted(len(nodes), x), x))


def notices(lesson: Any, data: Grid) -> list[Notice]:
    if not lesson.f:
        return [Notice("info", "The nodes wait for a function; until then the points count.")] * bool(lesson.nodes)
    given = lesson.points.array
    is_same = given.shape == data.shape and np.allclose(given, data.array, rtol=1e-12, atol=0)
    return limit_notices(lesson.f, data.array[:, 0]) + [
        Notice("info", "The values are those of the function, and not those of the given points.")
    ] * (not is_same)
