"""What is said about an elimination and the uses of its factors."""

import numpy as np

from explorer.lessons import statements
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.elimination import troubles
from explorer.lessons.linear_systems.elimination.study import Study
from explorer.lessons.linear_systems.truth import until_proven
from explorer.lessons.stepped_matrix import TWO_SOLVES, bracketed, equals, minus_products, subscript
from explorer.model.certainty import in_words
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import entry_text, equal_to
from explorer.model.scene import Notice, Steps
from explorer.numerics.arrays import Scalar
from explorer.numerics.linear_systems import lu

GROWTH_FORMULA = r"\rho = \max |a_{ij}^{(k)}| \,/\, \max |a_{ij}|"
DETERMINANT_FORMULA = r"\det\,A = {\pm} u_{11}u_{22}\cdots u_{nn}"
INVERSE_FORMULA = r"Ax_j = e_j,\quad A^{-1} = (x_1, \ldots, x_n)"
GROWTH = "growth"
NO_INVERSE = Notice("info", "No inverse can be computed, so the elimination is shown.")


class Run(Study):
    """A study as it is presented, with what went wrong in it."""

    @property
    def heights(self) -> list[int]:
        """Of the main picture and of what stands below it."""
        return [6, 5] if self.n <= 4 else [3, 2]

    def ratio(self, value: Scalar) -> str:
        """`as_number` as text, which holds beyond the range of a double too."""
        return self.show(value) if self.arithmetic.is_exact or value is None else decimal(value, self.digits)

    def value_text(self, value: Scalar) -> str:
        """Where no sign stands before it, a long fraction must not pass for a whole number."""
        text = self.ratio(value)
        return entry_text(value, self.digits, text) if self.arithmetic.is_exact and value is not None else text

    @property
    def obstacle(self) -> str:
        """Why there is no x, or nothing."""
        k = self.factors.steps
        match self.factors.status:
            case "overflow":
                return f"An entry overflows in {self.arithmetic.title}, so there are no usable factors."
            case "zero pivot":
                return (
                    f"Elimination stops in step {k + 1}: it would have to divide by the pivot $a{subscript(k, k)}$ = 0."
                )
            case "singular":
                k = int(np.flatnonzero(self.factors.a.diagonal() == 0)[0])
                return f"$U$ is singular, since $u{subscript(k, k)}$ = 0: back substitution cannot divide by it."
        return ""

    @property
    @until_proven
    def notices(self) -> list[Notice]:
        return troubles.notices(self)


def statement(run: Run, view: str, method: str = "$LU$") -> str:
    data = stated.system(run.A, run.b) if view in ("factor", "solve") else stated.matrix(run.A)
    goal = {"determinant": "det $A$ by ", "inverse": "$A^{-1}$ by ", "growth": "growth in "}.get(view, "")
    pivots = {"none": "no pivoting", "manual": "pivots by hand"}.get(run.pivoting, f"{run.pivoting} pivoting")
    return statements.statement(data, f"{goal}{method} with {pivots}", statements.arithmetic(run.arithmetic))


def factor_words(run: Run, stage: lu.Stage, steps: Steps, negated: bool) -> tuple[str, str]:
    """The sentence and the formula."""
    is_last = steps.current == steps.last
    if is_last and stage.k == run.n - 1:
        return _summary(run), "PAQ = LU" if run.is_complete else "PA = LU"
    if steps.current % 2:
        formula = r"A \leftarrow \lit{P_k}\,A" + r"\,\lit{Q_k}" * run.is_complete
        formula = r"\max\,|a_{ik}|/s_i,\quad " * (run.pivoting == "scaled") + formula
        return run.obstacle if is_last else pivot_sentence(run, stage), formula
    if steps.current:
        return _clearing_sentence(run, stage, negated), r"l_{ik} = a_{ik}/a_{kk},\quad A \leftarrow \lit{M_k}\,A"
    return opening(run), rf"M_{{n-1}}P_{{n-1}}\cdots M_1P_1A{'Q' * run.is_complete} = U"


def growth_sentence(run: Run, k: int) -> str:
    factors, n = run.factors, run.n
    if k == factors.steps and factors.status in ("zero pivot", "overflow"):
        return run.obstacle
    if (growth := factors.growth(k)) is None:
        return "$A$ is zero, so nothing can grow."
    if k == 0:
        return f"The largest entry of $A$ has size {run.show(factors.largest[0])}. Growth is measured against it."
    sentence = f"After {counted(k, 'step')} the growth is {run.ratio(growth)}; partial pivoting allows $2^{{{k}}}$."
    sentence += f" That took {counted(sum(factors.flops[:k]), 'flop')}"
    return sentence + (f", and $2n^3/3$ is {show(round(2 * n**3 / 3))}." if k == n - 1 else ".")


