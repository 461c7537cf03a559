"""What the lesson says about norms."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from explorer.lessons.book_numbers import numeral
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
from explorer.model.scene import Notice, Value
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.norms import MatrixNorm
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

STRETCH = r"\|A\|_p = \max_{\|x\|_p = 1} \|Ax\|_p"
VECTOR_NORM = r"\|x\|_p = \left(|x_1|^p + \cdots + |x_n|^p\right)^{1/p}"
_FORMULAS = {
    1: r"\|A\|_1 = \max_j \sum_i |a_{ij}|",
    2: r"\|A\|_2 = \sqrt{\lambda_{\max}(A^T A)}",
    math.inf: r"\|A\|_\infty = \max_i \sum_j |a_{ij}|",
}


def formula(p: float, is_symmetric: bool) -> str:
    if is_symmetric and p == 2:
        return r"\|A\|_2 = \max_i |\lambda_i(A)|"
    return _FORMULAS.get(p, r"\|AB\|_p \le \|A\|_p \|B\|_p")


def of_stretch(norm: MatrixNorm, p: float, stretch: float | None) -> str:
    name, value = indexed(r"\|A\|", p), show(norm.value, 4)
    most = f"{name} ≈ {value}, estimated by a search" if norm.is_estimate else f"{name} = {value}"
    if stretch is None:
        return f"The zero vector has no direction to stretch. The largest stretch is {most}."
    if stretch >= norm.value * (1 - 1e-5):
        how = "the most of all those tried" if norm.is_estimate else "as much as any"
        return f"This $x$ is stretched {how}: {most}."
    hint = "Drag $x$ to find the largest factor," if len(norm.x) <= MOST_HANDLES else "The largest factor is"
    return f"$A$ scales this $x$ by {show(stretch, 4)}. {hint} {most}."


def of_vector(p: float, value: float, one: float, most: float) -> str:
    name, fall = indexed(r"\|x\|", p), f"it falls from the sum {show(one, 4)} to the largest size {show(most, 4)}"
    return f"{name} = {show(value, 4)}. As $p$ goes from 1 to ∞, {fall if one > most else 'it stays there'}."


def of_sums(A: Grid, sums: Sums, i: int, j: int) -> str:
    """Row i and column j have the largest."""
    if sums.is_identity and len(A) > 1:
        root = show(len(A) ** 0.5, 4)
        return rf"The identity stretches nothing, so every $p$-norm is 1. Yet $\|I\|_F = \sqrt{{n}}$ = {root}."
    if sums.is_symmetric:
        return (
            rf"$A$ is symmetric, so $\|A\|_1 = \|A\|_\infty$ = {numeral(sums.down[j], 4)}, and $\|A\|_2$ = "
            rf"{show(norm_of(A, 2).value, 4)} is the largest $|\lambda|$ of its eigenvalues."
        )
    return (
        rf"Column {j + 1} gives $\|A\|_1$ = {numeral(sums.down[j], 4)}, and row {i + 1} gives $\|A\|_\infty$ = "
        rf"{numeral(sums.across[i], 4)}. Transposing swaps the two."
    )


def values(A: Grid, x: Grid, p: float, stretch: float | None, shows_A: bool) -> list[Value]:
    norm = norm_of(A, p)
    name = indexed(r"\|A\|", p) + ", estimated" * norm.is_estimate
    of_A, of_x = _underflow(A), _underflow(x)
    upper = norm.upper * (1 + ROUNDING) if p not in USUAL_NORMS else norm.upper

    def length(key: str, label: str | None, q: float, role: Role = Role.EXACT) -> Value:
        return Value.of(key, label, within(length_of(x, q), 0, of_x), role)

    return [
        length("vector_norm", indexed(r"\|x\|", p), p, Role.APPROXIMATION),
        Value.of("stretch", r"Stretch $\|Ax\| / \|x\|$" if shows_A else None, _stretch(A, x, stretch), Role.RIVAL),
        Value.of(
            "matrix_norm",
            name if shows_A else None,
            within(norm.value, ROUNDING, SEARCHED if norm.is_estimate else of_A),
            digits=4 if norm.is_estimate else 6,
        ),
        Value.of(
            "frobenius", r"Frobenius $\|A\|_F$" if shows_A else None, within(norms.frobenius_norm(A.array), 0, of_A)
        ),
        Value.of(
            "spectral_radius",
            r"Spectral radius $\rho(A)$" if shows_A and len(A) == A.shape[1] else None,
            spectral_radius(A),
        ),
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


def notices(norm: MatrixNorm) -> list[Notice]:
    if not norm.is_estimate or len(norm.x) <= 2:
        return []
    return [Notice("info", f"This norm has no formula and is only estimated: it lies between {bracket(norm)}.")]


def bracket(norm: MatrixNorm) -> str:
    """Rounded outwards, so that it stays true."""
    ends = ((ROUND_FLOOR, norm.value), (ROUND_CEILING, norm.upper))
    return " and ".join(decimal(float(Context(5, way).create_decimal(end)), 5) for way, end in ends)
