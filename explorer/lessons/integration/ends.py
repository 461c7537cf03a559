"""Ends of an integral that may be infinite, and how a scene then states its change of variable."""

import math
import re
from dataclasses import replace
from typing import Any, Unpack

from explorer.lessons.function_checks import require_interval, require_room
from explorer.model import kinds
from explorer.model.marks import Handles, Mark
from explorer.model.numerals import show
from explorer.model.panels import Later, Panel, Plot, Prose, Table
from explorer.model.parameter import Shown
from explorer.model.scene import Notice, Scene
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.infinite import Carried, carried, change_for, span
from explorer.numerics.integration.truth import true_integral
from explorer.numerics.number import Number, read_number

END_HANDLES = "end of the interval"
_END_SYMBOLS = {-math.inf: r"-\infty", 0: "0", 1: "1", math.inf: r"\infty"}
_MATHEMATICS = re.compile(r"\$[^$]+\$")
_LETTER = re.compile(r"\\[A-Za-z]+|[xf]")


class End(kinds.Real):
    def __init__(self, default: float, label: str, **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)

    def parse(self, value: object) -> Number:
        number = read_number(value, finite=False)
        return number if math.isinf(number) and not number.has_exact else super().parse(number)


def is_infinite(a: float, b: float) -> bool:
    return math.isinf(a) or math.isinf(b)


def between_ends(a: Number, b: Number) -> str:
    """Where nodes belong, for a message."""
    if is_infinite(a, b):
        return f"between {show(span(a, b)[0])} and 1, where a change of variable carries the infinite interval"
    return "between a and b"


def require_ends(f: Formula, a: Number, b: Number) -> None:
    require_interval(a, b)
    require_room(*span(a, b))
    try:
        carried(f, a, b)
    except InputError:
        text = "The formula is too long for the change of variable that an infinite end needs; shorten it."
        raise InputError(text, parameter="f") from None


def with_change_stated(scene: Scene, g: Formula) -> Scene:
    """A scene made for a carried integrand calls it g, in a new letter, and says what they stand for."""
    if not isinstance(g, Carried):
        return scene
    ends = span(Number(g.a), Number(g.b))
    t, reason = "u" if getattr(g.origin, "variable", "x") == "t" else "t", true_integral(g, *ends).reason
    x = re.sub(r"\bt\b", t, change_for(g.a, g.b).latex)
    low, high = (_END_SYMBOLS.get(end, name) for end, name in ((g.a, "a"), (g.b, "b")))
    interval = f"[{show(ends[0])}, 1]"
    stated = rf"With $x = {x}$, the rule works on $g({t}) = f(x)\,|x'({t})|$ over {interval}. The integral is the same."
    # Why the integral itself is missing is told of f and x.
    notices = [n if reason and reason in n.text else replace(n, text=_renamed(n.text, t)) for n in scene.notices]
    values = [
        replace(v, claim=replace(v.claim, reason=_renamed(v.claim.reason, t)))
        if v.claim and v.claim.reason != reason and v.name not in ("reference", "error")
        else v
        for v in scene.values
    ]
    return replace(
        scene.mapped(lambda panel: _renamed_panel(panel, t)),
        sentence=_renamed(scene.sentence, t),
        formula=rf"x = {x}, \quad \int_{{{low}}}^{{{high}}} f\,dx = \int_{{{int(ends[0])}}}^1 g\,d{t}",
        values=values,
        notices=[Notice("info", stated), *notices],
        tables=[_renamed_panel(table, t) for table in scene.tables],
    )


def _renamed(text: str, t: str) -> str:
    def letters(part: re.Match[str]) -> str:
        return _LETTER.sub(lambda found: {"x": t, "f": "g"}.get(found[0], found[0]), part[0])

    return _MATHEMATICS.sub(letters, text.replace("The formula has no value", "$f$ has no value"))


def _renamed_mark(mark: Mark, t: str) -> Mark:
    entries = [mark.gives_away] if isinstance(mark.gives_away, str) else mark.gives_away
    return replace(mark, label=_renamed(mark.label, t), gives_away=tuple(_renamed(entry, t) for entry in entries))


def _renamed_later(build: Any, arguments: tuple[Any, ...], t: str) -> Any:
    return _renamed_panel(build(*arguments), t)


def _renamed_panel(panel: Panel, t: str) -> Any:
    """The ends of the new interval are fixed, so they lose their handles."""
    panel = replace(panel, title=_renamed(panel.title, t))
    match panel:
        case Plot():
            kept = [mark for mark in panel.marks if not (isinstance(mark, Handles) and mark.name == END_HANDLES)]
            x, y = (replace(axis, label=_renamed(axis.label, t)) for axis in (panel.x, panel.y))
            return replace(panel, marks=[_renamed_mark(mark, t) for mark in kept], x=x, y=y)
        case Table():
            return replace(panel, columns=[replace(c, title=_renamed(c.title, t)) for c in panel.columns])
        case Prose():
            return replace(panel, text=_renamed(panel.text, t))
        case Later():
            return replace(panel, build=_renamed_later, arguments=(panel.build, panel.arguments, t))
    return panel
