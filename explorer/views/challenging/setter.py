"""The form with which a lecturer puts a challenge on a slide. The picture and its controls stay in use meanwhile."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLineEdit, QSizePolicy, QWidget

from explorer.model import kinds
from explorer.model.challenges import ALWAYS_FREE, Challenge, title_of
from explorer.model.goals import RELATIONS, is_number
from explorer.model.markup import plain, shortened
from explorer.model.numerals import show
from explorer.model.own_challenges import LONGEST_WORDING, posed_from
from explorer.model.scene import Value
from explorer.numerics.errors import InputError
from explorer.views.lecturing.desk import Desk
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import Dropdown, announce, button, label, literal, mark_invalid, stack

_COMPARISONS = {sign: f"is {words}" for sign, words in RELATIONS.items()} | {"near": "is near"}
_NAMES = {"target": "Target", "within": "Tolerance", "text": "Wording", "hint": "Hint"}
_ANSWERS = {"yes": True, "no": False}
_COLUMNS = 4
_START = "The picture on show is where the student starts."


@guarded
class Setter(QFrame):
    def __init__(self, session: Session, desk: Desk) -> None:
        super().__init__()
        self._session, self._desk, self._slide_key = session, desk, object()
        self._wanted: tuple[object, object] = (None, None)
        """The value and the comparison that the slide has."""
        self.setObjectName("top")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.source, self.value, self.comparison = Dropdown(), Dropdown(), Dropdown()
        for box, name in ((self.source, "Challenge"), (self.value, "Value"), (self.comparison, "Comparison")):
            box.setAccessibleName(name)
        self.lines = {key: self._line(name) for key, name in _NAMES.items()}
        self.lines["text"].setPlaceholderText("Wording (optional); $x^2$ works")
        self.lines["hint"].setPlaceholderText("Hint (optional)")
        self.free: dict[str, QCheckBox] = {}
        self._grid, self._own, self._title = QGridLayout(), QWidget(), label(name="heading", wraps=False)
        self.message = label()
        self.confirm, self.remove = button("Set", self._set, "primary"), button("Remove", self._remove)
        self.cancel = button("Cancel", self.dismiss)
        self._lay_out()
        self.source.activated.connect(self._choose_source)
        self.value.activated.connect(self._choose_value)
        self.comparison.activated.connect(self._show_tolerance)
        session.scene_changed.connect(self._follow_scene)
        session.moved_on.connect(self._follow_slide)
        desk.changed.connect(self._follow_slide)
        self.hide()

    def begin(self) -> None:
        """For the slide on show."""
        slide, lesson = self._desk.on_show, self._session.lesson
        assert slide
        challenge = slide.challenge.challenge if slide.challenge else None
        document: Mapping[str, Any] = (challenge and challenge.document) or {}
        if challenge and lesson != slide.lesson:
            self._session.reset()  # An attempt must not become the start unnoticed.
        self._slide_key = slide.key
        self._title.setText(f"Challenge on slide {(self._desk.current or 0) + 1}")
        self.source.clear()
        self.source.addItems(["Your own", *(plain(it.text) for it in lesson.challenges)])
        self.source.setCurrentIndex(next((k + 1 for k, it in enumerate(lesson.challenges) if it is challenge), 0))
        for box in self.free.values():
            box.hide()
            box.deleteLater()
        self.free = {name: self._box(name, name in document.get("free", ())) for name in lesson.declared()}
        for key, line in self.lines.items():
            given = document.get(key, "")
            line.setText(("no", "yes")[given] if isinstance(given, bool) else str(given))
        self.value.clear()
        self.comparison.clear()
        self._wanted = document.get("value"), "near" if "within" in document else document.get("comparison")
        self.remove.setVisible(challenge is not None)
        self._suspend(True)
        self._follow_scene()
        self._choose_source()
        self.source.setFocus()

    def dismiss(self) -> None:
        if not self.isHidden():
            self.window().setFocus()
            self._suspend(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._set()
        else:
            event.ignore()

    def _line(self, name: str) -> QLineEdit:
        line = QLineEdit(placeholderText=name, maxLength=LONGEST_WORDING)
        line.setAccessibleName(name)
        line.textEdited.connect(lambda: self._say(_START))
        return line

    def _box(self, name: str, is_checked: bool) -> QCheckBox:
        title = plain(title_of(self._session.lesson, name))
        box = QCheckBox(literal(title), self._own)
        box.setAccessibleName(f"May be changed: {title}")
        box.setChecked(is_checked)
        box.clicked.connect(lambda: self._say(_START))
        return box

    def _lay_out(self) -> None:
        lines = self.lines
        goal = stack(self.value, self.comparison, lines["target"], lines["within"], across=True, gap=6)
        for k, share in enumerate((5, 3, 2, 2)):
            goal.setStretch(k, share)
        self._grid.setVerticalSpacing(3)
        free = stack(label("May be changed", wraps=False), gap=3)
        free.addLayout(self._grid)
        self._own.setLayout(stack(goal, free, stack(lines["text"], lines["hint"], across=True, gap=6), gap=6))
        first = stack(self._title, self.source, across=True, gap=12)
        last = stack(self.message, self.remove, self.cancel, self.confirm, across=True, gap=6)
        first.setStretch(1, 1)
        last.setStretch(0, 1)
        self.setLayout(stack(first, self._own, last, gap=6, margins=(26, 8, 14, 8)))

    def _suspend(self, is_setting: bool) -> None:
        self.setVisible(is_setting)
        self._session.posing.is_setting = is_setting
        self._session.posing.follow()

    def _follow_slide(self) -> None:
        slide = self._desk.on_show
        if slide is None or slide.key is not self._slide_key:
            self.dismiss()

    def _values(self) -> dict[str, Value]:
        """Single numbers and words, those on show first."""
        scene = self._session.scene
        found = sorted((scene.finished_values or scene.values) if scene else (), key=lambda it: not it.label)
        return {it.name: it for it in found if is_number(it.value) or isinstance(it.value, str | bool | float | None)}

    def _follow_scene(self, *_: object) -> None:
        self._follow_slide()
        if self.isHidden() or self._session.is_opening:
            return
        chosen, lesson = self.value.currentData() or self._wanted[0], self._session.lesson
        self.value.clear()
        for name, value in self._values().items():
            now = "none" if value.value is None else shortened(plain(_now(value.value)), 24)
            self.value.addItem(f"{plain(_title(value))} (now {now})", name)
        self.value.setCurrentIndex(max(self.value.findData(chosen), 0))
        self._choose_value()
        offered = [name for name in self.free if name not in ALWAYS_FREE and lesson.parameter(name).applies_to(lesson)]
        stops: list[QWidget] = [self.source, self.value, self.comparison, self.lines["target"], self.lines["within"]]
        for name, box in self.free.items():
            self._grid.removeWidget(box)
            box.setVisible(name in offered or box.isChecked())
        shown = [box for box in self.free.values() if not box.isHidden()]
        for k, box in enumerate(shown):
            self._grid.addWidget(box, *divmod(k, _COLUMNS))
        stops += [*shown, self.lines["text"], self.lines["hint"], self.remove, self.cancel, self.confirm]
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)

    def _choose_value(self, *_: object) -> None:
        value, chosen = self._values().get(self.value.currentData()), self.comparison.currentData() or self._wanted[1]
        now = value.value if value else None
        options = (
            {"is": "is"}
            if isinstance(now, str | bool)
            else _COMPARISONS | ({"is": "is the word"} if now is None else {})
        )
        self.comparison.clear()
        for sign, words in options.items():
            self.comparison.addItem(words, sign)
        self.comparison.setCurrentIndex(max(self.comparison.findData(chosen), 0))
        self._show_tolerance()

    def _show_tolerance(self, *_: object) -> None:
        self.lines["within"].setVisible(self.comparison.currentData() == "near")

    def _built_in(self) -> Challenge | None:
        k = self.source.currentIndex()
        return self._session.lesson.challenges[k - 1] if k > 0 else None

    def _choose_source(self, *_: object) -> None:
        challenge = self._built_in()
        self._own.setVisible(challenge is None)
        self._say("The slide will show this challenge’s own starting state." if challenge else _START)

    def _document(self) -> dict[str, Any]:
        scene, sign = self._session.scene, self.comparison.currentData()
        value = self._values().get(self.value.currentData())
        if scene is None or self._session.shown is not self._session.lesson:
            raise InputError("Wait until the picture has been computed.")
        if value is None:
            raise InputError("This picture has no single number or word to check. Choose another view.")
        typed = {key: line.text().strip() for key, line in self.lines.items()}
        target: object = typed["target"] if sign == "is" else _as_data(typed["target"])
        if isinstance(value.value, bool) and (target := _ANSWERS.get(typed["target"].lower())) is None:
            raise InputError("Type yes or no.", parameter="target")
        document = {"value": value.name, "comparison": "=" if sign == "near" else sign, "target": target}
        document |= {"within": _as_data(typed["within"])} if sign == "near" else {}
        document["free"] = [name for name, box in self.free.items() if box.isChecked()]
        is_estimate = bool(value.claim and not value.claim.is_proven and not scene.awaits_proof)
        more = {"label": _title(value), "text": typed["text"], "hint": typed["hint"], "estimate": is_estimate}
        return document | {key: entry for key, entry in more.items() if entry}

    def _set(self) -> None:
        session, built_in = self._session, self._built_in()
        try:
            if built_in:
                posed = posed_from({"id": built_in.id}, session.lesson.start_of(built_in).replace())
            else:
                posed = posed_from(self._document(), session.lesson.replace())
                assert session.scene
                standing = posed.challenge.judge(posed.start, posed.start, session.scene)
                if all(reading.holds for reading in standing.readings):
                    words = "The picture meets this already; choose a harder one, or change the picture."
                    raise InputError(words, parameter="target")
        except InputError as error:
            self._say(str(error), error.parameter, is_problem=True)
            return
        self._desk.pose(posed)
        self.dismiss()

    def _remove(self) -> None:
        self._desk.pose(None)
        self.dismiss()

    def _say(self, words: str, key: str | None = None, is_problem: bool = False) -> None:
        self.message.setText(f"{_NAMES[key]}: {words}" if key and key in _NAMES else words)
        self.message.setObjectName("problem" if is_problem else "caption")
        self.message.style().polish(self.message)
        for name, line in self.lines.items():
            mark_invalid(line, name == key)
        if is_problem:
            announce(self, self.message.text())
        if key and key in self.lines:
            self.lines[key].setFocus()


def _title(value: Value) -> str:
    words = value.name.replace("_", " ")
    return value.label or (words[0].upper() + words[1:] if len(words.split()[0]) > 2 else words)


def _now(value: object) -> str:
    return ("no", "yes")[value] if isinstance(value, bool) else show(value, 4)


def _as_data(typed: str) -> object:
    """A JSON number where that is what was typed. What cannot be read is refused later, with its reason."""
    with suppress(InputError):
        return (kind := kinds.Real(0)).data(kind.parse(typed))
    return typed
