"""What the lesson says about norms."""

import math
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from explorer.lessons import statements
from explorer.lessons.book_numbers import equal_to_numeral
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.norm_claims import ROUNDING, SEARCHED, at_most, within
from explorer.lessons.linear_systems.norms.study import (
    Sums,
    is_stretched_exactly,
    length_of,
    norm_of,
    spectral_radius,
    widest,
)
from explorer.lessons.linear_systems.vector_pictures import MOST_HANDLES, USUAL_NORMS, indexed
from explorer.model.marks import Role
from explorer.model.numerals import decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.norms import MatrixNorm
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

STRETCH = r"\|A\|_p = \max_{\|x\|_p = 1} \|Ax\|_p"
VECTOR_NORM = r"\|x\|_p = \left(|x_1|^p + \cdots + |x_n|^p\right)^{1/p}"
IMAGE, RADIUS, AS_LONG = "its image", r"radius $\|A\|$", "as long as $x$"
THIS_X, BEST = "this $x$", "the best found"
_FORMULAS = {
    1: r"\|A\|_1 = \max_j \sum_i |a_{ij}|",
    2: r"\|A\|_2 = \sqrt{\lambda_{\max}(A^T A)}",
    math.inf: r"\|A\|_\infty = \max_i \sum_j |a_{ij}|",
}


def formula(p: float, is_symmetric: bool) -> str:
    if is_symmetric and p == 2:
        return r"\|A\|_2 = \max_i |\lambda_i(A)|"
    return _FORMULAS.get(p, r"\|AB\|_p \le \|A\|_p \|B\|_p")


def statement(A: Grid, x: Grid, p: float, view: str) -> str:
    data = [stated.matrix(A)] * (view != "vector") + [statements.matrix(x, "x")] * (view != "formulas")
    return statements.statement(", ".join(data), stated.norm(p))


def radius(p: float) -> str:
    """The legend entry of the circle round the eigenvalues."""
    return "radius " + indexed(r"\|A\|", p)


def showing_norm(p: float) -> tuple[str, ...]:
    """The legend entries from which ‖A‖ can be read."""
    return IMAGE, RADIUS, BEST, radius(p)


def of_stretch(norm: MatrixNorm, p: float, stretch: float | None) -> str:
    name, value = indexed(r"\|A\|", p), show(norm.value, 4)
    most = f"{name} ≈ {value}, estimated by a search" if norm.is_estimate else f"{name} {equal_to(norm.value, 4)}"
    if stretch is None:
        return f"The zero vector has no direction to stretch. The largest stretch is {most}."
    if stretch >= norm.value * (1 - 1e-5):
        how = "the most of all those tried" if norm.is_estimate else "as much as any"
        return f"This $x$ is stretched {how}: {most}."
    hint = "Drag $x$ to find the largest factor," if len(norm.x) <= MOST_HANDLES else "The largest factor is"
    return f"$A$ scales this $x$ by {show(stretch, 4)}. {hint} {most}."


def of_vector(p: float, value: float, one: float, most: float) -> str:
    name, fall = indexed(r"\|x\|", p), f"it falls from the sum {show(one, 4)} to the largest size {show(most, 4)}"
    return f"{name} {equal_to(value, 4)}. As $p$ goes from 1 to ∞, {fall if one > most else 'it stays there'}."


def of_sums(A: Grid, sums: Sums, i: int, j: int) -> str:
    """Row i and column j have the largest."""
    if sums.is_identity and len(A) > 1:
        root = equal_to(len(A) ** 0.5, 4)
        return rf"The identity stretches nothing, so every $p$-norm is 1. Yet $\|I\|_F = \sqrt{{n}}$ {root}."
    if sums.is_symmetric:
        return (
            rf"$A$ is symmetric, so $\|A\|_1 = \|A\|_\infty$ {equal_to_numeral(sums.down[j], 4)}, and $\|A\|_2$ "
            rf"{equal_to(norm_of(A, 2).value, 4)} is the largest $|\lambda|$ of its eigenvalues."
        )
    return (
        rf"Column {j + 1} gives $\|A\|_1$ {equal_to_numeral(sums.down[j], 4)}, and row {i + 1} gives $\|A\|_\infty$ "
        rf"{equal_to_numeral(sums.across[i], 4)}. Transposing swaps the two."
    )


def values(A: Grid, x: Grid, p: float, stretch: float | None, view: str) -> list[Value]:
    norm, shows_A, has_formulas = norm_of(A, p), view != "vector", view == "formulas"
    name = indexed(r"\|A\|", p) + ", estimated" * norm.is_estimate
    of_A, of_x = _underflow(A), _underflow(x)
    upper = norm.upper * (1 + ROUNDING) if p not in USUAL_NORMS else norm.upper

    def length(key: str, label: str | None, q: float, role: Role = Role.EXACT) -> Value:
        return Value.of(key, label, within(length_of(x, q), 0, of_x), role)

    of_matrix = within(norm.value, ROUNDING, SEARCHED if norm.is_estimate else of_A)
    matrix_norm = Value.of("matrix_norm", name if shows_A else None, of_matrix, digits=4 if norm.is_estimate else 6)
    vector_norm = length("vector_norm", None if has_formulas else indexed(r"\|x\|", p), p, Role.APPROXIMATION)
    of_stretch = r"Stretch $\|Ax\| / \|x\|$" if view == "matrix" else None
    frobenius = within(norms.frobenius_norm(A.array), 0, of_A)
    of_spectrum = r"Spectral radius $\rho(A)$" if has_formulas and len(A) == A.shape[1] else None
    return [
        replace(matrix_norm, gives_away=showing_norm(p)),
        replace(Value.of("stretch", of_stretch, _stretch(A, x, stretch), Role.RIVAL), gives_away=THIS_X),
        replace(vector_norm, gives_away=() if shows_A else AS_LONG),
        Value.of("frobenius", r"Frobenius $\|A\|_F$" if has_formulas else None, frobenius),
        Value.of("spectral_radius", of_spectrum, spectral_radius(A)),
        Value.of("matrix_norm_upper", None, at_most(upper, of_A)),
        Value("estimated", None, norm.is_estimate),
        *(length(f"norm_{q}", None if shows_A or q == p else indexed(r"\|x\|", q), q) for q in USUAL_NORMS),
    ]


def _underflow(grid: Grid) -> str:
    is_tiny = abs(grid.array).max() < 1e-300 and grid.exact.any()
    return "The entries are so small that doubles keep few of their digits." * bool(is_tiny)


def _stretch(A: Grid, x: Grid, stretch: float | None) -> Claim:
    if stretch is None or is_stretched_exactly(A, x):
        return within(stretch, 0, _underflow(A))
    slack = 4e-16 * len(x) * widest(A) / stretch if stretch else math.inf
    return within(stretch, slack, _underflow(A) or _underflow(x) or "$Ax$ cancels in doubles." * (slack > 1e-7))


def notices(norm: MatrixNorm, p: float) -> list[Notice]:
    if not norm.is_estimate or len(norm.x) <= 2:
        return []
    text = f"This norm has no formula and is only estimated: it lies between {bracket(norm)}."
    return [Notice("info", text, gives_away=showing_norm(p))]


def bracket(norm: MatrixNorm) -> str:
    """Rounded outwards, so that it stays true."""
    ends = ((ROUND_FLOOR, norm.value), (ROUND_CEILING, norm.upper))
    return " and ".join(decimal(float(Context(5, way).create_decimal(end)), 5) for way, end in ends)
