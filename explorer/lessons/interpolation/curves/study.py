"""The curve on show, its rival, and the construction of its point."""

from dataclasses import dataclass

from explorer.numerics.arrays import Floats
from explorer.numerics.interpolation.plane_curve import PlaneCurve
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid


@dataclass(frozen=True)
class Study:
    points: Grid
    curve: PlaneCurve
    name: str
    rival: PlaneCurve | None
    rival_name: str
    at: float
    rounds: list[Floats]
    length: Claim


def study(points: Grid, curves: dict[str, PlaneCurve], at: float, knots: Grid | None) -> Study:
    (name, curve), (rival_name, rival), *_ = *curves.items(), ("", None)
    return Study(points, curve, name, rival, rival_name, at, curve.rounds(at), curve.length(points, knots))
