"""The pictures of a tridiagonal system."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from explorer.lessons.axes import index_axis
from explorer.lessons.linear_systems.tridiagonal import words
from explorer.lessons.linear_systems.tridiagonal.study import LARGEST_CHECKED, resized
from explorer.lessons.linear_systems.tridiagonal.words import Run
from explorer.lessons.stepped_matrix import editable, marked_entries, named, remainder_name, ringed, sign_between
from explorer.lessons.stepping import Stepper
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, largest_order
from explorer.model.kinds import LARGEST_ORDER
from explorer.model.listing import Call
from explorer.model.marks import Curve, Dots, Handles, Mark, Role, Rule, Segments
from explorer.model.panels import Axis, Cell, Matrices, Matrix, Panel, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.lu import dense_flops
from explorer.numerics.linear_systems.tridiagonal import dense_tridiagonal, eliminate_band, substitute_band

_LONGEST_DRAGGED = 1000
_SOLVE, _SOLVE_CODE = "x = substitute_band(c, d, e, list(b))\nprint(*x)", (substitute_band, eliminate_band)


def factor_view(run: Run, stepper: Stepper) -> Scene:
    """A at the start, one picture for each step, and one that sums up."""
    steps = stepper(run.steps + 2)
    k, is_last = min(steps.current, run.steps), steps.current == steps.last
    pivots = _pivot_plot(run, k)
    main = _factors(run, k, is_last) if run.n <= LARGEST_ORDER else pivots
    small = beside(pivots if main is not pivots else _solution_plot(run, is_last), _cost_plot(run))
    layout, sentence = below(main, small, weights=[6, 5]), words.factor_sentence(run, steps)
    call = _call(run, 'print("Multipliers:", *c)\nprint("Pivots:", *d)')
    secret = (words.DENSE, words.BANDED) if is_last and run.x is not None else (words.PIVOTS,) * bool(steps.current)
    return Scene(
        layout,
        sentence,
        formula=words.FACTOR_FORMULA,
        steps=steps,
        code=[eliminate_band],
        call=call,
        sentence_gives_away=secret,
    )


def inverse_view(run: Run, stepper: Stepper) -> Scene:
    steps = stepper(run.n)
    j, inverse = steps.current, run.inverse
    patches = [Patch(np.s_[:, j + 1 :], style="blank"), Patch(np.s_[:, j])]
    matrices = Matrices([_typed(run), " ", named(inverse, "A^{-1}", min(run.digits, 3), *patches)])
    column = to_floats(inverse[:, j])
    rows = np.arange(1, run.n + 1)
    earlier = [Curve(rows, to_floats(inverse[:, k]), weight="thin", faint=True) for k in range(0, j, 1 + run.n // 16)]
    plot = Plot(
        [Rule(y=0), *earlier, Curve(rows, column, markers=run.n <= 40)],
        _rows(run),
        Axis("entry", including=_ends(inverse)),
        title=f"Column {j + 1} of the inverse" + ", with earlier ones faint" * bool(j),
    )
    layout, sentence = below(matrices, plot, weights=[3, 2]), words.inverse_sentence(run, j)
    call = _call(run, f"b = arithmetic.identity(len(d))[{j}]\n{_SOLVE}", arithmetic=run.arithmetic)
    return Scene(layout, sentence, formula=words.INVERSE_FORMULA, steps=steps, code=_SOLVE_CODE, call=call)


def solve_view(run: Run) -> Scene:
    assert run.x is not None
    b, rows = run.b, np.arange(1, run.n + 1)
    handles = Handles("b", rows, b.array, lambda i, x, y: {"b": b.with_entry(i, y)}, Role.EXACT, axis="y", is_data=True)
    loads: list[Mark] = [Rule(y=0), Curve(rows, b.array, Role.EXACT)]
    if run.n <= 100:
        loads = [Rule(y=0), Segments(rows, 0, rows, b.array, Role.GUIDE), handles]
    reach = max(2, 1.2 * abs(b.array).max()) if abs(b.array).max() > 0.01 or not b.array.any() else None
    side: Panel = Plot(
        loads, _rows(run), Axis("$b_i$", (-reach, reach) if reach else None), title="The right-hand side"
    )
    layout = below(_solution_plot(run), side, weights=[3, 2])
    if run.n <= LARGEST_IN_NUMBERS:
        true = None if run.system is None else run.system.x
        x = run.x if run.arithmetic.is_exact else marked_entries(run.x, true, run.digits)
        layout = beside(
            layout,
            Matrices([replace(named(x, "x", run.digits), gives_away=words.COMPUTED), editable(b, "b")]),
            weights=[3, 1],
        )
    call = _call(run, _SOLVE, b=run.rhs)
    return Scene(
        layout,
        words.solve_sentence(run),
        formula=words.SOLVE_FORMULA,
        code=_SOLVE_CODE,
        call=call,
        sentence_gives_away=words.SOLUTIONS,
        question="What shape does the solution have?",
    )


def _call(run: Run, ending: str, **given: object) -> Call:
    c, d, e = run.bands
    return Call(f"c, d, e = list(c), list(d), list(e)\neliminate_band(c, d, e)\n{ending}", c=c, d=d, e=e, **given)


def _typed(run: Run) -> Matrix:
    """A, with the entries of its band to be edited in place."""
    if run.n > LARGEST_IN_NUMBERS:
        return Matrix(_dense(run), "$A$")
    cells = np.full((run.n, run.n), Cell(0, text=""))
    for name, band, row, column in (("c", run.c, 1, 0), ("d", run.d, 0, 0), ("e", run.e, 0, 1)):
        vector = editable(band, name)
        for k, entry in enumerate(vector.entries):
            cell = entry if isinstance(entry, Cell) else Cell(entry)
            cells[k + row, k + column] = replace(cell, edit=_editor(vector, k))
    return Matrix(cells, "$A$", digits=6)


def _editor(vector: Matrix, k: int) -> Callable[[str], Changes]:
    edit = vector.edit
    assert edit
    return lambda text: edit(k, 0, text)


@lru_cache(maxsize=1)
def _dense(run: Run) -> Array:
    return dense_tridiagonal(run.c.array, run.d.array, run.e.array)


def _banded(c: Array | None, d: Array, e: Array | None) -> Array:
    """As in a book, a small matrix is empty outside its band."""
    n, k = len(d), np.arange(len(d) - 1)
    matrix = np.full((n, n), Cell(0, text="")) if n <= LARGEST_IN_NUMBERS else np.zeros((n, n))
    for band, place in ((c, (k + 1, k)), (d, np.diag_indices(n)), (e, (k, k + 1))):
        if band is not None:
            matrix[place] = band if n <= LARGEST_IN_NUMBERS else to_floats(band)
    return matrix


def _factors(run: Run, k: int, is_last: bool) -> Matrices:
    """A = LU holds after every step, with what is left of A in place of U."""
    n, (c, d), e = run.n, run.after(k), run.bands[2]
    cleared, zero = np.arange(n - 1) < k, run.arithmetic.number(0)
    L = _banded(np.where(cleared, c, zero), np.ones(n, dtype=int), None)
    U = _banded(None, d, e)
    U[np.arange(k + 1, n), np.arange(k, n - 1)] = c[k:] if n <= LARGEST_IN_NUMBERS else to_floats(c[k:])
    in_L, in_U = [], []
    if is_last and run.x is None:
        in_U = ringed(k, k, Role.ERROR)
    elif k and not is_last:
        in_L, in_U = [Patch(np.s_[k, k - 1])], [Patch(np.s_[k - 1, k - 1], Role.THIRD), Patch(np.s_[k, k])]
    digits = min(run.digits, 3) if run.arithmetic.is_hardware and n > 3 else run.digits
    factors = named(L, "L", digits, *in_L), named(U, remainder_name(k, n), digits, *in_U)
    secret = [replace(factor, gives_away=words.PIVOTS) for factor in factors]
    return Matrices([_typed(run), sign_between(*factors, is_exact=run.arithmetic.is_exact), *secret])


def _rows(run: Run) -> Axis:
    return replace(index_axis("row $i$", run.n), link="row")


def _ends(values: Array) -> list[float]:
    floats = to_floats(values)
    finite = floats[np.isfinite(floats)]
    return [finite.min(initial=0), finite.max(initial=0)]


def _pivot_plot(run: Run, k: int) -> Plot:
    rows, pivots = np.arange(1, run.n + 1), to_floats(run.factors.pivots)
    marks: list[Mark] = [
        Rule(y=0),
        Curve(rows, run.d.array, Role.GUIDE, label="in $A$", line="dashed"),
        Curve(rows[: k + 1], pivots[: k + 1], Role.THIRD, label=words.PIVOTS, markers=run.n <= 40),
    ]
    return Plot(marks, _rows(run), Axis("$d_i$", including=_ends(pivots)), title="The diagonal")


def _solution_plot(run: Run, is_known: bool = True) -> Plot:
    rows = np.arange(1, run.n + 1)
    marks: list[Mark] = [Rule(y=0)]
    system = run.system if run.n <= LARGEST_CHECKED else None  # A curve that came with a proof would move the axes.
    if system is not None and system.x is not None and not run.arithmetic.is_exact:
        marks.append(
            Curve(rows, to_floats(system.x), Role.EXACT, label=words.TRUE, gives_away=words.COMPUTED, line="dashed")
        )
    if run.x is not None and is_known:
        marks.append(Curve(rows, to_floats(run.x), label=words.COMPUTED, markers=run.n <= 40))
    return Plot(marks, _rows(run), Axis("$x_i$"), title="The solution")


def _cost_plot(run: Run) -> Plot:
    n, top = max(run.n, 2), max(run.n, _LONGEST_DRAGGED)
    orders = np.unique(np.geomspace(2, top, 30).round().astype(int))
    most = top if run.arithmetic.is_hardware else largest_order(run.arithmetic)

    def move(i: int, x: float, y: float) -> Changes:
        return {"d": resized(run.d, min(max(round(x), 2), most))}

    marks = [
        Curve(orders, [float(dense_flops(m)) for m in orders.tolist()], Role.RIVAL, label=words.DENSE, line="dashed"),
        Curve(orders, 3 * (orders - 1), label=words.BANDED),
        Dots([n], [float(dense_flops(n))], Role.RIVAL, gives_away=words.DENSE),
        Handles(
            "order",
            [n],
            [3 * (n - 1)],
            move,
            axis="x",
            tags=["$n$"],
            reading=lambda i: f"$n$ = {run.n}",
            gives_away=words.BANDED,
        ),
    ]
    return Plot(marks, Axis("order $n$", (2, top), log=True), Axis("flops", log=True), title="The cost of $LU$")
