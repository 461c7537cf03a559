"""A seeded random-input tester for the real window: python -m tests.monkey --actions 100000 --seed 1

The run is made of rounds. Each opens a window on the next lesson, and is decided by its own seed, so that `--seed` with
the seed of a round plays that round again, as far as the timing of background work allows. The rounds run in a child
process, so that a crash or a hang is reported too.
"""

import argparse
import gc
import json
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from tests.monkey.journal import Journal

CHECKED = 0.1
"""The share of actions after which the window may settle. The others meet it in the middle of its work."""
_PATIENCE = 0.4
"""Seconds for which a check waits for the picture."""
_FILES_KEPT = 30
_SCREENS = [
    {"name": "laptop", "x": 0, "y": 0, "width": 1280, "height": 720},
    {"name": "projector", "x": 1280, "y": 0, "width": 1024, "height": 768},
]


@contextmanager
def slowed(seconds, is_awaited):
    """As on a slow machine, where the picture lags behind the controls. A lag that no action meets is cut short."""
    from explorer.model.lesson import Lesson
    from explorer.numerics.progress import checkpoint

    def evaluate(lesson, quick=Lesson.evaluate):
        for _ in range(round(seconds / 0.01)):
            checkpoint()
            if is_awaited.wait(0.01):
                break
        return quick(lesson)

    with patch.object(Lesson, "evaluate", evaluate):
        yield


def open_window(kind, chance, folder, journal, ledger):
    """On a preset, and perhaps with a lecture, or with the slides that a crash has left."""
    from explorer.files.figures import open_saved
    from explorer.model.resources import ready_made_lectures
    from explorer.model.snapshot import Snapshot
    from explorer.views.lecturing.recovery import Draft
    from explorer.views.runtime.preferences import settings
    from explorer.views.window.window import Window
    from tests.monkey.actions import SIZES

    settings().clear()
    settings().setValue("folder", str(folder))
    preset, start = chance.choice(list(kind.presets)), chance.choice(["lesson"] * 8 + ["lecture", "crash"])
    journal.note(f"open {kind.id}, {preset}, after a {start}")
    first = Snapshot(kind.preset(preset))
    window = Window(first, chance.choice(["light", "dark"]))
    ledger.follow(window)
    window.resize(*SIZES[0])
    window.show()
    if start == "lecture":
        path = chance.choice(list(ready_made_lectures().values()))
        window.library.take(open_saved(path), path)
    elif start == "crash":
        (draft := Draft()).write((first, Snapshot(kind(), notes="Left by a crash.")))
        draft.release()
        window.library.offer_recovery()
    window.needs.start()
    return window


def play(options, journal):
    from PySide6.QtGui import QAccessible, QDesktopServices

    from explorer.lessons import lesson_ids, lesson_named
    from explorer.views.widgets.application import application, dress
    from explorer.views.window.app import dispose
    from tests.monkey.actions import Monkey
    from tests.monkey.ledger import Ledger
    from tests.monkey.watch import Watch

    def report(kind, details):
        state = f"State: {watch.window.session.lesson!r:.1500}\n" if watch.window else ""
        journal.fault(kind, state + details[-7000:])

    def check():
        end = time.monotonic() + _PATIENCE
        is_awaited.set()
        while not window.session.is_settled and time.monotonic() < end:
            time.sleep(0.002)
            watch.breathe()
        is_awaited.clear()
        if window.session.is_settled:
            watch.breathe()
            if window.session.is_settled:
                counts["checks"] += 1
                watch.compare()
        ledger.check()
        watch.excuse()

    def act():
        counts.update(["actions", "clean", "in round"])
        before = window.session.lesson
        journal.lessons[before.id] += 1
        name, move = monkey.choose()
        journal.moves[name] += 1
        move()
        watch.breathe()
        counts["changes"] += window.session.lesson is not before
        if chance.random() < CHECKED and window.isVisible():
            check()

    dress(application())
    watch, counts, ids = Watch(report), journal.counts, options.lessons or lesson_ids()
    ledger = Ledger(report, lambda: counts.update(["lectures read"]))
    is_awaited = threading.Event()
    (files := options.folder / "files").mkdir(exist_ok=True)
    while not is_over(options, journal):
        counts["seed"], counts["in round"] = options.seed + counts["rounds"], 0
        counts["rounds"] += 1
        chance, kind = random.Random(counts["seed"]), lesson_named(ids[counts["seed"] % len(ids)])
        is_heard = chance.random() < 0.25
        with (
            timed(counts),
            slowed(chance.choice([0] * 7 + [0.2]), is_awaited),
            ledger.listening(),
            patch.object(QAccessible, "isActive", lambda is_heard=is_heard: is_heard),
            patch.object(QDesktopServices, "openUrl", lambda link: False),  # The manual's links start no browser.
        ):
            window = watch.window = open_window(kind, chance, files, journal, ledger)
            watch.excuse()
            monkey = Monkey(window, chance, files, journal.note, watch.breathe)
            monkey.favour(options.favour)
            while counts["in round"] < options.round and window.isVisible() and not is_over(options, journal):
                try:
                    act()
                except Exception as error:
                    watch.exception(error)
            journal.note("close")
            if monkey.held:
                monkey.release()
            ledger.stop()
            watch.window = None
            dispose(window)
            watch.breathe()
            for path in sorted(files.iterdir(), key=lambda path: path.stat().st_mtime)[:-_FILES_KEPT]:
                path.unlink()
            if counts["rounds"] % 50 == 1:  # As the program does after its imports, so that collections stay short.
                gc.collect()
                gc.freeze()
        if options.verbose:
            print(time.strftime("%X"), kind.id, journal.summary(), flush=True)
    journal.note("exit")


