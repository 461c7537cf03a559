"""The real line above the numbers of a system, and the sawteeth of the error below them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, partial

import numpy as np

from explorer.lessons.floating_point.number_line import words
from explorer.model.marks import (
    Band,
    Curve,
    Dots,
    Graph,
    Handles,
    Label,
    Mark,
    Polygons,
    Range,
    Role,
    Rule,
    Segments,
    View,
    Zoomed,
)
from explorer.model.numerals import decimal, power_of_ten
from explorer.model.panels import Axis, Plot
from explorer.model.scene import Layout, Notice, below
from explorer.numerics.arithmetic import Short, System, to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.floating_point.members import Cells, cells_at, gap_at, overflow_edge, underflow_edge
from explorer.numerics.number import Number

_TINY, _HUGE = 1e-280, 1e300
_FINEST = 1e-12
"""The narrowest view, relative to x, in which doubles can place things."""
_MOST_FUNNELS = 70
_ROWS = -0.65, 1.5


def _drawable(x: Fraction | float) -> float:
    return min(max(to_float(x), _TINY), _HUGE)


@dataclass(frozen=True)
class Picture:
    system: System
    scale: str
    centre: Number

    @property
    def is_log(self) -> bool:
        return self.scale == "logarithmic"

    @cached_property
    def span(self) -> Range:
        system, centre = self.system, min(max(float(self.centre), -_HUGE), _HUGE)
        top = _drawable(max(overflow_edge(system) * Fraction(8, 7), abs(self.centre.exact) * Fraction(21, 20)))
        if self.is_log:
            low = _drawable(min(system.smallest / 3, abs(self.centre.exact) / 2 or system.smallest))
            return min(low, top / 4), 1.5 * top
        if self.scale == "linear":
            return -top * (centre < 0), top
        reach = max(_drawable(gap_at(system, self.centre.exact) * Fraction(9, 2)), _FINEST * abs(centre))
        if abs(self.centre.exact) < system.xmin:
            reach = _drawable(2 * system.xmin)
            return (-reach, 0) if centre < 0 else (0, reach)
        return centre - reach, centre + reach

    @property
    def notices(self) -> list[Notice]:
        if self.scale == "near" and 5 * gap_at(self.system, self.centre.exact) < _FINEST * abs(self.centre):
            return [words.CROWDED]
        if self.system.xmax > _HUGE or self.system.smallest < _TINY:
            return [words.cut_off(_TINY, _HUGE)]
        return []

    def layout(
        self, x: Fraction, fl: Short, digits: str, error: Fraction | float, relative: Fraction | float
    ) -> Layout:
        system, epsilon = self.system, float(self.system.unit_roundoff)
        place = (abs(float(x)) or self.span[0]) if self.is_log else float(x)
        sign = -1 if self.is_log and x < 0 else 1
        across = Axis("$|x|$" if sign < 0 else "$x$", self.span, log=self.is_log, link="x")

        def handle(y: Fraction | float, role: Role, unit: float = 1) -> Handles:
            return Handles(
                "x",
                [place],
                [to_float(y) / unit],
                lambda i, x, y: {"x": sign * x, "centre": self.centre},
                role,
                axis="x",
                reading=lambda i: decimal(x, 6) if role is Role.EXACT else decimal(y, 3),
                gives_away=() if role is Role.EXACT else words.STORED,
            )

        def errors(is_relative: bool, size: Fraction | float) -> Plot:
            highest = self._highest(is_relative, self.span)
            is_log = self.is_log and not is_relative
            # Short tick labels keep the three plots in line.
            power = 0 if is_log or 0.05 < highest < 1000 else math.floor(math.log10(highest / 2))
            unit, half = 10.0**power, "" if system.rounding == "chop" else "½"
            bound: Mark = Graph(
                _Bound(system, unit), Role.GUIDE, line="dashed", label=rf"bound {half}$\beta^{{e+1-m}}$"
            )
            if is_relative:
                bound = Rule(y=[epsilon / unit], line="dashed", weight="bold", label=r"bound $\varepsilon$")
            teeth = Zoomed(partial(_teeth, system, self.is_log, is_relative, unit), gives_away=words.STORED)
            heights = partial(self._heights, is_relative, unit)
            title = "Relative error" if is_relative else "Absolute error"
            return Plot(
                [*self._zones(), bound, teeth, handle(size, Role.ERROR, unit)],
                across,
                Axis("error / $|x|$" if is_relative else "error", heights(self.span), log=is_log, follows=heights),
                title=title + f", in units of {power_of_ten(power)}" * bool(power),
            )

        line = [*self._zones(named=True), *self._arrow(place, sign * float(fl), digits), handle(1, Role.EXACT)]
        rows = Axis("rounding", _ROWS, ticks={0: words.STORED, 1: "$x$"}, follows=lambda _: _ROWS)
        return below(Plot(line, across, rows), errors(False, error), errors(True, relative), weights=[41, 30, 29])

    def _heights(self, is_relative: bool, unit: float, span: Range) -> Range:
        """The range of an error plot, so that the teeth in view fill it."""
        low, high = np.clip(span, -_HUGE, _HUGE).tolist()  # A zoom can reach beyond the doubles.
        highest = self._highest(is_relative, (low, high))
        if self.is_log and not is_relative:
            finest = gap_at(self.system, max(Fraction(low), self.system.xmin))
            return min(_drawable(finest / 8) / 2, highest / 4), 2 * highest
        return 0, highest / unit

    def _highest(self, is_relative: bool, span: Range) -> float:
        """The top of an error plot."""
        system = self.system
        if is_relative:
            is_tiny = (
                span[0] < system.xmin
                and span[1] > -system.xmin
                and (0 < abs(self.centre.exact) < system.xmin or max(map(abs, span)) < 3 * system.xmin)
            )
            return 1.05 if is_tiny else 1.5 * float(system.unit_roundoff)
        largest = gap_at(system, Fraction(max(map(abs, span)))) / (1 if system.rounding == "chop" else 2)
        if span[0] < underflow_edge(system) and span[1] > -underflow_edge(system):
            largest = max(largest, underflow_edge(system))
        return 1.15 * _drawable(largest)

    def _zones(self, named: bool = False) -> list[Mark]:
        small, large = to_float(underflow_edge(self.system)), to_float(overflow_edge(self.system))
        zones = [((0 if self.is_log else -small, small), "underflow"), ((large, np.inf), "overflow")]
        zones += [] if self.is_log else [((-np.inf, -large), "overflow")]
        return [Band(x=zone, text=name * named) for zone, name in zones]

    def _arrow(self, x: float, fl: float, digits: str) -> list[Mark]:
        """From x to fl(x), or to the edge of the picture beyond which that lies."""
        target = min(max(fl, self.span[0]), self.span[1])
        marks: list[Mark] = [
            Rule(y=[0, 1]),
            Zoomed(partial(_ticks, self.system, self.is_log)),
            Segments(x, 1, target, 0.12, arrows=True, gives_away=words.STORED),
            Label(target, -0.11, digits, Role.APPROXIMATION, side="below", gives_away=words.STORED),
        ]
        if self.system.smallest < self.system.xmin:
            marks.append(Dots([], [], Role.RIVAL, shape="tick", label="subnormal"))
        return [*marks, Dots([fl], [0], label=words.STORED)]


@dataclass(frozen=True)
class _Bound:
    """Theorem 1.1, in the range where it holds."""

    system: System
    unit: float

    def __call__(self, x: Floats) -> Floats:
        system, beta = self.system, float(self.system.base)
        e = np.floor(np.log(np.abs(x)) / np.log(beta))
        e = np.maximum(e, system.emin) if system.subnormals else e
        bound = float(system.unit_roundoff) * beta**e / self.unit
        return np.where((system.emin <= e) & (np.abs(x) < to_float(overflow_edge(system))), bound, np.nan)


@lru_cache(maxsize=8)
def _sides(system: System, is_log: bool, span: Range, width: int) -> list[tuple[int, Floats, Cells]]:
    """For each sign, the sizes under the pixels and the cells that they fall in: never more cells than pixels."""
    x = (np.geomspace if is_log else np.linspace)(*span, max(width, 2))
    sizes = {sign: np.sort(sign * x[sign * x > 0]) for sign in (1, -1)}
    return [(sign, size, cells_at(system, size)) for sign, size in sizes.items() if size.size]


def _ticks(system: System, is_log: bool, view: View) -> list[Mark]:
    marks: list[Mark] = [] if is_log else [Segments(0, -0.13, 0, 0.13, Role.EXACT)]
    for sign, _, cells in _sides(system, is_log, view.x, view.width):
        member = sign * cells.member
        if len(member) <= _MOST_FUNNELS:
            corners = np.column_stack([member - sign * cells.below, member, member + sign * cells.above])
            marks.insert(0, Polygons(corners, [1, 0, 1], faint=True, gives_away=words.STORED))
        for chosen, role in ((~cells.is_subnormal, Role.EXACT), (cells.is_subnormal, Role.RIVAL)):
            x = member[chosen]
            marks.append(Segments(x, -0.13, x, 0.13, role, weight="normal" if len(member) <= _MOST_FUNNELS else "thin"))
    return marks


def _teeth(system: System, is_log: bool, relative: bool, unit: float, view: View) -> list[Mark]:
    """Errors come from the widths of the cells, so they are right even where doubles cannot tell x from fl(x)."""
    marks: list[Mark] = []
    small, large = to_float(underflow_edge(system)), to_float(overflow_edge(system))
    for sign, size, cells in _sides(system, is_log, view.x, view.width):
        is_sparse = len(cells.member) <= _MOST_FUNNELS
        t = np.linspace(0, 1, 9 if is_sparse else 2)
        offsets = np.hstack([-np.outer(cells.below, t[:0:-1]), np.outer(cells.above, t)])
        flushed = np.append(size[size < small], small) if size[0] < small else size[:0]
        clamped = size[(size >= large) & (system.rounding == "chop")]
        x = np.concatenate([flushed, (cells.member[:, None] + offsets).ravel(), clamped])
        error = np.concatenate([flushed, np.abs(offsets).ravel(), clamped - to_float(system.xmax)])
        y = error / x if relative else error
        marks.append(Curve(sign * x, y / unit, Role.ERROR, weight="normal" if is_sparse else "thin"))
    return marks
