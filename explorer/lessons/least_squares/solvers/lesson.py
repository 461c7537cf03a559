"""The normal equations, QR and the SVD on the same problem."""

from dataclasses import replace
from typing import Any, ClassVar

from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.common import SOLVER_TITLES, VANDERMONDE, check_problem, noise_seed
from explorer.lessons.least_squares.solvers_accuracy import accuracy_view, cholesky_view
from explorer.lessons.least_squares.solvers_geometry import FAINTEST_NOISE, noise_view, projection_view
from explorer.lessons.least_squares.solvers_study import LARGEST_KAPPA, Study, graded
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import series
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import DOUBLE, HALF, Arithmetic
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.householder import norm
from explorer.tabular.grid import Grid

_ROUNDING_VIEWS = ("accuracy", "cholesky")
_NAMES = {"normal": "the normal equations", "qr": "QR", "svd": "the SVD"}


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
    }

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
            if self.b is not None and len(self.b) != len(A):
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
        is_drawable = all(not size or 1e-140 < size < 1e140 for size in (norm(study.b), study.svd[1][0]))
        if self.view == "cholesky":
            scene = cholesky_view(study, self.steps)
        elif self.view == "projection" and is_drawable:
            scene = projection_view(study, self.trial.array)
        elif self.view == "noise" and is_drawable:
            scene = noise_view(study, self.noise, self.seed)
        else:
            scene = accuracy_view(study, self.kappa if self.A is None else None, self.residual, self.hidden)
        notices = _notices(study) if self.view in _ROUNDING_VIEWS or not is_drawable else _picture_notices(study)
        if self.view not in _ROUNDING_VIEWS and not is_drawable:
            notices.append(Notice("info", "$A$ or $b$ is too large or too small to draw, so the errors are shown."))
        return replace(scene, values=[*self._values_of(study), *scene.values], notices=notices)

    def _problem(self) -> tuple[Grid, Grid | None]:
        A, b = graded(self.kappa, self.residual) if self.A is None else (self.A, None)
        return A, b if self.b is None else self.b

    def _values_of(self, study: Study) -> list[Value]:
        condition, normal, has_errors = study.condition, study.answers["normal"], self.view in _ROUNDING_VIEWS
        squared = None if condition is None else condition * condition
        is_wide, beyond = len(study.A) < study.A.shape[1], None if condition else "over 10¹³"
        values = [
            Value("condition", "$κ_2(A)$", condition, digits=3, text=beyond),
            Value(
                "condition_normal",
                "$κ_2(A^TA)$" if has_errors else None,
                float("inf") if is_wide else squared,
                digits=3,
            ),
        ]
        for k, (name, solved) in enumerate(study.answers.items()):
            label = f"Error, {SOLVER_TITLES[name].replace('Normal equations', 'normal')}" if has_errors else None
            is_secret = self.view != "cholesky" and SOLVER_TITLES[name] in self.hidden
            text = "?" if is_secret else "fails" if solved.x is None else None
            x = study.reported(solved.x) if self.arithmetic.is_exact else solved.x
            values += [
                Value(f"error_{name}", label, study.errors[name], series(k), digits=2, text=text),
                Value(f"x_{name}", None, x),
            ]
        return [
            *values,
            Value("x_exact", None, study.reported(study.truth)),
            Value("singular_values", None, study.svd[1]),
            Value("rank", None, study.true_rank),
            Value("breakdown_step", None, normal.rank + 1 if normal.status == "breakdown" else None),
        ]


def _most_work(arithmetic: Arithmetic) -> int:
    return 500_000 if arithmetic == HALF else 20_000


def _is_too_large(A: Grid, arithmetic: Arithmetic) -> bool:
    is_slow = arithmetic == HALF or not (arithmetic.is_hardware or arithmetic.is_exact)
    return is_slow and max(A.shape) * A.shape[1] ** 2 > _most_work(arithmetic)


def _notices(study: Study) -> list[Notice]:
    answers, n, title = study.answers, study.A.shape[1], study.arithmetic.title
    rank, normal, notices = study.true_rank, study.answers["normal"], []
    if normal.status == "too-long":
        return [Notice("error", "The exact fractions would be too long. Choose double or a number of digits.")]
    if rank is None and len(study.A) < n:
        notices.append(Notice("warning", "$A$ has more columns than rows, so $A^TA$ is singular."))
    elif rank is not None and rank < n:
        dependent = f"The columns are dependent (rank {rank} of {n}), so $A^TA$ is singular."
        notices.append(Notice("warning", f"{dependent} Errors are measured from the shortest solution."))
    elif normal.status == "breakdown":
        lost = f"Cholesky breaks down at step {normal.rank + 1}: in {title}, $A^TA$ is not positive definite."
        notices.append(Notice("warning", lost))
    if overflowed := [_NAMES[name] for name, solved in answers.items() if solved.status == "overflow"]:
        notices.append(Notice("error", f"In {title} the numbers overflow in {' and '.join(overflowed)}."))
    expected = min(study.A.shape) if rank is None else rank
    if found := [
        f"{_NAMES[k]} finds rank {answers[k].rank}"
        for k in ("qr", "svd")
        if answers[k].x is not None and answers[k].rank != expected
    ]:
        notices.append(Notice("info", f"After rounding, {' and '.join(found)}, not {expected}."))
    elif study.misfit * (study.condition or 0) > 100 and rank == n and not study.arithmetic.is_exact:
        large = r"The residual $ρ = \|r\|/(\|A\|\|x\|)$ is not small, so the error of any solver can reach $κ^2ερ$."
        notices.append(Notice("info", large))
    return notices


def _picture_notices(study: Study) -> list[Notice]:
    rank = min(study.A.shape) if study.true_rank is None else study.true_rank
    if study.visible_rank >= rank:
        return []
    return [
        Notice("info", f"Singular values lost in rounding count as zero here, which leaves rank {study.visible_rank}.")
    ]
