"""Lemma 3.1: with B = A⁻¹ΔA, the matrix I + B is invertible while ‖B‖ < 1."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.linear_systems.conditioning_study import Study, inverse_of
from explorer.lessons.linear_systems.vector_pictures import ball, plane, short
from explorer.lessons.stepped_matrix import computed, editable
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Band, Curve, Handles, Mark, Polygons, Role
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Matrices, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, Value, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import conditioning
from explorer.numerics.linear_systems.reference import is_quick_exactly
from explorer.tabular.grid import Grid

_REACH, _HIGHEST = 1.5, 100.0


def can_show_lemma(study: Study) -> bool:
    if len(study.A) > LARGEST_IN_NUMBERS or study.inverse is None:
        return False
    return inverse_of(study.A).is_exact and is_quick_exactly(study.perturbed_A)


@lru_cache(maxsize=4)
def lemma_view(study: Study) -> Scene:
    assert study.inverse is not None
    n, p = len(study.A), study.p
    dA = Grid(np.zeros((n, n))) if study.dA is None else study.dA
    B = study.inverse @ dA.exact
    size, inverse = conditioning.size(B, p), conditioning.inverse(study.perturbed_A).entries
    norm = None if inverse is None else conditioning.size(inverse @ study.A.exact, p)
    bound = conditioning.inverse_bound(size.upper)
    sign = "≈" if size.is_estimate or (norm and norm.is_estimate) else "="
    given, name = rf"$\|B\|$ {sign} {decimal(size.value, 3)}", r"$\|(I + B)^{-1}\|$"
    if not size.value:
        sentence = r"With no $\Delta A$, $I + B$ is the identity. Drag the circle to the right, or change $\Delta A$."
    elif norm is None:
        sentence = rf"{given}, and $I + B$ is singular, like $A + \Delta A$. No $\|B\|$ below 1 can do that."
    elif bound is None:
        sentence = f"{given}, so the lemma promises nothing. This $I + B$ happens to be invertible."
    else:
        found = f"{name} {sign} {decimal(norm.value, 3)} is at most {decimal(bound, 3)}"
        sentence = f"{given} is below 1, so $I + B$ is invertible, and {found}."
    growth = _growth_plot(study, to_float(size.value), to_float(norm.value) if norm else np.inf)
    matrices = Matrices(
        [editable(study.A, "A"), computed(B, "$B$", 3), "$=$", editable(dA, "dA", r"$\Delta A$")],
        title=r"$B = A^{-1}\Delta A$",
    )
    top: Layout = beside(growth, _ball_plot(B, size.upper, p), weights=[1.3, 1]) if n == 2 else growth
    values = [
        Value("size_of_B", r"$\|B\|$", to_float(size.value), digits=3),
        Value("inverse_norm", name, to_float(norm.value) if norm else None, Role.APPROXIMATION, digits=3),
        Value("inverse_bound", "Its bound", None if bound is None else to_float(bound), digits=3),
    ]
    return Scene(
        below(top, matrices, weights=[2.4, 1] if n == 2 else [1.5, 1]),
        sentence,
        formula=r"\|(I + B)^{-1}\| \le \frac{1}{1 - \|B\|}",
        values=values,
        code=[conditioning.inverse_bound, conditioning.inverse_norms],
    )


def _growth_plot(study: Study, size: float, norm: float) -> Plot:
    """Along the multiples of ΔA. Without one, the last diagonal entry of A is lowered."""
    assert study.inverse is not None
    direction = -np.diag(np.arange(len(study.A)) == len(study.A) - 1).astype(int).astype(object)
    if study.dA is not None and study.changes_A:
        direction = study.dA.exact
    direction = direction / conditioning.size(study.inverse @ direction, study.p).value
    t = np.linspace(0, _REACH, 151 if study.p in (1, 2, np.inf) else 31)
    below_one = 1 - np.geomspace(1, 0.1 / _HIGHEST, 100)
    norms = conditioning.inverse_norms(to_floats(study.inverse @ direction), t, study.p)

    def rescale(_: int, wanted: float, y: float) -> Changes:
        return {"dA": np.reshape(short(direction.ravel() * Fraction(max(wanted, 0.01))), study.A.shape)}

    marks = [
        Band(x=(1, np.inf), label="no promise"),
        Curve(below_one, 1 / (1 - below_one), Role.GUIDE, line="dashed", label="Lemma 3.1"),
        Curve(t, np.minimum(norms, 1000 * _HIGHEST), label=r"multiples of $\Delta A$"),
        Handles(
            "size of B",
            [min(size, _REACH)],
            [min(max(norm, 0.3), _HIGHEST)],
            rescale,
            axis="x",
            reading=lambda _: rf"$\|B\|$ = {decimal(size, 3)}",
        ),
    ]
    return Plot(marks, Axis(r"$\|B\|$", (0, _REACH)), Axis(r"$\|(I + B)^{-1}\|$", (0.3, _HIGHEST), log=True))


def _ball_plot(B: Array, size: Fraction, p: float) -> Plot:
    """The proof: I + B shortens no unit vector to less than 1 − ‖B‖."""
    circle = ball(p)
    image = circle + np.clip(to_floats(B), -1e100, 1e100) @ circle
    marks: list[Mark] = [Curve(circle[0], circle[1], Role.EXACT, weight="thin"), Polygons(image[0], image[1])]
    if size < 1:
        x, y = float(1 - size) * circle
        marks.append(Curve(x, y, Role.GUIDE, line="dashed", label=r"$1 - \|B\|$"))
    return Plot(marks, *plane("x", 1.5), equal=True, title="Image under $I + B$")
