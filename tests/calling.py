"""Calls a lesson as a programmer does, with its public parameters alone."""

import numpy as np

import explorer


def values(lesson, preset=None, **parameters):
    return explorer.compute(lesson, preset, **parameters)["values"]


def notices(lesson, preset=None, **parameters):
    return " ".join(notice["text"] for notice in explorer.compute(lesson, preset, **parameters)["notices"])


def assert_named_as_unused(names, lesson, **parameters):
    computed = explorer.compute(lesson, **parameters)
    assert computed["notices"][-1]["text"].startswith(f"No use is made of {names}:")
    assert "No use" not in notices(lesson, **computed["parameters"])


def chebyshev(n):
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)
