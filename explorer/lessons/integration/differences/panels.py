"""The secant, the V of the error, and the working."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.axes import positive, round_above
from explorer.lessons.convergence_plot import error_axis, guide, rounding_floor, size_handle
from explorer.lessons.gestures import short_within
from explorer.lessons.integration.differences.study import COMPUTED, LARGEST_STEP, SMALLEST_STEP, TITLES, TRUE, Study
from explorer.lessons.integration.differences.words import cell
from explorer.lessons.kept_runs import kept
from explorer.model.marks import Curve, Dots, Graph, Handles, Mark, Role, Segments
from explorer.model.numerals import correct_digits, decimal
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.integration.quotients import SCHEMES

_PLACES = {-1: "x - h", -0.5: "x - h/2", 0: "x", 0.5: "x + h/2", 1: "x + h"}
_RIVALS = {"forward": Role.FOURTH, "central": Role.RIVAL, "richardson": Role.THIRD}


def layout(found: Study) -> Layout:
    return beside(below(_secant(found), _working(found), weights=(5, 2.6)), _errors(found))


def _step(h: float, digits: int) -> Changes:
    return {"h": short_within(h, SMALLEST_STEP, LARGEST_STEP, digits)}


def _secant(found: Study) -> Plot:
    problem, h = found.problem, float(found.h)
    f, x, half = problem.f, float(problem.x), 1.3 * round_above(max(problem.reach / 2, h, 1e-9 * abs(problem.x)))
    places, heights = (to_floats(column) for column in zip(*found.samples, strict=True))
    t, value, true = np.linspace(-half, half, 41), to_float(found.value), found.true.value
    true = math.nan if true is None else true
    if problem.name == "second":
        ours = f(x) + (f(x + h) - f(x - h)) / (2 * h) * t + value / 2 * t * t
        theirs = f(x) + problem.coefficients[1] * t + true / 2 * t * t
    else:
        t = t[::40]
        ours, theirs = (heights.mean() if problem.name == "central" else f(x)) + value * t, f(x) + true * t
    pairs = 2 * (problem.name == "richardson")
    marks: list[Mark] = [
        Graph(f, Role.EXACT, label="$f$"),
        *[Curve(x + t, theirs, Role.GUIDE, label=TRUE, line="dashed", fit=False)] * (not math.isnan(true)),
        Segments(places[:pairs], heights[:pairs], places[::-1][:pairs], heights[::-1][:pairs], weight="thin"),
        Curve(x + t, ours, label=COMPUTED, fit=False),
        Dots(places, heights),
    ]
    y = np.nan_to_num([f(x), f(x + h)], posinf=0, neginf=0)
    marks += [Handles("x", [x], y[:1], lambda i, u, v: {"x": u}, Role.EXACT, axis="x", tags=["$x$"])]
    if h > half / 30:  # Nearer, the two handles would cover each other.
        marks += [
            Handles(
                "x + h", [x + h], y[1:], lambda i, u, v: _step(max(u - x, half / 25), 3), axis="x", tags=["$x + h$"]
            )
        ]
    title = "The parabola through three points" if problem.name == "second" else "Secant and tangent"
    return Plot(marks, Axis("$x$", (x - half, x + half)), Axis("$y$"), title=title)


def _errors(found: Study) -> Plot:
    problem, h = found.problem, float(found.h)
    least = (problem.arithmetic.unit_roundoff or 1e-12) ** (1 if problem.name != "second" else 0.7) * problem.reach
    low = max(10.0 ** math.floor(math.log10(min(least, h))), SMALLEST_STEP)
    high = max(10.0 ** round(math.log10(problem.reach)), 10.0 ** math.ceil(math.log10(h)), 100 * low)
    steps, error = np.geomspace(low, high, 40), math.nan if found.error.value is None else found.error.value
    if found.true.value is None:
        return _quotients(found, steps[20:])
    truncation, rounding = problem.truncation(steps), problem.rounding(steps)
    marks: list[Mark] = [guide(steps, truncation, label="truncation")] * bool(positive(truncation).size)
    marks += [rounding_floor(steps, rounding, "rounding")] * bool(positive(rounding).size)
    sizes = [positive(truncation + rounding) / 10, positive(error)]
    for name in [*(it for it in _RIVALS if it != problem.name != "second"), problem.name]:
        x, y = kept(replace(problem, name=name)).errors(low, high) or (steps[:0], steps[:0])
        label, sizes = TITLES[name].lower().replace("rich", "Rich"), [*sizes, y]
        if name == problem.name:
            marks.append(Dots(x, y, Role.ERROR, label=label, gives_away=COMPUTED))
        else:
            marks.append(Curve(x, y, _RIVALS[name], label=label, weight="thin"))
    height = error_axis(np.minimum(positive(*sizes), 1e3 * max([*positive(problem.coefficients[:3], [error]), 1e-290])))
    assert height.range
    handle = size_handle("h", h, error, height.range, lambda h: _step(h, 2), f"$h$ {equal_to(h)}", Role.APPROXIMATION)
    return Plot(
        [*marks, handle], Axis("$h$", (low, high), log=True), height, title="Error against the step", essential=True
    )


def _quotients(found: Study, steps: Floats) -> Plot:
    """Where there is no derivative, and so no error."""
    problem, h, steps = found.problem, float(found.h), np.sort([*steps, float(found.h)])
    marks: list[Mark] = [Handles("h", [h], [to_float(found.value)], lambda i, h, y: _step(h, 2), axis="x")]
    for name in dict.fromkeys([problem.name, "second" if problem.name == "second" else "forward"]):
        y = SCHEMES[name].quotient(problem.f, float(problem.x), steps)
        marks.append(Curve(steps, y, label=COMPUTED) if name == problem.name else guide(steps, y, Role.RIVAL, name))
    return Plot(marks, Axis("$h$", log=True), Axis("quotient", including=[0]), title="The quotient, in doubles")


def _working(found: Study) -> Table:
    digits, values = min(found.problem.arithmetic.digits, 16), [y for _, y in found.samples]
    shared = min(correct_digits(y, values[0], digits) for y in values[1:])
    rows = [
        [f"$f({_PLACES[place]})$", Cell(y, text=decimal(y, digits, zeros=True))]
        for place, y in zip(found.problem.scheme.places, values, strict=True)
    ]
    rows += [["quotient", replace(cell(found, found.value), gives_away=COMPUTED)]]
    rows += [["without rounding", replace(cell(found, found.unrounded), gives_away=COMPUTED)]]
    title = f"Digits that cancel: about {shared} of {digits}" * (shared > 0 and not found.problem.arithmetic.is_exact)
    return Table("working", [Column("Quantity", align="left"), Column("Value", align="left")], rows, title=title)
