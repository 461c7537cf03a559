"""Checks values, certainties and verdicts against independent truth: python -m tests.referee --problems 50000"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.referee import SHARES, tried_batch

_BATCH = 25


def _share(part, whole):
    return f"{part / whole:.1%} of {whole}" if whole else "–"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=500, help="in all")
    parser.add_argument("--seed", type=int, default=0, help="of each chapter's first problem")
    parser.add_argument("--chapter", choices=SHARES, action="append")
    parser.add_argument("--jobs", type=int, default=1, help="processes")
    options = parser.parse_args()
    shares = {chapter: SHARES[chapter] for chapter in options.chapter or SHARES}
    tasks, totals = [], {chapter: Counter() for chapter in shares}
    for chapter, share in shares.items():
        seeds = range(options.seed, options.seed - (-options.problems * share // sum(shares.values())))
        tasks += [(chapter, seeds[k : k + _BATCH]) for k in range(0, len(seeds), _BATCH)]
    with ProcessPoolExecutor(options.jobs) as pool:
        for chapter, counts, reports in pool.map(tried_batch, sorted(tasks, key=lambda task: task[1].start)):
            totals[chapter] += counts
            for report in reports:
                print(report, flush=True)
    print("| Chapter | Problems | Checks | Faulty | Claims proven | Smooth problems proven | Seconds |")
    for chapter, n in totals.items():
        proven = _share(n["proven"], n["proven"] + n["estimate"]), _share(n["smooth and proven"], n["smooth"])
        row = chapter, n["problems"], n["checks"], n["faulty"], *proven, round(n["seconds"])
        print("|", " | ".join(map(str, row)), "|")
    return any(n["faulty"] for n in totals.values())


if __name__ == "__main__":
    sys.exit(main())
