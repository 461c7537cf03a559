"""The ways of seeing one product, step by step."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.common import LARGEST_IN_NUMBERS, subscript
from explorer.lessons.linear_systems.vector_pictures import computed, editable, numeral
from explorer.model.grid import Grid
from explorer.model.marks import Curve, Handles, Role, Rule
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Column, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, Steps, below
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products

Stepper = Callable[[int], Steps]
CUTS = ("m1", "p1", "n1")
_LEFT, _RIGHT, _RESULT = Role.APPROXIMATION, Role.RIVAL, Role.THIRD
_MOST_TERMS = 4
_LARGEST_COUNTED = 256
_FACTORS = [
    ("11 +22", "11 +22"),
    ("21 +22", "11"),
    ("11", "12 -22"),
    ("22", "21 -11"),
    ("11 +12", "22"),
    ("21 -11", "11 +12"),
    ("12 -22", "21 +22"),
]
_SUMS = {"11": "1 +4 -5 +7", "12": "3 +5", "21": "2 +4", "22": "1 -2 +3 +6"}


@dataclass(frozen=True, eq=False)
class Run:
    typed_A: Grid
    typed_B: Grid
    A: Array
    B: Array
    product: products.Product

    def equation(self, a: list[Any], b: list[Any], c: list[Any], known: Array, **options: Any) -> Matrices:
        """AB = C with these parts lit. `options` has those of each matrix under its name."""
        left, right = [Patch(where, _LEFT) for where in a], [Patch(where, _RIGHT) for where in b]
        result = [Patch(~known, style="blank"), *(Patch(where, _RESULT) for where in c)]
        return Matrices(
            [
                editable(self.typed_A, "A", patches=left, **options.get("A", {})),
                editable(self.typed_B, "B", patches=right, **options.get("B", {})),
                "$=$",
                computed(self.product.C, "$C$", patches=result, **options.get("C", {})),
            ]
        )


def _lit(entries: Array, name: str, role: Role) -> Matrix:
    is_small = max(entries.shape) <= LARGEST_IN_NUMBERS
    return computed(entries, name, patches=[Patch(np.s_[:], role)] if is_small else [])


def _factor(value: Any) -> str:
    return f"({numeral(value, 4)})" if value < 0 else numeral(value, 4)


def rows_view(run: Run, stepper: Stepper) -> Scene:
    (m, n), p, C = run.product.C.shape, len(run.B), run.product.C
    steps = stepper(m * n)
    i, j = divmod(steps.current, n)
    known = np.arange(m * n).reshape(m, n) <= steps.current
    top = run.equation([np.s_[i]], [np.s_[:, j]], [(i, j)], known, C={"click": lambda i, j: {"step": i * n + j}})
    terms = [f"{_factor(a)}·{_factor(b)}" for a, b in zip(run.A[i, :_MOST_TERMS], run.B[:, j], strict=False)]
    entry = f"$c{subscript(i, j)}$"
    line = f"{entry} = {' + '.join(terms + ['…'] * (p > _MOST_TERMS))} = {numeral(C[i, j])}"
    return Scene(
        below(top, Matrices([line], title="Click an entry of $C$ to see where it comes from"), weights=[3, 1]),
        f"{entry} is the dot product of row {i + 1} of $A$ with column {j + 1} of $B$: "
        f"{counted(run.product.multiplications // C.size, 'multiplication')} and "
        f"{counted(run.product.additions // C.size, 'addition')}.",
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
            _lit(column, name, _LEFT) if t == k else computed(column, name),
        ]
    items += [
        "$=$",
        _lit(run.A[:, : k + 1] @ run.B[: k + 1, j], f"$c{subscript(j)}$" if k == p - 1 else "sum", _RESULT),
    ]
    sentence = (
        f"Column {j + 1} of $C$ is a combination of the columns of $A$, with the weights in column {j + 1} of $B$."
        if k == p - 1
        else f"Column {k + 1} of $A$ goes into column {j + 1} of $C$ with the weight $b{subscript(k, j)}$ = "
        f"{numeral(run.B[k, j])}."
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
        items += [_lit(run.A[rows[i], part], f"$A{subscript(i, k)}$", _LEFT)]
        items += [_lit(run.B[part, columns[j]], f"$B{subscript(k, j)}$", _RIGHT)]
    items += ["$=$", _lit(run.product.C[rows[i], columns[j]], f"$C{subscript(i, j)}$", _RESULT)]
    return Scene(
        below(top, Matrices(items)),
        f"Blocks multiply like numbers: $C{subscript(i, j)}$ is block row {i + 1} of $A$ times block column "
        f"{j + 1} of $B$." + " Drag the cuts." * (max(sizes) > 2),
        formula="C_{ij} = A_{i1} B_{1j} + A_{i2} B_{2j}",
        steps=steps,
        code=[products.by_blocks],
    )


def _written(symbol: str, terms: str) -> str:
    return "".join(f"{term[0] * (term[0] in '+-')}{symbol}_{{{term.lstrip('+-')}}}" for term in terms.split())


def _quarter(shape: tuple[int, ...], name: str) -> tuple[slice, ...]:
    middles = [(size + 1) // 2 for size in shape]
    return tuple(slice(mid) if k == "1" else slice(mid, None) for mid, k in zip(middles, name[-2:], strict=True))


def _combined(matrix: Array, terms: str) -> Array:
    even = products.padded(matrix, 2)
    return np.asarray(sum(even[_quarter(even.shape, t)] * (-1 if t[0] == "-" else 1) for t in terms.split()))


def strassen_view(run: Run, stepper: Stepper, usual: products.Product) -> Scene:
    steps, M, C = stepper(len(_FACTORS) + len(_SUMS)), run.product.parts, run.product.C
    k = steps.current
    known = np.zeros(C.shape, dtype=bool)
    finished = list(_SUMS)[: max(k + 1 - len(M), 0)]
    for name in finished:
        known[_quarter(C.shape, name)] = True
    items: list[Matrix | str] = []
    if finished:
        left = right = ""
        for term in _SUMS[finished[-1]].split():
            items += [f"${term[0]}$"] * (term[0] in "+-") + [computed(M[int(term[-1]) - 1], f"$M_{term[-1]}$")]
        items += ["$=$", _lit(_combined(C, finished[-1]), f"$C_{{{finished[-1]}}}$", _RESULT)]
        title = f"$C_{{{finished[-1]}}} = {_written('M', _SUMS[finished[-1]])}$"
        sentence = (
            f"Seven block products took {counted(run.product.multiplications, 'multiplication')} and "
            f"{counted(run.product.additions, 'addition')}; the usual way takes {show(usual.multiplications)} and "
            f"{show(usual.additions)}."
        )
    else:
        left, right = _FACTORS[k]
        items = [_lit(_combined(run.A, left), "", _LEFT), r"$\times$"]
        items += [_lit(_combined(run.B, right), "", _RIGHT), "$=$"]
        items.append(computed(M[k], f"$M_{k + 1}$"))
        factors = (f"({_written(s, t)})" if " " in t else _written(s, t) for s, t in (("A", left), ("B", right)))
        title = f"$M_{k + 1} = {''.join(factors)}$"
        sentence = f"Product {k + 1} of 7: the lit blocks are added or subtracted first, and then multiplied only once."
    matrices = {"A": run.A, "B": run.B, "C": C}
    lines = {
        name: {"row_cuts": [(len(matrix) + 1) // 2], "column_cuts": [(matrix.shape[1] + 1) // 2]}
        for name, matrix in matrices.items()
    }
    a, b, c = (
        [_quarter(matrix.shape, term) for term in terms]
        for matrix, terms in zip(matrices.values(), (left.split(), right.split(), finished[-1:]), strict=True)
    )
    return Scene(
        below(run.equation(a, b, c, known, **lines), Matrices(items, title=title)),
        sentence,
        formula=r"7^{\log_2 n} = n^{\log_2 7} \approx n^{2.81}",
        steps=steps,
        code=[products.seven_products, products.strassen],
    )


def transpose_view(run: Run, stepper: Stepper, wrong_order: str) -> Scene:
    C = run.product.C
    steps, n = stepper(C.size), C.shape[1]
    i, j = divmod(steps.current, n)
    known = np.ones(C.shape, dtype=bool)
    top = run.equation([np.s_[i]], [np.s_[:, j]], [(i, j)], known, C={"click": lambda i, j: {"step": i * n + j}})
    mirrored: list[Matrix | str] = [
        computed(run.B.T, "$B^T$", patches=[Patch(np.s_[j], _RIGHT)]),
        computed(run.A.T, "$A^T$", patches=[Patch(np.s_[:, i], _LEFT)]),
        "$=$",
        computed(C.T, "$C^T$", patches=[Patch((j, i), _RESULT)], click=lambda j, i: {"step": i * n + j}),
    ]
    return Scene(
        below(top, Matrices(mirrored)),
        f"Entry ({i + 1}, {j + 1}) of $AB$ and entry ({j + 1}, {i + 1}) of $B^TA^T$ are the same dot product, "
        f"{numeral(C[i, j])}. {wrong_order}",
        formula="(AB)^T = B^T A^T",
        steps=steps,
        code=[products.by_rows],
    )


@lru_cache(maxsize=128)
def _counts(n: int, levels: int) -> tuple[int, int]:
    """Multiplications and flops of a real run. They do not depend on the entries, so bytes will do."""
    ones = np.ones((n, n), dtype=np.uint8)
    product = products.strassen(ones, ones, levels)
    return product.multiplications, product.flops


def cost_view(stepper: Stepper, leaf: int) -> Scene:
    orders = [2**k for k in range(1, _LARGEST_COUNTED.bit_length())]
    steps = stepper(len(orders))
    usual = np.array([_counts(n, 0) for n in orders])
    fast = np.array([_counts(n, max((n // leaf).bit_length() - 1, 0)) for n in orders])
    shares, k = fast / usual, steps.current

    def move(_: int, x: float, y: float) -> Changes:
        return {"step": int(abs(np.log(orders) - np.log(max(x, 1))).argmin())}

    marks = [
        Rule(y=[1], text="the usual product"),
        Curve(orders, shares[:, 1], Role.APPROXIMATION, markers=True, label="all flops"),
        Curve(orders, shares[:, 0], Role.RIVAL, markers=True, label="multiplications"),
        Handles("size", [orders[k]], [shares[k, 1]], move, axis="x", reading=lambda _: f"$n$ = {orders[k]}"),
    ]
    x = Axis("order $n$", (2, _LARGEST_COUNTED), log=True, ticks={n: str(n) for n in orders})
    plot = Plot(marks, x, Axis("Strassen ÷ usual", (0, 2.7 if leaf < 4 else 1.4)))
    rows = [["Usual", *usual[k].tolist()], ["Strassen", *fast[k].tolist()]]
    table = Table(
        "counts", [Column(f"$n$ = {orders[k]}", align="left"), Column("Multiplications"), Column("Flops")], rows
    )
    return Scene(
        below(plot, table, weights=[4, 1.1]),
        f"At $n$ = {orders[k]}, Strassen needs {shares[k, 0]:.0%} of the usual multiplications, and "
        f"{shares[k, 1]:.0%} of the flops with the additions.",
        formula=r"n^{\log_2 7} \text{ against } n^3",
        steps=steps,
        code=[products.seven_products, products.Tally.product],
    )
