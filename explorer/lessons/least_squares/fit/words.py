"""What the fitting lesson says."""

import math

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.fit.study import (
    Answer,
    Study,
    exact_coefficients,
    shown_condition,
)
from explorer.lessons.least_squares.fit.trust import is_best, is_trusted
from explorer.lessons.least_squares.problem import SOLVER_TITLES
from explorer.lessons.least_squares.rank_and_condition import condition_value, is_confirmed, rank_values
from explorer.lessons.lost_digits import fewest_digits
from explorer.model.marks import Role
from explorer.model.markup import shortened, verbatim
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import DOUBLE, EXACT, to_floats
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.fitting import Powers

FIT, BEST_LINE, RESIDUALS = "fit", "best line", "residuals $r_i$"
"""Legend entries."""
MOST_SQUARES = 60
DIGITS = 15
_HEAVY_CANCELLATION = 1e8


def shape_name(study: Study) -> str:
    if study.basis is not None:
        return "combination"
    return ("constant", "line", "parabola", "cubic")[study.degree] if study.degree < 4 else "polynomial"


def data_statement(study: Study) -> str:
    weights = "" if study.weights is None else f", {statements.matrix(study.weights, 'w')}"
    return statements.points(study.points) + weights


def statement(study: Study, solver: str, view: str) -> str:
    model = f"least squares {shape_name(study)}"
    if study.basis is not None:
        model = "basis " + ", ".join(statements.formula(f) for f in study.basis[:6]) + ", …" * (study.size > 6)
    elif study.degree > 3:
        model += f" of degree {study.degree}"
    if view == "hand":
        return statements.statement(data_statement(study), "a line by hand")
    raw = " on raw powers" * (study.basis is None and not study.centred and not study.is_exact)
    method = "three solvers" if view == "solvers" else SOLVER_TITLES.get(solver, "").replace("Normal", "normal")
    method = f"{method}{raw}, {statements.arithmetic(DOUBLE)}" if method else statements.arithmetic(EXACT)
    return statements.statement(data_statement(study), model, method)


def area(size: float) -> str:
    return show(size * size, 4) if 1e-150 < size < 1e150 or not size else f"({show(size, 4)})²"


def fit_sentence(study: Study, solver: str) -> str:
    answer, name, count = study.answer(solver), shape_name(study), len(study.points)
    if answer.residual_norm is None:
        return f"No {name} could be fitted to {'this point' if count == 1 else 'these points'}."
    if answer.is_perfect:
        is_exact = (study.is_quick or solver == "exact") and study.equations and not study.equations.residual_squared
        rounding = "" if is_exact and not answer.residual_norm else ", to within rounding"
        return f"The {name} passes through {'the point' if count == 1 else f'all {show(count)} points'}{rounding}."
    total = "The squares have a total area of" if count <= MOST_SQUARES else "The squared residuals add up to"
    total = total if study.weights is None else "The weighted squares add up to"
    if not is_best(study, solver):
        return f"{total} {area(answer.residual_norm)}. Rounding may have kept this {name} from being the best."
    same = " of this degree" if name == "polynomial" else ""
    return f"{total} {area(answer.residual_norm)}. No other {name}{same} makes that smaller."


def hand_sentence(size: float, best: float | None, is_revealed: bool) -> str:
    if not math.isfinite(size):
        return "The residuals of your line overflow in double precision."
    start = f"Your line has a sum of squares of {area(size)}."
    if not is_revealed or best is None:
        return f"{start} Drag its ends to make the squares as small as you can."
    if area(size) == area(best):
        return f"{start} So has the best line."
    return f"{start} The best line has {area(best)}."


def equations_sentence(study: Study) -> str:
    m, n = counted(len(study.points), "equation"), counted(study.size, "unknown")
    if study.undefined:
        return f"$Az ≈ b$ is {m} in {n}. An entry of $A$ has no finite value, so there is no best $z$."
    if len(study.kept) < study.size:
        if len(study.x) >= study.size and not is_confirmed(len(study.kept), study.exact_rank):
            return f"$Az ≈ b$ is {m} in {n}. To within rounding the columns are dependent, and $A^TA$ is singular."
        return f"$Az ≈ b$ is {m} in {n}. The columns are dependent, so $A^TA$ is singular."
    residual = "residual" if study.weights is None else "weighted residual $Wr$"
    return f"$Az ≈ b$ is {m} in {n}. At the best $z$, the {residual} is orthogonal to every column of $A$."


def solvers_sentence(study: Study) -> str:
    if not study.is_quick or study.truth is None:
        return "The same fit by three solvers in double precision. The normal equations square the condition number."
    if not any(study.truth):
        return "Every exact coefficient is 0, so there are no digits to count. Anything else in the table is rounding."
    parts = []
    for solver, title in SOLVER_TITLES.items():
        x = study.answer(solver).coefficients
        parts.append(f"{title.replace('N', 'n')} {'fail' if x is None else fewest_digits(x, study.truth, DIGITS)}")
    return f"Correct digits in the worst coefficient, out of {DIGITS}: {', '.join(parts)}."


def notices(study: Study, solver: str) -> list[Notice]:
    if study.undefined:
        f, x = study.undefined
        return [Notice("error", f"{_quoted(f)} has no finite value at $x$ {equal_to(x)}. Move the point or change it.")]
    answer = study.answer(solver)
    return [*_dependence(study), *_solver_trouble(study, answer, solver), *_cancellation(study, answer)]


