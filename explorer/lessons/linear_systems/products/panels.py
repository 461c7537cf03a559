"""The ways of seeing one product, step by step."""

from collections.abc import Callable
from typing import Any

import numpy as np

from explorer.lessons.book_numbers import numeral
from explorer.lessons.linear_systems.products import words
from explorer.lessons.linear_systems.products.study import FACTORS, ORDERS, SUMS, Study, combined, costs, quarter
from explorer.lessons.stepped_matrix import computed, editable, sign_between, subscript
from explorer.lessons.stepping import Stepper, step_table
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.listing import Call
from explorer.model.marks import Curve, Handles, Role, Rule
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products

CUTS = ("m1", "p1", "n1")
LEFT, RIGHT, RESULT = Role.APPROXIMATION, Role.RIVAL, Role.THIRD
_PRODUCTS, _FLOPS = "multiplications", "all flops"
_STRASSEN = """C, M = strassen_step(padded(A, 2), padded(B, 2), np.matmul)
print(C[: len(A), : B.shape[1]])"""
_RECURSION = """def multiply(A, B):
    if A.shape[-1] > leaf:
        return strassen_step(A, B, multiply)[0]
    print(A.size * A.shape[-1], "multiplications")  # All the smallest blocks come in one stack.
    return A @ B

C = multiply(np.ones((n, n)), np.ones((n, n)))"""


class Run(Study):
    """A product that can draw itself."""

    def equation(self, a: list[Any], b: list[Any], c: list[Any], known: Array, **options: Any) -> Matrices:
        """AB = C with these parts lit. `options` has those of each matrix under its name."""
        left, right = [Patch(where, LEFT) for where in a], [Patch(where, RIGHT) for where in b]
        result = [Patch(~known, style="blank"), *(Patch(where, RESULT) for where in c)]
        return _equation(
            [
                editable(self.typed_A, "A", patches=left, **options.get("A", {})),
                editable(self.typed_B, "B", patches=right, **options.get("B", {})),
                "$=$",
                computed(self.product.C, "$C$", patches=result, **options.get("C", {})),
            ]
        )


def _equation(items: list[Matrix | str]) -> Matrices:
    return Matrices([sign_between(*items) if item == "$=$" else item for item in items])


def lit(entries: Array, name: str, role: Role) -> Matrix:
    is_small = max(entries.shape) <= LARGEST_IN_NUMBERS
    return computed(entries, name, patches=[Patch(np.s_[:], role)] if is_small else [])


def _listing(method: Callable[[Array, Array], Array], run: Run) -> dict[str, Any]:
    return {"code": [method], "call": Call(f"C = {method.__name__}(A, B)\nprint(C)", A=run.A, B=run.B)}


def _one_entry(run: Run, i: int, j: int, known: Array) -> Matrices:
    jump = {"click": lambda i, j: {"step": i * run.B.shape[1] + j}}
    return run.equation([np.s_[i]], [np.s_[:, j]], [(i, j)], known, C=jump)


def rows_view(run: Run, stepper: Stepper) -> Scene:
    m, p, n = run.sizes
    steps = stepper(m * n)
    i, j = divmod(steps.current, n)
    top = _one_entry(run, i, j, np.arange(m * n).reshape(m, n) <= steps.current)
    row, column = lit(run.A[i : i + 1], f"row {i + 1}", LEFT), lit(run.B[:, j], f"column {j + 1}", RIGHT)
    pair = _equation([row, column, "$=$", lit(run.product.C[i : i + 1, j], f"$c{subscript(i, j)}$", RESULT)])
    line, sentence = Matrices([words.dot_product(run, i, j)]), words.of_entry(run.product, i, j)
    layout = below(top, pair, line, weights=[5, 3.4, 1]) if p <= words.MOST_TERMS else below(top, line, weights=[8, 1])
    return Scene(layout, sentence, formula=words.BY_ROWS, steps=steps, **_listing(products.dot_products, run))


def columns_view(run: Run, stepper: Stepper) -> Scene:
    (m, n), p = run.product.C.shape, len(run.B)
    steps = stepper(n * p)
    j, k = divmod(steps.current, p)
    known = np.broadcast_to(np.arange(n) < j + (k == p - 1), (m, n))
    jump = {"click": lambda i, j: {"step": j * p + p - 1}}
    top = run.equation([np.s_[:, k]], [(k, j)], [np.s_[:, j]], known, C=jump)
    first = 0 if k < words.MOST_TERMS else k - 1
    items: list[Matrix | str] = [computed(run.partial_sum(j, first), "so far")] if first else []
    for t in range(first, k + 1):
        column, name = run.A[:, t], f"$a{subscript(t)}$"
        items.append("+ " * bool(items) + words.factor(run.B[t, j]))
        items.append(lit(column, name, LEFT) if t == k else computed(column, name))
    items += ["$=$", lit(run.partial_sum(j, k + 1), f"$c{subscript(j)}$" if k == p - 1 else "sum", RESULT)]
    layout, sentence = below(top, _equation(items)), words.of_column(run, j, k)
    return Scene(layout, sentence, formula=words.BY_COLUMNS, steps=steps, **_listing(products.column_combinations, run))


def blocks_view(run: Run, stepper: Stepper, cuts: tuple[int, ...]) -> Scene:
    sizes = run.sizes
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
    layout, sentence = below(top, _equation(items)), words.of_block(run, i, j)
    call = Call("C, parts = block_product(A, B, *cuts)\nprint(C)", A=run.A, B=run.B, cuts=cuts)
    return Scene(layout, sentence, formula=words.BY_BLOCKS, steps=steps, code=[products.block_product], call=call)


