"""Times frames from the input event to the finished paint of the whole window, beside matplotlib in the same run.

    python benchmarks/frames.py [--quick] [--json] [--only LESSON]...

Every lesson is opened at its first example and has its main gesture made, in normal and in present mode; a lesson
with steps is also stepped. The start is timed with warm caches: the system's, Python's and the program's own.
docs/performance.md gives the method.
"""

import argparse
import gc
import json
import os
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer

from benchmarks.frame_timing.gestures import Drag, Step, main_gesture, stepping
from benchmarks.frame_timing.peer import Peer
from benchmarks.frame_timing.start import resident, started
from explorer.lessons import lesson_ids, lesson_named
from explorer.model.snapshot import Snapshot
from tests.driving import Driver

SIZE = (1600, 950)
WARM_UP = 2
SUSPECT = 1 / 6
"""Of a redraw: half the limit. A gesture whose first frames stay below this is not timed further."""


@dataclass(frozen=True)
class Effort:
    first_frames: int
    frames: int
    redraws: int
    rounds: int
    starts: int
    further_frames: int
    idle_seconds: float


QUICK, FULL = Effort(4, 21, 1, 7, 3, 100, 0.5), Effort(60, 60, 4, 21, 7, 10_000, 5)


def show(driver, lesson, presenting=False):
    driver.window.presenter.present(presenting, full_screen=False)
    driver.session.open(Snapshot(lesson))
    driver.settle()


def runge_drag(driver, peer, n, rounds):
    """Median milliseconds, a row for each turn. The three take turns, so that a busy moment slows them alike."""
    turns = []
    for k in range(rounds):
        show(driver, lesson_named("runge")(n=n, b=5 + k / 1000))  # New numbers, so that no cache knows them.
        if not turns:
            peer.copy(driver)
        drag = Drag(driver, driver.spots("node")[n // 2])
        with peer.on_our_processor():
            redraw = peer.frames("redraw", 1)
            drag.frames(WARM_UP)
            turns += [(redraw, drag.frames(4)[1:], peer.frames("blit", 4)[1:]) for _ in range(3)]
        drag.end()
    return np.array([[np.median(times) for times in turn] for turn in turns])


def lesson_frames(driver, lesson_id, presenting, effort, redraw):
    """The milliseconds of each frame, by the name of the gesture."""
    found = {}
    for begin in (main_gesture, stepping):
        show(driver, lesson_named(lesson_id)(), presenting)
        if Step.name not in found and (gesture := begin(driver)):
            found[gesture.name] = times = gesture.frames(WARM_UP + effort.first_frames)[WARM_UP:]
            if max(times) > SUSPECT * redraw:
                times += gesture.frames(effort.frames - len(times))
            gesture.end()
        if not driver.window.step_bar.steps:
            break
    if not found:
        raise RuntimeError(f"{lesson_id} has nothing to drag, click or step")
    return found


def worst_lesson(driver, peer, ids, effort):
    """The slowest 95th-percentile frame, each over the redraws just before and after it."""
    rows, after = [], peer.frames("redraw", 2)[1:]
    for lesson_id in ids:
        before, modes = after, ("normal", "present")
        timings = [lesson_frames(driver, lesson_id, mode == "present", effort, min(before)) for mode in modes]
        after = peer.frames("redraw", effort.redraws)
        redraw = np.median(before + after)
        for mode, gestures in zip(modes, timings, strict=True):
            for name, times in gestures.items():
                median, slow = np.percentile(times, [50, 95])
                row = f"{lesson_id:<20}{mode:<9}{name:<30.29}{median:9.1f}{slow:9.1f}{redraw:11.1f}"
                rows.append((slow / redraw, row))
    print(f"{'lesson':<20}{'mode':<9}{'gesture':<30}median ms   95% ms  redraw ms  ratio")
    for ratio, row in sorted(rows):
        print(f"{row}{ratio:7.2f}")
    return max(rows)[0]


def growth(driver, frames):
    """Megabytes gained in drags of the first lesson, after a quarter as many frames have filled the caches."""

    def after(number):
        for _ in range(number // 25):
            show(driver, lesson_named("runge")())
            drag = Drag(driver, driver.spots("node")[5], reach=40)
            drag.frames(25)
            drag.end()
        gc.collect()
        return resident()

    before = after(frames // 4)
    return after(frames) - before


def idle_share(driver, seconds):
    """The share of one processor that the window uses when left alone."""
    driver.settle()
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    used = time.process_time()
    loop.exec()
    return (time.process_time() - used) / seconds


def start_and_bare_memory(rounds):
    started("ours")  # Warms the caches.
    ours, bare = np.min([(started("ours"), started("bare")) for _ in range(rounds)], axis=0)
    print("start: painted in {:.2f} s and answering in {:.2f} s, with {:.0f} MB;".format(*ours), end=" ")
    print("a bare pyqtgraph window in {:.2f} s, with {:.0f} MB".format(*bare[1:]))
    return *ours[:2] / bare[0], bare[2]


def measure(driver, peer, effort, only):
    figures = {}
    if not only or "runge" in only:
        ratios = []
        for n in (41, 15):
            redraw, ours, blit = runge_drag(driver, peer, n, effort.rounds).T
            ratios.append([np.median(ours / redraw), np.median(ours / blit)])
            times = (np.median(times) for times in (ours, redraw, blit))
            print(
                "runge, {} nodes: {:.1f} ms; matplotlib redraws in {:.1f} ms and blits in {:.1f} ms".format(n, *times)
            )
        figures["redraw_ratio"], figures["blit_ratio"] = np.max(ratios, axis=0)
    else:
        show(driver, lesson_named("runge")().replace(n=15))
        peer.copy(driver)
    figures["worst_redraw_ratio"] = worst_lesson(driver, peer, only or lesson_ids(), effort)
    if not only:
        visited = resident()
        figures["start_ratio"], figures["ready_ratio"], bare = start_and_bare_memory(effort.starts)
        print(f"memory after every lesson: {visited:.0f} MB; growth is over {effort.further_frames} further frames")
        figures["memory_ratio"] = visited / bare
        figures["memory_growth_mb"] = growth(driver, effort.further_frames)
        figures["idle_cpu"] = idle_share(driver, effort.idle_seconds)
    return {key: round(float(figure), 3) for key, figure in figures.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="fewer frames")
    parser.add_argument("--json", action="store_true", help="end with the figures as one line of JSON")
    parser.add_argument("--only", action="append", choices=lesson_ids(), metavar="LESSON", help="time just this lesson")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMERICS_EXPLORER_HOME"] = folder  # Away from the user's own settings and drafts.
        peer, driver = Peer(), Driver(size=SIZE)
        try:
            figures = measure(driver, peer, QUICK if options.quick else FULL, options.only)
        finally:
            peer.close()
            failures = driver.dispose()
    if failures:
        raise RuntimeError(failures[0])
    print(json.dumps(figures) if options.json else "\n".join(f"{key}: {figure}" for key, figure in figures.items()))


if __name__ == "__main__":
    main()
