"""Beyond the notes: the iteration x ← g(x)."""

from itertools import islice
from typing import ClassVar

from explorer.lessons import statements
from explorer.lessons.function_checks import limit_notices
from explorer.lessons.root_finding.fixed_point import panels, study, words
from explorer.lessons.root_finding.fixed_point.challenges import CHALLENGES
from explorer.model import kinds
from explorer.model.iteration_rule import IterationRule
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.scene import Scene
from explorer.numerics.root_finding.algorithms import aitken, fixed_point
from explorer.numerics.root_finding.solve import keeper

_CALL = """
    keep = keeper(arithmetic)
    xs = [x0, *(x for x, *_ in islice(fixed_point(lambda x: keep(g.evaluate(x, arithmetic)), x0, tol), steps))]
    for k, x in enumerate(xs):
        print(k, x, aitken(*xs[k - 2 : k + 1]) if k > 1 else "")
"""


class FixedPoint(Lesson):
    """Repeating x ← g(x) closes in on a fixed point where |g′| is below 1, and is driven off where it is above."""

    id = "fixed-point"
    title = "Fixed-point iteration"
    section = "6"
    presets: ClassVar = {
        "A spiral: x = cos x": {},
        "A staircase to the cubic’s root": {"g": "cbrt(2x + 5)", "x0": -2},
        "The same cubic, repelled": {"g": "(x^3 - 5)/2", "x0": 2.1},
        "Heron’s rule: slope 0": {"g": "(x + 2/x)/2", "x0": 4},
        "Kepler’s equation": {"g": "g(E) = M + k sin E where k = 0.9, M = 1", "x0": 0.2},
        "Slope 1: a crawl": {"g": "sin x", "x0": 1.5, "maxit": 60},
        "The logistic map in a cycle": {"g": "r x (1 - x) where r = 3.2", "x0": 0.1},
        "Chaos": {"g": "r x (1 - x) where r = 3.9", "x0": 0.1, "maxit": 60},
    }
    challenges = CHALLENGES

    g = IterationRule("cos x", "Iteration", symbol="g(x)", hint="Type g, or the equation: x = cos x.")
    x0 = kinds.Real(0.1, "Start")
    tol = kinds.Real("1e-10", "Tolerance", low=0, hint="With 0 it goes on until rounding stops it.")
    maxit = kinds.Integer(200, "Most steps", low=1, high=1000, slider=False)
    arithmetic = kinds.Precision(rare=True)

    def scene(self) -> Scene:
        used, tol = self.arithmetic, self.tol.exact
        found = study.study(self.g, self.x0.exact, tol, self.maxit, used)
        steps = self.steps(len(found.x))
        method = f"fixed-point iteration from {statements.equals('x_0', self.x0)}"
        limit = f"tolerance {statements.number(self.tol)}"
        return Scene(
            panels.layout(found, steps.current),
            words.sentence(found, steps.current),
            statement=statements.statement(
                statements.function(self.g, "g"), method, limit, statements.arithmetic(used)
            ),
            sentence_gives_away=words.ITERATES,
            question="Will the iterates close in, or be driven off?",
            formula=words.FORMULA,
            values=words.values(found, steps.current),
            notices=[*words.notices(found), *limit_notices(self.g, found.x)],
            steps=steps,
            code=[fixed_point, aitken],
            call=Call(
                _CALL,
                islice=islice,
                keeper=keeper,
                g=self.g,
                arithmetic=used,
                x0=found.points[0],
                tol=used.number(tol),
                steps=steps.last,
            ),
        )
