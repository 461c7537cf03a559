"""A task that is checked from a lesson's values: where it starts, what may change, and what is to be reached."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, Self

from explorer.model.goals import Attempt, Goal, Reading
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Scene
from explorer.numerics.formula.written import Written

ALWAYS_FREE = ("step", "hidden")


class State(Protocol):
    """A lesson."""

    def differences(self, other: Self) -> list[str]: ...

    @classmethod
    def parameter(cls, name: str) -> Parameter[Any]: ...

    @classmethod
    def declared(cls) -> Mapping[str, Parameter[Any]]: ...


class Standing(NamedTuple):
    """How an attempt stands."""

    is_met: bool
    readings: Sequence[Reading] = ()
    """One for each goal."""
    gauge: Reading | None = None
    """Of the challenge's `nearness`."""
    objection: str = ""
    """Why it does not count, whatever the readings say."""
    nearness: float = 0

    @property
    def lacks_proof(self) -> bool:
        return not self.is_met and not self.objection and all(reading.holds for reading in self.readings)


@dataclass(frozen=True)
class Challenge:
    id: str
    text: str
    _: KW_ONLY
    start: Changes = field(default_factory=dict)
    """What it changes from the defaults, as a preset does."""
    free: str
    """The parameters that may change, with blanks between them. All others are fixed."""
    goal: Goal | Sequence[Goal]
    keep: Mapping[str, Callable[[Attempt], Any]] = field(default_factory=dict)
    """Side conditions, each under the sentence that is shown while it fails."""
    nearness: Goal | None = None
    """Shows how near the student is, where the goal cannot, as with a word. It need not hold."""
    hint: str = ""
    why: str = ""
    document: Mapping[str, Any] | None = None
    """The data from which a lecturer's own was made."""

    @property
    def goals(self) -> Sequence[Goal]:
        return [self.goal] if isinstance(self.goal, Goal) else self.goal

    def frees(self, name: str) -> bool:
        return name in ALWAYS_FREE or name in self.free.split()

    def broken(self, start: State, lesson: State) -> list[str]:
        """The fixed parameters that have been changed."""
        changed = [name for name in lesson.differences(start) if not self.frees(name)]
        return [name for name in changed if not _reads_alike(getattr(start, name), getattr(lesson, name))]

    def judge(self, start: State, lesson: State, scene: Scene) -> Standing:
        """`scene` is that of `lesson`. One that was made in haste never meets it."""
        if broken := self.broken(start, lesson):
            return Standing(False, objection=fixed_words(lesson, broken[0]))
        attempt = Attempt(lesson, scene.finished_values or scene.values)
        objection = next((words for words, test in self.keep.items() if not attempt.answer(test)), "")
        readings = [goal.read(attempt) for goal in self.goals]
        gauge = self.nearness.read(attempt) if self.nearness else None
        is_met = not (objection or scene.awaits_proof) and all(it.holds and it.is_sure for it in readings)
        shares = [it.nearness for it in ([gauge] if gauge else readings)]
        nearness = 1 if is_met else 0 if objection else min(sum(shares) / len(shares), 0.97)
        return Standing(is_met, readings, gauge, objection, nearness)


def fixed_words(lesson: State, name: str) -> str:
    return f"This challenge keeps “{title_of(lesson, name)}” fixed."


def title_of(lesson: State, name: str) -> str:
    return lesson.parameter(name).label or name.replace("_", " ")


def listed_titles(lesson: State, names: Sequence[str]) -> str:
    """Of the parameters that are in use."""
    used = [name for name in names if lesson.parameter(name).applies_to(lesson)] or names
    # Two fields side by side stand under the first one's caption.
    captioned = {b for a, b in pairwise(lesson.declared()) if a in used and lesson.parameter(b).shown.get("beside")}
    *others, last = dict.fromkeys(f"“{title_of(lesson, name)}”" for name in used if name not in captioned)
    return f"{', '.join(others)} and {last}" if others else last


def _reads_alike(a: object, b: object) -> bool:
    """Blanks and spelling make no other formula."""
    return isinstance(a, Written) and isinstance(b, Written) and (a.latex, a.constants) == (b.latex, b.constants)
