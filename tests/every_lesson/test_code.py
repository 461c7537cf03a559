"""The Code panel shows the method alone, and what it copies runs."""

import re

import pytest

from explorer.model.listing import script, source
from explorer.numerics.errors import InputError
from tests.copied_code import run_script

PLUMBING = re.compile(r"\b(keep|checkpoint|snapshots?|history|lru_cache|errstate)\b")
LONGEST = 30


def states(kind):
    """Each preset, finished and at an early step, and the first one with every other choice."""
    for name in kind.presets:
        yield kind.preset(name)
        if kind.preset(name).evaluate().steps:
            yield kind.preset(name).replace(step=1)
    for key, parameter in kind.declared().items():
        for word in getattr(parameter, "options", getattr(parameter.core, "options", ())):
            try:
                yield kind(**{key: word})
            except InputError:
                continue


@pytest.mark.usefixtures("short_sweeps")
def test_the_code_is_short_and_free_of_plumbing_and_its_copy_runs(kind):
    scripts = {}
    for lesson in states(kind):
        if (scene := lesson.evaluate()).code:
            scripts.setdefault(script(scene.code, scene.call), (lesson, scene.code))
    assert scripts
    for text, (lesson, functions) in scripts.items():
        assert not PLUMBING.search(source(functions)), lesson
        assert all(source([function]).count("\n") <= LONGEST for function in functions), lesson
        assert run_script(text)["printed"].strip(), lesson
