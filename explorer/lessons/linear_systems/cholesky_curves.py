"""The level curves of vᵀAv in the plane: ellipses just when both pivots are positive."""

import math
from fractions import Fraction

import numpy as np

from explorer.lessons.gestures import vector_handle
from explorer.lessons.linear_systems.cholesky_run import Run
from explorer.model.marks import Area, Curve, Graph, Handles, Mark, Role
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Matrices, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems import cholesky
from explorer.tabular.grid import Grid

_LEVELS = np.array([1.0, 4, 9, 16])
_REACH = 3.0
_PULL = 0.04
_ANGLES = np.linspace(0, 2 * np.pi, 361)


def curves_view(run: Run, v: Grid) -> Scene:
    """For a larger A, in the plane of the first two coordinates."""
    block = np.array([[run.A.entry(i, j).exact for j in range(2)] for i in range(2)])
    size = abs(run.A.array[:2, :2]).max()
    unit = 1.0 if size == 0 or 0.05 < size < 50 else 10.0 ** max(math.floor(math.log10(size)), -300)
    scaled, value = run.A.array[:2, :2] / unit, v.exact @ block @ v.exact
    levels = ", ".join(map(decimal, _LEVELS)) + f" × {decimal(unit)}" * (unit != 1)
    marks: list[Mark] = [
        Curve(*level_curves(scaled, _LEVELS), label="positive"),
        Curve(*level_curves(-scaled, _LEVELS), Role.ERROR, label="negative", line="dashed"),
        vector_handle("v", v.array, "v"),
    ]
    marks = [mark for mark in marks if not isinstance(mark, Curve) or np.isfinite(mark.x).any()]
    span = (-_REACH, _REACH)
    main = Plot(marks, Axis("$v_1$", span), Axis("$v_2$", span), equal=True, title=f"$|v^TAv|$ = {levels}")
    matrix = run.typed(name="", patches=[Patch(np.s_[:2, :2])] * (run.n > 2))
    side = below(Matrices([matrix], title="Drag an entry of $A$ sideways"), _region(run, unit), weights=[2, 3])
    where = "In the first two coordinates, the" if run.n > 2 else "The"
    sentence = f"{where} {_shape(block)} At $v$ the value is {decimal(value, 4)}."
    formula = r"v^TAv = d_1(v_1 + l_{21}v_2)^2 + d_2v_2^2"
    return Scene(beside(main, side, weights=[3, 2]), sentence, formula=formula, code=[cholesky.cholesky])


def level_curves(A: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Where vᵀAv takes these positive values, with nan between the branches."""
    (low, high), axes = np.linalg.eigh(A)
    low = 0.0 if abs(low) < 1e-15 * high else low
    if not high > 1e-15 * abs(low):
        return np.array([np.nan]), np.array([np.nan])
    if low > 0:
        curve = np.array([np.cos(_ANGLES) / np.sqrt(low), np.sin(_ANGLES) / np.sqrt(high)])
    else:
        along = np.append(np.sinh(np.linspace(-5, 5, 181)), np.nan)
        branch = np.array([along, np.sqrt((1 - low * along**2) / high)])
        curve = np.hstack([branch, -branch])
    curve = axes @ np.column_stack([curve, [np.nan, np.nan]])
    x, y = (np.outer(np.sqrt(levels), coordinate).ravel() for coordinate in curve)
    return x, y


def _shape(block: Array) -> str:
    a, b, c = block[0, 0], block[0, 1], block[1, 1]
    det: Fraction = a * c - b * b
    if a == b == c == 0:
        return "form is zero everywhere, so there are no level curves."
    shape = "ellipses" if det > 0 else "hyperbolas" if det < 0 else "parallel lines"
    if a <= 0:
        return f"level curves are {shape}, and the first pivot, {decimal(a, 3)}, is not positive."
    verdict = "both positive" if det > 0 else "of opposite signs" if det < 0 else "so one is not positive"
    return f"level curves are {shape}: the pivots are {decimal(a, 3)} and {decimal(det / a, 3)}, {verdict}."


def _region(run: Run, unit: float) -> Plot:
    """The a₁₂ and a₂₂ that make the block positive definite, for this a₁₁."""
    (a, b), (_, c) = run.A.array[:2, :2]
    across, top = max(5 * unit, 1.2 * abs(b)), max(6 * unit, 1.2 * c)

    def edge(x: Floats) -> Floats:
        return np.asarray(x * (x / a))

    def move(i: int, x: float, y: float) -> Changes:
        # Without a pull, a hand would hardly ever land on the edge, where the ellipses open into lines.
        on_edge = Fraction(repr(float(x))) ** 2 / run.A.entry(0, 0).exact if a > 0 else None
        last = on_edge if on_edge is not None and abs(on_edge - Fraction(y)) < _PULL * top else y
        return {"A": run.A.with_entry((0, 1), x).with_entry((1, 0), x).with_entry((1, 1), last)}

    marks: list[Mark] = []
    if a > 0:
        ceiling = Area(edge, lambda x: np.maximum(edge(x), 100 * top), Role.APPROXIMATION)
        marks = [ceiling, Graph(edge, Role.GUIDE)]
    return Plot(
        [*marks, Handles("entries", [b], [c], move)],
        Axis("$a_{12}$", (-across, across)),
        Axis("$a_{22}$", (min(-unit, 1.2 * c), top)),
        title="Blue: positive definite" if a > 0 else "No choice helps while $a_{11}$ ≤ 0",
    )
