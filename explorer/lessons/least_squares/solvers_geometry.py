"""b projected on the range of A, and noise in b on its way to x."""

import numpy as np

from explorer.lessons.axes import decades_around, index_axis
from explorer.lessons.least_squares.common import new_noise, without_noise
from explorer.lessons.least_squares.solvers_study import Study
from explorer.lessons.stepped_matrix import typed_matrix, typed_right_side
from explorer.model.marks import Bars, Dots, Graph, Handles, Label, Mark, Polygons, Role, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Column, Matrices, Matrix, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, Value, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import column_norms, norm
from explorer.numerics.least_squares.ill_posed import entrywise_noise
from explorer.numerics.least_squares.solvers import solve_normal, solve_svd

LEVELS = 10.0 ** -np.arange(1, 11)
FAINTEST_NOISE = 1e-12
_DEPTH = 0.5 + 0.4j
"""Where the second direction of the range points on the screen."""
_NEGLIGIBLE = 1e-13


def projection_view(study: Study, trial: Floats) -> Scene:
    """An oblique view of three directions: two in the range of A, and that of the residual."""
    A, b, rank = study.A.array, study.b, study.visible_rank
    U = study.svd[0][:, :rank]
    p, size = U @ (U.T @ b), norm(b) or 1.0
    r = b - p if norm(b - p) > _NEGLIGIBLE * size else np.zeros(len(b))
    first, second, normal = _frame(A, U, p, r)
    along, back, height = float(first @ p), float(second @ p), norm(r)
    foot = along + _DEPTH * back
    offset = size * trial * [rank > 0, rank > 1]
    yours = float(np.hypot(height, norm(offset)))
    tip, other = foot + 1j * height, foot + offset[0] + _DEPTH * offset[1]

    def move_b(i: int, x: float, y: float) -> Changes:
        moved = p + (x - tip.real) * first + max(y - foot.imag, 0) * normal
        return {"A": study.A, "b": _short(moved)}

    def move_trial(i: int, x: float, y: float) -> Changes:
        depth = (y - foot.imag) / _DEPTH.imag if rank > 1 else 0.0
        return {"trial": np.clip(np.array([x - foot.real - _DEPTH.real * depth, depth]) / size, -9, 9).round(3)}

    across = np.array(sorted([0, along]))[[0, 1, 1, 0]] + size * np.array([-0.3, 0.55, 0.55, -0.3]) * (rank > 0)
    deep = np.array(sorted([0, back]))[[0, 0, 1, 1]] + size * np.array([-0.5, -0.5, 0.4, 0.4]) * (rank > 1)
    plane, corner = across + _DEPTH * deep, 0.05 * size * np.array([-foot / (abs(foot) or 1), 0, 1j])
    corner[1] = corner[0] + corner[2]
    marks: list[Mark] = [
        Polygons(plane.real, plane.imag, Role.GUIDE, label="range of $A$"),
        _segment(0, foot, Role.APPROXIMATION, arrows=True),
        _segment(foot, tip, Role.ERROR, label="residual"),
        _segment(0, tip, Role.EXACT, arrows=True),
        Label(tip.real, tip.imag, "$b$"),
        Label(foot.real, foot.imag, "$Ax$", Role.APPROXIMATION, side="below"),
        # Places in an oblique view are not coordinates, so the handles read out what they stand for.
        Handles("b", [tip.real], [tip.imag], move_b, Role.EXACT, reading=lambda i: _distance("Ax", height)),
    ]
    for j, column in enumerate(A.T if A.shape[1] <= 2 else []):
        end = float(first @ column) + _DEPTH * float(second @ column)
        marks[1:1] = [_segment(0, end, Role.GUIDE, arrows=True)]
        marks.append(Label(end.real, end.imag, f"$a_{j + 1}$", Role.GUIDE, side="below"))
    if height and foot:
        x, y = (foot + corner).real, (foot + corner).imag
        marks.append(Segments(x[:2], y[:2], x[1:], y[1:], Role.ERROR, weight="thin"))
    if rank:
        marks += [
            _segment(other, tip, Role.RIVAL, label="your residual"),
            Segments(foot.real, foot.imag, other.real, other.imag, Role.GUIDE, line="dotted"),
            Handles(
                "Az",
                [other.real],
                [other.imag],
                move_trial,
                Role.RIVAL,
                tags=["$Az$"],
                reading=lambda i: _distance("Az", yours),
            ),
        ]
    start = (
        f"The nearest point $Ax$ is {show(height, 4)} from $b$, at a right angle."
        if height
        else "$b$ lies in the range of $A$."
    )
    ys = (plane.imag.min() - 0.1 * size, max(plane.imag.max(), tip.imag) + 0.15 * size)
    plot = Plot(
        marks, Axis("", (plane.real.min(), plane.real.max()), hidden=True), Axis("", ys, hidden=True), equal=True
    )
    parts: list[Matrix | str] = [
        Matrix(without_noise(p, _NEGLIGIBLE * size), "$Ax$", digits=3),
        "$+$",
        Matrix(without_noise(r, _NEGLIGIBLE * size), "$b - Ax$", digits=3),
    ]
    equation = Matrices([typed_matrix(study.A), "  ", typed_right_side(study.A, study.given_b), "$=$", *parts])
    return Scene(
        or_wide(
            below(plot, equation, weights=(7, 3) if len(A) <= 4 else (3, 2)), beside(plot, equation, weights=(3, 2))
        ),
        start + (f" Your $Az$ is {show(yours, 4)} from $b$." if rank else " The range is just the origin."),
        formula=r"A^T(b - Ax) = 0",
        values=[Value("distance", r"$\|Ax - b\|_2$", height, Role.ERROR, digits=4)],
        code=[solve_normal],
    )


