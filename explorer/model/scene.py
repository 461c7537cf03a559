"""Everything that a lesson shows at one moment."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from explorer.model.altering import altered
from explorer.model.certainty import claim_text, marked_text
from explorer.model.listing import Call
from explorer.model.marks import Entries, Role
from explorer.model.numerals import show
from explorer.model.panels import Later, Panel, Table
from explorer.model.parameter import Changes
from explorer.numerics.proof.claim import Claim

LAST = -1
"""The last step, however many there are."""


@dataclass(frozen=True, eq=False)
class Split:
    """Parts side by side or one below the other, sharing the room by their weights."""

    parts: Sequence["Layout"]
    weights: Sequence[float]
    across: bool
    wide: "Split | None" = None
    """Arranges the same panels, in the same order, on a page as wide as a slide."""


Layout = Panel | Split


def beside(*parts: Layout, weights: Sequence[float] = ()) -> Split:
    return Split(parts, weights or [1] * len(parts), across=True)


def below(*parts: Layout, weights: Sequence[float] = ()) -> Split:
    return Split(parts, weights or [1] * len(parts), across=False)


def or_wide(layout: Split, wide: Split) -> Split:
    return replace(layout, wide=wide)


@dataclass(frozen=True, eq=False)
class Value:
    """A result of the finished computation. Without a label it is only in the API."""

    name: str
    label: str | None
    value: Any
    role: Role = Role.EXACT
    _: KW_ONLY
    digits: int = 6
    text: str | None = None
    """Shown in place of the value."""
    correct: int | None = None
    """This many leading digits are green."""
    claim: Claim | None = None
    """How sure it is, where it speaks of the true function or matrix."""
    from_step: int = 0
    """Before this step, which may be LAST, a dash is shown."""
    now: "Value | None" = None
    """Shown in its place before the last step."""
    gives_away: Entries = ()
    """A question mark is shown while any of these is hidden."""

    @staticmethod
    def of(name: str, label: str | None, claim: Claim, role: Role = Role.EXACT, digits: int = 6) -> "Value":
        return Value(name, label, claim.value, role, digits=digits, claim=claim)

    def known_from(self, step: int = LAST) -> "Value":
        return altered(self, from_step=step)

    def so_far(self, value: Any, label: str | None = None, **details: Any) -> "Value":
        """What it is at the step on show. `details` are its `text`, `correct` or `claim` there."""
        details.setdefault("digits", self.digits)
        return altered(self, now=Value(self.name, label or self.label, value, self.role, **details))

    def giving_away(self, *entries: str) -> "Value":
        return altered(self, gives_away=entries)

    @property
    def words(self) -> str:
        if self.text is not None:
            return marked_text(self.claim, self.text)
        if self.claim and self.claim.value is self.value:
            return claim_text(self.claim, self.digits)
        return marked_text(self.claim, show(self.value, self.digits))


class LazyEntries(Mapping[str, Any]):
    """For a value that is only in the API, and too slow to work out in each frame."""

    def __init__(self, names: Sequence[str], entry: Callable[[str], Any]) -> None:
        self._names, self._entry = names, entry

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        with np.errstate(all="ignore"):
            return self._entry(name)


@dataclass(frozen=True)
class Notice:
    level: Literal["info", "warning", "error"]
    text: str
    _: KW_ONLY
    from_step: int = 0
    """It is not shown before this step, which may be LAST."""
    gives_away: Entries = ()
    """It is not shown while any of these is hidden."""


@dataclass(frozen=True)
class Steps:
    current: int
    last: int


@dataclass(frozen=True, eq=False)
class Action:
    """A button in the scene, such as "New noise"."""

    label: str
    changes: Changes
    on: bool = False
    """Lit, as the present choice among several."""


@dataclass(frozen=True, eq=False)
class Scene:
    layout: Layout
    sentence: str
    """What the picture shows now, in at most about 150 characters."""
    _: KW_ONLY
    statement: str = ""
    """The problem and the method in one line, from the phrases in `lessons/statements.py`."""
    sentence_gives_away: Entries = ()
    question: str = ""
    """In place of the sentence while that would give a hidden entry away. There is a general one."""
    formula: str = ""
    r"""LaTeX, without dollars and without numbers that change. `\lit{…}` colours the part in use."""
    title: str = ""
    """In place of the lesson's."""
    values: Sequence[Value] = ()
    notices: Sequence[Notice] = ()
    steps: Steps | None = None
    actions: Sequence[Action] = ()
    tables: Sequence[Table] = ()
    """Results that are not on show."""
    code: Sequence[Callable[..., Any]] = ()
    """The functions of the algorithm on show, the main one first."""
    call: Call | None = None
    """Runs them on the problem on show, in the script that the Code panel copies."""
    finished_values: Sequence[Value] = ()
    """Where those on show are held back or hidden."""
    awaits_proof: bool = False
    """It was made in haste, with estimates where proofs are to come."""

    @property
    def panels(self) -> list[Panel]:
        """In reading order."""
        return _panels(self.layout)

    def mapped(self, change: Callable[[Panel], Panel]) -> "Scene":
        return replace(self, layout=_mapped(self.layout, change))

    def with_later_panels(self, *, build: bool) -> "Scene":
        """Puts in those that are known already, and with `build` all of them."""
        if self.is_whole:
            return self
        return self.mapped(lambda panel: _built(panel, build) if isinstance(panel, Later) else panel)

    @cached_property
    def is_whole(self) -> bool:
        return not any(isinstance(panel, Later) for panel in self.panels)

    @property
    def is_final(self) -> bool:
        return self.is_whole and not self.awaits_proof


def _panels(layout: Layout) -> list[Panel]:
    return [panel for part in layout.parts for panel in _panels(part)] if isinstance(layout, Split) else [layout]


def _mapped(layout: Layout, change: Callable[[Panel], Panel]) -> Layout:
    if isinstance(layout, Split):
        return replace(layout, parts=[_mapped(part, change) for part in layout.parts])
    return change(layout)


_KEPT_PANELS = 16
_later_panels: dict[object, Panel] = {}


def _built(later: Later, build: bool) -> Panel:
    key = (later.build, later.arguments)
    panel = _later_panels.pop(key, None)
    if panel is None:
        if not build:
            return later
        with np.errstate(all="ignore"):
            panel = later.build(*later.arguments)
    _later_panels[key] = panel
    for stale in list(_later_panels)[:-_KEPT_PANELS]:
        _later_panels.pop(stale, None)
    return panel
