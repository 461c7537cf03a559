"""A run whose points are picked by hand, scored against Brent's method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from explorer.lessons.root_finding.roots.picks import CANDIDATES, meaning
from explorer.lessons.root_finding.roots.study import Study, examined, solved
from explorer.lessons.root_finding.roots.words import RESULTS, Story
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.numerals import counted
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import Arithmetic, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.proof.effort import remembered
from explorer.numerics.root_finding.algorithms import Point, candidates
from explorer.numerics.root_finding.iteration import Ending, Run
from explorer.numerics.root_finding.solve import solve_by_hand

BRENT = "Brent"
_BRENTS_STEPS = 200
_CALL = """
    f = lambda x: formula.evaluate(x, arithmetic)
    print(a, f(a), b, f(b))
    waiting = iter(picks)
    for x, fx, *_ in manual(f, a, b, lambda offered: offered.get(pick := next(waiting, None), pick)):
        print(to_float(x), to_float(fx))
"""


@lru_cache(maxsize=16)
def _run(f: Formula, ends: tuple[Fraction, ...], picks: tuple[str, ...], tol: Fraction, arithmetic: Arithmetic) -> Run:
    return solve_by_hand(f, ends, list(map(meaning, picks)), tol, arithmetic)


@dataclass(frozen=True, eq=False, kw_only=True)
class Game(Story):
    picks: tuple[str, ...]
    brent: Study

    @classmethod
    @remembered
    def played(
        cls,
        f: Formula,
        ends: tuple[Fraction, ...],
        picks: tuple[str, ...],
        tol: Fraction,
        arithmetic: Arithmetic,
        in_degrees: bool,
    ) -> Self:
        proof, missed = examined(_run(f, ends, picks, tol, arithmetic), f, ends, tol)
        brent = Study("brent", f, arithmetic, float(tol), solved("brent", f, ends, tol, _BRENTS_STEPS, arithmetic))
        return cls(
            "manual", f, arithmetic, float(tol), proof.run, proof, missed, 1, in_degrees, picks=picks, brent=brent
        )

    @property
    def is_paused(self) -> bool:
        return self.run.ending is Ending.OUT_OF_STEPS and self.last > 0

    @property
    def false_alarm(self) -> None:
        """There is no stopping test."""

    def is_open(self, step: int) -> bool:
        """Whether a point can be picked after this step."""
        return step < self.last or self.run.ending is Ending.OUT_OF_STEPS

    def points(self, step: int) -> list[Point]:
        return [(row.x, row.fx) for row in (*self.run.starts, *self.rows[:step])]

    def offer(self, step: int) -> dict[str, Scalar]:
        return candidates(self.points(step)) if self.is_open(step) else {}

    @cached_property
    def par(self) -> int | None:
        """Brent's steps to his first point within the tolerance. He takes more, since he cannot know that."""
        if self.brent.run.root is None:
            return None
        near = np.flatnonzero(self.brent.errors <= self.tol)
        return int(near[0]) + 1 if near.size else self.brent.last

    @property
    def lead(self) -> int | None:
        return None if self.run.root is None or self.par is None else self.par - self.last

    def sentence(self, step: int) -> str:
        if step == self.last and self.is_open(step):
            asked = f"Pick {self.name(step)}: click a candidate, or any other place."
            if not step:
                return f"The bracket holds a change of sign. {asked}"
            x, fx = self._equal_to(self.rows[-1].x, self.digits), self.number(self.rows[-1].fx, 3)
            return f"{self.name(step - 1)} {x}, where $f$ is {fx}. {asked}"
        if step < self.last or not self.last or (lead := self.lead) is None:
            return super().sentence(step)
        score = f"you {'win' if lead > 0 else 'lose'} by {counted(abs(lead), 'step')}" if lead else "a draw"
        return f"{super().sentence(step)} Brent needs {self.par}: {score}."

    def _opening(self) -> str:
        return "The bracket holds a change of sign. Step through the picks, or pick another first point."

    @cached_property
    def notices(self) -> list[Notice]:
        if not (left := len(self.picks) - self.last):
            return super().notices
        why = "The run is over"
        if self.is_open(self.last):
            why = f"There is no {self.picks[self.last]} candidate for pick {self.last + 1}"
        unused = Notice("info", f"{why}, so the list has {counted(left, 'unused pick')}.", from_step=LAST)
        return [*super().notices, unused]

    def scored(self, values: Sequence[Value]) -> list[Value]:
        status, *others = values
        if self.is_open(self.last):
            status = replace(status, text="your turn", role=Role.EXACT)
            others = [replace(value, label=None) if value.name == "root" else value for value in others]
        par = Value("brent_iterations", "Brent’s steps", self.par, Role.RIVAL, gives_away=BRENT)
        lead = Value("lead", None if self.lead is None else "Your lead", self.lead, gives_away=(BRENT, *RESULTS))
        free = Value("free_picks", None, sum(row.model == "free" for row in self.rows))
        return [status, *others, par, lead.known_from(), free]

    def call(self, tol: Fraction) -> Call:
        a, b = (start.x for start in self.run.starts)
        # In the copy nothing shortens a fraction, so there the points stand for the candidates.
        picks = [row.model if row.model in CANDIDATES and not self.is_shortened else row.x for row in self.rows]
        return Call(_CALL, to_float=to_float, formula=self.f, arithmetic=self.arithmetic, a=a, b=b, picks=picks)
