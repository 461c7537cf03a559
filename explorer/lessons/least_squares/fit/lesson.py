"""Least squares fits of lines, polynomials and any typed basis."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.fit import panels, words
from explorer.lessons.least_squares.fit.study import Study, same_line
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import EXACT
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.householder import householder_steps
from explorer.numerics.least_squares.reference import normal_equations, power_sums
from explorer.numerics.least_squares.solvers import SOLVERS
from explorer.numerics.linear_systems.reference import exact_solution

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


_WAVE = [[k / 2, round(2 + 1.5 * np.sin(k / 2 + 0.6) + 0.35 * np.sin(k * k + 1), 2)] for k in range(17)]
_YEARS = [[year, f"{(year - 2010) ** 6}e-6"] for year in range(2000, 2021)]
_ROUNDED_CALL = """
    A = model.matrix(x)
    scale = 2.0 ** np.frexp(abs(A).max(axis=0))[1]  # Powers of two round nothing.
    solved = {solve}(A / scale, y)
    z = None if solved.x is None else model.coefficients(solved.x / scale)
    print(solved.status, z)"""
_POWERS_CALL = """
    x, y = exact.array(points).T
    sums, moments = power_sums(x, y, n - 1)
    z = exact_solution(np.array([sums[i : i + n] for i in range(n)]), moments).x
    print(*z)"""
_BASIS_CALL = """
    x, y = exact.array(points).T
    A = np.array([[f.evaluate(point, exact) for f in basis] for point in x])
    z = normal_equations(A, y).basic
    print(*z)"""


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
            following |= same_line(self.guess, self.points.array[:, 0], changes["points"].array[:, 0])
        return following

    def unused(self) -> dict[str, str]:
        return {} if self.basis is None else dict.fromkeys(("degree", "centred"), "the basis is fitted as it is given")

    def scene(self) -> Scene:
        # An exact study is always centred, which would hide what raw powers do to the three solvers.
        is_exact = self.solver == "exact" and self.view != "solvers"
        study = kept(Study(self.points, self.degree, self.basis, self.centred, is_exact))
        views = {
            "fit": lambda: panels.best_view(study, self.solver),
            "hand": lambda: panels.hand_view(study, self.solver, self.guess, self.reveal),
            "equations": lambda: panels.equations_view(study, self.solver),
            "solvers": lambda: panels.solvers_view(study),
        }
        scene, (code, call) = views[self.view](), _code(study, self.solver)
        limits = [notice for f in self.basis or () for notice in limit_notices(f, study.x)]
        return replace(
            scene,
            values=[*scene.values, *words.values(study, self.solver, self.view == "hand", self.reveal)],
            notices=[*words.notices(study, self.solver), *limits[:1]],
            code=code,
            call=call if study.kept and study.answer(self.solver).status not in ("undefined", "too-long") else None,
        )


def _code(study: Study, solver: str) -> tuple[list[Callable[..., Any]], Call]:
    if solver != "exact":
        call = Call(
            _ROUNDED_CALL.format(solve=SOLVERS[solver].__name__), np=np, model=study.model, x=study.x, y=study.y
        )
        return [SOLVERS[solver], *[householder_steps] * (solver == "qr")], call
    given = {"np": np, "exact": EXACT, "points": study.listed_points}
    if study.basis is None:
        return [power_sums], Call(_POWERS_CALL, **given, n=len(study.kept), exact_solution=exact_solution)
    return [normal_equations], Call(_BASIS_CALL, **given, basis=study.basis)
