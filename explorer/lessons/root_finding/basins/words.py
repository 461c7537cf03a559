"""What to say about the fate of a start."""

import numpy as np

from explorer.lessons.root_finding.basins.study import CLOSEST, Study, creeps, cycle_of, runs_away
from explorer.model.listing import Call
from explorer.model.marks import (
    Range,
    Role,
)
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.basins import (
    MOST_ROOTS,
    MOST_STEPS,
    OTHER_ROOT,
    Roots,
)

FORMULA = r"|x_0 - x_*| < \lit{\varepsilon} = \frac{|f'(x_*)|}{2L}"
_AT_CLOSEST = Notice("info", "The zoom ends here: much closer, double precision would run out of starts.")


def sentence(study: Study) -> str:
    if study.root is None:
        return _failure(study.f, study.path)
    return _success(study.roots, study.which, study.x0, study.root, study.steps)


def values(study: Study, role: Role) -> list[Value]:
    roots, which, share = study.roots, study.which, study.share(study.which)
    radius = roots.safe[which] if which >= 0 else None
    no_radius = "not computed" if which == OTHER_ROOT else "none"
    about = "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"about {share:.0%}"
    return [
        Value("roots", None, roots.x),
        Value("radii", None, roots.safe),
        Value("root", "Root reached", study.root, role, text="none" if study.root is None else None),
        Value("iterations", "Steps", study.steps),
        Value("radius", r"Guaranteed $\varepsilon$", radius, digits=3, text=None if radius else no_radius),
        Value("share", "Starts that end alike", share, text=about),
    ]


def notices(study: Study) -> list[Notice]:
    return _about_roots(study.f, study.roots, study.interval) + [_AT_CLOSEST] * (study.zoom == CLOSEST)


def call(study: Study) -> Call:
    text = "x = newton_iterates(f.raw, f.differentiated().raw, x0, steps)\nprint(x)"
    given: dict[str, object] = {"f": study.f, "x0": study.x0, "steps": study.steps}
    if study.which >= 0:
        text += "\nradius = safe_radius(f, root, least, most)\nprint(radius)"
        least, most = study.roots.tried[study.which]
        given |= {"root": study.root, "least": least, "most": most}
    return Call(text, **given)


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
    if runs_away(path):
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
    if (loop := cycle_of(path)) is not None:
        return f"{start} the iterates fall into the cycle {show(loop, 4)} and reach no root."
    if creeps(path):
        return f"{start} the iterates are still creeping after {MOST_STEPS} steps; they have come to {show(last, 3)}."
    return f"{start} the iterates have settled on no root after {MOST_STEPS} steps."


def _about_roots(f: Formula, roots: Roots, interval: Range) -> list[Notice]:
    if f.is_constant:
        return [Notice("warning", "$f$ is constant, so every tangent is level. Type a formula with $x$ in it.")]
    if roots.is_cut_short:
        return [Notice("warning", f"Only {MOST_ROOTS} roots are told apart; the rest are grey. Narrow the interval.")]
    if outside := [x for x in roots.x if not interval[0] <= x <= interval[1]]:
        return [Notice("info", f"Some starts reach a root outside the interval: {', '.join(map(show, outside))}.")]
    return [] if roots.x else [Notice("info", "No root was found in the interval.")]
