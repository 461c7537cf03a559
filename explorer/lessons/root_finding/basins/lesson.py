"""Section 6.3.2: where Newton's method goes from each start."""

from fractions import Fraction
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import require_interval
from explorer.lessons.root_finding.basins_plots import SURVEYED, close_up, overview, role_of, survey
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Range
from explorer.model.numerals import counted, show
from explorer.model.panels import Column, LazyRows, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Notice, Scene, Value, below
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.basins import (
    MOST_ROOTS,
    MOST_STEPS,
    NO_ROOT,
    OTHER_ROOT,
    Roots,
    busiest_border,
    newton_fates,
    newton_path,
    roots_of,
)
from explorer.numerics.root_finding.guarantees import safe_radius

_FORMULA = r"|x_0 - x_*| < \lit{\varepsilon} = \frac{|f'(x_*)|}{2L}"
_CLOSEST = 1e10
_AT_CLOSEST = Notice("info", "The zoom ends here: much closer, double precision would run out of starts.")
_NARROWEST = 1e-12
_LONGEST_CYCLE = 12


class Basins(Lesson):
    """Near a root Newton’s method is safe; farther off, the least change of the start can change where it ends."""

    id = "basins"
    title = "Basins of attraction"
    section = "6.3.2"
    presets: ClassVar = {
        "Three roots": {},
        "Theorem 6.1: a safe start": {"x0": 0.88, "zoom": 1},
        "Borders within borders": {"x0": 0.44723, "zoom": 10_000},
        "Example 6.1: long detours": {"f": "x^3 - 2x - 5", "a": -3, "b": 3, "x0": 0, "zoom": 5},
        "A cycle that attracts": {"f": "x^3 - 2x + 2", "a": -2.5, "b": 2, "x0": 0.05, "zoom": 3},
        "The sine: roots without end": {"f": "sin(x)", "a": -7, "b": 7, "x0": 1.3, "zoom": 10},
        "Beyond 1.39 it runs away": {"f": "atan(x)", "a": -4, "b": 4, "x0": 1.45, "zoom": 10},
        "A double root: no guarantee": {"f": "(x - 1)^2 (x + 2)", "a": -3, "b": 2.5, "x0": 2, "zoom": 1},
        "No real root: chaos": {"f": "x^2 + 1", "a": -4, "b": 4, "x0": 0.4, "zoom": 1},
    }

    f = kinds.Function("x^3 - x")
    a = kinds.Real(-1.5, "Interval")
    b = kinds.Real(1.5, "Right end", beside=True)
    x0 = kinds.Real(0.46, "Start")
    zoom = kinds.Real(30, "Magnification", low=1, high=_CLOSEST, slider=(1, _CLOSEST), log=True)

    def follow(self, changes: Changes) -> Changes:
        """The start stays in a new interval."""
        a, b = changes.get("a", self.a), changes.get("b", self.b)
        if {"a", "b"} & changes.keys() and not a <= self.x0 <= b:
            return {"x0": a.exact + (b.exact - a.exact) * Fraction(7, 10)}
        return {}

    def check(self) -> None:
        require_interval(self.a, self.b)
        if self.b - self.a < max(1e-9 * abs(self.a), 1e-290):
            raise InputError("Widen the interval; double precision has too few starts in it.", parameter="b")

    def scene(self) -> Scene:
        f, x, x0 = self.f, (float(self.a), float(self.b)), float(self.x0)
        roots = roots_of(f, *x)
        fate = newton_fates(f, np.array([x0]), roots)
        which, count = int(fate.root[0]), int(fate.steps[0])
        path = newton_path(f, x0, count)
        found = None if which == NO_ROOT else roots.x[which] if which >= 0 else float(path[-1])
        window = self._window()
        layout = below(
            overview(f, roots, x, path, which),
            close_up(f, roots, window, x0, None if found is None else count, self.zoom),
            weights=(5, 3),
        )
        fates = survey(f, roots, x, SURVEYED).root
        radius = roots.safe[which] if which >= 0 else None
        no_radius = "not computed" if which == OTHER_ROOT else "none"
        return Scene(
            layout,
            _failure(f, path) if found is None else _success(roots, which, x0, found, count),
            formula=_FORMULA,
            values=[
                Value("roots", None, roots.x),
                Value("radii", None, roots.safe),
                Value("root", "Root reached", found, role_of(which), text="none" if found is None else None),
                Value("iterations", "Steps", count),
                Value("radius", r"Guaranteed $\varepsilon$", radius, digits=3, text=None if radius else no_radius),
                Value("share", "Starts that end alike", (share := float(np.mean(fates == which))), text=_about(share)),
            ],
            notices=_notices(f, roots, x) + [_AT_CLOSEST] * (self.zoom == _CLOSEST),
            actions=self._actions(roots, window),
            tables=[_table(roots, fates)],
            code=[newton_fates, safe_radius],
        )

    def _window(self) -> Range:
        """Round the start. It moves in jumps, so that most of a drag leaves it as it is."""
        width = max((self.b - self.a) / self.zoom, _NARROWEST * abs(self.x0), 1e-300)
        middle = (self.a + self.b) / 2
        if self.zoom > 1 or not self.a <= self.x0 <= self.b:
            middle = float(np.round(self.x0 / width * 4) * (width / 4))
        return middle - width / 2, middle + width / 2

    def _actions(self, roots: Roots, window: Range) -> list[Action]:
        actions = []
        border = busiest_border(survey(self.f, roots, window, SURVEYED), *window)
        closer = min(10 * float(self.zoom), _CLOSEST)
        if border is None:
            # The close-up lies inside one basin, so start again from the whole interval.
            whole = float(self.a), float(self.b)
            border, closer = busiest_border(survey(self.f, roots, whole, SURVEYED), *whole), 10.0
        if self.zoom < _CLOSEST and border is not None:
            actions.append(
                Action("Zoom into a border", {"x0": float(f"{border:.{5 + round(np.log10(closer))}g}"), "zoom": closer})
            )
        if self.zoom > 1:
            actions.append(Action("Zoom out", {"zoom": max(self.zoom / 10, 1)}))
        return actions


