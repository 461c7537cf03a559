"""Section 5.3: the singular value decomposition."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons.least_squares.lighthouse import lighthouse
from explorer.lessons.least_squares.problem import VANDERMONDE
from explorer.lessons.least_squares.svd import panels, pseudoinverse, words
from explorer.lessons.least_squares.svd.challenges import CHALLENGES
from explorer.lessons.least_squares.svd.study import is_picture, study
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, Value
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.low_rank import approximation, approximation_errors, decompose

_VIEWS = {
    "ellipse": "Circle to ellipse",
    "subspaces": "The four subspaces",
    "approximation": "Approximation of rank k",
    "pseudoinverse": "The pseudoinverse",
}
_LARGEST_ENTRY = 1e300
_PICTURE_TERMS = 20
_STRETCH = 2
"""The step that brings the singular values."""
_CALL = """
    svd = decompose(A)
    print("singular values:", svd.sigma, "rank:", svd.rank)"""
_LOW_RANK_CALL = """
    svd = decompose(A)
    A_k = approximation(svd.U, svd.sigma, svd.V, k)
    print(A_k, approximation_errors(svd.sigma, k))"""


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
        "The pseudoinverse": {"A": "[1 2; 0 1; 2 1]", "view": "pseudoinverse"},
    }
    challenges = CHALLENGES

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
        k, steps = min(self.k, len(known.svd.sigma)), self.steps(panels.STAGES)
        views = {
            "ellipse": lambda: panels.ellipse(known, steps.current),
            "subspaces": lambda: panels.subspaces(known, self.x.array),
            "approximation": lambda: panels.low_rank(known, k),
            "pseudoinverse": lambda: pseudoinverse.view(known),
        }
        view, is_low_rank = views[self.view](), self.view == "approximation"
        inverse = pseudoinverse.pseudoinverse(known) if self.view == "pseudoinverse" or not is_picture(self.A) else None
        secret = (words.DROPPED,) * is_low_rank
        values = [value.known_from(_STRETCH).giving_away(*secret) for value in words.values(known, k, is_low_rank)]
        return Scene(
            view.layout,
            view.sentence,
            statement=words.statement(self.A, self.view, k),
            sentence_gives_away=secret,
            formula=view.formula,
            values=[*values, Value("pseudoinverse", None, inverse)],
            notices=[replace(notice, from_step=_STRETCH) for notice in words.notices(known)],
            steps=steps if self.view == "ellipse" else None,
            tables=[panels.singular_value_table(known.svd.sigma, known.svd.tolerance)],
            code=[approximation, approximation_errors, decompose] if is_low_rank else [decompose],
            call=Call(_LOW_RANK_CALL, A=known.A, k=k) if is_low_rank else Call(_CALL, A=known.A),
        )
