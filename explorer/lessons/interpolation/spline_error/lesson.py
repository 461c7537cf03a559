"""§2.9.1, 2.9.4: the errors of a spline and of its derivatives, against h and along x."""

import math
from functools import lru_cache
from typing import ClassVar, Literal

import numpy as np

from explorer.lessons.axes import positive
from explorer.lessons.function_checks import require_interval
from explorer.lessons.interpolation.spline_words import TITLES
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Area, Bead, Curve, Graph, Label, Mark, Role, Rule, series
from explorer.model.numerals import counted, fixed, show
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.scene import Notice, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import spline_error as errors
from explorer.numerics.interpolation.spline import Spline
from explorer.numerics.interpolation.spline_error import PIECES, Smoothness, Study
from explorer.numerics.interpolation.spline_pieces import cubic_pieces

_PRIMES = ("", "'", "''", "'''")
_MOST_PIECES = int(PIECES[-1])
_AGREEMENT = 0.15
_FAR_ABOVE_ROUNDING = 1e4
"""Then the line of rounding would only leave half the plot empty."""
_FINEST_FIRST = np.arange(_MOST_PIECES, 1, -1)


class SplineError(Lesson):
    """Halving h divides the error by 16, unless the ends spoil it."""

    id = "spline-error"
    title = "Spline error"
    section = "2.9"
    presets: ClassVar = {
        "Clamped ends: 4, 3, 2, 1": {},
        "Natural ends lose two orders": {"boundary": "natural"},
        "Natural ends: S″ never arrives": {"boundary": "natural", "k": "2"},
        "Natural ends that suit f": {"boundary": "natural", "f": "sin(pi x)"},
        "Straight pieces: h²/8": {"boundary": "linear"},
        "Not-a-knot needs no slopes": {"boundary": "not-a-knot"},
        "A rough function": {"f": "|x|^2.5", "a": -1},
        "Periodic ends, wrong function": {"boundary": "periodic", "f": "sin(pi x)"},
    }

    f = kinds.Function("e^x")
    a = kinds.Real(0, "Interval", low=-1e50, high=1e50)
    b = kinds.Real(1, "Right end", low=-1e50, high=1e50, beside=True)
    boundary = kinds.Choice("clamped", "Spline", TITLES)
    n = kinds.Integer(9, "Number of nodes", low=3, high=_MOST_PIECES + 1, slider=(3, 65))
    k = kinds.Choice("0", "Error along $x$ of", {"0": "S", "1": "S′", "2": "S″", "3": "S‴"})

    def check(self) -> None:
        require_interval(self.a, self.b)
        if self.b - self.a < max(1e-9 * max(abs(self.a), abs(self.b)), 1e-50):
            raise InputError("The interval is too narrow for distinct nodes; move b further from a.", parameter="b")

    def scene(self) -> Scene:
        problem = self.f, float(self.a), float(self.b)
        smooth, study = _smoothness(*problem), _study(*problem, self.boundary)
        spline, found = _present(*problem, self.boundary, self.n - 1)
        found = np.where(np.isfinite(smooth.sizes[:4]), found, smooth.sizes[:4])
        h, k = (self.b - self.a) / (self.n - 1), int(self.k)
        floors = errors.rounding_floors(smooth, self.a, self.b, np.array([h]))[0]
        orders = [study.order(j) if np.isfinite(smooth.sizes[0]) else None for j in range(4)]
        cells = [_error_cell(error, floor) for error, floor in zip(found, floors, strict=True)]
        return Scene(
            beside(
                self._sweep(smooth, study, h, found[k]),
                below(self._along(spline, k), self._table(smooth, orders, cells), weights=(3, 2)),
                weights=(5, 4),
            ),
            self._sentence(smooth, study, orders),
            formula=self._formula(self._expected(smooth)),
            values=[
                Value("h", "Width $h$", h, digits=4),
                Value("max_error", f"Error of {_name('S', k)}", found[k], Role.ERROR, text=cells[k].text),
                Value("errors", None, found),
                Value("orders", None, orders),
            ],
            notices=self._notices(smooth),
            tables=[_sweep_table(study)],
            code=(errors.study, errors.largest_errors, cubic_pieces),
        )

    def _formula(self, expected: int | None) -> str:
        if self.boundary == "linear":
            return r"\max|S - f| \leq \frac{h^2}{8} \max|f″|"
        if expected in (4, None):
            return r"f \in C^4: \; \max|S^{(k)} - f^{(k)}| \leq C h^{4-k}"
        return rf"\max|S^{{(k)}} - f^{{(k)}}| \; \sim \; h^{{{expected or ''}-k}}"

    @property
    def _shown(self) -> range:
        """A linear spline has no higher derivatives to speak of."""
        return range(2 if self.boundary == "linear" and int(self.k) < 2 else 4)

    def _expected(self, smooth: Smoothness) -> int | None:
        """An order needs only that many continuous derivatives, so ends that cost orders can hide a rough f."""
        order = errors.expected_order(self.boundary, smooth)
        return order if smooth.rough is None or smooth.rough > order else None

    def _theory(self, smooth: Smoothness, k: int) -> int | None:
        expected = self._expected(smooth)
        is_beyond = (self.boundary == "linear" and k > 1) or (smooth.rough is not None and k >= smooth.rough)
        return None if expected is None or is_beyond else expected - k

    def _sweep(self, smooth: Smoothness, study: Study, h: float, error: float) -> Plot:
        marks: list[Mark] = [Rule(x=[h], line="dotted")]
        bounds, chosen = errors.error_bounds(self.boundary, smooth, study.h), int(self.k)
        heights = np.where(np.isfinite(study.errors), study.errors, math.nan)
        for k in self._shown:
            row, order = study.finest(k), self._theory(smooth, k)
            if np.isnan(heights[:, k]).all():
                continue
            weight: Literal["bold", "normal"] = "bold" if k == chosen else "normal"
            marks.append(Curve(study.h, heights[:, k], series(k), label=_name("S", k), markers=True, weight=weight))
            if (slope := study.order(k)) is not None and row is not None:
                text = f"order {_order_text(slope, 1).removesuffix('.0')}"
                i = min(max(row, 1), len(study.h) - 2)
                under = np.sqrt(heights[i, k]) * np.sqrt(heights[i - 1 : i + 2, k].min())  # Clears a steep line.
                marks.append(Label(study.h[i], under, text, series(k), side="below", fit=False))
            if bounds is not None and k < bounds.shape[1] and bounds[:, k].all():
                marks.append(Curve(study.h, bounds[:, k], series(k), line="dashed", weight="thin"))
            elif row is not None and order is not None:
                guide = 2.5 * study.errors[row, k] * (study.h / study.h[row]) ** order
                marks.append(Curve(study.h, guide, series(k), line="dashed", weight="thin", fit=False))
        if any(mark.line == "dashed" for mark in marks):
            label = "theory" if bounds is None else "bounds"
            marks.append(Curve([], [], Role.GUIDE, label=label, line="dashed", weight="thin"))
        floor = study.floors[:, chosen]
        if floor.all() and error != math.inf and not (heights[:, chosen] > _FAR_ABOVE_ROUNDING * floor).all():
            marks.append(Curve(study.h, floor, Role.GUIDE, line="dotted", weight="thin"))
            marks.append(
                Label(study.h[len(floor) // 2], floor[len(floor) // 2], f"rounding in {_name('S', chosen)}", Role.GUIDE)
            )
        widths = (self.b - self.a) / _FINEST_FIRST
        path = np.exp(np.interp(np.log(widths), np.log(study.h[::-1]), np.log(heights[::-1, chosen])))
        path[self.n - 1 == _FINEST_FIRST] = error
        usable = np.isfinite(path) & (path > 0)
        path[~usable] = floor[0] if 0 < floor[0] < math.inf else 1.0
        if error == math.inf:  # At the rounding floor, an unbounded error would look like the smallest.
            path[:] = 10 * positive(heights[:, self._shown]).max(initial=0.1)
        marks.append(
            Bead(
                "width h",
                widths,
                path,
                -_FINEST_FIRST,
                1 - self.n,
                lambda place: {"n": round(1 - place)},
                series(chosen),
                reading=counted(self.n, "node"),
            )
        )
        below_labels = positive(np.sort(positive(heights[:, self._shown]))[:1] / 10).tolist()
        y_axis = Axis("largest error", log=True, including=below_labels)
        return Plot(marks, Axis("$h$", (study.h[-1], study.h[0]), log=True), y_axis)

    def _along(self, spline: Spline, k: int) -> Plot:
        true, domain = self.f.derivative(k) if k else self.f, (float(self.a), float(self.b))

        def error(x: Floats) -> Floats:
            return np.asarray(spline(x, k) - true(x))

        # Both sides of each node, since S‴ jumps there.
        nodes = np.append(spline.x, np.nextafter(spline.x[1:], -math.inf)) if self.n <= 130 else spline.x
        marks = [
            Rule(y=[0]),
            Area(error, domain=domain, through=nodes),
            Graph(error, Role.ERROR, domain=domain, through=nodes),
        ]
        title = f"$S{_PRIMES[k]} - f{_PRIMES[k]}$ with {counted(self.n, 'node')}"
        return Plot(marks, Axis("$x$", domain), Axis("error", including=[0]), title=title)

    def _table(self, smooth: Smoothness, orders: list[float | None], cells: list[Cell]) -> Table:
        rows = [
            [
                Cell(_name("S", k), role=series(k)),
                cells[k],
                Cell(orders[k], text=_order_text(orders[k], 2)),
                Cell(self._theory(smooth, k), text=show(self._theory(smooth, k))),
            ]
            for k in self._shown
        ]
        columns = [Column("of", align="left"), Column("Error"), Column("Order"), Column("Theory")]
        return Table("orders", columns, rows, current=int(self.k), pick=lambda k: {"k": str(k)})

    def _sentence(self, smooth: Smoothness, study: Study, orders: list[float | None]) -> str:
        if not np.isfinite(smooth.sizes[0]):
            return "No spline can approach $f$ on this interval, so there is no order to measure."
        if not np.isfinite(study.errors[:, 0]).all():
            return "The errors leave the range of double precision, so there is no order to measure."
        if orders[0] is None:
            return f"The {self.boundary} spline is so close to this $f$ that only rounding is left to measure."
        known = [(k, order) for k in self._shown if (order := orders[k]) is not None]
        measured = "The orders are " if len(known) > 1 else "The order is "
        measured += ", ".join(_order_text(order, 1).removesuffix(".0") for _, order in known)
        expected = self._expected(smooth)
        if expected is None:
            name = _name("f", smooth.rough or 0)
            return f"{measured}. The theorem promises nothing, because {name} is not continuous."
        for k, order in known:
            if (wanted := self._theory(smooth, k)) is not None and abs(order - wanted) > _AGREEMENT:
                why = "is only a worst case, for $h$ → 0" if order > wanted else "holds only in the limit $h$ → 0"
                return f"{measured}. The theory’s {show(wanted)} for {_name('S', k)} {why}."
        return f"{measured}. {self._reason(smooth, expected)}"

    def _reason(self, smooth: Smoothness, expected: int) -> str:
        if self.boundary == "natural" and expected == 2:
            end = int(np.abs(smooth.ends[2]).argmax())
            return (
                f"Natural ends force $S'' = 0$, but $f''({'ab'[end]})$ = {show(smooth.ends[2, end], 4)}: "
                "that error never shrinks."
            )
        if self.boundary == "periodic" and expected < 4:
            name = _name("f", expected)
            return f"Periodic ends make {_name('S', expected)} the same at $a$ and $b$, but {name} differs there."
        return {
            "linear": "As $h$ shrinks, the errors of $S$ and $S'$ close in on their bounds.",
            "natural": "Here $f''$ is 0 at both ends, just as natural ends assume.",
            "monotone": "Slopes that never overshoot are less accurate, above all where $f'$ is 0.",
        }.get(self.boundary, "Halving $h$ divides the error of $S$ by 16.")

    def _notices(self, smooth: Smoothness) -> list[Notice]:
        if np.isnan(smooth.sizes[0]):
            return [Notice("error", "The formula has no value in part of the interval. Move the ends.")]
        if np.isinf(smooth.sizes[0]):
            return [Notice("error", "The formula has a pole in the interval, or overflows. Move the ends.")]
        unbounded = np.flatnonzero(np.isinf(smooth.sizes[: len(self._shown)]))
        if not len(unbounded):
            return []
        text = f"Since {_name('f', unbounded[0])} is unbounded, so is the error of {_name('S', unbounded[0])}."
        if self.boundary == "clamped" and not np.isfinite(smooth.ends[1]).all():
            text += " An end without a finite slope is clamped at 0."
        return [Notice("info", text)]


def _name(letter: str, k: int) -> str:
    return f"${letter}{_PRIMES[k]}$" if k < 4 else f"${letter}^{{({k})}}$"


def _order_text(order: float | None, places: int) -> str:
    return "–" if order is None else fixed(order, places)


def _error_cell(error: float, floor: float) -> Cell:
    """No more digits than rounding leaves."""
    if error <= 3 * floor < math.inf:
        return Cell(error, text="rounding", faint=True)
    return Cell(error, text=show(error, 3 if error > 1000 * floor else 2 if error > 100 * floor else 1))


def _sweep_table(study: Study) -> Table:
    columns = [Column("$h$"), *(Column(f"error of {_name('S', k)}") for k in range(4))]
    return Table("errors", columns, np.column_stack([study.h, study.errors]).tolist())


_smoothness = lru_cache(maxsize=4)(errors.smoothness)


@lru_cache(maxsize=8)
def _study(f: Formula, a: float, b: float, boundary: str) -> Study:
    return errors.study(f, a, b, boundary, _smoothness(f, a, b))


@lru_cache(maxsize=64)
def _present(f: Formula, a: float, b: float, boundary: str, pieces: int) -> tuple[Spline, Floats]:
    spline = errors.sampled_spline(f, a, b, pieces, boundary)
    return spline, errors.largest_errors(spline, f)
