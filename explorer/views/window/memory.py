"""What the window keeps from one run to the next. A setting that makes no sense counts as absent."""

from PySide6.QtCore import QByteArray, Qt

from explorer.lessons import lesson_ids, lesson_named
from explorer.model.snapshot import Snapshot
from explorer.views.runtime.preferences import setting, settings
from explorer.views.style.choice import SYSTEM
from explorer.views.style.theme import THEMES
from explorer.views.window.window import Window


def kept_theme() -> str:
    return name if (name := setting("theme")) in THEMES else SYSTEM


def keep_theme(name: str) -> None:
    settings().setValue("theme", name)


def last_lesson() -> Snapshot | None:
    if (name := setting("lesson")) not in lesson_ids():
        return None
    kind, example = lesson_named(name), setting("example")
    return Snapshot(kind.preset(example) if example in kind.presets else kind())


def place(window: Window) -> None:
    """Where it was. Qt brings it back from a screen that has gone, and refuses a record that it cannot use."""
    if not window.restoreGeometry(QByteArray.fromBase64(setting("window").encode("ascii", "ignore"))):
        room = window.screen().availableSize()
        window.resize(min(1600, round(0.94 * room.width())), min(950, round(0.92 * room.height())))
    window.setWindowState(window.windowState() & Qt.WindowState.WindowMaximized)


def remember(window: Window) -> None:
    kept, lesson = settings(), window.session.lesson
    geometry = window.presenter.venue.place_before or window.saveGeometry()
    kept.setValue("window", bytes(geometry.toBase64().data()).decode())
    if lesson.id in lesson_ids():
        kept.setValue("lesson", lesson.id)
        kept.setValue("example", window.side_panel.presets.currentText())


def claim_first_start() -> bool:
    """True once. Where that cannot be noted it is never true, or each start would be the first."""
    if setting("hinted"):
        return False
    kept = settings()
    kept.setValue("hinted", "yes")
    kept.sync()
    return kept.status() != kept.Status.AccessError and kept.isWritable()
