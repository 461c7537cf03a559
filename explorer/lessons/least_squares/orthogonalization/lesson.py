"""Four ways to QR."""

from typing import ClassVar

from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.orthogonalization import panels, words
from explorer.lessons.least_squares.orthogonalization.study import Study
from explorer.lessons.statements import matrix, statement
from explorer.model import kinds
from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_most
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Scene, below, beside
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.orthogonalization import METHODS, first_factors, nearly_parallel
from explorer.tabular.grid import Grid

_CALL = "Q, R = first_factors(A, {0!r}, arithmetic)\nsteps = list({0}(Q, R, arithmetic))\nprint(Q, R, sep='\\n')"
_LAUCHLI = {"A": "[1 1 1; 0.001 0 0; 0 0.001 0; 0 0 0.001]", "arithmetic": 4, "view": "steps"}


class Orthogonalization(Lesson):
    """Four methods give the same QR on paper, but Gram–Schmidt's Q loses its right angles as κ grows."""

    id = "orthogonalization"
    title = "Four ways to QR"
    section = "5"
    presets: ClassVar = {
        "Slide the condition number": {},
        "Gram–Schmidt by hand": {"A": "[1 3 4; 1 3 2; 1 -1 8; 1 -1 -6]", "view": "steps", "arithmetic": "exact"},
        "Givens clears one entry at a time": {"A": "[3 5; 4 0; 12 3]", "view": "steps", "method": "givens", "step": 1},
        "Two columns in three digits": {"A": "[1.2 1.5; 0.7 0.88]", "arithmetic": 3, "view": "steps"},
        "Läuchli's matrix: 60° for 90°": _LAUCHLI,
        "Läuchli's matrix, modified": _LAUCHLI | {"method": "modified"},
        "Hilbert's matrix": {"A": "hilb(8)", "method": "modified"},
        "Dependent columns": {"A": "[1 2 3; 4 5 6; 7 8 9; 3 2 1]", "method": "modified", "view": "steps"},
    }
    challenges = (
        Challenge(
            "early-loss",
            r"In single precision, make $\|Q^TQ - I\|_2$ exceed 0.1 with $κ$ at most 20,000.",
            start={"kappa": 10, "arithmetic": "single", "method": "modified"},
            free="kappa method view",
            goal=[above("orthogonality", 0.1), at_most(lambda it: it.kappa, 20_000, "$κ$")],
            hint="Here $ε$ is 6×10⁻⁸. Where do the two slanted guides reach 0.1, and who follows each?",
            why="Classical Gram–Schmidt loses like $κ^2ε$, which reaches 1 when $κ$ is only about 4,000.",
        ),
        Challenge(
            "crooked-corner",
            r"In two-digit arithmetic, drag two columns until $\|Q^TQ - I\|_2$ exceeds 0.4.",
            start={"A": "[1.4 -0.6; 0.9 1.3]", "arithmetic": 2, "view": "steps"},
            free="A view",
            goal=above("orthogonality", 0.4),
            keep={
                "Keep $A$ 2×2, and $κ$ < 1,000.": lambda it: len(it["R"][0]) == len(it.A) == 2 and it["condition"] < 1e3
            },
            hint="$q_2$ is made from what is left of $a_2$ after a subtraction. When does that lose most digits?",
            why="Nearly parallel columns cancel, and dividing by the small $r_{22}$ magnifies the rounding errors.",
        ),
    )

    A = kinds.maybe(kinds.Matrix("[1]", "Matrix $A$", largest=200), "made for this κ")
    kappa = kinds.Real(
        "1e6", "Condition number $κ$", low=1, high=1e16, slider=(1, 1e16), log=True, when=lambda it: not it.A
    )
    method = kinds.Choice("classical", "Method", words.NAMES)
    arithmetic = kinds.Precision()
    view = kinds.Choice("loss", "Show", {"loss": "All four", "steps": "The steps"})

    def follow(self, changes: Changes) -> Changes:
        return ({"A": None} if "kappa" in changes else {}) | ({"step": None} if "method" in changes else {})

    def unused(self) -> dict[str, str]:
        return {} if self.A is None else {"kappa": "A is given"}

    def check(self) -> None:
        m, n = (4, 3) if self.A is None else self.A.shape
        most = 4 * 10**7 if self.arithmetic.is_hardware else 2000 if self.arithmetic.is_exact else 20_000
        if m * n * max(m, n) > most:
            advice = "use a smaller matrix" + ", or double precision" * (not self.arithmetic.is_hardware)
            raise InputError(f"In {self.arithmetic.title}, m·n·max(m, n) may be {most:,}; {advice}.", parameter="A")

    def scene(self) -> Scene:
        method, used, is_made = self.method, self.arithmetic, self.A is None
        study = kept(Study(self.A or Grid(nearly_parallel(self.kappa)), used))
        found, (loss, residual, condition) = study.factors(method), study.claims(method)
        steps, has_roots = self.steps(len(found.places) + 2), used.is_exact and not found.is_exactly(study.A.exact)
        now = study.after(method, steps.current)
        factors, overlaps = panels.factors(study, now, self.view == "steps"), panels.overlaps(found, now)
        if self.view == "loss":
            plot = panels.loss_plot(study, self.kappa if is_made else condition.value, is_made, now.is_finished)
            layout = below(plot, beside(factors, overlaps, weights=(5, 3)), weights=(5, 2))
        else:
            layout = below(beside(panels.plane(study, now), overlaps, weights=(3, 2)), factors, weights=(3, 2))
        made = f"$A$: 4×3 with singular values 1, 1/$κ$, 1/$κ$, $κ$ {equal_to(self.kappa)}"
        return Scene(
            layout,
            words.sentence(now, loss, residual),
            statement=statement(made if is_made else matrix(self.A), words.NAMES[method], used.title),
            sentence_gives_away=(words.TITLES[method],) * now.is_finished,
            question="How far from orthogonal will $Q$ be?",
            formula=words.FORMULAS[method],
            values=words.values(found, loss, residual, condition, has_roots),
            notices=words.notices(found, condition, has_roots),
            steps=steps,
            code=[METHODS[method]],
            call=Call(_CALL.format(method), A=study.A.rounded(used), arithmetic=used, first_factors=first_factors),
        )
