"""The cloud and the needle, the bounds against real errors, and the digits that rounding leaves."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.linear_systems.conditioning_study import Study, condition_of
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
from explorer.model.marks import Curve, Dots, Handles, Label, Mark, Polygons, Role, Rule
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.numerics.arithmetic import Arithmetic, all_finite, exact, to_float, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems import lu
from explorer.numerics.linear_systems.conditioning import hilbert, log10, random_errors
from explorer.numerics.linear_systems.norms import length, unit
from explorer.tabular.grid import Grid

_CLOUD = 120
_TRIALS = 150
HILBERT_ORDERS = range(2, 15)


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
        return Plot(
            marks,
            *plane("x", reach([2 * c / abs(a).max() for a, c in zip(A, study.b, strict=True) if a.any()])),
            equal=True,
        )
    needle = study.inverse * length(study.db.exact, p)
    if not study.changes_A:
        marks[:0] = _spread(x, needle, p, Role.APPROXIMATION, "from the cloud")
    here, sizes = to_floats(x), [*needle.flat, *(dx if dx is not None else ())]
    if study.bound is not None:
        rim = here[:, None] + to_float(study.bound * length(x, p)) * ball(p)
        marks.append(Curve(rim[0], rim[1], Role.GUIDE, line="dotted", label="bound"))
        sizes.append(min(study.bound * length(x, p) * 5 / 6, 3 * max(map(abs, sizes))))
    marks += [Dots(here[:1], here[1:], Role.EXACT, shape="circle"), Label(here[0], here[1], "$x$", side="right")]
    if dx is not None:
        there = to_floats(x + dx)

        def guess(_: int, u: float, v: float) -> Changes:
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
    kappa, x, inverse = study.kappa, study.x, study.inverse
    assert kappa is not None
    assert x is not None
    assert inverse is not None
    assert study.change_of_b is not None
    k, own = to_float(kappa.upper), study.change_of_b + study.change_of_A
    share = to_float(study.change_of_A / own) if study.changes_A else 0.5
    edge = 10.0 ** -math.floor(math.log10(k))
    place = min(max(to_float(own), 1e-300), 1e100) if own else edge
    low, high = (
        min(edge / 1e3, 10.0 ** math.floor(math.log10(place))),
        max(edge * 10, 10.0 ** math.ceil(math.log10(place))),
    )
    sizes = np.geomspace(low, high, _TRIALS)
    only_b = random_errors(inverse, kappa, x, study.b, study.p, sizes, 0 * sizes)
    both = random_errors(inverse, kappa, x, study.b, study.p, (1 - share) * sizes[::-1], share * sizes[::-1])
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
        marks.append(
            Handles("yours", [to_float(own)], [to_float(study.error)], rescale, Role.ERROR, axis="x", tags=["yours"])
        )
    lowest = min(k * low / 30, to_float(study.error or 1))
    changes = Axis(r"relative change $\|\Delta b\| / \|b\| + \|\Delta A\| / \|A\|$", (low, high), log=True)
    return Plot(marks, changes, Axis(r"$\|\Delta x\| / \|x\|$", (lowest, 10 * k * high), log=True))


@lru_cache(maxsize=64)
def rounded_solution(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> Array | None:
    """By elimination with partial pivoting, from the rounded data. None if that breaks down."""
    factors = lu.factor(A.rounded(arithmetic))
    right = arithmetic.array(A.exact.sum(axis=1)) if b is None else b.rounded(arithmetic)
    x = lu.solve(factors, right).x if factors.status == "factored" else None
    return x if x is not None and all_finite(x) else None


def digits_kept(computed: Array | None, true: Array, p: float, arithmetic: Arithmetic) -> float:
    """−log₁₀ of the relative error, from none to all."""
    if computed is None:
        return 0.0
    error = length(np.array([exact(entry) for entry in computed]) - true, p) / (length(true, p) or 1)
    return min(max(-log10(error), 0.0), float(arithmetic.digits))


@lru_cache(maxsize=len(HILBERT_ORDERS))
def hilbert_grid(n: int) -> Grid:
    return Grid(hilbert(n).tolist())


@lru_cache(maxsize=8)
def hilbert_series(p: float, arithmetic: Arithmetic) -> Floats:
    """log₁₀ κ and the digits kept, as two rows."""
    points = []
    for n in HILBERT_ORDERS:
        H = hilbert_grid(n)
        kappa = condition_of(H, p)
        assert kappa is not None
        computed = rounded_solution(H, None, arithmetic)
        points.append((log10(kappa.value), digits_kept(computed, np.full(n, Fraction(1)), p, arithmetic)))
    return np.array(points).T


def digits_plot(alpha: float, digits: float, p: float, arithmetic: Arithmetic, n: int = 0) -> Plot:
    """With a handle for the user's matrix, of order n."""
    m, (alphas, kept) = arithmetic.digits, hilbert_series(p, arithmetic)
    right = max(20.0, alpha)

    def choose(_: int, x: float, y: float) -> Changes:
        return {"A": hilbert_grid(HILBERT_ORDERS[int(abs(alphas - x).argmin())]), "b": None}

    marks: list[Mark] = [Curve(alphas, kept, markers=True, label="Hilbert matrices")]
    if not arithmetic.is_exact:
        corners = [0, m - 1, max(right, m)]
        marks.append(Curve(corners, [m - 1, 0, 0], Role.GUIDE, line="dashed", label=r"rule of thumb $m - \alpha - 1$"))
    marks.append(
        Handles("matrix", [alpha], [digits], choose, Role.EXACT, axis="x", tags=["$A$"], reading=lambda _: f"$n$ = {n}")
    )
    marks += [
        Label(alphas[k], kept[k], f"$n$ = {HILBERT_ORDERS[k]}", Role.APPROXIMATION, side="right") for k in (0, 3, 10)
    ]
    return Plot(
        marks, Axis(r"$\alpha = \log_{10} \kappa$", (0, right)), Axis("correct digits", (0, m + 1), integer=True)
    )
