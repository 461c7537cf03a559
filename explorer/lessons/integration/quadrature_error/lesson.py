"""All rules race at equal cost."""

from typing import ClassVar

from explorer.lessons.integration.ends import End, with_change_stated
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.lessons.integration.quadrature_error import panels, words
from explorer.lessons.integration.quadrature_error.challenges import CHALLENGES
from explorer.lessons.integration.quadrature_error.study import race_of
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.scene import Scene
from explorer.numerics.integration.composite import RULES, composite
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.race import COSTS, within_budget

_CALL = """
for name in names:
    rule, m = within_budget(name, cost)
    print(name, composite(f, equal_ends(a, b, m), rule).value)"""


class QuadratureError(IntegralLesson):
    """At equal cost, the smoothness of f decides which rule wins."""

    id = "quadrature-error"
    title = "The race of the rules"
    section = "4.4"
    presets: ClassVar = {
        "Smooth: Gauss runs away": {},
        "Periodic: the simplest rules win": {"f": "1/(2+cos(x))", "b": "2pi", "rule": "trapezoid"},
        "A kink levels the field": {"f": "|x - 0.62| + cos(x)"},
        "An infinite slope at the end": {"f": "sqrt(x)", "b": 1},
        "A singularity at the end": {"f": "1/sqrt(x)", "b": 1, "rule": "midpoint"},
        "Gauss’s own bound": {"f": "sin(10x)", "rule": "gauss", "cost": 13},
        "A peak that the rules miss": {"f": "e^(-(x-30)^2)", "b": 10000},
        "A divergent integral": {"f": "1/x", "b": 1, "rule": "midpoint"},
        "To infinity": {"f": "e^(-x) cos(x)", "b": "inf"},
    }
    challenges = CHALLENGES

    f = kinds.Function("e^x cos(2x)")
    a = End(0, "Interval")
    b = End(2, "Right end", beside=True)
    cost = kinds.Integer(25, "Evaluations allowed", low=COSTS[0], high=COSTS[-1])
    rule = kinds.Choice("simpson", "Follow the rule", RULES)
    all_bounds = kinds.Switch(False, "Every rule’s bound")

    def scene(self) -> Scene:
        f, a, b = self.posed
        race = race_of(f, a, b, self.cost, self.rule)
        scene = Scene(
            panels.layout(race, self.all_bounds),
            words.sentence(race),
            statement=self.statement(f"{len(RULES)} rules, each with at most {self.cost} evaluations"),
            sentence_gives_away=tuple(RULES.values()),
            question="Which rule wins at this cost, and how steeply does each error fall?",
            formula=words.FORMULAS[self.rule],
            values=words.values(race),
            notices=words.notices(race),
            code=[composite, within_budget],
            call=Call(_CALL, f=f, a=a, b=b, cost=self.cost, names=list(RULES), equal_ends=equal_ends),
        )
        return with_change_stated(scene, f)
