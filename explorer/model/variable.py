"""Lessons write x. Here it becomes the letter that the user's formula has."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar

from explorer.model.altering import altered
from explorer.model.marks import Mark, Zoomed
from explorer.model.markup import COMMANDS, plain
from explorer.model.panels import Cell, Later, LazyRows, Matrices, Matrix, Panel, Plot, Table
from explorer.model.scene import Scene, Value

T = TypeVar("T")

_TAKEN = set("abcdefghijkmnpwHLSγδξωℓ")
"""With an index or a bar these are coefficients, weights and the like, so the nodes then keep the name x."""
_MATHEMATICS = re.compile(r"\\[\\$]|\$([^$]+)\$")
_PLACE = re.compile(r"\b([Aa]t|[Nn]ear|around) x =")
"""As plain messages name one."""
_TOKEN = re.compile(
    r"\\(?:text\w*|mathrm|operatorname|begin|end)\{[^{}]*\}|(?P<accent>\\(?:bar|hat|tilde)[ {]*)x|\\[A-Za-z]+|\\.|.",
    re.DOTALL,
)


@dataclass(frozen=True)
class Variable:
    letter: str = "x"
    latex: str = "x"
    own: tuple[str, ...] = ()
    """The user's formulas in LaTeX, which have the letter already."""

    def in_latex(self, latex: str) -> str:
        """A formula in which the letter means something else stays as it is."""
        return _renamed(self, latex) if "x" in latex and self.letter != "x" else latex

    def in_text(self, text: str) -> str:
        if "x" not in text:
            return text
        text = _PLACE.sub(rf"\1 {self.letter} =", text)
        return _MATHEMATICS.sub(lambda found: f"${self.in_latex(found[1])}$" if found[1] else found[0], text)

    def in_scene(self, scene: Scene) -> Scene:
        if self.letter == "x":
            return scene
        return replace(
            self._worded(scene.mapped(self._panel), "sentence", "statement", "title"),
            formula=self.in_latex(scene.formula),
            values=[self._value(value) for value in scene.values],
            notices=[self._worded(notice, "text") for notice in scene.notices],
            actions=[self._worded(action, "label") for action in scene.actions],
            tables=[self._table(table) for table in scene.tables],
        )

    def _worded(self, part: T, *names: str) -> T:
        texts = {name: text for name in names if isinstance(text := getattr(part, name, None), str)}
        changes = {name: new for name, text in texts.items() if (new := self.in_text(text)) != text}
        return altered(part, **changes) if changes else part

    def _value(self, value: Value) -> Value:
        claim, now = self._worded(value.claim, "reason"), value.now and self._value(value.now)
        return replace(self._worded(value, "label", "text"), claim=claim, now=now)

    def _panel(self, panel: Panel) -> Panel:
        panel = self._worded(panel, "title", "text")
        match panel:
            case Plot():
                x, y = (self._worded(axis, "label") for axis in (panel.x, panel.y))
                if y.label == x.label != panel.x.label:
                    y = replace(y, label=self.in_text("$f(x)$"))
                return replace(panel, marks=self._marks(panel.marks), x=x, y=y)
            case Table():
                return self._table(panel)
            case Matrices():
                return replace(panel, items=[self._entry(item) for item in panel.items])
            case Later():
                return replace(panel, build=_later, arguments=(self, panel.build, panel.arguments))
        return panel

    def _marks(self, marks: Sequence[Mark]) -> list[Mark]:
        return [self._mark(mark) for mark in marks]

    def _mark(self, mark: Mark) -> Mark:
        changes: dict[str, Any] = {}
        if isinstance(mark, Zoomed):
            build = mark.build
            changes["build"] = lambda view: self._marks(build(view))
        if callable(reading := getattr(mark, "reading", None)):
            changes["reading"] = lambda i: self.in_text(reading(i))
        if len(tags := getattr(mark, "tags", ())):
            changes["tags"] = [self.in_text(tag) for tag in tags]
        return self._worded(replace(mark, **changes) if changes else mark, "label", "text", "tag", "reading")

    def _table(self, table: Table) -> Table:
        rows = table.rows
        return replace(
            table,
            columns=[self._worded(column, "title") for column in table.columns],
            rows=LazyRows(len(rows), lambda i: [self._entry(entry) for entry in rows[i]]),
        )

    def _entry(self, entry: Any) -> Any:
        if isinstance(entry, Cell | Matrix):
            return self._worded(entry, "value", "text", "name")
        return self.in_text(entry) if isinstance(entry, str) else entry


def _later(variable: Variable, build: Callable[..., Panel], arguments: tuple[Hashable, ...]) -> Panel:
    return variable._panel(build(*arguments))


@lru_cache(maxsize=1024)
def _renamed(variable: Variable, latex: str) -> str:
    for own in variable.own:
        if latex == own or latex.endswith(f"= {own}"):
            return variable.in_latex(latex.removesuffix(own)) + own
    letter = variable.letter[0]
    spellings = {letter, f"\\{COMMANDS.get(letter, letter)}", variable.latex}
    # A command must not run into the next letter, nor one index into another.
    new = variable.latex if len(variable.latex) == 1 else f"{{{variable.latex}}}"
    is_taken = letter in _TAKEN or len(plain(f"${variable.latex}$")) > 1
    parts: list[str] = []
    for token in _TOKEN.finditer(latex):
        is_x = token[0] == "x" or bool(token["accent"])
        is_marked = bool(token["accent"]) or latex.startswith(("_", "^*"), token.end())
        if token[0] in spellings or (is_x and is_marked and is_taken):
            return latex
        parts.append((token["accent"] or "") + new if is_x else token[0])
    return variable.latex if latex == "x" else "".join(parts)
