"""The pictures of the basins. Their colours are worked out afresh for whatever is in view."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.gestures import parameter_handles
from explorer.lessons.root_finding.basins.study import CLOSEST, SURVEYED, Study, survey
from explorer.lessons.root_finding.basins.words import ITERATES, radius_text
from explorer.model.marks import (
    Band,
    Curve,
    Dots,
    Graph,
    Handles,
    Image,
    Label,
    Mark,
    Range,
    Role,
    Rule,
    Segments,
    View,
    Zoomed,
    series,
)
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.scene import Action, Layout, below
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.basins import (
    NO_ROOT,
    OTHER_ROOT,
    Fates,
    Roots,
)

_ROLES = (*map(series, range(6)), Role.GUIDE, Role.ERROR)
"""The last two are those of OTHER_ROOT and NO_ROOT, whose numbers are −2 and −1."""
_STRIP = 0.13
_MOST_COLUMNS = 1600
_MOST_NAMED = 6
_LEAST_NAMED = 0.08
_MOST_TANGENTS = 20
_TALLEST = 30


def role_of(root: int) -> Role:
    return _ROLES[root % 6 if root >= 0 else root]


def _colours(fates: Fates) -> Array:
    return np.where(fates.root >= 0, fates.root % 6, fates.root % len(_ROLES))


@dataclass(frozen=True)
class _Starts:
    """One for each column of pixels in view."""

    f: Formula
    roots: Roots

    def fates(self, view: View) -> Fates:
        return survey(self.f, self.roots, view.x, int(np.clip(view.width, 1, _MOST_COLUMNS)))

    def names(self, fates: Fates, view: View, height: float) -> list[Mark]:
        """Where each wide basin leads, since greys alone do not tell."""
        edges = np.concatenate([[0], np.flatnonzero(np.diff(fates.root)) + 1, [len(fates.root)]])
        labels: list[Mark] = []
        for i in np.flatnonzero(np.diff(edges) > _LEAST_NAMED * len(fates.root)):
            if (root := int(fates.root[edges[i]])) != OTHER_ROOT:
                x = view.x[0] + (view.x[1] - view.x[0]) * (edges[i] + edges[i + 1]) / 2 / len(fates.root)
                text = "no root" if root == NO_ROOT else f"to {show(self.roots.x[root], 4)}"
                labels.append(Label(x, height, text, role_of(root)))
        return labels


class _Strip(_Starts):
    """Along the lower edge: deep where the root is reached quickly, pale where slowly."""

    def __call__(self, view: View) -> list[Mark]:
        fates = self.fates(view)
        arrived = fates.root != NO_ROOT
        quickest = max(np.percentile(fates.steps[arrived], 5), 3) if arrived.any() else 1
        strength = np.where(arrived, np.clip((quickest / np.maximum(fates.steps, 1)) ** 0.9, 0.3, 1), 0.85)
        top = view.y[0] + _STRIP * (view.y[1] - view.y[0])
        strip = Image(_colours(fates)[None], view.x, (2 * view.y[0] - top, top), roles=_ROLES, strength=strength[None])
        return [strip, *self.names(fates, view, top)]


class _Skyline(_Starts):
    """A column for each start, as tall as its number of steps."""

    def __call__(self, view: View) -> list[Mark]:
        fates = self.fates(view)
        steps = np.where(fates.root == NO_ROOT, np.inf, fates.steps)
        top = int(np.clip(np.ceil(view.y[1]), 1, 120))
        strength = np.where(np.arange(top, 0, -1)[:, None] <= steps, 0.85, 0.1)
        colours = np.broadcast_to(_colours(fates), strength.shape)
        skyline = Image(colours, view.x, (0, top), roles=_ROLES, strength=strength)
        return [skyline, *self.names(fates, view, 0.7 * view.y[1])]


def layout(study: Study) -> Layout:
    proven = [claim.is_proven for claim in study.known.radii]
    whole = overview(study.f, study.roots, study.interval, study.path, study.which, proven)
    steps = None if study.root is None else study.steps
    return below(whole, close_up(study.f, study.roots, study.window, study.x0, steps, study.zoom), weights=(5, 3))


def overview(f: Formula, roots: Roots, x: Range, path: Floats, fate: int, proven: Sequence[bool] = ()) -> Plot:
    """`proven` says which of the radii are."""
    low, high = _heights(f, x)
    y = (low - 0.24 * (high - low), high)
    marks: list[Mark] = [Rule(y=[0])]
    for i, (root, radius) in enumerate(zip(roots.x, roots.safe, strict=True)):
        if radius:
            label = "guaranteed" if any(proven[i : i + 1]) else "appears safe"
            marks.append(Band(x=(root - radius, root + radius), role=role_of(i), label=label))
    shown = path[: _MOST_TANGENTS + 1]
    heights, role = f.raw(shown), role_of(fate)
    # A tangent from far away would cross the picture as a line without a meaning.
    feet = np.where(np.abs(shown - (x[0] + x[1]) / 2) <= x[1] - x[0], shown, np.nan)[:-1]
    marks += [
        Graph(f, Role.EXACT),
        Segments(feet, 0, feet, heights[:-1], role, line="dotted", weight="thin", gives_away=ITERATES),
        Segments(feet, heights[:-1], shown[1:], 0, role, weight="thin" if len(shown) > 9 else "normal", label=ITERATES),
        Dots(path[1:], 0 * path[1:], role, shape="circle", weight="thin", gives_away=ITERATES),
        Zoomed(_Strip(f, roots), gives_away=ITERATES),
        Rule(x=path[:1], role=Role.EXACT, line="dotted"),
    ]
    few = len(roots.x) <= _MOST_NAMED
    for i, root in enumerate(roots.x):
        marks.append(Dots([root], [0], role_of(i), label=show(root, 5) if few else ""))
    kinds = survey(f, roots, x, SURVEYED).root
    for kind, label in ((OTHER_ROOT, "another root"), (NO_ROOT, "no root")):
        if np.any(kinds == kind):
            marks.append(Curve([], [], role_of(kind), weight="bold", label=label))
    marks += [
        Label(path[k], 0, f"$x_{k}$", role, side="above" if heights[k] < 0 else "below", gives_away=ITERATES)
        for k in range(1, min(len(shown), 3))
        if np.all(np.abs(path[:k] - path[k]) > (x[1] - x[0]) / 25)
    ]
    marks.append(_start(path[0], 0))
    return Plot(marks, Axis("$x$", x), Axis("$f(x)$", y))


def close_up(f: Formula, roots: Roots, x: Range, x0: float, steps: int | None, zoom: float) -> Plot:
    fates = survey(f, roots, x, SURVEYED)
    arrived = fates.steps[fates.root != NO_ROOT]
    top = max(10 * int(np.ceil(1.2 * np.percentile(arrived, 95) / 10)), 20) if len(arrived) else _TALLEST
    marks = [
        Zoomed(_Skyline(f, roots)),
        Rule(x=[x0], role=Role.EXACT, line="dotted"),
        _start(x0, top / 2 if steps is None else min(steps, top)),
    ]
    title = f"Steps to the root, {show(zoom, 3)} times closer" if zoom > 1 else "Steps to the root"
    return Plot(marks, Axis("start", x), Axis("steps", (0, top), integer=True), title=title, gives_away=ITERATES)


def _start(x0: float, y: float) -> Handles:
    return parameter_handles("start", {"x0": x0}, y, Role.EXACT)


@lru_cache(maxsize=16)
def _heights(f: Formula, x: Range) -> Range:
    """Steep ends and poles are cut off, since the turning points are what shapes the basins."""
    y = f.raw(np.linspace(*x, 201))
    sizes = np.abs(y[np.abs(y) < 1e300])
    body = y[np.abs(y) <= np.percentile(sizes, 80)] if len(sizes) else np.empty(0)
    return spread([0, *body], 0.25)


def actions(study: Study) -> list[Action]:
    border, closer = study.next_border()
    offered = []
    if study.zoom < CLOSEST and border is not None:
        x0 = float(f"{border:.{5 + round(np.log10(closer))}g}")
        offered.append(Action("Zoom into a border", {"x0": x0, "zoom": closer}))
    if study.zoom > 1:
        offered.append(Action("Zoom out", {"zoom": max(study.zoom / 10, 1)}))
    return offered


def table(study: Study) -> Table:
    roots = study.roots
    columns = [Column("root", 15), Column(r"$\varepsilon$", 3), Column("share of the starts", 2)]
    radii = [Cell(claim.value, text=radius_text(claim) or None) for claim in study.known.radii]
    rows = LazyRows(len(roots.x), lambda i: (roots.x[i], radii[i], study.share(i)))
    return Table("roots", columns, rows)
