"""What the lesson on singular values says."""

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.problem import stated_matrix
from explorer.lessons.least_squares.rank_and_condition import (
    condition_value,
    exact_rank_words,
    rank_values,
    typed_condition,
)
from explorer.lessons.least_squares.svd.study import Study, is_picture
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.low_rank import approximation_errors
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

_LOST = "Singular values up to the tolerance are lost in rounding."
DROPPED = "dropped"
LOW_RANK_FORMULA = r"A_k = \sum_{i \leq k} \sigma_i u_i v_i^T,\quad \|A - A_k\|_2 = \lit{\sigma_{k+1}}"
SUBSPACES_FORMULA = r"R(A) = \text{span}(u_1 \ldots u_r),\quad N(A) = \text{span}(v_{r+1} \ldots v_n)"


def statement(A: Grid | None, view: str, k: int) -> str:
    subject = "$A$: the greys of the built-in picture" if A is None else stated_matrix(A)
    topic = {
        "ellipse": "the unit circle under $A$, factor by factor",
        "subspaces": "its four subspaces, from the SVD",
        "approximation": f"the SVD cut after $k$ = {counted(k, 'term')}",
        "pseudoinverse": "its pseudoinverse, from the SVD",
    }[view]
    return statements.statement(subject, topic, statements.arithmetic(DOUBLE))


def stage_formula(stage: int) -> str:
    parts = [rf"\lit{{{name}}}" if stage == own else name for name, own in (("U", 3), (r"\Sigma", 2), ("V^T", 1))]
    return "A = " + r"\,".join(parts) + r",\quad A v_i = \sigma_i u_i"


def stage_sentence(known: Study, stage: int) -> str:
    svd = known.svd
    first, second = [*map(known.text, svd.sigma[:2]), "0"][:2]
    if svd.rank == 0:
        return "The zero matrix sends every vector to 0: all its singular values are 0, and so is its rank."
    if stage == 0:
        return "Of all unit vectors, $A$ stretches $v_1$ the most. The next, $v_2$, is at right angles to it."
    if stage == 2:
        return rf"$\Sigma$ scales the first axis by {first} and the second by {second}. It alone alters lengths."
    shape = (
        rf"a segment of half-length $\sigma_1$ {known.equal_to(svd.sigma[0])}, since the {_rank_name(known)} is 1"
        if svd.rank == 1
        else rf"a circle of radius {first}, so any perpendicular pair will do for $v_1$ and $v_2$"
        if svd.sigma[0] - svd.sigma[1] <= 4 * svd.tolerance
        else f"an ellipse with half-axes {first} and {second}"
    )
    if known.A.shape != (2, 2):
        if stage == 1:
            return "$V^T$ carries $v_1$ and $v_2$ to the first two axes. Seen within their plane, nothing moves."
        return f"$A$ maps the unit vectors of its leading directions to {shape}."
    if stage == 1:
        return f"$V^T$ {_motion(svd.V.T)}, which lays $v_1$ and $v_2$ on the axes. The circle stays a circle."
    return f"$U$ {_motion(svd.U)}. In all, $A$ maps the unit circle to {shape}."


def _rank_name(known: Study) -> str:
    return "rank" if known.is_rank_exact else "numerical rank"


def _motion(Q: Floats) -> str:
    angle = round(float(np.degrees(np.arctan2(Q[1, 0], Q[0, 0]))), 1)
    return f"turns by {show(angle)}°" if np.linalg.det(Q) > 0 else "is a reflection"


def subspaces_sentence(known: Study) -> str:
    (m, n), r = known.A.shape, known.svd.rank
    if r == 0:
        fate = "Every $x$ is in the null space."
    elif r == n:
        fate = "The null space is only 0, so no part of $x$ is lost."
    else:
        fate = f"Move $x$ along $N(A)$, and $Ax$ stays where it is{_nearly(known)}."
    reached = "Every vector is some $Ax$." if r == m else f"$Ax$ reaches {r} of {counted(m, 'dimension')}."
    return f"The {_rank_name(known)} is {r}. {fate} {reached}"


