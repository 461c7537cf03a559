"""Over the picture while a challenge is open: the task, how near the student is, and a hint or the reason why."""

from itertools import groupby

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from explorer.model.challenges import Standing, listed_titles
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.snapshot import Posed
from explorer.views.canvas.canvas import Canvas
from explorer.views.controls.challenge_list import paint_tick
from explorer.views.paint.header import at_most
from explorer.views.paint.sheet import BODY, SMALL, Sheet
from explorer.views.paint.text import Text, fitted
from explorer.views.session.session import Session
from explorer.views.widgets.basic import Painted, announce, button

_LEFT, _TEXT, _BAR, _LINE, _PAD = 26, 50, 110, 20, 7
_IN_A_ROW = 2
_PROVING = "That looks right. It counts once it is proven, when your hand rests."
_UNPROVEN = "That looks right, but it is only an estimate and no proof was found. Try a clearer case."


class Strip(Painted):
    """Its height depends on the challenge alone, so that the picture never moves under a drag."""

    def __init__(self, session: Session, canvas: Canvas) -> None:
        super().__init__()
        self._session, self._canvas = session, canvas
        self.posed: Posed | None = None
        self.standing: Standing | None = None
        self._shows_hint = self._awaits_proof = False
        self._refusal = self._said = ""
        self._shown: object = None
        self.hint = button("Hint", self.toggle_hint, "link")
        self.again = button("Start again", session.reset, "link")
        self.leave = button("Leave", session.leave_challenge, "link")
        self.hint.setCheckable(True)
        self._keys = (self.hint, self.again, self.leave)
        for key in self._keys:
            key.setParent(self)
        self._scale, self._keys_width = 1.0, 0.0
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.hide()
        session.scene_changed.connect(self._judge)
        session.posing.refused.connect(self._show_refusal)

    def pose(self, posed: Posed | None) -> None:
        self.posed, self.standing = posed, None
        self._shows_hint, self._refusal = False, ""
        if self.isAncestorOf(self.window().focusWidget()):
            self._canvas.setFocus()
        if posed:
            self.hint.setChecked(False)
            self.hint.setVisible(bool(posed.challenge.hint))
            self.setAccessibleName(f"Challenge: {plain(posed.challenge.text)}")
            announce(self, f"{self.accessibleName()} {plain(self._freedom())}")
            self.resize(self._canvas.width(), self.height())
            self.fit()
        self.setVisible(posed is not None)
        self._judge()

    def toggle_hint(self) -> None:
        if self.posed and self.posed.challenge.hint:
            self._shows_hint, self._refusal = not self._shows_hint, ""
            self.hint.setChecked(self._shows_hint)
            self._tell()

    @property
    def readings(self) -> list[str]:
        if not (standing := self.standing):
            return []
        parts = []
        for (label, now), group in groupby(standing.readings, lambda it: (it.label, it.now)):
            readings = list(group)
            aim = " and ".join(it.aim for it in readings)
            mark = (
                " ✓" * (len(standing.readings) > 1)
                if all(it.holds for it in readings)
                else f" (aim: {aim})" * (aim != "yes")
            )
            parts.append(f"{label}: {now}{mark}")
        parts += [f"{standing.gauge.label}: {standing.gauge.now}"] if standing.gauge else []
        return parts

    @property
    def message(self) -> str:
        standing, challenge = self.standing, self.posed.challenge if self.posed else None
        if challenge is None or self._refusal:
            return self._refusal
        if standing and standing.is_met:
            return f"Met. {challenge.why}".strip()
        if standing and standing.objection:
            return standing.objection
        if standing and standing.lacks_proof:
            return _PROVING if self._awaits_proof else _UNPROVEN
        return challenge.hint if self._shows_hint else self._freedom()

    def fit(self) -> None:
        if self.posed is None:
            return
        scale = max(self.window().height() / 620, 1) if self._session.posing.is_presenting else 1
        if scale != self._scale:
            self._scale = scale
            self.setStyleSheet(f"* {{ font-size: {round(13 * scale)}px; }}" if scale != 1 else "")
        right = self.width() - round(14 * scale)
        for key in reversed([key for key in self._keys if not key.isHidden()]):
            key.resize(key.sizeHint().width(), round(_LINE * scale))
            key.move(right - key.width(), round(_PAD * scale))
            right = key.x() - round(12 * scale)
        self._keys_width = (self.width() - right) / scale + 8
        challenge = self.posed.challenge
        messages = (f"Met. {challenge.why}", challenge.hint, _UNPROVEN, self._freedom(), *challenge.keep)
        lines = len(self._task()) + self._rows() + max(len(self._lines(text)) for text in messages)
        self.setFixedHeight(round((lines * _LINE + 2 * _PAD + 1) * scale))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        theme, standing = sheet.theme, self.standing
        is_met = bool(standing and standing.is_met)
        colour = theme.of(Role.RIVAL) if is_met else theme.accent
        sheet.box(rect.adjusted(-1, -1, 1, 1), theme.tint(colour, 0.07), radius=0)
        sheet.line(0, rect.bottom() - 0.5, rect.right(), rect.bottom() - 0.5, theme.border)
        if self.posed is None:
            return
        sheet.painter.scale(self._scale, self._scale)
        sheet, y = Sheet(sheet.painter, sheet.style), _PAD + _LINE / 2
        paint_tick(sheet, _LEFT + 7, y, is_met)
        for line in self._task():
            sheet.write(line, _TEXT, y, theme.ink)
            y += _LINE
        sheet.box(QRectF(_TEXT, y - 2, _BAR, 6), theme.border, radius=3)
        if standing:
            sheet.box(QRectF(_TEXT, y - 2, max(_BAR * standing.nearness, 6), 6), colour, radius=3)
        readings, rows = self.readings, self._rows()
        for k in range(rows):
            row = "   ·   ".join(readings[k * _IN_A_ROW : (k + 1) * _IN_A_ROW if k < rows - 1 else None])
            y += _LINE * (k > 0)
            sheet.write(fitted(row, self._room() - _BAR - 10, SMALL), _TEXT + _BAR + 10, y + 1, theme.ink)
        is_quiet = self.message == self._freedom()
        for line in self._lines(self.message):
            y += _LINE
            sheet.write(line, _TEXT, y + 1, theme.muted if is_quiet else theme.ink)

    def _room(self) -> float:
        return max(self.width() / self._scale - _TEXT - 14, 200)

    def _rows(self) -> int:
        """Of readings."""
        assert self.posed
        return max(len(self.posed.challenge.goals) + bool(self.posed.challenge.nearness), 2) // _IN_A_ROW

    def _task(self) -> tuple[Text, ...]:
        assert self.posed
        return at_most(3, self.posed.challenge.text, max(self._room() - self._keys_width, 150), BODY)

    def _lines(self, message: str) -> tuple[Text, ...]:
        return at_most(3, message, self._room(), SMALL)

    def _freedom(self) -> str:
        assert self.posed
        challenge, start = self.posed
        free = challenge.free.split()
        # What only changes the look would bury what matters.
        main = [it for it in free[1:] if start.parameter(it).label and not start.parameter(it).shown.get("rare")]
        names = free if challenge.document else [free[0], *(name for name in main if name != "view")]
        return f"You may change {listed_titles(start, names)}."

    def _judge(self, *_: object) -> None:
        session, posed = self._session, self.posed
        if posed is None or session.scene is None or session.is_opening or session.shown.id != posed.start.id:
            return
        self.standing = posed.challenge.judge(posed.start, session.shown, session.scene)
        self._awaits_proof, self._refusal = session.scene.awaits_proof, ""
        if self.standing.is_met and session.shown == session.lesson:
            session.posing.met.add(*posed)
        self._tell()

    def _show_refusal(self, words: str) -> None:
        self._refusal = words
        self._tell()

    def _tell(self) -> None:
        """A screen reader hears the readings when they have settled, and the message when it is new."""
        if (shown := (self.posed, self.message)) == self._shown and self._canvas.grip:
            top = _PAD + len(self._task()) * _LINE
            self.update(0, round(top * self._scale), self.width(), round((self._rows() * _LINE + 1) * self._scale))
            return
        self._shown = shown
        self.update()
        readings, message = plain("; ".join(self.readings)), plain(self.message)
        before = self.accessibleDescription()
        if not self._awaits_proof or message != _PROVING:
            self.setAccessibleDescription(f"{readings}. {message}")
        if before != self.accessibleDescription() and not (self._awaits_proof or self._canvas.grip):
            announce(self, readings if message == self._said else self.accessibleDescription())
            self._said = message
