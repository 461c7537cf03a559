"""The cloud and the needle, the bounds against real errors, Lemma 3.1, and the digits that rounding leaves."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.convergence_plot import bound_curve
from explorer.lessons.linear_systems.conditioning import words
from explorer.lessons.linear_systems.conditioning.study import (
    HILBERT_ORDERS,
    Study,
    digits_of,
    growth,
    hilbert_grid,
    hilbert_series,
    lemma_of,
    rounded_side,
    trials,
)
from explorer.lessons.linear_systems.vector_pictures import (
    MOST_HANDLES,
    arrow,
    ball,
    entry_axis,
    entry_marks,
    equation_line,
    plane,
    reach,
    short,
)
from explorer.lessons.lost_digits import marked
from explorer.lessons.stepped_matrix import computed, editable, typed_right_side
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.listing import Call
from explorer.model.marks import Band, Curve, Dots, Handles, Label, Mark, Polygons, Role, Rule
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Column, Matrices, Matrix, Panel, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, below, beside
from explorer.numerics.arithmetic import Arithmetic, to_float, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems import conditioning, lu, substitution
from explorer.numerics.linear_systems.norms import length, unit
from explorer.tabular.grid import Grid

_CLOUD = 120
_TRIALS = 150
_LARGEST_PLOTTED = 1e100
_REACH, _HIGHEST = 1.5, 100.0
_CONDITION = """kappa = condition(A, inverse(A).entries, p)
print("kappa =", to_float(kappa.value))"""
_BOUND = """bound = error_bound(kappa.upper, change_of_b, change_of_A)
print("bound =", bound and to_float(bound))"""
_LEMMA = """bound = inverse_bound(size(B, p).upper)
print(bound and to_float(bound))"""
_SOLUTION = """for k, (i, _) in enumerate(pivots):
    b[[k, i]] = b[[i, k]]
