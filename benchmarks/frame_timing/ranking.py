"""Finds the slowest of many trials, each over matplotlib's redraws of the same moment."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

_FRESH = 1.5
"""Seconds for which a redraw tells the speed of the machine."""


class Yardstick:
    def __init__(self, peer):
        self._peer, self._recent, self._when = peer, deque(maxlen=3), -np.inf

    def redraw(self, is_fresh=False):
        """Milliseconds: the median of the last three."""
        if is_fresh or time.perf_counter() > self._when + _FRESH:
            self._recent += self._peer.frames("redraw", 1 if self._recent else 3)
            self._when = time.perf_counter()
        return float(np.median(self._recent))


@dataclass
class Trial:
    where: str
    what: str
    run: Callable[[], dict[str, float]]
    """Gives milliseconds by the name of the frame, and starts from the same state each time."""
    runs: list[tuple[dict[str, float], float]] = field(default_factory=list)
    """Each with its redraw."""

    def take(self, yardstick):
        frames = self.run()
        self.runs.append((frames, yardstick.redraw(is_fresh=bool(self.runs))))
        return self

    @property
    def slowest(self):
        """The ratio and the name of the frame whose median over the runs is largest."""
        return max(
            (np.median([frames[name] / redraw for frames, redraw in self.runs if name in frames]), name)
            for name in self.runs[0][0]
        )

    def __str__(self):
        ratio, name = self.slowest
        times = " ".join(f"{frames[name]:.0f}" for frames, _ in self.runs if name in frames)
        redraw = np.median([redraw for _, redraw in self.runs])
        return f"{ratio:6.2f}  {self.where:<52.51}{f'{self.what} {name}':<40.39}{redraw:7.0f}  {times}"


def slowest(key, trials, yardstick, repeats, rows):
    """The largest of hundreds of single timings is an accident, so whichever leads is run twice more."""
    start, used = time.perf_counter(), time.process_time()
    yardstick.redraw()
    trials = [trial for trial in trials if trial.take(yardstick).runs[0][0]]
    if not trials:
        return None
    for _ in range(repeats):
        if len((leader := max(trials, key=lambda trial: trial.slowest)).runs) > 1:
            break
        leader.take(yardstick).take(yardstick)
    trials.sort(key=lambda trial: trial.slowest, reverse=True)
    median = trials[len(trials) // 2].slowest[0]
    took = f"{time.perf_counter() - start:.0f} s ({time.process_time() - used:.0f} s of CPU)"
    print(f"\n{key}: {len(trials)} trials in {took}, with a median of {median:.2f}")
    print(f" ratio  {'where':<52}{'what':<40} redraw  ms in each run", *trials[:rows], sep="\n", flush=True)
    return trials[0].slowest[0]
