"""Section 5.3: the singular value decomposition."""

from typing import ClassVar

import numpy as np

from explorer.lessons.least_squares.common import VANDERMONDE
from explorer.lessons.least_squares.svd_approximation import low_rank
from explorer.lessons.least_squares.svd_geometry import STAGES, ellipse, subspaces
from explorer.lessons.least_squares.svd_lighthouse import lighthouse
from explorer.lessons.least_squares.svd_study import Study, is_picture, study
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.panels import Column, LazyRows, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.low_rank import approximation, approximation_errors, decompose

_VIEWS = {"ellipse": "Circle to ellipse", "subspaces": "The four subspaces", "approximation": "Approximation of rank k"}
_LARGEST_ENTRY = 1e300
_PICTURE_TERMS = 20


class Svd(Lesson):
    """Every matrix turns, stretches and turns again; its largest stretches alone approximate it best."""

    id = "svd"
    title = "Singular values"
    section = "5.3"
    takes: ClassVar = {"picture": "A"}
    presets: ClassVar = {
        "Circle to ellipse": {},
        "A picture of rank 20": {"A": None},
        "The same picture at rank 3": {"A": None, "k": 3},
        "Section 5.3: six singular values": {"A": VANDERMONDE, "k": 3},
        "Theorem 5.2: the best of rank 2": {"A": "[4 3 2 1; 3 4 3 2; 2 3 4 3; 1 2 3 4]", "k": 2},
        "The four subspaces": {"A": "[2 1; 1 0.5]", "view": "subspaces"},
        "Subspaces of a wide matrix": {"A": "[1 2 3; 4 5 6]", "view": "subspaces"},
        "A singular matrix flattens": {"A": "[2 1; 1 0.5]"},
        "Eigenvalues 1, yet it stretches": {"A": "[1 3; 0 1]"},
        "The identity will not compress": {"A": np.eye(5), "k": 3},
    }

    A = kinds.maybe(
        kinds.Matrix((), "Matrix or picture $A$", hint="Type a matrix, or open or drop a table or a photograph."),
        "the built-in picture",
        "[1.2 1.6; -0.6 1.2]",
    )
    view = kinds.Choice("ellipse", "Show", _VIEWS)
    k = kinds.Integer(
        1,
        "Terms kept, $k$",
        low=0,
        high=kinds.LARGEST_ORDER,
        slider=(0, 80),
        when=lambda lesson: lesson.view == "approximation",
    )
    x = kinds.Vector([1, 2], "", fewest=2, most=2)

    def follow(self, changes: Changes) -> Changes:
        """A new matrix is shown in the view that suits it."""
        more: dict[str, object] = {"view": "approximation"} if "k" in changes else {}
        A = changes.get("A", self.A)
        if is_picture(A) != is_picture(self.A):
            more["k"] = _PICTURE_TERMS if is_picture(A) else 1
        is_resized = A is None or self.A is None or A.shape != self.A.shape
        if "A" in changes and (is_picture(A) or (is_resized and self.view == "ellipse" and A.shape != (2, 2))):
            more["view"] = "approximation"
        return more

    def check(self) -> None:
        if self.A is not None and np.abs(self.A.array).max() > _LARGEST_ENTRY:
            raise InputError("Scale A down, so that its entries stay below 1e300.", parameter="A")

    def scene(self) -> Scene:
        known = study(lighthouse() if self.A is None else self.A)
        sigma = known.svd.sigma
        k, steps = min(self.k, len(sigma)), None
        if self.view == "ellipse":
            steps = self.steps(STAGES)
            view = ellipse(known, steps.current)
        else:
            view = subspaces(known, self.x.array) if self.view == "subspaces" else low_rank(known, k)
        rows = LazyRows(len(sigma), lambda i: (i + 1, sigma[i], approximation_errors(sigma, i)[1]))
        columns = [Column("$i$"), Column(r"$\sigma_i$"), Column(r"$\|A - A_{i-1}\|_F$")]
        return Scene(
            view.layout,
            view.sentence,
            formula=view.formula,
            values=self._results(known, k),
            notices=_notices(known),
            steps=steps,
            tables=[Table("singular_values", columns, rows)],
            code=[approximation, approximation_errors, decompose] if self.view == "approximation" else [decompose],
        )

    def _results(self, known: Study, k: int) -> list[Value]:
        svd, shows_errors = known.svd, self.view == "approximation"
        sigma, p = svd.sigma, len(svd.sigma)
        error_2, error_fro = approximation_errors(sigma, k)
        condition = float(sigma[0] / sigma[-1]) if svd.rank == p else np.inf
        frobenius = approximation_errors(sigma, 0)[1]

        def size(name: str, label: str | None, value: float, role: Role = Role.EXACT) -> Value:
            return Value(name, label, value, role, text=known.text(value, 5))

        return [
            Value("singular_values", None, sigma),
            Value("rank", "Rank", svd.rank),
            size("norm_2", r"$\|A\|_2 = \sigma_1$", float(sigma[0])),
            size("norm_fro", r"$\|A\|_F$", frobenius),
            Value(
                "condition",
                rf"$\kappa_2 = \sigma_1 / \sigma_{{{p}}}$",
                condition,
                text=show(condition, known.digits(sigma[-1]) or 1),
            ),
            size("error_2", r"$\|A - A_k\|_2$" if shows_errors else None, error_2, Role.ERROR),
            size("error_fro", r"$\|A - A_k\|_F$" if shows_errors else None, error_fro, Role.ERROR),
            *([] if is_picture(self.A) else [Value("U", None, svd.U), Value("V", None, svd.V)]),
        ]


def _notices(known: Study) -> list[Notice]:
    svd = known.svd
    if svd.rank == len(svd.sigma) or svd.sigma[svd.rank] == 0 or known.A.shape == (2, 2) or is_picture(known.A):
        return []
    return [Notice("info", f"Singular values below {show(svd.tolerance, 2)} are lost in rounding, and count as 0.")]