@contextmanager
def timed(counts):
    start = time.monotonic(), time.process_time()
    yield
    counts["seconds"] += time.monotonic() - start[0]
    counts["processor seconds"] += time.process_time() - start[1]


def is_over(options, journal):
    has_failed = journal.faults and not options.carry_on
    return has_failed or journal.counts["actions"] >= options.actions or time.time() > options.end


def supervise(options, arguments):
    with tempfile.TemporaryDirectory(prefix="monkey-") as name:
        folder = Path(name)
        (folder / "screens.json").write_text(json.dumps({"screens": _SCREENS, "windowFrameMargins": False}))
        platform = os.environ.get("EXPLORER_TEST_PLATFORM", "offscreen:configfile=screens.json")
        environment = os.environ | {"NUMERICS_EXPLORER_HOME": str(folder / "home"), "QT_QPA_PLATFORM": platform}
        environment |= {"WAKEPY_FAKE_SUCCESS": "yes", "PYTHONPATH": str(Path(__file__).parents[2])}
        environment |= {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}
        options.end, done = time.time() + 60 * options.minutes, 0
        command = [sys.executable, "-m", "tests.monkey", *arguments, "--folder", name, "--end", str(options.end)]
        while True:
            child = subprocess.run(command, env=environment, cwd=folder, stderr=subprocess.PIPE)
            with Journal(folder) as journal:
                if child.returncode or child.stderr:
                    complaints = child.stderr.decode(errors="replace")[:9000]
                    journal.fault(f"exit code {child.returncode} in round {journal.counts['seed']}", complaints)
            if journal.counts["actions"] == done or is_over(options, journal):
                break
            done = journal.counts["actions"]
    if options.verbose:
        print("Moves:", ", ".join(f"{name} {count}" for name, count in journal.moves.most_common()))
    for kind, count in journal.faults.most_common():
        print(f"{count:6} × {kind}")
    print(f"Seed {options.seed}: {journal.summary()}")
    return 1 if journal.faults else 0


def main(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.monkey", description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--round", type=int, default=250, help="actions in each window")
    parser.add_argument("--minutes", type=float, default=1e6, help="stop after this long")
    parser.add_argument("--lessons", nargs="+", help="open rounds on these only")
    parser.add_argument("--favour", nargs="+", default=[], metavar="MOVE", help="make these moves far more often")
    parser.add_argument("--carry-on", action="store_true", help="print each kind of fault once, and go on")
    parser.add_argument("--verbose", action="store_true", help="print the counts after each round")
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--end", type=float, help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.folder is None:
        return supervise(options, arguments)
    with Journal(options.folder) as journal:
        play(options, journal)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
