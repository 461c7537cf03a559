"""The contract between a lesson and everything that shows, saves or tests it."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import Any, ClassVar, Self

import numpy as np

from explorer.model import kinds
from explorer.model.altering import altered
from explorer.model.challenges import Challenge
from explorer.model.intervals import with_both_ends
from explorer.model.markup import verbatim
from explorer.model.on_show import Hiding, at_step
from explorer.model.parameter import Changes, Parameter
from explorer.model.scene import Notice, Scene, Steps
from explorer.model.systems import parted_systems
from explorer.model.variable import Variable
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.formula.written import Written
from explorer.numerics.number import Number, read_with_constants
from explorer.numerics.proof.effort import in_haste
from explorer.tabular.grid import spelling


class Lesson(ABC):
    """A frozen set of declared parameters. The first line of a subclass's docstring is its summary."""

    id: ClassVar[str]
    title: ClassVar[str]
    section: ClassVar[str]
    presets: ClassVar[Mapping[str, Changes]]
    """What each changes from the defaults. The first changes nothing."""
    challenges: ClassVar[Sequence[Challenge]] = ()
    takes: ClassVar[Mapping[str, str]] = {}
    """The parameter for a "value" or a "picture" from elsewhere. Points and matrices are found by their kinds."""

    step = kinds.maybe(kinds.Integer(0, low=0, high=10**9), "last")
    hidden = kinds.Labels(())
    """The legend entries whose marks are hidden."""

    def __init__(self, **given: object) -> None:
        vars(self).update({name: parameter.default for name, parameter in self.declared().items()})
        if given:
            vars(self).update(self.replace(**given)._values())

    @abstractmethod
    def scene(self) -> Scene:
        """Pure, and defined for every combination of parameters that `check` lets through."""

    def check(self) -> None:  # noqa: B027
        """Raise InputError, with its `parameter`, where values that are each legal do not go together."""

    def follow(self, changes: Changes) -> Changes:
        """What else must change when these parsed values are put in, such as b when A gets another size.

        Whatever `changes` itself names wins over the result.
        """
        return {}

    def unused(self) -> Mapping[str, str]:
        """The parameters that the others leave without effect, each with the reason, for callers without a window."""
        return {}

    def from_example(self, name: str) -> Any:
        """The parameter's value if it came with an example, and None if it is the user's own."""
        value = getattr(self, name)
        return value if value in _examples(type(self), name) else None

    def steps(self, count: int) -> Steps:
        """Which of `count` pictures, numbered from 0, is on show."""
        last = max(count - 1, 0)
        return Steps(last if self.step is None else min(self.step, last), last)

    def replace(self, /, **changes: object) -> Self:
        parsed = self._parsed(with_both_ends(changes, self.declared()))
        if any(getattr(value, "side", None) is not None for value in parsed.values()):
            parsed = self._parsed(parted_systems(parsed, self.declared()))
        lesson = object.__new__(type(self))
        vars(lesson).update(self._values() | self._parsed(self.follow(parsed)) | parsed)
        try:
            with np.errstate(all="ignore"):
                lesson.check()
        except InputError as error:
            error.args = (lesson.variable().in_text(str(error)),)
            raise
        return lesson

    def with_step(self, step: int | None) -> Self:
        """The same in all else, whereas a user's step may end something, such as the choice of an entry."""
        lesson = object.__new__(type(self))
        vars(lesson).update(self._values() | self._parsed({"step": step}))
        return lesson

    def variable(self) -> Variable:
        """That of the first formula in use that has one."""
        found = [
            value
            for name, value in vars(self).items()
            if isinstance(value, Formula) and not value.is_constant and self.parameter(name).applies_to(self)
        ]
        if not found or found[0].variable == "x":
            return Variable()
        return Variable(found[0].variable, found[0].variable_latex, tuple(formula.latex for formula in found))

    def hides(self, *entries: str) -> bool:
        """Whether any of these legend entries is hidden."""
        return bool(self.hidden and Hiding(self.hidden, self.variable()).among(entries))

    def evaluate(self) -> Scene:
        """The scene as it is shown."""
        return self.on_show(self.finished())

    def on_show(self, finished: Scene) -> Scene:
        """Without what comes at a later step, or would give a hidden entry away."""
        scene = at_step(finished)
        scene = Hiding(self.hidden, self.variable()).in_scene(scene) if self.hidden else scene
        return scene if scene is finished else altered(scene, finished_values=finished.values)

    def finished(self) -> Scene:
        """With every result, and the notices on how its input was read. Overflow is the subject, so NumPy is silent."""
        with np.errstate(all="ignore"):
            scene = self.variable().in_scene(self.scene())
        reading = [
            Notice("info", verbatim(text))
            for name, parameter in self.declared().items()
            if parameter.applies_to(self)
            for text in parameter.notices(getattr(self, name))
        ]
        return altered(scene, notices=tuple(dict.fromkeys([*scene.notices, *reading])))

    def estimate(self) -> Scene:
        """The scene without the proofs that are not known yet."""
        with in_haste() as haste:
            scene = self.evaluate()
        return altered(scene, awaits_proof=True) if haste.skipped else scene

    def parameters(self) -> dict[str, Any]:
        """Every parameter as JSON data."""
        return {name: parameter.data(getattr(self, name)) for name, parameter in self.declared().items()}

    def stored(self) -> dict[str, Any]:
        """JSON data from which the constructor makes an equal lesson."""
        return {name: parameter.stored(getattr(self, name)) for name, parameter in self.declared().items()}

    def differences(self, other: "Lesson") -> list[str]:
        ours, theirs = vars(self), vars(other)
        return [name for name in self.declared() if not (ours[name] is theirs[name] or _same(ours[name], theirs[name]))]

    @classmethod
    def declared(cls) -> Mapping[str, Parameter[Any]]:
        """In the order of their controls."""
        return _declared(cls)

    @classmethod
    def parameter(cls, name: str) -> Parameter[Any]:
        if name not in cls.declared():
            raise InputError(f"{cls.id} has no parameter {name!r}; it has {', '.join(cls.declared())}.")
        return cls.declared()[name]

    @classmethod
    def summary(cls) -> str:
        return (cls.__doc__ or "").strip().partition("\n")[0]

    @classmethod
    def preset(cls, name: str | None = None) -> Self:
        """By its name, or by a start or part of it that no other shares. Case and punctuation do not matter."""
        if name is None:
            return cls()
        if isinstance(name, str) and name in cls.presets:
            return _preset(cls, name)  # type: ignore[return-value]
        wanted = _words(str(name))
        words = {title: _words(title) for title in cls.presets}
        for matches in (
            [title for title in words if words[title] == wanted],
            [title for title in words if words[title].startswith(wanted)][:1],
            [title for title in words if wanted in words[title]],
            [title for title in words if words[title].startswith(wanted.rstrip())],
            [title for title in words if wanted.rstrip() in words[title]],
        ):
            if len(matches) == 1 and wanted.strip():
                return _preset(cls, matches[0])  # type: ignore[return-value]
        nearest = get_close_matches(str(name), list(cls.presets), n=len(cls.presets), cutoff=0)
        raise InputError(f"{cls.id} has no single preset {name!r}; choose from: {'; '.join(nearest)}.")

    @classmethod
    def start_of(cls, challenge: Challenge) -> Self:
        """Of one of its own challenges."""
        return _start(cls, challenge.id)  # type: ignore[return-value]

    def _values(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in self.declared()}

    def _parsed(self, changes: Changes) -> dict[str, Any]:
        parsed = {}
        for name, value in changes.items():
            parameter = self.parameter(name)
            try:
                is_scalar = isinstance(value, np.ndarray) and value.ndim == 0
                parsed[name] = parameter.parse(np.ravel(value)[0] if is_scalar else value)
            except InputError as error:
                error.parameter = name
                if (number := self._from_constants(parameter, value, changes)) is None:
                    raise
                parsed[name] = number
        return parsed

    def _from_constants(self, parameter: Parameter[Any], value: object, changes: Changes) -> Number | None:
        """A number may be given by the constants of the formula, as a start of RT/p is."""
        if isinstance(parameter.core, kinds.Real) and isinstance(value, str) and "f" in self.declared():
            with suppress(InputError):
                f = self.parameter("f").parse(changes.get("f", vars(self)["f"]))
                if isinstance(f, Written) and f.constants:
                    return parameter.core.parse(read_with_constants(value, f))
        return None

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A lesson is frozen; use replace().")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lesson) and type(other) is type(self) and not self.differences(other)

    def __hash__(self) -> int:
        return hash((self.id, *(value for value in self._values().values() if value == value)))

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in self.differences(type(self)()))
        return f"{type(self).__name__}({values})"


