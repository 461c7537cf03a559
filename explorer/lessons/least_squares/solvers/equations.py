"""The problem worked by hand: its normal equations, their solution, and the residual."""

import math

from explorer.lessons.least_squares.problem import without_noise
from explorer.lessons.least_squares.solvers.study import NEGLIGIBLE, Study, projection
from explorer.lessons.stepped_matrix import sign_between, typed_matrix, typed_right_side
from explorer.lessons.system_run import exact_side
from explorer.model.marks import Role
from explorer.model.panels import Matrices, Matrix
from explorer.model.scene import Scene, Value, below
from explorer.numerics.arithmetic import EXACT, to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.least_squares.householder import norm

_DIGITS = 6
_MOST_ROWS = 2000


def equations_view(study: Study) -> Scene:
    A, b, x = study.A.array, study.b, study.truth
    G, c = (study.equations.G, study.equations.c) if study.equations else (A.T @ A, A.T @ b)
    if x is None:
        x, r = study.svd[2][: study.visible_rank].T @ _along(study), projection(study)[1]
    elif len(A) <= _MOST_ROWS and study.is_rational:
        r = exact_side(study.A, study.given_b) - study.A.exact @ x
    else:
        r = without_noise(b - A @ to_floats(x), NEGLIGIBLE * norm(b))

    def shown(entries: Array, name: str) -> Matrix:
        entries = entries if study.is_rational else to_floats(entries)
        return Matrix(entries[:_MOST_ROWS], name, digits=_DIGITS, whole=lambda: entries)

    if study.true_rank == A.shape[1]:
        sentence = "The normal equations have one solution. Its residual is orthogonal to every column of $A$."
    else:
        sentence = "Of the solutions of the normal equations, $x$ is the shortest. They all have this residual."
    given, rest = typed_right_side(study.A, study.given_b), shown(r, "$r$")
    return Scene(
        below(
            Matrices([shown(G, "$A^TA$"), shown(x, "$x$"), "$=$", shown(c, "$A^Tb$")], title="The normal equations"),
            Matrices([given, "$−$", typed_matrix(study.A), "$x$", sign_between(rest), rest], title="The residual"),
        ),
        sentence,
        formula=r"A^TAx = A^Tb, \qquad r = b - Ax",
    )


def _along(study: Study) -> Array:
    """The solution's parts along the right singular vectors."""
    (U, sigma, _), rank = study.svd, study.visible_rank
    return U[:, :rank].T @ study.b / sigma[:rank]


def residual_values(study: Study, is_shown: bool) -> list[Value]:
    if study.equations and study.is_rational:
        size = to_float(EXACT.sqrt(study.equations.residual_squared))
    else:
        size = norm(projection(study)[1])
    return [
        Value("least_residual_norm", r"$\|r\|_2$" if is_shown else None, size, Role.ERROR),
        Value("rmse", "RMSE" if is_shown else None, size / math.sqrt(len(study.A)), Role.ERROR),
    ]
