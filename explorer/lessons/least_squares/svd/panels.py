"""The pictures of the SVD: circle to ellipse, the four subspaces, and k terms of a matrix or a picture."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.lessons.axes import index_axis
from explorer.lessons.convergence_plot import rounding_level
from explorer.lessons.gestures import column_handles, vector_handle
from explorer.lessons.least_squares.svd import words
from explorer.lessons.least_squares.svd.study import Study, is_picture, split_at, through_subspaces
from explorer.lessons.stepped_matrix import sign_between
from explorer.model.marks import Band, Curve, Dots, Handles, Image, Label, Line, Mark, Polygons, Role, Rule, Segments
from explorer.model.numerals import counted
from explorer.model.panels import Axis, Cell, Column, LazyRows, Matrices, Matrix, Patch, Plot, Table
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.low_rank import approximation_errors

_MOST_MARKERS = 40
_ERROR_GAIN = 4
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
    lit = [[Patch(np.s_[:, :], style="tint" if stage == own else "blank")] * (stage <= own) for own in (3, 2, 1)]
    large, diagram, equation = _stage_plot(known, stage), _diagram(known, stage), _equation(known, *lit)
    rows = min(max(*known.A.shape, 2), 5)
    layout = or_wide(
        below(beside(large, diagram, weights=(5, 3)), equation, weights=(8, rows)),
        beside(large, below(diagram, equation, weights=(5, rows)), weights=(2, 3)),
    )
    return View(layout, words.stage_sentence(known, stage), words.stage_formula(stage))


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
        marks.append(column_handles(known.A, ["$Ae_1$", "$Ae_2$"]))
    reaches = 1.1 * np.ceil(2 * np.hypot.reduce(maps, axis=2).max(axis=0) - 1e-9) / 2
    labels = ("$x_1$", "$x_2$") if is_plane else [f"along ${'veeu'[stage]}_{i}$" for i in (1, 2)]
    across, up = (Axis(label, (-reach, reach)) for label, reach in zip(labels, reaches, strict=True))
    return Plot(marks, across, up, equal=True, title=_TITLES[stage])


@lru_cache(maxsize=STAGES)
def _diagram(known: Study, stage: int) -> Plot:
    """The stages so far. Long ellipses are drawn smaller, over a grey unit disc."""
    maps, V = _maps(known)
    shrink = _LONGEST_IN_DIAGRAM / max(float(known.svd.sigma[0]), _LONGEST_IN_DIAGRAM)
    maps, reached = (maps * np.array([1, 1, shrink, shrink])[:, None, None])[: stage + 1], _CORNERS[: stage + 1]

    def placed(shapes: Floats, corners: Floats = reached) -> tuple[Floats, Floats]:
        return shapes[:, 0] + corners[:, :1], shapes[:, 1] + corners[:, 1:]

    (x, y), (tip_x, tip_y) = reached.T, placed(maps @ V)
    # Polygons, since the pointer would read a curve's place on the page as its value.
    marks: list[Mark] = [
        *[Polygons(*placed(shrink * _CIRCLE[None], reached[2:]), Role.GUIDE, outline=False)] * (stage > 1),
        Polygons(*placed(maps @ _CIRCLE)),
        Polygons(*placed(maps @ _FLAG), Role.GUIDE),
        *(Segments(x, y, tip_x[:, i], tip_y[:, i], role, arrows=True) for i, role in enumerate(_PAIR)),
        *_ROUTES,
    ]
    across, up = Axis("", (-1, 4.9), hidden=True), Axis("", (-1.2, 4.7), hidden=True)
    return Plot(marks, across, up, equal=True, title="The four stages")


def _equation(known: Study, *patches: list[Patch]) -> Matrices:
    names = ("$U$", r"$\Sigma$", "$V^T$")
    factors = [
        Matrix(entries, name, digits=known.written_digits, patches=own)
        for entries, name, own in zip(known.factors, names, patches, strict=True)
    ]
    return Matrices([known.editable(), sign_between(*factors), *factors])


def subspaces(known: Study, x: Floats) -> View:
    """A space of two dimensions is drawn as it is. Any other has one axis for each of its two subspaces."""
    svd, n, r = known.svd, known.A.shape[1], known.svd.rank
    x, in_rows, image = through_subspaces(known, x)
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
    return View(below(planes, equation, weights=(7, 3)), words.subspaces_sentence(known), words.SUBSPACES_FORMULA)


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
            spaces.append(Line(-dy, dx, 0, role, label=label, line="solid" if role is roles[0] else "dashed"))
    labels = [f"${letter}_1$", f"${letter}_2$"] if size == 2 else [f"part in ${name}$" for name in names]
    title = f"{'From' if letter == 'x' else 'To'} $\\mathbb{{R}}^{{{size}}}$"
    return Plot([*spaces, *marks], *(Axis(label, (-reach, reach)) for label in labels), equal=True, title=title)


def low_rank(known: Study, k: int) -> View:
    return _of_picture(known, k) if is_picture(known.A) else _of_numbers(known, k)


def _of_numbers(known: Study, k: int) -> View:
    A, (A_k, rest) = known.A.array, split_at(known.svd, k)
    digits = known.written_digits if A.shape[1] <= 4 else 2
    kept = Matrix(known.cleaned(A_k), f"$A_{{{k}}}$", digits=digits, heat_map=max(A.shape) > 8)
    error = Matrix(known.cleaned(rest), f"$A - A_{{{k}}}$", digits=digits, gives_away=words.DROPPED)
    spectrum = _spectrum(known, k)
    if A.shape[0] <= 5:
        equation = Matrices([known.editable(), sign_between(kept, error), kept, "$+$", error])
        layout = or_wide(below(spectrum, equation, weights=(5, 3)), below(spectrum, equation, weights=(5, 4)))
        if len(known.svd.sigma) > 2:
            layout = beside(below(spectrum, equation, weights=(5, 4)), _table(known, k), weights=(7, 2))
    else:
        table, matrix = _table(known, k), Matrices([kept])
        layout = or_wide(beside(spectrum, below(table, matrix)), beside(spectrum, table, matrix, weights=(9, 5, 6)))
    return View(layout, words.numbers_sentence(known, k, float(np.linalg.norm(A - A_k, 2))), words.LOW_RANK_FORMULA)


def _of_picture(known: Study, k: int) -> View:
    svd, (m, n) = known.svd, known.A.shape
    original, kept = known.pixels, known.pixels_at(k)
    gap = np.maximum(original, kept) - np.minimum(original, kept)
    error = 255 - _ERROR_GAIN * np.minimum(gap, 255 // _ERROR_GAIN)
    large = _picture(kept, f"$A_{{{k}}}$: {counted(k, 'term')} of {len(svd.sigma)}")
    small = _picture(original, f"$A$: {m}×{n}"), _picture(error, f"$|A - A_{{{k}}}|$, dark if large")
    if m > 0.95 * n:
        layout = beside(large, below(beside(*small), _spectrum(known, k)))
    else:
        spectrum = _spectrum(known, k)
        layout = or_wide(
            below(beside(large, below(*small), weights=(2, 1)), spectrum, weights=(2, 1)),
            beside(large, below(beside(*small), spectrum)),
        )
    return View(layout, words.picture_sentence(known, k), words.LOW_RANK_FORMULA)


def _table(known: Study, k: int) -> Table:
    rows = [
        [
            i + 1,
            Cell(
                size,
                text=known.sigma_text(i),
                role=Role.ERROR if i == k else None,
                gives_away=(words.DROPPED,) * (i >= k),
            ),
        ]
        for i, size in enumerate(known.svd.sigma)
    ]
    columns = [Column("$i$", align="left"), Column(r"$\sigma_i$")]
    return Table("spectrum", columns, rows, current=k - 1 if k else None, pick=lambda i: {"k": i + 1})


def _picture(pixels: Array, title: str) -> Plot:
    m, n = pixels.shape
    x, y = Axis("column", (0, n), hidden=True), Axis("row", (0, m), hidden=True)
    return Plot([Image(pixels, (0, n), (0, m))], x, y, equal=max(m, n) <= 8 * min(m, n), title=title)


def _spectrum(known: Study, k: int) -> Plot:
    svd = known.svd
    sigma, p, r = svd.sigma, len(svd.sigma), svd.rank
    i, few = np.arange(1, p + 1), p <= _MOST_MARKERS
    top = max(float(sigma[0]), 1e-300) if r else 1.0
    # Among hundreds, those that count as 0 are left out, so that they do not flatten the rest.
    low = max(float(sigma[r - 1]) if r == p or (r and not few) else top * 1e-17, 1e-305) / 3
    heights = np.where(sigma > 0, np.maximum(sigma, low), 0) if few else np.where(i <= r, sigma, np.nan)
    marks: list[Mark] = [
        Curve(i[k:], heights[k:], Role.GUIDE, markers=few, label=words.DROPPED * few),
        Curve(i[:k], heights[:k], markers=few or k == 1, weight="normal" if few else "bold", label="kept" * few),
        Rule(x=[k + 0.5], role=Role.APPROXIMATION, line="dashed"),
    ]
    if r and low < 1e6 * svd.tolerance:
        marks.append(rounding_level(svd.tolerance))
    if k < r:
        clear = sigma[k] * (3 * top / low) ** 0.06  # Above the curve, which falls to the right.
        marks += [
            Dots([k + 1], [sigma[k]], Role.ERROR, shape="circle", weight="bold" if few else "normal"),
            Label(
                k + 1,
                min(clear, 2 * top),
                rf"$\sigma_{{{k + 1}}}$ = {known.sigma_text(k, 5)}",
                Role.ERROR,
                side="right",
            ),
        ]
        marks[-2:] = [replace(mark, gives_away=words.DROPPED) for mark in marks[-2:]]
    level = low * (top / low) ** 0.1
    marks.append(
        Handles(
            "k",
            [k + 0.5],
            [level],
            lambda _, x, y: {"k": int(np.clip(round(x - 0.5), 0, p))},
            axis="x",
            tags=["$k$"],
            reading=lambda _: f"$k$ = {k}",
        )
    )
    return Plot(marks, index_axis("$i$", p), Axis(r"$\sigma_i$", (low, 3 * top), log=True))


def singular_value_table(sigma: Floats, tolerance: float = 0.0) -> Table:
    def cell(size: float) -> Cell | float:
        return Cell(size, text="0 to rounding") if size < tolerance else size

    rows = LazyRows(len(sigma), lambda i: (i + 1, cell(sigma[i]), cell(approximation_errors(sigma, i)[1])))
    columns = [Column("$i$"), Column(r"$\sigma_i$"), Column(r"$\|A - A_{i-1}\|_F$")]
    return Table("singular_values", columns, rows)
