"""Curves in the plane: a spline through points, or a Bézier or B-spline curve that they control."""

from typing import Any, ClassVar

from explorer.lessons.interpolation.curves import panels, words
from explorer.lessons.interpolation.curves.study import study
from explorer.lessons.interpolation.kept_points import only_moved
from explorer.model import kinds
from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_least
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.interpolation import curves
from explorer.numerics.interpolation.plane_curve import ControlledCurve, PlaneCurve, SplineCurve
from explorer.numerics.interpolation.spline_pieces import cubic_pieces

_HAND = "[3 0; 2.2 2; 0 4.4; 0.6 5; 2.6 3.8; 2.2 8; 3.2 8.2; 4 5; 4.6 9; 5.6 9; 5.7 5; 7.2 8; 8 7.5; 7.2 3.4; 6.4 0]"
_WAVE = {"kind": "b-spline", "points": "[0 0; 1 7; 3 7; 4 0; 6 0; 7 7; 9 7; 10 0]", "compare": False, "at": 0.3}
_FRAME = "[0.2 0; 7.8 0; 8 0.2; 8 7.8; 7.8 8; 0.2 8; 0 7.8; 0 0.2]"
_ARCH = [[3, 0], [0, 5], [8, 5], [5, 0]]
_THROUGH = "t = parameter_values(P, power)\nprint(t, *coordinate_splines(t, P, closed), sep='\\n')"


class Curves(Lesson):
    """With x and y both functions of t, a curve can turn back, cross itself and close."""

    id = "curves"
    title = "Curves in the plane"
    section = "2"
    presets: ClassVar = {
        "No graph can do this": {},
        "Equal steps tie loops": {"points": _FRAME, "spacing": "uniform", "closed": True, "at": 0.06},
        "A hand, closed": {"points": _HAND, "closed": True, "spacing": "centripetal", "compare": False},
        "Bézier: de Casteljau’s steps": {"kind": "bezier", "points": "[0 0; 1 5; 6 6; 8 1]", "at": 0.4},
        "A high degree ignores its points": {"kind": "bezier", "points": [[k, k % 2 * 7] for k in range(11)]},
        "B-spline: local control": _WAVE,
        "A triple knot makes a corner": _WAVE | {"knots": "0 0 0 0 2 2 2 3 5 5 5 5"},
        "A closed B-spline": _WAVE | {"points": "[0 0; 4 2; 8 0; 8 6; 4 4; 0 6]", "closed": True},
    }
    challenges = (
        Challenge(
            "tie-a-loop",
            "Move $P_2$ and $P_3$ until a cubic Bézier curve crosses itself.",
            start={"kind": "bezier", "points": _ARCH},
            free="points at compare",
            goal=at_least("crossings", 1).even_if_estimated(),
            keep={"Move only $P_2$ and $P_3$.": only_moved(_ARCH, 1, 2)},
            hint="The curve leaves $P_1$ towards $P_2$, and reaches $P_4$ from $P_3$.",
            why="A loop turns by over half a circle, and a Bézier curve turns only as far as its polygon allows.",
        ),
        Challenge(
            "gather-knots",
            "Drag the knots of a B-spline until $P_4$ has over 95% of the weight at $t$ = 0.4.",
            start=_WAVE | {"at": 0.4},
            free="knots compare",
            goal=above(lambda it: it["weights"][3], 0.95, "Weight of $P_4$"),
            hint="The knots are the circles under the B-splines. What happens to a hump when its knots come closer?",
            why="Where three knots meet, only one cubic B-spline is not 0, so the curve passes through its point.",
        ),
    )

    kind = kinds.Choice("spline", "Curve", {"spline": "Spline", "bezier": "Bézier", "b-spline": "B-spline"})
    spacing = kinds.Choice("chord", "Steps in $t$", words.SPACINGS, when=lambda it: it.kind == "spline")
    degree = kinds.Integer(3, "Degree", low=1, high=9, when=lambda it: it.kind == "b-spline")
    closed = kinds.Switch(False, "Closed")
    compare = kinds.Switch(True, "Compare with a rival")
    at = kinds.Real(0.2, "Point at $t$", low=0, high=1, slider=(0, 1))
    points = kinds.Points("[0 0; 3 0.5; 7.5 5.5; 5.5 8; 3.5 5.5; 7.5 1; 11 0]", fewest=2, most=5000, distinct=False)
    knots = kinds.maybe(
        kinds.Vector("0", "Knots", most=5010, rare=True, when=lambda it: it.kind == "b-spline" and not it.closed),
        "evenly spaced",
    )

    def check(self) -> None:
        if self.kind != "spline":
            self._curve(self.kind)

    def follow(self, changes: Changes) -> Changes:
        return {"kind": "b-spline"} if changes.get("knots") else {}

    def unused(self) -> dict[str, str]:
        idle = [name for name, parameter in self.declared().items() if not parameter.applies_to(self)]
        return dict.fromkeys(idle, f"it does not apply to this {'closed ' * self.closed}{words.KINDS[self.kind]}")

    def _curve(self, name: str) -> PlaneCurve:
        P, knots = self.points.array, self.knots.array if self.knots and self.kind == name == "b-spline" else None
        if name in words.SPACINGS:
            return SplineCurve(P, self.closed, name)
        return ControlledCurve(P, self.closed, None if name == "bezier" else self.degree, knots)

    def scene(self) -> Scene:
        own = self.spacing if self.kind == "spline" else self.kind
        rival = {"uniform": "chord", "bezier": "b-spline", "b-spline": "bezier"}.get(own, "uniform")
        differs = self.kind == "spline" or self.degree + 1 < len(self.points) <= (30 if rival == "bezier" else 200)
        shown = {words.LABELS[name]: self._curve(name) for name in [own, rival][: 1 + (self.compare and differs)]}
        found = study(self.points, shown, float(self.at), self.knots)
        curve, P, steps = found.curve, self.points.array[found.curve.rows], self.steps(len(found.rounds) or 4)
        if isinstance(curve, SplineCurve):
            code: list[Any] = [curves.parameter_values, curves.coordinate_splines, cubic_pieces]
            call = Call(_THROUGH, P=P, power=curve.exponent, closed=self.closed)
        elif self.kind == "bezier":
            code, call = [curves.de_casteljau], Call("print(*de_casteljau(P, t), sep='\\n')", P=P, t=found.at)
        else:
            code = [curves.de_boor, curves.span_of, curves.basis_values]
            call = Call("print(*de_boor(P, knots, t), sep='\\n')", P=P, knots=curve.knots, t=found.at)
        return Scene(
            panels.layout(found, steps, self.knots, self.kind),
            words.sentence(found, steps, self.kind),
            statement=words.statement(found, own, self.at, self.knots),
            sentence_gives_away=tuple(shown) if steps.current == steps.last else (),
            question="Where will the curve run?",
            formula=words.FORMULAS[self.kind],
            values=words.values(found),
            notices=words.notices(found, self.degree, self.knots) if self.kind != "bezier" else [],
            steps=steps,
            code=code,
            call=call,
        )
