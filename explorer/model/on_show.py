"""What a scene shows at its step, and with its hidden legend entries: no result before its time."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from explorer.model.altering import altered
from explorer.model.marks import Entries, Mark, Zoomed
from explorer.model.panels import Cell, Covered, Later, LazyRows, Matrices, Matrix, Panel, Plot, Table
from explorer.model.scene import LAST, Action, Scene, Steps, Value
from explorer.model.variable import Variable

_UNKNOWN = Cell("?", faint=True)


def at_step(scene: Scene) -> Scene:
    steps = scene.steps
    if steps is None or steps.current == steps.last:
        return scene
    return altered(
        scene,
        values=[_value_at(value, steps) for value in scene.values],
        notices=[notice for notice in scene.notices if _has_come(notice.from_step, steps)],
    )


def _has_come(step: int, steps: Steps) -> bool:
    return step != LAST and steps.current >= step


def _value_at(value: Value, steps: Steps) -> Value:
    if not _has_come(value.from_step, steps):
        return _blank(value, "–")
    return altered(value.now, gives_away=value.gives_away) if value.now else value


def _blank(value: Value, text: str) -> Value:
    return Value(value.name, value.label, None, value.role, text=text, gives_away=value.gives_away)


@dataclass(frozen=True)
class Hiding:
    hidden: tuple[str, ...]
    variable: Variable

    def among(self, entries: Entries) -> list[str]:
        """Those that are hidden, as the legend spells them."""
        spelled = map(self.variable.in_text, [entries] if isinstance(entries, str) else entries)
        return [entry for entry in spelled if entry in self.hidden]

    def in_scene(self, scene: Scene) -> Scene:
        if not self.hidden:
            return scene
        shown, secret = scene.mapped(self._panel), self.among(scene.sentence_gives_away)
        question = self.variable.in_text(scene.question) or f"Hidden for now: {', '.join(secret)}. What do you expect?"
        return replace(
            shown,
            sentence=question if secret else scene.sentence,
            values=[_blank(value, "?") if self.among(value.gives_away) else value for value in scene.values],
            notices=[notice for notice in scene.notices if not self.among(notice.gives_away)],
            actions=[*scene.actions, *self._ways_back(scene, shown)],
            tables=[self._table(table) for table in scene.tables if not self.among(table.gives_away)],
        )

    def _ways_back(self, scene: Scene, shown: Scene) -> list[Action]:
        """A view may keep a secret whose legend entry is in another view."""
        listed = {mark.label for panel in shown.panels if isinstance(panel, Plot) for mark in panel.marks}
        kept = {entry for entries in _claims(scene) for entry in self.among(entries)}
        return [Action(f"Show {entry}", {"hidden": set(self.hidden) - {entry}}) for entry in sorted(kept - listed)]

    def _panel(self, panel: Panel) -> Panel:
        if secret := self.among(panel.gives_away):
            return Covered(panel, tuple(secret))
        match panel:
            case Plot():
                return replace(panel, marks=self._marks(panel.marks))
            case Table():
                return self._table(panel)
            case Matrices():
                return replace(panel, items=[self._item(item) for item in panel.items])
            case Later():
                return replace(panel, build=_later, arguments=(self, panel.build, panel.arguments))
        return panel

    def _marks(self, marks: Sequence[Mark]) -> list[Mark]:
        """A hidden mark stays for the legend, and the painter leaves it out."""
        kept = [mark for mark in marks if mark.label in self.hidden or not self.among(mark.gives_away)]
        return [self._zoomed(mark) if isinstance(mark, Zoomed) else mark for mark in kept]

    def _zoomed(self, mark: Zoomed) -> Zoomed:
        return replace(
            mark, build=lambda view: [it for it in self._marks(mark.build(view)) if it.label not in self.hidden]
        )

    def _item(self, item: Matrix | str) -> Matrix | str:
        if isinstance(item, Matrix) and self.among(item.gives_away):
            return Matrix(["?"], item.name)
        return item

    def _table(self, table: Table) -> Table:
        rows, secret = table.rows, {k for k, column in enumerate(table.columns) if self.among(column.gives_away)}

        def entry(k: int, given: Any) -> Any:
            is_secret = k in secret or (isinstance(given, Cell) and self.among(given.gives_away))
            return _UNKNOWN if is_secret and given is not None else given

        masked = LazyRows(len(rows), lambda i: [entry(k, given) for k, given in enumerate(rows[i])])
        return replace(table, rows=masked, whole=None if secret else table.whole)


def _later(hiding: Hiding, build: Callable[..., Panel], arguments: tuple[Hashable, ...]) -> Panel:
    return hiding._panel(build(*arguments))


def _claims(scene: Scene) -> Iterator[Entries]:
    parts: list[Any] = [*scene.values, *scene.notices, *scene.panels]
    for panel in scene.panels:
        parts += [part for name in ("marks", "columns", "items") for part in getattr(panel, name, ())]
    yield scene.sentence_gives_away
    yield from (part.gives_away for part in parts if not isinstance(part, str))
