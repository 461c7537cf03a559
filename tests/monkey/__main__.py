"""A seeded random-input tester for the real window: python -m tests.monkey --actions 100000 --seed 1

The run is made of rounds. Each opens a window on the next lesson, and is decided by its own seed, so that `--seed` with
the seed of a round plays that round again, as far as the timing of background work allows. The rounds run in a child
process, so that a crash or a hang is reported too.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, deque
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

CHECKED = 0.1
"""The share of actions after which the window may settle. The others meet it in the middle of its work."""
_PATIENCE = 0.4
"""Seconds for which a check waits for the picture."""


class Journal:
    """Counts and last actions. They are kept on disk, to outlive a crash."""

    def __init__(self, folder):
        self.path = folder / "journal.json"
        self.lines, self.counts, self.lessons, self.faults = deque(maxlen=25), Counter(), Counter(), Counter()
        with suppress(FileNotFoundError):
            for part, kept in zip(self._parts(), json.loads(self.path.read_text()), strict=True):
                (part.extend if part is self.lines else part.update)(kept)

    def _parts(self):
        return self.lines, self.counts, self.lessons, self.faults

    def note(self, line):
        self.lines.append(line)
        self.save()

    def save(self):
        draft = self.path.with_suffix(".new")
        draft.write_text(json.dumps(self._parts(), default=list))
        draft.replace(self.path)

    def fault(self, kind, details):
        self.faults[kind] += 1
        self.counts["clean"] = 0
        if self.faults[kind] == 1:
            print(f"FAULT {kind}\nSeed {self.counts['seed']}, action {self.counts['in round']} of the round.")
            print(details, "Last actions:", *self.lines, "", sep="\n", flush=True)
        self.save()

    def summary(self):
        counts, fewest = self.counts, min(self.lessons.values(), default=0)
        return (
            f"{counts['actions']} actions in {len(self.lessons)} lessons (at least {fewest} in each), "
            f"{counts['changes']} changes of state, {counts['checks']} checks, "
            f"{len(self.faults)} kinds of fault, {counts['clean']} actions since the last."
        )


@contextmanager
def slowed(seconds):
    """As on a slow machine, where the picture lags behind the controls."""
    from explorer.model.lesson import Lesson
    from explorer.numerics.progress import checkpoint

    def evaluate(lesson, quick=Lesson.evaluate):
        for _ in range(round(seconds / 0.01)):
            checkpoint()
            time.sleep(0.01)
        return quick(lesson)

    with patch.object(Lesson, "evaluate", evaluate):
        yield


def play(options, journal):
    from explorer.lessons import lesson_ids, lesson_named
    from explorer.model.snapshot import Snapshot
    from explorer.views.widgets.application import application, dress
    from explorer.views.window.app import dispose
    from explorer.views.window.window import Window
    from tests.monkey.actions import SIZES, Monkey
    from tests.monkey.watch import Watch

    def report(kind, details):
        state = f"State: {watch.window.session.lesson!r:.1500}\n" if watch.window else ""
        journal.fault(kind, state + details[-7000:])

    def check():
        end = time.monotonic() + _PATIENCE
        while not window.session.is_settled and time.monotonic() < end:
            time.sleep(0.002)
            watch.breathe()
        if window.session.is_settled:
            watch.breathe()
            if window.session.is_settled:
                counts["checks"] += 1
                watch.compare()

    dress(application())
    watch, counts, ids = Watch(report), journal.counts, options.lessons or lesson_ids()
    while not is_over(options, journal):
        counts["seed"], counts["in round"] = options.seed + counts["rounds"], 0
        counts["rounds"] += 1
        chance, kind = random.Random(counts["seed"]), lesson_named(ids[counts["seed"] % len(ids)])
        preset = chance.choice(list(kind.presets))
        journal.note(f"open {kind.id}, {preset}")
        window = watch.window = Window(Snapshot(kind.preset(preset)), chance.choice(["light", "dark"]))
        window.resize(*SIZES[0])
        window.show()
        watch.excuse()
        monkey = Monkey(window, chance, options.folder, journal.note, watch.breathe)
        with slowed(chance.choice([0] * 7 + [0.2])):
            while counts["in round"] < options.round and window.isVisible() and not is_over(options, journal):
                counts.update(["actions", "clean", "in round"])
                before = window.session.lesson
                journal.lessons[before.id] += 1
                try:
                    monkey.act()
                    watch.breathe()
                    counts["changes"] += window.session.lesson is not before
                    if chance.random() < CHECKED and window.isVisible():
                        check()
                except Exception as error:
                    watch.exception(error)
        journal.note("close")
        if monkey.held:
            monkey.release()
        watch.window = None
        dispose(window)
        watch.breathe()
        if options.verbose:
            print(time.strftime("%X"), kind.id, journal.summary(), flush=True)
    journal.note("exit")


def is_over(options, journal):
    has_failed = journal.faults and not options.carry_on
    return has_failed or journal.counts["actions"] >= options.actions or time.time() > options.end


def supervise(options, arguments):
    with tempfile.TemporaryDirectory(prefix="monkey-") as name:
        folder = Path(name)
        platform = os.environ.get("EXPLORER_TEST_PLATFORM", "offscreen")
        environment = os.environ | {"NUMERICS_EXPLORER_HOME": str(folder / "home"), "QT_QPA_PLATFORM": platform}
        environment["WAKEPY_FAKE_SUCCESS"] = "yes"
        options.end, journal = time.time() + 60 * options.minutes, Journal(folder)
        command = [sys.executable, "-m", "tests.monkey", *arguments, "--folder", name, "--end", str(options.end)]
        while not is_over(options, journal):
            done = journal.counts["actions"]
            child = subprocess.run(command, env=environment, cwd=Path(__file__).parents[2], stderr=subprocess.PIPE)
            journal, complaints = Journal(folder), child.stderr.decode(errors="replace")
            if child.returncode or complaints:
                journal.fault(f"exit code {child.returncode} in round {journal.counts['seed']}", complaints[:9000])
            if journal.counts["actions"] == done:
                break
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
    parser.add_argument("--carry-on", action="store_true", help="print each kind of fault once, and go on")
    parser.add_argument("--verbose", action="store_true", help="print the counts after each round")
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--end", type=float, help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.folder is None:
        return supervise(options, arguments)
    play(options, Journal(options.folder))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
