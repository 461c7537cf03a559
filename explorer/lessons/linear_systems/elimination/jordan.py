"""An elimination by Gauss–Jordan, and what is said about it. Its pivots, L and U are those of the same run by LU."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems.elimination import words
from explorer.lessons.stepped_matrix import subscript
from explorer.lessons.system_run import exact_side, warnings
from explorer.model.certainty import in_words
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Steps
from explorer.numerics.arithmetic import EXACT, all_finite, to_float
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import gauss_jordan, lu

NAME = "Gauss–Jordan"
SHARED = Notice("info", f"{NAME} has the pivots of $LU$, and the same entries below them, so $LU$ is shown.")
_MUCH = 30


class JordanRun(words.Run):
    @cached_property
    def reduction(self) -> gauss_jordan.Reduction:
        return gauss_jordan.reduce(self.a, self.rhs, self.rule)

    @cached_property
    def inverse_reduction(self) -> gauss_jordan.Reduction:
        return gauss_jordan.reduce(self.a, self.arithmetic.identity(self.n), self.rule)

    @property
    def x(self) -> Array | None:
        X = self.reduction.X if self.has_factors else None
        return None if X is None else X[:, 0]

    @property
    def inverse(self) -> Array | None:
        return self.inverse_reduction.X

    @property
    def by_lu(self) -> words.Run:
        return kept(words.Run(self.A, self.b, self.arithmetic, self.pivoting, self.chosen))

    @cached_property
    def residuals(self) -> list[float]:
        """The largest entry of b − Ax, by this method and by LU. Only for a small run that rounds."""
        found = [x for x in (self.x, self.by_lu.x) if x is not None and all_finite(x)]
        if len(found) < 2 or self.arithmetic.is_exact or not self.is_small:
            return []
        return [to_float(abs(exact_side(self.A, self.b) - self.A.exact @ EXACT.array(x)).max()) for x in found]

    @property
    def obstacle(self) -> str:
        if self.factors.status == "overflow":
            return f"An entry overflows in {self.arithmetic.title}, so {NAME} gives no solution."
        if (k := self.reduction.steps) < self.n:
            return f"{NAME} stops in step {k + 1}: it would have to divide by the pivot $a{subscript(k, k)}$ = 0."
        return ""

    @property
    def notices(self) -> list[Notice]:
        """LU goes on past a column of zeros, and may meet a zero pivot that this run never reaches."""
        is_beyond = self.factors.status == "zero pivot" and self.reduction.steps < self.factors.steps
        found = replace(self, pivoting="partial", chosen=()).notices if is_beyond else super().notices
        return found + warnings(self._large_residual)

    @property
    def _large_residual(self) -> str:
        if not self.residuals or not self.residuals[0] > _MUCH * self.residuals[1] > 0:
            return ""
        if (multiplier := max(abs(self.reduction.a[np.triu_indices(self.n, 1)]), default=0)) < _MUCH:
            return ""
        times = show(self.residuals[0] / self.residuals[1], 2)
        return f"A multiplier above a pivot has size {self.show(multiplier)}, and the residual is {times} times $LU$’s."


def step_words(run: JordanRun, stage: lu.Stage, steps: Steps, view: str) -> tuple[str, str]:
    """The sentence and the formula."""
    right, found = ("I", "A^{-1}") if view == "inverse" else ("b", "x")
    whole = rf"(A \mid {right}) \to (D \mid {'C' if view == 'inverse' else 'c'}) \to (I \mid {found})"
    if steps.current == steps.last:
        return run.obstacle or _verdict(run, view), whole
    if not steps.current:
        return _opening(run), whole
    if steps.current % 2:
        last = "The last pivot has no rival, and only entries above it to clear."
        sentence = last if stage.k == run.n - 1 else words.pivot_sentence(run, stage)
        return sentence, r"A \leftarrow \lit{P_k}\,A" + r"\,\lit{Q_k}" * run.is_complete
    return _clearing(run, stage), r"m_{ik} = a_{ik}/a_{kk}\;\;(i \neq k),\quad A \leftarrow \lit{M_k}\,A"


def row_operations(run: JordanRun, stage: lu.Stage) -> dict[int, str]:
    k = stage.k - 1
    return {i: words.row_operation(run, m, k) for i, m in enumerate(stage.a[:, k]) if i != k}


def _opening(run: JordanRun) -> str:
    if run.n == 1 or run.pivoting in ("manual", "scaled"):
        return words.opening(run)
    return "Each pivot will clear its column above as well as below, so no back substitution is left to do."


def _clearing(run: JordanRun, stage: lu.Stage) -> str:
    k = stage.k - 1
    flops, below = run.reduction.flops[k], lu.dense_flops(run.n - k) - lu.dense_flops(run.n - k - 1)
    done = f"$M{subscript(k)}$ clears column {k + 1} in {counted(flops, 'flop')}"
    done += f", {show(flops - below)} more than $LU$." if k else ", just as in $LU$."
    if stage.k == run.n:
        return f"{done} Only the diagonal is left."
    return done + f" Now click a pivot in column {k + 2}." * (run.pivoting == "manual" and stage.k < run.n - 1)


def _verdict(run: JordanRun, view: str) -> str:
    cost = f"{counted(sum(run.reduction.flops), 'flop')} on $A$, where $LU$ takes {show(sum(run.factors.flops))}"
    found, error = ("$A^{-1}$", run.inverse_error) if view == "inverse" else ("$x$", run.accuracy)
    if run.system.is_singular:
        return f"{NAME} finishes, but $A$ {run.system.verb} singular: there is no single true {found}."
    if run.arithmetic.is_exact or error.value is None:
        return f"Dividing each row by its pivot gives {found}. That took {cost}."
    if view == "solve" and run.residuals:
        errors = f"{in_words(error, 2)}, and {in_words(run.by_lu.accuracy, 2)} by $LU$"
        residuals = " against ".join(show(residual, 2) for residual in run.residuals)
        return f"The relative error of $x$ is {errors}. The largest residual is {residuals}."
    return f"The relative error of {found} is {in_words(error, 2)}, after {cost}."
