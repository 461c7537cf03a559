"""The candidates for the next point, to click on, and the race against Brent's method."""

from dataclasses import replace

import numpy as np

from explorer.lessons.convergence_plot import error_axis
from explorer.lessons.root_finding.roots import panels
from explorer.lessons.root_finding.roots.game import BRENT, Game
from explorer.lessons.root_finding.roots.iterates import table
from explorer.lessons.root_finding.roots.picks import CANDIDATES
from explorer.lessons.root_finding.roots.words import ITERATES, RESULTS
from explorer.model.marks import Band, Curve, Dots, Graph, Label, Mark, Range, Role, Rule, Segments
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.root_finding.algorithms import bracket_of
from explorer.numerics.root_finding.methods import Iterate, points_used

_ROLES = dict(zip(CANDIDATES, (Role.THIRD, Role.FOURTH, Role.FIFTH), strict=True))
_CAUGHT = 0.02, 0.06
"""A click within these shares of the width and the height takes a candidate."""


def layout(game: Game, step: int, zoom: bool) -> Layout:
    if step == game.last and game.is_open(step):
        graph = _choice(game, step, zoom)
    else:
        graph = panels.picture(game, step, "ab", zoom and step < game.last)
        if game.is_open(step):
            graph = replace(graph, add=lambda x, y: _picking(game, step, x))
    return beside(graph, below(table(game, step - 1), _race(game, step)), weights=[54, 46])


def actions(game: Game, step: int) -> list[Action]:
    offered = [Action(name.capitalize(), _picking(game, step, name)) for name in game.offer(step)]
    back = [Action("Take back", {"picks": game.picks[: max(game.last - 1, 0)]}), Action("Start again", {"picks": ()})]
    return offered + back * bool(game.picks)


def _picking(game: Game, step: int, pick: str | float) -> Changes:
    return {"picks": (*game.picks[:step], pick)}


def _choice(game: Game, step: int, zoom: bool) -> Plot:
    offer, points = {name: to_float(x) for name, x in game.offer(step).items()}, game.points(step)
    x, y = _view(game, step, offer, zoom)
    px, py = to_floats(points).T
    a, b = to_floats(bracket_of(points))
    marks: list[Mark] = [
        Rule(y=[0]),
        Band(x=(a, b), role=Role.APPROXIMATION, glide="bracket", faint=True, gives_away=ITERATES),
        Graph(game.f, Role.EXACT, label="$f$"),
        Segments(px[2:], 0, px[2:], py[2:], line="dotted", weight="thin", gives_away=ITERATES),
        *[Dots(px[2:], py[2:], label=ITERATES)] * bool(step),
    ]
    for name, place in offer.items():
        role, curve = (
            _ROLES[name],
            Iterate(place, 0, "parabola" if name == "parabola" else "secant", points_used(name, points)),
        )
        marks += [
            Curve(*panels.model_curve(curve), role, line="dashed", gives_away=name),
            Dots([place], [0], role, weight="bold", label=name),
        ]
        if x[0] <= place <= x[1]:
            marks.append(Label(place, 0, name, role, side="above" if name == "secant" else "below", gives_away=name))

    def pick(at: float, height: float) -> Changes:
        name = min(offer, key=lambda name: abs(offer[name] - at), default="")
        is_hit = (
            name and abs(offer[name] - at) < _CAUGHT[0] * (x[1] - x[0]) and abs(height) < _CAUGHT[1] * (y[1] - y[0])
        )
        return _picking(game, step, name if is_hit else at)

    return Plot([*marks, *panels.start_marks(game, step, "ab")], Axis("$x$", x), Axis("$f(x)$", y), add=pick)


def _view(game: Game, step: int, offer: dict[str, float], zoom: bool) -> tuple[Range, Range]:
    """Close up, the latest point and the candidates. One that is far from the others is left to its button."""
    points = game.points(step)
    if not (zoom and step):
        return panels.window(game, to_floats([x for x, _ in points[:2]]), 0.06)
    a, b = to_floats(bracket_of(points))
    latest = to_floats([x for x, _ in points[-2:]])
    inside = [x for name, x in offer.items() if name != "midpoint" and a < x < b]
    places = np.append(latest, inside)
    least = 1e-13 * abs(latest[-1])
    if not inside or b - a < 8 * np.ptp(places):
        places = np.append(places, [a, b])
    return panels.window(game, np.append(places, [latest[-1] - least, latest[-1] + least]), 0.12)


def _race(game: Game, step: int) -> Plot:
    """Brent's points appear with the player's, and all of them at the end. Without roots it shows |f|."""
    has_roots = game.brent.run.true_root is not None and (game.run.true_root is not None or not game.last)
    ours, his = (run.errors if has_roots else np.abs(run.fx) for run in (game, game.brent))
    his = his[: game.par or len(ours)]
    shown = his[:step] if game.is_open(step) else his
    marks: list[Mark] = [
        *[Rule(y=[game.tol], line="dashed", text="tolerance")] * (has_roots and game.tol > 0),
        Curve(np.arange(len(shown)) + 1, shown, Role.RIVAL, markers=True, label=BRENT),
        Curve(np.arange(step) + 1, ours[:step], Role.ERROR, markers=True, label="you"),
    ]
    up = error_axis(ours, his, [game.tol] * has_roots, label="error" if has_roots else "$|f|$")
    across = Axis("step", (1, max(len(ours), len(his), 2)), integer=True)
    return Plot(marks, across, up, title="" if step else "The race starts with your first pick", gives_away=RESULTS)