def transpose_view(run: Run, stepper: Stepper, wrong_order: str) -> Scene:
    C = run.product.C
    steps, n = stepper(C.size), C.shape[1]
    i, j = divmod(steps.current, n)
    mirrored: list[Matrix | str] = [
        computed(run.B.T, "$B^T$", patches=[Patch(np.s_[j], RIGHT)]),
        computed(run.A.T, "$A^T$", patches=[Patch(np.s_[:, i], LEFT)]),
        "$=$",
        computed(C.T, "$C^T$", patches=[Patch((j, i), RESULT)], click=lambda j, i: {"step": i * n + j}),
    ]
    layout = below(_one_entry(run, i, j, np.ones(C.shape, dtype=bool)), _equation(mirrored))
    sentence = f"{words.of_transpose(C, i, j)} {wrong_order}"
    return Scene(layout, sentence, formula=words.TRANSPOSED, steps=steps, **_listing(products.dot_products, run))


def strassen_view(run: Run, stepper: Stepper, usual: products.Product) -> Scene:
    """One picture for each of the seven products, and one for each block of C."""
    steps, M, C = stepper(len(FACTORS) + len(SUMS)), run.product.parts, run.product.C
    k, has_recipe = steps.current, run.A.shape == run.B.shape == (2, 2)
    known = np.zeros(C.shape, dtype=bool)
    finished = list(SUMS)[: max(k + 1 - len(M), 0)]
    for name in finished:
        known[quarter(C.shape, name)] = True
    items: list[Matrix | str] = []
    if finished:
        left = right = ""
        for term in SUMS[finished[-1]].split():
            items += [f"${term[0]}$"] * (term[0] in "+-") + [computed(M[int(term[-1]) - 1], f"$M_{term[-1]}$")]
        items += ["$=$", lit(combined(C, finished[-1]), f"$C_{{{finished[-1]}}}$", RESULT)]
    else:
        left, right = FACTORS[k]
        items = [
            lit(combined(run.A, left), f"${words.written('A', left)}$" * (not has_recipe), LEFT),
            r"$\times$",
            lit(combined(run.B, right), f"${words.written('B', right)}$" * (not has_recipe), RIGHT),
            "$=$",
            computed(M[k], f"$M_{k + 1}$"),
        ]
    matrices = {"A": run.A, "B": run.B, "C": C}
    lines = {
        name: {"row_cuts": [(len(matrix) + 1) // 2], "column_cuts": [(matrix.shape[1] + 1) // 2]}
        for name, matrix in matrices.items()
    }
    a, b, c = (
        [quarter(matrix.shape, term) for term in terms]
        for matrix, terms in zip(matrices.values(), (left.split(), right.split(), finished[-1:]), strict=True)
    )
    layout = below(run.equation(a, b, c, known, **lines), _equation(items))
    if has_recipe:
        layout = beside(layout, _recipe(run, k), weights=[1.6, 1])
    sentence, formula = words.of_strassen(run.product, usual, k), words.strassen_formulas()[k]
    call = Call(_STRASSEN, A=run.A, B=run.B, padded=products.padded)
    return Scene(layout, sentence, formula=formula, steps=steps, code=[products.strassen_step], call=call)


def _recipe(run: Run, k: int) -> Table:
    """For blocks that are numbers: all the formulas, with their values so far."""
    values = [*(M[0, 0] for M in run.product.parts), *run.product.C.flat]
    rows = [
        [f"${formula}$", Cell(value, text=numeral(value, 4), waiting=i > k)]
        for i, (formula, value) in enumerate(zip(words.strassen_formulas(), values, strict=True))
    ]
    columns = [Column("Seven products, four sums", align="left"), Column("", optional=True)]
    return step_table("formulas", columns, rows, k)


def cost_view(stepper: Stepper, leaf: int) -> Scene:
    steps = stepper(len(ORDERS))
    usual, fast = costs(ORDERS[-1]), costs(leaf)
    shares, k, curves = fast / usual, steps.current, (_PRODUCTS, _FLOPS)

    def move(_: int, x: float, y: float) -> Changes:
        return {"step": int(abs(np.log(ORDERS) - np.log(max(x, 1))).argmin())}

    marks = [
        Rule(y=[1], text="the usual product"),
        Curve(ORDERS[: k + 1], shares[: k + 1, 1], Role.APPROXIMATION, markers=True, label=_FLOPS),
        Curve(ORDERS[: k + 1], shares[: k + 1, 0], Role.RIVAL, markers=True, label=_PRODUCTS, line="dashed"),
        Handles(
            "size",
            [ORDERS[k]],
            [shares[k, 1]],
            move,
            axis="x",
            reading=lambda _: f"$n$ = {ORDERS[k]}",
            gives_away=_FLOPS,
        ),
    ]
    x = Axis("order $n$", (2, ORDERS[-1]), log=True, ticks={n: str(n) for n in ORDERS})
    plot = Plot(marks, x, Axis("Strassen ÷ usual", (0, 2.7 if leaf < 4 else 1.4)))
    rows = [
        ["Usual", *usual[k].tolist()],
        ["Strassen", *(Cell(count, gives_away=entry) for count, entry in zip(fast[k].tolist(), curves, strict=True))],
    ]
    columns = [Column(f"$n$ = {ORDERS[k]}", align="left"), Column("Multiplications"), Column("Flops")]
    layout = below(plot, Table("counts", columns, rows), weights=[4, 1.1])
    sentence, call = words.of_cost(ORDERS[k], *shares[k]), Call(_RECURSION, n=ORDERS[k], leaf=leaf)
    return Scene(
        layout,
        sentence,
        formula=words.COST,
        steps=steps,
        code=[products.strassen_step],
        call=call,
        sentence_gives_away=curves,
        question="From which order on does Strassen save work?",
    )
