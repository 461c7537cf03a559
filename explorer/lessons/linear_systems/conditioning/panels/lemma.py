"""Lemma 3.1: how far A may change and stay invertible."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.convergence_plot import bound_curve
from explorer.lessons.linear_systems.conditioning import words
from explorer.lessons.linear_systems.conditioning.study import (
    Study,
    growth,
    lemma_of,
)
from explorer.lessons.linear_systems.vector_pictures import (
    ball,
    plane,
    short,
)
from explorer.lessons.stepped_matrix import computed, editable
from explorer.model.listing import Call
from explorer.model.marks import Band, Curve, Handles, Mark, Polygons, Role
from explorer.model.panels import Axis, Matrices, Plot
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import conditioning
from explorer.tabular.grid import Grid

_REACH, _HIGHEST = 1.5, 100.0
_LEMMA = """bound = inverse_bound(size(B, p).upper)
print(bound and to_float(bound))"""


@lru_cache(maxsize=4)
def lemma_view(study: Study) -> Scene:
    n, p = len(study.A), study.p
    dA = Grid(np.zeros((n, n))) if study.dA is None else study.dA
    lemma = lemma_of(study, dA)
    norm = to_float(lemma.inverse_norm.value) if lemma.inverse_norm else np.inf
    plot = _growth_plot(study, to_float(lemma.size.value), norm)
    given = Matrices([editable(study.A, "A"), editable(dA, "dA", r"$\Delta A$")])
    found = _ball_plot(lemma.B, lemma.size.upper, p) if n == 2 else Matrices([computed(lemma.B, "$B$", 3)])
    return Scene(
        beside(plot, below(found, given, weights=[2.6 if n == 2 else 1, 1]), weights=[1.45, 1]),
        words.of_lemma(study, lemma),
        formula=words.LEMMA,
        sentence_gives_away=(words.PROMISE, words.MULTIPLES),
        question="How far can $A$ change before it may become singular?",
        values=words.lemma_values(study, lemma),
        code=[conditioning.inverse_bound],
        call=Call(_LEMMA, B=lemma.B, p=p, size=conditioning.size, to_float=to_float),
    )


def _growth_plot(study: Study, size: float, norm: float) -> Plot:
    t = np.linspace(0, _REACH, 151 if study.p in (1, 2, np.inf) else 31)
    below_one = 1 - np.geomspace(1, 0.1 / _HIGHEST, 100)
    direction, norms = growth(study, t)

    def rescale(_: int, wanted: float, y: float) -> Changes:
        return {"dA": np.reshape(short(direction.ravel() * Fraction(max(wanted, 0.01))), study.A.shape)}

    x, y = [min(size, _REACH)], [min(max(norm, 0.3), _HIGHEST)]
    marks = [
        Band(x=(1, np.inf), label="no promise", gives_away=words.PROMISE),
        bound_curve(below_one, 1 / (1 - below_one), words.PROMISE),
        Curve(t, np.minimum(norms, 1000 * _HIGHEST), label=words.MULTIPLES),
        Handles(
            "size of B",
            x,
            y,
            rescale,
            axis="x",
            reading=lambda _: rf"$\|B\|$ {equal_to(size, 3)}",
            gives_away=words.MULTIPLES,
        ),
    ]
    return Plot(marks, Axis(r"$\|B\|$", (0, _REACH)), Axis(words.INVERSE_NORM, (0.3, _HIGHEST), log=True))


def _ball_plot(B: Array, size: Fraction, p: float) -> Plot:
    """The proof: I + B shortens no unit vector to less than 1 − ‖B‖."""
    circle = ball(p)
    image = circle + np.clip(to_floats(B), -1e100, 1e100) @ circle
    marks: list[Mark] = [Curve(circle[0], circle[1], Role.EXACT, weight="thin"), Polygons(image[0], image[1])]
    if size < 1:
        x, y = float(1 - size) * circle
        marks.append(Curve(x, y, Role.GUIDE, line="dashed", label=r"$1 - \|B\|$", gives_away=words.PROMISE))
    return Plot(marks, *plane("x", 1.5), equal=True, title="The unit ball under $I + B$")
