"""What went wrong in an elimination. A cause is named only once it has been tested."""

from dataclasses import replace

import numpy as np

from explorer.lessons.linear_systems.elimination.study import Study
from explorer.lessons.lost_digits import is_large_loss
from explorer.lessons.stepped_matrix import subscript
from explorer.lessons.system_run import rounded_pivot_notice, warnings
from explorer.model.certainty import in_words
from explorer.model.numerals import decimal
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import all_finite, exact, to_float

_CURE = 10
"""Other pivots cure a loss if they divide the error by this."""


def notices(run: Study) -> list[Notice]:
    return warnings(_stop(run), _singularity(run), _loss(run)) + _remarks(run)


def of_inverse(run: Study) -> list[Notice]:
    """The error of x would be a second one, of a vector that is not on show. It serves only where A⁻¹ has none."""
    error, true = run.inverse_error.value, run.true_inverse
    if error is None or true is None:
        return notices(run)
    if run.arithmetic.is_exact or not is_large_loss(error, run.n, run.arithmetic, times=3):
        return _remarks(run)
    kappa = decimal(abs(run.A.exact).sum(axis=1).max() * abs(true).sum(axis=1).max(), 3)
    text = rf"The condition number, $\kappa_\infty$ ≈ {kappa}, says how much $A^{{-1}}$ can magnify a rounding error."
    if (growth := run.factors.growth() or 1) >= 4:
        text += f" The entries also grew by a factor of {decimal(growth, 3)}."
    return warnings(text) + _remarks(run)


def _remarks(run: Study) -> list[Notice]:
    found = []
    if run.arithmetic.is_exact and not run.A.is_rational:
        found.append(Notice("info", "Irrational entries are rounded to fractions, so a true 0 may come out tiny."))
    if run.det and not run.arithmetic.is_exact and to_float(abs(run.det)) in (0, np.inf):
        found.append(
            Notice("info", f"The determinant, {decimal(run.det, run.digits)}, is beyond the range of a double.")
        )
    return found


def _stop(run: Study) -> str:
    if run.factors.status == "overflow":
        return f"The entries overflow in {run.arithmetic.title}. Scale $A$, or choose a wider arithmetic."
    if run.factors.status != "zero pivot":
        return ""
    k = run.factors.steps
    cure = "Click that one" if run.pivoting == "manual" else "Partial pivoting would exchange the rows"
    return f"Zero pivot in step {k + 1}, though column {k + 1} has a nonzero entry below it. {cure}."


def _singularity(run: Study) -> str:
    system = run.system
    if not system.is_singular:
        if run.factors.status == "singular":
            return rounded_pivot_notice(run.arithmetic, system.rank.is_proven)
        return "$A$ is too close to singular to check $x$, so none of its digits can be trusted." * (system.x is None)
    if not system.rank.is_proven:
        outcome = (
            "$Ax = b$ may have no solution, or many" if run.x is None else "no digit of $x$ or det $A$ can be trusted"
        )
        return f"{system.singularity}, so {outcome}."
    if run.x is not None:
        return f"{system.singularity}. Only rounding keeps its pivots from zero, so this $x$ and det $A$ mean nothing."
    return f"{system.singularity}: $Ax = b$ has no solution, or infinitely many."


def _loss(run: Study) -> str:
    if run.x is None or run.arithmetic.is_exact or not is_large_loss(run.error, run.n, run.arithmetic, times=30):
        return ""
    if not all_finite(run.x):
        return f"The solution overflows in {run.arithmetic.title}."
    loss, growth = run.loss, run.factors.growth() or 1
    if loss.is_conditioning or loss.underflows or loss.is_cut:
        return loss.words
    if loss.is_from_growth(growth):
        grew = f"The entries grew by a factor of {decimal(growth, 3)}, and their rounding errors with them"
        return f"{grew}{_forgotten_entry(run)}."
    multiplier = abs(run.L).max()
    if run.pivoting in ("none", "manual") and multiplier >= _CURE and (cure := _cure(run, "partial")):
        return f"A small pivot made a multiplier of size {decimal(multiplier, 3)}. {cure}"
    spread = exact(run.scales.max()) / exact(run.scales.min())
    if run.pivoting != "scaled" and spread >= _CURE and (cure := _cure(run, "scaled")):
        harm = "hid a poor pivot" if run.pivoting in ("none", "manual") else "misled the choice of pivot"
        return f"The rows' scales, {decimal(spread, 2)} to 1, {harm}. {cure}"
    return loss.words


def _cure(run: Study, pivoting: str) -> str:
    other = replace(run, pivoting=pivoting, chosen=())
    if other.error is None or run.error is None or _CURE * other.error > min(run.error, 1):
        return ""
    return f"With {pivoting} pivoting the error is {in_words(other.accuracy, 2)}."


def _forgotten_entry(run: Study) -> str:
    if not run.is_small:
        return ""
    i, j, product = run.worst_entry()
    got, wanted = decimal(product, run.digits), decimal(run.A.exact[i, j], run.digits)
    return f": $LU$ gives back {got} for $a{subscript(i, j)}$ = {wanted}" if got != wanted else ""
