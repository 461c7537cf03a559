"""What to say about the fate of a start."""

from decimal import ROUND_FLOOR, Context

import numpy as np

from explorer.lessons import statements
from explorer.lessons.root_finding.basins.study import CLOSEST, Study, creeps, cycle_of, has_root_ahead, runs_away
from explorer.model.certainty import marked_text
from explorer.model.listing import Call
from explorer.model.marks import (
    Range,
    Role,
)
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import DOUBLE, is_finite
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.basins import (
    MOST_ROOTS,
    MOST_STEPS,
    OTHER_ROOT,
)
from explorer.numerics.root_finding.proven_basins import Census

FORMULA = r"|x_0 - x_*| < \lit{\varepsilon} = \frac{|f'(x_*)|}{2L}"
ITERATES = "iterates"
_AT_CLOSEST = Notice("info", "The zoom ends here: much closer, double precision would run out of starts.")


def statement(study: Study) -> str:
    return statements.statement(
        statements.function(study.f, on=study.interval),
        f"Newton’s method from every start, and from $x_0$ {equal_to(study.x0, 12)}",
        statements.arithmetic(DOUBLE),
    )


def sentence(study: Study) -> str:
    if study.root is None:
        return _failure(study.f, study.path)
    return _success(study, study.root)


def values(study: Study, role: Role) -> list[Value]:
    roots, which, share = study.roots, study.which, study.share(study.which)
    known = study.known
    radius = known.radii[which] if which >= 0 else Claim(None)
    root = study.reached
    no_radius = "not computed" if which == OTHER_ROOT else "none" if which < 0 or radius.is_proven else "– none found"
    about = "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"about {share:.0%}"
    found = [
        Value("roots", None, roots.x, claim=Claim(roots.x, known.is_complete)),
        Value("radii", None, roots.safe, claim=Claim(roots.safe, all(claim.is_proven for claim in known.radii))),
        Value("root", "Root reached", study.root, role, text="none" if study.root is None else None, claim=root),
        Value("iterations", "Steps", study.steps),
        Value("radius", r"Safe $\varepsilon$", radius.value, text=radius_text(radius) or no_radius, claim=radius),
        Value("share", "Starts that end alike", share, text=about),
    ]
    return [value.giving_away(ITERATES) for value in found]


def radius_text(radius: Claim) -> str:
    """Rounded down, so that it promises no more than was proven. Empty without a radius."""
    if not radius.value:
        return ""
    return marked_text(radius, show(float(Context(3, ROUND_FLOOR).create_decimal(radius.value * (1 + 1e-13))), 3))


def notices(study: Study) -> list[Notice]:
    return _about_roots(study.f, study.known, study.interval) + [_AT_CLOSEST] * (study.zoom == CLOSEST)


def call(study: Study) -> Call:
    text = "x = newton_iterates(f.raw, f.differentiated().raw, x0, steps)\nprint(x)"
    given: dict[str, object] = {"f": study.f, "x0": study.x0, "steps": study.steps}
    if study.which >= 0:
        text += "\nradius = safe_radius(f, root, least, most)\nprint(radius)"
        least, most = study.roots.tried[study.which]
        given |= {"root": study.root, "least": least, "most": most}
    return Call(text, **given)


def _success(study: Study, root: float) -> str:
    known, roots, which, x0 = study.known, study.roots, study.which, study.x0
    is_proven = which >= 0 and known.radii[which].is_proven
    name = f"the root {show(root)}" if study.reached.is_proven else f"the apparent root {show(root)}"
    if study.steps == 0:
        return f"The start is at {name} already."
    text = f"From {show(x0, 12)} Newton’s method reaches {name} in {counted(study.steps, 'step')}"
    if which >= 0 and abs(x0 - root) < roots.safe[which]:
        return text + (", as Theorem 6.1 guarantees." if is_proven else ", and Theorem 6.1 appears to apply.")
    nearest = min(roots.x, key=lambda other: abs(other - x0), default=root)
    if abs(nearest - x0) < abs(root - x0) and nearest != root:
        return text + f", although {show(nearest)} is nearer."
    if which == OTHER_ROOT:
        return text + ". It is one of the many roots that are not told apart."
    if not roots.safe[which]:
        if is_proven:
            return f"{text}. Theorem 6.1 does not apply: {known.radii[which].reason}"
        return text + ". Theorem 6.1 appears not to apply."
    return text + f", from outside the {'guaranteed' if is_proven else 'estimated safe'} interval."


def _failure(f: Formula, path: Floats) -> str:
    start, k, last = f"From {show(path[0], 12)}", len(path) - 1, path[-1]
    if runs_away(path) and not has_root_ahead(f, path):
        return f"{start} the iterates run away: by step {k} they are at {show(last, 3)}."
    if k < MOST_STEPS and f.raw(last) == 0:
        return f"{start} it stops at {show(last)}, where $f$ is 0 in double precision; no isolated root is confirmed."
    if k < MOST_STEPS:
        slope = f.differentiated().raw(last)
        reason = (
            "$f$ has no finite value" + " in doubles" * is_finite(f.precise(last, 16))
            if not np.isfinite(f.raw(last))
            else "the computed tangent is level"
            if slope == 0
            else "the step is too small to move it"
            if np.isfinite(slope) and np.isfinite(f.raw(last) / slope)
            else "the tangent gives no next point"
        )
        return f"{start} Newton’s method stops without a root: at $x_{{{k}}}$ {equal_to(last)} {reason}."
    if (loop := cycle_of(path)) is not None:
        return f"{start} the iterates fall into the cycle {show(loop, 4)} and reach no root."
    if creeps(path):
        return f"{start} the iterates are still creeping after {MOST_STEPS} steps; they have come to {show(last, 3)}."
    return f"{start} the iterates have settled on no root after {MOST_STEPS} steps."


def _about_roots(f: Formula, known: Census, interval: Range) -> list[Notice]:
    roots = known.roots
    if f.is_constant:
        return [Notice("warning", "$f$ is constant, so every tangent is level. Type a formula with $x$ in it.")]
    if roots.is_cut_short:
        return [Notice("warning", f"Only {MOST_ROOTS} roots are told apart. Narrow the interval.")]
    if outside := [x for x in roots.x if not interval[0] <= x <= interval[1]]:
        return [Notice("info", f"Some starts reach a root outside the interval: {', '.join(map(show, outside))}.")]
    none = "$f$ has no root in the interval." if known.is_complete else "No root was found in the interval."
    return [] if roots.x else [Notice("info", none)]
