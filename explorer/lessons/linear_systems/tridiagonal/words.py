"""What is said about a tridiagonal system."""

from dataclasses import replace

import numpy as np

from explorer.lessons import statements
from explorer.lessons.linear_systems.causes import loss_of
from explorer.lessons.linear_systems.tridiagonal.study import LARGEST_CHECKED, Study
from explorer.lessons.linear_systems.truth import until_proven
from explorer.lessons.lost_digits import is_large_loss
from explorer.lessons.stepped_matrix import bracketed, equals, minus_products, subscript
from explorer.lessons.system_run import error_value, overflow_advice, rounded_pivot_notice, warnings
from explorer.model.certainty import in_words
from explorer.model.kinds import LARGEST_ORDER
from explorer.model.markup import plain
from explorer.model.numerals import counted, decimal, show
from explorer.model.scene import Notice, Steps, Value
from explorer.numerics.arithmetic import all_finite
from explorer.numerics.linear_systems.lu import dense_flops
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

FACTOR_FORMULA = r"c_k \leftarrow c_k/d_k,\quad d_{k+1} \leftarrow d_{k+1} - c_ke_k"
SOLVE_FORMULA = r"y_{k+1} = b_{k+1} - c_ky_k,\quad x_k = (y_k - e_kx_{k+1})/d_k"
INVERSE_FORMULA = r"A^{-1} = U^{-1}L^{-1}"
NO_INVERSE = Notice("info", f"The inverse is formed only up to order {LARGEST_ORDER}.")
COMPUTED, TRUE, PIVOTS, DENSE, BANDED = "computed", "exact", "in $U$", "dense", "tridiagonal"
SOLUTIONS = (COMPUTED, TRUE)
_LARGE_GROWTH, _LONGEST_BANDS = 100, 56


class Run(Study):
    """A study that can say what went wrong in it."""

    @property
    def obstacle(self) -> str:
        k = self.factors.zero_pivot or 0
        stage = "Back substitution" if k == self.n - 1 else f"Step {k + 1}"
        return f"{stage} would have to divide by the pivot $d{subscript(k)}$ = 0, so the algorithm stops."

    @property
    @until_proven
    def notices(self) -> list[Notice]:
        return warnings(self._trouble())

    def _trouble(self) -> str:
        system = self.system
        if self.x is None:
            return self._zero_pivot()
        if not (all_finite(self.x) and all_finite(self.factors.pivots)):
            return overflow_advice(self.arithmetic)
        if system and system.is_singular:
            if not system.rank.is_proven:
                return "$A$ appears to be singular, so no digit of $x$ can be trusted."
            return "$A$ is singular. Only rounding keeps its pivots from zero, so this $x$ means nothing."
        if self.arithmetic.is_exact:
            return ""
        grew = f"A small pivot made the entries, and their rounding errors, {decimal(self.growth, 3)} times larger."
        if is_large_loss(self.error, self.n, self.arithmetic, times=100):
            loss = loss_of(self.A, self.b, self.arithmetic, self.x, self.accuracy)
            return grew if loss.is_from_growth(self.growth) and not loss.underflows else loss.words
        if self.error is None and self.growth > _LARGE_GROWTH:
            return grew
        if self.error is None and self.has_doubtful_pivot:
            return "A pivot is as small as its rounding error, so $A$ may be singular and $x$ cannot be trusted."
        return ""

    def _zero_pivot(self) -> str:
        if (system := self.system) is None:
            return "Zero pivot: $A$ may be singular, it may need an exchange of rows, or rounding may be the cause."
        if system.is_singular and not system.rank.is_proven:
            return "Zero pivot: $A$ appears to be singular, so $Ax = b$ may have no solution, or many."
        if system.is_singular:
            return "Zero pivot: $A$ is singular, so $Ax = b$ has no solution, or infinitely many."
        if not (self.needs_exchange and system.rank.is_proven):
            return rounded_pivot_notice(self.arithmetic, system.rank.is_proven)
        return "Zero pivot, though $A$ is not singular. It needs an exchange of rows, which would widen the band."


