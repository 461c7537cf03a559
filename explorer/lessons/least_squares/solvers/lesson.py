"""The normal equations, QR and the SVD on the same problem."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

from explorer.lessons import statements
from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.problem import SOLVER_TITLES, VANDERMONDE, check_problem, stated
from explorer.lessons.least_squares.random_noise import noise_seed
from explorer.lessons.least_squares.solvers import equations, panels, words
from explorer.lessons.least_squares.solvers.challenges import CHALLENGES
from explorer.lessons.least_squares.solvers.graded import LARGEST_KAPPA, graded
from explorer.lessons.least_squares.solvers.study import FAINTEST_NOISE, Study
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Scene
from explorer.model.systems import follow_side
from explorer.numerics.arithmetic import DOUBLE, HALF, Arithmetic
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.householder import householder_steps
from explorer.numerics.least_squares.ill_posed import entrywise_noise
from explorer.numerics.least_squares.reference import normal_equations
from explorer.numerics.least_squares.solvers import SOLVERS, ranked_qr, solve_normal, solve_svd
from explorer.numerics.linear_systems.cholesky import cholesky_rows
from explorer.tabular.grid import Grid

_ROUNDING_VIEWS = ("accuracy", "cholesky")
_ALL_CALL = """
    for solve in (solve_normal, solve_qr, solve_svd):
        print(solve.__name__, solve(A, b, arithmetic))"""
_PIVOTS_CALL = """
    R, U = cholesky_rows(dot(A.T, A), arithmetic.sqrt)
    print("pivots:", *U.diagonal(), solve_normal(A, b, arithmetic))"""


def _is_graded(lesson: "Solvers") -> bool:
    return lesson.A is None


def _has_own_data(lesson: "Solvers") -> bool:
    return lesson.A is not None or lesson.b is not None


class Solvers(Lesson):
    """The normal equations square the condition number, while QR and the SVD work with A itself."""

    id = "solvers"
    title = "Three solvers"
    section = "5.1"
    presets: ClassVar = {
        "Slide the condition number": {},
        "Theorem 5.1: b projected": {"A": "[2 0; 0 2; 1 1]", "b": "[2 1 6]", "view": "projection"},
        "Cholesky breaks down on AᵀA": {"A": VANDERMONDE, "view": "cholesky"},
        "The same matrix by QR and SVD": {"A": VANDERMONDE},
        "Six singular values amplify noise": {"A": VANDERMONDE, "view": "noise"},
        "Läuchli's matrix in four digits": {"A": "[1 1; 0.01 0; 0 0.01]", "b": "[3 0.01 0.02]", "arithmetic": 4},
        "A large residual hurts QR too": {"residual": 1},
        "Dependent columns": {"A": "[1 2 3; 1 0 1; 1 2 3; 1 0 1]", "b": "[1 2 4 4]"},
        "Worked by hand": {"A": "[1 2; 0 1; 2 1]", "b": "[3 1 1]", "view": "equations"},
    }
    challenges = CHALLENGES

    A = kinds.maybe(kinds.Matrix("[1]", "Matrix $A$"), "made for this κ")
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", when=_has_own_data), "the row sums")
    kappa = kinds.Real(
        "1e6", "Condition number $κ$", low=1, high=LARGEST_KAPPA, slider=(1, LARGEST_KAPPA), log=True, when=_is_graded
    )
    residual = kinds.Real(
        0,
        "Distance of $b$ from the range",
        low=0,
        high=1e6,
        slider=(0, 1),
        when=lambda lesson: not _has_own_data(lesson),
    )
    arithmetic = kinds.Precision(when=lambda lesson: lesson.view in _ROUNDING_VIEWS)
    view = kinds.Choice(
        "accuracy",
        "Show",
        {
            "accuracy": "The error of each solver",
            "equations": "The normal equations",
            "cholesky": "Cholesky's pivots",
            "projection": "b projected on the range",
            "noise": "Noise in b",
        },
    )
    noise = kinds.Real(
        "1e-6",
        "Relative noise",
        low=FAINTEST_NOISE,
        high=1,
        slider=(FAINTEST_NOISE, 1),
        log=True,
        when=lambda lesson: lesson.view == "noise",
    )
    seed = noise_seed(lambda lesson: lesson.view == "noise")
    trial = kinds.Vector("[0.35 -0.2]", "", fewest=2, most=2)
    """The user's point Az in the range, as a step from Ax in lengths of b."""

    def follow(self, changes: Changes) -> Changes:
        if changes.keys() & {"kappa", "residual"} and changes.get("A") is None:
            return {"A": None, "b": None}
        following: dict[str, Any] = {"step": None} if changes.get("view", self.view) != self.view else {}
        if "A" in changes:
            A = changes["A"] or graded(self.kappa, 0)[0]
            if changes["A"] is not None:
                following |= follow_side(changes, self.A or A, self.b, self.from_example("b"))
            elif self.b is not None and len(self.b) != len(A):
                following["b"] = None
            if _is_too_large(A, self.arithmetic):
                following["arithmetic"] = DOUBLE
        return following

    def unused(self) -> dict[str, str]:
        return {} if self.A is None else dict.fromkeys(("kappa", "residual"), "A is given")

    def check(self) -> None:
        A, b = self._problem()
        check_problem(A.shape, b)
        if _is_too_large(A, self.arithmetic):
            limit = f"In {self.arithmetic.title}, m·n² may be at most {_most_work(self.arithmetic):,}"
            raise InputError(f"{limit}; choose double or single for this matrix.", parameter="arithmetic")

    def scene(self) -> Scene:
        study = kept(Study(*self._problem(), self.arithmetic))
        has_errors, kappa = self.view in _ROUNDING_VIEWS, self.kappa if self.A is None else None
        views = {
            "accuracy": lambda: panels.accuracy_view(study, kappa, self.residual, self.hidden),
            "equations": lambda: equations.equations_view(study),
            "cholesky": lambda: panels.cholesky_view(study, self.steps),
            "projection": lambda: panels.projection_view(study, self.trial.array, self.hides("residual")),
            "noise": lambda: panels.noise_view(study, self.noise, self.seed),
        }
        view = self.view if has_errors or study.is_drawable else "accuracy"
        scene, (code, call) = views[view](), self._code(view, study)
        values = [*words.values(study, has_errors, () if view == "cholesky" else self.hidden), *scene.values]
        values += equations.residual_values(study, view == "equations" or (has_errors and self.b is not None))
        notices = words.notices(study, has_errors)
        if view == "cholesky":
            values = [v if v.name.startswith("condition") else v.known_from().giving_away("computed") for v in values]
        secret = ("computed",) if view == "cholesky" else tuple(SOLVER_TITLES.values()) * (view == "accuracy")
        notices = [replace(notice, from_step=LAST, gives_away=secret) for notice in notices]
        statement = self._statement(view, study)
        return replace(scene, statement=statement, values=values, notices=notices, code=code, call=call)

    def _statement(self, view: str, study: Study) -> str:
        problem = stated(study.A, study.given_b)
        if self.A is None:
            side = "$b$ in its range" if self.b is None else statements.matrix(self.b, "b")
            if self.b is None and self.residual:
                side = f"$b$ at {statements.number(self.residual)} from its range"
            problem = f"$A$: 6×3 with singular values from 1 to 1/$κ$, $κ$ {equal_to(self.kappa)}, {side}"
        topic = {
            "accuracy": "least squares",
            "equations": "the normal equations",
            "cholesky": "Cholesky on $A^TA$",
            "projection": "$b$ projected on the range of $A$",
            "noise": f"relative noise {statements.number(self.noise)} in $b$, seed {self.seed}",
        }[view]
        return statements.statement(problem, topic, statements.arithmetic(self.arithmetic) * (view in _ROUNDING_VIEWS))

    def _code(self, view: str, study: Study) -> tuple[list[Callable[..., Any]], Call]:
        if view in ("projection", "equations"):
            return [solve_normal], Call("print(solve_normal(A, b))", A=study.A, b=study.b)
        if view == "noise":
            text = f"db = entrywise_noise(b, {float(self.noise)}, {self.seed})\ndx = solve_svd(A, db).x\nprint(dx)"
            return [solve_svd], Call(text, A=study.A, b=study.b, entrywise_noise=entrywise_noise)
        A, b = study.rounded
        if self.arithmetic.is_exact:
            wanted = "pivots" if view == "cholesky" else "shortest"
            return [normal_equations], Call(f"print(*normal_equations(A, b).{wanted})", A=A, b=b)
        if view == "cholesky":
            return [solve_normal, cholesky_rows], Call(_PIVOTS_CALL, A=A, b=b, arithmetic=self.arithmetic)
        return [*SOLVERS.values(), ranked_qr, householder_steps], Call(_ALL_CALL, A=A, b=b, arithmetic=self.arithmetic)

    def _problem(self) -> tuple[Grid, Grid | None]:
        A, b = graded(self.kappa, self.residual) if self.A is None else (self.A, None)
        return A, b if self.b is None else self.b


def _most_work(arithmetic: Arithmetic) -> int:
    return 500_000 if arithmetic == HALF else 20_000


def _is_too_large(A: Grid, arithmetic: Arithmetic) -> bool:
    is_slow = arithmetic == HALF or not (arithmetic.is_hardware or arithmetic.is_exact)
    return is_slow and max(A.shape) * A.shape[1] ** 2 > _most_work(arithmetic)
