"""The digits that rounding leaves, against the condition number."""

from dataclasses import replace

import numpy as np

from explorer.lessons.convergence_plot import bound_curve
from explorer.lessons.linear_systems.conditioning import words
from explorer.lessons.linear_systems.conditioning.study import (
    HILBERT_ORDERS,
    Study,
    digits_of,
    hilbert_grid,
    hilbert_series,
    rounded_side,
)
from explorer.lessons.lost_digits import marked
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.listing import Call
from explorer.model.marks import Curve, Handles, Label, Mark, Role
from explorer.model.panels import Axis, Column, Matrices, Matrix, Panel, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, beside
from explorer.numerics.arithmetic import Arithmetic
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import lu, substitution

_SOLUTION = """for k, (i, _) in enumerate(pivots):
    b[[k, i]] = b[[i, k]]
*_, y = forward_columns(a, b, unit=True)
*_, x = backward_rows(a, y)
print(x)"""


def digits_view(study: Study, arithmetic: Arithmetic) -> Scene:
    assert study.x is not None
    digits = digits_of(study, arithmetic)
    plot = digits_plot(digits.alpha, digits.correct, study.p, arithmetic, len(study.A))
    A, b = study.A.rounded(arithmetic), rounded_side(study.A, study.given_b, arithmetic)
    found = replace(_computed_panel(digits.x, study.x, min(arithmetic.digits, 16)), gives_away=words.HILBERT)
    return Scene(
        beside(plot, found, weights=[2.1, 1]),
        words.of_digits(study, digits, arithmetic),
        formula=words.RULE_OF_THUMB,
        sentence_gives_away=(words.HILBERT, words.THUMB),
        question="How many digits of $x$ will be right?",
        values=words.digit_values(study, digits),
        code=[lu.eliminate, substitution.forward_columns, substitution.backward_rows],
        call=Call("a, pivots = eliminate(A)\n" + ("print(a)" if digits.x is None else _SOLUTION), A=A, b=b),
    )


def _computed_panel(computed: Array | None, true: Array, digits: int) -> Panel:
    """A table where a matrix would turn into a heat map, which shows no digits."""
    title = "The computed $x$"
    if computed is None:
        return Matrices(["No solution"], title=title)
    cells = [marked(value, wanted, digits) for value, wanted in zip(computed, true, strict=True)]
    if len(cells) <= LARGEST_IN_NUMBERS:
        return Matrices([Matrix(np.array(cells, dtype=object))], title=title)
    return Table(
        "computed", [Column("$i$"), Column("$x_i$")], [[i, cell] for i, cell in enumerate(cells, 1)], title=title
    )


def digits_plot(alpha: float, digits: float, p: float, arithmetic: Arithmetic, n: int = 0) -> Plot:
    """With a handle for the user's matrix, of order n."""
    m, (alphas, kept) = arithmetic.digits, hilbert_series(p, arithmetic)
    right = max(20.0, alpha)

    def choose(_: int, x: float, y: float) -> Changes:
        return {"A": hilbert_grid(HILBERT_ORDERS[int(abs(alphas - x).argmin())]), "b": None}

    marks: list[Mark] = [Curve(alphas, kept, markers=True, label=words.HILBERT)]
    if not arithmetic.is_exact:
        corners = [0, m - 1, max(right, m)]
        marks.append(bound_curve(corners, [m - 1, 0, 0], words.THUMB))
    marks.append(
        Handles(
            "matrix",
            [alpha],
            [digits],
            choose,
            Role.EXACT,
            axis="x",
            tags=["$A$"],
            reading=lambda _: f"$n$ = {n}",
            gives_away=words.HILBERT,
        )
    )
    marks += [
        Label(
            alphas[k], kept[k], f"$n$ = {HILBERT_ORDERS[k]}", Role.APPROXIMATION, side="right", gives_away=words.HILBERT
        )
        for k in (0, 3, 10)
    ]
    return Plot(
        marks, Axis(r"$\alpha = \log_{10} \kappa$", (0, right)), Axis("correct digits", (0, m + 1), integer=True)
    )
