"""Times frames from the input event to the finished paint of the whole window, beside matplotlib in the same run.

    python benchmarks/frames.py [--quick] [--json] [--only LESSON]... [--measure NAME]... [--rows N]

Every preset is opened cold, has each of its sliders moved from end to end, and has its main gesture made and its steps
taken. The ready-made lectures are turned through. The start is timed with warm caches.
docs/performance.md gives the method.
"""

import argparse
import gc
import json
import os
import subprocess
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

from benchmarks.frame_timing.cold import Caches
from benchmarks.frame_timing.gestures import Drag
from benchmarks.frame_timing.peer import Peer
from benchmarks.frame_timing.ranking import Yardstick, slowest
from benchmarks.frame_timing.start import resident, started
from benchmarks.frame_timing.trials import (
    WARM_UP,
    gesture_trials,
    large_trials,
    opening_trials,
    show,
    slide_trials,
    slider_trials,
)
from explorer.lessons import lesson_ids, lesson_named
from explorer.model.resources import ready_made_lectures
from tests.driving import Driver

SIZE = (1600, 950)
MEASURES = ("runge", "open", "slider", "drag", "slide", "start", "dense", "large")


@dataclass(frozen=True)
class Effort:
    first_frames: int
    frames: int
    places: int
    repeats: int
    slides: int | None
    rounds: int
    starts: int
    further_frames: int
    idle_seconds: float


QUICK, FULL = Effort(4, 12, 5, 1, 3, 3, 2, 50, 0.3), Effort(4, 21, 9, 8, None, 14, 5, 4000, 3)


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


def runge_ratios(driver, peer, rounds):
    ratios = []
    for n in (41, 15):
        redraw, ours, blit = runge_drag(driver, peer, n, rounds).T
        ratios.append([np.median(ours / redraw), np.median(ours / blit)])
        times = (np.median(times) for times in (ours, redraw, blit))
        print("runge, {} nodes: {:.1f} ms; matplotlib redraws in {:.1f} ms and blits in {:.1f} ms".format(n, *times))
    return np.max(ratios, axis=0)


def dense_ratio(is_quick):
    """Qt takes a scale factor only as it starts, so both programs start again."""
    command = [sys.executable, __file__, "--measure", "runge", "--json", *["--quick"] * is_quick]
    output = subprocess.check_output(command, env=os.environ | {"QT_SCALE_FACTOR": "2"}, text=True)
    *lines, figures = output.splitlines()
    print("\nat a scale factor of 2:", *lines, sep="\n")
    return json.loads(figures)["redraw_ratio"]


def _kinds(options):
    return [] if options.measure == ["runge"] else [lesson_named(it) for it in options.only or lesson_ids()]


def measure(driver, peer, caches, options):
    effort, figures = QUICK if options.quick else FULL, {}
    wanted = options.measure or (("open", "slider", "drag") if options.only else MEASURES)
    kinds = _kinds(options)
    presets = [(kind, name) for kind in kinds for name in kind.presets if options.preset.lower() in name.lower()]
    opened = slid = dragged = presets
    if options.quick and not options.only:  # Every lesson is still visited, for the memory.
        opened = [(kind, next(iter(kind.presets))) for kind in kinds]
        slid, dragged = presets[3::50], presets[7::80]
    if "runge" in wanted:
        figures["redraw_ratio"], figures["blit_ratio"] = runge_ratios(driver, peer, effort.rounds)
    else:
        show(driver, lesson_named("runge")().replace(n=15))
        peer.copy(driver)
    yardstick = Yardstick(peer)
    lectures = list(ready_made_lectures().items())[slice(1, 2) if options.quick else slice(None)]
    for name, key, trials in (
        ("open", "open_ratio", opening_trials(driver, opened, caches)),
        ("slider", "slider_ratio", slider_trials(driver, slid, effort, caches)),
        ("drag", "worst_redraw_ratio", gesture_trials(driver, dragged, effort, yardstick)),
        ("slide", "slide_ratio", slide_trials(driver, lectures, effort, caches)),
    ):
        if name in wanted:
            figures[key] = slowest(key, trials, yardstick, effort.repeats, options.rows)
    if "start" in wanted:
        visited = resident()
        figures["start_ratio"], figures["ready_ratio"], bare = start_and_bare_memory(effort.starts)
        print(f"memory after every lesson: {visited:.0f} MB; growth is over {effort.further_frames} further frames")
        figures["memory_ratio"] = visited / bare
        figures["memory_growth_mb"] = growth(driver, effort.further_frames)
        figures["idle_cpu"] = idle_share(driver, effort.idle_seconds)
    if "dense" in wanted:
        figures["dense_ratio"] = dense_ratio(options.quick)
    if "large" in wanted:  # Last, since the data would count as memory.
        figures["large_drag_ratio"] = slowest("large_drag_ratio", large_trials(driver, effort), yardstick, 0, 2)
    return {key: round(float(figure), 3) for key, figure in figures.items() if figure is not None}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="fewer frames, and a sample of the presets")
    parser.add_argument("--json", action="store_true", help="end with the figures as one line of JSON")
    parser.add_argument("--only", action="append", choices=lesson_ids(), metavar="LESSON", help="time just this lesson")
    parser.add_argument("--preset", default="", metavar="WORDS", help="time just the presets with this in their names")
    parser.add_argument("--measure", action="append", choices=MEASURES, help="take just this measure")
    parser.add_argument("--rows", type=int, default=12, metavar="N", help="print the N slowest rows of each measure")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMERICS_EXPLORER_HOME"] = folder  # Away from the user's own settings and drafts.
        peer = Peer()
        _kinds(options)  # Their caches must be found while they are empty.
        caches, driver = Caches(), Driver(size=SIZE)
        try:
            figures = measure(driver, peer, caches, options)
        finally:
            peer.close()
            failures = driver.dispose()
    if failures:
        raise RuntimeError(failures[0])
    print(json.dumps(figures) if options.json else "\n".join(f"{key}: {figure}" for key, figure in figures.items()))


if __name__ == "__main__":
    main()
