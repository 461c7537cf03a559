"""What Page Down and Page Up do."""

from typing import Protocol

from explorer.model.snapshot import Snapshot
from explorer.views.canvas.host import Host
from explorer.views.controls.step_bar import StepBar
from explorer.views.lecturing.desk import Desk


class TurnerHost(Host, Protocol):
    desk: Desk
    step_bar: StepBar


class Turner:
    def __init__(self, window: TurnerHost) -> None:
        self._window = window

    def turn(self, by: int, skip: bool = False) -> None:
        """Through the steps unless they are skipped, then the slides; with no lecture, through the examples."""
        window, session = self._window, self._window.session
        if not skip and window.step_bar.move_by(by):
            return
        if window.desk.slides:
            if (k := window.desk.neighbour(by)) is not None:
                window.desk.show(k)
        else:
            presets = [session.lesson.preset(name) for name in session.lesson.presets]
            k = (presets.index(session.start) if session.start in presets else -1) + by
            if 0 <= k < len(presets):
                session.open(Snapshot(presets[k]))
                if by > 0:
                    session.attempt({"step": 0})
