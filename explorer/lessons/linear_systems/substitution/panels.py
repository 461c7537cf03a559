"""The triangular system as it is solved, and the table of its steps."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.error_plot import error_plot
from explorer.lessons.linear_systems.substitution.study import Study
from explorer.lessons.linear_systems.substitution.words import flops_of, work
from explorer.lessons.lost_digits import marked
from explorer.lessons.stepped_matrix import ringed, subscript, typed_matrix, typed_right_side
from explorer.lessons.stepping import iterate_table
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.panels import Cell, Column, LazyRows, Matrices, Matrix, Patch, Table
from explorer.model.scene import Layout, Steps, below, beside
from explorer.numerics.arithmetic import to_float


def layout(run: Study, steps: Steps) -> Layout:
    order = run.result.order
    found, is_last = min(steps.current, len(order)), steps.current == steps.last
    i = order[found - 1] if found and not is_last else None
    top: Layout = _equation(run, found, i, is_last)
    if run.errors is not None:
        top = beside(top, error_plot(run.errors, np.array(order[:found], dtype=int), run.arithmetic))
    return below(top, _table(run, found, i), weights=[5, 4])


def call(run: Study) -> Call:
    steps = f"{run.method.__name__}(A, b)"
    if run.x is None:
        return Call(f'print("Unknowns found before the zero on the diagonal:", len(list({steps})))', A=run.a, b=run.rhs)
    return Call(f"*_, x = {steps}\nprint(*x)", A=run.a, b=run.rhs)


@lru_cache(maxsize=4)
def _states(run: Study) -> list[Matrix]:
    """b at each step."""
    return [Matrix(b, digits=run.digits) for b in run.result.history]


def _equation(run: Study, found: int, i: int | None, is_last: bool) -> Matrices:
    result, digits = run.result, run.digits
    missing = np.ones(run.n, dtype=bool)
    missing[list(result.order[:found])] = False
    patches, in_x, in_b = [], [Patch(missing, style="blank")], []
    if i is not None:
        patches = [Patch(np.s_[i, run.known(i)] if run.by_rows else np.s_[run.waiting(i), i])]
        patches.append(Patch(np.s_[i, i], Role.THIRD))
        in_x += [Patch(np.s_[i], Role.THIRD, "ring"), Patch(run.known(i) if run.by_rows else np.s_[i])]
        in_b = [Patch(np.s_[i], Role.THIRD)] * run.by_rows
    elif is_last and (zero := result.zero_at) is not None:
        patches = ringed(zero, zero, Role.ERROR)
    items: list[Matrix | str] = [
        typed_matrix(run.A, "$U$" if run.is_upper else "$L$", patches=patches),
        Matrix(result.history[-1], "$x$", patches=in_x, digits=digits, room_for=_states(run)[-1:]),
        "$=$",
        typed_right_side(run.A, run.b, patches=in_b),
    ]
    if not run.by_rows:
        changed = [Patch(~missing, Role.THIRD, "ink")] + ([] if i is None else [Patch(run.waiting(i))])
        items += [
            r"$\rightarrow$",
            Matrix(result.history[found], "$b$ now", patches=changed, digits=digits, room_for=_states(run)),
        ]
    return Matrices(items)


def _table(run: Study, found: int, i: int | None) -> Table:
    result, is_exact = run.result, run.arithmetic.is_exact
    digits = min(run.arithmetic.digits, 16)

    def row(k: int) -> list[Any]:
        j = result.order[k]
        x, true = result.history[-1][j], None if run.true_x is None else run.true_x[j]
        flops = flops_of(run, k)
        if is_exact:
            return [f"$x{subscript(j)}$", work(run, k), x, flops]
        computed = Cell(x) if result.x is None else marked(x, true, digits)
        return [f"$x{subscript(j)}$", work(run, k), computed, None if true is None else to_float(true), flops]

    heading = "Exact" if is_exact or run.x is None else run.system.heading
    columns = [Column("Unknown", align="left"), Column("Calculation", align="left", optional=True)]
    columns += [Column("Value")] if is_exact else [Column("Computed"), Column(heading, min(digits + 2, 8))]
    columns.append(Column("Flops", optional=True))
    table = iterate_table("steps", columns, LazyRows(len(result.order), row), found, lambda k: k + 1)
    return replace(table, current=None) if i is None and run.is_small else table
