"""The rules' markers on the L-curve, and a magnified corner where they are too close to tell apart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from explorer.lessons.least_squares.regularization.words import RULES
from explorer.model.marks import Dots, Label, Mark, Role, Segments, View
from explorer.numerics.arrays import Floats

_CROWDED = 0.06
"""A distance between markers, as a share of the view."""
_INSETS = [np.array([[left, bottom], [0.98, 0.98]]) for left in (0.36, 0.56) for bottom in (0.47, 0.55, 0.63)]
"""Two opposite corners, as shares of the view. The first that leaves the curve free is taken."""
_LEAST_ROOM = 220
_FINEST = 1e-9


def rule_markers(points: Mapping[str, Floats]) -> list[Mark]:
    """Each at its own point. The square and the diamond are larger and lie below, so that all show where they meet."""
    return [
        Dots(points[rule][:1], points[rule][1:], look.role, shape=look.shape, weight="bold" if k < 2 else "normal")
        for k, (rule, look) in enumerate(RULES.items())
        if rule in points
    ]


@dataclass(frozen=True, eq=False)
class RuleNames:
    """For a `Zoomed` mark, since zooming in parts the markers. Points are rows of a residual and a norm."""

    points: Mapping[str, Floats]
    curve: Floats

    def __call__(self, view: View) -> list[Mark]:
        low, high = np.log10([view.x, view.y]).T
        places = {rule: (np.log10(point) - low) / (high - low) for rule, point in self.points.items()}
        places = {rule: place for rule, place in places.items() if np.all(abs(place - 0.5) <= 0.5)}
        curve = (np.log10(self.curve) - low) / (high - low)

        def placed(shares: Floats) -> Floats:
            return np.asarray(10 ** (low + (high - low) * shares))

        pairs = [pair for pair in combinations(places, 2) if _FINEST < _gap(*map(places.__getitem__, pair)) < _CROWDED]
        inset = next((box for box in _INSETS if not _clipped(curve, box - [0, 0.03])[0].size), None)
        if not pairs or inset is None or min(view.width, view.height) < _LEAST_ROOM:
            return _names(places, placed, _CROWDED)
        first = places[pairs[0][0]]
        near = {rule: place for rule, place in places.items() if _gap(place, first) < 2 * _CROWDED}
        least, most = np.min([*near.values()], axis=0), np.max([*near.values()], axis=0)
        span = np.maximum(most - least, _FINEST)
        box = np.array([least - 0.25 * span, most + span * [0.45, 0.5]])

        def magnified(shares: Floats) -> Floats:
            return np.asarray(inset[0] + (shares - box[0]) / (box[1] - box[0]) * (inset[1] - inset[0]))

        inside = {rule: magnified(place) for rule, place in near.items()}
        (left, right), (bottom, top) = placed(inset).T
        x, y = np.array([left, right, right, left]), np.array([bottom, bottom, top, top])
        tails, tips = (placed(magnified(ends)) for ends in _clipped(curve, box))
        source, heading = placed(first), placed(inset[1] - [0, 0.05])
        return [
            Segments(x, y, np.roll(x, 1), np.roll(y, 1), Role.GUIDE, weight="thin"),
            Segments(source[0], source[1], x[::3], y[::3], Role.GUIDE, weight="thin", line="dotted"),
            Segments(tails[:, 0], tails[:, 1], tips[:, 0], tips[:, 1]),
            *rule_markers({rule: placed(place) for rule, place in inside.items()}),
            *_names(places | inside, placed, _FINEST),
            Label(heading[0], heading[1], "magnified", Role.GUIDE, side="left"),
        ]


def _gap(first: Floats, second: Floats) -> float:
    return float(np.hypot(*(first - second)))


def _names(places: Mapping[str, Floats], placed: Callable[[Floats], Floats], apart: float) -> list[Mark]:
    """Rules that are not so far apart share one label. It stands within the L, clear of both legs."""
    groups: dict[str, list[str]] = {}
    for rule, place in places.items():
        first = next((other for other in groups if _gap(places[other], place) <= apart), rule)
        groups.setdefault(first, []).append(rule)
    labels: list[Mark] = []
    for first, rules in groups.items():
        x, y = placed(places[first] + [0.015, 0.035])
        text = ", ".join(RULES[rule].title for rule in rules)
        if len(rules) > 2:
            text = "all rules" if len(groups) == 1 else "the others"
        labels.append(Label(x, y, text, RULES[first].role if len(rules) == 1 else Role.EXACT, side="right"))
    return labels


@np.errstate(all="ignore")
def _clipped(path: Floats, box: Floats) -> tuple[Floats, Floats]:
    """The tails and the tips of the path's pieces within the box."""
    tails, strides = path[:-1], np.diff(path, axis=0)
    crossings = (box[:, None] - tails) / strides
    enter = np.maximum(crossings.min(axis=0).max(axis=1, keepdims=True), 0)
    leave = np.minimum(crossings.max(axis=0).min(axis=1, keepdims=True), 1)
    within = (enter < leave)[:, 0]
    return (tails + enter * strides)[within], (tails + leave * strides)[within]
