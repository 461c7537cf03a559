"""The finished factors and the solution, with digits enough to check an exercise."""

from explorer.lessons.least_squares.problem import without_noise
from explorer.lessons.least_squares.qr import words
from explorer.lessons.least_squares.qr.study import Run
from explorer.lessons.stepped_matrix import typed_matrix, typed_right_side
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.panels import Matrices, Matrix
from explorer.model.scene import Scene, below, beside
from explorer.numerics.least_squares.householder import norm

_DIGITS = 6
_SOLVED = "Back substitution with $R$ and $Q^Tb$ gives $x$."
_SIGNS = " A column of $Q$ and its row of $R$ may both change their sign."


def factors_view(run: Run) -> Scene:
    qr, (k, n) = run.shown, (min(run.A.shape), run.A.shape[1])
    name = "AP" if run.pivoting else "A"
    order = ", ".join(str(column + 1) for column in qr.columns)
    factors: list[Matrix | str] = [
        f"${name} =$",
        Matrix(without_noise(run.Q, 1e-15), "$Q$", digits=_DIGITS),
        Matrix(qr.R[:k], "$R$", digits=_DIGITS),
    ]
    solutions = {"$x$": run.solutions.basic}
    if run.rank < n:
        solutions = {"basic $x$": run.solutions.basic, "shortest $x$": run.shortest}
    side = without_noise(qr.reflected(run.b)[:k], 1e-15 * norm(run.b))
    columns = [Matrix(x, label, digits=_DIGITS) for label, x in {"$Q^Tb$": side, **solutions}.items()]
    title = "The thin factors" + f"; column order {order}" * (run.pivoting and 1 < n <= LARGEST_IN_NUMBERS)
    problem = Matrices([typed_matrix(run.A), typed_right_side(run.A, run.given_b)], title="The problem")
    return Scene(
        below(Matrices(factors, title=title), beside(problem, Matrices(columns, title="The solution"), weights=(2, 3))),
        words.finished_sentence(run) if run.rank < n else _SOLVED + _SIGNS * bool((qr.R.diagonal() < 0).any()),
        formula=rf"{name} = QR, \quad Q^TQ = I",
    )
