"""The curve in the plane, and beside it what it is made of."""

from dataclasses import replace

import numpy as np

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.gestures import point_handles, short_across
from explorer.lessons.interpolation.curves.study import Study
from explorer.model.marks import Bead, Curve, Dots, Handles, Mark, Polygons, Role, Rule, series
from explorer.model.panels import Axis, Column, LazyRows, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Layout, Steps, below, beside, or_wide
from explorer.numerics.interpolation.plane_curve import ControlledCurve, insertion_place, moved_knot
from explorer.tabular.grid import Grid

_FEW = 16
_T = Axis("$t$", (0, 1), link="t")


def layout(found: Study, steps: Steps, knots: Grid | None, kind: str) -> Layout:
    plane, curve = _plane(found, steps), found.curve
    if isinstance(curve, ControlledCurve):
        sides: tuple[Layout, Layout] = _basis(found, curve, knots, kind), _rounds(found, steps)
    else:
        sides = _coordinates(found, steps), _speed(found, steps)
    shares = (8, 7, 5) if found.rounds else (9, 5, 5)
    return or_wide(beside(plane, below(*sides), weights=(3, 2)), beside(plane, *sides, weights=shares))


def _plane(found: Study, steps: Steps) -> Plot:
    curve, points, P, name = found.curve, found.points, found.points.array, found.name
    (x, y), (hx, hy), ring = curve.path.T, (curve.hull if found.rounds else P[:0]).T, np.vstack([P, P[: curve.closed]])
    marks: list[Mark] = [Polygons(hx, hy, Role.GUIDE, outline=False, label="convex hull")] if found.rounds else []
    marks.append(Curve(ring[:, 0], ring[:, 1], Role.GUIDE, weight="thin", line="dotted"))
    if is_done := steps.current == steps.last:
        if rival := found.rival:
            marks.append(Curve(rival.path[:, 0], rival.path[:, 1], Role.RIVAL, line="dashed", label=found.rival_name))
        marks.append(Curve(x, y, weight="bold", label=name))
        if (crossed := curve.crossings) is not None and len(crossed) <= _FEW:
            marks.append(Dots(crossed[:, 0], crossed[:, 1], Role.ERROR, shape="cross", gives_away=name))
        marks.append(Bead("t", x, y, curve.t, found.at, _set_t, Role.EXACT, tag="$C(t)$", gives_away=name))
    newest = 0 if is_done else steps.current
    for r, Q in list(enumerate(found.rounds[: steps.current + 1 - is_done]))[-6 if steps.last <= 6 else -1 :]:
        role, secret = series(2 + (r - 1) % 4) if r else Role.GUIDE, name if r and is_done else ()
        marks.append(Curve(Q[:, 0], Q[:, 1], role, markers=r > 0, faint=r < newest, gives_away=secret))
    marks.append(replace(point_handles(points), tags=[f"$P_{{{i + 1}}}$" for i in range(len(P) * (len(P) <= _FEW))]))

    def add(x: float, y: float) -> Changes:
        return {"points": points.inserted(insertion_place(P, curve.closed, x, y), [x, y])}

    x, y = np.vstack([P, curve.path, (found.rival or curve).path]).T
    return Plot(marks, *point_axes(points, spread(x, 0.06), spread(y, 0.08)), equal=True, add=add)


def _set_t(t: float) -> Changes:
    return {"at": min(max(t, 0), 1)}


def _cursor(at: float, height: float) -> list[Mark]:
    reading = f"$t$ {equal_to(at, 4)}"
    return [Rule(x=[at]), Bead("t", [0, 1], [height] * 2, [0, 1], at, _set_t, Role.EXACT, reading=reading)]


def _coordinates(found: Study, steps: Steps) -> Plot:
    curve, marks = found.curve, list[Mark]()
    for j, (label, role) in enumerate({"$x(t)$": Role.THIRD, "$y(t)$": Role.FOURTH}.items()):
        marks += [Curve(curve.t, curve.path[:, j], role, label=label)] * (steps.current > j)
        marks += [Dots(curve.breaks, curve.points[curve.rows, j], role)] * (len(curve.rows) <= 100 or not steps.current)
    heights = spread(curve.path, 0.08)
    return Plot([*marks, *_cursor(found.at, heights[0])], _T, Axis("$x$, $y$", heights), title="One spline each")


def _speed(found: Study, steps: Steps) -> Plot:
    marks: list[Mark] = [Rule(y=[1], line="dashed"), Rule(x=[found.at])]
    if steps.current == steps.last:
        if rival := found.rival:
            marks.append(Curve(rival.t, rival.speed, Role.RIVAL, line="dashed", gives_away=found.rival_name))
        marks.append(Curve(found.curve.t, found.curve.speed, gives_away=found.name))
    return Plot(marks, _T, Axis("speed ÷ mean", including=(0, 2)), title="Speed along the curve")


def _basis(found: Study, curve: ControlledCurve, knots: Grid | None, kind: str) -> Plot:
    t = curve.t if len(curve.t) < 1000 else np.linspace(0, 1, 401)
    here = curve.weights(np.array([found.at]))[0]
    shown = np.argsort(-here, kind="stable")[: 2 * _FEW]
    weights, active = curve.weights(t).T, np.flatnonzero(here)
    marks: list[Mark] = [Curve(t, weights[i], weight="normal" if here[i] else "thin", faint=not here[i]) for i in shown]
    marks += [Dots(active * 0 + found.at, here[active]), *_cursor(found.at, 1.08)]

    def move(i: int, x: float, y: float) -> Changes:
        own = knots if knots and curve.has_own_knots else Grid(curve.given_knots)
        k, value = moved_knot(own.array, curve.degree, curve.degree + 1 + i, x)
        short = value if value in own.array else short_across([value], np.ptp(own.array))[0]
        return {"knots": own.with_entry(k, short)}

    if kind == "b-spline" and not curve.closed:
        inner = curve.knots[curve.degree + 1 : -curve.degree - 1]
        marks.append(Handles("knot", inner, inner * 0, move, Role.THIRD, axis="x"))
    title = "Bernstein polynomials" if kind == "bezier" else "B-splines and knots"
    return Plot(marks, _T, Axis("weight", (0, 1.08)), title=title)


def _rounds(found: Study, steps: Steps) -> Table:
    places = [(r, i) for r, cuts in enumerate(found.rounds) for i in range(len(cuts)) if r]
    rows = LazyRows(len(places), lambda k: [places[k][0], *found.rounds[places[k][0]][places[k][1]]])
    columns = [Column("round"), *(Column(title, 5, gives_away=found.name) for title in ("$x$", "$y$"))]
    shown = sum(map(len, found.rounds[1 : steps.current + 1]))
    return Table(
        "rounds", columns, rows, shown=shown, current=shown - 1 if shown else None, title="Points on the edges"
    )
