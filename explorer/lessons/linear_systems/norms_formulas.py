"""The formulas for a matrix norm: sums of columns and of rows, and eigenvalues."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.book_numbers import numeral
from explorer.lessons.linear_systems.norms_views import norm_of, widest
from explorer.lessons.linear_systems.vector_pictures import USUAL_NORMS, ball, indexed
from explorer.lessons.stepped_matrix import editable
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, double_if_possible
from explorer.model.marks import Curve, Dots, Role, Rule
from explorer.model.numerals import decimal, show
from explorer.model.panels import Axis, Cell, Column, Matrices, Patch, Plot, Table
from explorer.model.scene import Action, Layout, Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.conditioning import size
from explorer.tabular.grid import Grid

_MOST_EIGENVALUES = 200
_FORMULAS = {
    1: r"\|A\|_1 = \max_j \sum_i |a_{ij}|",
    2: r"\|A\|_2 = \sqrt{\lambda_{\max}(A^T A)}",
    math.inf: r"\|A\|_\infty = \max_i \sum_j |a_{ij}|",
}


def formulas_view(A: Grid, p: float) -> Scene:
    (m, n), is_small = A.shape, max(A.shape) <= LARGEST_IN_NUMBERS
    sizes = abs(A.exact if is_small else A.array)
    down, across = sizes.sum(axis=0), sizes.sum(axis=1)
    i, j = int(across.argmax()), int(down.argmax())
    matrix = editable(
        A,
        "A",
        patches=[Patch(np.s_[:, j]), Patch(np.s_[i], Role.RIVAL, "ring")],
        row_notes=_sums(across) if is_small else {},
        column_notes=_sums(down) if is_small else {},
    )
    top: Layout = Matrices([matrix], title="The sums of $|a_{ij}|$ in each column and row")
    if m == n <= _MOST_EIGENVALUES:
        top = beside(top, _eigenvalue_plot(A, p))
    is_symmetric = np.array_equal(A.array, A.array.T)
    formula = _FORMULAS.get(p, r"\|AB\|_p \le \|A\|_p \|B\|_p")
    if m == n > 1 and np.array_equal(A.array, np.eye(n)):
        sentence = (
            rf"The identity stretches nothing, so every $p$-norm is 1. Yet $\|I\|_F = \sqrt{{n}}$ = {show(n**0.5, 4)}."
        )
    elif is_symmetric:
        sentence = (
            rf"$A$ is symmetric, so $\|A\|_1 = \|A\|_\infty$ = {numeral(down[j], 4)}, and $\|A\|_2$ = "
            rf"{show(norm_of(A, 2).value, 4)} is the largest $|\lambda|$ of its eigenvalues."
        )
    else:
        sentence = (
            rf"Column {j + 1} gives $\|A\|_1$ = {numeral(down[j], 4)}, and row {i + 1} gives $\|A\|_\infty$ = "
            rf"{numeral(across[i], 4)}. Transposing swaps the two."
        )
    return Scene(
        below(top, _norm_table(A, p), weights=[1.7, 1]),
        sentence,
        formula=r"\|A\|_2 = \max_i |\lambda_i(A)|" if is_symmetric and p == 2 else formula,
        actions=[Action("Make it symmetric", {"A": A.mirrored()})] if m == n and not is_symmetric else [],
        code=[norms.matrix_norm, norms.frobenius_norm],
    )


def _sums(totals: Array) -> dict[int, str]:
    return {k: numeral(total, 4) for k, total in enumerate(totals)}


@lru_cache(maxsize=4)
def _eigenvalue_plot(A: Grid, p: float) -> Plot:
    """No eigenvalue lies outside the circle of any p-norm."""
    doubles, factor = norms.scaled(A.array)
    values, (x, y) = np.linalg.eigvals(doubles) * float(factor), norm_of(A, p).value * ball(2)
    marks = [
        Rule(x=[0], y=[0], faint=True),
        Curve(x, y, Role.GUIDE, line="dashed", label="radius " + indexed(r"\|A\|", p)),
        Dots(values.real, values.imag, Role.THIRD, shape="circle", weight="bold" if len(A) <= 20 else "thin"),
    ]
    radius = 1.05 * widest(A) or 1
    axes = (Axis(rf"{part} $\lambda$", (-radius, radius)) for part in ("Re", "Im"))
    return Plot(marks, *axes, equal=True, title="Eigenvalues of $A$")


@lru_cache(maxsize=4)
def _norm_table(A: Grid, p: float) -> Table:
    is_small = max(A.shape) <= LARGEST_IN_NUMBERS
    doubles, factor = (A.exact, Fraction(1)) if is_small else norms.scaled(A.array)
    matrices = {r"$\|A\|$": (doubles, factor), r"$\|A^T\|$": (doubles.T, factor)}
    if len(A) == A.shape[1]:
        matrices[r"$\|A^2\|$"] = (doubles @ doubles, factor**2)
    exponents = sorted({*USUAL_NORMS, p})
    rows: list[list[Any]] = []
    for name, (matrix, scale) in matrices.items():
        found = [(s.value * scale, s.is_estimate) for s in (size(matrix, q) for q in exponents)]
        found.append((norms.length(matrix.ravel(), 2) * scale, False))
        rows.append([name, *(_norm_cell(*pair) for pair in found)])
        if len(rows) == 1:
            squares = [r"$\|A\|^2$", *(_norm_cell(value**2, is_estimate) for value, is_estimate in found)]
    columns = [Column("", align="left"), *(Column(f"$p$ = {show(q, 4)}") for q in exponents), Column("Frobenius")]
    return Table("norms", columns, rows + [squares] * (len(rows) == 3))


def _norm_cell(value: Fraction, is_estimate: bool) -> Cell:
    return Cell(double_if_possible(value), text="≈ " * is_estimate + decimal(value, 4))
