"""The shaded integrand, the bars of weights, and the axes that the lessons on integration share."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import spread
from explorer.lessons.gestures import parameter_handles
from explorer.lessons.integration.ends import END_HANDLES
from explorer.model.marks import Area, Bars, Graph, Handles, Label, Mark, Range, Role, Rule, View, Zoomed
from explorer.model.panels import Axis
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.formula import Formula
from explorer.numerics.integration.reference import reference

_MOST_LANDMARKS = 400
_LETTER, _LINE = 7.5, 17
"""About the width of a digit in a label, and the label's height, in pixels."""


@lru_cache(maxsize=64)
def heights(f: Formula, a: float, b: float) -> Range:
    """A range that holds zero and the graph with its narrow peaks, but not the top of a pole."""
    x, true = np.linspace(a, b, 601), reference(f, a, b)
    if true.status == "sure" and not true.singularities:
        x = np.append(x, np.linspace(true.edges[:-1], true.edges[1:], 17))
    y = f(x)
    finite = np.clip(y[np.isfinite(y)], -1e300, 1e300)
    if finite.size and np.isinf(y).any():
        finite = np.quantile(finite, [0.02, 0.98])
    return spread(np.append(finite, 0))


def landmarks(f: Formula, a: float, b: float) -> Floats:
    """For `through`: places that crowd at the peaks, kinks and jumps of f."""
    edges = reference(f, a, b).edges
    return edges[:: len(edges) // _MOST_LANDMARKS + 1]


def interval_axis(a: float, b: float) -> Axis:
    """With room to drag the ends outwards."""
    return Axis("$x$", spread([a, b], 0.04), link="x")


def interval_handles(a: float, b: float, y: float = 0) -> Handles:
    return parameter_handles(END_HANDLES, {"a": a, "b": b}, y, Role.EXACT, tagged=False)


def integrand_axes(f: Formula, a: float, b: float) -> tuple[Axis, Axis]:
    """A wild approximation leaves the picture, rather than flatten f."""
    low, high = heights(f, a, b)
    room = high - low
    return interval_axis(a, b), Axis("$y$", within=(low - room, high + room), including=(low, high))


def shaded_integrand(
    f: Function,
    domain: Range,
    p: Function | None = None,
    *,
    peaks: ArrayLike = (),
    nodes: ArrayLike = (),
    labels: tuple[str, str] = ("", ""),
    is_listed: bool = True,
) -> list[Mark]:
    """The area under f; or the area under p, and what lies between the two. `labels` are those of f and p.

    A side panel has no room to list them in a legend, but hides its curves with them all the same.
    """
    graph = Graph(
        f,
        Role.EXACT,
        label=labels[0] * is_listed,
        gives_away=labels[0],
        line="dashed" if p else "solid",
        domain=domain,
        through=peaks,
    )
    if p is None:
        return [Area(f, role=Role.GUIDE, domain=domain, through=peaks), graph]

    def under_both(x: Floats) -> Floats:
        """Blue stops where orange starts, since the two tints would mix to grey."""
        y = f(x)
        return np.clip(p(x), np.fmin(y, 0), np.fmax(y, 0))

    both = np.append(peaks, nodes)
    return [
        Area(under_both, role=Role.APPROXIMATION, domain=domain, through=both, gives_away=labels),
        Area(f, p, domain=domain, through=both, gives_away=labels),
        graph,
        Graph(p, label=labels[1] * is_listed, gives_away=labels[1], domain=domain, through=nodes),
    ]


def weight_bars(x: Floats, w: Floats, width: float, *, faint: bool = False) -> list[Mark]:
    """Negative weights are orange."""
    signs = (Role.APPROXIMATION, w >= 0), (Role.ERROR, w < 0)
    return [Rule(y=[0]), *(Bars(x[chosen], w[chosen], role, width=width, faint=faint) for role, chosen in signs)]


def weight_labels(x: Floats, w: Floats, width: float, texts: Mapping[int, str]) -> Zoomed:
    """Above the bars with these indices. One that would cover another bar or label is left out."""
    tops = np.maximum(w, 0)

    def build(view: View) -> list[Mark]:
        scale = view.width / (view.x[1] - view.x[0])
        across, up = (x - view.x[0]) * scale, tops * view.height / (view.y[1] - view.y[0])
        halves = np.zeros(len(x))
        halves[list(texts)] = [_LETTER * len(text) / 2 + 1 for text in texts.values()]
        middles = np.clip(across, halves, view.width - halves)

        def is_free(i: int) -> bool:
            bars = (np.abs(across - middles[i]) < halves[i] + width * scale / 2) & (up > up[i] + _LINE / 2)
            labels = (np.abs(middles - middles[i]) < halves + halves[i]) & (np.abs(up - up[i]) < _LINE) & (halves > 0)
            return not bars.any() and labels.sum() == 1

        return [Label(x[i], tops[i], text) for i, text in texts.items() if is_free(i)]

    return Zoomed(build)
