"""Seeded problems of the sort that students try, judged against a truth that never comes from our own code.

A chapter's module has `KINDS`, a list of functions `(rng, trial)`. Each makes one problem from the `random.Random`,
runs it with `trial.compute`, and reports to the trial.
"""

import random
import time
import traceback
from collections import Counter
from fractions import Fraction
from importlib import import_module

import mpmath

import explorer

SHARES = {
    "floating_point": 10,
    "interpolation": 5,
    "linear_systems": 14,
    "integration": 6,
    "least_squares": 8,
    "root_finding": 7,
}
"""Of every 50 problems. The chapters whose problems are quick get more."""


def number(value):
    """A result's number, fraction or "inf", or an oracle's, in mpmath."""
    value = Fraction(value) if isinstance(value, str) and "/" in value else value
    return mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else mpmath.mpf(value)


class Trial:
    def __init__(self):
        self.problem, self.result, self.faults, self.counts = None, None, [], Counter()

    def compute(self, lesson, **parameters):
        """The values. A problem that is refused counts as a fault, unless its kind catches the InputError."""
        self.problem = f"{lesson} {parameters}"
        self.result = explorer.compute(lesson, **parameters)
        for certainty in self.result["certainty"].values():
            self.counts[certainty] += 1
        return self.result["values"]

    @property
    def words(self):
        return " ".join([self.result["sentence"], *(notice["text"] for notice in self.result["notices"])])

    def is_proven(self, name):
        return self.result["certainty"].get(name) == "proven"

    def verdict(self, holds, what):
        self.counts["checks"] += 1
        if not holds:
            self.faults.append(f"{what}\n  in {self.problem}\n  It says: {self.words}")

    def value(self, name, truth, relative=1e-9, absolute=0):
        """If it is proven, it is the truth, within the oracle's own tolerance. Any value says how sure it is."""
        given = self.result["values"][name]
        if given is None or given == "nan":
            return
        self.verdict(name in self.result["certainty"], f"{name} has no certainty")
        if self.is_proven(name):
            given, truth = number(given), number(truth)
            is_near = mpmath.isfinite(truth) and abs(given - truth) <= relative * abs(truth) + absolute
            self.verdict(given == truth or is_near, f"{name} is proven to be {given}, and is {truth}")

    def bound(self, name, true_error, relative=1e-9):
        """Even an estimated bound is not below the true error."""
        given = self.result["values"][name]
        if given is not None and given != "nan":
            self.verdict(name in self.result["certainty"], f"{name} has no certainty")
            is_above = number(given) >= number(true_error) * (1 - relative)
            self.verdict(is_above, f"{name} is {given}, below the true error {true_error}")

    def smooth(self, *names):
        """The formula is smooth on its interval, so these should be proven."""
        self.counts["smooth"] += 1
        self.counts["smooth and proven"] += all(map(self.is_proven, names))


def tried(chapter, seed):
    """The same problem for the same chapter and seed."""
    kinds, trial = import_module(f"{__package__}.{chapter}").KINDS, Trial()
    try:
        with mpmath.workdps(40):
            kinds[seed % len(kinds)](random.Random(f"{chapter} {seed}"), trial)
    except Exception:
        trial.faults.append(f"{traceback.format_exc()}  in {trial.problem}")
    trial.counts.update(problems=1, faulty=bool(trial.faults))
    return trial


def tried_batch(task):
    """Not in `__main__`, where a process that is not forked would not find it."""
    chapter, seeds = task
    counts, reports, start = Counter(), [], time.process_time()
    for seed in seeds:
        trial = tried(chapter, seed)
        counts += trial.counts
        reports += [f"FAULT --chapter {chapter} --seed {seed} --problems 1\n  {fault}" for fault in trial.faults[:1]]
    counts["seconds"] = time.process_time() - start
    return chapter, counts, reports
