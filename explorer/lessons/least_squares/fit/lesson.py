"""Least squares fits of lines, polynomials, any typed basis, exponentials and powers."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.fit import equation, growth_panels, growth_words, panels, words
from explorer.lessons.least_squares.fit.basis import HIGHEST_DEGREE, Basis
from explorer.lessons.least_squares.fit.challenges import CHALLENGES
from explorer.lessons.least_squares.fit.following import same_line, same_weights
from explorer.lessons.least_squares.fit.growth_study import GrowthStudy
from explorer.lessons.least_squares.fit.study import Study
from explorer.lessons.least_squares.problem import SOLVER_TITLES
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.model.variable import Variable
from explorer.numerics.arithmetic import EXACT
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.growth import line_in_logarithms
from explorer.numerics.least_squares.householder import householder_steps
from explorer.numerics.least_squares.reference import normal_equations, power_sums
from explorer.numerics.least_squares.solvers import SOLVERS
from explorer.numerics.linear_systems.reference import exact_solution

_WAVE = [[k / 2, round(2 + 1.5 * np.sin(k / 2 + 0.6) + 0.35 * np.sin(k * k + 1), 2)] for k in range(17)]
_YEARS = [[year, f"{(year - 2010) ** 6}e-6"] for year in range(2000, 2021)]
_LINEAR_VIEWS = ("hand", "solvers")
_DAY = "[0 11.2; 1/6 9.4; 1/3 14.1; 1/2 19.8; 2/3 20.3; 5/6 15]"
_PLANETS = "[0.387 0.241; 0.723 0.615; 1 1; 1.524 1.881; 5.203 11.86]"
_ROUNDED_CALL = """
    A = model.matrix(x){weighting}
    scale = 2.0 ** np.frexp(abs(A).max(axis=0))[1]  # Powers of two round nothing.
    solved = {solve}(A / scale, y)
    z = None if solved.x is None else model.coefficients(solved.x / scale)
    print(solved.status, z)"""
_WEIGHTING = "\n    A, y = A * np.sqrt(w)[:, None], y * np.sqrt(w)"
_POWERS_CALL = """
    x, y = exact.array(points).T
    sums, moments = power_sums(x, y, n - 1, w)
    z = exact_solution(np.array([sums[i : i + n] for i in range(n)]), moments).x
    print(*z)"""
_BASIS_CALL = """
    x, y = exact.array(points).T
    A = np.array([[f.evaluate(point, exact) for f in basis] for point in x])
    z = normal_equations(A, y, w).basic
    print(*z)"""


def _is_linear(lesson: "Fit") -> bool:
    return lesson.model == "linear" and lesson.view != "hand"


def _has_powers(lesson: "Fit") -> bool:
    return _is_linear(lesson) and lesson.basis is None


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
        "A day’s cycle, in t": {"points": _DAY, "basis": "1; cos 2πt; sin 2πt"},
        "Weights: trust the middle": {"weights": "[1 1 5 1 1]"},
        "A forecast, point by point": {"degree": 2, "at": 5, "view": "residuals"},
        "Logarithms miss the minimum": {"points": "[0 1.6; 1 1.2; 2 3.9; 3 5.1; 4 12.8; 5 24]", "model": "exponential"},
        "Kepler’s third law": {"points": _PLANETS, "model": "power", "at": 2.77},
    }
    challenges = CHALLENGES

    points = kinds.Points("[0 1; 1 3; 2 2; 3 5; 4 4]", distinct=False)
    model = kinds.Choice(
        "linear",
        "Model",
        {
            "linear": "Polynomial or basis",
            "exponential": "Exponential, a·exp(bx)",
            "power": "Power, a·xᵇ",
            "surge": "Surge, a·x·exp(bx)",
        },
        when=lambda lesson: lesson.view != "hand",
    )
    degree = kinds.Integer(
        1,
        "Degree",
        low=0,
        high=HIGHEST_DEGREE,
        slider=(0, 10),
        when=_has_powers,
    )
    basis = kinds.maybe(
        Basis("1", "Basis", when=_is_linear, hint="Such as 1; sin(x); cos(x), or y = a + b/x"), "powers of x"
    )
    weights = kinds.maybe(
        kinds.Vector([1], "Weights", hint="One for each point. Each multiplies a squared residual."), "equal"
    )
    at = kinds.maybe(kinds.Real(0, r"Evaluate at $\bar x$", when=lambda lesson: lesson.view != "hand"), "nowhere")
    solver = kinds.Choice(
        "qr",
        "Solver",
        {"normal": "Normal", "qr": "QR", "svd": "SVD", "exact": "Exact"},
        when=_is_linear,
    )
    view = kinds.Choice(
        "fit",
        "Show",
        {
            "fit": "The best fit",
            "residuals": "The fit at each point",
            "hand": "A line by hand",
            "equations": "A and the normal equations",
            "solvers": "The digits of each solver",
        },
    )
    centred = kinds.Switch(
        True,
        "Centre $x$ before solving",
        when=_has_powers,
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
        if changes.get("model", "linear") != "linear":
            following |= {"view": "fit"} if self.view in _LINEAR_VIEWS else {}
        elif changes.get("view") in _LINEAR_VIEWS or "degree" in changes or changes.get("basis") is not None:
            following["model"] = "linear"
        if "points" in changes:
            following |= same_weights(self.weights, self.points, changes["points"])
        if abs(len(changes.get("points", self.points)) - len(self.points)) > 1:
            following["guess"] = None
        elif "points" in changes:
            following |= same_line(self.guess, self.points.array[:, 0], changes["points"].array[:, 0])
        return following

    def variable(self) -> Variable:
        used = [f for f in self.basis or () if not f.is_constant and _is_linear(self)]
        if not used or used[0].variable in ("x", "y"):  # The other axis is y already.
            return Variable()
        return Variable(used[0].variable, used[0].variable_latex, tuple(f.latex for f in used))

    def check(self) -> None:
        if self.model != "linear" and self.view in _LINEAR_VIEWS:
            raise InputError("This view is of linear fits; choose another view, or the linear model.", parameter="view")
        if self.weights is None:
            return
        if len(self.weights) != len(self.points):
            wanted = f"Give one weight for each point: {len(self.points):,}, not {len(self.weights):,}."
            raise InputError(wanted, parameter="weights")
        if self.weights.array.min() <= 0:
            which = f"Weight {self.weights.array.argmin() + 1} is not positive."
            raise InputError(f"{which} To leave a point out, remove it.", parameter="weights")

    def unused(self) -> dict[str, str]:
        if self.model != "linear":
            return dict.fromkeys(("degree", "basis", "centred", "solver"), "this model fits a line to logarithms")
        return {} if self.basis is None else dict.fromkeys(("degree", "centred"), "the basis is fitted as it is given")

    def scene(self) -> Scene:
        if self.model != "linear":
            return self._growth_scene()
        # An exact study is always centred, which would hide what raw powers do to the three solvers.
        is_exact = self.solver == "exact" and self.view != "solvers"
        study = kept(Study(self.points, self.degree, self.basis, self.centred, is_exact, self.weights))
        views = {
            "fit": lambda: panels.best_view(study, self.solver, self.at),
            "residuals": lambda: panels.best_view(study, self.solver, self.at, lists_points=True),
            "hand": lambda: panels.hand_view(study, self.solver, self.guess, self.reveal),
            "equations": lambda: panels.equations_view(study, self.solver),
            "solvers": lambda: panels.solvers_view(study),
        }
        scene, (code, call) = views[self.view](), _code(study, self.solver)
        limits = [notice for f in self.basis or () for notice in limit_notices(f, study.x)]
        value = None if self.at is None else equation.predicted(study, self.solver, self.at)
        read_off = equation.values(
            equation.written(study, self.solver), None if self.view == "hand" else self.at, value
        )
        entry = {"hand": words.BEST_LINE, "solvers": SOLVER_TITLES.get(self.solver, "QR")}.get(self.view, words.FIT)
        results = [*read_off, *words.values(study, self.solver, self.view == "hand", self.reveal)]
        return replace(
            scene,
            statement=words.statement(study, self.solver, self.view),
            values=[*scene.values, *(v if v.name == "condition" else v.giving_away(entry) for v in results)],
            notices=[*words.notices(study, self.solver), *limits[:1]],
            code=code,
            call=call if study.kept and study.answer(self.solver).status not in ("undefined", "too-long") else None,
        )

    def _growth_scene(self) -> Scene:
        study = kept(GrowthStudy(self.model, Study(self.points, 1, None, True, False, self.weights)))
        return Scene(
            growth_panels.layout(study, self.view, self.at),
            growth_words.sentence(study),
            statement=growth_words.statement(study),
            sentence_gives_away=(growth_words.LOGARITHMS, growth_words.MINIMUM),
            question="Where will the fitted curve go?",
            formula=growth_words.FORMULAS[self.model],
            values=growth_words.values(study, self.at),
            notices=growth_words.notices(study),
            code=[line_in_logarithms] if study.through_logarithms else [],
            call=growth_words.call(study),
        )


def _code(study: Study, solver: str) -> tuple[list[Callable[..., Any]], Call]:
    if solver != "exact":
        w = {"w": study.weights.array} if study.weights else {}
        script = _ROUNDED_CALL.format(solve=SOLVERS[solver].__name__, weighting=_WEIGHTING * len(w))
        call = Call(script, np=np, model=study.model, x=study.x, y=study.y, **w)
        return [SOLVERS[solver], *[householder_steps] * (solver == "qr")], call
    given = {"np": np, "exact": EXACT, "points": study.listed_points, "w": study.weights and study.weights.exact}
    if study.basis is None:
        return [power_sums], Call(_POWERS_CALL, **given, n=len(study.kept), exact_solution=exact_solution)
    return [normal_equations], Call(_BASIS_CALL, **given, basis=study.basis)