def solve_words(run: Run, steps: Steps, unknown: str) -> tuple[str, str]:
    """The sentence and the formula."""
    sentence, lower, upper = TWO_SOLVES, "Ly = Pb", f"U{unknown} = y"
    if steps.current == steps.last:
        sentence = run.obstacle or _verdict(run)
    elif steps.current > run.n:
        sentence, upper = _backward_sentence(run, 2 * run.n - steps.current, unknown), rf"\lit{{{upper}}}"
    elif steps.current:
        sentence, lower = _forward_sentence(run, steps.current - 1), rf"\lit{{{lower}}}"
    return sentence, rf"{lower},\quad {upper}" + r",\quad x = Qz" * run.is_complete


def determinant_words(run: Run, k: int) -> tuple[str, str]:
    """The sentence, and a title that gives the sign."""
    factors, exchanges = run.factors, counted(run.factors.exchanges, "exchange")
    product, sign = run.ratio(lu.determinant(factors, k)), "−1" if factors.exchanges % 2 else "+1"
    terms = " · ".join([sign] + [bracketed(u, run.digits) for u in factors.a.diagonal()[: min(k, 4)]] + ["⋯"] * (k > 4))
    result = equal_to(lu.determinant(factors, k), text=product)
    if k == 0:
        sentence = f"Each exchange flips the sign, and det $L$ = 1. With {exchanges} the product starts at {sign}."
    elif k < run.n:
        sentence = f"The sign and {counted(k, 'pivot')} give {terms} {result}."
    else:
        sentence = f"After {exchanges}, det $A$ = {terms} {result}."
        if run.true_det is not None and (true := run.ratio(run.true_det)) != product:
            sentence += f" The true value {'is' if run.determinant.is_proven else 'appears to be'} {true}."
    return sentence, f"{exchanges}, so the sign is {sign}"


