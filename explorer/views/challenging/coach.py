"""Shows the open challenge in the window, and answers the commands for challenges."""

from dataclasses import replace
from functools import cached_property
from typing import Protocol

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QBoxLayout

from explorer.model.cards import Card
from explorer.views.canvas.host import Host
from explorer.views.challenging.setter import Setter
from explorer.views.challenging.strip import Strip
from explorer.views.lecturing.desk import Desk
from explorer.views.paint.locks import Locks


class CoachHost(Host, Protocol):
    desk: Desk
    over_picture: QBoxLayout


class Coach(QObject):
    def __init__(self, window: CoachHost) -> None:
        super().__init__(window.window())
        self._window, self._session = window, window.session
        self.strip = Strip(window.session, window.canvas)
        window.over_picture.insertWidget(0, self.strip)
        window.session.posing.presenting_changed.connect(self._follow_presenting)
        window.session.scene_changed.connect(self._renew_locks)

    @cached_property
    def setter(self) -> Setter:
        self._window.over_picture.insertWidget(0, made := Setter(self._session, self._window.desk))
        return made

    def follow(self) -> None:
        canvas, sitting = self._window.canvas, self._session.posing.open
        if sitting:
            self._window.banner.fade()
        self.strip.pose(sitting.posed if sitting else None)
        canvas.set_look(replace(canvas.look, locks=Locks(sitting.posed.challenge) if sitting else None))

    def _follow_presenting(self) -> None:
        if "setter" in vars(self):
            self.setter.dismiss()
        self.strip.fit()

    def open_next(self) -> None:
        challenges, sitting = self._session.lesson.challenges, self._session.posing.open
        here = next((k for k, it in enumerate(challenges) if sitting and it is sitting.posed.challenge), -1)
        if challenges and not self._session.posing.is_presenting:
            self._session.open_challenge(challenges[(here + 1) % len(challenges)])

    def set_on_slide(self) -> None:
        """A picture that is on no slide gets one."""
        desk = self._window.desk
        if self._session.posing.is_presenting:
            self._window.banner.say("info", "Leave present mode to set a challenge.")
        elif isinstance(self._session.lesson, Card):
            self._window.banner.say("info", "A challenge needs a slide with a picture, whose values it checks.")
        elif desk.on_show or desk.add():
            self._window.banner.fade()
            self.setter.begin()

    def _renew_locks(self, *_: object) -> None:
        canvas = self._window.canvas
        if canvas.look.locks and not canvas.grip:
            canvas.look.locks.known.clear()