*_, y = forward_columns(a, b, unit=True)
*_, x = backward_rows(a, y)
print(x)"""


def change_view(study: Study, view: str) -> Scene:
    data: list[Matrix | str] = [editable(study.A, "A"), "$x =$", typed_right_side(study.A, study.given_b)]
    changes: list[Matrix | str] = [] if study.dA is None else [editable(study.dA, "dA", r"$\Delta A$")]
    changes.append(editable(study.db, "db", r"$\Delta b$"))
    matrices = Matrices([*data, " ", *changes])
    can_plot = study.x is not None and study.kappa is not None and study.kappa.upper < _LARGEST_PLOTTED
    layout: Layout = matrices
    if view == "bounds" and can_plot and study.size_of_b:
        layout = below(bounds_plot(study), matrices, weights=[3.4, 1])
    elif len(study.A) == 2:
        side = below(data_plot(study), Matrices(data), Matrices(changes), weights=[2.7, 1, 1])
        layout = beside(solution_plot(study), side, weights=[1.55, 1])
    elif study.error is not None:
        of_x, of_b = entry_plots(study)
        layout = below(of_x, beside(of_b, Matrices(data[:1])))
    sentence, code = words.of_change(study, view == "residual"), (conditioning.condition, conditioning.error_bound)
    return Scene(layout, sentence, formula=words.formula(study, view), code=code, call=_bound_call(study))


def inverse_view(study: Study) -> Scene:
    """The condition number by its definition, which needs no b."""
    matrices: list[Matrix | str] = [editable(study.A, "A")]
    if study.inverse is not None:
        inverse = study.inverse if study.A.is_rational else to_floats(study.inverse)
        matrices += [" ", computed(inverse, "$A^{-1}$")]
    code = (conditioning.condition, conditioning.error_bound)
    sentence = words.of_inverse(study)
    return Scene(Matrices(matrices), sentence, formula=words.DEFINITION, code=code, call=_bound_call(study))


def _bound_call(study: Study) -> Call:
    if study.inverse is None:
        return Call('print("The inverse is", inverse(A).entries)', A=study.A.exact, inverse=conditioning.inverse)
    changes = {"change_of_b": study.change_of_b, "change_of_A": study.change_of_A}
    text = _CONDITION if study.change_of_b is None else f"{_CONDITION}\n{_BOUND}"
    return Call(text, A=study.A.exact, p=study.p, **changes, inverse=conditioning.inverse, to_float=to_float)


def _fractions(*values: float) -> Array:
    return np.array([Fraction(repr(float(value))) for value in values])


@lru_cache(maxsize=2)
def _cloud(p: float) -> Floats:
    """Seeded points of the unit ball, as columns."""
    random = np.random.default_rng(0)
    return np.asarray(unit(random.standard_normal((2, _CLOUD)), p) * np.sqrt(random.random(_CLOUD)))


def _spread(centre: Array, matrix: Array, p: float, role: Role, label: str) -> list[Mark]:
    """The unit ball and its cloud under an affine map."""
    rim, dots = (to_floats(centre)[:, None] + to_floats(matrix) @ points for points in (ball(p), _cloud(p)))
    return [
        Polygons(rim[0], rim[1], role, label=label),
        Dots(dots[0], dots[1], role, shape="circle", weight="thin", faint=True),
    ]


def data_plot(study: Study) -> Plot:
    b, db = study.b, study.db.exact
    radius = length(db, study.p)
    here, there = to_floats(b), to_floats(b + db)

    def perturb(_: int, u: float, v: float) -> Changes:
        return {"db": short(_fractions(u, v) - b, 6)}

    marks = [
        *_spread(b, radius * np.eye(2, dtype=object), study.p, Role.APPROXIMATION, ""),
        arrow(here, there, Role.ERROR),
        Handles("b", here[:1], here[1:], lambda _, u, v: {"b": [u, v], "db": study.db}, Role.EXACT, tags=["$b$"]),
        Handles("perturbed b", there[:1], there[1:], perturb, Role.ERROR, tags=[r"$b + \Delta b$"]),
    ]
    axes = plane("b", reach([5 * radius / 4 or study.size_of_b / 20]), b)
    return Plot(marks, *axes, equal=True, title="A cloud of right-hand sides")


def solution_plot(study: Study) -> Plot:
    A, x, dx, p = study.A.exact, study.x, study.dx, study.p
    marks: list[Mark] = []
    for i in range(2):
        marks += equation_line(A[i], study.b[i], Role.EXACT, label="$Ax = b$", weight="thin")
        moved = study.b[i] + study.db.exact[i]
        marks += equation_line(study.perturbed_A[i], moved, Role.ERROR, label="perturbed", line="dashed", weight="thin")
    if x is None or study.inverse is None:
        radius = reach([2 * c / abs(a).max() for a, c in zip(A, study.b, strict=True) if a.any()])
        return Plot(marks, *plane("x", radius), equal=True)
    needle = study.inverse * length(study.db.exact, p)
    if not study.changes_A:
        marks[:0] = _spread(
            x, needle, p, Role.APPROXIMATION, "from the cloud" if study.guess is None else "no larger residual"
        )
    here, sizes = to_floats(x), [*needle.flat, *(dx if dx is not None else ())]
    if study.bound is not None:
        rim = here[:, None] + to_float(study.bound * length(x, p)) * ball(p)
        marks.append(Curve(rim[0], rim[1], Role.GUIDE, line="dotted", label="bound"))
        sizes.append(min(study.bound * length(x, p) * 5 / 6, 3 * max(map(abs, sizes))))
    marks += [Dots(here[:1], here[1:], Role.EXACT, shape="circle"), Label(here[0], here[1], "$x$", side="right")]
    if dx is not None:
        there = to_floats(x + dx)

        def guess(_: int, u: float, v: float) -> Changes:
            if study.guess is not None:
                return {"x_approx": [u, v]}
            return {"db": short(study.perturbed_A @ _fractions(u, v) - study.b, 6)}

        marks.append(arrow(here, there, Role.ERROR, weight="bold"))
        marks.append(Handles("perturbed x", there[:1], there[1:], guess, Role.ERROR, tags=[r"$\tilde x$"]))
    radius = reach([6 * abs(size) / 5 for size in sizes] if any(sizes) else x)
    return Plot(marks, *plane("x", radius, x), equal=True)


def entry_plots(study: Study) -> tuple[Plot, Plot]:
    """The relative changes of x and of b, entry by entry, for a system that does not fit in the plane."""
    assert study.x is not None
    assert study.dx is not None
    n = len(study.A)
    of_x, of_b = to_floats(study.dx / length(study.x, study.p)), to_floats(study.db.exact / study.size_of_b)

    def perturb(i: int, _: float, y: float) -> Changes:
        return {"db": study.db.with_entry(i, short([Fraction(y) * study.size_of_b], 3)[0])}

    handles = [Handles("change", np.arange(n) + 1, of_b, perturb, axis="y")] * (n <= MOST_HANDLES)
    x_axis, b_axis = (
        Axis(rf"$\Delta {s}_i / \|{s}\|$", (-reach(values), reach(values))) for s, values in (("x", of_x), ("b", of_b))
    )
    return (
        Plot([entry_marks(of_x, Role.ERROR)], entry_axis(n), x_axis, title="The change of the solution"),
        Plot([entry_marks(of_b, Role.APPROXIMATION), *handles], entry_axis(n), b_axis, title="The change of $b$"),
    )


def bounds_plot(study: Study) -> Plot:
    """Against the whole relative change. The trials share it between A and b as the user's own does, or evenly."""
    assert study.kappa is not None
    assert study.change_of_b is not None
    k, own = to_float(study.kappa.upper), study.change_of_b + study.change_of_A
    share = to_float(study.change_of_A / own) if study.changes_A else 0.5
    edge = 10.0 ** -math.floor(math.log10(k))
    place = min(max(to_float(own), 1e-300), 1e100) if own else edge
    low = min(edge / 1e3, 10.0 ** math.floor(math.log10(place)))
    high = max(edge * 10, 10.0 ** math.ceil(math.log10(place)))
    sizes = np.geomspace(low, high, _TRIALS)
    only_b, both = trials(study, sizes, 0), trials(study, sizes[::-1], share)
    pole = 1 / (k * share) if k * share * high > 1 else high
    t = np.concatenate([np.geomspace(low, pole / 2, 80), pole * (1 - np.geomspace(0.5, 1e-4, 40))])
    marks: list[Mark] = [
        Dots(sizes, only_b, Role.APPROXIMATION, weight="thin", label=r"random $\Delta b$"),
        Curve([low, high], [k * low, k * high], line="dashed", label="Theorem 3.7"),
        Dots(sizes[::-1], both, Role.RIVAL, weight="thin", label=r"with $\Delta A$"),
        Curve(t, k * t / (1 - k * share * t), Role.RIVAL, line="dashed", label="Theorem 3.8"),
    ]
    if pole < high:
        marks.append(Rule(x=[pole], line="dotted", text=r"$\|A^{-1}\|\,\|\Delta A\| = 1$"))

    def rescale(_: int, wanted: float, y: float) -> Changes:
        factor = Fraction(wanted) / own
        changes: dict[str, object] = {"db": short(study.db.exact * factor)}
        if study.dA is not None:
            changes["dA"] = np.reshape(short(study.dA.exact.ravel() * factor), study.A.shape)
        return changes

    if own and study.error is not None:
        error = to_float(study.error)
        marks.append(Handles("yours", [to_float(own)], [error], rescale, Role.ERROR, axis="x", tags=["yours"]))
    lowest = min(k * low / 30, to_float(study.error or 1))
    changes = Axis(r"relative change $\|\Delta b\| / \|b\| + \|\Delta A\| / \|A\|$", (low, high), log=True)
    return Plot(marks, changes, Axis(r"$\|\Delta x\| / \|x\|$", (lowest, 10 * k * high), log=True))


