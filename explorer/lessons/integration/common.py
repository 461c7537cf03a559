"""What the lessons on integration share: the shaded integrand, the error against the reference, and notices."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import error_range, positive, spread
from explorer.lessons.function_checks import limit_notices, require_interval
from explorer.lessons.gestures import parameter_handles
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Area, Band, Bars, Graph, Handles, Label, Mark, Range, Role, Rule, View, Zoomed
from explorer.model.numerals import correct_digits, first_few, show
from explorer.model.panels import Axis
from explorer.model.scene import Notice, Value
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.reference import Reference, reference

_DIGITS = 11
_MOST_LANDMARKS = 400
_LETTER, _LINE = 7.5, 17
"""About the width of a digit in a label, and the label's height, in pixels."""


class IntegralLesson(Lesson):
    """On the integral of f from a to b. Each lesson declares the three with its own defaults."""

    f: kinds.Function
    a: kinds.Real
    b: kinds.Real

    @property
    def problem(self) -> tuple[Formula, float, float]:
        return self.f, float(self.a), float(self.b)

    def check(self) -> None:
        require_room(self.a, self.b)


def require_room(a: float, b: float) -> None:
    """An interval in which thousands of nodes are still distinct doubles."""
    require_interval(a, b)
    if b - a < max(1e-9 * max(abs(a), abs(b)), 1e-300):
        raise InputError("The interval is too narrow for distinct nodes; move b further from a.", parameter="b")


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
    return Axis("$x$", spread([a, b], 0.04))


def interval_handles(a: float, b: float, y: float = 0) -> Handles:
    return parameter_handles("end of the interval", {"a": a, "b": b}, y, Role.EXACT, tagged=False)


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
) -> list[Mark]:
    """The area under f; or the area under p, and what lies between the two. `labels` are those of f and p."""
    graph = Graph(f, Role.EXACT, label=labels[0], line="dashed" if p else "solid", domain=domain, through=peaks)
    if p is None:
        return [Area(f, role=Role.GUIDE, domain=domain, through=peaks), graph]

    def under_both(x: Floats) -> Floats:
        """Blue stops where orange starts, since the two tints would mix to grey."""
        y = f(x)
        return np.clip(p(x), np.fmin(y, 0), np.fmax(y, 0))

    both = np.append(peaks, nodes)
    return [
        Area(under_both, role=Role.APPROXIMATION, domain=domain, through=both),
        Area(f, p, domain=domain, through=both),
        graph,
        Graph(p, label=labels[1], domain=domain, through=nodes),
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


def rounding_band(floor: float, x: float) -> list[Mark]:
    """For a log axis. The word stands at x above the band, which the markers fill."""
    return [Band(y=(1e-300, floor)), Label(x, floor, "rounding", Role.GUIDE, fit=False)] if floor > 1e-300 else []


def reference_notices(true: Reference) -> list[Notice]:
    return [] if true.status == "sure" else [Notice("warning", f"{true.reason} No error is shown.")]


def failed_node(x: Floats, y: Floats) -> float | None:
    """The first node at which f has no finite value."""
    failed = x[~np.isfinite(y)]
    return float(failed[0]) if failed.size else None


def node_notices(f: Formula, x: Floats, y: Floats, a: float, b: float) -> list[Notice]:
    """On nodes where f is a limit, or has no value."""
    failed = np.unique(x[~np.isfinite(y)])
    if not failed.size:
        return limit_notices(f, x)
    places = first_few(failed)
    at_ends = np.isin(failed, (a, b)).all()
    advice = "Use an open rule, such as the midpoint rule" if at_ends else "Choose other nodes or another interval"
    return [Notice("error", f"$f$ has no finite value at the node{'s' * (len(failed) > 1)} $x$ = {places}. {advice}.")]


@dataclass(frozen=True)
class Outcome:
    """The value of a rule beside the reference."""

    value: float
    true: Reference
    floor: float
    """About the most that rounding adds to the value."""

    @property
    def error(self) -> float:
        """Integral minus rule; nan where that is not known."""
        return self.true.value - self.value if self.true.status == "sure" and math.isfinite(self.value) else math.nan

    @property
    def is_known(self) -> bool:
        return math.isfinite(self.error)

    @property
    def doubt(self) -> float:
        """How far off `error` may be."""
        return self.true.error + math.ulp(self.true.value)

    @property
    def is_rounding(self) -> bool:
        return abs(self.error) <= self.floor + self.doubt

    def exceeds(self, bound: float) -> bool:
        """Then the search for the largest derivative has missed a narrow peak, and the bound must not be shown."""
        return abs(self.error) > 1.001 * bound + 10 * (self.floor + self.doubt)

    def error_text(self, most_digits: int = 3, *, signed: bool = False) -> str:
        """With no more digits than the reference can vouch for."""
        if not self.is_known:
            return "–"
        if abs(self.error) <= 3 * self.doubt:
            return f"under {show(6 * self.doubt, 1)}" if self.error else "0"
        digits = int(np.clip(math.log10(abs(self.error)) - math.log10(self.doubt), 1, most_digits))
        return show(self.error if signed else abs(self.error), digits)

    def values(self) -> list[Value]:
        true = self.true.value if self.true.status == "sure" else math.nan
        value = self.value if math.isfinite(self.value) else math.nan
        correct = correct_digits(self.value, true) if self.is_known else None
        sure_digits = min(_DIGITS, correct_digits(true, true + self.doubt) - 1)
        if math.isnan(true):
            text: str = "diverges" if self.true.status == "divergent" else self.true.status
        else:
            text = show(true, sure_digits) if sure_digits > 0 else f"0 ± {show(2 * (abs(true) + self.doubt), 1)}"
        return [
            Value("value", "Rule", value, Role.APPROXIMATION, digits=_DIGITS, correct=correct),
            Value("reference", "Integral", true, text=text if true else "0"),
            Value("error", "Integral − rule", self.error, Role.ERROR, text=self.error_text(4, signed=True)),
        ]


def error_axis(*errors: ArrayLike, label: str = "error") -> Axis:
    """A log axis over whole powers of ten that holds all these."""
    return Axis(label, error_range(np.maximum(positive(*errors), 1e-290)), log=True)


def derivative_symbol(k: int) -> str:
    return "f" + "'" * k if k < 4 else f"f^{{({k})}}"
