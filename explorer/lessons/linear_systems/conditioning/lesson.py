"""The condition number: how much a system magnifies the errors in its data."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems import conditioning_plots as plots
from explorer.lessons.linear_systems.conditioning_lemma import can_show_lemma, lemma_view
from explorer.lessons.linear_systems.conditioning_study import Study, inverse_of
from explorer.lessons.linear_systems.vector_pictures import Exponent, indexed, usual_norms
from explorer.lessons.lost_digits import marked
from explorer.lessons.stepped_matrix import editable, typed_right_side
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, check_system, double_if_possible, follow_matrix, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import decimal
from explorer.model.panels import Column, Matrices, Matrix, Panel, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Notice, Scene, Value, below, beside
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import conditioning, lu
from explorer.numerics.linear_systems.reference import is_quick_exactly

_EXACT_A = r"\frac{\|\Delta x\|}{\|x\|} \le \kappa(A) \frac{\|\Delta b\|}{\|b\|}"
_BOTH = (
    r"\frac{\|\Delta x\|}{\|x\|} \le \frac{\kappa}{1 - \|A^{-1}\| \|\Delta A\|}"
    r"\left(\frac{\|\Delta A\|}{\|A\|} + \frac{\|\Delta b\|}{\|b\|}\right)"
)
_RESIDUAL = r"\frac{\|\tilde x - x\|}{\|x\|} \le \kappa(A) \frac{\|b - A\tilde x\|}{\|b\|}"
_LARGEST_PLOTTED = 1e100


def _is_perturbed(lesson: Any) -> bool:
    return bool(lesson.view != "digits")


def _hilbert(n: int) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in conditioning.hilbert(n)]


class Conditioning(Lesson):
    """Nearly parallel lines turn a small change of the data into a large change of the solution."""

    id = "conditioning"
    title = "Conditioning"
    section = "3.11.3"
    presets: ClassVar = {
        "Nearly parallel lines": {},
        "The same lines, a harmless change": {"db": "[0.04 0.048]"},
        "Perpendicular lines": {"A": "[1 1; -1 1]", "b": "[2 1]"},
        "A tiny determinant is harmless": {"A": "[0.001 0.001; -0.001 0.001]", "b": "[0.002 0.001]"},
        "The matrix changes too": {"dA": "[0 0; 0.02 -0.02]", "db": "[-0.01 0.02]"},
        "Both bounds against real errors": {"view": "bounds", "dA": "[0 0; 0 -0.02]", "db": "[-0.01 0.02]"},
        "Small residual, large error": {"A": "[1 1; 1 1.0001]", "db": "[0 0.0001]", "view": "residual"},
        "A change that makes A singular": {"dA": "[0 0; 0 -0.4]", "db": "[0 0.1]"},
        "Lemma 3.1: room for a change of A": {"view": "lemma", "dA": "[0 0; 0.03 -0.13]"},
        "Hilbert matrices lose digits": {"A": _hilbert(8), "view": "digits"},
        "Hilbert in single precision": {"A": _hilbert(5), "view": "digits", "arithmetic": "single"},
    }

    A = kinds.Matrix("[1 1; 1 1.4]", "Matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    db = kinds.maybe(
        kinds.Vector(
            [],
            r"Change $\Delta b$",
            most=kinds.LARGEST_ORDER,
            when=lambda lesson: lesson.view not in ("digits", "lemma"),
            hint="Left empty, it is 2% of b in the worst direction, or zero if A is changed.",
        )
    )
    dA = kinds.maybe(kinds.Matrix("[0]", r"Change $\Delta A$", square=True, when=_is_perturbed), "no change")
    p = Exponent(rare=True)
    view = kinds.Choice(
        "change",
        "Show",
        {
            "change": "The change of x",
            "bounds": "Both bounds",
            "residual": "Residual and error",
            "lemma": "How far A may change",
            "digits": "Digits lost",
        },
    )
    arithmetic = kinds.Precision("double", when=lambda lesson: lesson.view == "digits")

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic)
        if len(changes.get("A", self.A)) != len(self.A):
            following |= {"db": None, "dA": None}
        return following

    def check(self) -> None:
        check_system(self.A, self.b, self.arithmetic if self.view == "digits" else DOUBLE)
        n = len(self.A)
        if self.db is not None and len(self.db) != n:
            raise InputError(f"Give db as many entries as A has rows, {n}, or leave it empty.", parameter="db")
        if self.dA is not None and len(self.dA) != n:
            raise InputError(f"Give dA the size of A, {n}×{n}, or leave it empty.", parameter="dA")

    def scene(self) -> Scene:
        study = kept(Study(self.A, self.b, self.db, self.dA, float(self.p)))
        kappa, is_exact = study.kappa, inverse_of(self.A).is_exact
        is_lemma = self.view == "lemma" and can_show_lemma(study)
        if is_lemma:
            scene = lemma_view(study)
        else:
            scene = self._digits(study) if self.view == "digits" and study.x is not None else self._perturbation(study)
        shows_error = _is_perturbed(self) and not is_lemma
        is_estimate = kappa is not None and kappa.is_estimate
        condition = double_if_possible(kappa.value) if kappa else math.inf if is_exact else None
        is_rough = is_estimate or (kappa is not None and not is_exact and kappa.value > 1e11)
        text = None
        if kappa:
            text = "≈ " + decimal(kappa.value, 2) if is_rough else _unpadded(kappa.value, 4)
        label = "Condition " + indexed(r"\kappa", study.p) + ", estimated" * is_estimate
        results = [
            ("change_of_b", r"$\|\Delta b\| / \|b\|$" if self.view != "residual" else None, study.change_of_b),
            (
                "change_of_A",
                r"$\|\Delta A\| / \|A\|$" if study.changes_A else None,
                study.change_of_A if kappa else None,
            ),
            ("residual", "Relative residual" if self.view == "residual" else None, study.residual),
            ("error", "Relative error of $x$", study.error),
            ("bound", "Its bound", study.bound),
        ]
        values = [
            Value("condition", label, condition, text=text),
            *(
                Value(name, title if shows_error else None, double_if_possible(value), _role(name), digits=3)
                for name, title, value in results
            ),
            *scene.values,
            *uncut([Value("x", None, study.x), Value("dx", None, study.dx)], self.A, self.b, self.db, self.dA),
            Value("estimated", None, is_estimate),
        ]
        notices = _notices(study, shows_error)
        if self.view == "lemma" and not is_lemma:
            notices.append(
                Notice("info", "Lemma 3.1 is drawn only for an invertible $A$ of up to 12×12 short entries.")
            )
        return replace(scene, values=values, notices=notices, actions=usual_norms(study.p))

    def _perturbation(self, study: Study) -> Scene:
        data: list[Matrix | str] = [editable(self.A, "A"), "$x =$", typed_right_side(self.A, self.b)]
        changes: list[Matrix | str] = [] if self.dA is None else [editable(self.dA, "dA", r"$\Delta A$")]
        changes.append(editable(study.db, "db", r"$\Delta b$"))
        matrices = Matrices([*data, " ", *changes])
        can_plot = study.x is not None and study.kappa is not None and study.kappa.upper < _LARGEST_PLOTTED
        layout: Layout = matrices
        if self.view == "bounds" and can_plot and study.size_of_b:
            layout = below(plots.bounds_plot(study), matrices, weights=[3.4, 1])
        elif len(self.A) == 2:
            side = below(plots.data_plot(study), Matrices(data), Matrices(changes), weights=[2.7, 1, 1])
            layout = beside(plots.solution_plot(study), side, weights=[1.55, 1])
        elif study.error is not None:
            of_x, of_b = plots.entry_plots(study)
            layout = below(of_x, beside(of_b, Matrices(data[:1])))
        is_residual = self.view == "residual"
        return Scene(
            layout,
            _sentence(study, is_residual),
            formula=_RESIDUAL if is_residual else _BOTH if study.changes_A or self.view == "bounds" else _EXACT_A,
            code=[conditioning.condition, conditioning.error_bound, conditioning.change_of_solution],
        )

    def _digits(self, study: Study) -> Scene:
        assert study.x is not None
        assert study.kappa is not None
        arithmetic, alpha = self.arithmetic, max(conditioning.log10(study.kappa.value), 0)
        computed = plots.rounded_solution(self.A, self.b, arithmetic)
        digits, m = plots.digits_kept(computed, study.x, study.p, arithmetic), arithmetic.digits
        promised = float(m) if arithmetic.is_exact else max(m - alpha - 1, 0)
        if arithmetic.is_exact:
            sentence = "Exact fractions lose no digit, whatever the condition number: it only magnifies errors."
        elif computed is None:
            sentence = f"In {arithmetic.title} the elimination breaks down, although $A$ is invertible."
        else:
            sentence = (
                f"For $n$ = {len(self.A)}, $\\kappa$ = {_unpadded(study.kappa.value, 2)}. Of $m$ = {m} digits the rule "
                f"trusts {promised:.1f}, and {digits:.1f} are right."
            )
            sentence += " The rule ignores growth and underflow." * (digits < promised - 1)
        plot = plots.digits_plot(alpha, digits, study.p, arithmetic, len(self.A))
        return Scene(
            beside(plot, _computed_panel(computed, study.x, min(m, 16)), weights=[2.1, 1]),
            sentence,
            formula=r"\kappa = 10^{\alpha}: \quad m - \alpha - 1 \text{ digits remain}",
            values=[
                Value("digits", "Correct digits", digits, Role.RIVAL, text=f"{digits:.1f}"),
                Value("trusted_digits", "By the rule of thumb", promised, text=f"{promised:.1f}"),
                Value("computed", None, computed),
            ],
            code=[conditioning.condition, lu.factor, lu.solve],
        )


def _role(name: str) -> Role:
    return Role.ERROR if name == "error" else Role.EXACT


def _unpadded(value: Fraction, digits: int) -> str:
    """With more digits where zeros would stand in for them: 40002, not 40000."""
    return decimal(value, max(digits, len(str(round(value)))) if value < 10**5 else digits)


def _computed_panel(computed: Array | None, true: Array, digits: int) -> Panel:
    """A table where a matrix would turn into a heat map, which shows no digits."""
    title = "The computed $x$"
    if computed is None:
        return Matrices(["No solution"], title=title)
    cells = [marked(value, wanted, digits) for value, wanted in zip(computed, true, strict=True)]
    if len(cells) <= LARGEST_IN_NUMBERS:
        return Matrices([Matrix(np.array(cells, dtype=object))], title=title)
    return Table(
        "computed", [Column("$i$"), Column("$x_i$")], [[i, cell] for i, cell in enumerate(cells, 1)], title=title
    )


def _percent(share: Fraction) -> str:
    return decimal(100 * share, 3) + "%"


def _sentence(study: Study, is_residual: bool) -> str:
    if study.kappa is None or study.x is None:
        if inverse_of(study.A).is_exact:
            return "$A$ is singular, so $\\kappa$ = ∞: there is no single solution to perturb."
        return "$A$ is singular, or too close to it for its condition number to be found at this size."
    if study.dx is None:
        if is_quick_exactly(study.perturbed_A):
            return r"$A + \Delta A$ is singular: the perturbed system has no single solution."
        return r"$A + \Delta A$ is singular, or too close to it for a solution to be found at this size."
    if study.error is None or study.change_of_b is None or study.residual is None:
        return "With $b$ = 0 the solution is 0, and a relative error has no meaning."
    change, error = study.change_of_b + study.change_of_A, _percent(study.error)
    kappa = f"$\\kappa$ {'≈' if study.kappa.is_estimate else '='} {_unpadded(study.kappa.value, 3)}"
    if not change:
        return f"Nothing is perturbed yet. A change of $b$ can grow by a factor of up to {kappa}."
    if is_residual:
        missed = f"$\\tilde x$ misses the equations by {_percent(study.residual)} and the solution by {error}."
        return f"{missed} The ratio can reach {kappa}."
    if not study.changes_A:
        factor = decimal(study.error / change, 3)
        moved = f"A change of {_percent(change)} in $b$ moves $x$ by {error}"
        return f"{moved}: a factor of {factor}, where {kappa} is the limit."
    moved = (
        f"Changes of {_percent(study.change_of_A)} in $A$ and {_percent(study.change_of_b)} in $b$ move $x$ by {error}"
    )
    return f"{moved}; " + (
        "no bound applies." if study.bound is None else f"the worst case is at most {_percent(study.bound)}."
    )


def _notices(study: Study, is_perturbed: bool) -> list[Notice]:
    kappa, notices = study.kappa, []
    if kappa is None:
        return []
    if kappa.is_estimate:
        text = "For this $p$ the matrix norms are only estimated. The bounds use upper limits for them, and so hold."
        notices.append(Notice("info", text))
    if is_perturbed and kappa.upper * study.change_of_A >= 1:
        product = "up to " * kappa.is_estimate + decimal(kappa.upper * study.change_of_A, 3)
        text = rf"Theorem 3.8 needs $\|A^{{-1}}\|\,\|\Delta A\| < 1$, and here that is {product}."
        notices.append(Notice("warning", text))
    if not study.A.is_rational and kappa.value > 1e40:
        notices.append(Notice("warning", "Irrational entries are cut to 50 digits, so $A$ may well be singular."))
    return notices