@lru_cache(maxsize=4)
def lemma_view(study: Study) -> Scene:
    n, p = len(study.A), study.p
    dA = Grid(np.zeros((n, n))) if study.dA is None else study.dA
    lemma = lemma_of(study, dA)
    norm = to_float(lemma.inverse_norm.value) if lemma.inverse_norm else np.inf
    plot = _growth_plot(study, to_float(lemma.size.value), norm)
    items: list[Matrix | str] = [editable(study.A, "A"), computed(lemma.B, "$B$", 3), "$=$"]
    items.append(editable(dA, "dA", r"$\Delta A$"))
    top: Layout = beside(plot, _ball_plot(lemma.B, lemma.size.upper, p), weights=[1.3, 1]) if n == 2 else plot
    return Scene(
        below(top, Matrices(items, title=r"$B = A^{-1}\Delta A$"), weights=[2.4, 1] if n == 2 else [1.5, 1]),
        words.of_lemma(study, lemma),
        formula=words.LEMMA,
        values=words.lemma_values(study, lemma),
        code=[conditioning.inverse_bound],
        call=Call(_LEMMA, B=lemma.B, p=p, size=conditioning.size, to_float=to_float),
    )


def _growth_plot(study: Study, size: float, norm: float) -> Plot:
    t = np.linspace(0, _REACH, 151 if study.p in (1, 2, np.inf) else 31)
    below_one = 1 - np.geomspace(1, 0.1 / _HIGHEST, 100)
    direction, norms = growth(study, t)

    def rescale(_: int, wanted: float, y: float) -> Changes:
        return {"dA": np.reshape(short(direction.ravel() * Fraction(max(wanted, 0.01))), study.A.shape)}

    x, y = [min(size, _REACH)], [min(max(norm, 0.3), _HIGHEST)]
    marks = [
        Band(x=(1, np.inf), label="no promise"),
        bound_curve(below_one, 1 / (1 - below_one), "Lemma 3.1"),
        Curve(t, np.minimum(norms, 1000 * _HIGHEST), label=r"multiples of $\Delta A$"),
        Handles("size of B", x, y, rescale, axis="x", reading=lambda _: rf"$\|B\|$ = {decimal(size, 3)}"),
    ]
    return Plot(marks, Axis(r"$\|B\|$", (0, _REACH)), Axis(words.INVERSE_NORM, (0.3, _HIGHEST), log=True))


