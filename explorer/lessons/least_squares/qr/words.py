"""What the QR lesson says."""

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.problem import stated
from explorer.lessons.least_squares.qr.study import Run, Stage
from explorer.lessons.least_squares.rank_and_condition import exact_rank_words, is_confirmed, rank_values
from explorer.lessons.stepped_matrix import subscript
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import Reflection, norm
from explorer.tabular.grid import Grid

OVERFLOW = "Double precision cannot hold this decomposition or its solution."


def statement(run: Run) -> str:
    method = f"Householder, {'column' if run.pivoting else 'no'} pivoting"
    tol = "" if run.given_tol is None else f"tolerance {statements.number(run.given_tol)}"
    return statements.statement(stated(run.A, run.given_b), method, tol, statements.arithmetic(DOUBLE))


def plane_statement(vector: Grid, degrees: float | None) -> str:
    turn = f"rotation by {statements.equals('θ', degrees)}°"
    motion = "Householder’s reflection on to the first axis" if degrees is None else turn
    return statements.statement(statements.matrix(vector, "x"), motion)


def reflection_sentence(H: Reflection) -> str:
    if not H.tau:
        return "This $x$ lies on the first axis already, so no reflection is needed: $H = I$."
    return f"$Hx = αe_1$ with $α$ {equal_to(H.alpha, 4)}. The sign is chosen so that $v = x − αe_1$ does not cancel."


def rotation_sentence(x: Floats, degrees: float) -> str:
    way = "clockwise" if degrees >= 0 else "anticlockwise"
    return f"$Q$ turns $x$ {way} by {show(abs(degrees), 4)}°. Since $Q^TQ = I$, its length stays {show(norm(x), 4)}."


def step_sentence(run: Run, stage: Stage, step: int) -> str:
    k, j, size = stage.k, stage.j, show(run.shown.diagonal[stage.k], 3)
    if step == 0:
        return "Reflections will turn $A$ into a triangle. They keep every length, so $b$ goes along."
    if step % 2 and not run.pivoting:
        return f"From row {k + 1} down, column {k + 1} has length {size}. Without pivoting it stays where it is."
    if step % 2:
        move = "stays where it is" if j == k else f"changes places with column {k + 1}"
        return f"From row {k + 1} down, column {j + 1} is the longest left, with length {size}. It {move}."
    if not run.shown.reflections[k].tau:
        return f"Column {k + 1} has only zeros below the diagonal, so $H_{{{k + 1}}} = I$."
    part = f"column {k + 1}" + f" from row {k + 1} down" * (k > 0)
    return f"$H_{{{k + 1}}}$ reflects {part} on to an axis, so its whole length {size} goes into $r{subscript(k, k)}$."


def finished_sentence(run: Run) -> str:
    (m, n), r = run.A.shape, run.rank
    if run.counts_noise:
        return f"$R$ has {counted(r, 'pivot')} above the tolerance, but without rounding it would have fewer."
    if r < n and not is_confirmed(r, run.exact_rank):
        return f"At this tolerance $R$ has rank {r} for {counted(n, 'unknown')}, so QR finds many solutions."
    if r < n:
        return f"$R$ has rank {r} for {counted(n, 'unknown')}, so the solution is not unique."
    if m == n:
        rest = "only rounding leaves a" if run.residual(run.solutions.basic) else "there is no"
        return f"$R$ is triangular and square, so back substitution solves $Ax = b$, and {rest} residual."
    top, residual = "row" if n == 1 else f"{n} rows", show(run.residual(run.solutions.basic), 3)
    return f"Back substitution in the top {top} gives $x$. The rest of $Q^Tb$ has the residual’s length, {residual}."


def rank_sentence(run: Run) -> str:
    size, residual = show(norm(run.solutions.basic), 4), show(run.residual(run.solutions.basic), 4)
    return f"This tolerance gives rank {run.rank}. The basic solution then has length {size} and residual {residual}."


def solutions_sentence(run: Run, moved: Floats) -> str:
    if not (free := run.solutions.null.shape[1]):
        if not is_confirmed(run.rank, run.exact_rank):
            return (
                "At this tolerance every pivot counts, so QR finds one solution: both the basic and the shortest one."
            )
        return "$A$ has full column rank, so there is one solution only: it is both the basic and the shortest one."
    family = "a line" if free == 1 else "a plane" if free == 2 else f"a space of {free} dimensions"
    lengths = f"Yours has length {show(norm(moved), 4)}, and the shortest {show(norm(run.shortest), 4)}."
    name = "rank" if is_confirmed(run.rank, run.exact_rank) else "numerical rank"
    return f"With {name} {run.rank}, the solutions fill {family}. {lengths}"


def plane_values(Q: Floats, name: str, x: Floats) -> list[Value]:
    return [
        Value("length", r"$\|x\|_2$", norm(x), digits=4),
        Value("image_length", rf"$\|{name}x\|_2$", norm(Q @ x), Role.APPROXIMATION, digits=4),
        Value("det", rf"$\det {name}$", float(np.linalg.det(Q)), digits=4),
        Value("transform", None, Q),
        Value("image", None, Q @ x),
    ]


def values(run: Run, brief: bool) -> list[Value]:
    basic, qr = run.solutions.basic, run.shown
    return [
        *rank_values(run.rank, run.exact_rank, ("Numerical rank", "Exact rank")),
        Value("tolerance", None if brief and run.rank == len(qr.diagonal) else "Tolerance", run.tol, digits=2),
        Value("residual_norm", r"$\|Ax - b\|_2$", run.residual(basic), Role.ERROR),
        Value("basic_norm", None if brief else r"$\|x\|_2$, basic", norm(basic), Role.RIVAL, digits=4),
        Value("min_norm", None if brief else r"$\|x\|_2$, shortest", norm(run.shortest), Role.APPROXIMATION, digits=4),
        Value("x_basic", None, basic),
        Value("x_min_norm", None, run.shortest),
        Value("Q", None, run.Q),
        Value("R", None, qr.R[: len(qr.diagonal)]),
        Value("permutation", None, qr.columns + 1),
        Value("flops", None, qr.flops),
    ]


def notices(run: Run) -> list[Notice]:
    r, exact = run.rank, run.exact_rank
    if not run.is_finite:
        return [
            Notice("error", "The numbers overflow in double precision. Rescale $A$ and $b$, or raise the tolerance.")
        ]
    if not run.A.array.any():
        return [Notice("info", "$A$ is zero, so every $x$ leaves the residual $b$. The shortest solution is 0.")]
    if exact and r > exact.value:
        noise = "Rounding noise is taken for a pivot, so rounding decides $x$."
        return [Notice("warning", f"{exact_rank_words(exact)}. {noise}")]
    if r and run.qr.diagonal[r - 1] <= run.course_tol:
        noise = f"A pivot is below {show(run.course_tol, 2)}, the size of the rounding errors"
        return [Notice("warning", f"{noise}, so $x$ may have no correct digit.")]
    if exact and r < exact.value:
        return [Notice("info", f"{exact_rank_words(exact)}. These solutions belong to a nearby matrix of rank {r}.")]
    if not run.pivoting and r < run.A.shape[1]:
        return [Notice("info", "The columns are dependent, so the rank and $x$ come from a second run, with pivoting.")]
    return []
