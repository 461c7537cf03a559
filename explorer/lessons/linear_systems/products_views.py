"""The ways of seeing one product, step by step."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.lessons.book_numbers import as_factor, numeral
from explorer.lessons.stepped_matrix import Stepper, computed, editable, subscript
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Role
from explorer.model.numerals import counted
from explorer.model.panels import Matrices, Matrix, Patch
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products
from explorer.tabular.grid import Grid

CUTS = ("m1", "p1", "n1")
LEFT, RIGHT, RESULT = Role.APPROXIMATION, Role.RIVAL, Role.THIRD
_MOST_TERMS = 4


@dataclass(frozen=True, eq=False)
class Run:
    typed_A: Grid
    typed_B: Grid
    A: Array
    B: Array
    product: products.Product

    def equation(self, a: list[Any], b: list[Any], c: list[Any], known: Array, **options: Any) -> Matrices:
        """AB = C with these parts lit. `options` has those of each matrix under its name."""
        left, right = [Patch(where, LEFT) for where in a], [Patch(where, RIGHT) for where in b]
        result = [Patch(~known, style="blank"), *(Patch(where, RESULT) for where in c)]
        return Matrices(
            [
                editable(self.typed_A, "A", patches=left, **options.get("A", {})),
                editable(self.typed_B, "B", patches=right, **options.get("B", {})),
                "$=$",
                computed(self.product.C, "$C$", patches=result, **options.get("C", {})),
            ]
        )


def lit(entries: Array, name: str, role: Role) -> Matrix:
    is_small = max(entries.shape) <= LARGEST_IN_NUMBERS
    return computed(entries, name, patches=[Patch(np.s_[:], role)] if is_small else [])


def _factor(value: Any) -> str:
    return as_factor(numeral(value, 4))


def rows_view(run: Run, stepper: Stepper) -> Scene:
    (m, n), p, C = run.product.C.shape, len(run.B), run.product.C
    steps = stepper(m * n)
    i, j = divmod(steps.current, n)
    known = np.arange(m * n).reshape(m, n) <= steps.current
    top = run.equation([np.s_[i]], [np.s_[:, j]], [(i, j)], known, C={"click": lambda i, j: {"step": i * n + j}})
    terms = [f"{_factor(a)}·{_factor(b)}" for a, b in zip(run.A[i, :_MOST_TERMS], run.B[:, j], strict=False)]
    entry = f"$c{subscript(i, j)}$"
    line = f"{entry} = {' + '.join(terms + ['⋯'] * (p > _MOST_TERMS))} = {numeral(C[i, j])}"
    pair: list[Matrix | str] = [
        lit(run.A[i : i + 1], f"row {i + 1}", LEFT),
        lit(run.B[:, j], f"column {j + 1}", RIGHT),
        "$=$",
        lit(C[i : i + 1, j], entry, RESULT),
    ]
    layout = (
        below(top, Matrices(pair), Matrices([line]), weights=[5, 3.4, 1])
        if p <= _MOST_TERMS
        else below(top, Matrices([line]), weights=[8, 1])
    )
    return Scene(
        layout,
        f"{entry} is row {i + 1} of $A$ times column {j + 1} of $B$: "
        f"{counted(run.product.multiplications // C.size, 'multiplication')} and "
        f"{counted(run.product.additions // C.size, 'addition')}."
        + " Click another entry."
        * (C.size > 1 and max(m, n) <= LARGEST_IN_NUMBERS),
        formula=r"c_{ij} = \sum_{k=1}^{p} a_{ik} b_{kj}",
        steps=steps,
        code=[products.by_rows],
    )


def columns_view(run: Run, stepper: Stepper) -> Scene:
    (m, n), p = run.product.C.shape, len(run.B)
    steps = stepper(n * p)
    j, k = divmod(steps.current, p)
    known = np.broadcast_to(np.arange(n) < j + (k == p - 1), (m, n))
    jump = {"click": lambda i, j: {"step": j * p + p - 1}}
    top = run.equation([np.s_[:, k]], [(k, j)], [np.s_[:, j]], known, C=jump)
    first = 0 if k < _MOST_TERMS else k - 1
    items: list[Matrix | str] = [computed(run.A[:, :first] @ run.B[:first, j], "so far")] if first else []
    for t in range(first, k + 1):
        column, name = run.A[:, t], f"$a{subscript(t)}$"
        items += [
            "+ " * bool(items) + _factor(run.B[t, j]),
            lit(column, name, LEFT) if t == k else computed(column, name),
        ]
    items += [
        "$=$",
        lit(run.A[:, : k + 1] @ run.B[: k + 1, j], f"$c{subscript(j)}$" if k == p - 1 else "sum", RESULT),
    ]
    sentence = (
        f"Column {j + 1} of $C$ is a combination of the columns of $A$, with the weights in column {j + 1} of $B$."
        if k == p - 1
        else f"Column {k + 1} of $A$ goes into column {j + 1} of $C$ with the weight $b{subscript(k, j)}$ = "
        f"{numeral(run.B[k, j])}."
    )
    if k == p - 1 and run.B[:, j].any() and run.A.dtype == object and not run.product.C[:, j].any():
        sentence = (
            f"The weights in column {j + 1} of $B$ are not all zero, yet they give 0: the columns of $A$ are dependent."
        )
    formula = r"c_j = b_{1j} a_1 + \cdots + b_{pj} a_p"
    return Scene(below(top, Matrices(items)), sentence, formula=formula, steps=steps, code=[products.by_columns])


def blocks_view(run: Run, stepper: Stepper, cuts: tuple[int, ...]) -> Scene:
    sizes = (len(run.A), *run.B.shape)
    rows, inner, columns = (products.halves(size, cut) for size, cut in zip(sizes, cuts, strict=True))
    steps = stepper(len(rows) * len(columns))
    i, j = divmod(steps.current, len(columns))
    known = np.zeros(run.product.C.shape, dtype=bool)
    for done in range(steps.current + 1):
        known[rows[done // len(columns)], columns[done % len(columns)]] = True

    def cut_lines(*which: int) -> dict[str, Any]:
        def move(axis: int, _: int, place: int) -> Changes:
            return {CUTS[which[axis]]: min(max(place, 1), sizes[which[axis]] - 1)}

        across, down = ([cuts[k]] * (sizes[k] > 1) for k in which)
        return {"row_cuts": across, "column_cuts": down, "move_cut": move}

    lines = {"A": cut_lines(0, 1), "B": cut_lines(1, 2), "C": cut_lines(0, 2)}
    top = run.equation([rows[i]], [np.s_[:, columns[j]]], [(rows[i], columns[j])], known, **lines)
    items: list[Matrix | str] = []
    for k, part in enumerate(inner):
        items += ["$+$"] * k
        items += [lit(run.A[rows[i], part], f"$A{subscript(i, k)}$", LEFT)]
        items += [lit(run.B[part, columns[j]], f"$B{subscript(k, j)}$", RIGHT)]
    items += ["$=$", lit(run.product.C[rows[i], columns[j]], f"$C{subscript(i, j)}$", RESULT)]
    return Scene(
        below(top, Matrices(items)),
        f"Blocks multiply like numbers: $C{subscript(i, j)}$ is block row {i + 1} of $A$ times block column "
        f"{j + 1} of $B$." + " Drag the cuts." * (max(sizes) > 2),
        formula="C_{ij} = A_{i1} B_{1j} + A_{i2} B_{2j}",
        steps=steps,
        code=[products.by_blocks],
    )


def transpose_view(run: Run, stepper: Stepper, wrong_order: str) -> Scene:
    C = run.product.C
    steps, n = stepper(C.size), C.shape[1]
    i, j = divmod(steps.current, n)
    known = np.ones(C.shape, dtype=bool)
    top = run.equation([np.s_[i]], [np.s_[:, j]], [(i, j)], known, C={"click": lambda i, j: {"step": i * n + j}})
    mirrored: list[Matrix | str] = [
        computed(run.B.T, "$B^T$", patches=[Patch(np.s_[j], RIGHT)]),
        computed(run.A.T, "$A^T$", patches=[Patch(np.s_[:, i], LEFT)]),
        "$=$",
        computed(C.T, "$C^T$", patches=[Patch((j, i), RESULT)], click=lambda j, i: {"step": i * n + j}),
    ]
    return Scene(
        below(top, Matrices(mirrored)),
        f"Entry ({i + 1}, {j + 1}) of $AB$ and entry ({j + 1}, {i + 1}) of $B^TA^T$ are the same dot product, "
        f"{numeral(C[i, j])}. {wrong_order}",
        formula="(AB)^T = B^T A^T",
        steps=steps,
        code=[products.by_rows],
    )
