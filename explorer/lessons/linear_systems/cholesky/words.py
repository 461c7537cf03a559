"""What is said about a Cholesky factorization."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons import statements
from explorer.lessons.book_numbers import equal_to_numeral, numerals, sign_before
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.cholesky.study import Study
from explorer.lessons.stepped_matrix import TWO_SOLVES, equals, subscript
from explorer.lessons.system_run import error_value, overflow_advice, warnings
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Steps, Value
from explorer.numerics.arithmetic import all_finite, is_finite
from explorer.numerics.linear_systems import lu
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

FORMS = ("LU", "LDL^T", "R^TR")
SYMMETRY_FORMULA = "A = A^T"
ROWS_FORMULA = r"r_{kk}\,r_{kj} = a_{kj} - \sum_{i<k} r_{ik}r_{ij}"
CURVES_FORMULA = r"v^TAv = d_1(v_1 + l_{21}v_2)^2 + d_2v_2^2"
CURVES = ("positive", "negative")
NO_CURVES = Notice("info", "Level curves need a matrix of at least 2×2.")
NOT_SYMMETRIC = Notice("error", "Cholesky's factorization needs a symmetric matrix. Mirror a triangle, or use $LU$.")
_FACTORING = ("status", "definiteness", "failed_step", "flops", "lu_flops")
_LABELLED = {"factor": _FACTORING, "rows": _FACTORING, "curves": ("status", "definiteness"), "solve": ("error",)}
_LONGEST_SURD = 8
_LARGEST_WITNESS, _LARGEST_BLOCK = 6, 20


def statement(run: Study, view: str) -> str:
    if view == "curves":
        return statements.statement(stated.matrix(run.A), "level curves of $v^TAv$")
    data = stated.system(run.A, run.b) if view == "solve" else stated.matrix(run.A)
    method = {"factor": "Cholesky's $R$ by way of $LU$", "rows": "Cholesky's $R$ row by row"}.get(view, "by Cholesky")
    return statements.statement(data, method, statements.arithmetic(run.arithmetic))


def values_on_show(run: Study, view: str, steps: Steps | None) -> list[Value]:
    """Until the last step, not even their labels tell whether the factorization will fail."""

    def on_show(value: Value) -> Value:
        if value.name not in _LABELLED[view]:
            return replace(value, label=None)
        if steps is None:
            return replace(value, gives_away=CURVES)
        if value.name in ("status", "definiteness", "error"):
            return replace(value, from_step=LAST)
        if view == "rows" and value.name == "flops":
            return replace(value, now=Value("flops", "Flops for $R$", sum(run.factors.flops[: steps.current + 1])))
        return replace(value, now=replace(value, label=None))

    return [on_show(value) for value in values(run)]


def values(run: Study) -> list[Value]:
    is_symmetric = run.asymmetry is None
    is_factored = is_symmetric and not run.has_failed
    failed_step = run.factors.failed_step if is_symmetric else None
    status = "factored" if is_factored else "failed" if is_symmetric else "not symmetric"
    is_luck = is_factored and run.is_definite is False
    kind = run.definiteness if is_symmetric else Claim.exactly(None, "$A$ is not symmetric.")
    return [
        Value("status", "Outcome", status, text="factored by rounding" if is_luck else None),
        Value.of("definiteness", "Typed $A$" if is_symmetric else None, kind),
        Value("failed_step", "In step" if failed_step else None, failed_step, Role.ERROR),
        Value("flops", "Flops for $R$" if is_factored else None, sum(run.factors.flops) if is_factored else None),
        Value("lu_flops", "Flops for $LU$" if is_factored else None, lu.dense_flops(run.n)),
        error_value(run.accuracy if is_factored else Claim(None), is_factored and not run.arithmetic.is_exact),
        Value("R", None, run.R if is_factored else None),
        Value("L", None, run.L if is_factored else None),
        Value("pivots", None, run.factors.pivots if is_symmetric else None),
        Value("x", None, run.x if is_factored else None),
    ]


def asymmetry_sentence(A: Grid, i: int, j: int) -> str:
    pair = [f"$a{subscript(*at)}$ {equal_to(A.array[at], 15)}" for at in ((i, j), (j, i))]
    return f"$A$ is not symmetric: {pair[0]}, but {pair[1]}. No $R^TR$ can equal it."


def factor_formula(lit: int) -> str:
    return "A = " + " = ".join(rf"\lit{{{form}}}" if j == lit else form for j, form in enumerate(FORMS))


def factor_sentence(run: Study, k: int) -> str:
    if k < run.n:
        return obstacle(run) if k == run.factors.steps else _pivot_sentence(run, k)
    if k == run.n:
        return "Take the pivots out of the rows of $U$. Because $A$ is symmetric, what remains is $L^T$."
    if k == run.n + 1:
        return "The pivots are positive, so $D = D^{1/2}D^{1/2}$. Give one factor to $L^T$, and the other to $L$."
    if not (run.is_definite and run.definiteness.is_proven):
        return f"In {run.arithmetic.title} every pivot comes out positive, and one triangle holds both factors."
    if not run.arithmetic.is_exact:  # Rounded pivots prove nothing.
        return "$A$ is positive definite: every pivot is positive, and one triangle $R$ holds both factors."
    return "Every pivot is positive, so $A$ is positive definite, and one triangle $R$ holds both factors."


def row_sentence(run: Study, k: int, root: str) -> str:
    if k == run.factors.steps:
        return obstacle(run)
    start = f"Row {k + 1} starts with the root of the pivot {run.show(run.factors.pivots[k])}"
    cost = counted(run.factors.flops[k], "flop")
    return f"{start}, $r{subscript(k, k)}$ {equals(run.arithmetic)} {root}. It takes {cost}."


def solve_formula(lower: str, upper: str) -> str:
    return rf"{lower}y = b,\quad {upper}x = y"


def solve_sentence(run: Study, step: int) -> str:
    (forward, backward), sign = run.solves, equals(run.arithmetic)
    if step == 0:
        return TWO_SOLVES
    if (i := step - 1) < run.n:
        return f"Going down, row {i + 1} gives $y{subscript(i)}$ {sign} {run.show(forward.history[-1][i])}."
    if (i := 2 * run.n - step) >= 0:
        return f"Going up, row {i + 1} gives $x{subscript(i)}$ {sign} {run.show(backward.history[-1][i])}."
    sentence = f"The two solves take {counted(forward.flops + backward.flops, 'flop')}."
    if run.arithmetic.is_exact:
        sentence += " In exact fractions they use $L$ and $D$, which hold no roots."
    elif run.error is not None:
        sentence += f" In {run.arithmetic.title} the relative error of $x$ is {in_words(run.accuracy, 2)}."
    return sentence


def curves_sentence(run: Study, value: Fraction, a: Fraction, det: Fraction | None) -> str:
    where = "In the first two coordinates, the" if run.n > 2 else "The"
    shape = _shape(a, det)
    if det == 0 and not run.A.is_rational:
        shape = shape.replace("curves are", "curves appear to be")
    return f"{where} {shape} At $v$ the value is {decimal(value, 4)}."


def obstacle(run: Study) -> str:
    k, pivot = run.factors.steps, run.factors.pivots[-1]
    if not is_finite(pivot):
        return f"Step {k + 1} fails: its pivot overflows in {run.arithmetic.title}."
    reason = "has no real square root" if pivot < 0 else "is not positive"
    return f"Step {k + 1} fails: the pivot $d{subscript(k)}$ {equal_to(pivot, text=run.show(pivot))} {reason}."


def notices(run: Study) -> list[Notice]:
    found = warnings(_trouble(run))
    if run.symmetric != run.A:
        found.append(Notice("info", "$A$ is symmetric only up to rounding, so its upper triangle is used."))
    return found


def surd(q: Fraction, m: int, value: Fraction) -> str:
    if m == 1:
        return show(q, 4)
    if max(m, abs(q.numerator), q.denominator) >= 10**4:
        return decimal(value, 4)
    text = f"{abs(q.numerator) if abs(q.numerator) > 1 else ''}√{m}" + f"/{q.denominator}" * (q.denominator > 1)
    return "−" * (q < 0) + text if len(text) <= _LONGEST_SURD else decimal(value, 4)


def _trouble(run: Study) -> str:
    title, kind = run.arithmetic.title, run.definiteness
    if not all_finite(run.a) or (run.x is not None and not all_finite(run.x)):
        return overflow_advice(run.arithmetic)
    if kind.value != "positive definite":
        return _not_definite(run)
    if run.has_failed:
        if not kind.is_proven:
            return f"$A$ appears to be positive definite, but is too close to the edge for {title}."
        if not is_finite(run.factors.pivots[-1]):
            return overflow_advice(run.arithmetic)
        return f"$A$ is positive definite, but rounding in {title} has spoilt a pivot. Try more digits."
    if run.error is None:
        return "$A$ is too close to singular to check $x$, so none of its digits can be trusted."
    is_poor = not run.arithmetic.is_exact and run.error > min(1000 * run.n * run.arithmetic.unit_roundoff, 0.01)
    return run.loss.words if is_poor else ""


def _not_definite(run: Study) -> str:
    kind = run.definiteness
    what = f"singular, and only {kind.value}" if "semi" in kind.value else kind.value
    is_spoilt = kind.value == "positive semidefinite" and run.factors.pivots[-1] < 0
    if not kind.is_proven:
        extent = " to 100 digits" * (run.is_definite is not None and not run.A.is_rational)
        gap = (
            " If so, only rounding made the pivot negative."
            if is_spoilt
            else " If so, $R$ and $x$ mislead." * (not run.has_failed)
        )
        return f"$A$ appears to be {what.replace('singular', 'singular' + extent)}.{gap}"
    if is_spoilt:
        return f"$A$ is not positive definite: it is {what}. Only rounding made the pivot negative."
    if not run.has_failed:
        return f"$A$ is not positive definite: it is {what}. Only rounding kept its pivots positive, so $R$ misleads."
    if run.n > _LARGEST_BLOCK or not run.A.is_rational:
        return f"$A$ is not positive definite: it is {what}."
    if run.n > _LARGEST_WITNESS:
        return (
            f"$A$ is not positive definite: its leading block of order {run.exactly.failed_step} is not. It is {what}."
        )
    v, value = run.witness, run.exactly.pivots[-1]
    witness = f"$v$ {sign_before(v, 6)} {numerals(v, 6)} gives $v^TAv$ {equal_to_numeral(value, 4)}"
    return f"$A$ is not positive definite: {witness}. It is {what}."


def _pivot_sentence(run: Study, k: int) -> str:
    pivot = f"$d{subscript(k)}$ {equal_to(run.factors.pivots[k], text=run.show(run.factors.pivots[k]))}"
    if k == run.n - 1:
        return f"The last pivot, {pivot}, is positive. Elimination gives $A = LU$ with no exchange of rows."
    return f"The pivot {pivot} is positive. It clears column {k + 1}, and what is left stays symmetric."


def _shape(a: Fraction, det: Fraction | None) -> str:
    if det is None:
        return "form is zero everywhere, so there are no level curves."
    shape = "ellipses" if det > 0 else "hyperbolas" if det < 0 else "parallel lines"
    if a <= 0:
        return f"level curves are {shape}, and the first pivot, {decimal(a, 3)}, is not positive."
    verdict = "both positive" if det > 0 else "of opposite signs" if det < 0 else "so one is not positive"
    return f"level curves are {shape}: the pivots are {decimal(a, 3)} and {decimal(det / a, 3)}, {verdict}."