def noise_view(study: Study, level: float, seed: int) -> Scene:
    """The course's experiment. x is linear in b, so its error is the solution for δb alone."""
    r = study.visible_rank
    U, sigma = study.svd[0][:, :r], study.svd[1][:r]
    pattern = entrywise_noise(study.b, 1.0, seed)
    shares, size = abs(U.T @ pattern), norm(pattern)
    draws = np.array([entrywise_noise(study.b, each, seed + k + 1) for k, each in enumerate(LEVELS)]).T
    sizes, errors = column_norms(draws), column_norms(U.T @ draws / sigma[:, None])
    growth, number = norm(shares / sigma), np.arange(1, r + 1)
    marks: list[Mark] = [Dots(sizes, errors, Role.ERROR, shape="star", label="ten draws")]
    span = decades_around([FAINTEST_NOISE * norm(study.b), norm(study.b)], 0, 0)
    if r and size:
        marks += [
            Graph(lambda d: d / sigma[-1], Role.GUIDE, line="dashed", label=rf"$\|δb\|/σ_{{{r}}}$"),
            Graph(lambda d: d / sigma[0], Role.GUIDE, line="dotted", label=r"$\|δb\|/σ_1$"),
            Handles(
                "noise",
                [level * size],
                [level * growth],
                lambda i, x, y: {"noise": float(f"{np.clip(x / size, FAINTEST_NOISE, 1):.2g}")},
                Role.ERROR,
                axis="x",
            ),
        ]
        sentence = f"Noise of size {show(level * size, 2)} in $b$ moves $x$ by {show(level * growth, 2)}."
        i = int((shares / sigma).argmax()) + 1
        sentence += f" The largest part is along $v_{{{i}}}$, divided by $σ_{{{i}}}$ = {show(sigma[i - 1], 2)}."
    else:
        sentence = "The noise is a share of each entry of $b$, and here none of it reaches $x$."
    heights = decades_around([span[0] / sigma[0], span[1] / sigma[-1]] if r else [], 0, 0)
    main = Plot(marks, Axis(r"$\|δb\|_2$", span, log=True), Axis(r"$\|δx\|_2$", heights, log=True))
    parts = [Bars(number, level * shares / sigma, Role.ERROR, width=0.5)]
    by_direction = Plot(
        parts,
        index_axis("$i$", r),
        Axis("$|u_i^Tδb|/σ_i$", heights, log=True),
        title="The parts of $δx$",
    )
    rows = [[i + 1, sigma[i], level * shares[i]] for i in range(r)]
    table = Table("singular_values", [Column("$i$"), Column("$σ_i$", 2), Column("$|u_i^Tδb|$", 2)], rows)
    experiment = [Column("Level"), Column(r"$\|δb\|$"), Column(r"$\|δx\|$")]
    return Scene(
        or_wide(
            beside(main, below(table, by_direction), weights=(3, 2)),
            beside(main, table, by_direction, weights=(9, 5, 6)),
        ),
        sentence,
        formula=r"\delta x = \sum \frac{u_i^T \delta b}{\sigma_i} v_i",
        values=[
            Value("amplification", r"$\|δx\|_2 / \|δb\|_2$", growth / size if size else None, Role.ERROR, digits=2)
        ],
        actions=[new_noise(seed, len(LEVELS) + 1)],
        tables=[Table("noise", experiment, list(zip(LEVELS, sizes, errors, strict=True)))],
        code=[solve_svd],
    )


def _frame(A: Floats, U: Floats, p: Floats, r: Floats) -> tuple[Floats, Floats, Floats]:
    """Unit vectors, or zeros: along the first column, further in the range so as to hold p, and off the range."""
    rank, first, second = U.shape[1], np.zeros(len(p)), np.zeros(len(p))
    columns = list((U @ (U.T @ A[:, :8])).T) + list(U.T[:2])
    if rank > 0:
        first = _new_direction(columns, np.zeros((len(p), 0)))
    if rank > 1:
        second = _new_direction([p] * (rank > 2) + columns, first[:, None])
    spare = np.eye(1, len(p), int(np.square(U).sum(axis=1).argmin()))[0]
    return first, second, _new_direction([r, spare], U)


def _new_direction(candidates: list[Floats], known: Floats) -> Floats:
    for vector in candidates:
        rest = vector - known @ (known.T @ vector)
        if norm(rest) > 1e-10 * norm(vector):
            return np.asarray(rest / norm(rest))
    return np.zeros(len(known))


def _distance(point: str, size: float) -> str:
    return rf"$\|b - {point}\|_2$ = {show(size, 4)}"


def _segment(tail: complex, tip: complex, role: Role, *, arrows: bool = False, label: str = "") -> Segments:
    return Segments(tail.real, tail.imag, tip.real, tip.imag, role, arrows=arrows, label=label)


def _short(vector: Floats) -> list[float]:
    """To four digits of its length."""
    return [float(f"{entry:.4g}") for entry in without_noise(vector, 1e-4 * norm(vector))]
