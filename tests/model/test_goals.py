from fractions import Fraction

import pytest

from explorer.lessons import lesson_named
from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_most, below, exactly, holds, near
from explorer.model.panels import Prose
from explorer.model.scene import Scene, Value
from explorer.numerics.proof.claim import Claim


def standing(goal, value, **scene):
    value = Value.of("v", "V", value) if isinstance(value, Claim) else Value("v", "V", value)
    lesson, challenge = lesson_named("runge")(), Challenge("id", "Text", free="n", goal=goal)
    return challenge.judge(lesson, lesson, Scene(Prose(""), "", values=[value], **scene))


@pytest.mark.parametrize(
    ("goal", "value", "is_met"),
    [
        (below("v", 0.1), Claim.between(0.08, 0.09), True),
        (below("v", 0.1), Claim.between(0.08, 0.11), False),
        (below("v", 0.1), Claim(0.01), False),
        (below(lambda it: 2 * it["v"], 0.1, "Twice"), Claim(0.01), False),
        (below("v", 0.1).even_if_estimated(), Claim(0.01), True),
        (below("v", 0.1), Fraction(1, 10), False),
        (at_most("v", 0.1), Fraction(1, 10), True),
        (at_most("v", 0.1), 0.1, True),
        (below("v", 1), None, False),
        (below("v", 1), float("nan"), False),
        (below("v", 1), "cycle", False),
        (below("other", 1), 0, False),
        (above("v", 1), float("inf"), True),
        (below("v", 1), Fraction(10**400), False),
        (near("v", 2, within=0.1), 2.05, True),
        (near("v", 2, within=0.1), 2.2, False),
        (exactly("v", "cycle"), "cycle", True),
        (exactly("v", None), None, True),
        (exactly("other", None), 1, False),
        (holds(lambda it: it["v"] > it.n, "More"), None, False),
        ([above("v", 1), below("v", 2)], 3, False),
    ],
)
def test_verdicts(goal, value, is_met):
    found = standing(goal, value)
    assert found.is_met == is_met == (found.nearness == 1)


def test_a_hasty_scene_meets_nothing_and_nearness_grows():
    assert standing(below("v", 1), 0.5, awaits_proof=True).lacks_proof
    shares = [standing(below("v", 1), x).nearness for x in (1e9, 100, 2, 1.1)]
    assert shares == sorted(set(shares))