def _about(share: float) -> str:
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"about {share:.0%}"


def _success(roots: Roots, which: int, x0: float, root: float, count: int) -> str:
    if count == 0:
        return f"The start is at the root {show(root)} already."
    text = f"From {show(x0, 12)} Newton’s method reaches the root {show(root)} in {counted(count, 'step')}"
    if which >= 0 and abs(x0 - root) < roots.safe[which]:
        return text + ", as Theorem 6.1 guarantees."
    nearest = min(roots.x, key=lambda other: abs(other - x0), default=root)
    if abs(nearest - x0) < abs(root - x0) and nearest != root:
        return text + f", although {show(nearest)} is nearer."
    if which == OTHER_ROOT:
        return text + ". It is one of the grey roots, which are not told apart."
    if not roots.safe[which]:
        return text + ". Theorem 6.1 needs a smooth, simple root."
    return text + ", from outside the guaranteed interval."


def _failure(f: Formula, path: Floats) -> str:
    start, k, last = f"From {show(path[0], 12)}", len(path) - 1, path[-1]
    sizes = np.abs(path[-6:])
    # Iterates also grow on their way up to a root, but then their strides die away.
    keeps_pace = k > 5 and abs(last - path[-2]) > 0.3 * abs(path[k // 2 + 1] - path[k // 2])
    if keeps_pace and np.all(np.diff(sizes) > 0) and (k < MOST_STEPS or np.all(np.diff(np.abs(path[-40:])) > 0)):
        return f"{start} the iterates run away: by step {k} they are at {show(last, 3)}."
    if k < MOST_STEPS and f.raw(last) == 0:
        return f"{start} it stops at {show(last)}, where $f$ is 0 in double precision; no isolated root is confirmed."
    if k < MOST_STEPS:
        slope = f.differentiated().raw(last)
        reason = (
            "$f$ has no finite value"
            if not np.isfinite(f.raw(last))
            else "the tangent is level"
            if slope == 0
            else "the step is too small to move it"
            if np.isfinite(slope) and np.isfinite(f.raw(last) / slope)
            else "the tangent gives no next point"
        )
        return f"{start} Newton’s method stops without a root: at $x_{{{k}}}$ = {show(last)} {reason}."
    for period in range(2, _LONGEST_CYCLE + 1):
        if abs(path[-1 - period] - last) < 1e-9 * np.ptp(path[-period:]):
            loop = np.sort(np.where(np.abs(path) < 1e-9 * np.ptp(path[-period:]), 0, path)[-period:])
            return f"{start} the iterates fall into the cycle {show(loop, 4)} and reach no root."
    if np.all(np.diff(np.abs(np.diff(path[-20:]))) < 0) and np.ptp(np.sign(np.diff(path[-20:]))) == 0:
        return f"{start} the iterates are still creeping after {MOST_STEPS} steps; they have come to {show(last, 3)}."
    return f"{start} the iterates have settled on no root after {MOST_STEPS} steps."


def _notices(f: Formula, roots: Roots, interval: Range) -> list[Notice]:
    if f.is_constant:
        return [Notice("warning", "$f$ is constant, so every tangent is level. Type a formula with $x$ in it.")]
    if roots.is_cut_short:
        return [Notice("warning", f"Only {MOST_ROOTS} roots are told apart; the rest are grey. Narrow the interval.")]
    if outside := [x for x in roots.x if not interval[0] <= x <= interval[1]]:
        return [Notice("info", f"Some starts reach a root outside the interval: {', '.join(map(show, outside))}.")]
    return [] if roots.x else [Notice("info", "No root was found in the interval.")]


def _table(roots: Roots, fates: Floats) -> Table:
    columns = [Column("root", 15), Column(r"$\varepsilon$", 3), Column("share of the starts", 2)]
    rows = LazyRows(len(roots.x), lambda i: (roots.x[i], roots.safe[i], float(np.mean(fates == i))))
    return Table("roots", columns, rows)