def _ball_plot(B: Array, size: Fraction, p: float) -> Plot:
    """The proof: I + B shortens no unit vector to less than 1 − ‖B‖."""
    circle = ball(p)
    image = circle + np.clip(to_floats(B), -1e100, 1e100) @ circle
    marks: list[Mark] = [Curve(circle[0], circle[1], Role.EXACT, weight="thin"), Polygons(image[0], image[1])]
    if size < 1:
        x, y = float(1 - size) * circle
        marks.append(Curve(x, y, Role.GUIDE, line="dashed", label=r"$1 - \|B\|$"))
    return Plot(marks, *plane("x", 1.5), equal=True, title="Image under $I + B$")


def digits_view(study: Study, arithmetic: Arithmetic) -> Scene:
    assert study.x is not None
    digits = digits_of(study, arithmetic)
    plot = digits_plot(digits.alpha, digits.correct, study.p, arithmetic, len(study.A))
    A, b = study.A.rounded(arithmetic), rounded_side(study.A, study.given_b, arithmetic)
    return Scene(
        beside(plot, _computed_panel(digits.x, study.x, min(arithmetic.digits, 16)), weights=[2.1, 1]),
        words.of_digits(study, digits, arithmetic),
        formula=words.RULE_OF_THUMB,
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

    marks: list[Mark] = [Curve(alphas, kept, markers=True, label="Hilbert matrices")]
    if not arithmetic.is_exact:
        corners = [0, m - 1, max(right, m)]
        marks.append(bound_curve(corners, [m - 1, 0, 0], r"rule of thumb $m - \alpha - 1$"))
    marks.append(
        Handles("matrix", [alpha], [digits], choose, Role.EXACT, axis="x", tags=["$A$"], reading=lambda _: f"$n$ = {n}")
    )
    marks += [
        Label(alphas[k], kept[k], f"$n$ = {HILBERT_ORDERS[k]}", Role.APPROXIMATION, side="right") for k in (0, 3, 10)
    ]
    return Plot(
        marks, Axis(r"$\alpha = \log_{10} \kappa$", (0, right)), Axis("correct digits", (0, m + 1), integer=True)
    )
