"""Each challenge opens unmet, yields to its solution in tests/challenges, and to no cheap trick."""

from contextlib import suppress
from importlib import import_module

import pytest

from explorer.model import kinds
from explorer.model.result import result
from explorer.numerics.errors import InputError


def is_met(challenge, lesson):
    start = lesson.start_of(challenge)
    return not challenge.broken(start, lesson) and challenge.judge(start, lesson, lesson.finished()).is_met


def tricks(lesson):
    declared = lesson.declared()
    for name, parameter in declared.items():
        if isinstance(parameter.core, kinds.AnyFormula):
            yield {name: "0"}
        if isinstance(parameter.core, kinds.Precision):
            yield {name: "exact"}
    if all(isinstance(getattr(lesson, end, None), float) and declared[end].applies_to(lesson) for end in "ab"):
        middle, reach = (lesson.a + lesson.b) / 2, (lesson.b - lesson.a) * 1e-6
        yield {"a": middle - reach, "b": middle + reach}


@pytest.mark.usefixtures("short_sweeps")
def test_its_challenges_are_met_by_their_solutions_alone(kind, open_window):
    assert len({challenge.id for challenge in kind.challenges}) == len(kind.challenges) in (2, 3)
    solutions = import_module(f"tests.challenges.{kind.id.replace('-', '_')}")
    cheats = getattr(solutions, "CHEATS", {})
    assert set(cheats) <= {challenge.id for challenge in kind.challenges}
    driver = open_window(kind.id, **kind.challenges[0].start)
    for k, challenge in enumerate(kind.challenges):
        assert challenge.hint, challenge.id
        assert challenge.why, challenge.id
        assert set(challenge.free.split()) <= set(kind.declared()), challenge.id
        assert all(isinstance(goal.of, str) or goal.label for goal in challenge.goals), challenge.id
        driver.open_challenge(challenge)
        start = kind.start_of(challenge)
        strip = driver.window.coach.strip
        assert not strip.standing.is_met, f"{challenge.id} opens met"

        getattr(solutions, challenge.id.replace("-", "_"))(driver)
        solved = driver.lesson
        assert strip.standing.is_met, f"{challenge.id}: {strip.standing} in {solved}"
        assert result(solved)["challenges"][k]["met"], challenge.id

        tried = [start.replace(**changes) for changes in cheats.get(challenge.id, ())]
        for base in (start, solved):
            for changes in tricks(base):
                with suppress(InputError):
                    tried.append(base.replace(**changes))
        for lesson in tried:
            assert lesson in (start, solved) or not is_met(challenge, lesson), f"{challenge.id} is met by {lesson}"