def statement(run: Run, view: str) -> str:
    bands = [_band(name, band) for name, band in (("c", run.c), ("d", run.d), ("e", run.e)) if len(band)]
    if len(plain("".join(bands))) > _LONGEST_BANDS:
        bands = []
    data = ", ".join([f"Tridiagonal $A$ of order {run.n}", *bands] + [_band("b", run.b)] * (view == "solve"))
    goal = {"solve": "$Ax = b$ by ", "inverse": "$A^{-1}$ by "}.get(view, "")
    return statements.statement(data, f"{goal}$LU$ with no pivoting", statements.arithmetic(run.arithmetic))


def _band(name: str, band: Grid) -> str:
    if len(band) > 1 and (band.array == band.array[0]).all():
        return statements.equals(f"{name}_i", band.entry(0))
    return statements.matrix(band, name)


def values(run: Run, view: str, steps: Steps | None) -> list[Value]:
    zero, factors, system = run.factors.zero_pivot, run.factors, run.system
    flops = Value("flops", "Flops for $LU$", factors.flops, gives_away=BANDED)
    if view == "factor" and steps:
        flops = flops.so_far(min(3 * steps.current, factors.flops))
    is_checked = run.n <= LARGEST_CHECKED and run.error is not None and not run.arithmetic.is_exact
    solve_flops = None if run.x is None else factors.solve_flops
    return [
        error_value(run.accuracy, is_checked and view == "solve").giving_away(*SOLUTIONS),
        flops,
        Value(
            "dense_flops", "Flops for dense $LU$" if view == "factor" else None, dense_flops(run.n), gives_away=DENSE
        ),
        Value("solve_flops", "Flops for the solves" if view == "solve" else None, solve_flops),
        Value("n", None, run.n),
        Value.of("singular", None, replace(system.rank, value=system.is_singular) if system else Claim(None)),
        Value("x", None, run.x),
        Value("multipliers", None, factors.multipliers[: run.steps]),
        Value("pivots", None, factors.pivots[: run.steps + 1]),
        Value("zero_pivot", None, None if zero is None else zero + 1),
    ]


def factor_sentence(run: Run, steps: Steps) -> str:
    if steps.current == 0:
        return "Each column has just one entry below the diagonal, so each step has just one row to change."
    if steps.current < steps.last:
        return _step_sentence(run, steps.current - 1)
    if run.x is None:
        return run.obstacle
    sentence = f"$L$ and $U$ keep the band of $A$: {counted(run.factors.flops, 'flop')}."
    if run.n > 2:
        times = dense_flops(run.n) / run.factors.flops
        sentence += f" Dense $LU$ takes {show(round(times)) if times >= 10 else decimal(times, 2)} times as many."
    return sentence


def inverse_sentence(run: Run, j: int) -> str:
    if j < run.n - 1:
        sentence = f"Column {j + 1} of $A^{{-1}}$ solves the system for column {j + 1} of $I$. "
        return sentence + f"One nonzero entry in $b$ gives {np.count_nonzero(run.inverse[:, j])} in $x$."
    filled, given = np.count_nonzero(run.inverse), sum(np.count_nonzero(band.array) for band in (run.c, run.d, run.e))
    sentence = f"$A$ has {counted(int(given), 'nonzero entry', 'nonzero entries')}, and $A^{{-1}}$ has {show(filled)}."
    return sentence + " The band is lost, so solve with $L$ and $U$." * bool(filled > 3 * run.n - 2)


def solve_sentence(run: Run) -> str:
    sentence = f"One sweep down and one up solve $Ax = b$ in {counted(run.factors.solve_flops, 'flop')}, "
    sentence += f"after {show(run.factors.flops)} for the factors."
    if run.error and run.notices:
        sentence += f" The relative error of $x$ is {in_words(run.accuracy, 2)}."
    return sentence


def _step_sentence(run: Run, k: int) -> str:
    (c, d, e), factors, sign = run.bands, run.factors, equals(run.arithmetic)
    l, pivots = factors.multipliers, factors.pivots
    multiplier = f"{bracketed(c[k], run.digits)} ÷ {bracketed(pivots[k], run.digits)} {sign} {run.show(l[k])}"
    work = minus_products(d[k + 1], l[k : k + 1], e[k : k + 1], run.arithmetic)
    pivot = f"{work} {sign} {run.show(pivots[k + 1])}"
    return f"Three flops: $c{subscript(k)}$ becomes {multiplier}, and $d{subscript(k + 1)}$ becomes {pivot}."
