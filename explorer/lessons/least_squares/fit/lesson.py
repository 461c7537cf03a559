"""Least squares fits of lines, polynomials and any typed basis."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.function_checks import limit_notices
from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares import fit_panels as panels
from explorer.lessons.least_squares import fit_words as words
from explorer.lessons.least_squares.common import SOLVER_TITLES
from explorer.lessons.least_squares.fit_study import Study
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Graph, Handles, Role, series
from explorer.model.numerals import show
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Action, Scene, Value, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.fitting import fit_weights
from explorer.numerics.least_squares.householder import householder_qr, norm
from explorer.numerics.least_squares.reference import normal_equations, polynomial_equations
from explorer.numerics.least_squares.solvers import SOLVERS

HIGHEST_DEGREE = 30


def _split(text: str) -> list[str]:
    """A comma between digits is a decimal comma, and one in brackets belongs to min or max."""
    parts, start = [], 0
    for mark in re.finditer(r";|(?<!\d),|,(?!\d)", text):
        part = text[start : mark.start()]
        if mark[0] == ";" or sum(map(part.count, "([{")) == sum(map(part.count, ")]}")):
            parts.append(part)
            start = mark.end()
    return [*parts, text[start:]]


class Basis(Parameter[tuple[Formula, ...]]):
    """Formulas with semicolons or commas between them."""

    def parse(self, value: object) -> tuple[Formula, ...]:
        parts = value if isinstance(value, list | tuple) else _split(value) if isinstance(value, str) else [value]
        parts = [part.strip() if isinstance(part, str) else part for part in parts]
        if not 1 <= len(parts := [part for part in parts if not isinstance(part, str) or part]) <= HIGHEST_DEGREE + 1:
            raise InputError(f"Give from 1 to {HIGHEST_DEGREE + 1} functions, such as 1; sin(x); cos(x).")
        formulas = []
        for k, part in enumerate(parts, start=1):
            try:
                formulas.append(kinds.Function("x").parse(part))
            except InputError as error:
                raise InputError(f"Function {k} (put semicolons between them): {error}") from None
        return tuple(formulas)

    def text(self, value: tuple[Formula, ...]) -> str:
        return "; ".join(f.text for f in value)

    def notices(self, value: tuple[Formula, ...]) -> tuple[str, ...]:
        return tuple(notice for f in value for notice in f.notices)


def _line(ends: Floats, heights: Floats, x: Floats) -> Floats:
    share = (x - ends[0]) / (ends[1] - ends[0])
    return np.asarray((1 - share) * heights[0] + share * heights[1])


_WAVE = [[k / 2, round(2 + 1.5 * np.sin(k / 2 + 0.6) + 0.35 * np.sin(k * k + 1), 2)] for k in range(17)]
_YEARS = [[year, f"{(year - 2010) ** 6}e-6"] for year in range(2000, 2021)]


class Fit(Lesson):
    """The best fit makes the total area of the residuals' squares as small as it can be."""

    id = "fit"
    title = "Fitting data"
    section = "5"
    presets: ClassVar = {
        "Example 5.1: linear regression": {},
        "Try a line by hand": {"points": "[0 1.2; 1 1.1; 2 2.9; 3 2.4; 4 4.3; 5 3.6; 6 5.4]", "view": "hand"},
        "Example 5.2: a parabola": {"degree": 2},
        "The normal equations": {"degree": 2, "solver": "exact", "view": "equations"},
        "A wave: 1, sin x, cos x": {"points": _WAVE, "basis": "1; sin(x); cos(x)"},
        "One outlier tilts the line": {"points": "[0 1; 1 1.5; 2 2; 3 2.5; 4 3; 5 3.5; 6 4; 7 0.5]"},
        "Degree 6 in years": {"points": _YEARS, "degree": 6},
        "Three solvers, raw powers": {
            "points": [[10 + x / 2, y] for x, y in _WAVE],
            "degree": 5,
            "centred": False,
            "view": "solvers",
        },
        "Too few points": {"points": "[0 1; 1 3; 3 2]", "degree": 4},
        "A dependent basis": {"points": _WAVE, "basis": "1; sin(x); cos(x); sin(x+1)"},
    }

    points = kinds.Points("[0 1; 1 3; 2 2; 3 5; 4 4]", distinct=False)
    degree = kinds.Integer(
        1,
        "Degree",
        low=0,
        high=HIGHEST_DEGREE,
        slider=(0, 10),
        when=lambda lesson: lesson.basis is None and lesson.view != "hand",
    )
    basis = kinds.maybe(
        Basis("1", "Basis", when=lambda lesson: lesson.view != "hand", hint="Such as 1; sin(x); cos(x)"), "powers of x"
    )
    solver = kinds.Choice(
        "qr",
        "Solver",
        {"normal": "Normal", "qr": "QR", "svd": "SVD", "exact": "Exact"},
        when=lambda lesson: lesson.view != "hand",
    )
    view = kinds.Choice(
        "fit",
        "Show",
        {
            "fit": "The best fit",
            "hand": "A line by hand",
            "equations": "A and the normal equations",
            "solvers": "The digits of each solver",
        },
    )
    centred = kinds.Switch(
        True,
        "Centre $x$ before solving",
        when=lambda lesson: lesson.basis is None and lesson.view != "hand",
        rare=True,
        hint="The coefficients are given in powers of x either way.",
    )
    guess = kinds.maybe(kinds.Vector([], "", fewest=2, most=2))
    """The heights of the user's line at the smallest and the largest x."""
    reveal = kinds.Switch(False)

    def follow(self, changes: Changes) -> Changes:
        following: dict[str, Any] = {}
        if "degree" in changes:
            following["basis"] = None
        if changes.get("view") == "hand":
            following |= {"degree": 1, "basis": None, "reveal": False}
        elif self.view == "hand" and (changes.get("degree", 1) != 1 or changes.get("basis") is not None):
            following["view"] = "fit"
        if abs(len(changes.get("points", self.points)) - len(self.points)) > 1:
            following["guess"] = None
        elif "points" in changes:
            following |= self._same_line(changes["points"].array[:, 0])
        return following

    def _same_line(self, x: Floats) -> Changes:
        """The user's line stays where it is when an outermost point is moved, added or removed."""
        old = self.points.array[:, 0]
        if self.guess is None or spread(x) == spread(old) or np.count_nonzero(~np.isin(x, old)) > 1:
            return {}
        with np.errstate(all="ignore"):
            heights = _line(np.array(spread(old)), self.guess.array, np.array(spread(x)))
        return {"guess": [float(f"{height:.12g}") for height in heights] if np.isfinite(heights).all() else None}

    def unused(self) -> dict[str, str]:
        return {} if self.basis is None else dict.fromkeys(("degree", "centred"), "the basis is fitted as it is given")

    def scene(self) -> Scene:
        # An exact study is always centred, which would hide what raw powers do to the three solvers.
        is_exact = self.solver == "exact" and self.view != "solvers"
        study = kept(Study(self.points, self.degree, self.basis, self.centred, is_exact))
        views = {"fit": self._best, "hand": self._by_hand, "equations": self._equations, "solvers": self._solvers}
        scene = views[self.view](study)
        limits = [notice for f in self.basis or () for notice in limit_notices(f, study.x)]
        code: list[Callable[..., Any]] = [polynomial_equations if self.basis is None else normal_equations]
        if self.solver != "exact":
            code = [SOLVERS[self.solver], *[householder_qr] * (self.solver == "qr"), fit_weights]
        return replace(
            scene,
            values=[*scene.values, *self._values_of(study)],
            notices=[*words.notices(study, self.solver), *limits[:1]],
            code=code,
        )

    def _best(self, study: Study) -> Scene:
        residuals = study.answer(self.solver).residuals
        marks = [*panels.squares(study, residuals), *panels.curve(study, self.solver, "fit")]
        plot, small = panels.data_plot(study, marks), panels.residual_plot(study, residuals)
        table = panels.coefficient_panel(study, (self.solver,))
        if study.size <= 4:
            layout = or_wide(
                below(plot, beside(small, table, weights=(4, 5)), weights=(2, 1)),
                beside(plot, below(small, table), weights=(3, 2)),
            )
        else:
            layout = beside(below(plot, small, weights=(2, 1)), table, weights=(3, 2))
        return Scene(
            layout,
            words.fit_sentence(study, self.solver),
            formula=r"\min_z \|Az - b\|_2^2 = \min_z \sum r_i^2",
            actions=[Action("Try a line by hand", {"view": "hand"})] if (self.degree, self.basis) == (1, None) else [],
        )

    def _by_hand(self, study: Study) -> Scene:
        ends = np.array(spread(study.x))
        heights = np.full(2, np.mean(study.y / 2) * 2) if self.guess is None else self.guess.array
        # The handles stand a little outside the points, where they cannot be mistaken for one.
        places = np.array(spread(study.x, 0.1)) if study.distinct > 1 else ends

        def line(x: Floats) -> Floats:
            return _line(ends, heights, x)

        def move(i: int, x: float, y: float) -> Changes:
            moved = np.where(np.arange(2) == i, y, line(places))
            return {"guess": [float(f"{height:.12g}") for height in np.interp(ends, places, moved)]}

        residuals = line(study.x) - study.y
        marks = [
            *panels.squares(study, residuals),
            *(panels.curve(study, self.solver, "best line") if self.reveal else []),
            Graph(line, Role.RIVAL, label="your line"),
            Handles("end of your line", places, line(places), move, Role.RIVAL, axis="y"),
        ]
        is_line = self.degree == 1 and self.basis is None
        best = study.answer(self.solver).residual_norm if is_line else None
        plot, small = panels.data_plot(study, marks), panels.residual_plot(study, residuals)
        return Scene(
            or_wide(below(plot, small, weights=(5, 2)), beside(plot, small, weights=(5, 2))),
            words.hand_sentence(norm(residuals), best, self.reveal),
            formula=r"\min_{a,b} \sum (a x_i + b - y_i)^2",
            values=[Value("guess_residual_norm", r"$\|r\|_2$ of your line", norm(residuals), Role.RIVAL, digits=4)],
            actions=[Action("Reveal the best line", {"reveal": not self.reveal}, on=self.reveal)],
        )

    def _equations(self, study: Study) -> Scene:
        system, normal = panels.system_panels(study)
        marks = [*panels.squares(study, study.answer(self.solver).residuals), *panels.curve(study, self.solver, "fit")]
        return Scene(
            below(
                beside(system, panels.data_plot(study, marks)),
                beside(normal, panels.coefficient_panel(study, (self.solver,))),
                weights=(3, 2),
            ),
            words.equations_sentence(study),
            formula="A^TAz = A^Tb",
        )

    def _solvers(self, study: Study) -> Scene:
        # The three mostly coincide, so each lets the one before it show through.
        marks = [
            replace(mark, line=("solid", "dashed", "dotted")[k])
            for k, (name, title) in enumerate(SOLVER_TITLES.items())
            for mark in panels.curve(study, name, title, series(k))
        ]
        plot, table = panels.data_plot(study, marks), panels.coefficient_panel(study, tuple(SOLVERS))
        return Scene(
            or_wide(below(plot, table, weights=(4, 5)), beside(plot, table, weights=(1, 2))),
            words.solvers_sentence(study),
            formula=r"\kappa_2(A^TA) = \kappa_2(A)^2",
        )

    def _values_of(self, study: Study) -> list[Value]:
        answer, is_secret = study.answer(self.solver), self.view == "hand" and not self.reveal
        size = answer.residual_norm
        text = f"{show(size, 1)} (rounding)" if size and answer.is_perfect else None
        condition = study.condition
        is_beyond = condition is not None and condition > 1e14
        is_exact = self.solver == "exact" and study.is_rational and study.equations is not None
        squared = study.equations.residual_squared if is_exact and study.equations else size and size * size
        return [
            Value(
                "residual_norm", None if is_secret else r"$\|r\|_2$ of the fit", size, Role.ERROR, digits=4, text=text
            ),
            Value(
                "condition",
                None if self.view == "hand" else "$κ_2$, as solved",
                condition,
                digits=2,
                text="over 10¹⁴" if is_beyond else None,
            ),
            Value("count", "Points", len(self.points)),
            Value("coefficients", None, panels.exact_coefficients(study, answer.coefficients)),
            Value("residual_squared", None, squared),
            Value("rank", None, answer.rank if answer.status == "solved" else None),
            Value("status", None, answer.status),
        ]
