"""The clock that times frames, ours and matplotlib's alike."""

import time
from pathlib import Path


def queued():
    """Seconds for which this process's threads have stood ready while others had the processors. Linux only."""
    total = 0
    for path in Path("/proc/self/task").glob("*/schedstat"):
        try:
            total += int(path.read_text().split()[1])
        except (OSError, IndexError):
            continue
    return total / 1e9


def timed(action):
    """Milliseconds on the wall, less the wait for a processor, but never less than the CPU time used."""
    waited, used, start = queued(), time.process_time(), time.perf_counter()
    action()
    wall, used = time.perf_counter() - start, time.process_time() - used
    return 1000 * min(wall, max(wall - (queued() - waited), used))
