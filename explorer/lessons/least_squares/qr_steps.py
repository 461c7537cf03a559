"""Householder's method, one exchange or reflection at a time."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.lessons.least_squares.common import without_noise
from explorer.lessons.least_squares.qr_plane import mirror_plot
from explorer.lessons.least_squares.qr_run import Run, decomposition
from explorer.lessons.stepped_matrix import subscript, typed_matrix, typed_right_side
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.panels import Matrices, Matrix, Patch, Plot
from explorer.model.scene import Scene, Steps, below, beside, or_wide
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.householder import (
    column_norms,
    householder_qr,
    norm,
    reflection,
)

_MOST_HELD_STEADY = 6


class _Stage(NamedTuple):
    R: Floats
    order: Array
    c: Floats
    k: int
    """The column that is being worked on."""
    j: int
    """Where it stood before the exchange."""


def steps_view(run: Run, stepper: Callable[[int], Steps]) -> Scene:
    """Each column takes two pictures: the exchange, then the reflection."""
    steps = stepper(2 * len(run.qr.reflections) + 1)
    stage = _stage(run, steps.current)
    problem = Matrices([typed_matrix(run.A), typed_right_side(run.A, run.given_b)], title="Made from")
    work = _work(run, stage, steps)
    mirror = _mirror(
        run, max(run.rank - 1, 0) if steps.current == steps.last else stage.k, stage.j if steps.current == 0 else None
    )
    return Scene(
        or_wide(
            beside(below(work, problem, weights=(3, 2)), mirror, weights=(6, 5)),
            beside(work, problem, mirror, weights=(8, 4, 7)),
        ),
        _finished_sentence(run) if steps.current == steps.last else _sentence(run, stage, steps.current),
        formula=r"AP = QR, \quad Q^T = H_n \cdots H_1",
        steps=steps,
        code=[householder_qr, reflection],
    )


def _stage(run: Run, step: int) -> _Stage:
    done, is_exchanged = divmod(step, 2)
    state = run.qr if done == len(run.qr.reflections) else decomposition(run.A, done)
    R, order, c = state.R.copy(), state.columns.copy(), state.reflected(run.b)
    k = done if is_exchanged else max(done - 1, 0)
    j = int(np.flatnonzero(order == run.qr.columns[k])[0])
    if is_exchanged:
        R[:, [k, j]], order[[k, j]] = R[:, [j, k]], order[[j, k]]
    return _Stage(R, order, without_noise(c, 1e-15 * norm(c)) if done else c, k, j)


@lru_cache(maxsize=2)
def _all_steps(run: Run) -> tuple[list[Matrix], list[Matrix]]:
    is_small = max(run.A.shape) <= _MOST_HELD_STEADY
    stages = [_stage(run, step) for step in range(2 * len(run.qr.reflections) + 1) if is_small]
    return [Matrix(stage.R, digits=3) for stage in stages], [Matrix(stage.c, digits=3) for stage in stages]


def _work(run: Run, stage: _Stage, steps: Steps) -> Matrices:
    (m, n), r, k = run.A.shape, run.rank, stage.k
    done, is_exchanged = divmod(steps.current, 2)
    patches, side_patches = [Patch(np.tri(m, n, -1, dtype=bool) & (np.arange(n) < done), Role.GUIDE, "ink")], []
    names = f"${_product(done)}A{'P' * (steps.current > 0)}$", f"${_product(done)}b$"
    if steps.current == steps.last:
        names = "$R$", "$Q^Tb$"
        patches.append(Patch(~np.tri(m, n, -1, dtype=bool) & (np.arange(m)[:, None] < r)))
        side_patches = [Patch(np.s_[:r]), Patch(np.s_[r:], Role.ERROR)]
    elif steps.current:
        patches.append(Patch(np.s_[k:, k], Role.EXACT if is_exchanged else Role.APPROXIMATION))
    patches.append(Patch((abs(stage.R) <= run.course_tol) & (stage.R != 0), Role.ERROR, "ink"))
    matrices, sides = _all_steps(run)
    columns = ", ".join(str(column + 1) for column in stage.order[:LARGEST_IN_NUMBERS])
    return Matrices(
        [
            Matrix(stage.R, names[0], digits=3, patches=patches, room_for=matrices),
            Matrix(stage.c, names[1], digits=3, patches=side_patches, room_for=sides),
        ],
        title=(f"After {counted(done, 'reflection')}" if done else "Before reflecting")
        + f"; column order {columns}" * (1 < n <= _MOST_HELD_STEADY),
    )


def _mirror(run: Run, k: int, before_exchange: int | None) -> Plot:
    """The plane through e_k and the column holds the whole reflection."""
    H = run.qr.reflections[k]
    column = H(np.eye(1, len(H.v))[0] * H.alpha)
    rest = column[1] if len(column) == 2 else float(column_norms(column[1:]))
    labels = (f"entry in row {k + 1}", f"entry in row {k + 2}" if len(column) == 2 else "length of the part below")
    title = f"$H_{{{k + 1}}}$ on column {(k if before_exchange is None else before_exchange) + 1}"
    return mirror_plot(np.array([column[0], rest]), axes=labels, title=title)


def _sentence(run: Run, stage: _Stage, step: int) -> str:
    k, j, size = stage.k, stage.j, show(run.qr.diagonal[stage.k], 3)
    if step == 0:
        return "Reflections will turn $A$ into a triangle. They keep every length, so $b$ goes along."
    if step % 2:
        move = "stays where it is" if j == k else f"changes places with column {k + 1}"
        return f"From row {k + 1} down, column {j + 1} is the longest left, with length {size}. It {move}."
    if not run.qr.reflections[k].tau:
        return f"Column {k + 1} has only zeros below the diagonal, so $H_{{{k + 1}}} = I$."
    part = f"column {k + 1}" + f" from row {k + 1} down" * (k > 0)
    return f"$H_{{{k + 1}}}$ reflects {part} on to an axis, so its whole length {size} goes into $r{subscript(k, k)}$."


def _finished_sentence(run: Run) -> str:
    (m, n), r = run.A.shape, run.rank
    if r < n:
        return f"$R$ has rank {r} for {counted(n, 'unknown')}, so the solution is not unique."
    if m == n:
        return "$R$ is triangular and square, so back substitution solves $Ax = b$ with no residual."
    top, residual = "row" if n == 1 else f"{n} rows", show(run.residual(run.solutions.basic), 3)
    return f"Back substitution solves the top {top}. The orange rest has the residual's length, {residual}."


def _product(done: int) -> str:
    return ["", "H_1", "H_2H_1"][done] if done < 3 else f"H_{{{done}}}⋯H_1"
