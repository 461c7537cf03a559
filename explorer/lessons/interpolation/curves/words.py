"""What the lesson on curves says."""

import numpy as np

from explorer.lessons import statements
from explorer.lessons.interpolation.curves.study import Study
from explorer.model.marks import Role
from explorer.model.numerals import counted, first_few, show
from explorer.model.scene import Notice, Steps, Value
from explorer.numerics.interpolation.plane_curve import ControlledCurve, SplineCurve
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

KINDS = {"spline": "spline", "bezier": "Bézier curve", "b-spline": "B-spline"}
SPACINGS = {"uniform": "Uniform", "chord": "Chord length", "centripetal": "Centripetal"}
LABELS = KINDS | {"uniform": "uniform steps", "chord": "chord-length steps", "centripetal": "centripetal steps"}
FORMULAS = {
    "spline": r"C(t) = (x(t),\, y(t)), \quad C(t_i) = P_i",
    "bezier": r"P_i^{(r)} = (1-t)\,P_i^{(r-1)} + t\,P_{i+1}^{(r-1)}",
    "b-spline": r"C(t) = \sum_i N_i(t)\,P_i",
}
_FIRST_STEPS = (
    "Each point gets a value of $t$, from 0 to 1, with {}. That makes two tables: $x$ and $y$ against $t$.",
    "An ordinary cubic spline $x(t)$ interpolates the first coordinates.",
    "A second one, $y(t)$, interpolates the others. Its system has the same matrix.",
)


def statement(found: Study, own: str, at: float, knots: Grid | None) -> str:
    curve, data, ends = found.curve, statements.points(found.points), "cubic" if found.curve.closed else "natural"
    method = f"{LABELS[own]} of degree {curve.degree}" if found.rounds else f"{ends} spline, {LABELS[own]}"
    if knots and isinstance(curve, ControlledCurve) and curve.has_own_knots:
        listed = " ".join(statements.number(knots.entry(i)) for i in range(min(len(knots), 16)))
        method += f", knots {listed}{' …' * (len(knots) > 16)}"
    data = data.partition(" in ")[0]  # A range of x says nothing about a curve.
    return statements.statement(data, "closed " * curve.closed + method, statements.equals("t", at))


def sentence(found: Study, steps: Steps, kind: str) -> str:
    curve, left = found.curve, steps.last - steps.current + 1
    if not np.ptp(curve.points, axis=0).any():
        return "All the points coincide, so the curve is that one point. Drag one away."
    if not isinstance(curve, ControlledCurve):
        return _FIRST_STEPS[steps.current].format(found.name) if left > 1 else _through(found)
    if left > 1:
        cut = "in the ratio $t : 1 - t$" if kind == "bezier" else "in a ratio that $t$ and the knots set"
        start = f"Round {steps.current} leaves {left} points" if steps.current else f"{left} control points take part"
        return f"{start}. Next, each edge between them is cut {cut}."
    weights = curve.weights(np.array([found.at]))[0]
    share = f"$P_{{{weights.argmax() + 1}}}$ weighs {show(100 * weights.max(), 3)}%"
    if curve.smoothness == 0 and curve.degree > 1:
        return f"A knot occurs {curve.degree} times. There the curve meets a control point, and may turn a corner."
    count = "all the points" if weights.all() else f"{np.count_nonzero(weights)} of the {show(len(weights))} points"
    return f"$C(t)$ is a weighted mean of {count}, so it lies in their convex hull. {share}."


def _through(found: Study) -> str:
    curve, rival = found.curve, found.rival
    if (loops := curve.crossing_count) and curve.is_polygon_simple:
        cure = f" With {found.rival_name} none shows." if rival and rival.crossing_count == 0 else ""
        return f"The curve appears to have {counted(loops, 'crossing')}; the polygon has none.{cure}"
    speeds = f"about {show(round(curve.speed.min(), 2))} to {show(curve.speed.max(), 3)} times its mean"
    return f"Two splines trace one curve. With {found.name} its speed is {speeds}."


def values(found: Study) -> list[Value]:
    curve, point = found.curve, found.curve(np.array([found.at]))[0]
    text = show(np.where(abs(point) < 1e-14 * abs(curve.points).max(axis=0), 0, point), 5)
    results = [
        Value("point", "Point $C(t)$", point, Role.APPROXIMATION, text=text),
        Value.of("length", "Length", found.length),
        Value.of("crossings", "Crossings", Claim(curve.crossing_count), Role.ERROR),
    ]
    more = [Value("knots", None, curve.knots)]
    if isinstance(curve, ControlledCurve):
        weights = curve.weights(np.array([found.at]))[0]
        more += [Value("weights", None, weights), Value("largest_weight", "Largest weight", weights.max(), digits=4)]
    return [*(value.known_from().giving_away(found.name) for value in results), *more]


def notices(found: Study, degree: int, knots: Grid | None) -> list[Notice]:
    curve, n, said = found.curve, len(found.points), []
    if curve.repeats_start:
        said.append(Notice("info", "The last point repeats the first, so the closed curve takes it only once."))
    if isinstance(curve, SplineCurve) and len(curve.merged):
        which = f"point {first_few(curve.merged + 1)}"
        said.append(Notice("info", f"A point that lies on the one before it shares its $t$: {which}."))
    if isinstance(curve, ControlledCurve) and curve.degree < degree:
        said.append(Notice("info", f"Degree {degree} needs {degree + 1} points; {n} allow degree {curve.degree}."))
    if isinstance(curve, ControlledCurve) and knots and not (curve.has_own_knots or curve.closed):
        needed = f"{counted(n, 'point')} of degree {curve.degree} need {len(curve.knots)} knots, not {len(knots)}"
        said.append(Notice("warning", f"{needed}. Evenly spaced ones stand in until you change or clear yours."))
    return said