def numbers_sentence(known: Study, k: int, measured: float) -> str:
    svd = known.svd
    if k >= svd.rank:
        return _whole(known)
    sentence = rf"Measured, $\|A - A_{{{k}}}\|_2$ {known.equal_to(measured)}. That is $\sigma_{{{k + 1}}}$"
    is_futile = k > 0 and svd.sigma[0] - svd.sigma[k] <= 4 * svd.tolerance
    ending = ", as large as $A$ itself: there is no small term to drop." if is_futile else ""
    return sentence + (ending or f", and no matrix of rank {k} comes closer.")


def picture_sentence(known: Study, k: int) -> str:
    svd, (m, n) = known.svd, known.A.shape
    if k >= svd.rank:
        return _whole(known)
    share, error_size = 100 * k * (m + n + 1) / (m * n), float(svd.sigma[k])
    relative = show(100 * (error_size / svd.sigma[0]), min(known.digits(error_size), 2))
    return (
        f"Rank {k} takes {show(share, 3)}% as many numbers as $A$. "
        rf"Its error is $\sigma_{{{k + 1}}}$ {known.equal_to(error_size)}, or {relative}% of $\|A\|_2$."
    )


def _whole(known: Study) -> str:
    if (r := known.svd.rank) == 0:
        return "The zero matrix has rank 0: there is no term to keep."
    terms = "term gives" if r == 1 else f"{r} terms give"
    return f"The {_rank_name(known)} is {r}, so the first {terms} all of $A${_nearly(known)}."


def _nearly(known: Study) -> str:
    return "" if known.is_rank_exact else ", to within rounding"


def values(known: Study, k: int, shows_errors: bool) -> list[Value]:
    svd, sigma, p = known.svd, known.svd.sigma, len(known.svd.sigma)
    error_2, error_fro = approximation_errors(sigma, k)
    label = rf"$\kappa_2 = \sigma_1 / \sigma_{{{p}}}$"
    doubt = Claim(sigma, reason=_LOST) if 0 < svd.rank < p else None
    frobenius = approximation_errors(sigma, 0)[1]

    def size(name: str, label: str | None, value: float, role: Role = Role.EXACT) -> Value:
        if k == p and not value:
            return Value(name, label, value, role)
        is_lost = not known.digits(value) and bool(value or not known.is_rank_exact)
        claim = Claim(value, reason=_LOST) if is_lost else None
        return Value(name, label, value, role, text="0" if is_lost else known.text(value, 6), claim=claim)

    # More would not fit into the row of values. They are in the table beside the approximation.
    listed = ", ".join(known.sigma_text(i) for i in range(p)) if p <= (2 if shows_errors else 3) else None
    return [
        Value("singular_values", listed and r"$\sigma_i$", sigma, text=listed, claim=doubt),
        *rank_values(svd.rank, known.exact_rank, ("Numerical rank", "Exact rank")),
        Value("tolerance", "Tolerance" if svd.rank < p and not known.is_rank_exact else None, svd.tolerance, digits=2),
        size("norm_2", None if listed else r"$\|A\|_2 = \sigma_1$", float(sigma[0])),
        size("norm_fro", None if shows_errors else r"$\|A\|_F$", frobenius),
        condition_value("condition", label, max(known.A.shape), sigma, 4, lambda: typed_condition(known.A)),
        size("error_2", r"$\|A - A_k\|_2$" if shows_errors else None, error_2, Role.ERROR),
        size("error_fro", r"$\|A - A_k\|_F$" if shows_errors else None, error_fro, Role.ERROR),
        *([] if is_picture(known.A) else [Value("U", None, svd.U), Value("V", None, svd.V)]),
    ]


def notices(known: Study) -> list[Notice]:
    svd, exact = known.svd, known.exact_rank
    if exact and exact.value != svd.rank:
        above = f"{counted(svd.rank, 'singular value')} above the tolerance {show(svd.tolerance, 2)}"
        return [Notice("info", f"{exact_rank_words(exact)}, but double precision finds {above}.")]
    if svd.rank == len(svd.sigma) or svd.sigma[svd.rank] == 0 or known.A.shape == (2, 2) or is_picture(known.A):
        return []
    return [Notice("info", f"Singular values below {show(svd.tolerance, 2)} are lost in rounding, and count as 0.")]
