"""Beyond the notes: Newton's and Broyden's methods for two equations."""

from contextlib import suppress
from typing import ClassVar

from explorer.lessons.root_finding.systems import panels, words
from explorer.lessons.root_finding.systems.study import study
from explorer.model import kinds
from explorer.model.challenges import Challenge
from explorer.model.goals import above, holds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.errors import InputError
from explorer.numerics.root_finding.systems.algorithms import METHODS

_CUBE_ROOTS = {"f": "x^3 - 3x y^2 = 1", "g": "3x^2 y = y^3"}
_CALL = """
    F = lambda z: np.array([f(*z), g(*z)])
    J = lambda z: np.array([[part(*z) for part in h.partials] for h in (f, g)])
    for k, (z, Fz, _) in zip(range(steps + 1), {}(F, J, start)):
        print(k, z, Fz)
"""


class Systems(Lesson):
    """With two equations, Newton’s method replaces two curves by two lines, and goes to where those cross."""

    id = "systems"
    title = "Two equations"
    section = "6"
    presets: ClassVar = {
        "A circle and an exponential": {},
        "The two lines of a step": {"step": 1},
        "Broyden: one Jacobian only": {"method": "broyden"},
        "Three roots, fractal borders": _CUBE_ROOTS | {"x0": -0.9, "y0": 0.45},
        "Two links of a robot arm": {"f": "2cos θ1 + cos θ2 = 2", "g": "2sin θ1 + sin θ2 = 1.5", "x0": 0.2, "y0": 2},
        "Curves that touch": {"g": "y = c - x^2 where c = 2", "x0": 0.8, "y0": 1, "tol": "1e-6"},
        "Parallel lines: no step": {"g": "x y = 1", "x0": 1, "y0": 1},
        "A cycle that attracts": {"f": "x^3 - 3x y^2 - 2x + 2", "g": "3x^2 y - y^3 - 2y", "x0": 0.1, "y0": 0.05},
        "Curves that never meet": {"g": "y = x^2 + 2.5", "x0": 1, "y0": 1, "maxit": 25},
    }
    challenges = (
        Challenge(
            "long-step",
            "Find a start inside the circle from which the first step is longer than 20.",
            start={"x0": 1, "y0": 1, "step": 1},
            free="x0 y0 zoom",
            goal=above(lambda it: it["first_step"], 20, "First step"),
            keep={"Keep the start inside the circle.": lambda it: it.x0**2 + it.y0**2 < 4},
            hint="Watch the angle between the two lines as you drag.",
            why="Where det $J$ is nearly 0 the two lines are nearly parallel, and cross far away.",
        ),
        Challenge(
            "farthest-root",
            "Of three roots, reach the farthest, (1, 0), from a start left of $x = -1$.",
            start=_CUBE_ROOTS | {"x0": -1.2, "y0": 0.8},
            free="x0 y0 zoom",
            goal=above(lambda it: it["true_root"][0], 0.99, "$x$ of the root"),
            keep={"Keep the start to the left of $x = -1$.": lambda it: it.x0 < -1},
            hint="Look closely at the border between the two nearer basins.",
            why="Wherever two of these basins meet, the third is there too: a start need not go to the nearest root.",
        ),
        Challenge(
            "part-ways",
            "Find a start from which Newton’s and Broyden’s methods reach different roots.",
            start={"g": "y = x^3 - 3x", "x0": 2.2, "y0": 1},
            free="x0 y0 method zoom",
            goal=holds(lambda it: it["roots_differ"], "Different roots"),
            hint="Switch the method, and see where the basins change.",
            why="The first step is the same; then Broyden’s matrix is no longer the Jacobian, and the paths part.",
        ),
    )

    f = kinds.PlaneEquation("x^2 + y^2 = 4", "First equation", symbol="f")
    g = kinds.PlaneEquation("y = e^x", "Second equation", symbol="g")
    method = kinds.Choice("newton", "Method", words.TITLES)
    x0 = kinds.Real(2, "Start")
    y0 = kinds.Real(0.6, "Second coordinate", beside=True)
    zoom = kinds.Switch(False, "Follow the iterates", hint="The view closes in on the step on show.")
    tol = kinds.Real("1e-10", "Tolerance", low=0, rare=True, hint="For the length of a step.")
    maxit = kinds.Integer(50, "Most steps", low=1, high=1000, slider=False, rare=True)

    def follow(self, changes: Changes) -> Changes:
        """A constant that both equations share keeps one value, whichever slider is moved."""
        if len(edited := changes.keys() & {"f", "g"}) != 1:
            return {}
        own, other = ("f", "g") if "f" in edited else ("g", "f")
        partner = getattr(self, other)
        shared = dict(set(self.f.constants) & set(self.g.constants))
        for name, text in changes[own].constants:
            if shared.get(name, text) != text:
                with suppress(InputError):  # It may name a constant that only one of them has.
                    partner = partner.with_constant(name, text)
        return {other: partner}

    def scene(self) -> Scene:
        found = study(self.f, self.g, self.method, (float(self.x0), float(self.y0)), float(self.tol), self.maxit)
        run, method = found.run, METHODS[self.method]
        k = (steps := self.steps(run.iterations + 1)).current
        side = below(panels.table(found, k), panels.errors(found, k))
        return Scene(
            beside(panels.plane(found, k, self.zoom), side, weights=(3, 2)),
            words.sentence(found, k),
            statement=words.statement(found, self.x0, self.y0, self.tol),
            sentence_gives_away=words.ITERATES,
            question="Which root will this start reach?",
            formula=words.FORMULAS[self.method],
            values=words.values(found, k),
            notices=words.notices(found),
            steps=steps,
            code=[method],
            call=Call(_CALL.format(method.__name__), f=self.f, g=self.g, start=run.iterates[0], steps=run.iterations),
        )
