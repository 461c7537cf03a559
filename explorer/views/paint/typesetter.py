"""Sets new formulas off the GUI thread, once the picture has been painted."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QCoreApplication, QObject, Signal

from explorer.views.paint.typeset import NotSetYet, only_known, typeset
from explorer.views.runtime.after_paint import AfterPaint
from explorer.views.runtime.errands import Errands


class Typesetter(QObject):
    advanced = Signal()
    """A formula has been set. Those who were refused ask again."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.errands, self._soon = Errands(self), AfterPaint(self, self._set_next)
        self._wanted: dict[int, NotSetYet] = {}

    @property
    def is_busy(self) -> bool:
        return self._soon.isActive() or self.errands.is_busy

    def can(self, asker: object, lay_out: Callable[[], object]) -> bool:
        """Whether `lay_out` ran with formulas that are known. Otherwise the one that it lacks is set soon."""
        self._wanted.pop(id(asker), None)
        try:
            with only_known():
                lay_out()
        except NotSetYet as missing:
            self._wanted[id(asker)] = missing.with_traceback(None)
            self._soon.begin()
            return False
        return True

    def finish(self) -> None:
        self._wanted.clear()
        self.errands.finish()

    def _set_next(self) -> None:
        if self._wanted and not self.errands.is_busy:
            missing = self._wanted.pop(next(iter(self._wanted)))
            self.errands.start(partial(typeset, *missing.args), self._announce)

    def _announce(self, _: object) -> None:
        self.advanced.emit()
        self._soon.begin()


@cache
def typesetter() -> Typesetter:
    return Typesetter(QCoreApplication.instance())
