"""The views of the lesson `svd` that show vectors: circle to ellipse, and the four subspaces."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.lessons.gestures import vector_handle
from explorer.lessons.least_squares.svd_study import Study
from explorer.model.marks import Band, Curve, Dots, Handles, Label, Line, Mark, Polygons, Role, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Matrices, Matrix, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.tabular.grid import Grid

STAGES = 4
_ANGLES = np.linspace(0, 2 * np.pi, 97)
_CIRCLE = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_FLAG = np.array([[-2, 0, 0, 4, 4, 0, 0, 5, 5, -2], [-5, -5, -1, -1, 1, 1, 3, 3, 5, 5]]) / 11
"""A letter F, which shows turns and reflections that the circle hides."""
_TITLES = ("The unit circle", "After $V^T$", r"After $\Sigma V^T$", r"After $U \Sigma V^T = A$")
_ARROWS = ("v_#", "e_#", r"\sigma_# e_#", r"\sigma_# u_#")
_CORNERS = np.array([[0, 3.5], [0, 0], [3.6, 0], [3.6, 3.5]])
"""Where the four stages stand in the diagram."""
_LONGEST_IN_DIAGRAM = 1.3
_ROUTES = (
    Segments([0, 1.2, 3.6, 1.2], [2.3, 0, 1.4, 3.5], [0, 2.1, 3.6, 2.1], [1.2, 0, 2.1, 3.5], Role.EXACT, arrows=True),
    Label(0, 1.75, "$V^T$", side="right"),
    Label(1.6, 0, r"$\Sigma$"),
    Label(3.6, 1.7, "$U$", side="right"),
    Label(1.6, 3.5, "$A$"),
)
_PAIR = (Role.RIVAL, Role.THIRD)
_ROWS, _NULL, _RANGE, _LEFT_NULL = Role.RIVAL, Role.THIRD, Role.APPROXIMATION, Role.FOURTH


class View(NamedTuple):
    layout: Layout
    sentence: str
    formula: str


def ellipse(known: Study, stage: int) -> View:
    """Beyond 2×2, it shows the plane of v₁ and v₂ going to that of u₁ and u₂, in those bases."""
    lit = [[Patch(np.s_[:, :])] if stage == own else [] for own in (3, 2, 1)]
    large, diagram, equation = _stage_plot(known, stage), _diagram(known), _equation(known, *lit)
    rows = min(max(*known.A.shape, 2), 5)
    layout = or_wide(
        below(beside(large, diagram, weights=(5, 3)), equation, weights=(8, rows)),
        beside(large, below(diagram, equation, weights=(6, rows))),
    )
    parts = [rf"\lit{{{name}}}" if stage == own else name for name, own in (("U", 3), (r"\Sigma", 2), ("V^T", 1))]
    formula = "A = " + r"\,".join(parts) + r",\quad A v_i = \sigma_i u_i"
    return View(layout, _stage_sentence(known, stage), formula)


@lru_cache(maxsize=1)
def _maps(known: Study) -> tuple[Floats, Floats]:
    """The 2×2 matrix of each stage, and V."""
    U, V = (known.svd.U, known.svd.V) if known.A.shape == (2, 2) else (np.eye(2), np.eye(2))
    sigma = np.append(known.svd.sigma, 0)[:2]
    return np.array([np.eye(2), V.T, sigma[:, None] * V.T, U * sigma @ V.T]), V


def _stage_plot(known: Study, stage: int) -> Plot:
    (maps, V), is_plane = _maps(known), known.A.shape == (2, 2)
    M, named = maps[stage], known.svd.rank if stage > 1 else known.A.shape[1]
    marks: list[Mark] = [
        Curve(_CIRCLE[0], _CIRCLE[1], Role.GUIDE, line="dashed", weight="thin"),
        Polygons(M[0] @ _FLAG, M[1] @ _FLAG, Role.GUIDE, glide="letter"),
        Curve(M[0] @ _CIRCLE, M[1] @ _CIRCLE, glide="circle"),
    ]
    for i, (x, y) in enumerate((M @ V).T):
        marks.append(Segments([0], [0], [x], [y], _PAIR[i], arrows=True, glide=f"arrow {i}"))
        if i < named:
            name = "$" + _ARROWS[stage].replace("#", str(i + 1)) + "$"
            marks.append(Label(x, y, name, _PAIR[i], side="above" if y >= 0 else "below", glide=f"name {i}"))
    if is_plane and stage == STAGES - 1:
        marks.append(_column_handles(known.A))
    reaches = 1.1 * np.ceil(2 * np.hypot.reduce(maps, axis=2).max(axis=0) - 1e-9) / 2
    labels = ("$x_1$", "$x_2$") if is_plane else [f"along ${'veeu'[stage]}_{i}$" for i in (1, 2)]
    across, up = (Axis(label, (-reach, reach)) for label, reach in zip(labels, reaches, strict=True))
    return Plot(marks, across, up, equal=True, title=_TITLES[stage])


@lru_cache(maxsize=1)
def _diagram(known: Study) -> Plot:
    """All four stages, the same at each step. Long ellipses are drawn smaller, over a grey unit disc."""
    maps, V = _maps(known)
    shrink = _LONGEST_IN_DIAGRAM / max(float(known.svd.sigma[0]), _LONGEST_IN_DIAGRAM)
    maps = maps * np.array([1, 1, shrink, shrink])[:, None, None]

    def placed(shapes: Floats, corners: Floats = _CORNERS) -> tuple[Floats, Floats]:
        return shapes[:, 0] + corners[:, :1], shapes[:, 1] + corners[:, 1:]

    (x, y), (tip_x, tip_y) = _CORNERS.T, placed(maps @ V)
    # Polygons, since the pointer would read a curve's place on the page as its value.
    marks: list[Mark] = [
        Polygons(*placed(shrink * _CIRCLE[None], _CORNERS[2:]), Role.GUIDE, outline=False),
        Polygons(*placed(maps @ _CIRCLE)),
        Polygons(*placed(maps @ _FLAG), Role.GUIDE),
        *(Segments(x, y, tip_x[:, i], tip_y[:, i], role, arrows=True) for i, role in enumerate(_PAIR)),
        *_ROUTES,
    ]
    across, up = Axis("", (-1, 4.9), hidden=True), Axis("", (-1.2, 4.7), hidden=True)
    return Plot(marks, across, up, equal=True, title="The four stages")


def _column_handles(A: Grid) -> Handles:
    def move(j: int, x: float, y: float) -> Changes:
        return {"A": A.with_entry((0, j), x).with_entry((1, j), y)}

    return Handles("column", A.array[0], A.array[1], move, Role.EXACT, tags=["$Ae_1$", "$Ae_2$"])


def _stage_sentence(known: Study, stage: int) -> str:
    svd = known.svd
    first, second = (known.text(size) for size in np.append(svd.sigma, 0)[:2])
    if svd.rank == 0:
        return "The zero matrix sends every vector to 0: all its singular values are 0, and so is its rank."
    if stage == 0:
        return "Of all unit vectors, $A$ stretches $v_1$ the most. The next, $v_2$, is at right angles to it."
    if stage == 2:
        return rf"$\Sigma$ scales the first axis by {first} and the second by {second}. It alone alters lengths."
    shape = (
        rf"a segment of half-length $\sigma_1$ = {first}, since the rank is 1"
        if svd.rank == 1
        else rf"a circle of radius {first}, so any perpendicular pair will do for $v_1$ and $v_2$"
        if svd.sigma[0] - svd.sigma[1] <= 4 * svd.tolerance
        else f"an ellipse with half-axes {first} and {second}"
    )
    if known.A.shape != (2, 2):
        if stage == 1:
            return "$V^T$ carries $v_1$ and $v_2$ to the first two axes. Seen within their plane, nothing moves."
        return f"$A$ maps the unit vectors of its leading directions to {shape}."
    if stage == 1:
        return f"$V^T$ {_motion(svd.V.T)}, which lays $v_1$ and $v_2$ on the axes. The circle stays a circle."
    return f"$U$ {_motion(svd.U)}. In all, $A$ maps the unit circle to {shape}."


def _motion(Q: Floats) -> str:
    angle = round(float(np.degrees(np.arctan2(Q[1, 0], Q[0, 0]))), 1)
    return f"turns by {show(angle)}°" if np.linalg.det(Q) > 0 else "is a reflection"


def _equation(known: Study, *patches: list[Patch]) -> Matrices:
    names = ("$U$", r"$\Sigma$", "$V^T$")
    factors = [
        Matrix(entries, name, digits=3, patches=own)
        for entries, name, own in zip(known.factors, names, patches, strict=True)
    ]
    return Matrices([known.editable(), "$=$", *factors])


def subspaces(known: Study, x: Floats) -> View:
    """A space of two dimensions is drawn as it is. Any other has one axis for each of its two subspaces."""
    svd, (m, n), r = known.svd, known.A.shape, known.svd.rank
    if n == 2:
        weights = (svd.V.T @ x)[:r]
        in_rows = svd.V[:, :r] @ weights
    else:
        x = x * [r > 0, r < n]
        weights, in_rows = x[: min(r, 1)], x * [1, 0]
    scaled = svd.sigma[: len(weights)] * weights
    length = np.copysign(np.hypot.reduce(scaled, initial=0.0), scaled[:1].sum())
    image = svd.U[:, : len(scaled)] @ scaled if m == 2 else np.array([length, 0])
    left: list[Mark] = [
        Segments(in_rows[0], in_rows[1], x[0], x[1], _NULL, line="dashed"),
        Segments([0], [0], x[:1], x[1:], Role.EXACT, arrows=True),
        vector_handle("x", x, "x"),
    ]
    if 0 < r < n:
        left += [Dots(in_rows[:1], in_rows[1:], _ROWS), Label(in_rows[0], in_rows[1], "$x_r$", _ROWS, side="below")]
    right: list[Mark] = [
        Segments([0], [0], image[:1], image[1:], Role.EXACT, arrows=True),
        Dots(image[:1], image[1:], Role.EXACT, weight="thin"),
        Label(image[0], image[1], "$Ax = Ax_r$" if 0 < r < n else "$Ax$"),
    ]
    reach = 2.5 * (float(svd.sigma[0]) or 1)
    planes = beside(
        _space(svd.V, r, ("R(A^T)", "N(A)"), (_ROWS, _NULL), left, 3, "x"),
        _space(svd.U, r, ("R(A)", "N(A^T)"), (_RANGE, _LEFT_NULL), right, reach, "y"),
    )
    equation = _equation(
        known,
        [Patch(np.s_[:, :r], _RANGE), Patch(np.s_[:, r:], _LEFT_NULL)],
        [],
        [Patch(np.s_[:r, :], _ROWS), Patch(np.s_[r:, :], _NULL)],
    )
    if r == 0:
        fate = "Every $x$ is in the null space."
    elif r == n:
        fate = "The null space is only 0, so no part of $x$ is lost."
    else:
        fate = "Move $x$ along $N(A)$, and $Ax$ stays where it is."
    reached = "Every vector is some $Ax$." if r == m else f"$Ax$ reaches {r} of {counted(m, 'dimension')}."
    formula = r"R(A) = \text{span}(u_1 \ldots u_r),\quad N(A) = \text{span}(v_{r+1} \ldots v_n)"
    return View(below(planes, equation, weights=(7, 3)), f"The rank is {r}. {fate} {reached}", formula)


def _space(
    Q: Floats, r: int, names: tuple[str, str], roles: tuple[Role, Role], marks: list[Mark], reach: float, letter: str
) -> Plot:
    size = len(Q)
    directions = Q.T if size == 2 else np.eye(2)
    spaces: list[Mark] = []
    for name, role, dimension, (dx, dy) in zip(names, roles, (r, size - r), directions, strict=True):
        label = f"${name}$, dim {dimension}"
        if dimension == 0:
            spaces.append(Dots([0], [0], role, label=label))
        elif dimension == size == 2:
            spaces.append(Band(role=role, label=label))
        else:
            spaces.append(Line(-dy, dx, 0, role, label=label))
    labels = [f"${letter}_1$", f"${letter}_2$"] if size == 2 else [f"part in ${name}$" for name in names]
    title = f"{'From' if letter == 'x' else 'To'} $\\mathbb{{R}}^{{{size}}}$"
    return Plot([*spaces, *marks], *(Axis(label, (-reach, reach)) for label in labels), equal=True, title=title)
