"""Each bound against the errors of random changes."""

import math
from fractions import Fraction

import numpy as np

from explorer.lessons.linear_systems.conditioning import words
from explorer.lessons.linear_systems.conditioning.panels.change import CODE, bound_call
from explorer.lessons.linear_systems.conditioning.study import (
    Study,
    trials,
)
from explorer.lessons.linear_systems.vector_pictures import (
    short,
)
from explorer.model.marks import Band, Curve, Dots, Handles, Mark, Role
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, beside
from explorer.numerics.arithmetic import to_float

_TRIALS = 150
_LARGEST_PLOTTED = 1e100


def can_show_bounds(study: Study) -> bool:
    is_solved = study.x is not None and bool(study.size_of_b)
    return is_solved and study.kappa is not None and study.kappa.upper < _LARGEST_PLOTTED


def bounds_view(study: Study) -> Scene:
    return Scene(
        beside(bounds_plot(study), bounds_plot(study, with_A=True)),
        words.of_change(study, is_residual=False),
        formula=words.formula(study, "bounds"),
        sentence_gives_away=(words.THEOREMS[study.changes_A], words.TRIALS[study.changes_A]),
        question="How large can the error get?",
        code=CODE,
        call=bound_call(study),
    )


def bounds_plot(study: Study, with_A: bool = False) -> Plot:
    """Against the whole relative change. With A, the trials share it as the user's own does, or evenly."""
    assert study.kappa is not None
    assert study.change_of_b is not None
    k, own = to_float(study.kappa.upper), study.change_of_b + study.change_of_A
    share = to_float(study.change_of_A / own) if study.changes_A else 0.5
    edge = 10.0 ** -math.floor(math.log10(k))
    place = min(max(to_float(own), 1e-300), 1e100) if own else edge
    low = min(edge / 1e3, 10.0 ** math.floor(math.log10(place)))
    high = max(edge * 10, 10.0 ** math.ceil(math.log10(place)))
    sizes = np.geomspace(low, high, _TRIALS)
    theorem, t, errors = words.THEOREMS[with_A], np.array([low, high]), trials(study, sizes, share * with_A)
    marks: list[Mark] = [Dots(sizes, errors, weight="thin", label=words.TRIALS[with_A])]
    pole = 1 / (k * share) if k * share * high > 1 else high
    if with_A:
        t = np.concatenate([np.geomspace(low, pole / 2, 80), pole * (1 - np.geomspace(0.5, 1e-4, 40))])
    marks.append(Curve(t, k * t / (1 - k * share * with_A * t), Role.EXACT, line="dashed", label=theorem))
    if with_A and pole < high:
        marks.append(Band(x=(pole, np.inf), text="no bound", gives_away=theorem))

    def rescale(_: int, wanted: float, y: float) -> Changes:
        factor = Fraction(wanted) / own
        changes: dict[str, object] = {"db": short(study.db.exact * factor)}
        if study.dA is not None:
            changes["dA"] = np.reshape(short(study.dA.exact.ravel() * factor), study.A.shape)
        return changes

    if own and study.error is not None and with_A == study.changes_A:
        error = to_float(study.error)
        marks.append(
            Handles(
                "yours",
                [to_float(own)],
                [error],
                rescale,
                Role.ERROR,
                axis="x",
                tags=["yours"],
                gives_away=words.TRIALS[with_A],
            )
        )
    lowest = min(k * low / 30, to_float(study.error or 1))
    changes = Axis("relative change", (low, high), log=True, link="change")
    moves = Axis("relative error of $x$", (lowest, 10 * k * high), log=True, link="error")
    return Plot(marks, changes, moves, title="$A$ changes too" if with_A else "Only $b$ changes")