def _same(a: object, b: object) -> bool:
    if isinstance(a, Number) and isinstance(b, Number):
        # As doubles, 1/3 equals 0.3333333333333333 and 0 equals −0, while nan differs from itself.
        return a.text == b.text or (
            repr(float(a)) == repr(float(b))
            and (not math.isfinite(a) or (a.exact, spelling(a)) == (b.exact, spelling(b)))
        )
    return a == b


@cache
def _declared(cls: type[Lesson]) -> dict[str, Parameter[Any]]:
    owners = [*(owner for owner in reversed(cls.__mro__) if owner is not Lesson), Lesson]
    names = dict.fromkeys(name for owner in owners for name in vars(owner))
    return {name: value for name in names if isinstance(value := getattr(cls, name, None), Parameter)}


@cache
def _examples(cls: type[Lesson], name: str) -> list[Any]:
    parameter = cls.parameter(name)
    return [parameter.default, *(parameter.parse(it[name]) for it in cls.presets.values() if name in it)]


@cache
def _preset(cls: type[Lesson], name: str) -> Lesson:
    return cls(**cls.presets[name])


@cache
def _start(cls: type[Lesson], name: str) -> Lesson:
    return cls(**next(challenge.start for challenge in cls.challenges if challenge.id == name))


def _words(name: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", re.sub(r"['’]s\b", "", name.casefold()))) + " "
