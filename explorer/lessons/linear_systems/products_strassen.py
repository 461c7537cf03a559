"""Strassen's seven products, and what they save."""

from functools import lru_cache

import numpy as np

from explorer.lessons.book_numbers import numeral
from explorer.lessons.linear_systems.products_views import LEFT, RESULT, RIGHT, Run, lit
from explorer.lessons.stepped_matrix import Stepper, computed
from explorer.model.marks import Curve, Handles, Role, Rule
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products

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


def strassen_view(run: Run, stepper: Stepper, usual: products.Product) -> Scene:
    """One picture for each of the seven products, and one for each block of C."""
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
        items += ["$=$", lit(_combined(C, finished[-1]), f"$C_{{{finished[-1]}}}$", RESULT)]
        sentence = f"Block $C_{{{finished[-1]}}}$ needs no further multiplication: it is a sum of the products."
        if k == steps.last:
            sentence = (
                f"Seven block products took {counted(run.product.multiplications, 'multiplication')} and "
                f"{counted(run.product.additions, 'addition')}; the usual way takes {show(usual.multiplications)} and "
                f"{show(usual.additions)}."
            )
    else:
        left, right = _FACTORS[k]
        items = [
            lit(_combined(run.A, left), f"${_written('A', left)}$", LEFT),
            r"$\times$",
            lit(_combined(run.B, right), f"${_written('B', right)}$", RIGHT),
            "$=$",
            computed(M[k], f"$M_{k + 1}$"),
        ]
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
    layout = below(run.equation(a, b, c, known, **lines), Matrices(items))
    if run.A.shape == run.B.shape == (2, 2):
        layout = beside(layout, _recipe(run, k), weights=[1.6, 1])
    return Scene(
        layout,
        sentence,
        formula=_formulas()[k],
        steps=steps,
        code=[products.seven_products, products.strassen],
    )


def _formulas() -> list[str]:
    made = [f"M_{i + 1} = {_factor('A', left)}{_factor('B', right)}" for i, (left, right) in enumerate(_FACTORS)]
    return made + [f"C_{{{name}}} = {_written('M', terms)}" for name, terms in _SUMS.items()]


def _recipe(run: Run, k: int) -> Table:
    """For blocks that are numbers: all the formulas, with their values so far."""
    values = [*(M[0, 0] for M in run.product.parts), *run.product.C.flat]
    rows = [
        [f"${formula}$", Cell(value, text=numeral(value, 4), waiting=i > k)]
        for i, (formula, value) in enumerate(zip(_formulas(), values, strict=True))
    ]
    columns = [Column("Seven products, four sums", align="left"), Column("", optional=True)]
    return Table("formulas", columns, rows, current=k, pick=lambda i: {"step": i})


def _factor(symbol: str, terms: str) -> str:
    return f"({_written(symbol, terms)})" if " " in terms else _written(symbol, terms)


def _written(symbol: str, terms: str) -> str:
    return "".join(f"{term[0] * (term[0] in '+-')}{symbol}_{{{term.lstrip('+-')}}}" for term in terms.split())


def _quarter(shape: tuple[int, ...], name: str) -> tuple[slice, ...]:
    middles = [(size + 1) // 2 for size in shape]
    return tuple(slice(mid) if k == "1" else slice(mid, None) for mid, k in zip(middles, name[-2:], strict=True))


def _combined(matrix: Array, terms: str) -> Array:
    even = products.padded(matrix, 2)
    return np.asarray(sum(even[_quarter(even.shape, t)] * (-1 if t[0] == "-" else 1) for t in terms.split()))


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
