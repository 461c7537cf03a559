"""The condition number: how much a system magnifies the errors in its data."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems.conditioning import guess, words
from explorer.lessons.linear_systems.conditioning.challenges import CHALLENGES
from explorer.lessons.linear_systems.conditioning.panels import bounds, change, digits, lemma
from explorer.lessons.linear_systems.conditioning.study import Study, can_show_lemma
from explorer.lessons.linear_systems.vector_pictures import Exponent, usual_norms
from explorer.lessons.system_run import check_system, follow_matrix
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import conditioning
from explorer.tabular.grid import Grid


def _hilbert(n: int) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in conditioning.hilbert(n)]


def _shows_error(lesson: "Conditioning") -> bool:
    return lesson.view not in ("digits", "lemma", "inverse")


def _has_guess(lesson: "Conditioning") -> bool:
    return lesson.x_approx is not None and _shows_error(lesson)


def _may_change_A(lesson: "Conditioning") -> bool:
    return lesson.view not in ("digits", "inverse") and not _has_guess(lesson)


class Conditioning(Lesson):
    """Nearly parallel lines turn a small change of the data into a large change of the solution."""

    id = "conditioning"
    title = "Conditioning"
    section = "3.11.3"
    presets: ClassVar = {
        "Nearly parallel lines": {},
        "The same lines, a harmless change": {"db": "[0.04 0.048]"},
        "The lines shift, the crossing slides": {"view": "lines"},
        "Perpendicular lines": {"A": "[1 1; -1 1]", "b": "[2 1]"},
        "A tiny determinant is harmless": {"A": "[0.001 0.001; -0.001 0.001]", "b": "[0.002 0.001]"},
        "The matrix changes too": {"dA": "[0 0; 0.02 -0.02]", "db": "[-0.01 0.02]"},
        "Both bounds against real errors": {"view": "bounds", "dA": "[0 0; 0 -0.02]", "db": "[-0.01 0.02]"},
        "Small residual, large error": {"A": "[1 1; 1 1.0001]", "db": "[0 0.0001]", "view": "residual"},
        "A change that makes A singular": {"dA": "[0 0; 0 -0.4]", "db": "[0 0.1]"},
        "Lemma 3.1: room for a change of A": {"view": "lemma", "dA": "[0 0; 0.03 -0.13]"},
        "Hilbert matrices lose digits": {"A": _hilbert(8), "view": "digits"},
        "Hilbert in single precision": {"A": _hilbert(5), "view": "digits", "arithmetic": "single"},
        "A guess that nearly fits": {"A": "[2 1; 2.01 1]", "b": "[3 3.01]", "x_approx": "[0 3]", "p": "inf"},
        "κ from the inverse": {"A": _hilbert(3), "p": "inf", "view": "inverse"},
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[1 1; 1 1.4]", "Matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    x_approx = kinds.maybe(
        kinds.Vector([], r"Approximate solution $\tilde x$", most=kinds.LARGEST_ORDER, when=_shows_error), "none"
    )
    db = kinds.maybe(
        kinds.Vector(
            [],
            r"Change $\Delta b$",
            most=kinds.LARGEST_ORDER,
            when=lambda lesson: _shows_error(lesson) and not _has_guess(lesson),
            hint="Left empty, it is 2% of b in the worst direction, or zero if A is changed.",
        )
    )
    dA = kinds.maybe(kinds.Matrix("[0]", r"Change $\Delta A$", square=True, when=_may_change_A), "no change")
    p = Exponent(rare=True)
    view = kinds.Choice(
        "change",
        "Show",
        {
            "change": "The change of x",
            "lines": "The lines move",
            "bounds": "Both bounds",
            "residual": "Residual and error",
            "lemma": "How far A may change",
            "digits": "Digits lost",
            "inverse": "κ from the inverse",
        },
    )
    arithmetic = kinds.Precision("double", when=lambda lesson: lesson.view == "digits")

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic, self.from_example("b"))
        if len(changes.get("A", self.A)) != len(self.A):
            following |= {"db": None, "dA": None, "x_approx": None}
        if changes.get("x_approx") is not None:
            following |= {"db": None, "dA": None} | ({} if self.view == "bounds" else {"view": "residual"})
        elif changes.get("db") is not None or changes.get("dA") is not None:
            following["x_approx"] = None
        return following

    def check(self) -> None:
        check_system(self.A, self.b, self.arithmetic if self.view == "digits" else DOUBLE)
        n = len(self.A)
        if self.db is not None and len(self.db) != n:
            raise InputError(f"Give db as many entries as A has rows, {n}, or leave it empty.", parameter="db")
        if self.dA is not None and len(self.dA) != n:
            raise InputError(f"Give dA the size of A, {n}×{n}, or leave it empty.", parameter="dA")
        if self.x_approx is not None:
            self._check_guess(self.x_approx)

    def _check_guess(self, x: Grid) -> None:
        if len(x) != (n := len(self.A)):
            raise InputError(f"Give x_approx {n} entries, one for each column of A.", parameter="x_approx")
        if self.db is not None or self.dA is not None:
            raise InputError("Give either x_approx or the changes db and dA.", parameter="x_approx")
        try:
            _ = self._study().db
        except InputError:
            raise InputError("The residual is beyond a double; scale the system.", parameter="x_approx") from None

    def _study(self) -> Study:
        return kept(Study(self.A, self.b, self.db, self.dA, float(self.p), self.x_approx))

    def _view(self, study: Study) -> str:
        """The one that is chosen, or the nearest that these data allow."""
        can_show = {
            "lemma": lambda: can_show_lemma(study),
            "digits": lambda: study.x is not None,
            "bounds": lambda: bounds.can_show_bounds(study),
        }
        view = self.view if can_show.get(self.view, lambda: True)() else "change"
        return "residual" if view in ("change", "lines") and self.x_approx is not None else view

    def scene(self) -> Scene:
        study = self._study()
        view = self._view(study)
        views: dict[str, Callable[[], Scene]] = {
            "change": lambda: change.change_view(study, view),
            "lines": lambda: change.change_view(study, view),
            "bounds": lambda: bounds.bounds_view(study),
            "residual": lambda: guess.guess_view(study),
            "lemma": lambda: lemma.lemma_view(study),
            "digits": lambda: digits.digits_view(study, self.arithmetic),
            "inverse": lambda: change.inverse_view(study),
        }
        scene, shows_error = views[view](), view not in ("digits", "lemma", "inverse")
        if view in ("change", "lines", "residual") and not any(map(self.hides, words.CHANGES)):
            scene = change.headed(scene, study, view)
        values = words.values(study, view, shows_error, scene.values)
        return replace(
            scene,
            statement=words.statement(study, view, self.arithmetic),
            values=values if self.x_approx is None else guess.with_values(study, values, view),
            notices=words.notices(study, self.view, shows_error),
            actions=usual_norms(study.p),
        )