def _dependence(study: Study) -> list[Notice]:
    if len(study.kept) == study.size:
        return []
    if (exact := study.exact_rank) and exact.value > len(study.kept):
        typed = f"As typed, $A$ {'has' if exact.is_proven else 'appears to have'} rank {exact.value}."
        seen = f"Double precision can tell only {len(study.kept)} of its columns apart"
        return [Notice("warning", f"{typed} {seen}, and the others get the coefficient 0.")]
    if study.distinct < study.size:
        few = f"Too few points: {study.size} coefficients need {study.size} different $x$, not {study.distinct}."
        chosen = f"has the lowest degree, {study.distinct - 1}" if study.basis is None else "leaves functions out"
        return [Notice("warning", f"{few} Of the many best fits, this one {chosen}.")]
    j = min(set(range(study.size)) - set(study.kept))
    name = _quoted((study.basis or ())[j])
    what = "a combination of the functions before it" if j else "zero"
    if is_confirmed(len(study.kept), exact):
        dependent = f"The basis is dependent: at these points {name} is {what}."
        return [Notice("warning", f"{dependent} Its coefficient is not unique, and is set to 0.")]
    dependent = f"The basis appears dependent: at these points {name} is {what}, to within rounding."
    return [Notice("warning", f"{dependent} Its coefficient is set to 0.")]


def _solver_trouble(study: Study, answer: Answer, solver: str) -> list[Notice]:
    cure = "Centre $x$." if study.basis is None and not study.centred else "Use fewer functions, or solve exactly."
    if answer.status == "breakdown":
        lost = f"Cholesky breaks down at step {answer.rank + 1}: after rounding, $A^TA$ is not positive definite."
        return [Notice("error", f"{lost} Choose QR.")]
    if answer.status == "too-long":
        return [Notice("error", "The exact fractions would be too long. Choose QR, or fewer points or functions.")]
    if answer.coefficients is None or (solver != "exact" and not np.isfinite(answer.coefficients).all()):
        return [Notice("error", "The numbers overflow in double precision. Rescale the data.")]
    if answer.rank < len(study.kept):
        found = f"{SOLVER_TITLES[solver]} finds rank {answer.rank}, not {len(study.kept)}"
        return [Notice("warning", f"In double precision the columns of $A$ look dependent: {found}. {cure}")]
    if not is_trusted(study, solver):
        cure = "Choose QR." if solver == "normal" else cure
        return [Notice("warning", f"$A$ is so ill-conditioned that this solver can lose most of its digits. {cure}")]
    return []


def _cancellation(study: Study, answer: Answer) -> list[Notice]:
    model = study.model
    if answer.coefficients is None or not isinstance(model, Powers) or not model.middle:
        return []
    terms = np.polyval(abs(to_floats(answer.coefficients))[::-1], abs(study.x).max())
    if not _HEAVY_CANCELLATION < (loss := terms / abs(study.y).max()) < math.inf:
        return []
    shifted = f"$x$ {'−' if model.middle > 0 else '+'} {show(abs(model.middle), 15)}"
    lost = f"Powers of $x$ itself would cancel about {round(math.log10(loss))} digits."
    return [Notice("info", f"The curve is drawn from powers of {shifted}. {lost}")]


def _quoted(f: Formula) -> str:
    return "“" + verbatim(shortened(f.text, 30)) + "”"


def typed_condition_value(study: Study, A: Floats) -> Value:
    """Of the matrix on show."""
    A = study.weighted(A / (abs(A).max() or 1))
    sigma = np.linalg.svd(A / (abs(A).max() or 1), compute_uv=False)
    label = "$κ_2(A)$, as shown" if study.weights is None else "$κ_2(W^{1/2}A)$"
    return condition_value("condition_typed", label, max(A.shape), sigma, 3, lambda: shown_condition(study))


def _solved_condition(study: Study, is_shown: bool) -> Value:
    is_centred = study.basis is None and (study.centred or study.is_exact)
    label = ("$κ_2$, centred and scaled" if is_centred else "$κ_2$, columns scaled") if is_shown else None
    if study.sigma is None:
        return Value("condition", label, None)
    # Columns of length 1 are rounded alike however many rows they have.
    return condition_value("condition", label, 4, study.sigma, 2, lambda: None)


def misfit_values(study: Study, size: float | None, squared: Scalar | None, is_shown: bool = True) -> list[Value]:
    total = "Sum of squares" if study.weights is None else r"$\sum w_i r_i^2$"
    return [
        Value("residual_squared", total if is_shown else None, squared, Role.ERROR),
        Value("rmse", "RMSE" if is_shown else None, study.rmse(size), Role.ERROR),
    ]


def values(study: Study, solver: str, is_by_hand: bool, is_revealed: bool) -> list[Value]:
    answer, is_secret = study.answer(solver), is_by_hand and not is_revealed
    size = answer.residual_norm
    text = f"{show(size, 1)} (rounding)" if size and answer.is_perfect else None
    is_exact = solver == "exact" and study.is_rational and study.equations is not None
    squared = study.equations.residual_squared if is_exact and study.equations else size and size * size
    name = r"$\|r\|_2$ of the fit" if study.weights is None else r"Weighted $\|r\|_2$"
    return [
        Value("residual_norm", None if is_secret else name, size, Role.ERROR, text=text),
        *misfit_values(study, size, squared, not is_by_hand and not answer.is_perfect),
        _solved_condition(study, not is_by_hand),
        Value("count", None, len(study.points)),
        Value("coefficients", None, exact_coefficients(study, answer.coefficients)),
        *rank_values(answer.rank if answer.status == "solved" else None, study.exact_rank, (None, None)),
        Value("status", None, answer.status),
    ]