def inverse_sentence(run: Run, j: int) -> str:
    flops, error = run.inversion.flops, run.inverse_error
    if j < run.n - 1:
        each = counted(flops // run.n, "flop")
        return f"Column {j + 1} of $A^{{-1}}$ solves $Ax = e{subscript(j)}$, with the same factors, in {each}."
    sentence = f"After $LU$, a solve takes {counted(run.solution.flops, 'flop')} and the inverse {show(flops)}."
    if error.value is not None and not run.arithmetic.is_exact:
        sentence += f" The relative error of $A^{{-1}}$ is {in_words(error, 2)}."
    return sentence


def no_solution(run: Run, found: int | None) -> str:
    if found == 0 and run.factors.status != "overflow":
        return "Not known yet."
    cause = "the factors overflow" if run.factors.status == "overflow" else "a pivot is zero"
    return f"None is found, since {cause}."


def origins(stage: lu.Stage) -> dict[int, str]:
    return {i: f"was row {row + 1}" for i, row in enumerate(stage.rows.tolist()) if row != i}


def row_operations(run: Run, stage: lu.Stage) -> dict[int, str]:
    k = stage.k - 1
    multipliers = enumerate(stage.a[k + 1 :, k] if run.is_small else [], start=k + 1)
    return {i: row_operation(run, l, k) for i, l in multipliers}


def row_operation(run: Run, multiplier: Scalar, k: int) -> str:
    return f"{'+' if multiplier < 0 else '−'} {run.show(abs(multiplier))}\u2009×\u2009row {k + 1}"


def opening(run: Run) -> str:
    if run.n == 1:
        return "A single equation leaves nothing to eliminate."
    if run.pivoting == "manual":
        return "Click an entry of column 1 to make it the pivot. Where you choose none, the largest is taken."
    if run.pivoting == "scaled":
        return "The scale $s_i$ of a row is its largest size in $A$. Each pivot will have the largest $|a_{ik}|/s_i$."
    advice = "" if run.is_complete or not run.is_small else " Step on, or click a pivot in column 1."
    return f"Clearing {counted(run.n - 1, 'column')} below the diagonal will turn $A$ into $U$.{advice}"


def pivot_sentence(run: Run, stage: lu.Stage) -> str:
    k = stage.k
    (i, j), pivot = run.factors.pivots[k], run.show(stage.a[k, k])
    if stage.a[k, k] == 0:
        return f"Column {k + 1} has only zeros from the diagonal down, so there is no pivot and $U$ will be singular."
    if run.pivoting == "none":
        named = f"$a{subscript(k, k)}$ {equal_to(stage.a[k, k], text=pivot)}"
        return f"Without pivoting the pivot is {named}, whatever its size."
    if k < len(run.chosen):
        choice = f"You chose {pivot} as the pivot of column {k + 1}"
    elif run.pivoting == "scaled":
        choice = f"The pivot {pivot} has the largest ratio to its row's scale, {run.show(run.ratios(stage)[0])}"
    else:
        choice = f"The pivot {pivot} is the largest in size that is left{f' in column {k + 1}' * (not run.is_complete)}"
    moves = [
        f"${letter}{subscript(k)}$ exchanges {noun} {k + 1} and {other + 1}"
        for letter, noun, other in (("P", "rows", i), ("Q", "columns", j))
        if other != k
    ]
    return f"{choice}: {', and '.join(moves) or 'it is in place already'}."


def _clearing_sentence(run: Run, stage: lu.Stage, negated: bool) -> str:
    k = stage.k - 1
    if stage.a[k, k] == 0:
        return f"Column {k + 1} is clear already, so $M{subscript(k)} = I$."
    done = f"$M{subscript(k)}$ clears column {k + 1} with the pivot {run.show(stage.a[k, k])}"
    done += f" in {counted(run.factors.flops[k], 'flop')}."
    if run.pivoting == "manual" and stage.k < run.n - 1:
        return f"{done} Now click a pivot in column {k + 2}."
    return f"{done} Each new zero makes room for its ${'-' * negated}l_{{ik}}$."


def _summary(run: Run) -> str:
    if run.obstacle:
        return run.obstacle
    cost = f"{counted(run.factors.exchanges, 'exchange')} and {counted(sum(run.factors.flops), 'flop')}"
    done = f"{cost} give ${'PAQ' if run.is_complete else 'PA'} = LU$."
    if run.arithmetic.is_exact or run.error is None:
        return f"{done} The pivots are the diagonal of $U$, and the multipliers fill $L$."
    return f"{done} In {run.arithmetic.title} the relative error of $x$ is {in_words(run.accuracy, 2)}."


def _forward_sentence(run: Run, i: int) -> str:
    Pb, y = run.solution.forward.history[0], run.solution.forward.history[-1]
    if i == 0:
        return f"Row 1 of $L$ has a single 1, so $y_1$ {equal_to(y[0], text=run.show(y[0]))}."
    work = minus_products(Pb[i], run.L[i, :i], y[:i], run.arithmetic)
    return f"Going down, row {i + 1} gives $y{subscript(i)}$ = {work} {equals(run.arithmetic, y[i])} {run.show(y[i])}."


def _backward_sentence(run: Run, i: int, unknown: str) -> str:
    y, x = run.solution.backward.history[0], run.solution.backward.history[-1]
    rest = minus_products(y[i], run.U[i, i + 1 :], x[i + 1 :], run.arithmetic)
    work = f"({rest})" if i < run.n - 1 else bracketed(y[i], run.digits)
    quotient = f"{work} ÷ {bracketed(run.U[i, i], run.digits)}"
    result = f"{equals(run.arithmetic, x[i])} {run.show(x[i])}"
    return f"Going up, row {i + 1} gives ${unknown}{subscript(i)}$ = {quotient} {result}."


def _verdict(run: Run) -> str:
    if run.error is None:
        if run.system.is_singular:
            return f"Both solves finish, but $A$ {run.system.verb} singular: there is no single true $x$."
        return "Both solves finish, but $A$ is too close to singular for $x$ to be checked."
    if run.arithmetic.is_exact:
        cost = f"{counted(run.solution.flops, 'flop')}, after {show(sum(run.factors.flops))} for the factors"
        return f"The two triangular solves take {cost}. Another $b$ needs only the solves."
    how = "without pivoting" if run.pivoting == "none" else f"with {run.pivoting} pivoting"
    outcome = f"has a relative error of {in_words(run.accuracy, 2)}" if run.error else "is exact"
    outcome = outcome if run.error or run.system.radius == 0 else "appears to be exact"
    return f"In {run.arithmetic.title} {how}, $x$ {outcome}. The growth factor is {run.ratio(run.factors.growth())}."
